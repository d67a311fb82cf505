"""Rebinds our functions in a workbook that was saved on another computer."""

import re
from typing import Any

from .._addin.cells import ERROR_BASE
from .._addin.functions import FUNCTIONS
from .live_reading import as_rows

_NAMES = "|".join(FUNCTIONS)
# Strings and other quoted names are matched first, so that nothing inside them is taken for a call.
_TOKENS = re.compile(
    rf"""(?:'(?:[^']|'')*\.xlam?'!|(?<![\w.\]])[\w.]+\.xlam?!|\[\d+\]!|_xludf\.)+(?P<ours>{_NAMES})(?=\()"""
    r"""|"(?:[^"]|"")*"|'(?:[^']|'')*'""",
    re.IGNORECASE,
)
_CALL = re.compile(rf"(?<![\w.])(?:{_NAMES})\(", re.IGNORECASE)
_UNKNOWN_NAME = ERROR_BASE + 2029


def rebound(formula: str) -> str:
    return _TOKENS.sub(lambda token: token["ours"] or token[0], formula)


def repair_formulas(book: Any) -> tuple[int, list[str]]:
    """How many formulas were entered again, and the protected sheets that still need it."""
    repaired, locked = 0, []
    for sheet in book.sheets:
        protected = sheet.api.ProtectContents
        for cell in _in_need(sheet, protected):
            if protected:
                locked.append(sheet.name)
                break
            repaired += _enter_again(cell.api)
    for name in book.api.Names:
        if (formula := name.RefersTo) != rebound(formula):
            name.RefersTo = rebound(formula)
            repaired += 1
    return repaired, locked


def _in_need(sheet: Any, protected: bool) -> list[Any]:
    """Cells that link to another copy of the add-in, or where Excel does not know our function."""
    used = sheet.used_range
    if used.api.HasFormula is False:  # It is None for a mixture.
        return []
    cells = []
    # Excel will not look for formulas on a protected sheet.
    for area in [used] if protected else used.get_special_cells("formulas"):
        formulas = as_rows(area.api.Formula)
        calls = [
            (r, c, text)
            for r, row in enumerate(formulas)
            for c, text in enumerate(row)
            if _CALL.search(str(text).replace("_xludf.", " "))
        ]
        values = as_rows(area.api.Value2) if calls else []
        cells += [
            area[r, c] for r, c, text in calls if text != rebound(text) or values[r][c] == _UNKNOWN_NAME
        ]
    return cells


def _enter_again(cell: Any) -> bool:
    if cell.HasArray:
        whole = cell.CurrentArray
        if (whole.Row, whole.Column) != (cell.Row, cell.Column):
            return False
        whole.FormulaArray = rebound(cell.FormulaArray)
        return True
    try:
        formula = cell.Formula2
    except Exception:  # Excel without dynamic arrays. xlwings would retry setting the property for ever.
        cell.Formula = rebound(cell.Formula)
    else:
        cell.Formula2 = rebound(formula)
    return True
