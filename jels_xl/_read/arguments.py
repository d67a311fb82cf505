"""Values given to a command or a cell function one at a time, not in a table."""

import re
from collections.abc import Sequence

from .._errors import JelsError
from .._model.analyses.sensitivity import FREIGHT_RATES
from .._model.fields import RATE_FIELD, Field
from .._model.freight.band import MEASURES
from .._model.freight.rating import Shipment
from .._model.freight.tariff import Tariff
from .._wording import figure, quoted
from .cells.grid import Cell, CellError, is_blank, text_of
from .cells.headers import LANE_WORDS, key_of
from .cells.measures import DIMENSIONS, NO_MEASURE, Scale, measure_of
from .cells.numbers import NumberStyle, suffix_of


def argument(name: str, cell: Cell, column: Field, unit: tuple[str, str | None] | None = None) -> float:
    """One number given as an argument. `unit` is a dimension, and what to convert a named unit into."""
    scale = Scale(NumberStyle(","))
    if unit and unit[1]:
        scale.units[unit[0]] = unit[1]
    try:
        if is_blank(cell):
            raise CellError("is blank. Give a number.")
        return scale.number(cell, column, NO_MEASURE)
    except CellError as error:
        raise JelsError(f"{name} {error}") from None


def _parts_of(shipment: Cell) -> list[Cell]:
    return _items([shipment], r";|, |\+| and ")


def unit_named(shipment: Cell) -> str | None:
    """The unit of such as "450 g" or "3 pallets": of its weight, if it has several parts."""
    units = [
        measure_of(suffix_of(part.strip())).units for part in _parts_of(shipment) if isinstance(part, str)
    ]
    named = (own[measure][0] for measure in MEASURES for own in units if measure in own)
    return next(named, None)


def first_amount(name: str, shipment: Cell) -> float | None:
    """In the unit that it names. None if the shipment has several parts."""
    unit = unit_named(shipment)
    measure = next((measure for measure in MEASURES if unit in DIMENSIONS[measure]), "weight")
    if len(_parts_of(shipment)) > 1:
        return None
    return argument(name, shipment, RATE_FIELD[f"to_{measure}"], (measure, unit))


def shipment_of(name: str, cell: Cell, tariff: Tariff) -> Shipment:
    """From such as 300, "3 pallets" or "500 kg; 2 m3"."""
    units = {"weight": tariff.weight_unit, "pallets": None, "volume": tariff.volume_unit}
    amounts = {}
    for part in _parts_of(cell) or [cell]:
        named = measure_of(suffix_of(part.strip())).units if isinstance(part, str) else {}
        measure = next((measure for measure in MEASURES if measure in named), None)
        column = RATE_FIELD[f"to_{measure or 'weight'}"]
        key = measure or "amount"
        if key in amounts:
            raise JelsError(f'{name} is {quoted(cell)}. Give one weight, or such as "500 kg; 2 m3".')
        amounts[key] = argument(name, part, column, (measure, units[measure]) if measure else None)
    return Shipment(**amounts)


def terms_from(**given: Cell) -> dict[str, float]:
    terms = {name: argument(name, cell, RATE_FIELD[name]) for name, cell in given.items() if cell is not None}
    for name, value in terms.items():
        if (rule := RATE_FIELD[name].rule) and (value != value or rule.broken_by(value)):
            raise JelsError(rule.complaint(name, value))
    return terms


def _items(cells: Sequence[Cell], separators: str) -> list[Cell]:
    split = (re.split(separators, cell) if isinstance(cell, str) else [cell] for cell in cells)
    return [item for items in split for item in items if not is_blank(item)]


def input_names(cells: Sequence[Cell]) -> list[str] | None:
    """Names, labels or symbols of the inputs to vary; None if there are none."""

    def name_of(text: str) -> str:
        if key_of(text) in ("freightrates", "freight", "rates"):
            return FREIGHT_RATES
        header = LANE_WORDS.match(text)
        return header.field.name if header else text

    return [name_of(text_of(item)) for item in _items(cells, "[,;]")] or None


def step_sizes(cells: Sequence[Cell]) -> list[float] | None:
    """Steps as shares: "25%" and 0.25 are the same. A bare 25 is questioned."""

    def size_of(item: Cell) -> float:
        try:
            quantity = NumberStyle(",").quantity(item)
        except CellError as error:
            raise JelsError(f"A step {error}") from None
        if quantity.suffix == "%":
            return quantity.value / 100
        if quantity.suffix:
            raise JelsError(f"A step is {quoted(item)}. Write it as 25% or 0.25.")
        if abs(quantity.value) > (1 if isinstance(item, str) else 4):
            value = figure(quantity.value)
            raise JelsError(f'A step is {value}. Is that {value}%? Write it with the "%".')
        return quantity.value

    return [size_of(item) for item in _items(cells, r"[,;]|(?<=[\d%]) +(?!%)")] or None
