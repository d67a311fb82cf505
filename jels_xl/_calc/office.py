"""Where LibreOffice and the user's profile are, and how to run it."""

import os
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from .._errors import JelsError

PROFILE_VARIABLE = "JELS_LIBREOFFICE_PROFILE"
_SECONDS_TO_RUN = 120


@dataclass(frozen=True)
class Office:
    """`program` is None if LibreOffice is not installed. `profile` is the folder that holds "user"."""

    program: str | None
    profile: Path

    @property
    def user(self) -> Path:
        return self.profile / "user"

    @property
    def is_running(self) -> bool:
        return (self.profile / ".lock").exists()

    def command(self, *arguments: str) -> list[str]:
        return [
            str(self.program),
            f"-env:UserInstallation={self.profile.as_uri()}",
            "--norestore",
            *arguments,
        ]

    def run(self, *arguments: str) -> None:
        """Without a window, to its end."""
        quiet = subprocess.DEVNULL
        command = self.command("--headless", *arguments)
        with subprocess.Popen(
            command,
            stdin=quiet,
            stdout=quiet,
            stderr=quiet,
            env=outside_our_environment(),
            start_new_session=True,
        ) as process:
            try:
                process.wait(_SECONDS_TO_RUN)
            except subprocess.TimeoutExpired:
                raise JelsError(
                    "LibreOffice did not finish. Start it once by hand, close it, and try again."
                ) from None
            finally:
                if process.poll() is None:
                    end(process)


def end(process: subprocess.Popen[bytes]) -> None:
    """With the program that its launcher started."""
    if sys.platform == "win32":
        process.kill()
    else:
        os.killpg(process.pid, signal.SIGKILL)


def outside_our_environment() -> dict[str, str]:
    """LibreOffice's own Python takes its libraries from the first Python on the PATH."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    if sys.platform != "win32":
        environment["PATH"] = os.pathsep.join([os.defpath, environment.get("PATH", "")])
    return environment


def this_office() -> Office:
    home = Path.home()
    if sys.platform == "win32":
        usual = Path(os.environ.get("PROGRAMFILES", "C:/Program Files")) / "LibreOffice/program/soffice.exe"
        settings = Path(os.environ.get("APPDATA") or home / "AppData/Roaming") / "LibreOffice"
    elif sys.platform == "darwin":
        usual = Path("/Applications/LibreOffice.app/Contents/MacOS/soffice")
        settings = home / "Library/Application Support/LibreOffice"
    else:
        usual = Path("/usr/bin/libreoffice")
        settings = Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config") / "libreoffice"
    program = shutil.which("soffice") or shutil.which(usual)
    return Office(program, Path(os.environ.get(PROFILE_VARIABLE) or settings / "4").absolute())
