"""The process that LibreOffice starts. It ends when LibreOffice closes its pipe."""

import os
import sys
from typing import Any

from .._addin.logs import start_log
from .cells import call_function
from .remote import Channel


def main() -> None:
    # Whatever a library prints must not reach the bridge.
    outgoing = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    channel = Channel(sys.stdin.buffer, outgoing)

    def handle(request: dict[str, Any]) -> Any:
        if "function" in request:
            return call_function(request["function"], request["arguments"])
        from .menu import run_item

        return run_item(channel.office, request["item"])

    channel.handle = handle
    outgoing.write(b"ready\n")
    outgoing.flush()
    channel.serve()


if __name__ == "__main__":
    start_log()
    main()
