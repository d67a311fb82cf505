"""Reads a lane table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

import numpy as np

from ... import _limits
from ..._errors import JelsError, Notice
from ..._model.arrays import Array
from ..._model.fields import PAPER_INPUTS
from ..._model.lanes.table import LaneTable, coded
from ..._model.table import texts
from ..._wording import listed
from ..cells.grid import Cell, Grid, cell_at, is_blank
from ..cells.headers import LANE_WORDS
from ..cells.measures import measure_of
from ..cells.numbers import looks_numeric
from ..options import ReadOptions
from .cells import LaneCells
from .layout import LaneLayout, is_caption, lane_layout
from .rows import LaneRows

_RUN = 10_000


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
    layout = lane_layout(grid, options)
    grid, start = layout.grid, layout.row + 1
    cells, rows = LaneCells(layout), LaneRows(layout)
    end, unused = _read_runs(layout, cells, rows)
    if rows.last is None:
        raise JelsError(f"{grid.line(layout.row)}: there are headers but no lanes. Add a lane.")
    numbers = {name: runs[0] if len(runs) == 1 else np.concatenate(runs) for name, runs in cells.runs.items()}
    notices = [*layout.notices, *cells.question_bare_numbers(numbers, start)]
    if end - start > len(rows.dropped) + 1:
        rows.drop_total(numbers["demand"], start)

    # Without its cells, so that the lanes do not keep a large sheet in memory.
    outline, columns = replace(grid, head=(), rest=None), layout.columns

    def locate(row: int, name: str) -> str:
        return outline.address(row, columns[name][0]) if name in columns else outline.line(row)

    names, tariffs = _joined(cells, "lane"), _joined(cells, "tariff")
    tariff_texts, tariff_codes = coded(tariffs) if tariffs and any(tariffs) else (("",), None)
    lanes = LaneTable(
        {name: v for name, v in numbers.items() if name in PAPER_INPUTS or _has_values(v)},
        np.arange(start, end),
        None if names is None else texts(names),
        tariff_texts,
        tariff_codes,
        _unit(cells, rows, "weight"),
        _unit(cells, rows, "distance"),
        cells.scale.units.get("volume"),
        locate,
        {row: why for row, why in cells.unread.items() if row not in rows.dropped},
    )
    if rows.dropped:
        lanes = lanes.take(np.flatnonzero(~np.isin(lanes.rows, list(rows.dropped))))
    notices += [*rows.notices, *_unused_columns(layout, rows, unused)]
    notices += [Notice(f"{grid.name}: {text}") for text in cells.scale.share_warnings()]
    first_row = max(layout.skipped, default=layout.row) + 1
    offsets = np.arange(len(lanes)) if grid.transposed else lanes.rows - first_row
    return LaneSheet(lanes, notices, cells.as_typed, cells.scale.style.currencies, offsets)


def _read_runs(layout: LaneLayout, cells: LaneCells, rows: LaneRows) -> tuple[int, set[int]]:
    """Returns the row after the last, and the columns that hold something but are not used."""
    grid, width = layout.grid, len(layout.grid.head[layout.row])
    start = end = layout.row + 1
    source, unused = grid.rows_from(start), set[int]()
    while run := list(islice(source, _RUN)):
        columns: list[Sequence[Cell]] = list(zip_longest(*run, fillvalue=""))
        columns += [[""] * len(run)] * (width - len(columns))
        cells.read(columns, end)
        lanes = rows.sort_out(run, end, cells.runs["demand"][-1])
        for column in {*range(len(columns))} - rows.used - unused:
            has_cells = columns[column].count("") + columns[column].count(None) < len(run)
            if has_cells and any(not is_blank(cell_at(lane, column)) for lane in lanes):
                unused.add(column)
        if grid.delimiter and not grid.transposed and len(columns) > width:
            cells.unread |= rows.shifted(run, end)
        end += len(run)
        if end - start - len(rows.dropped) > _limits.LANES or len(rows.dropped) > 2 * _limits.LANES:
            raise JelsError(
                f"{grid.name} has more than {_limits.LANES:,} lanes, which is the limit. Split it."
            )
    return end, unused


def _has_values(values: Array) -> bool:
    return bool(values[0] == values[0] or not np.isnan(values).all())


def _joined(cells: LaneCells, name: str) -> list[str] | None:
    """A column of names, which may have been mapped to several columns."""
    parts = [values for key, values in cells.texts.items() if key.partition("+")[0] == name]
    if len(parts) > 1:
        return ["/".join(filter(None, words)) for words in zip(*parts, strict=True)]
    return parts[0] if parts else None


def _unit(cells: LaneCells, rows: LaneRows, dimension: str) -> str | None:
    """The table's unit, from its headers and cells or from a column of units."""
    layout, unit, name = cells.layout, cells.scale.units.get(dimension), f"{dimension}_unit"
    if name not in cells.texts:
        return unit
    words = {
        text for row, text in enumerate(cells.texts[name], layout.row + 1) if text and row not in rows.dropped
    }
    known = {text: measure_of(text).units.get(dimension, (text, 0)) for text in words}
    named = {found for found, _ in known.values()} | ({unit} if unit else set())
    if len(named) > 1 or any(multiple != 1 for _, multiple in known.values()):
        raise JelsError(
            f"{layout.grid.address(layout.row, layout.columns[name][0])}: the {dimension}s are in "
            f'{listed(sorted(named))}. Use one known unit, or write each after its number, as "22 lb".'
        )
    return next(iter(named), None)


def _unused_columns(layout: LaneLayout, rows: LaneRows, with_data: set[int]) -> list[Notice]:
    grid, header, notices = layout.grid, layout.grid.head[layout.row], []
    for column in sorted(with_data | ({*range(len(header))} - rows.used))[:100]:
        label = cell_at(header, column)
        if grid.transposed and (is_caption(label) or column not in with_data):
            continue
        if not is_blank(label):
            notices.append(LANE_WORDS.unknown(grid, layout.row, column, layout.columns))
        elif column in with_data and rows.last and looks_numeric(cell_at(rows.last[1], column)):
            notices.append(
                Notice(f"{grid.address(layout.row, column)}: a column with no header was not used.")
            )
    return notices
