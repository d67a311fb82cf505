"""Method exact against enumeration."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import jels_xl as jels
from jels_xl import Band, Lanes, Tariff
from tests.support import strategies
from tests.support.example import LANE, OPTIMUM, PRINTED, SMALL_TRUCK, TABLE_I, cents, example
from tests.support.oracle import Case, as_tariff

FREE = Tariff([Band(0, rate=0)])


def assert_optimal(record, optimum):
    if optimum is None:
        assert record["status"] != "OK"
        assert record["total_cost"] is None
    else:
        total, q, m = optimum
        assert (record["delivery_lot"], record["deliveries"]) == (q, m)
        assert record["total_cost"] == pytest.approx(float(total), rel=1e-9)


def solved(lane, rates):
    return jels.solve(Lanes(**lane), rates).records()[0]


def test_the_example():
    result = jels.solve(example(), TABLE_I).lane()
    assert (result.delivery_lot, result.deliveries, result.batch_size) == (454, 4, 1816)
    assert (result.vendor_cost, result.buyer_cost) == (cents(42_490.11), cents(24_267.86))
    assert (result.total_cost, result.saving_over_paper) == (cents(OPTIMUM), cents(1032.03))
    assert result.advice == "Ship 454 units every 16.6 days; make 1,816 per batch"
    assert_optimal(vars(result), Case(LANE, PRINTED).optimum())


def test_the_second_example_is_optimal_as_printed():
    result = jels.solve(example(**SMALL_TRUCK), TABLE_I).lane()
    assert (result.delivery_lot, result.deliveries, result.total_cost) == (227, 7, cents(78_558.38))


@given(strategies.lanes(), strategies.tariffs())
def test_on_any_tariff(lane, tariff):
    assert_optimal(solved(lane, as_tariff(tariff)), Case(lane, tariff).optimum())


@given(strategies.lanes_with_options())
def test_on_the_estimate(lane):
    assert_optimal(solved(lane, None), Case(lane, None).optimum())


@given(strategies.lanes_with_options(), strategies.tariffs(), st.integers(0, 9))
def test_with_any_options(lane, tariff, transit_days):
    tariff |= {"transit_days": transit_days}
    assert_optimal(solved(lane, as_tariff(tariff)), Case(lane, tariff).optimum())


@given(strategies.lanes(), strategies.tariffs(), st.integers(2, 12), st.sampled_from([1, 1, 3, 7, 50]))
def test_with_several_trucks(lane, tariff, trucks, pack):
    lane |= {"max_trucks": trucks, "pack_size": pack, "truck_capacity": lane["truck_capacity"] // 3}
    assert_optimal(solved(lane, as_tariff(tariff)), Case(lane, tariff).optimum())


@given(
    st.lists(strategies.lanes_with_options(), min_size=2, max_size=3),
    st.lists(strategies.tariffs(), min_size=2, max_size=3),
)
def test_a_portfolio_with_a_choice_of_tariffs(lanes, tariffs):
    tariffs = [tariff | {"name": f"T{i}", "transit_days": i} for i, tariff in enumerate(tariffs)]
    columns = {key: [lane.get(key) for lane in lanes] for lane in lanes for key in lane}
    offered = ["*", "T1", "T1; T0"][: len(lanes)]
    records = jels.solve(Lanes(**columns, tariff=offered), [as_tariff(t) for t in tariffs]).records()
    for lane, text, record in zip(lanes, offered, records, strict=True):
        optima = [Case(lane, t).optimum() for t in tariffs if text == "*" or t["name"] in text]
        optima = sorted(optimum for optimum in optima if optimum)
        assert_optimal(record, optima[0] if optima else None)
        extra = pytest.approx(float(optima[1][0] - optima[0][0]), abs=1e-5) if optima[1:] else None
        assert record["runner_up_extra_cost"] == extra


@given(strategies.lanes_with_options(), strategies.tariffs())
def test_going_alone(lane, tariff):
    case = Case(lane, tariff)
    record = jels.compare(Lanes(**lane), as_tariff(tariff)).records()[0]
    q = min(case.lots(), key=case.buyer, default=None)
    assert record["independent_delivery_lot"] == q
    assert record["independent_deliveries"] == (q and case.best_deliveries(q))


def enumerated(lane, lots):
    """The least cost over these lots with free freight, in floats: for lots too many for fractions."""
    demand, r = lane["demand"], lane["demand"] / lane["production_rate"]
    setup, vendor = lane["setup_cost"], lane["vendor_holding_cost"]
    fewer = np.maximum(np.floor(np.sqrt(2 * demand * setup / ((1 - r) * vendor)) / lots), 1)
    by_lot = (
        demand * (lane["order_cost"] + lane["shipment_cost"]) / lots + lots / 2 * lane["buyer_holding_cost"]
    )
    return min(
        (by_lot + demand * setup / (lots * m) + lots / 2 * (m * (1 - r) - 1 + 2 * r) * vendor).min()
        for m in (fewer, fewer + 1)
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"demand": 2e9, "production_rate": 9e9, "buyer_holding_cost": 0.2, "vendor_holding_cost": 0.1},
        {"demand": 1e8, "production_rate": 1e10, "buyer_holding_cost": 1, "vendor_holding_cost": 9},
        {"production_rate": 10_000.001},
        {"order_cost": 0, "shipment_cost": 0},
        {"production_rate": 40_000, "buyer_holding_cost": 19, "order_cost": 0, "shipment_cost": 0},
        {"demand": 3, "production_rate": 12, "setup_cost": 200},
    ],
    ids=["lots in the millions", "b below 0", "m in the thousands", "free deliveries", "b is 0", "tiny lots"],
)
def test_awkward_regions_without_any_capacity(changes):
    lane = LANE | {"truck_capacity": None} | changes
    least = enumerated(lane, np.arange(1.0, 4_000_000))
    assert solved(lane, FREE)["total_cost"] == pytest.approx(least, rel=1e-12)


def test_a_piece_whose_bound_rises_before_it_falls():
    """A cheap full truck, a dear part load and b below 0: the best lot is the piece's lightest."""
    lane = {
        "demand": 1000,
        "production_rate": 100_000,
        "setup_cost": 9000,
        "order_cost": 1,
        "shipment_cost": 0,
    }
    lane |= {"buyer_holding_cost": 2, "vendor_holding_cost": 20, "unit_weight": 1}
    lane |= {"max_trucks": 2, "min_lot": 41, "max_lot": 51}
    bands = [{"low": 0, "high": 20, "rate": 3}, {"low": 20, "high": 40, "flat_charge": 5}]
    tariff = {"bands": bands, "over_declare": False}
    assert_optimal(solved(lane, as_tariff(tariff)), Case(lane, tariff).optimum())


