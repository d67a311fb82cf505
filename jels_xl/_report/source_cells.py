"""A copy of a rate sheet, with each cell in the colour of the role that it was given."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from math import isfinite

from .._read.cells.grid import Cell, Grid, cell_at, text_of
from .._read.rates.found import Source
from .._read.rates.reading import Role
from .._wording import counted
from . import styles
from .page import Block, Page
from .styles import Style

_MOST_SHEETS, _MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 12, 300, 60, 250
_NUMBERS_WIDTH, _NARROWEST, _WIDEST = 7, 11, 24
_EDGE = Style(size=9, color=styles.GREY, fill="#F2F2F2", align="center")
# Tints of Okabe and Ito's colours. Bold and lightness tell apart those that colour blindness brings close.
LOOKS: dict[Role | None, Style] = {
    Role.HEADER: Style(size=10, color="#FFFFFF", fill=styles.NAVY, bold=True),
    Role.NAME: Style(size=10, fill="#E0AFCA", bold=True, ruled=True),
    Role.WEIGHT: Style(size=10, fill="#9AD2F2", align="right", ruled=True),
    Role.PRICE: Style(size=10, fill="#FAF5B3", align="right", ruled=True),
    Role.TERM: Style(size=10, fill="#4DBB9D", ruled=True),
    Role.LEFT_OUT: Style(size=10, color="#FFFFFF", fill=styles.RED, bold=True, align="right"),
    None: Style(size=10, color=styles.GREY),
}
_LEGEND = {
    Role.HEADER: "Header",
    Role.NAME: "Tariff",
    Role.WEIGHT: "Weight",
    Role.PRICE: "Price",
    Role.TERM: "Term, unit",
    Role.LEFT_OUT: "Left out",
    None: "Not used",
}


def source_widths(sources: Sequence[Source]) -> list[float]:
    """For the row numbers, and then the columns that these sheets and the legend share."""
    widths = [float(_NARROWEST)] * len(_LEGEND)
    for source in sources[:_MOST_SHEETS]:
        for row in source.grid.head[:_MOST_ROWS]:
            texts = [text_of(cell) for cell in row[:_MOST_COLUMNS]]
            widths += [_NARROWEST] * (len(texts) - len(widths))
            for column, (text, after) in enumerate(zip(texts, [*texts[1:], ""], strict=False)):
                # A title on its own runs on over the blank cells beside it.
                if after or any(texts[:column]):
                    widths[column] = max(widths[column], min(len(text) + 3, _WIDEST))
    return [_NUMBERS_WIDTH, *widths]


def add_sources(page: Page, sources: Sequence[Source]) -> None:
    # A CSV file's numbers are text, and Excel would flag every one.
    page.finish = lambda sheet, _: sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    page.heading("What each cell was taken for")
    looks = [replace(LOOKS[role], align="center") for role in _LEGEND]
    page.cells(["Key", *_LEGEND.values()], [_EDGE, *looks])
    for source in sources[:_MOST_SHEETS]:
        _add_source(page, source)
    if more := sources[_MOST_SHEETS:]:
        page.heading(f"Read as well, but not shown: {counted(len(more), 'more sheet')}")


def _add_source(page: Page, source: Source) -> None:
    grid, role_of = source.grid, source.roles()
    rows = grid.head[:_MOST_ROWS]
    columns = range(min(max(map(len, rows)), _MOST_COLUMNS))
    page.heading(grid.name if grid.file in ("", grid.name) else f"{grid.file}: {grid.name}")
    if cut := _what_is_cut(grid):
        page.line(f"Only the first {cut} are shown; all were read.", replace(styles.ALERT, wrap=False))
    page.cells([None, *map(grid.letters, columns)], [_EDGE] * (len(columns) + 1))
    # Rows that are coloured alike make one block, since each call to a running Excel is slow.
    for roles, run in groupby(range(len(rows)), lambda row: [role_of(row, column) for column in columns]):
        alike = list(run)
        numbers = [grid.top + row + 1 for row in alike]
        values = [[_shown(cell_at(rows[row], column)) for row in alike] for column in columns]
        page.blocks.append(Block(page.row, 0, [numbers, *values], [_EDGE, *map(LOOKS.__getitem__, roles)]))
        page.row += len(alike)


def _what_is_cut(grid: Grid) -> str:
    sizes = (len(grid.head), _MOST_ROWS, "rows"), (max(map(len, grid.head)), _MOST_COLUMNS, "columns")
    return " and ".join(f"{most} of {count:,} {what}" for count, most, what in sizes if count > most)


def _shown(cell: Cell) -> float | str | None:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float | int) and isfinite(cell):
        return float(cell)
    return " ".join(text_of(cell).split())[:_LONGEST_TEXT] or None
