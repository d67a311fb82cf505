"""Writes pages into a workbook that is open in Excel. Sheets are kept, so references to them survive."""

import logging
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

from .._errors import JelsError
from .._report.freshness import FLAG_CELL
from .._report.page import Block, Formula, Page
from .._report.styles import RULE, Style
from .._wording import quoted
from .live_charts import add_chart, bgr
from .live_reading import LiveBook

_SHOWN = -1
_ALIGNMENTS = {"left": -4131, "center": -4108, "right": -4152}
_BOTTOM_EDGE, _BETWEEN_ROWS, _SOLID_LINE = 9, 12, 1
_DECIMAL_SEPARATOR, _THOUSANDS_SEPARATOR, _GENERAL_NAME = 3, 4, 26


def write_pages(
    live: LiveBook, pages: Sequence[Page], snapshot: str | None, status: Callable[[str], None]
) -> None:
    _refuse_protection(live, pages)
    sheets = {page.name: live.sheets.get(page.name) or _new_sheet(live.book, page) for page in pages}
    if snapshot:
        sheets[snapshot].range((FLAG_CELL[0] + 1, FLAG_CELL[1] + 1)).value = 1
    _fill(live.book, sheets, pages, next(page.name for page in pages if not page.hidden), status)


def _fill(
    book: Any, sheets: Mapping[str, Any], pages: Sequence[Page], active: str, status: Callable[[str], None]
) -> None:
    local = _local_formats(book.app)
    for number, page in enumerate(pages, 1):
        status(f"writing {page.name} ({number} of {len(pages)})...")
        _write_cells(sheets[page.name], page, local)
    for page in pages:
        for corner, chart in page.charts:
            add_chart(sheets[page.name], corner, chart, local)
    sheets[active].visible = True
    # xlwings' own activate fails when another Excel is in front, or this one is invisible.
    sheets[active].api.Activate()
    for page in reversed(pages):
        sheets[page.name].api.Calculate()
        if bool(sheets[page.name].api.Visible) == page.hidden and not book.api.ProtectStructure:
            sheets[page.name].visible = not page.hidden


def _refuse_protection(live: LiveBook, pages: Sequence[Page]) -> None:
    for page in pages:
        sheet = live.sheets.get(page.name)
        if sheet is None and live.book.api.ProtectStructure:
            raise JelsError(
                "The workbook's structure is protected. Turn off Review > Protect Workbook, and try again."
            )
        if sheet is not None and sheet.api.ProtectContents:
            raise JelsError(
                f"The sheet {quoted(page.name)} is protected. Press Review > Unprotect Sheet, and try again."
            )


def _new_sheet(book: Any, page: Page) -> Any:
    last = [sheet for sheet in book.sheets if sheet.visible == _SHOWN][-1]
    last.api.Select()  # With several sheets selected, Excel would add as many.
    # Only "before" is dependable over COM, and xlwings' way round that miscounts chart sheets.
    sheet = book.sheets.add(page.name, before=last)
    last.api.Move(sheet.api)
    for block in page.blocks[:2]:  # The mark that makes it ours, in case what follows fails.
        _write_values(sheet, block)
    try:
        sheet.api.Activate()
        book.app.api.ActiveWindow.DisplayGridlines = False
        setup = sheet.api.PageSetup
        setup.Orientation = 1 if page.portrait else 2
        setup.Zoom = False
        setup.FitToPagesWide = 1
        setup.FitToPagesTall = 1 if page.charts else False
    except Exception:  # Without a printer, Excel refuses any page setup.
        logging.getLogger("jels_xl").exception("Page setup failed")
    return sheet


def _local_formats(app: Any) -> Callable[[str], str]:
    """Over COM, NumberFormat may be read in English or in the user's language; its Local twin is sure."""
    settings = app.api.International
    separators = str.maketrans(
        {".": settings[_DECIMAL_SEPARATOR - 1], ",": settings[_THOUSANDS_SEPARATOR - 1]}
    )
    return lambda code: settings[_GENERAL_NAME - 1] if code == "General" else code.translate(separators)


def _write_cells(sheet: Any, page: Page, local: Callable[[str], str]) -> None:
    for chart in list(sheet.charts):
        chart.delete()
    old_rows = sheet.used_range.api.EntireRow
    old_rows.UnMerge()
    sheet.clear()
    for block in page.blocks:
        _write_values(sheet, block)
    if page.hidden:
        return
    for column, width in enumerate(page.widths, 1):
        sheet.range((1, column)).column_width = width
    for (top, left, bottom, right), style in _areas(page.blocks):
        _apply(sheet.range((top, left), (bottom, right)).api, style, bottom > top, local)
    for block in page.blocks:
        if block.span > 1:
            sheet.range(
                (block.row + 1, block.column + 1), (block.row + 1, block.column + block.span)
            ).api.Merge()
    old_rows.AutoFit()
    for row, height in page.heights.items():
        sheet.range((row + 1, 1)).row_height = height


def _entry(value: Any) -> Any:
    """Excel would take text such as "=1+1" or "1-2" for a formula or a date; an apostrophe keeps it text."""
    if isinstance(value, Formula):
        return None
    return f"'{value}" if isinstance(value, str) and value else value


def _write_values(sheet: Any, block: Block) -> None:
    top, left = block.row + 1, block.column + 1
    rows = [list(map(_entry, row)) for row in zip(*block.columns, strict=True)]
    if any(value is not None for row in rows for value in row):
        sheet.range((top, left)).value = rows
    for column, values in enumerate(block.columns, left):
        for row, value in enumerate(values, top):
            if isinstance(value, Formula) and value.kind == "array":
                sheet.range((row, column)).formula_array = value.text
            elif isinstance(value, Formula):
                sheet.range((row, column)).formula = value.text


def _areas(blocks: Sequence[Block]) -> list[tuple[tuple[int, int, int, int], Style]]:
    """Rectangles of one style, as large as can be, since each call to Excel is slow."""
    by_end: dict[tuple[int, int, int, Style], int] = {}
    for block in blocks:
        left = block.column + 1
        for style, run in groupby(block.styles):
            right = left + len(list(run)) * block.span - 1
            top = by_end.pop((block.row, left, right, style), block.row + 1)
            by_end[block.row + block.height, left, right, style] = top
            left = right + 1
    return [((top, left, bottom, right), style) for (bottom, left, right, style), top in by_end.items()]


def _apply(cells: Any, style: Style, several_rows: bool, local: Callable[[str], str]) -> None:
    font = cells.Font
    font.Size, font.Color, font.Bold = style.size, bgr(style.color), style.bold
    cells.HorizontalAlignment, cells.VerticalAlignment = _ALIGNMENTS[style.align], _ALIGNMENTS["center"]
    if style.align == "left":
        cells.IndentLevel = 1
    if style.number_format != "General":
        cells.NumberFormatLocal = local(style.number_format)
    if style.wrap:
        cells.WrapText = True
    if style.fill:
        cells.Interior.Color = bgr(style.fill)
    for edge in ([_BOTTOM_EDGE, _BETWEEN_ROWS] if several_rows else [_BOTTOM_EDGE]) if style.ruled else []:
        border = cells.Borders(edge)
        border.LineStyle, border.Color = _SOLID_LINE, bgr(RULE)
