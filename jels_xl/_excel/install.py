"""Puts the add-in where Excel loads it for this user, and takes it away again."""

from contextlib import suppress
from pathlib import Path

from .._errors import JelsError
from .build import fingerprint_of, write_addin
from .machine import STORE_PYTHON_REMEDY, WITHOUT_EXCEL, Machine


def install_addin(machine: Machine) -> str:
    if not machine.has_excel:
        raise JelsError(f"Nothing was installed. {WITHOUT_EXCEL}")
    if machine.has_store_python:
        raise JelsError(f"Nothing was installed. {STORE_PYTHON_REMEDY}")
    upgrade = _is_installed(machine.addin)
    machine.addin.parent.mkdir(parents=True, exist_ok=True)
    write_addin(machine.addin, machine)
    done = "Upgraded" if upgrade else "Installed"
    return (
        f"{done} {machine.addin}\nStart Excel again and look for the JELS tab. If "
        "it is missing, run `jels doctor`."
    )


def uninstall_addin(machine: Machine) -> str:
    installed = _is_installed(machine.addin)
    if installed:
        try:
            machine.addin.unlink()
        except PermissionError:
            raise _held_open(machine.addin) from None
    with suppress(OSError):
        for log in (machine.log_folder / "excel.log", machine.python_log):
            log.unlink(missing_ok=True)
        machine.log_folder.rmdir()
    if installed:
        return f"Removed {machine.addin}. Your workbooks are untouched."
    return "The add-in is not installed." + ("" if machine.has_excel else f" {WITHOUT_EXCEL}")


def _is_installed(addin: Path) -> bool:
    if not addin.exists():
        return False
    try:
        addin.open("r+b").close()
    except PermissionError:
        raise _held_open(addin) from None
    if fingerprint_of(addin) is None:
        raise JelsError(f"{addin} was not put there by jels-xl, so it is left alone. Move it, and try again.")
    return True


def _held_open(addin: Path) -> JelsError:
    return JelsError(f"Excel has {addin} open. Close every Excel window, and try again.")
