import datetime

from jels_xl._read.cells.grid import Grid
from jels_xl._read.cells.kinds import Survey


def test_each_cell_has_one_letter():
    row = [
        "Zone",
        1.0,
        "4,90 €",
        "+45",
        "bis 30 kg",
        "auf Anfrage",
        None,
        "#REF!",
        datetime.date(2026, 1, 5),
        True,
    ]
    assert Survey(Grid("r", [row, ["x1"]])).kinds(0) == "tnnsb- xxt "


def test_comments_are_told_from_numbered_rows_and_errors():
    survey = Survey(Grid("r", [["// note"], ["# note"], ["#12"], ["#N/A"]]))
    assert [survey.is_comment(row) for row in range(4)] == [True, True, False, False]
