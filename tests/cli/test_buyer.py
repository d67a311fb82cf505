"""What a buyer with prices, and no vendor's figures, is shown."""

import csv
import io
import json

import openpyxl
import pytest

from jels_xl._addin.cells import NOT_AVAILABLE
from jels_xl._addin.functions import FUNCTIONS
from tests.support.example import cents, lane_rows, rate_rows
from tests.support.files import text_in, values_of, write_csv, write_xlsx

# Snyder and Shen's example: 978.60 at 800 units, or 1,043.41 at 304 if the breaks are incremental.
BREAKS = "400: 0.72; 800: 0.68"
ITEMS = [
    [
        "lane",
        "demand",
        "order_cost",
        "unit_price (€)",
        "carrying_rate",
        "price_breaks",
        "price_break_kind",
        "Supplier",
    ],
    ["Washer", 1300.0, 8.0, 0.75, 0.3, BREAKS, None, "North"],
    ["Shim", 1300.0, 8.0, 0.75, 0.3, BREAKS, "incremental", "North"],
    ["Relic", 0.0, 8.0, 0.75, 0.3, None, None, "South, Inc."],
]


@pytest.fixture
def items(tmp_path):
    return write_xlsx(tmp_path / "items.xlsx", Items=ITEMS, Notes=[["Ask about the holidays"]])


def test_the_terminal_has_no_vendor_and_no_freight(jels, items):
    one, every = jels("solve", items, "--lane", "Washer"), jels("solve", items)
    assert (one.code, every.code) == (0, 0)
    for run in (one, every):
        assert all(words in run.out for words in ("978.60", "buyer alone", "is worth reaching", "North"))
        assert not any(words in run.out for words in ("Vendor cost", "Deliveries m", "weighs", "Tariff"))
    assert "No demand" in every.out
    assert "978.60" in jels("cost", items, "--lane", "Washer", "-q", 800).out


def test_a_written_workbook_solves_to_the_same_results(jels, items):
    run = jels("solve", items, "--totals-by", "supplier", "-o", "out.xlsx")
    assert 'does not carry over "Notes"' in run.err
    again = jels("solve", "out.xlsx", "--format", "json")
    assert (again.out, again.err) == (jels("solve", items, "--format", "json").out, "")
    assert "$" not in text_in(values_of("out.xlsx", "Parameters"))
    assert "Totals by Supplier" in text_in(values_of("out.xlsx", "Summary"))
    for sheet in ("Results", "Charts", "What-if", "Alternatives", "Sensitivity"):
        text = text_in(values_of("out.xlsx", sheet))
        assert not any(
            words in text for words in ("Not available", "not be solved", "Deliveries m", "weigh")
        ), sheet


def test_totals_are_the_table_in_csv_and_json(jels, items):
    north, south = json.loads(jels("solve", items, "--totals-by", "Supplier", "--format", "json").out)
    assert north["landed_cost"] == pytest.approx(978.60 + 1043.41, abs=0.01)
    assert (south["group"], south["lanes_failed"]) == ("South, Inc.", 0)
    assert jels("solve", items, "--totals-by", "Colour").code == 2


def test_csv_with_decimal_commas_leaves_text_alone(jels):
    file = write_csv("in.csv", lane_rows({"lane": "v1.5", "=Note; 1.0": "=1.5"}))
    row = next(
        csv.DictReader(
            io.StringIO(jels("solve", file, "--format", "csv", "--decimal-comma").out), delimiter=";"
        )
    )
    assert (row["lane"], row["'=Note; 1.0"], "." in row["total_cost"], "," in row["total_cost"]) == (
        "v1.5",
        "'=1.5",
        False,
        True,
    )


def test_a_mixed_table_shows_m_only_where_there_is_a_vendor(jels):
    alone = dict.fromkeys(("production_rate", "setup_cost", "vendor_holding_cost", "shipment_cost"))
    file = write_xlsx("in.xlsx", L=lane_rows({}, alone | {"lane": "Alone", "unit_price": 180}), R=rate_rows())
    assert jels("solve", file, "--lane", "Alone", "-o", "out.xlsx").code == 0
    header, joint, buyer = values_of("out.xlsx", "Results")[13:16]
    assert (header[3], joint[3], buyer[3] or None) == ("Deliveries m", 4, None)
    assert buyer[header.index("Landed cost per year")] == cents(1_824_267.86)
    assert "1 lane is planned for the buyer alone" in jels("compare", file).out


def test_the_template_marks_gaps(jels):
    file = write_csv("in.csv", [["lane", "demand", "unit_price"], ["Washer", 1300, 0.75], ["Shim", 900, 2]])
    assert jels("template", "out.xlsx", "--lanes", file).code == 0
    sheet = openpyxl.load_workbook("out.xlsx")["Parameters"]
    marked = [
        sheet.cell(4, area.min_col).value for rule in sheet.conditional_formatting for area in rule.sqref
    ]
    assert marked == ["Order cost A ($/delivery)", "Carrying rate (share)"]


def test_cell_functions_take_no_demand_for_no_fault():
    assert FUNCTIONS["JELS_QSTAR"](ITEMS) == [[800], [304], [NOT_AVAILABLE]]
    assert FUNCTIONS["JELS_COST"](ITEMS, 800.0, 1.0)[2] == [NOT_AVAILABLE]
    assert FUNCTIONS["JELS_CHECK"](ITEMS)[0] == ["OK"]


@pytest.mark.parametrize("columns", ["landed_cost, supplier", [["landed_cost", "Supplier"]]])
def test_the_spill_grows_only_when_asked(columns):
    solve = FUNCTIONS["JELS_SOLVE"]
    header, washer, _, relic = solve(ITEMS, None, None, columns)
    assert (header[:-2], header[-3]) == (solve(ITEMS)[0], "note")
    assert (washer[-2:], relic[-2]) == ([cents(978.60), "North"], NOT_AVAILABLE)


def test_negotiation_counts_the_goods_in_a_rebate(jels):
    changes = {"unit_price": 180, "price_breaks": "1000: 178"}
    file = write_xlsx("in.xlsx", L=lane_rows(changes), R=rate_rows())
    assert jels("solve", file, "-o", "out.xlsx").code == 0
    rows = {row[0]: row[1:4] for row in values_of("out.xlsx", "Negotiation")}
    alone, together, change = rows["Goods, paid to the vendor"]
    assert (alone, together) == (cents(178 * 10_000), cents(180 * 10_000))
    assert rows["Least"][0] == cents(rows["Buyer cost per year"][2] + change)