def test_ties_go_to_the_smaller_lot_and_then_the_smaller_m():
    # 6/q + q/2 is 3.5 at both q = 3 and q = 4.
    plain = {"demand": 6, "production_rate": 12, "shipment_cost": 0, "unit_weight": 1}
    lane = plain | {"order_cost": 1, "buyer_holding_cost": 1, "setup_cost": 0, "vendor_holding_cost": 0}
    assert solved(lane, FREE)["delivery_lot"] == 3
    # With q = 1, 6/m + m is 5 at both m = 2 and m = 3.
    assert solved(lane | {"setup_cost": 1, "vendor_holding_cost": 4, "max_lot": 1}, FREE)["deliveries"] == 2


def test_an_answer_does_not_depend_on_the_other_lanes():
    demand = np.random.default_rng(1).uniform(50, 39_000, 120_000)
    demand[[7, 60_000]] = 50_000
    results = jels.solve(example(demand=demand), TABLE_I)
    assert np.flatnonzero(results["status"] != "OK").tolist() == [7, 60_000]
    assert results["status"][60_000].startswith("Lane 60001: production_rate")
    for i in (0, 8, 49_999, 50_000, 60_001, 119_999):
        assert results["total_cost"][i] == pytest.approx(
            solved(LANE | {"demand": demand[i]}, TABLE_I)["total_cost"]
        )


def test_a_batch_beyond_the_limit_is_refused():
    vast = {"demand": 1e11, "production_rate": 1e12, "setup_cost": 1e12, "vendor_holding_cost": 1e-9}
    assert "over 1e12 units" in solved(LANE | vast, TABLE_I)["status"]
