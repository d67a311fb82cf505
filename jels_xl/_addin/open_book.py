"""A workbook that is open in a spreadsheet program, and that program, as the actions need them."""

from collections.abc import Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any, Protocol

from .._read.cells.grid import Grid, text_of
from .._report.freshness import LANE_CELL, Watched
from .._report.page import Page, our_page
from .._report.study import SNAPSHOT
from .._report.what_if import TYPED_ROWS

TOP_CORNER = (40, 3)
"""The rows and columns that are read of our own sheets."""


class OpenBook:
    """`ours` holds our own sheets by name. `exact` holds the others' values, with an int for an error."""

    def __init__(self, sheet_names: Sequence[str]) -> None:
        self.sheet_names = sheet_names
        self.ours: dict[str, Grid] = {}
        self.grids: list[Grid] = []
        self.exact: dict[str, Sequence[Sequence[Any]]] = {}

    def watched(self, name: str) -> Watched:
        grid, rows = next(grid for grid in self.grids if grid.name == name), self.exact[name]
        columns = [
            ["#" if type(cell) is int else cell for cell in column] for column in zip(*rows, strict=True)
        ]
        filled = sum(len(column) - column.count(None) for column in columns)
        first_row = [column.pop(0) for column in columns]
        return Watched(name, grid.top, grid.left, first_row, columns, filled)

    def names_for(self, wanted: Sequence[str]) -> dict[str, str]:
        """The name of each of our sheets: another one, if the user has a sheet of that name."""
        ours = {name.casefold(): name for name in self.ours}
        taken = {name.casefold() for name in self.sheet_names} - ours.keys()

        def name_for(plain: str) -> str:
            names = (plain if n == 0 else f"{plain} (JELS{f' {n}' * (n > 1)})" for n in count())
            free = next(name for name in names if name.casefold() not in taken)
            return ours.get(free.casefold(), free)

        return {name: name_for(name) for name in wanted}

    def picked_lane(self, names: Mapping[str, str]) -> str:
        grid = self.ours.get(names[SNAPSHOT])
        return text_of(grid.head[LANE_CELL[0]][LANE_CELL[1]]) if grid else ""

    def typed_policy(self, names: Mapping[str, str]) -> tuple[Any, Any] | None:
        """The q and m on the What-if sheet, if the reader has changed them from the optimum."""
        if grid := self.ours.get(names["What-if"]):
            (_, q, best_q), (_, m, best_m) = (grid.head[row] for row in TYPED_ROWS)
            if (q, m) != (best_q, best_m) and isinstance(q, float) and isinstance(m, float):
                return q, m
        return None

    def pages_out_of_use(self, pages: Sequence[Page], names: Mapping[str, str]) -> list[Page]:
        """A sheet that a run has no use for, such as Summary with one lane, must not keep old results."""
        wanted = {page.name for page in pages}
        unused = [
            our_page(name, "Not in use", [12])
            for name in names.values()
            if name in self.ours and name not in wanted
        ]
        for page in unused:
            page.hidden = True
        return unused


class Program(Protocol):
    """A spreadsheet program, with the workbook that is in front."""

    @property
    def has_book(self) -> bool: ...

    def status(self, text: str) -> None: ...

    def read(self) -> OpenBook: ...

    def write(self, pages: Sequence[Page], snapshot: str | None) -> None:
        """Into the workbook that was read, showing the first page that is not hidden.

        Until the last is written, the flag on the sheet named `snapshot` says that they are out of date.
        """

    def repair_formulas(self) -> tuple[int, list[str]]:
        """How many formulas were entered again, and the protected sheets that still need it."""

    def open_copy(self, file: Path) -> None: ...
