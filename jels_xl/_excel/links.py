"""Rebinds our functions in a workbook that was saved on another computer."""

import re
from typing import Any

from .._addin.cells import ERROR_BASE
from .._addin.functions import FUNCTIONS
from .changes import Change, ChangeSheet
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
_FORMULAS = -4123


def rebound(formula: str) -> str:
    return _TOKENS.sub(lambda token: token["ours"] or token[0], formula)


def repair_formulas(book: Any, change_sheet: ChangeSheet, every: bool = False) -> tuple[int, list[str]]:
    """How many formulas were entered again, and the protected sheets that still need it.

    `every` is for a workbook not yet calculated, whose saved values hide the formulas that are unbound.
    """
    repaired, locked = 0, []
    for sheet in book.sheets:
        protected = sheet.api.ProtectContents
        for cell in _in_need(sheet, protected, every):
            if protected:
                locked.append(sheet.name)
                break
            repaired += _enter_again(cell, change_sheet)
    for name in book.api.Names:
        if (formula := name.RefersTo) != rebound(formula):
            name.RefersTo = rebound(formula)
            repaired += 1
    return repaired, locked


def _in_need(sheet: Any, protected: bool, every: bool) -> list[Any]:
    """Cells that link to another copy of the add-in, or where Excel does not know our function."""
    used = sheet.api.UsedRange
    if used.HasFormula is False:  # It is None for a mixture.
        return []
    cells = []
    # Excel will not look for formulas on a protected sheet.
    for area in [used] if protected else used.SpecialCells(_FORMULAS).Areas:
        formulas = as_rows(area.Formula)
        calls = [
            (r, c, text)
            for r, row in enumerate(formulas)
            for c, text in enumerate(row)
            if _CALL.search(str(text).replace("_xludf.", " "))
        ]
        values = as_rows(area.Value2) if calls else []
        cells += [
            area.Cells(r + 1, c + 1)
            for r, c, text in calls
            if every or text != rebound(text) or values[r][c] == _UNKNOWN_NAME
        ]
    return cells


def _enter_again(cell: Any, change_sheet: ChangeSheet) -> bool:
    if cell.HasArray:
        whole = cell.CurrentArray
        if (whole.Row, whole.Column) != (cell.Row, cell.Column):
            return False
        # Over COM, FormulaArray is in the user's language; Formula is the same text in English.
        change_sheet(cell.Worksheet, [Change("FormulaArray", whole.Address, rebound(cell.Formula))])
        return True
    try:
        formula = cell.Formula2
    except Exception:  # Excel without dynamic arrays. xlwings would retry setting the property for ever.
        cell.Formula = rebound(cell.Formula)
    else:
        cell.Formula2 = rebound(formula)
    return True
