"""Turns the cells of a lane table into columns of numbers and names, a run of rows at a time."""

from collections.abc import Sequence

import numpy as np

from ..._errors import Notice
from ..._model.arrays import Array
from ..._wording import listed
from ..cells.grid import Cell, CellError, is_blank, refuse_broken, text_of
from ..cells.headers import Header
from ..cells.measures import Scale, measure_of
from ..cells.numbers import NumberStyle
from .layout import LaneLayout

_PLAIN_NUMBER_BYTES = b"0123456789.eE+- |"


class LaneCells:
    """`unread` says, by row, why a cell could not be read; `as_typed` keeps that cell."""

    def __init__(self, layout: LaneLayout) -> None:
        self.layout = layout
        self.scale = Scale(NumberStyle(layout.grid.delimiter))
        self.numeric = {name: entry for name, entry in layout.columns.items() if entry[1].field.rule}
        self.runs: dict[str, list[Array]] = {name: [] for name in self.numeric}
        self.texts: dict[str, list[str]] = {name: [] for name in layout.columns if name not in self.numeric}
        self.unread: dict[int, str] = {}
        self.as_typed: dict[tuple[int, str], Cell] = {}
        self._with_own_unit: dict[str, list[int]] = {}
        for name in ("unit_weight", "distance", "unit_volume"):
            if name in self.numeric:
                self.scale.adopt(self.numeric[name][1].measure)

    def read(self, columns: list[Sequence[Cell]], first_row: int) -> None:
        joined = {name: self._observe(columns[column]) for name, (column, _) in self.numeric.items()}
        for name, (column, header) in self.numeric.items():
            values = self._plain_numbers(columns[column], joined[name], header)
            self.runs[name].append(
                self._careful_numbers(columns[column], name, first_row) if values is None else values
            )
        for name, texts in self.texts.items():
            texts += self._names(columns[self.layout.columns[name][0]], name, first_row)

    def _observe(self, cells: Sequence[Cell]) -> str | None:
        """Learns the decimal mark. Returns the cells joined, if all are text of plain digits."""
        try:
            text = "|".join(cells)
        except TypeError:
            if str in map(type, cells):
                self.scale.style.observe_cells(cells)
            return None
        if text.isascii() and not text.encode().translate(None, _PLAIN_NUMBER_BYTES):
            self.scale.style.observe(text)
            return text
        self.scale.style.observe_cells(cells)
        return None

    def _plain_numbers(self, cells: Sequence[Cell], joined: str | None, header: Header) -> Array | None:
        """The usual column, all numbers or all plain digits, at the speed of `float`."""
        if joined is None:
            if not {float, int}.issuperset(map(type, cells)):
                return None
            values = np.array(cells, float)
        elif "." in joined and not self.scale.style.takes_plain_points:
            return None
        else:
            try:
                filled_in = [cell or "nan" for cell in cells] if "" in cells else cells
                values = np.fromiter(map(float, filled_in), float, len(cells))
            except ValueError:
                return None
        if header.field.rule and header.field.rule.share and (header.measure.percent or (values >= 1).any()):
            return None
        factor = self.scale.factor(header.measure, header.field)
        return values if factor == 1 else values * factor

    def _careful_numbers(self, cells: Sequence[Cell], name: str, first: int) -> Array:
        header = self.numeric[name][1]
        values = np.full(len(cells), np.nan)
        seen: dict[str, float] = {}
        for offset, cell in enumerate(cells):
            if is_blank(cell):
                continue
            try:
                if isinstance(cell, str):
                    if cell not in seen:
                        seen[cell] = self.scale.number(cell, header.field, header.measure)
                    values[offset] = seen[cell]
                    if "{" in header.field.unit and measure_of(cell).units:
                        self._with_own_unit.setdefault(name, []).append(first + offset)
                else:
                    values[offset] = self.scale.number(cell, header.field, header.measure)
            except CellError as error:
                self._refuse(first + offset, name, cell, error)
        return values

    def _names(self, cells: Sequence[Cell], name: str, first: int) -> list[str]:
        try:
            text = "".join(cells)
            if text.isascii() and "#" not in text and "Err:" not in text:
                return list(map(str.strip, cells))
        except TypeError:
            pass
        for offset, cell in enumerate(cells):
            try:
                refuse_broken(cell)
            except CellError as error:
                self._refuse(first + offset, name, cell, error)
        return list(map(text_of, cells))

    def _refuse(self, row: int, name: str, cell: Cell, error: CellError) -> None:
        self.as_typed[row, name] = cell
        address = self.layout.grid.address(row, self.layout.columns[name][0])
        self.unread.setdefault(row, f"{address}: {name} {error}")

    def question_bare_numbers(self, numbers: dict[str, Array], start: int) -> list[Notice]:
        """A number with no unit is in the table's: a guess if there are two, or if a neighbour set it."""
        notices = []
        for dimension, units in self.scale.named.items():
            for name, (column, header) in (
                self.numeric.items() if len(units) > 1 or self._with_own_unit else ()
            ):
                if not header.field.power(dimension) or dimension in header.measure.units:
                    continue
                filled_rows = np.flatnonzero(~np.isnan(numbers[name])) + start
                bare = np.setdiff1d(filled_rows, self._with_own_unit.get(name, [])).tolist()
                if len(units) > 1:
                    why = f"names no unit, and the table uses {listed(sorted(units))}. Put it in the header."
                    for row in bare:
                        self._refuse(row, name, float(numbers[name][row - start]), CellError(why))
                elif bare and name in self._with_own_unit:
                    words = f"{name} names no unit, and was read in {min(units)} like others in its column."
                    notices.append(Notice(f"{self.layout.grid.address(bare[0], column)}: {words}"))
        return notices
