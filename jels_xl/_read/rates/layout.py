"""Recognises a rate sheet's layout from its headers: one row a band, or a matrix across or down."""

import re
from dataclasses import dataclass, replace

from ..._model.fields import RATE_FIELD
from ..cells.breaks import label_of
from ..cells.grid import (
    HEADER_SEARCH_ROWS,
    Cell,
    Grid,
    Row,
    cell_at,
    filled,
    is_blank,
    is_date,
    is_error,
    text_of,
)
from ..cells.headers import Header
from ..cells.measures import Measure, measure_of
from ..cells.numbers import looks_numeric
from ..options import ReadOptions
from .words import BOUND_NAMES, BREAK, PRICE_NAMES, WEIGHT, rate_headers, term_named

_UPPER = re.compile(r"\b(up to|max\w*|not over|bis|jusqu)", re.IGNORECASE)
_LOWER = re.compile(r"\b(from|min\w* weight|breaks?|ab)\b", re.IGNORECASE)


@dataclass(frozen=True)
class RateLayout:
    """`row` holds the headers, up to column `width`; past that are notes.

    With `across`, those columns are weight breaks and each later row is a tariff.
    """

    row: int
    width: int
    headers: dict[int, Header]
    across: dict[int, Header]

    def named(self, *names: str) -> list[int]:
        return [column for column, header in self.headers.items() if header.field.name in names]


def find_rate_layout(grid: Grid, options: ReadOptions) -> RateLayout | None:
    for row, cells in enumerate(grid.head[:HEADER_SEARCH_ROWS]):
        cells = cells[: _table_width(cells)]
        if len(filled(cells)) < 2 and all(term_named(cell) for _, cell in filled(cells)):
            continue
        below = [r for r in grid.head[row + 1 : row + 12] if filled(r)]
        layout = RateLayout(row, len(cells), rate_headers(cells, options), {})
        if found := _with_bound_column(layout, cells, below) or _across(layout, cells, below):
            return found
        if found := _with_labels_beneath(layout, cells, below):
            return found
    return None


def _table_width(cells: Row) -> int:
    """Where a header row turns into a note such as "Discount | 60%"."""
    entries = filled(cells)
    for i, (column, cell) in enumerate(entries):
        values = [_is_bare_value(value) for _, value in entries[i + 1 : i + 3]]
        if values in ([True], [True, False]) and term_named(cell):
            return column
    return len(cells)


def _is_bare_value(cell: Cell) -> bool:
    return looks_numeric(cell) and not label_of(cell)


def is_value(cell: Cell) -> bool:
    """Whether a cell holds a number, or is meant to."""
    return looks_numeric(cell) or is_error(cell) or is_date(cell)


def is_weight(cell: Cell) -> bool:
    return is_value(cell) or label_of(cell) is not None


def _corner_units(corner: str) -> Measure:
    """The units of the weights. A corner that says "per kg" speaks of the prices instead."""
    measure = measure_of(corner)
    return Measure({} if measure.divided else measure.units)


def _with_bound_column(layout: RateLayout, cells: Row, below: list[Row]) -> RateLayout | None:
    bounds = layout.named(*BOUND_NAMES)
    beneath = [cell_at(row, column) for row in below[:4] for column in bounds]
    if (
        layout.named(*PRICE_NAMES)
        and layout.named("from_weight", "to_weight")
        and not any(map(label_of, cells))
    ):
        return layout
    if len(filled(cells)) < 2 or not any(map(is_weight, beneath)):
        return None
    # "Weight" may also be the corner of a matrix whose breaks run across and whose classes are numbers.
    runs_down = layout.named("from_weight", "to_weight") or any(map(label_of, beneath))
    return layout if runs_down or sum(label_of(cell) is not None for cell in cells) < 2 else None


def _across(layout: RateLayout, cells: Row, below: list[Row]) -> RateLayout | None:
    labels = {column: label for column, cell in enumerate(cells) if (label := label_of(cell))}
    numbers = {column: cell for column, cell in filled(cells) if column not in labels and looks_numeric(cell)}
    corner = " ".join(text_of(cell) for cell in cells[: min([*labels, *numbers], default=0)])
    units = _corner_units(corner)
    across = {column: Header(WEIGHT, units) for column in labels}
    # Excel turns a typed "+45" into 45, so an air sheet's breaks may arrive as bare numbers.
    is_air = any(label.family == "air" for label in labels.values()) or any(
        isinstance(cell, float) and cell < 0 for cell in numbers.values()
    )
    is_air |= bool(numbers) and any(text_of(cell).upper() == "M" for cell in cells)
    if is_air or _LOWER.search(corner):
        across |= dict.fromkeys(numbers, Header(BREAK, units))
    elif _UPPER.search(corner):
        across |= dict.fromkeys(numbers, Header(RATE_FIELD["to_weight"], units))
    elif len(labels) >= 2 or layout.named("tariff", WEIGHT.name):
        across |= dict.fromkeys(numbers, Header(WEIGHT, units))
    has_prices = any(_is_bare_value(cell_at(row, column)) for row in below[:3] for column in across)
    if len(across) < 2 or not has_prices or (labels and min(labels) == 0 and len(labels) == 1 and not is_air):
        return None
    others = {column: header for column, header in layout.headers.items() if header.field.name == "tariff"}
    others |= {
        column: term
        for column, cell in enumerate(cells)
        if column not in across and (term := term_named(cell))
    }
    return replace(layout, headers=others, across=dict(sorted(across.items())))


def _with_labels_beneath(layout: RateLayout, cells: Row, below: list[Row]) -> RateLayout | None:
    """Breaks that run down under a corner cell that is blank, or says something else."""
    for column in range(min(len(cells), 10)):
        beneath = [cell_at(row, column) for row in below[:4]]
        starts = beneath and (label_of(beneath[0]) or term_named(beneath[0]))
        if starts and sum(label_of(cell) is not None for cell in beneath) >= 2:
            if label_of(cells[column]) or all(map(is_blank, cells[column + 1 :])):
                return None
            header = Header(WEIGHT, _corner_units(text_of(cells[column])))
            return replace(layout, headers=layout.headers | {column: header})
    return None
