"""The headers of a rate sheet, and the raw entries that every layout is read into."""

from dataclasses import dataclass, field, replace

from ..._errors import Notice
from ..._model.fields import NOT_NEGATIVE, RATE_FIELD, RATE_FIELDS, Field, Group
from ..._model.freight.tariff import PRICES
from ..cells.breaks import Family
from ..cells.grid import Cell, Row
from ..cells.headers import Header, Vocabulary, headers_of, key_of
from ..cells.measures import NO_MEASURE, Measure, are_unit_words, measure_of, words_of
from ..options import ReadOptions

# fmt: off
WEIGHT = Field("weight", "Weight", Group.BAND, NOT_NEGATIVE, "", "{weight}",
               aliases="weights|weight band|weight range|weight bracket|weight class|band|range|bracket|"
               "gewicht|poids|tranche|tranche de poids")
BREAK = Field("weight_break", "Weight break", Group.BAND, NOT_NEGATIVE, "", "{weight}",
              aliases="weight breaks|break|breaks|breakpoint|break weight")
PRICE = Field("price", "Price", Group.BAND, NOT_NEGATIVE, "", "$",
              aliases="charge|cost|amount|fee|freight|freight charge|freight cost|shipping cost|preis|prix")
BASIS = Field("rate_unit", "Rate unit", Group.BAND, None, "", aliases=("unit|uom|per|basis|rate "
"basis|rate type"))
# fmt: on
RATE_WORDS = Vocabulary([*RATE_FIELDS, WEIGHT, BREAK, PRICE, BASIS])
BOUND_NAMES = ("from_weight", "to_weight", WEIGHT.name, BREAK.name)
PRICE_NAMES = (*PRICES, PRICE.name)


@dataclass(frozen=True)
class Given:
    """A cell, its address, and the header that it stands under."""

    cell: Cell
    address: str
    header: Header


@dataclass
class Entry:
    """One row of a band table, or one price of a matrix. One without bounds may still carry terms."""

    name: str
    place: str
    bounds: list[Given] = field(default_factory=list)
    prices: list[Given] = field(default_factory=list)
    terms: list[Given] = field(default_factory=list)
    basis: Given | None = None


@dataclass
class RateTable:
    """`terms` hold for every tariff. `captions` are the titles and notes, which may name units."""

    layout: str
    is_matrix: bool = False
    family: Family = "plain"
    entries: list[Entry] = field(default_factory=list)
    terms: list[Given] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


def rate_headers(row: Row, options: ReadOptions) -> dict[int, Header]:
    """The known columns of a row, with those that only their neighbours or their units explain."""
    found = headers_of(row, RATE_WORDS, options)
    keys = {column: key_of(cell.split("(")[0]) for column, cell in enumerate(row) if isinstance(cell, str)}
    has_from = any(header.field.name == "from_weight" for header in found.values())
    for column, key in keys.items():
        header, measure = found.get(column), measure_of(row[column])
        weight = Measure(measure.units)
        if key in ("max", "maximum"):
            found[column] = Header(RATE_FIELD["to_weight"], weight)
        elif key.removesuffix("kg").removesuffix("lb").removesuffix("lbs") in ("min", "minimum"):
            is_bound = not has_from and (measure.units or {"max", "maximum"} & {*keys.values()})
            found[column] = Header(RATE_FIELD["from_weight" if is_bound else "minimum_charge"], weight)
        elif header is None and (measure.units or measure.flat) and are_unit_words(words_of(row[column])):
            is_weight = list(measure.units) == ["weight"] and not measure.divided
            found[column] = Header(
                WEIGHT if is_weight and measure.units["weight"][0] != "cwt" else PRICE, measure
            )
    return found


def term_named(cell: Cell) -> Header | None:
    """The term that a label names, "M" and "Min" for the minimum included."""
    if isinstance(cell, str) and key_of(cell.split("(")[0]) in ("m", "min"):
        return Header(RATE_FIELD["minimum_charge"])
    header = RATE_WORDS.match(cell)
    return header if header and header.field.group is Group.TERM else None


def with_units(header: Header, cell: Cell) -> Header:
    """A header with the unit from the row of units beneath it."""
    measure = measure_of(cell) if isinstance(cell, str) else NO_MEASURE
    return (
        header if header.measure != NO_MEASURE or not header.field.unit else replace(header, measure=measure)
    )
