"""The optional columns."""

import pytest

import jels_xl as jels
from jels_xl import Band, JelsError, Lanes, Tariff
from jels_xl._model.fields import OPTION_FIELDS
from tests.support.example import LANE, OPTIMUM, PRINTED, SMALL_TRUCK, TABLE_I, cents, example
from tests.support.oracle import Case

BIG = {"demand": 400_000, "production_rate": 1_600_000, "buyer_holding_cost": 4.5, "vendor_holding_cost": 3.8}
AIR = Tariff([Band(0, 5000, rate=0.2)], "Air", transit_days=1)


def solved(rates=TABLE_I, **changes):
    return jels.solve(example(**changes), rates).lane()


@pytest.mark.parametrize(
    ("changes", "q", "m", "total"),
    [
        ({"pack_size": 48}, 480, 3, 66_802.67),
        ({"max_lot": 300}, 300, 5, 72_208.33),
        (BIG | {"max_trucks": 4}, 4180, 8, 316_243.89),
        ({"backorder_cost": 90}, 1557, 1, 61_515.04),
        ({"defect_rate": 0.04}, 454, 4, 67_627.08),
    ],
)
def test_known_answers(changes, q, m, total):
    result = solved(**changes)
    assert (result.delivery_lot, result.deliveries, result.total_cost) == (q, m, cents(total))
    least, *policy = Case(LANE | changes, PRINTED).optimum()
    assert (float(least), *policy) == (cents(total), q, m)


@pytest.mark.parametrize(("backorder_cost", "q", "total"), [(None, 304, 68.41), (5, 311, 66.92)])
def test_stockpyls_eoq_examples(backorder_cost, q, total):
    costs = {"order_cost": 8, "buyer_holding_cost": 0.225, "backorder_cost": backorder_cost}
    free = {"setup_cost": 0, "vendor_holding_cost": 0, "shipment_cost": 0}
    lane = Lanes(demand=1300, production_rate=2600, unit_weight=1, **costs, **free)
    result = jels.solve(lane, Tariff([Band(0, rate=0)])).lane()
    assert (result.delivery_lot, result.deliveries, result.total_cost) == (q, 1, cents(total))


def test_blank_options_change_nothing():
    assert solved(**{field.name: [None] for field in OPTION_FIELDS}) == solved()


def test_a_minimum_of_14_in_packs_of_3_is_15():
    assert solved(demand=1, min_lot=14, pack_size=3).delivery_lot == 15


@pytest.mark.parametrize(
    ("changes", "rates"),
    [
        ({"unit_weight": 1.27, "truck_capacity": 62.23}, TABLE_I),
        ({"unit_weight": 1.27, "truck_capacity": 62.23}, None),
        ({"unit_weight": 1.27}, Tariff([Band(0, 62.23, flat_charge=500)])),
        ({"unit_volume": 1.27, "truck_volume": 62.23}, TABLE_I),
    ],
)
def test_49_units_of_1_27_fit_62_23(changes, rates):
    assert 49 * 1.27 > 62.23
    assert solved(rates, **changes).delivery_lot == 49


def test_three_tenths_fit_although_the_quotient_falls_short():
    assert 0.3 / 0.1 < 3
    assert solved(unit_weight=0.1, truck_capacity=0.3).delivery_lot == 3


def test_two_full_trucks_pay_for_no_third():
    results = jels.cost(example(max_trucks=3), [4180, 4181], 1, TABLE_I)
    assert [(r.trucks, r.freight_per_shipment, r.shipping) for r in results] == [
        (2, 2220, "full trucks"),
        (3, 2260, "full trucks + rest at own weight"),
    ]


def test_a_light_bulky_unit_is_billed_by_its_volume():
    result = jels.cost(example(unit_weight=2, unit_volume=3, weight_per_volume=10), 100, 1, TABLE_I).lane()
    assert (result.shipment_weight, result.billed_weight, result.freight_per_shipment) == (200, 3000, 384)


@pytest.mark.parametrize(
    ("changes", "limit", "cost"),
    [
        ({"max_lot": 300}, "max_lot", 72_208.33 - OPTIMUM),
        ({"pack_size": 48, "max_lot": 2000}, "pack_size", 66_802.67 - OPTIMUM),
        ({"unit_volume": 1, "truck_volume": 300}, "truck_volume", 72_208.33 - OPTIMUM),
        (
            {"max_lot": 300, "unit_volume": 1, "truck_volume": 300},
            "max_lot, truck_volume",
            72_208.33 - OPTIMUM,
        ),
        (SMALL_TRUCK, "truck_capacity", 78_558.38 - OPTIMUM),
        ({"min_lot": 100, "max_trucks": 3}, None, 0),
    ],
)
def test_which_limit_binds_and_what_it_costs(changes, limit, cost):
    result = solved(**changes)
    assert limit in (result.binding_limit, (result.binding_limit or "").removesuffix(", max_trucks"))
    assert result.limit_cost == pytest.approx(cost, abs=0.01)


