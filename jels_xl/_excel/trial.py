"""Drives a real Excel through the formulas and Solve, in an instance of its own."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from .._addin.cells import VALUE_ERROR
from .._addin.findings import Finding, is_example_answer, judged
from .._addin.template import write_template
from .._report.input_pages import HEADER_ROW, LANES_SHEET, LANES_TABLE, RATES_TABLE
from .build import write_addin
from .machine import Machine

_ADDIN = "jels-trial.xlam"
_TABLES = f"{LANES_TABLE}[#All],{RATES_TABLE}[#All]"
_ESTIMATE = "JELS_FREIGHT_ESTIMATE(1000,100,0.001,5000,0.25)"


def try_in_excel(machine: Machine) -> Iterator[Finding]:
    import xlwings as xw

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        write_addin(Path(folder) / _ADDIN, machine)
        write_template(Path(folder) / "trial.xlsx")
        try:
            with xw.App(visible=False, add_book=False) as app:
                app.display_alerts = False
                book = app.books.open(Path(folder) / "trial.xlsx")
                # An Excel that is started by a program loads no add-ins by itself.
                app.api.Workbooks.Open(str(Path(folder) / _ADDIN))
                yield from exercise(book, lambda *given: app.api.Run(f"'{_ADDIN}'!JelsRun", *given))
                book.close()
        except Exception as error:
            yield Finding("fail", "Excel runs the trial", f"{error} See the logs in {machine.log_folder}.")


def exercise(book: Any, run: Callable[[str, str], Any]) -> Iterator[Finding]:
    """`run` is the add-in's JelsRun."""
    book.api.Activate()
    probe = book.sheets["Formulas"].range("Z1")

    def value(formula: str) -> Any:
        probe.formula = f"={formula}"
        book.app.calculate()
        return probe.api.Value2

    def check(subject: str, got: Any, holds: bool) -> Finding:
        return judged(holds, subject, f"Excel gave {got!r}. Mend any failure above first; then see the logs.")

    got: Any = [value(f"JELS_{name}({_TABLES})") for name in ("QSTAR", "MSTAR", "JTC")]
    yield check("JELS_QSTAR, JELS_MSTAR and JELS_JTC give the example's answer", got, is_example_answer(*got))
    expected = {f"INDEX(JELS_SOLVE({_TABLES}),2,5)": 1816, f"JELS_FREIGHT(8734,{RATES_TABLE}[#All])": 608}
    expected |= {f"ROUND({_ESTIMATE},6)": 200, f'IF(JELS_CHECK({_TABLES})="OK",1,0)': 1}
    for formula, wanted in expected.items():
        yield check(f"={formula}", got := value(formula), got == wanted)
    yield check(
        "Bad input is a real error value",
        got := value(f"JELS_FREIGHT(-1,{RATES_TABLE}[#All])"),
        got == VALUE_ERROR,
    )
    probe.clear_contents()

    results = book.sheets["Results"]
    book.sheets[LANES_SHEET].range((HEADER_ROW + 2, 9)).value = 5
    book.app.calculate()
    yield check("Results notice a changed input", got := results.range("A3").value, "changed" in str(got))
    yield check("Solve runs", got := run("solve", ""), not got)
    yield check("Solve rewrites Results", got := results.range("A4").value, "Ship 263 units" in str(got))
    yield check("Results are current again", got := results.range("A3").value, not got)
    yield check("Solve draws the charts", got := len(book.sheets["Charts"].charts), got == 5)
