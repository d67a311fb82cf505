"""The Python API. The package's top level exports it."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _limits
from ._errors import JelsError, JelsWarning, Notice
from ._model.analyses.alternatives import alternatives_of
from ._model.analyses.negotiation import compare_lanes
from ._model.analyses.results import Results, cost_lanes, solve_lanes
from ._model.analyses.sensitivity import sensitivity_of
from ._model.analyses.walkthrough import derivatives_of, steps_of
from ._model.arrays import Array
from ._model.fields import LANE_FIELD, LANE_RULES
from ._model.freight.book import RateBook
from ._model.freight.rating import Freight, curve_at, describe_rates, estimate_at, rate_weight
from ._model.freight.tariff import Tariff
from ._model.lanes.checks import missing_columns
from ._model.lanes.table import LaneTable, coded
from ._model.solvers.policies import Method, method_named
from ._model.table import Table, texts
from ._model.units import check_units
from ._wording import listed, nearest, quoted

if TYPE_CHECKING:
    from ._read.options import ReadOptions
    from ._read.rates.found import FoundRates

_Numbers: TypeAlias = ArrayLike | Sequence[float | None] | None
_Path: TypeAlias = str | os.PathLike[str]


class _LaneColumns(TypedDict, total=False):
    """For type checkers and editors. A test keeps it in step with the list of fields."""

    lane: str | Sequence[str]
    tariff: str | Sequence[str]
    demand: _Numbers
    production_rate: _Numbers
    setup_cost: _Numbers
    order_cost: _Numbers
    buyer_holding_cost: _Numbers
    vendor_holding_cost: _Numbers
    shipment_cost: _Numbers
    unit_weight: _Numbers
    distance: _Numbers
    truck_capacity: _Numbers
    ltl_factor: _Numbers
    truckload_rate: _Numbers
    current_lot: _Numbers
    current_deliveries: _Numbers
    pack_size: _Numbers
    min_lot: _Numbers
    max_lot: _Numbers
    max_trucks: _Numbers
    unit_volume: _Numbers
    truck_volume: _Numbers
    weight_per_volume: _Numbers
    backorder_cost: _Numbers
    defect_rate: _Numbers
    inspection_cost: _Numbers
    defect_cost: _Numbers
    demand_sd: _Numbers
    lead_time_days: _Numbers
    service_level: _Numbers
    unit_price: _Numbers
    carrying_rate: _Numbers
    price_breaks: str | Sequence[str | None] | None
    price_break_kind: str | Sequence[str | None] | None
    min_order_value: _Numbers
    free_freight_from: _Numbers


class Lanes:
    """One lane or many. Each column is one value for all lanes, or a sequence with one for each.

    None or NaN is a blank. A value that breaks a rule fails its own lane, when that is solved.

    >>> lanes = Lanes(demand=[10_000, 20_000], production_rate=40_000, setup_cost=3600, order_cost=30,
    ...               buyer_holding_cost=45, vendor_holding_cost=38, shipment_cost=50, unit_weight=22)
    >>> len(lanes)
    2
    """

    def __init__(
        self,
        *,
        weight_unit: str | None = None,
        distance_unit: str | None = None,
        **columns: Unpack[_LaneColumns],
    ) -> None:
        check_units(weight_unit, distance_unit)
        arrays = {name: _column(name, values) for name, values in columns.items() if values is not None}
        if missing := missing_columns(arrays):
            raise JelsError(f"The lanes have no {listed(missing)}. Give every required column.")
        sizes = {len(values) for values in arrays.values()} - {1}
        count = max(sizes, default=1)
        if len(sizes) > 1 or not 1 <= count <= _limits.LANES:
            raise JelsError(
                f"The columns have {listed([f'{size:,}' for size in sorted(sizes)])} values. Give each "
                f"one value, or the same number as the others, up to {_limits.LANES:,}."
            )
        arrays = {name: v if len(v) == count else v.repeat(count) for name, v in arrays.items()}
        names, tariffs = arrays.pop("lane", None), arrays.pop("tariff", None)
        tariff_texts, codes = (("",), None) if tariffs is None else coded(tariffs.tolist())
        written, kinds = arrays.pop("price_breaks", None), arrays.pop("price_break_kind", None)
        table = LaneTable(arrays, np.arange(count), names, tariff_texts, codes, weight_unit, distance_unit)
        if written is not None:
            from ._read.lanes.price_breaks import with_price_breaks

            table = with_price_breaks(table, written.tolist(), None if kinds is None else kinds.tolist())
        self._table = table

    def __len__(self) -> int:
        return len(self._table)

    def __repr__(self) -> str:
        return f"<Lanes: {len(self):,}>"


def _column(name: str, values: object) -> Array:
    if name not in LANE_FIELD:
        close = nearest(name, LANE_FIELD, 0)
        raise JelsError(f"{quoted(name)} is not a column of a lane. Did you mean {quoted(close)}?")
    if name in LANE_RULES:
        return _numbers(name, values)
    cells = np.array(values, object, ndmin=1).ravel().tolist()
    return texts("" if text is None or text != text else str(text) for text in cells)


def _numbers(name: str, values: object) -> Array:
    try:
        array = np.array(values, ndmin=1)
        if array.ndim == 1 and array.dtype.kind in "iufO":
            return array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        pass
    raise JelsError(f"{name} is {quoted(values)}. Give a number, or a flat sequence of numbers.")


class Rates(Mapping[str, Tariff]):
    """Tariffs by name. Looking up one that had errors raises JelsError with the reason."""

    def __init__(self, tariffs: Iterable[Tariff] = ()) -> None:
        self._book = RateBook(tariffs)
        self._found: FoundRates | None = None

    def __getitem__(self, name: str) -> Tariff:
        if not self._book.knows(name):
            raise KeyError(name)
        return self._book.tariff(name)

    def __iter__(self) -> Iterator[str]:
        return (tariff.name for tariff in self._book.tariffs)

    def __len__(self) -> int:
        return len(self._book.tariffs)

    def __repr__(self) -> str:
        return f"<Rates: {listed([quoted(name) for name in self]) or 'none'}>"


_AnyRates: TypeAlias = Rates | Tariff | Sequence[Tariff] | None


def _book(rates: _AnyRates, lanes: Lanes | None = None) -> RateBook:
    if isinstance(rates, Rates):
        unit = lanes._table.weight_unit if lanes else None
        return (
            rates._found.for_weights_in(unit).book()
            if unit and rates._found and rates._found.unitless
            else rates._book
        )
    tariffs = [rates] if isinstance(rates, Tariff) else rates or []
    if not all(isinstance(tariff, Tariff) for tariff in tariffs):
        raise JelsError(f"rates is {quoted(rates)}. Give a Tariff, a list of them, or read_rates(path).")
    return RateBook(tariffs)


def solve(lanes: Lanes, rates: _AnyRates = None, method: Method = "exact") -> Results:
    """The cheapest policy for each lane, on its tariff or, without rates, on the estimate.

    >>> from jels_xl import Band
    >>> lane = Lanes(demand=10_000, production_rate=40_000, setup_cost=3600, order_cost=30,
    ...              buyer_holding_cost=45, vendor_holding_cost=38, shipment_cost=50, unit_weight=22)
    >>> road = Tariff([Band(0, rate=0.128), Band(10_000, 18_256, rate=0.0608)])
    >>> solve(lane, road).lane().advice
    'Ship 454 units every 16.6 days; make 1,816 per batch'
    """
    return solve_lanes(lanes._table, _book(rates, lanes), method_named(method))


def cost(lanes: Lanes, q: ArrayLike, m: ArrayLike, rates: _AnyRates = None) -> Results:
    """What m deliveries of q units cost. One lane may be priced at many policies."""
    return cost_lanes(lanes._table, _book(rates, lanes), _numbers("q", q), _numbers("m", m))


def compare(lanes: Lanes, rates: _AnyRates = None, method: Method = "exact") -> Table:
    """For each lane, going alone against the joint policy, and the rebates that suit both parties."""
    return compare_lanes(lanes._table, _book(rates, lanes), method_named(method))


def sensitivity(
    lanes: Lanes,
    rates: _AnyRates = None,
    method: Method = "exact",
    *,
    inputs: Sequence[str] | None = None,
    steps: Sequence[float] | None = None,
    lane: str | int | None = None,
) -> Table:
    """One lane solved again with each input changed by each step (0.25 is 25% up).

    `inputs` are column names, or "freight_rates". `lane` is a name, or a number from 1.
    """
    table = lanes._table
    return sensitivity_of(
        table, _book(rates, lanes), table.position_of(lane), method_named(method), inputs, steps
    )


def alternatives(lanes: Lanes, rates: _AnyRates = None, *, lane: str | int | None = None) -> Table:
    """One lane's best policy for each nearby m and each weight band, with what it costs extra."""
    return alternatives_of(lanes._table, _book(rates, lanes), lanes._table.position_of(lane))


