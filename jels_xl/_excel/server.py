"""The process that Excel starts: xlwings' COM server, with a log."""

import logging
import sys
from contextlib import suppress

from .machine import this_machine

_LONGEST_LOG = 1_000_000


def start_log() -> None:
    with suppress(OSError):
        file = this_machine().python_log
        file.parent.mkdir(parents=True, exist_ok=True)
        mode = "w" if file.exists() and file.stat().st_size > _LONGEST_LOG else "a"
        logging.basicConfig(filename=file, filemode=mode, encoding="utf-8", format="%(asctime)s %(message)s")


def main(class_id: str) -> None:
    """With "--check" for the class, only imports all that serving needs."""
    try:
        from xlwings.com_server import serve

        from . import udfs  # noqa: F401

        if class_id != "--check":
            serve(class_id)
    except Exception:
        logging.getLogger("jels_xl").exception("The server could not start")
        raise


if __name__ == "__main__":
    start_log()
    main(sys.argv[1])
