"""`jels rates -o`: the source in colour, the chart, and tariffs that read back."""

import datetime
import json
from pathlib import Path

import openpyxl
import pytest

from jels_xl._read.rates.reading import Role
from jels_xl._report.source_cells import LOOKS
from tests.support.example import OPTIMUM, cents
from tests.support.files import text_in, values_of, write_csv, write_xlsx

MATRIX = [["Up to kg", "North", "South"], [10, 12, 15], [20, 18, 24], [50, 30, 41]]
AMBIGUOUS = [["Weight", "Rate"], [100, 3.9], [300, 3.7], [500, 3.3]]


def copy_in(file):
    """The copied cells, by the address that the copy's own letters and numbers give them."""
    rows = list(openpyxl.load_workbook(file)["Rates Review"].rows)
    start = next(n for n, row in enumerate(rows) if row[0].value is None and row[1].value in ("A", "B"))
    return {
        f"{letter.value}{row[0].value}": cell
        for row in rows[start + 1 :]
        for letter, cell in zip(rows[start][1:], row[1:], strict=True)
    }


def test_cells_are_coloured_under_their_own_addresses(jels):
    rows = [[], [], *([None, *row] for row in MATRIX), [], [None, "Waiting", 25]]
    assert jels("rates", write_xlsx("in.xlsx", Road=rows), "-o", "out.xlsx").code == 0
    cells = copy_in("out.xlsx")
    expected = {"B3": ("Up to kg", Role.HEADER), "B5": (20, Role.WEIGHT), "D6": (41, Role.PRICE)}
    for address, (value, role) in (expected | {"C8": (25, Role.LEFT_OUT)}).items():
        assert (cells[address].value, cells[address].fill.fgColor.rgb[2:]) == (value, LOOKS[role].fill[1:])
    assert '"Waiting" (25)' in text_in(values_of("out.xlsx", "Rates Review"))


def test_the_tariffs_read_back_once_with_their_terms(jels, lanes_csv, rates_csv):
    jels("rates", rates_csv, "-o", "out.xlsx")
    run = jels("solve", lanes_csv, "--rates", "out.xlsx", "--format", "json")
    assert (run.err, run.json[0]["total_cost"]) == ("", cents(OPTIMUM))
    jels("rates", write_csv("m.csv", MATRIX), "--fuel-surcharge", "10%", "-o", "out.xlsx")
    run = jels("freight", "15", "--rates", "out.xlsx", "--tariff", "South", "--format", "json")
    assert run.json["charge"] == cents(24 * 1.1)
    points = [row[1:3] for row in values_of("out.xlsx", "Rates Details") if row[0] == "South"]
    assert points[-2:] == [[20, cents(41 * 1.1)], [40, cents(41 * 1.1)]]


def test_an_open_question_is_written_and_still_stops_the_command(jels, lanes_csv):
    run = jels("rates", write_csv("in.csv", AMBIGUOUS), "-o", "out.xlsx")
    assert run.code == 2
    assert "--answer" in run.err
    assert "--answer" in text_in(values_of("out.xlsx", "Rates Review"))
    assert copy_in("out.xlsx")["B3"].value == "3.7"
    assert jels("solve", lanes_csv, "--rates", "out.xlsx").code != 0


def test_odd_cells_are_shown_as_text(jels):
    notes = [[datetime.date(2026, 1, 5), True, "#N/A"], []]
    assert jels("rates", write_xlsx("in.xlsx", Road=notes + MATRIX), "-o", "out.xlsx").code == 0
    assert [copy_in("out.xlsx")[cell].value for cell in ("A1", "B1")] == ["2026-01-05", "TRUE"]
    jels("rates", write_csv("in.csv", [["Up to kg", "=A!B1", "South"], *MATRIX[1:]]), "-o", "out.xlsx")
    cell = copy_in("out.xlsx")["B1"]
    assert (cell.value, cell.data_type) == ("=A!B1", "s")
    assert openpyxl.load_workbook("out.xlsx")["Rates Review"]._charts[0].series[0].tx.strRef is None


def test_a_long_source_is_cut_and_says_so(jels):
    rows = [["tariff", "from_weight", "rate"], *([f"Z{n}", 0, n] for n in range(1, 401))]
    jels("rates", write_csv("in.csv", rows), "-o", "out.xlsx")
    assert "first 300 of 401 rows" in text_in(values_of("out.xlsx", "Rates Review"))
    assert "Z400" in text_in(values_of("out.xlsx", "Freight Rates"))
    assert len(openpyxl.load_workbook("out.xlsx")["Rates Review"]._charts[0].series) == 5


def test_the_table_goes_to_json(jels, rates_csv):
    run = jels("rates", rates_csv, "-o", "out.json", "--format", "json")
    assert json.loads(Path("out.json").read_text()) == run.json


@pytest.mark.parametrize("output", ["in.csv", "in.csv.answers.json"])
def test_neither_the_input_nor_its_answers_are_written_over(jels, output):
    before = write_csv(Path("in.csv"), MATRIX).read_bytes()
    assert jels("rates", "in.csv", "-o", output).code == 2
    assert [file.read_bytes() for file in Path().glob("in.*")] == [before]
