"""Reads a workbook that is open in LibreOffice, in whole ranges."""

import json
from collections.abc import Mapping

from .. import _limits
from .._addin.cells import from_com
from .._addin.open_book import TOP_CORNER, OpenBook
from .._errors import JelsError
from .._read.cells.grid import Grid
from .._read.cells.looks import PLAIN, Shown, shown_by
from .._read.files.workbook import unmerged
from .._read.marks import is_ours
from .cells import rows_of
from .remote import Remote


class CalcLooks:
    def __init__(self, document: Remote, sheet: Remote) -> None:
        self._formats, self._sheet = document.getNumberFormats(), sheet

    @property
    def is_hidden(self) -> bool:
        return not self._sheet.IsVisible

    def _cells(self, column: int, rows: range) -> Remote:
        cells: Remote = self._sheet.getCellRangeByPosition(column, rows.start, column, rows.stop - 1)
        return cells

    def formats(self, column: int, rows: range) -> Mapping[int, Shown]:
        found: dict[int, Shown] = {}
        groups = self._cells(column, rows).getUniqueCellFormatRanges()
        for group in map(groups.getByIndex, range(groups.getCount())):
            if (shown := shown_by(self._formats.getByKey(group.NumberFormat).FormatString)) != PLAIN:
                found |= dict.fromkeys(_rows_in(group), shown)
        return found

    def hidden_rows(self, rows: range) -> list[int]:
        whole_rows = self._sheet.getCellRangeByPosition(0, rows.start, 255, rows.stop - 1)
        return sorted(set(rows) - _rows_in(whole_rows.queryVisibleCells()))


def _rows_in(ranges: Remote) -> set[int]:
    return {
        row for address in ranges.getRangeAddresses() for row in range(address.StartRow, address.EndRow + 1)
    }


class CalcBook(OpenBook):
    """Of our own sheets, only the top corner is read."""

    def __init__(self, office: Remote, document: Remote) -> None:
        sheets = document.getSheets()
        super().__init__(sheets.getElementNames())
        self._office, self._document = office, document
        for name in self.sheet_names:
            sheet = sheets.getByName(name)
            area = sheet.getCellRangeByPosition(0, 0, TOP_CORNER[1] - 1, TOP_CORNER[0] - 1)
            corner = Grid(name, rows_of(json.loads(office.cells(area))))
            if is_ours(corner):
                self.ours[name] = corner
            self.grids.append(corner if name in self.ours else self._read(name, sheet))

    def _read(self, name: str, sheet: Remote) -> Grid:
        area = sheet.createCursor()
        area.gotoStartOfUsedArea(False)
        area.gotoEndOfUsedArea(True)
        height, width = area.getRows().getCount(), area.getColumns().getCount()
        if height * width > _limits.SHEET_CELLS:
            raise JelsError(
                f"{name} has values across over {_limits.SHEET_CELLS:,} cells. Delete stray ones."
            )
        read = json.loads(self._office.cells(area))
        self.exact[name] = rows_of(read, with_dates=False)
        cells = [list(map(from_com, row)) for row in rows_of(read)]
        cells = unmerged(cells, _merged_down(sheet, area, range(height), range(width)))
        return Grid(name, cells, top=read["top"], left=read["left"], looks=CalcLooks(self._document, sheet))


def _merged_down(sheet: Remote, area: Remote, rows: range, columns: range) -> list[tuple[int, int, int]]:
    """(first row, last row, column) of merged cells, found by halving the parts that have any."""
    part = area.getCellRangeByPosition(columns[0], rows[0], columns[-1], rows[-1])
    if not part.getIsMerged():
        return []
    if len(rows) > 1:
        half = len(rows) // 2
        return _merged_down(sheet, area, rows[:half], columns) + _merged_down(
            sheet, area, rows[half:], columns
        )
    if len(columns) > 1:
        half = len(columns) // 2
        return _merged_down(sheet, area, rows, columns[:half]) + _merged_down(
            sheet, area, rows, columns[half:]
        )
    whole = sheet.createCursorByRange(part)
    whole.collapseToMergedArea()
    last = rows[0] + whole.getRows().getCount() - 1
    return [(rows[0], last, columns[0])] if whole.getColumns().getCount() == 1 else []
