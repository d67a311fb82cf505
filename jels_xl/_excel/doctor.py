"""Checks what users of xlwings add-ins trip over, and gives a remedy for each failure."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .._addin.findings import Finding, is_example_answer, judged
from .build import fingerprint, fingerprint_of
from .environment import environment_from_dll, folder_argument
from .machine import STORE_PYTHON_REMEDY, WITHOUT_EXCEL, Machine
from .vba import SERVER_ARGUMENTS

_OFFICE = r"Microsoft\Office\16.0\Excel"
_DEFENDER = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_INTUNE = r"HKLM\Software\Policies\Microsoft\Windows Defender\Policy Manager"
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}


def examine(machine: Machine, with_excel: bool = False) -> Iterator[Finding]:
    yield _core()
    if not machine.has_excel:
        yield Finding("fail" if with_excel else "note", "Desktop Excel on Windows", WITHOUT_EXCEL)
        return
    yield Finding("pass", "Desktop Excel on Windows")
    yield from _python(machine)
    yield from _addin(machine)
    yield from _policies(machine)
    yield Finding(
        "note", "Trust in the VBA project, a reference to xlwings and a config file are not needed."
    )
    yield Finding("note", "Workbooks may be on OneDrive. If a formula shows a path, press Repair Formulas.")
    yield Finding("note", f"Logs are in {machine.log_folder}")
    if with_excel:
        from .trial import try_in_excel

        yield from try_in_excel(machine)


def _core() -> Finding:
    from .._model.analyses.results import solve_lanes
    from .._report.example import example_lane, example_rates

    result = solve_lanes(example_lane(), example_rates()).lane()
    right = is_example_answer(result.delivery_lot, result.deliveries, result.total_cost)
    return judged(
        right, "The example solves to its known answer", "Install jels-xl again, in a new environment."
    )


def _python(machine: Machine) -> Iterator[Finding]:
    folders = (Path(machine.python.parent), Path(machine.environment))
    found = all(
        any((f / f"xlwings{bits}-{machine.xlwings}.dll").is_file() for f in folders) for bits in (32, 64)
    )
    reinstall = (
        "Install jels-xl in a virtual environment (not with --user), and run `jels install` from there."
    )
    yield judged(found, f"The DLLs of xlwings {machine.xlwings} are beside Python", reinstall)
    try:
        command = [str(machine.python), *SERVER_ARGUMENTS, "--check", folder_argument(machine.local)]
        started = subprocess.run(
            command,
            cwd=folders[0],
            env=environment_from_dll(),
            capture_output=True,
            text=True,
            errors="replace",
            timeout=120,
        )
        problem = (started.stderr.strip().splitlines() or ["It failed."])[-1] if started.returncode else ""
    except (OSError, subprocess.TimeoutExpired) as error:
        problem = str(error)
    remedy = f"{problem} Run `python -m pip install --force-reinstall pywin32`, then `jels install`."
    yield judged(not problem, "The COM server's modules load as Excel would load them", remedy)
    yield judged(not machine.has_store_python, "Python is not the Microsoft Store's", STORE_PYTHON_REMEDY)
    yield judged(
        "onedrive" not in str(machine.python).casefold(),
        "Python is not in OneDrive",
        "Make the virtual environment in a local folder, and run `jels install`.",
    )


def _addin(machine: Machine) -> Iterator[Finding]:
    built = fingerprint_of(machine.addin)
    yield judged(built is not None, f"The add-in is at {machine.addin}", "Run `jels install`.")
    if built:
        subject = "It was built for this Python, xlwings and jels-xl"
        yield judged(built == fingerprint(machine), subject, "Close Excel, and run `jels install`.")
    disabled = machine.registry(rf"HKCU\Software\{_OFFICE}\Resiliency\DisabledItems") or {}
    name = machine.addin.name.encode("utf-16-le")
    yield judged(
        not any(isinstance(value, bytes) and name in value.lower() for value in disabled.values()),
        "Excel has not disabled it",
        "Enable it under File > Options > Add-ins > Manage: Disabled Items.",
    )


def _setting(machine: Machine, key: str, name: str) -> Any:
    """A policy wins over the user's own choice."""
    for root in (r"HKLM\Software\Policies", r"HKCU\Software\Policies", r"HKCU\Software"):
        if name in (values := machine.registry(rf"{root}\{key}") or {}):
            return values[name]
    return None


def _defender_blocks(machine: Machine, rule: str) -> bool:
    """Group Policy and Intune both win over the local setting. Intune's is one text: "rule=1|rule=2"."""
    local = machine.registry(rf"HKLM\Software\{_DEFENDER}") or {}
    group = machine.registry(rf"HKLM\Software\Policies\{_DEFENDER}") or {}
    listed = str((machine.registry(_INTUNE) or {}).get("asrrules", ""))
    intune = dict(re.findall(r"([0-9a-f-]{36})\W+(\d)", listed.lower()))
    states = [policy[rule] for policy in (group, intune) if rule in policy] or [local.get(rule)]
    return any(str(state) in ("1", "6") for state in states)


def _policies(machine: Machine) -> Iterator[Finding]:
    security, ask = rf"{_OFFICE}\Security", "Ask your administrator"
    vba_off = _setting(machine, r"Microsoft\Office\16.0\Common", "vbaoff") == 1
    addins_off = _setting(machine, security, "disablealladdins") == 1
    yield judged(
        not (vba_off or addins_off), "VBA and add-ins are allowed", f"{ask} to allow them for Excel."
    )
    untrusted = _setting(machine, rf"{security}\Trusted Locations", "alllocationsdisabled") == 1
    must_sign = _setting(machine, security, "requireaddinsig") == 1 or _setting(
        machine, security, "vbawarnings"
    ) in (3, 4)
    yield judged(
        not (untrusted and must_sign),
        "Macro policy lets an unsigned add-in load from XLSTART",
        f"{ask} to trust that folder or to sign the add-in (see docs/rollout.md).",
    )
    for rule, title in _DEFENDER_RULES.items():
        yield judged(
            not _defender_blocks(machine, rule),
            f'Defender does not enforce "{title}"',
            f"{ask} for an exclusion (see docs/rollout.md).",
        )
