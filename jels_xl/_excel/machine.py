"""The facts about a computer that building, installing and the doctor depend on."""

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path, PurePath
from typing import Any

ADDIN_NAME = "jels.xlam"
WITHOUT_EXCEL = (
    "The Excel add-in needs desktop Excel on Windows, and there is none here. "
    "For the cell functions and Solve in LibreOffice Calc, run `jels install --libreoffice`. "
    "The `jels` command, the Python API and the workbooks that they write (the What-if sheet too) all work: "
    "start with `jels template lanes.xlsx`, then `jels solve lanes.xlsx -o results.xlsx`."
)
STORE_PYTHON_REMEDY = (
    "The Microsoft Store's Python writes to a private copy of AppData, which Excel never sees. "
    "Make the virtual environment from python.org's Python, and run `jels install` from there."
)


@dataclass(frozen=True)
class Machine:
    """`registry` gives the values under a key such as r"HKCU\\Software", or None if there is no such key."""

    python: PurePath
    environment: PurePath
    xlwings: str
    roaming: Path
    local: Path
    registry: Callable[[str], dict[str, Any] | None]
    base_environment: PurePath | None = None

    @property
    def has_store_python(self) -> bool:
        """A virtual environment's own path does not show which Python it was made from."""
        return any("windowsapps" in str(path).casefold() for path in (self.python, self.base_environment))

    @property
    def has_excel(self) -> bool:
        return self.registry(r"HKCR\Excel.Application\CLSID") is not None

    @property
    def addin(self) -> Path:
        """Excel loads what is in this folder, and trusts it by default."""
        return self.roaming / "Microsoft" / "Excel" / "XLSTART" / ADDIN_NAME

    @property
    def log_folder(self) -> Path:
        return self.local / "jels-xl"

    @property
    def python_log(self) -> Path:
        return self.log_folder / "python.log"


def this_machine() -> Machine:
    home = Path.home()
    return Machine(
        Path(sys.executable),
        Path(sys.prefix),
        version("xlwings"),
        Path(os.environ.get("APPDATA") or home / "AppData" / "Roaming"),
        Path(os.environ.get("LOCALAPPDATA") or home / "AppData" / "Local"),
        _registry_values,
        Path(sys.base_prefix),
    )


def _registry_values(path: str) -> dict[str, Any] | None:
    if sys.platform != "win32":
        return None
    import winreg

    hive, _, name = path.partition("\\")
    roots = {
        "HKCU": winreg.HKEY_CURRENT_USER,
        "HKLM": winreg.HKEY_LOCAL_MACHINE,
        "HKCR": winreg.HKEY_CLASSES_ROOT,
    }
    try:
        with winreg.OpenKey(roots[hive], name) as key:
            entries = (winreg.EnumValue(key, index) for index in range(winreg.QueryInfoKey(key)[1]))
            return {entry[0].lower(): entry[1] for entry in entries}
    except OSError:
        return None
