"""A Wine prefix of our own, and the running of Windows programs in it."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_SILENT = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
_HOLD_DESKTOP = "import ctypes, time; ctypes.windll.user32.GetDesktopWindow(); time.sleep(3600)"


class Prefix:
    def __init__(self, folder: Path) -> None:
        self.drive = folder / "drive_c"
        inherited = {k: v for k, v in os.environ.items() if k != "DISPLAY" and not k.startswith("PYTHON")}
        self._environment = inherited | {
            "WINEPREFIX": str(folder),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml=;winedbg.exe=d",
            "LC_ALL": "C.UTF-8",
        }

    def create(self) -> None:
        self._silently("wine", "wineboot", "-i")
        self._silently("wine", "winecfg", "-v", "win10")
        self._silently("wineserver", "-w")  # COM hangs until the prefix's first session has ended.

    @contextmanager
    def session(self) -> Iterator[None]:
        """Wine's services start now: started on demand, they would keep a program's pipe open."""
        self._silently("wineserver", "-p")
        try:
            self._silently("wine", "wineboot")
            self._silently("wine", "net", "start", "rpcss")
            holder = ["wine", r"C:\Python\python.exe", "-c", _HOLD_DESKTOP]
            subprocess.Popen(holder, env=self._environment, **_SILENT)
            yield
        finally:
            self._silently("wineserver", "-k")  # Ends this prefix's programs, and no others.

    def run(self, *command: str) -> subprocess.CompletedProcess[bytes]:
        """Output goes through a pipe, since Python under Wine 8 cannot start with a file there."""
        finished = subprocess.run(
            ["wine", *command],
            cwd=self.drive,
            env=self._environment,
            input=b"",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=300,
        )
        print(finished.stdout.decode(errors="replace"), end="", flush=True)
        return finished

    def _silently(self, *command: str) -> None:
        subprocess.run(command, env=self._environment, timeout=300, **_SILENT)
