"""Prices, a supplier's terms, and the buyer alone."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import jels_xl as jels
from jels_xl import Band, Lanes, Tariff
from tests.support import strategies
from tests.support.example import LANE, PRINTED, TABLE_I, cents, example
from tests.support.oracle import Case, as_tariff

SNYDER = {"demand": 1300, "order_cost": 8, "carrying_rate": 0.3, "unit_price": 0.75, "price_breaks": "400: 0.72; 800: 0.68"}  # fmt: skip
BUYER = {"demand": 10_000, "order_cost": 30, "carrying_rate": 0.25, "unit_price": 180, "unit_weight": 22}
INCREMENTAL = {"price_break_kind": "incremental"}


def solved(lane, rates=None):
    return jels.solve(Lanes(**lane), rates).lane()


# The first four are Snyder and Shen's example and stockpyl's; the rest were enumerated.
@pytest.mark.parametrize(
    ("lane", "rates", "lot", "landed"),
    [
        (SNYDER, None, 800, 978.60),
        (SNYDER | INCREMENTAL, None, 304, 1043.41),
        ({"demand": 1000, "order_cost": 200, "carrying_rate": 0.2, "unit_price": 500, "price_breaks": "200: 475; 500: 450"}, None, 500, 472_900),
        ({"demand": 2400, "order_cost": 150, "carrying_rate": 0.25, "unit_price": 100, "price_breaks": "300: 90; 600: 80"} | INCREMENTAL, None, 1482, 222_762.81),
        (BUYER, TABLE_I, 454, 1_824_267.86),
        (BUYER | {"price_breaks": "1000: 178"}, TABLE_I, 1000, 1_813_650),
        (BUYER | {"free_freight_from": 120_000}, TABLE_I, 667, 1_815_457.28),
        (BUYER | {"min_order_value": 90_000}, TABLE_I, 500, 1_825_226),
    ],
)  # fmt: skip
def test_known_answers(lane, rates, lot, landed):
    result = solved(lane, rates)
    assert (result.delivery_lot, result.deliveries, result.landed_cost) == (lot, 1, cents(landed))
    assert (result.vendor_cost, result.total_cost + result.purchase_cost) == (0, cents(landed))


@given(strategies.lanes_with_prices(), strategies.tariffs(), st.integers(0, 9))
def test_against_enumeration(lane, tariff, transit_days):
    tariff |= {"transit_days": transit_days}
    case, lanes = Case(lane, tariff), Lanes(**lane)
    record, optimum = jels.solve(lanes, as_tariff(tariff)).records()[0], case.optimum()
    assert (record["status"] == "OK") == (optimum is not None)
    if optimum:
        _, q, m = optimum
        assert (record["delivery_lot"], record["deliveries"]) == (q, m)
        parts = [record[key] for key in ("vendor_cost", "buyer_cost", "purchase_cost")]
        assert parts == pytest.approx([case.vendor(q, m), case.buyer(q), case.goods(q)], rel=1e-9)
        alone = min((case.buyer(lot) + case.goods(lot), lot) for lot in case.lots())[1]
        assert jels.compare(lanes, as_tariff(tariff))["independent_delivery_lot"][0] == alone


def test_lanes_of_every_kind_in_one_table():
    lanes = [
        LANE,
        BUYER | {"price_breaks": "1000: 178"},
        BUYER | {"free_freight_from": 120_000},
        LANE | {"demand": 0},
    ]
    columns = {key: [lane.get(key) for lane in lanes] for lane in lanes for key in lane}
    results = jels.solve(Lanes(**columns), TABLE_I).records()
    assert [(r["status"], r["delivery_lot"], r["parties"]) for r in results] == [
        ("OK", 454, "vendor and buyer"),
        ("OK", 1000, "buyer alone"),
        ("OK", 667, "buyer alone"),
        ("No demand", None, None),
    ]


def test_a_buyer_with_no_rates_has_no_freight_and_needs_no_weight():
    result = solved(SNYDER)
    assert (result.tariff, result.shipment_weight, result.buyer_freight) == ("no freight", None, 0)
    assert result.advice == "Order 800 units every 224.6 days"


def test_what_breaks_and_free_freight_are_worth():
    result = solved(BUYER | {"price_breaks": "1000: 178; 3000: 177.9", "max_trucks": 2}, TABLE_I)
    assert (result.price_break_saving, result.next_break_lot) == (cents(1_824_267.86 - 1_813_650), 3000)
    beyond = Case(
        BUYER | {"price_breaks": "3000: 177.9", "max_trucks": 2, "min_lot": 3000}, PRINTED
    ).optimum()[0]
    assert result.next_break_saving == cents(1_813_650 - float(beyond))
    assert "at 1,000 units, is worth reaching: it saves 10,617.86 a year. The next" in result.detail
    reached, too_far = (solved(BUYER | {"free_freight_from": value}, TABLE_I) for value in (120_000, 360_000))
    assert (reached.free_freight_lot, reached.free_freight_saving) == (
        667,
        pytest.approx(1_824_267.86 - 1_815_457.28, abs=0.01),
    )
    assert (too_far.free_freight_lot, too_far.free_freight_saving) == (2000, cents(1_824_267.86 - 1_845_150))


def test_todays_lot_alone_gets_the_vendors_best_m():
    case = Case(LANE, PRINTED)
    today = case.vendor(600, case.best_deliveries(600)) + case.buyer(600)
    assert jels.solve(example(current_lot=600), TABLE_I).lane().current_cost == cents(float(today))


def test_a_buyers_saving_is_in_the_landed_cost():
    result = solved(BUYER | {"price_breaks": "1000: 178", "current_lot": 454}, TABLE_I)
    assert result.saving_over_current == cents(1_824_267.86 - 1_813_650)


def test_the_limits_named_make_up_their_cost():
    bands = [{"low": 1, "high": 9999, "rate": 0.19}, {"low": 10_000, "high": 20_000, "rate": 0.14}]
    lane = {
        "demand": 120_000,
        "production_rate": 600_000,
        "setup_cost": 400,
        "order_cost": 400,
        "unit_weight": 50,
    }
    lane |= {"buyer_holding_cost": 4.4, "vendor_holding_cost": 3, "shipment_cost": 300, "max_lot": 400}
    packed, loose = (Case(lane | {"pack_size": pack}, {"bands": bands}).optimum()[0] for pack in (12, 1))
    result = solved(lane | {"pack_size": 12}, as_tariff({"bands": bands}))
    assert result.binding_limit == "pack_size, max_lot, max_trucks"
    words = f"pack_size alone costs {float(packed - loose):,.2f} a year; the rest takes max_lot and max_trucks together."
    assert result.detail == words


def test_a_buyers_analyses_go_by_the_landed_cost():
    lanes = Lanes(**SNYDER)
    rows = jels.alternatives(lanes).records()
    assert [(row["delivery_lot"], row["landed_cost"]) for row in rows] == [(800, cents(978.60)), (400, cents(1005.20)), (304, cents(1043.41))]  # fmt: skip
    (doubled,) = jels.sensitivity(lanes, inputs=["unit_price"], steps=[1]).records()
    assert doubled["landed_cost"] == cents(1300 * 1.36 + 8 * 1300 / 800 + 0.3 * 1.36 * 400)
    assert {row["input"] for row in jels.sensitivity(lanes).records()} == {"demand", "order_cost", "unit_price", "carrying_rate"}  # fmt: skip


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"price_breaks": "400: 0.8"}, "at most the one before"),
        ({"price_breaks": "400: 0.7; 400: 0.6"}, "each quantity once"),
        ({"price_breaks": "400: 0"}, "above 0"),
        ({"price_breaks": "400: 5%"}, "Write each quantity and its price"),
        ({"price_break_kind": "stepped"}, "price_break_kind is"),
        ({"carrying_rate": [None]}, "carrying_rate is blank"),
        ({"unit_price": [None], "buyer_holding_cost": 1}, "price_breaks needs it"),
        ({"min_order_value": 900, "max_lot": 1000}, "no lot meets every limit"),
        ({"backorder_cost": 2} | INCREMENTAL, "cannot be priced"),
        ({"production_rate": 9000, "setup_cost": [None], "vendor_holding_cost": 1, "shipment_cost": 0}, "setup_cost is blank"),
    ],
)  # fmt: skip
def test_what_cannot_be_priced_is_refused(changes, words):
    with pytest.raises(jels.JelsError, match=words):
        solved(SNYDER | changes)


def test_rates_need_a_weight():
    with pytest.raises(jels.JelsError, match="unit_weight is blank"):
        solved(SNYDER, Tariff([Band(0, rate=1)]))