def test_one_truck_is_a_limit_when_it_is_full():
    result = solved(**BIG)
    assert (result.shipping, result.binding_limit) == ("full trucks", "max_trucks")
    assert result.total_cost - result.limit_cost == cents(316_243.89)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"min_lot": 14, "pack_size": 3, "max_lot": 14},
            r"15 units \(min_lot 14 and pack_size 3\).*max_lot 14",
        ),
        ({"min_lot": 5000, "max_trucks": 2}, r"min_lot 5,000.*2 trucks of 2,090 \(truck_capacity 46,000\)"),
        ({"unit_volume": 9, "truck_volume": 8}, r"unit_volume 9\) does not fit a truck \(truck_volume 8"),
        ({"unit_weight": 50_000, "truck_capacity": None}, "the last weight of tariff"),
        ({"backorder_cost": 9, "service_level": 0.9, "demand_sd": 5}, "cannot price both"),
        ({"demand_sd": 5}, "service_level is blank"),
        ({"demand_sd": 5, "service_level": 0.9}, "lead_time_days is blank"),
        ({"truck_volume": 5}, "unit_volume is blank"),
        ({"defect_rate": 0.8}, "demand plus defects"),
        ({"pack_size": 2.5}, "whole number"),
        ({"vendor_holding_cost": 0}, "endless"),
        ({"demand": 1e13}, "outside the sizes"),
        ({"tariff": "Table I; Sea"}, '"Sea" is not in the freight rates'),
    ],
)
def test_what_cannot_be_met_or_priced(changes, words):
    with pytest.raises(JelsError, match=words):
        solved(**changes)


def test_safety_stock_and_the_reorder_point():
    slow = Tariff(TABLE_I.bands, transit_days=13)
    result = solved(slow, demand_sd=1000, lead_time_days=60, service_level=0.95)
    # L = 73/365 = 0.2, and z = 1.644854 from the normal table.
    assert result.safety_stock == cents(735.60)
    assert result.reorder_point == cents(2735.60)
    assert result.total_cost == pytest.approx(OPTIMUM + 45 * (735.601 + 10_000 * 13 / 365), abs=0.03)


def test_a_planned_backlog_lowers_the_reorder_point():
    result = solved(backorder_cost=90, lead_time_days=73)
    assert (result.max_backlog, result.reorder_point) == (cents(519), cents(2000 - 519))


def test_the_cheapest_tariff_wins_and_transit_time_can_decide():
    air_alone = solved(AIR).total_cost
    result = solved([AIR, TABLE_I], tariff="*")
    assert (result.tariff, result.runner_up) == ("Table I", "Air")
    assert result.runner_up_extra_cost == cents(air_alone - OPTIMUM)
    sea = Tariff(TABLE_I.bands, "Sea", transit_days=40)
    assert solved([AIR, sea], tariff="sea; AIR").tariff == "Air"
    assert solved([AIR, sea], tariff="*", unit_weight=6000).runner_up is None


def test_how_a_delivery_goes():
    tariff = Tariff([Band(0, rate=0.128), Band(10_000, 46_000, rate=0.0608)])
    results = jels.cost(example(), [100, 400, 2090], 1, tariff)
    assert [result.shipping for result in results] == ["own weight", "over-declared", "full trucks"]
    assert results["billed_weight"].tolist() == [2200, 10_000, 45_980]


def test_pounds_and_kilograms_are_converted():
    metric = {"unit_weight": 22 * 0.45359237, "truck_capacity": None, "weight_unit": "kg"}
    in_pounds = Tariff(TABLE_I.bands, "lb", weight_unit="lb")
    result = solved(in_pounds, **metric)
    assert (result.delivery_lot, result.total_cost) == (454, cents(OPTIMUM))
    assert (result.billed_weight, result.shipment_weight) == pytest.approx([9988 * 0.45359237] * 2)
    with pytest.raises(JelsError, match="names no unit"):
        solved([in_pounds, Tariff(TABLE_I.bands, "kg", weight_unit="kg")], tariff="*")


def test_todays_policy():
    results = jels.solve(
        example(current_lot=[397, 3000, 397, None], current_deliveries=[4, 1, None, None]), TABLE_I
    )
    assert [result.saving_over_current for result in results] == [cents(1032.03), None, cents(1032.03), None]
    assert [bool(result.note) for result in results] == [False, True, False, False]
