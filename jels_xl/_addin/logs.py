"""Where the process behind the add-in writes what went wrong."""

import logging
import os
from contextlib import suppress
from pathlib import Path

_LONGEST_LOG = 1_000_000


def python_log() -> Path:
    home = Path.home()
    usual = home / "AppData" / "Local" if os.name == "nt" else home / ".local" / "state"
    return Path(os.environ.get("LOCALAPPDATA") or usual) / "jels-xl" / "python.log"


def start_log() -> None:
    with suppress(OSError):
        file = python_log()
        file.parent.mkdir(parents=True, exist_ok=True)
        mode = "w" if file.exists() and file.stat().st_size > _LONGEST_LOG else "a"
        logging.basicConfig(filename=file, filemode=mode, encoding="utf-8", format="%(asctime)s %(message)s")
