"""The only way in which we import xlwings."""

import importlib
import sys
from typing import Any


def import_xlwings() -> Any:
    """On Windows, xlwings force-kills every Excel that shows no workbook, such as one in Protected View.

    It does so at exit and after App.quit and App.kill, all through the one method that is replaced here.
    """
    try:
        return importlib.import_module("xlwings")
    finally:
        # The exit handler is registered early, so it outlives an import that fails later.
        if windows := sys.modules.get("xlwings._xlwindows"):
            windows.Apps.cleanup = staticmethod(_leave_other_excels_alone)


def _leave_other_excels_alone() -> None:
    pass
