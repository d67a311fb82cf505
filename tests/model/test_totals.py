from dataclasses import replace

import pytest

import jels_xl as jels
from jels_xl._model.analyses.results import solve_lanes
from jels_xl._model.analyses.totals import totals_by
from jels_xl._model.freight.book import RateBook
from jels_xl._model.table import texts
from tests.support.example import OPTIMUM, TABLE_I, example


def test_other_columns_follow_ours_and_can_be_totalled():
    carried = {"Supplier": texts(["Acme", "Bolt", "Acme", ""]), "note": texts("abcd")}
    lanes = replace(example(order_cost=[30, -1, 30, 30])._table, carried=carried)
    results = solve_lanes(lanes, RateBook([TABLE_I]))
    assert (results.columns[-2:], results.lane(3).delivery_lot) == (["Supplier", "note (input)"], 454)
    totals = [
        (r["group"], r["lanes_failed"], r["total_cost"]) for r in totals_by(results, "supplier").records()
    ]
    one = pytest.approx(OPTIMUM, abs=0.01)
    assert totals == [
        ("Acme", 0, pytest.approx(2 * OPTIMUM, abs=0.01)),
        ("Bolt", 1, None),
        ("(blank)", 0, one),
    ]
    with pytest.raises(jels.JelsError, match='Use "Supplier"'):
        totals_by(results, "vendor")
