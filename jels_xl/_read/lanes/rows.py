"""Which rows under a lane table's header are lanes, and which are blanks, rules, remarks or totals."""

import re

import numpy as np

from ..._errors import Notice
from ..._model.arrays import Array
from ..._wording import quoted
from ..cells.grid import Row, cell_at, filled, is_blank, text_of
from ..cells.numbers import looks_numeric
from .layout import LaneLayout

_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum|summe|gesamt", re.IGNORECASE)
_REMARK = re.compile(r"[*#].*|.*:.*|\S+( \S+){4,}")
_MOST_REPORTED = 100


class LaneRows:
    def __init__(self, layout: LaneLayout) -> None:
        self._layout = layout
        self._header = layout.grid.head[layout.row]
        self._after_gap = -1
        self.used = {column for column, _ in layout.columns.values()}
        self.dropped: set[int] = set()
        self.last: tuple[int, Row] | None = None
        self.notices: list[Notice] = []

    def sort_out(self, run: list[Row], first: int, demand: Array) -> list[Row]:
        """The lanes of a run. Only a row without a demand can be anything else."""
        for offset in np.isnan(demand).nonzero()[0].tolist():
            if self._is_no_lane(run[offset], first + offset):
                self.dropped.add(first + offset)
        lanes = [(row, cells) for row, cells in enumerate(run, first) if row not in self.dropped]
        self.last = lanes[-1] if lanes else self.last
        return [cells for _, cells in lanes]

    def _is_no_lane(self, cells: Row, row: int) -> bool:
        own = [cell for column in self.used if not is_blank(cell := cell_at(cells, column))]
        if all(set(text_of(cell)) <= set("-=_` ") for cell in own):
            self._after_gap = row + 1
            return True
        if row in self._layout.skipped or all(cell_at(cells, c) == self._header[c] for c in self.used):
            return True
        first = text_of(filled(cells)[0][1])
        stands_alone = len(own) == 1 and not looks_numeric(own[0])
        if _TOTAL.fullmatch(first) or (stands_alone and (row == self._after_gap or _REMARK.fullmatch(first))):
            self._after_gap = row + 1
            self._report(row, first)
            return True
        return False

    def drop_total(self, demand: Array, start: int) -> None:
        """A last row named "Total" is no lane if its demand is the sum of the others."""
        if self.last and _TOTAL.fullmatch(name := text_of(filled(self.last[1])[0][1])):
            row = self.last[0]
            with np.errstate(all="ignore"):
                if np.isclose(np.nansum(demand[: row - start]), demand[row - start], rtol=1e-3):
                    self.dropped.add(row)
                    self._report(row, name)

    def _report(self, row: int, text: str) -> None:
        if len(self.notices) < _MOST_REPORTED:
            self.notices.append(
                Notice(f"{self._layout.grid.line(row)}: {quoted(text)} was not read as a lane.")
            )

    def shifted(self, run: list[Row], first: int) -> dict[int, str]:
        """In a CSV file an unquoted "10,000" splits in two, and moves every later value one column along."""
        grid, width = self._layout.grid, len(self._header)
        some_fit = any(len(cells) == width for cells in run)
        found = {}
        for row, cells in enumerate(run, first):
            extra = filled(cells[width:])
            if len(cells) <= width or any(not looks_numeric(cell) for _, cell in extra[:1]):
                continue
            if (extra and extra[0][0] < 3) or some_fit or any(re.fullmatch(r"0\d\d", cell) for cell in cells):
                found[row] = (
                    f"{grid.line(row)}: there are {len(cells)} cells under {width} headers, so values may "
                    f'have moved. Put quotes around any that contains "{grid.delimiter}".'
                )
        return found
