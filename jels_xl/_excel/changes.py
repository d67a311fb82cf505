"""Changes to a sheet's cells, which the add-in's VBA makes in one call: see JelsSheets.bas."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple


class Change(NamedTuple):
    name: str
    address: str
    setting: Any = ""


ChangeSheet = Callable[[Any, Sequence[Change]], None]
"""Takes the sheet's COM object."""


def through_addin(application: Any, addin_name: str) -> ChangeSheet:
    # Without the add-in's name, Excel would prefer a macro in the user's workbook.
    macro = "'{}'!JelsChangeSheet".format(addin_name.replace("'", "''"))

    def change_sheet(sheet: Any, changes: Sequence[Change]) -> None:
        if changes and (failure := application.Run(macro, sheet, list(map(tuple, changes)))):
            raise RuntimeError(f"{sheet.Name}: {failure}")

    return change_sheet
