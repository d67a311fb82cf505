import csv
import io
import os

import pytest

from tests.support.example import OPTIMUM, SMALL_TRUCK, cents, lane_rows
from tests.support.files import write_csv

PROMISED = (
    "lane status delivery_lot deliveries batch_size shipment_weight "
    "freight_per_shipment vendor_cost buyer_cost total_cost"
)


def test_the_template_solves(jels, template):
    run = jels("solve", template)
    assert (run.code, run.err) == (0, "")
    assert "Ship 454 units every 16.6 days; make 1,816 per batch" in run.out
    assert "66,757.97" in run.out


def test_json_and_csv_have_the_same_unrounded_columns(jels, rates_csv):
    write_csv("in.csv", lane_rows({}, {"lane": "Slow", "production_rate": 9000}, SMALL_TRUCK))
    run = jels("solve", "in.csv", "--rates", rates_csv, "--method", "paper", "--format", "json")
    assert run.code == 1
    assert "in.csv, cell C3: production_rate is 9,000" in run.err
    first, slow, last = run.json
    assert list(first)[:10] == PROMISED.split()
    assert [first[key] for key in PROMISED.split()[:7]] == ["Example", "OK", 397, 4, 1588, 8734, 608]
    assert (slow["total_cost"], last["total_cost"]) == (None, cents(78_558.38))
    assert last["total_cost"] != round(last["total_cost"], 6)
    text = jels("solve", "in.csv", "--rates", rates_csv, "--method", "paper", "--format", "csv").out
    as_text = [{key: "" if value is None else str(value) for key, value in lane.items()} for lane in run.json]
    assert list(csv.DictReader(io.StringIO(text))) == as_text


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1+1", "@SUM(A1)", "a;=1+1", "a\n=1+1", "＝1+1"])
def test_no_name_can_run_as_a_formula_from_our_csv(jels, name):
    write_csv("in.csv", lane_rows({"lane": name}, {}))
    text = jels("solve", "in.csv", "--format", "csv").out
    for delimiter in ",;":
        assert not [
            cell
            for row in csv.reader(io.StringIO(text), delimiter=delimiter)
            for cell in row
            if cell[:1] in set("=+-@＝")
        ]
    assert next(csv.DictReader(io.StringIO(text)))["lane"].replace("'", "") == name
    assert jels("solve", "in.csv", "--format", "json").json[0]["lane"] == name


@pytest.mark.parametrize("sign", "=+-@＝＋－＠")
def test_a_later_column_starts_no_formula_where_excel_splits_at_semicolons(jels, lanes_csv, sign):
    write_csv("named.csv", [["tariff", "from_weight", "rate"], [f"a;{sign}1", 0, 0.1]])
    text = jels("solve", lanes_csv, "--rates", "named.csv", "--format", "csv").out
    _, cells = csv.reader(io.StringIO(text), delimiter=";")
    assert [cell[:3] for cell in cells if f"{sign}1" in cell[:3]] == [f"'{sign}1"]


def test_a_name_cannot_steer_the_terminal(jels):
    assert "\x1b" not in jels("solve", write_csv("in.csv", lane_rows({"lane": "\x1b[2J"}))).out


def test_many_lanes_get_a_summary_with_the_largest_savings_first(jels, rates_csv):
    today = [{"lane": f"q{q}", "current_lot": q, "current_deliveries": 4} for q in (397, 100, 454)]
    out = jels(
        "solve", write_csv("in.csv", lane_rows(*today, {"lane": "Bad", "demand": -1})), "--rates", rates_csv
    ).out
    totals, _, rest = out.partition("Summary")[2].partition("Largest savings over today")
    savings, _, attention = rest.partition("Lanes that need attention: 1")
    assert f"{3 * 66_757.97357:,.2f}" in totals
    assert [line.split()[0] for line in savings.strip().splitlines()[2:]] == ["q100", "q397"]
    assert "Bad: in.csv, cell B5: demand is -1" in attention


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_an_input_is_never_written_over(jels, lanes_csv, rates_csv, link):
    for source in (lanes_csv, rates_csv):
        before, output = source.read_bytes(), f"./{source.name}"
        if link:
            output = f"{source.stem}.xlsx"
            link(source, output)
        run = jels("solve", lanes_csv, "--rates", rates_csv, "-o", output)
        assert (run.code, "never written over" in run.err, source.read_bytes()) == (2, True, before)


