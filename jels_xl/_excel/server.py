"""The process that Excel starts: xlwings' COM server, with a log."""

import logging
import sys

from .._addin.logs import start_log
from .environment import restore_folders
from .safe_xlwings import import_xlwings


def main(class_id: str) -> None:
    """With "--check" for the class, only imports all that serving needs."""
    try:
        import_xlwings()
        from xlwings.com_server import serve

        from . import udfs  # noqa: F401

        if class_id != "--check":
            serve(class_id)
    except Exception:
        logging.getLogger("jels_xl").exception("The server could not start")
        raise


if __name__ == "__main__":
    if len(sys.argv) > 2:  # The first release's add-in names no folder.
        restore_folders(sys.argv[2])
    start_log()
    main(sys.argv[1])