def steps(lanes: Lanes, rates: _AnyRates = None, *, lane: str | int | None = None) -> Table:
    """The values of each step of the paper's procedure, for one lane."""
    return steps_of(lanes._table, _book(rates, lanes), lanes._table.position_of(lane))


def derivatives(lanes: Lanes, rates: _AnyRates = None, *, lane: str | int | None = None) -> Table:
    """The paper's rates of change of q* and m* (its Appendix B), for one lane."""
    return derivatives_of(lanes._table, _book(rates, lanes), lanes._table.position_of(lane))


def freight(weight: float, rates: _AnyRates, tariff: str = "", distance: float | None = None) -> Freight:
    """The charge for one shipment. Weight and distance are in the tariff's units.

    >>> from jels_xl import Band
    >>> freight(450, Tariff([Band(0, rate=0.25), Band(500, rate=0.125)]))
    Freight(charge=62.5, billed_weight=500.0, over_declared=True)
    """
    book = _book(rates)
    return rate_weight(curve_at(book.tariff(tariff), distance), weight)


def freight_estimate(
    weight: float, distance: float, truckload_rate: float, truck_capacity: float, ltl_factor: float
) -> float:
    """The paper's estimate of one shipment's charge: Fx·d·(α·Wx + (1 − α)·W).

    >>> freight_estimate(1000, 100, 0.001, 5000, 0.25)
    200.0
    """
    return rate_weight(estimate_at(distance, truckload_rate, truck_capacity, ltl_factor), weight).charge


