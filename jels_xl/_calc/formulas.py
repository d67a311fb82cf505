"""Formulas in the spelling of LibreOffice's API, and the repair of those that name Excel's add-in."""

import re

from .._addin.functions import FUNCTIONS
from .remote import Remote

_TEXT = r'"(?:[^"]|"")*"'
_EXCELS_PARTS = re.compile(rf"{_TEXT}|(?P<sheet>'(?:[^']|'')*'|\w+)!|(?P<comma>,)")
_NAMES = "|".join(FUNCTIONS)
_FOREIGN_CALL = re.compile(
    rf"(?:'(?:[^']|'')*\.xlam?'[#!]\$?|[\w.]+\.xlam?!|\[\d+\]!|_xludf\.)+(?P<ours>{_NAMES})(?=\()|{_TEXT}",
    re.IGNORECASE,
)
_CALL = re.compile(rf"(?:{_NAMES})\(", re.IGNORECASE)
_FORMULA_CELLS, _UNKNOWN_NAME = 16, 525


def in_calcs_spelling(formula: str) -> str:
    """From Excel's: ";" between arguments, and "$Sheet." before a reference."""
    return _EXCELS_PARTS.sub(
        lambda part: f"${part['sheet']}." if part["sheet"] else ";" if part["comma"] else part[0], formula
    )


def repair_formulas(document: Remote) -> tuple[int, list[str]]:
    """How many formulas were entered again, and the protected sheets that still need it."""
    repaired, locked = 0, []
    sheets = document.getSheets()
    for name in sheets.getElementNames():
        sheet = sheets.getByName(name)
        in_need = _in_need(sheet)
        if in_need and sheet.isProtected():
            locked.append(name)
        else:
            repaired += sum(_enter_again(sheet, cell) for cell in in_need)
    return repaired, locked


def _rebound(formula: str) -> str:
    return _FOREIGN_CALL.sub(lambda part: part["ours"] or part[0], formula)


def _in_need(sheet: Remote) -> list[Remote]:
    cells = []
    areas = sheet.queryContentCells(_FORMULA_CELLS)
    for area in map(areas.getByIndex, range(areas.getCount())):
        for row, formulas in enumerate(area.getFormulaArray()):
            for column, formula in enumerate(formulas):
                cell = area.getCellByPosition(column, row) if _CALL.search(formula) else None
                if cell is not None and (formula != _rebound(formula) or cell.getError() == _UNKNOWN_NAME):
                    cells.append(cell)
    return cells


def _enter_again(sheet: Remote, cell: Remote) -> bool:
    formula = cell.getFormula()
    if not formula.startswith("{"):
        cell.setFormula(_rebound(formula))
        return True
    whole = sheet.createCursorByRange(cell)
    whole.collapseToCurrentArray()
    if whole.getCellByPosition(0, 0).AbsoluteName != cell.AbsoluteName:
        return False
    whole.setArrayFormula(_rebound(formula[1:-1]))
    return True
