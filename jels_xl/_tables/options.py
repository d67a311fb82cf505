"""What the user says about a file beyond its cells."""

from dataclasses import dataclass, field

from .._errors import JelsError
from .._model.fields import RATE_FIELD, Field
from .grid import Cell, CellError, is_blank
from .measures import NO_MEASURE, Scale
from .numbers import NumberStyle


@dataclass(frozen=True)
class ReadOptions:
    """`mapping` is field → column. `mapped` collects the fields that some table then used."""

    mapping: dict[str, str] = field(default_factory=dict)
    terms: dict[str, float] = field(default_factory=dict)
    encoding: str | None = None
    sheet: str | None = None
    mapped: set[str] = field(default_factory=set)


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


def terms_from(**given: Cell) -> dict[str, float]:
    terms = {name: argument(name, cell, RATE_FIELD[name]) for name, cell in given.items() if cell is not None}
    for name, value in terms.items():
        if (rule := RATE_FIELD[name].rule) and (value != value or rule.broken_by(value)):
            raise JelsError(rule.complaint(name, value))
    return terms
