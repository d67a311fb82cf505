"""A formula in a real LibreOffice, against the same call made in our own process."""

import tempfile
from pathlib import Path

from jels_xl._addin.functions import FUNCTIONS
from tests.benchmarks.speed import report, table
from tests.benchmarks.timing import seconds
from tests.support.calc import installed, running
from tests.support.example import rate_rows
from tests.support.files import write_xlsx

CELLS, LANES = 200, 10_000


def formulas():
    lanes, rates = [[float(c) if type(c) is int else c for c in row] for row in table(LANES)], rate_rows()
    rates = [[float(cell) if type(cell) is int else cell for cell in row] for row in rates]
    with tempfile.TemporaryDirectory() as name, running(installed(Path(name) / "profile")) as session:
        book = session.open(write_xlsx(Path(name) / "b.xlsx", L=lanes, R=rates, Out=[[None]]))
        ranges = "$L.$A$1:$Z$2;$R.$A$1:$D$12"
        book[f"Out!A1:A{CELLS}"].setFormulaArray([[f"=JELS_QSTAR({ranges})"]] * CELLS)
        ours, theirs = seconds(
            book.document.calculateAll,
            lambda: [FUNCTIONS["JELS_QSTAR"](lanes[:2], rates) for _ in range(CELLS)],
            repeats=5,
        )
        report("One cell in LibreOffice", ours / CELLS, "the Python side alone", theirs / CELLS, "< 5×")
        book[f"Out!A1:A{CELLS}"].setFormulaArray([["=JELS_QSTAR()"]] * CELLS)
        (floor,) = seconds(book.document.calculateAll, repeats=5)
        report(
            "The same with no arguments: the floor",
            floor / CELLS,
            "the Python side alone",
            theirs / CELLS,
            "",
        )
        book[f"Out!A1:A{CELLS}"].clearContents(16)
        book[f"Out!B1:B{LANES}"].setArrayFormula("=JELS_QSTAR($L.$A:$Z;$R.$A:$D)")
        ours, theirs = seconds(
            book.document.calculateAll, lambda: FUNCTIONS["JELS_QSTAR"](lanes, rates), repeats=3
        )
        assert book[f"Out!B{LANES}"].getValue() == FUNCTIONS["JELS_QSTAR"](lanes, rates)[-1][0]
        report("One formula for 10,000 lanes in LibreOffice", ours, "the Python side alone", theirs, "")