def test_csv_and_json_files(jels, lanes_csv, tmp_path):
    for kind, start in (("csv", "\ufeff"), ("json", "")):
        printed = jels("solve", lanes_csv, "-o", f"out.{kind}", "--format", kind).out
        assert (tmp_path / f"out.{kind}").read_text("utf-8") == start + printed


def test_freight(jels, rates_csv):
    assert jels("freight", 8734, "--rates", rates_csv, "--format", "json").json == {
        "charge": 608,
        "billed_weight": 8734,
        "over_declared": False,
    }
    write_csv("air.csv", [["Zone", "M", "N", "+45"], ["A", 10, 5, 4], ["B", 10, 9, 9]])
    options = ("--rates", "air.csv", "--tariff", "A", "--fuel-surcharge", "50%")
    assert (
        jels("freight", 40, *options, "--format", "csv").out
        == "charge,billed_weight,over_declared\n270.0,45.0,true\n"
    )
    assert jels("freight", "1000 lb", *options, "--format", "json").json["billed_weight"] == cents(453.59)
    write_csv("truck.csv", [["From", "To", "Price per mile"], [0, 40_000, 2]])
    assert "1,200.00" in jels("freight", 1, "--rates", "truck.csv", "--distance", 600).out


def test_rates_as_understood(jels):
    write_csv("r.csv", [["Class", "MC", "L5C", "M5C"], [70, 40, 20, 16], [85, 40, "?", 16]])
    run = jels("rates", "r.csv", "--discount", 0.5)
    assert run.code == 1
    assert "US LTL matrix, breaks across; weights in lb; with 50% discount and minimum 40.00" in run.out
    assert 'Could not read tariff "85"' in run.out
    assert "over-declared to 500" in jels("rates", "r.csv", "--tariff", 70).out


def test_the_analyses(jels, rates_csv):
    given = (write_csv("in.csv", lane_rows({}, {"lane": "Light", "unit_weight": 5})), "--rates", rates_csv)
    assert [
        (r["lane"], r["independent_total_cost"], r["saving"])
        for r in jels("compare", *given, "--format", "json").json
    ] == [
        ("Example", cents(OPTIMUM), 0),
        ("Light", cents(61_154.27), cents(2493.26)),
    ]
    assert jels("cost", *given, "-q", 397, "-m", 4, "--format", "json").json[0]["total_cost"] == cents(67_790)
    varied = jels(
        "sensitivity",
        "in.csv",
        "--method",
        "paper",
        "--inputs",
        "Hb",
        "--steps",
        "-0%,25%",
        "--format",
        "json",
    )
    assert [row["total_cost"] for row in varied.json] == [cents(60_331.09), cents(62_372.39)]
    for command, words in (
        ("alternatives", "58,661.01"),
        ("steps", "Eq. 11"),
        ("solve", "Light: Ship 263 units"),
        ("derivatives", "ltl_factor"),
        ("compare", "2,493.26"),
    ):
        assert words in jels(command, *given, "--lane", 2).out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("solve missing.xlsx", "cannot be read"),
        ("solve .", "cannot be read"),
        ("solve rates.csv", "no table of lanes"),
        ("solve lanes.csv --rates lanes.csv", "no freight rates were found"),
        ("solve lanes.csv -o out.txt", "must end in"),
        ("solve lanes.csv -o nowhere/out.xlsx", "no such folder"),
        ("solve lanes.csv --lane Other", "No lane is named"),
        ("solve lanes.csv --discount 0.5", "no freight rates for discount"),
        ("solve lanes.csv --map demnd=D", "Did you mean demand"),
        ("solve lanes.csv --map demand", "FIELD=COLUMN"),
        ("solve lanes.csv --encoding martian", "not known"),
        ("freight 1 --rates rates.csv --discount 60", "Is that 60%?"),
        ("freight 50000 --rates rates.csv", "above the heaviest"),
        ("freight 1,000 --rates rates.csv", "could be 1000 or 1"),
        ("cost lanes.csv -q 1.5 -m 1", "whole number"),
        ("sensitivity lanes.csv --steps 25", "Is that 25%?"),
    ],
)
def test_unusable_input_is_one_line_and_exit_2(jels, lanes_csv, rates_csv, arguments, words):
    run = jels(*arguments.split())
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert words in run.err
