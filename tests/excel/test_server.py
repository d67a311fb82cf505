"""The process behind the add-in: how it starts and ends, and what may reach it."""

import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from jels_xl._addin.functions import FUNCTIONS
from jels_xl._excel.machine import this_machine
from jels_xl._excel.vba import python_command
from tests.support.example import lane_rows, rate_rows
from tests.support.files import write_xlsx

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="stands in for Windows")
ON_WINDOWS = "from tests.support.windows import xlwings_on_windows; xlwings = xlwings_on_windows()\n"
WITH_A_HIDDEN_EXCEL = """
import subprocess
from unittest import mock

def run(command, **_):
    print(*command)
    return mock.Mock(stdout="\\n\\n\\nEXCEL.EXE 4242 Console 1 90,000 K")

subprocess.run, subprocess.CREATE_NO_WINDOW = run, 0
xlwings._xlwindows.get_excel_hwnds = list
"""
QUIT_AND_KILL = "app = xlwings._xlwindows.App(xl=mock.Mock()); app.quit(); app.kill()"


def output_of(program, *arguments, **environment):
    command = [sys.executable, "-c", ON_WINDOWS + program, *arguments]
    root = Path(__file__).parents[2]
    return subprocess.check_output(command, cwd=root, env=os.environ | environment, text=True)


def test_xlwings_by_itself_kills_an_excel_on_quit_kill_and_exit():
    assert output_of(WITH_A_HIDDEN_EXCEL + QUIT_AND_KILL).count("taskkill /PID 4242 /F") == 3


@pytest.mark.parametrize(
    "use",
    [
        "import jels_xl._excel.udfs",
        "from jels_xl._excel.server import main; main('--check')",
        "from jels_xl._excel import machine, trial; xlwings.App = mock.Mock(side_effect=OSError)\n"
        "list(trial.try_in_excel(machine.this_machine()))",
    ],
    ids=["functions", "doctor", "trial"],
)
def test_with_us_it_kills_none(use):
    assert "taskkill" not in output_of(f"{WITH_A_HIDDEN_EXCEL}{use}\n{QUIT_AND_KILL}")


@pytest.mark.parametrize("first_release", [False, True])
def test_the_users_folders_survive_the_code_page(tmp_path, first_release):
    true, inherited = tmp_path / "Łukasz 山田", tmp_path / "Lukasz"
    command = python_command(replace(this_machine(), local=true))
    assert command.split("$(CLSID)")[1].isascii()
    program = "import os, runpy; runpy.run_module('jels_xl._excel.server', run_name='__main__')\n"
    folder = [] if first_release else [command.split()[-1]]
    spoiled = dict.fromkeys(("LOCALAPPDATA", "TEMP"), str(inherited))
    temp = output_of(program + "print(os.environ['TEMP'])", "--check", *folder, **spoiled).strip()
    assert temp == str(inherited if first_release else true / "Temp")
    assert list(tmp_path.glob("*/jels-xl")) == [(inherited if first_release else true) / "jels-xl"]


def test_a_number_too_large_for_its_date_format_is_a_number(excel, tmp_path):
    rows = lane_rows({"max_lot": 3_000_000}, {"demand": 45_000})
    book = excel.open(write_xlsx(tmp_path / "book.xlsx", Lanes=rows, Rates=rate_rows()))
    lanes, rates = (sheet.used_range for sheet in book.sheets)
    for address in ("N2", "B3"):
        lanes.sheet[address].number_format = "yyyy-mm-dd"
    assert excel.call("JELS_QSTAR", lanes, rates).items[0] == 454
    assert "B3: demand is a date" in excel.call("JELS_CHECK", lanes, rates)


@pytest.mark.parametrize("left_out", ["demand", "order_cost", "setup_cost", "everything"])
def test_a_cell_never_advises_a_terminals_option(left_out):
    header, lane = lane_rows()
    header = [f"note {i}" if left_out in (name, "everything") else name for i, name in enumerate(header)]
    advice = " ".join(row[0] for row in FUNCTIONS["JELS_CHECK"]([header, lane], [["a", "b"], ["c", "d"]]))
    assert advice != "OK"
    assert not re.search(r"--[a-z]", advice)
