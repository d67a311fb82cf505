"""Whatever a program gives as lanes, rates or a number."""

import os
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, Protocol, TypeAlias, runtime_checkable

from .._errors import JelsError
from .._model.fields import LANE_FIELD
from .._model.freight.book import RateBook
from .._model.freight.tariff import Tariff
from .._model.lanes.table import LaneTable
from .._wording import quoted
from .lanes import Lanes
from .rates import Rates
from .reading import lanes_in_columns, rates_in_columns, read, read_rates


@runtime_checkable
class Frame(Protocol):
    """A pandas or polars DataFrame."""

    @property
    def columns(self) -> Any: ...

    @property
    def dtypes(self) -> Any: ...


AnyLanes: TypeAlias = Lanes | Frame | Mapping[str, Any] | str | os.PathLike[str]
AnyRates: TypeAlias = Rates | Tariff | Sequence[Tariff] | Frame | str | os.PathLike[str] | None


def inputs_of(lanes: AnyLanes, rates: AnyRates) -> tuple[LaneTable, RateBook]:
    """A file's own rates serve if no others are given."""
    if isinstance(lanes, str | os.PathLike):
        lanes, own_rates = read(lanes)
        rates = own_rates if rates is None else rates
    elif isinstance(lanes, Mapping):
        is_ours = lanes.keys() <= {*LANE_FIELD, "weight_unit", "distance_unit"}
        lanes = Lanes(**lanes) if is_ours else lanes_in_columns(list(lanes.items()))
    elif not isinstance(lanes, Lanes):
        if not isinstance(lanes, Frame):
            raise JelsError(
                f"lanes is {quoted(lanes)}. Give Lanes, a DataFrame, a mapping of columns or a path."
            )
        lanes = lanes_in_columns(columns_of_frame(lanes))
    table, book = lanes._table, book_of(rates, lanes._table.weight_unit)
    if table.carried:
        from .._read.lanes.vague_tariffs import without_vague_tariffs

        table = without_vague_tariffs(table, book)
    return table, book


def book_of(rates: AnyRates, weight_unit: str | None = None) -> RateBook:
    if rates is None or isinstance(rates, Tariff):
        return RateBook([rates] if rates else [])
    if isinstance(rates, Rates):
        return rates._meeting(weight_unit)
    if isinstance(rates, str | os.PathLike):
        return read_rates(rates)._meeting(weight_unit)
    if isinstance(rates, Frame):
        return rates_in_columns(columns_of_frame(rates))._meeting(weight_unit)
    return Rates(rates)._book


def columns_of_frame(frame: Any) -> list[tuple[Any, Any]]:
    if not hasattr(frame, "isna"):
        return [(name, frame[name].to_list()) for name in frame.columns]
    # In pandas, a named index is a column too, and a blank takes several forms.
    frame = frame.reset_index() if any(frame.index.names) else frame
    return [
        (name, values.astype(object).where(values.notna(), None).tolist()) for name, values in frame.items()
    ]


def number_of(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise JelsError(f"{name} is {quoted(value)}. Give a number.")
    return float(value)
