"""xlwings' DLL gives Python its environment in the system's code page, which spoils some users' folders."""

import os
import sys
from contextlib import suppress
from pathlib import Path, PurePath

_CODE_PAGE = "mbcs" if sys.platform == "win32" else "cp1252"


def folder_argument(local: PurePath) -> str:
    """The user's LOCALAPPDATA, in characters that every code page has."""
    return str(local).encode("utf-8", "surrogatepass").hex()


def restore_folders(argument: str) -> None:
    """Must come before pywin32 is imported, which makes a folder in TEMP."""
    local = Path(bytes.fromhex(argument).decode("utf-8", "surrogatepass"))
    with suppress(OSError):  # If the folder has gone, the inherited ones may still do.
        (local / "Temp").mkdir(parents=True, exist_ok=True)
        os.environ.update(LOCALAPPDATA=str(local), TEMP=str(local / "Temp"), TMP=str(local / "Temp"))


def environment_from_dll() -> dict[str, str]:
    """Our own environment, as the DLL would hand it on."""
    return {
        name: value.encode(_CODE_PAGE, "replace").decode(_CODE_PAGE) for name, value in os.environ.items()
    }