def effective_rates(rates: _AnyRates, distance: float | None = None) -> Table:
    """Each tariff as it was understood: its effective bands, and where over-declaring pays."""
    return describe_rates(_book(rates), distance)


def read(
    path: _Path,
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    answers: Mapping[str, str] | _Path | None = None,
) -> tuple[Lanes, Rates]:
    """The lanes in a workbook or CSV file, and the rates that it holds, if any.

    `columns` maps our names to the file's. Anything doubtful is a JelsWarning. `answers` settle
    what a table leaves open: a mapping, or a file of saved ones.
    """
    from ._read.inputs import read_inputs

    inputs = read_inputs(path, [], _options(columns, {}, encoding, sheet, answers))
    _warn(inputs.notices)
    lanes = Lanes.__new__(Lanes)
    lanes._table = inputs.lanes
    return lanes, _rates(inputs.rates)


def read_rates(
    path: _Path,
    *,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    discount: float | None = None,
    fuel_surcharge: float | None = None,
    minimum_charge: float | None = None,
    sheet: str | None = None,
    answers: Mapping[str, str] | _Path | None = None,
) -> Rates:
    """The tariffs in a workbook or CSV file. Terms given here replace the file's.

    In `columns`, {"tariff": "Carrier+Origin"} builds each name from several columns. If a table
    could mean several things, the JelsError asks which, and says what to pass as `answers`.
    """
    from ._read.arguments import terms_from
    from ._read.inputs import read_rate_files

    terms = terms_from(discount=discount, fuel_surcharge=fuel_surcharge, minimum_charge=minimum_charge)
    found = read_rate_files([path], _options(columns, terms, encoding, sheet, answers))
    rates = _rates(found)
    _warn(found.warnings())
    return rates


def _options(
    columns: Mapping[str, str] | None,
    terms: dict[str, float],
    encoding: str | None,
    sheet: str | None,
    answers: Mapping[str, str] | _Path | None,
) -> "ReadOptions":
    from ._read.answers import checked
    from ._read.options import ReadOptions

    given = checked(answers.items()) if isinstance(answers, Mapping) else {}
    file = None if answers is None or isinstance(answers, Mapping) else os.fspath(answers)
    return ReadOptions(dict(columns or {}), terms, encoding, sheet, given, file, "python")


def _rates(found: "FoundRates") -> Rates:
    rates = Rates()
    rates._book, rates._found = found.book(), found
    return rates


def _warn(notices: Iterable[Notice]) -> None:
    for notice in notices:
        warnings.warn(notice.text, JelsWarning, stacklevel=3)
