"""Data frames, mappings and paths in; data frames, notebook tables and pickles out."""

import pickle
import subprocess
import sys

import pandas
import polars
import pytest

import jels_xl as jels
from tests.support.example import LANE, OPTIMUM, TABLE_I, cents, example, lane_rows, rate_rows
from tests.support.files import write_csv

COLUMNS = {"lane": [3, 1]} | {key: [value, value] for key, value in LANE.items()} | {"max_lot": [None, 300]}


@pytest.mark.parametrize(
    "make",
    [
        dict,
        pandas.DataFrame,
        polars.DataFrame,
        lambda c: pandas.DataFrame(c).convert_dtypes().set_index("lane"),
    ],
    ids=["mapping", "pandas", "polars", "pandas with an index and NA"],
)
def test_lanes_in_any_form(make):
    results = jels.solve(make(COLUMNS), TABLE_I)
    assert (results.lane(3).total_cost, results.lane(1).total_cost) == (cents(OPTIMUM), cents(72_208.33))


def test_paths_and_a_frame_of_rates(lanes_csv, rates_csv, template):
    header, *rows = rate_rows()
    for given in (
        (template,),
        (str(lanes_csv), rates_csv),
        (example(), pandas.DataFrame(rows, columns=header)),
    ):
        assert jels.solve(*given).lane().total_cost == cents(OPTIMUM)


def test_every_result_is_a_frame_a_notebook_table_and_a_pickle(tmp_path, rates_csv):
    file = write_csv(tmp_path / "l.csv", lane_rows({"lane": "<b>"}, {"lane": "bad", "demand": "many"}))
    lanes, rates = jels.read(file)[0], jels.read_rates(rates_csv)
    results = jels.solve(lanes, rates)
    analyses = (jels.compare, jels.sensitivity, jels.alternatives, jels.steps, jels.derivatives)
    tables = [results, results.lane(), lanes, *(analysis(lanes, rates) for analysis in analyses)]
    for table in tables:
        copy = pickle.loads(pickle.dumps(table))
        assert copy.to_pandas()["lane"][0] == copy.to_polars()["lane"][0] == "<b>"
        assert "<td>&lt;b&gt;</td>" in copy._repr_html_()
    assert results.to_polars()["delivery_lot"].to_list() == [454, None]
    assert pickle.loads(pickle.dumps(results)).lane("<b>").delivery_lot == 454
    again = jels.solve(*pickle.loads(pickle.dumps((lanes, rates))))
    assert (again["total_cost"][0], "many" in again["status"][1]) == (cents(OPTIMUM), True)
    assert jels.freight(8734, rates).to_pandas()["charge"][0] == 608


def test_lanes_can_be_looked_at_and_copied_with_a_change(tmp_path):
    file = write_csv(tmp_path / "l.csv", lane_rows({"max_lot": 300}, {"lane": "bad", "max_lot": "big"}))
    lanes, _ = jels.read(file)
    assert ("max_lot" in lanes.columns, lanes["demand"].tolist()) == (True, [10_000, 10_000])
    assert jels.solve(lanes.replace(max_lot=None), TABLE_I)["delivery_lot"].tolist() == [454, 454]
    assert "big" in jels.solve(lanes.replace(unit_weight=5), TABLE_I)["status"][1]
    assert lanes["max_lot"][0] == 300


def test_neither_library_is_needed():
    code = (
        "import sys; sys.modules['pandas'] = sys.modules['polars'] = None; import jels_xl as j\n"
        "r = j.solve({'demand': 100, 'order_cost': 8, 'buyer_holding_cost': 1}); "
        "print(r.lane().delivery_lot)\n"
        "r.to_pandas()"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (run.stdout.strip(), "pip install pandas" in run.stderr) == ("40", True)
