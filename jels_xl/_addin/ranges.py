"""The lanes and rates that a cell function is given, and results lined up with their rows."""

from dataclasses import dataclass
from typing import Any

from .._errors import JelsError, Notice
from .._model.arrays import Array
from .._model.freight.book import RateBook
from .._model.lanes.table import LaneTable
from .._model.table import Table, columns_of
from .._read.cells.grid import Grid
from .._read.inputs import mixed_currencies, rates_from
from .._read.lanes.reader import read_lanes
from .._read.options import ReadOptions
from .._read.rates.layout import find_rate_layout
from .cells import NOT_AVAILABLE, Rows, table_rows

_REMEMBERED_RANGES = 16


@dataclass(frozen=True)
class RateRange:
    book: RateBook
    notices: list[Notice]
    currencies: set[str]

    def trusted(self) -> RateBook:
        _refuse_doubts(self.notices)
        return self.book


_NO_RATES = RateRange(RateBook(), [], set())
_parsed: dict[str, RateRange] = {}


def rates_in(grid: Grid | None) -> RateRange:
    """A range that has not changed is not parsed again."""
    if grid is None:
        return _NO_RATES
    key = repr(grid)
    rates = _parsed.pop(key, None) or _parse(grid)
    _parsed[key] = rates
    if len(_parsed) > _REMEMBERED_RANGES:
        del _parsed[next(iter(_parsed))]
    return rates


def _parse(grid: Grid) -> RateRange:
    # A table with its headers and no rows is the template with its rates cleared.
    options = ReadOptions()
    sheet, _ = rates_from([grid], options, required=find_rate_layout(grid, options) is None)
    return RateRange(RateBook(sheet.tariffs, sheet.spoiled), sheet.notices, sheet.currencies)


def _refuse_doubts(notices: list[Notice]) -> None:
    for notice in notices:
        if notice.serious:
            raise JelsError(notice.text)


@dataclass(frozen=True)
class Ranges:
    """`offsets` is each lane's row below the first, blank rows counted."""

    lanes: LaneTable
    book: RateBook
    notices: list[Notice]
    offsets: list[int]

    @staticmethod
    def read(lanes: Grid, rates: Grid | None) -> "Ranges":
        sheet, found = read_lanes(lanes, ReadOptions()), rates_in(rates)
        notices = sheet.notices + found.notices + mixed_currencies(sheet.currencies | found.currencies)
        return Ranges(sheet.lanes, found.book, notices, sheet.offsets.tolist())

    @staticmethod
    def trusted(lanes: Grid, rates: Grid | None) -> "Ranges":
        given = Ranges.read(lanes, rates)
        _refuse_doubts(given.notices)
        return given

    def aligned(self, rows: Rows, filler: list[Any] | None = None) -> Rows:
        """Keeps each result beside its own lane when the range has blank rows."""
        if self.offsets[-1] + 1 == len(rows):
            return rows
        by_offset = dict(zip(self.offsets, rows, strict=True))
        return [by_offset.get(offset, filler or [NOT_AVAILABLE]) for offset in range(self.offsets[-1] + 1)]

    def aligned_table(self, table: Table) -> Rows:
        filler = ["" if column.kind == "text" else NOT_AVAILABLE for column in columns_of(table)]
        return [list(table.columns), *self.aligned(table_rows(table), filler)]

    def beside(self, values: Array) -> Array:
        """Of a column that stands beside the lanes, the values on their rows."""
        return values[self.offsets] if len(self.lanes) > 1 and len(values) == self.offsets[-1] + 1 else values
