"""The cell functions' VBA wrappers, and the bridge beneath them, in the interpreter."""

import datetime
import os
import sys

import pytest
from pyopenvba.interpreter._values import MISSING, VBAErrorValue

from jels_xl._addin.functions import FUNCTIONS
from tests.excel.conftest import ENVIRONMENT, windows_machine
from tests.support.com import to_python
from tests.support.example import OPTIMUM, cents, lane_rows, rate_rows
from tests.support.files import write_xlsx

VALUE = VBAErrorValue(2015)


@pytest.fixture
def ranges(excel, tmp_path):
    def open_(*lanes, name="book.xlsx", **others):
        book = excel.open(
            write_xlsx(tmp_path / name, My_lanes=lane_rows(*lanes), Rates=rate_rows(), **others)
        )
        return book.sheets["My lanes"].used_range, book.sheets["Rates"].used_range

    return open_


def test_the_examples_answer(excel, ranges):
    lanes, rates = ranges()
    answers = [
        excel.call(f"JELS_{name}", lanes, rates) for name in ("QSTAR", "MSTAR", "BATCH", "JTC", "CHECK")
    ]
    assert answers == [454, 4, 1816, cents(OPTIMUM), "OK"]
    assert excel.call("JELS_QSTAR", lanes, rates, "paper") == 397
    assert excel.call("JELS_JTC", lanes) == cents(60_331.09)
    assert excel.call("JELS_COST", lanes, 397.0, 4.0, rates) == cents(67_790.00)


def test_errors_are_real_in_each_shape_of_result(excel, ranges):
    lanes, rates = ranges({}, {"demand": -1})
    assert excel.call("JELS_QSTAR", lanes, rates).items == [454, VALUE]
    assert excel.call("JELS_FREIGHT", [[100.0, 99_999.0]], rates).items == [40, VALUE]
    assert excel.call("JELS_QSTAR", lanes, rates, "quick") == VALUE
    assert excel.call("JELS_SOLVE", lanes, rates).get([2, 2]) == VALUE


def test_check_names_the_sheet_and_the_cell(excel, ranges):
    lanes, rates = ranges({"max_lot": "=1/0"}, {"demand": datetime.datetime(2026, 3, 1)})
    first, second = excel.call("JELS_CHECK", lanes, rates).items
    assert first.startswith("'My lanes'!N2: max_lot is the error #DIV/0!")
    assert second.startswith("'My lanes'!B3: demand is a date")


def test_a_currency_format_does_not_cut_a_small_rate(excel, ranges):
    lanes, _ = ranges()
    rate = lanes.sheet["L2"]
    rate.number_format = "$#,##0.00"
    assert rate.api.Value == 0
    assert excel.call("JELS_JTC", lanes) == cents(60_331.09)
    # Fx·d·(α·Wx + (1 − α)·W) with α = 0.
    assert excel.call("JELS_FREIGHT_ESTIMATE", 1000.0, 600.0, rate, 46_000.0, 0.0) == cents(24.13)


def test_whole_columns_send_only_their_filled_rows(excel, ranges):
    lanes, rates = ranges()
    assert excel.call("JELS_QSTAR", lanes.sheet["A:P"], rates.sheet["1:12"]) == 454
    ((_, (sent_lanes, sent_rates, *_), _),) = next(iter(excel.host.servers.values())).calls
    assert (len(sent_lanes), len(sent_rates[0])) == (2, 4)


def test_one_process_serves_all_workbooks_and_comes_back(excel, ranges):
    assert [excel.call("JELS_QSTAR", *ranges(name=name)) for name in ("a.xlsx", "b.xlsx")] == [454, 454]
    assert len(excel.host.started) == 1
    next(iter(excel.host.servers.values())).alive = False
    assert excel.call("JELS_QSTAR", *ranges(name="c.xlsx")) == 454
    assert len(excel.host.started) == 2


def test_a_failed_start_is_not_tried_again_for_every_cell(excel, ranges):
    given = ranges()
    excel.host.can_start = False
    assert [excel.call("JELS_QSTAR", *given) for _ in range(3)] == [VALUE] * 3
    assert "jels doctor" in excel.call("JELS_CHECK", *given)
    assert excel.host.tries == 1
    excel.host.can_start = True
    assert excel.press("check").startswith("OK")


def test_python_is_not_started_if_its_folder_is_gone(excel, ranges):
    excel.host.folder_exists = False
    assert excel.call("JELS_QSTAR", *ranges()) == VALUE
    assert excel.host.started == []


def test_a_workbook_is_data(excel, ranges, tmp_path, monkeypatch):
    name = "a & b'; import os #.xlsx"
    for file in (
        "xlwings.conf",
        "jels_xl.py",
        "numpy.py",
        "sitecustomize.py",
        name[:-4] + "py",
        name[:-4] + "zip",
    ):
        (tmp_path / file).write_text('raise SystemExit("INTERPRETER_WIN")')
    monkeypatch.chdir(tmp_path)
    sheets = {
        "xlwings.conf": [["INTERPRETER_WIN", "other.exe"], ["PYTHONPATH", str(tmp_path)]],
        "code.py": [["1/0"]],
    }
    given = ranges(name=name, **sheets)
    excel.xlwings.udfs.udf_modules.clear()  # xlwings looks for embedded code on a module's first use.
    before = (list(sys.path), dict(os.environ))
    assert excel.press("solve") == ""
    assert excel.call("JELS_QSTAR", *given) == 454

    python = ENVIRONMENT / "Scripts" / "python.exe"
    command = f'"{python}" -E -P -m jels_xl._excel.server $(CLSID) {bytes(windows_machine().local).hex()}'
    assert excel.host.started == [(command, str(python.parent))]
    assert all(file.startswith(str(ENVIRONMENT)) for file in excel.host.loaded)
    assert [call[2] for call in next(iter(excel.host.servers.values())).calls] == [excel.addin, MISSING]
    assert (sys.path, dict(os.environ)) == before
    assert excel.host.folder.endswith("Downloads")


def test_opening_registers_help_for_every_function_and_argument(excel):
    excel.vba.run("ThisWorkbook.Workbook_Open")
    described = excel.vba.application.described
    assert list(described) == list(FUNCTIONS)
    for name, (description, category, arguments) in described.items():
        assert (category, len(arguments)) == ("JELS", len(FUNCTIONS[name].arguments))
        assert all(10 < len(text) <= 255 for text in (description, *arguments))
    assert (excel.addin.is_addin, to_python(excel.addin.vba_get("Saved"))) == (True, True)
    assert excel.host.started == []
