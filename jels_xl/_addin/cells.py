"""Values on their way between Excel and the cell functions."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

from .._errors import JelsError
from .._model.table import NO_DEMAND, Table, columns_of, failures
from .._read.cells.grid import Cell, Grid, column_index, is_blank_row

Rows: TypeAlias = list[list[Any]]

ERROR_BASE = -2146828288
"""COM gives Excel's error number n as this plus n. Numbers cross as floats, so an int is an error."""
VALUE_ERROR, NOT_AVAILABLE = ERROR_BASE + 2015, ERROR_BASE + 2042
_ERROR_TEXTS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
LONGEST_TEXT = 255
"""Some versions of Excel reject a whole array from a function if one text in it is longer."""
_PLAIN_TYPES = {float, str, type(None)}
_CORNER = re.compile(r"(.*)!\$?([A-Z]{1,3})\$?(\d+)")


def from_com(cell: Any) -> Cell:
    if type(cell) is int and 2000 <= cell - ERROR_BASE < 2100:
        return _ERROR_TEXTS.get(cell - ERROR_BASE, "#ERROR!")
    return float(cell) if isinstance(cell, Decimal) else cell


def grid_of(value: Any, name: str, corner: str = "") -> Grid:
    """An argument of any shape. `corner` is the address of its first cell, if it is a range."""
    rows = value if isinstance(value, list | tuple) else [value]
    rows = rows if rows and isinstance(rows[0], list | tuple) else [rows]
    end = len(rows)
    while end > 1 and (rows[end - 1].count(None) == len(rows[end - 1]) or is_blank_row(rows[end - 1])):
        end -= 1
    rows = [
        row if _PLAIN_TYPES.issuperset(map(type, row)) else list(map(from_com, row)) for row in rows[:end]
    ]
    if found := _CORNER.fullmatch(corner):
        return Grid(found[1], rows, top=int(found[3]) - 1, left=column_index(found[2]))
    return Grid(name, rows)


def only_cell(grid: Grid | None) -> Cell:
    if grid is None:
        return None
    if len(grid.head) > 1 or len(grid.head[0]) > 1:
        raise JelsError(f"{grid.address(0, 0)}: one value belongs here, not a range. Give a single cell.")
    return next(iter(grid.head[0]), None)


def all_cells(grid: Grid) -> list[Cell]:
    return [cell for row in grid.head for cell in row]


def number_column(values: Sequence[float]) -> Rows:
    return [[value if value == value else VALUE_ERROR] for value in values]


def lane_column(values: Sequence[float], faults: Mapping[int, str]) -> Rows:
    """A number for each lane. One with no demand has none, but is not at fault."""
    rows = number_column(values)
    for position, why in faults.items():
        if why == NO_DEMAND:
            rows[position] = [NOT_AVAILABLE]
    return rows


def table_rows(table: Table, no_value: Any = NOT_AVAILABLE) -> Rows:
    """A table's rows, without its header. A failed row's numbers are errors."""
    failed = failures(table).tolist() if "status" in table.columns else [False] * len(table)
    columns: Rows = []
    for column in columns_of(table):
        values = table[column.key].tolist()
        if column.kind == "text":
            columns.append([_short(value or "") for value in values])
        else:
            pairs = zip(values, failed, strict=True)
            columns.append([(VALUE_ERROR if bad else no_value) if v != v else float(v) for v, bad in pairs])
    return [list(row) for row in zip(*columns, strict=True)]


def _short(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else f"{text[: LONGEST_TEXT - 1]}…"
