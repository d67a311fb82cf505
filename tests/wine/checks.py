"""What run.py checks inside Wine, as the user whose folder is given."""

import os
import subprocess
import sys
import traceback
from dataclasses import replace
from pathlib import Path

from jels_xl._addin.cells import NOT_AVAILABLE, VALUE_ERROR
from jels_xl._addin.functions import FUNCTIONS
from jels_xl._excel.doctor import examine
from jels_xl._excel.install import install_addin
from jels_xl._excel.machine import this_machine
from jels_xl._excel.vba import python_command

from .bridge import Bridge

JELS = str(Path(sys.executable).with_name("jels.exe"))
HEADER = (
    "demand",
    "production_rate",
    "setup_cost",
    "order_cost",
    "buyer_holding_cost",
    "vendor_holding_cost",
)
HEADER += ("shipment_cost", "unit_weight", "distance", "ltl_factor", "truckload_rate", "truck_capacity")
LANE = (10_000.0, 40_000.0, 3600.0, 30.0, 45.0, 38.0, 50.0, 22.0, 600.0, 0.11246, 0.000040217, 46_000.0)
RATES = (("from_weight", "to_weight", "rate"), (1.0, 9999.0, 0.128), (10_000.0, 46_000.0, 0.0608))


def jels(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([JELS, *arguments], capture_output=True, encoding="utf-8")


def the_command_solves_its_template() -> None:
    assert jels("template", "lanes.xlsx").returncode == 0
    assert "Ship 454" in (said := jels("solve", "lanes.xlsx").stdout), said


def piped_errors_are_utf8() -> None:
    assert "山田é.csv" in (said := jels("solve", "山田é.csv").stderr), said


def a_bad_file_name_is_called_one() -> None:
    assert "another name" in (said := jels("template", "a?b.xlsx").stderr), said


def a_closed_pipe_is_quiet() -> None:
    Path("many.csv").write_text("\n".join(",".join(map(str, row)) for row in [HEADER, *[LANE] * 1000]))
    command = [JELS, "solve", "many.csv", "--format", "csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        said, code = process.stderr.read(), process.wait()
    assert (code, b"error" in said) == (141, False), (code, said)


def the_doctor_passes_a_new_installation() -> None:
    machine = replace(this_machine(), registry={r"HKCR\Excel.Application\CLSID": {}}.get)
    install_addin(machine)
    failures = [str(finding) for finding in examine(machine) if finding.verdict == "fail"]
    assert not failures, failures


def every_function_answers_through_the_dll() -> None:
    lanes, machine = (HEADER, LANE), this_machine()
    calls = dict.fromkeys(FUNCTIONS, (lanes, RATES)) | {
        "JELS_COST": (lanes, 400.0, 4.0),
        "JELS_FREIGHT": (8734.0, RATES),
        "JELS_FREIGHT_ESTIMATE": (1000.0, 100.0, 0.001, 5000.0, 0.25),
        "JELS_RATES": (RATES,),
    }
    with Bridge(machine, python_command(machine)) as bridge:
        for name, arguments in calls.items():
            got, wanted = bridge.cell(name, *arguments), FUNCTIONS[name](*arguments)
            assert _cells(got) == _cells(wanted) != [VALUE_ERROR], (name, got, wanted)
        assert _cells(bridge.cell("JELS_QSTAR", (HEADER, (NOT_AVAILABLE, *LANE[1:])))) == [VALUE_ERROR]
        log = bridge.evaluate("__import__('logging').root.handlers[0].baseFilename")
        assert Path(log) == machine.python_log, log
        cleanup = bridge.evaluate("__import__('xlwings')._xlwindows.Apps.cleanup.__module__")
        assert cleanup.startswith("jels_xl"), cleanup


def the_first_releases_command_line_still_serves() -> None:
    with Bridge(this_machine(), f'"{sys.executable}" -E -P -m jels_xl._excel.server $(CLSID)') as bridge:
        assert _cells(bridge.cell("JELS_CHECK", (HEADER, LANE)))[0] == "OK"


def _cells(answer: object) -> list[object]:
    return (
        [cell for part in answer for cell in _cells(part)] if isinstance(answer, list | tuple) else [answer]
    )


def _move_in(home: Path) -> None:
    local = home / "AppData" / "Local"
    folders = {"APPDATA": local.with_name("Roaming"), "LOCALAPPDATA": local, "USERPROFILE": home}
    for name, folder in (folders | dict.fromkeys(("TEMP", "TMP"), local / "Temp")).items():
        folder.mkdir(parents=True, exist_ok=True)
        os.environ[name] = str(folder)
    os.chdir(home)


def main(home: Path) -> int:
    sys.stdout.reconfigure(encoding="utf-8")
    _move_in(home)
    checks = [every_function_answers_through_the_dll, the_doctor_passes_a_new_installation]
    checks += [the_command_solves_its_template]
    if home.name.isascii():
        checks += [the_first_releases_command_line_still_serves, piped_errors_are_utf8]
        checks += [a_bad_file_name_is_called_one, a_closed_pipe_is_quiet]
    failed = False
    for check in checks:
        subject = check.__name__.replace("_", " ")
        try:
            check()
            print(f"  PASS  {subject}")
        except Exception:
            failed = True
            print(f"  FAIL  {subject}\n{traceback.format_exc()}")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
