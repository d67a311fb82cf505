"""Values on their way between LibreOffice and the cell functions."""

import datetime
from collections.abc import Sequence
from typing import Any

from .._addin.cells import ERROR_BASE, NOT_AVAILABLE, Rows
from .._addin.functions import FUNCTIONS
from .._read.cells.grid import column_letters

_VALUE_CODE, _NOT_AVAILABLE_CODE = 519, 0x7FFF
_EXCELS_ERRORS = {503: 2036, 521: 2000, 524: 2023, 525: 2029, 532: 2007, _NOT_AVAILABLE_CODE: 2042}
_DAY_ZERO = datetime.datetime(1899, 12, 30)


def rows_of(area: dict[str, Any], with_dates: bool = True) -> Rows:
    """What the bridge read of a range, as Excel would have given it."""
    rows: Rows = [[None if cell == "" else cell for cell in row] for row in area["rows"]]
    for row, column, code in area["errors"]:
        rows[row][column] = ERROR_BASE + _EXCELS_ERRORS.get(code, 2015)
    for top, bottom, left, right in area["dates"] if with_dates else ():
        for cells in rows[top : bottom + 1]:
            cells[left : right + 1] = map(_date, cells[left : right + 1])
    return rows


def _date(days: float) -> datetime.datetime:
    return _DAY_ZERO + datetime.timedelta(min(max(days, -600_000), 2_900_000))


def _plain(value: Any) -> Any:
    """A typed value or an array. LibreOffice makes a whole number an int, which here would be an error."""
    if isinstance(value, list):
        return list(map(_plain, value))
    if isinstance(value, float) and value != value:
        return ERROR_BASE + 2015
    return float(value) if type(value) is int else None if value == "" else value


def call_function(name: str, arguments: Sequence[Any]) -> Rows:
    """In the result, an int is the code of one of LibreOffice's errors."""
    values = [rows_of(given) if isinstance(given, dict) else _plain(given) for given in arguments]
    corners = [
        f"{given['sheet']}!{column_letters(given['left'])}{given['top'] + 1}"
        if isinstance(given, dict)
        else ""
        for given in arguments
    ]
    if name not in FUNCTIONS:
        return [[_VALUE_CODE]]
    function = FUNCTIONS[name]
    # An argument that is left out before another arrives as 0, which no optional one could mean.
    values[function.required :] = [None if value == 0 else value for value in values[function.required :]]
    rows = function(*values, corners=corners)
    codes = {NOT_AVAILABLE: _NOT_AVAILABLE_CODE}
    return [[codes.get(cell, _VALUE_CODE) if type(cell) is int else cell for cell in row] for row in rows]
