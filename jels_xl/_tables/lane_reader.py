"""Reads the rows of a lane table into columns, a run of rows at a time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

import numpy as np

from .. import _limits
from .._errors import JelsError, Notice
from .._model.arrays import Array
from .._model.lanes import LaneTable, coded
from .._model.table import texts
from .._wording import listed, quoted
from .grid import Cell, CellError, Grid, Row, cell_at, filled, is_blank, refuse_broken, text_of
from .headers import LANE_WORDS, Header
from .lane_layout import LaneLayout, is_caption, lane_layout
from .measures import Scale, measure_of
from .numbers import NumberStyle, looks_numeric
from .options import ReadOptions

_RUN = 10_000
_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum|summe|gesamt", re.IGNORECASE)
_REMARK = re.compile(r"[*#].*|.*:.*|\S+( \S+){4,}")
_PLAIN_NUMBER_BYTES = b"0123456789.eE+- |"


@dataclass(frozen=True)
class LaneSheet:
    """Lanes as read. `as_typed` keeps, by row and field, each cell that could not be.

    `offsets` is each lane's distance from the table's first row of values.
    """

    lanes: LaneTable
    notices: list[Notice]
    as_typed: dict[tuple[int, str], Cell]
    currencies: set[str]
    offsets: Array


def read_lanes(grid: Grid, options: ReadOptions) -> LaneSheet:
    return _Reader(lane_layout(grid, options)).read()


class _Reader:
    def __init__(self, layout: LaneLayout) -> None:
        self.layout, self.grid = layout, layout.grid
        self.header_row = layout.grid.head[layout.row]
        self.scale = Scale(NumberStyle(layout.grid.delimiter))
        self.numeric = {name: entry for name, entry in layout.columns.items() if entry[1].field.rule}
        self.textual = {
            name: column for name, (column, header) in layout.columns.items() if not header.field.rule
        }
        self.used = {column for column, _ in layout.columns.values()}
        self.numbers: dict[str, list[Array]] = {name: [] for name in self.numeric}
        self.texts: dict[str, list[str]] = {name: [] for name in self.textual}
        self.notices = list(layout.notices)
        self.unread: dict[int, str] = {}
        self.as_typed: dict[tuple[int, str], Cell] = {}
        self.dropped: list[int] = []
        self.unused_with_data: set[int] = set()
        self.own_unit: dict[str, list[int]] = {}
        self.last_blank = -1
        self.last_lane: tuple[int, Row] | None = None

    def read(self) -> LaneSheet:
        for name in ("unit_weight", "distance", "unit_volume"):
            if name in self.numeric:
                self.scale.adopt(self.numeric[name][1].measure)
        start = end = self.layout.row + 1
        rows = self.grid.rows_from(start)
        while run := list(islice(rows, _RUN)):
            if end - start - len(self.dropped) > _limits.LANES:
                break
            self._read_run(run, end)
            end += len(run)
        return self._finish(start, end)

    def _read_run(self, run: list[Row], first: int) -> None:
        columns: list[Sequence[Cell]] = list(zip_longest(*run, fillvalue=""))
        columns += [[""] * len(run)] * (len(self.header_row) - len(columns))
        joined = {name: self._observe(columns[column]) for name, (column, _) in self.numeric.items()}
        for name, (column, header) in self.numeric.items():
            values = self._plain_numbers(columns[column], joined[name], header)
            self.numbers[name].append(
                self._careful_numbers(columns[column], name, first) if values is None else values
            )
        for name, column in self.textual.items():
            self.texts[name] += self._names(columns[column], name, first)

        not_lanes = {
            offset
            for offset in np.flatnonzero(np.isnan(self.numbers["demand"][-1])).tolist()
            if self._is_no_lane(run[offset], first + offset)
        }
        self.dropped += [first + offset for offset in not_lanes]
        lanes = (
            [offset for offset in range(len(run)) if offset not in not_lanes]
            if not_lanes
            else range(len(run))
        )
        if lanes:
            self.last_lane = (first + lanes[-1], run[lanes[-1]])
        for column in range(len(columns)):
            if column not in self.used and any(not is_blank(columns[column][offset]) for offset in lanes):
                self.unused_with_data.add(column)
        if self.grid.delimiter and not self.grid.transposed and len(columns) > len(self.header_row):
            self._refuse_shifted_rows(run, first)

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
                        self.own_unit.setdefault(name, []).append(first + offset)
                else:
                    values[offset] = self.scale.number(cell, header.field, header.measure)
            except CellError as error:
                self._refuse(first + offset, name, cell, error)
        return values

    def _names(self, cells: Sequence[Cell], name: str, first: int) -> list[str]:
        try:
            text = "".join(cells)
            if text.isascii() and "#" not in text and ":" not in text:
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
        self.unread.setdefault(row, f"{self.grid.address(row, self.layout.columns[name][0])}: {name} {error}")

    def _is_no_lane(self, cells: Row, row: int) -> bool:
        """For a row without a demand: whether it is blank, a rule, a remark, a total or the header again."""
        own = [cell for column in self.used if not is_blank(cell := cell_at(cells, column))]
        if not own or row in self.layout.skipped or all(set(text_of(cell)) <= set("-=_ ") for cell in own):
            self.last_blank = row if not own else self.last_blank
            return True
        if all(cell_at(cells, column) == self.header_row[column] for column in self.used):
            return True
        first = text_of(filled(cells)[0][1])
        has_numbers = any(looks_numeric(cell_at(cells, column)) for column, _ in self.numeric.values())
        is_remark = (
            len(own) == 1 and not has_numbers and (self.last_blank == row - 1 or _REMARK.fullmatch(first))
        )
        if is_remark or _TOTAL.fullmatch(first):
            self.last_blank = row
            self._report_skipped(row, first)
            return True
        return False

    def _report_skipped(self, row: int, text: str) -> None:
        if len(self.notices) < 100:
            self.notices.append(Notice(f"{self.grid.line(row)}: {quoted(text)} was not read as a lane."))

    def _refuse_shifted_rows(self, run: list[Row], first: int) -> None:
        """An unquoted "10,000" splits into two cells, and moves every later value one column along."""
        width = len(self.header_row)
        some_fit = any(len(cells) == width for cells in run)
        for offset, cells in enumerate(run):
            extra = filled(cells[width:])
            if len(cells) <= width or any(not looks_numeric(cell) for _, cell in extra[:1]):
                continue
            if (extra and extra[0][0] < 3) or some_fit or any(re.fullmatch(r"0\d\d", cell) for cell in cells):
                self.unread[first + offset] = (
                    f"{self.grid.line(first + offset)}: there are {len(cells)} "
                    f"cells under {width} headers, so "
                    f'values may have moved. Put quotes around any that contains "{self.grid.delimiter}".'
                )

    def _drop_total(self, demand: Array, start: int) -> None:
        """A last row named "Total" is no lane if its demand is the sum of the others."""
        if self.last_lane and _TOTAL.fullmatch(name := text_of(filled(self.last_lane[1])[0][1])):
            row = self.last_lane[0]
            if np.isclose(np.nansum(demand[: row - start]), demand[row - start], rtol=1e-3):
                self.dropped.append(row)
                self._report_skipped(row, name)

    def _question_bare_numbers(self, numbers: dict[str, Array], start: int) -> None:
        """A number with no unit is in the table's: a guess if there are two, or if a neighbour set it."""
        for dimension, units in self.scale.named.items():
            for name, (column, header) in self.numeric.items() if len(units) > 1 or self.own_unit else ():
                if not header.field.power(dimension) or dimension in header.measure.units:
                    continue
                filled_rows = np.flatnonzero(~np.isnan(numbers[name])) + start
                bare = np.setdiff1d(filled_rows, self.own_unit.get(name, [])).tolist()
                if len(units) > 1:
                    why = f"names no unit, and the table uses {listed(sorted(units))}. Put it in the header."
                    for row in bare:
                        self._refuse(row, name, float(numbers[name][row - start]), CellError(why))
                elif bare and name in self.own_unit:
                    words = f"{name} names no unit, and was read in {min(units)} like others in its column."
                    self.notices.append(Notice(f"{self.grid.address(bare[0], column)}: {words}"))

    def _finish(self, start: int, end: int) -> LaneSheet:
        grid, columns = self.grid, self.layout.columns
        if self.last_lane is None:
            raise JelsError(f"{grid.line(self.layout.row)}: there are headers but no lanes. Add a lane.")
        numbers = {
            k: parts[0] if len(parts) == 1 else np.concatenate(parts) for k, parts in self.numbers.items()
        }
        self._question_bare_numbers(numbers, start)
        self._drop_total(numbers["demand"], start)
        if end - start - len(self.dropped) > _limits.LANES:
            raise JelsError(
                f"{grid.name} has more than {_limits.LANES:,} lanes, which is the limit. Split it."
            )

        def locate(row: int, name: str) -> str:
            return grid.address(row, columns[name][0]) if name in columns else grid.line(row)

        names, tariffs = self._joined("lane"), self._joined("tariff")
        tariff_texts, tariff_codes = coded(tariffs) if tariffs and any(tariffs) else (("",), None)
        lanes = LaneTable(
            {k: v for k, v in numbers.items() if columns[k][1].field.required or _has_values(v)},
            np.arange(start, end),
            None if names is None else texts(names),
            tariff_texts,
            tariff_codes,
            self._unit("weight"),
            self._unit("distance"),
            self.scale.units.get("volume"),
            locate,
            self.unread,
        )
        if self.dropped:
            lanes = lanes.take(np.flatnonzero(~np.isin(lanes.rows, self.dropped)))
            lanes = replace(
                lanes, unread={row: self.unread[row] for row in self.unread.keys() - {*self.dropped}}
            )
        if not len(lanes):
            raise JelsError(f"{grid.line(self.layout.row)}: there are headers but no lanes. Add a lane.")
        self._report_unused_columns()
        self.notices += [Notice(f"{grid.name}: {text}") for text in self.scale.share_warnings()]
        first_row = max(self.layout.skipped, default=start - 1) + 1
        offsets = np.arange(len(lanes)) if grid.transposed else lanes.rows - first_row
        return LaneSheet(lanes, self.notices, self.as_typed, self.scale.style.currencies, offsets)

    def _joined(self, name: str) -> list[str] | None:
        parts = [values for key, values in self.texts.items() if key.partition("+")[0] == name]
        if len(parts) > 1:
            return ["/".join(filter(None, words)) for words in zip(*parts, strict=True)]
        return parts[0] if parts else None

    def _unit(self, dimension: str) -> str | None:
        """The table's unit, from its headers and cells or from a column of units."""
        unit, name = self.scale.units.get(dimension), f"{dimension}_unit"
        if name not in self.texts:
            return unit
        dropped, start = set(self.dropped), self.layout.row + 1
        words = {text for row, text in enumerate(self.texts[name], start) if text and row not in dropped}
        named = {measure_of(text).units.get(dimension, (text, 1))[0] for text in words} | (
            {unit} if unit else set()
        )
        if len(named) > 1 or not all(measure_of(text).units.get(dimension) for text in words):
            raise JelsError(
                f"{self.grid.address(self.layout.row, self.textual[name])}: the {dimension}s are in "
                f'{listed(sorted(named))}. Use one known unit, or write each after its number, as "22 lb".'
            )
        return next(iter(named), None)

    def _report_unused_columns(self) -> None:
        row = self.layout.row
        for column in sorted(self.unused_with_data | ({*range(len(self.header_row))} - self.used))[:100]:
            label = cell_at(self.header_row, column)
            if self.grid.transposed and (is_caption(label) or column not in self.unused_with_data):
                continue
            if not is_blank(label):
                self.notices.append(LANE_WORDS.unknown(self.grid, row, column, self.layout.columns))
            elif (
                column in self.unused_with_data
                and self.last_lane
                and looks_numeric(cell_at(self.last_lane[1], column))
            ):
                self.notices.append(
                    Notice(f"{self.grid.address(row, column)}: a column with no header was not used.")
                )


def _has_values(values: Array) -> bool:
    return bool(values[0] == values[0] or not np.isnan(values).all())
