import pytest
from hypothesis import given

import jels_xl as jels
from jels_xl import Band, JelsError, Lanes, Tariff
from tests.support import strategies
from tests.support.example import BANDS, LANE, PRINTED, TABLE_I, cents, example
from tests.support.oracle import Case, as_tariff


def test_going_alone_and_the_rebates():
    expected = {
        "independent_delivery_lot": 115, "independent_deliveries": 14, "independent_total_cost": 61_154.27,
        "independent_vendor_cost": 48_558.07, "independent_buyer_cost": 12_596.20,
        "delivery_lot": 263, "deliveries": 6, "total_cost": 58_661.01, "vendor_cost": 44_702.83,
        "buyer_cost": 13_958.18, "saving": 2493.26, "rebate_min": 1361.99, "rebate_max": 3855.25,
        "rebate_even": 2608.62,
    }  # fmt: skip
    record = jels.compare(example(unit_weight=5), TABLE_I).records()[0]
    assert {key: record[key] for key in expected} == cents(expected)
    assert record["rebate_even_per_unit"] == pytest.approx(0.260862, abs=1e-6)


def test_nothing_to_gain_is_said_plainly():
    same, bad = jels.compare(example(demand=[10_000, -1]), TABLE_I).records()
    assert (same["saving"], same["rebate_even"]) == (0, None)
    assert same["advice"].startswith("Nothing to gain")
    assert (bad["saving"], "demand is -1" in bad["status"]) == (None, True)
    worse = jels.compare(example(), TABLE_I, "paper").records()[0]
    assert (worse["saving"], "1,032.03 a year more" in worse["advice"]) == (cents(-1032.03), True)


@given(strategies.lanes_with_options(), strategies.tariffs())
def test_each_alternative_is_the_best_of_its_kind(lane, tariff):
    case = Case(lane, tariff)
    if not case.lots():
        return
    rows = jels.alternatives(Lanes(**lane), as_tariff(tariff)).records()
    least, _, m = case.optimum()
    assert len({(row["delivery_lot"], row["deliveries"]) for row in rows}) == len(rows)
    buyer = {q: case.buyer(q) for q in case.lots()}
    for row in rows:
        cost = case.vendor(row["delivery_lot"], row["deliveries"]) + buyer[row["delivery_lot"]]
        assert row["extra_cost"] == pytest.approx(float(cost - least), abs=1e-5)
    for nearby in (m + 1, max(m - 1, 1)):
        best = min(case.vendor(q, nearby) + cost for q, cost in buyer.items())
        assert min(row["total_cost"] for row in rows if row["deliveries"] == nearby) == pytest.approx(
            float(best)
        )


def test_there_is_an_alternative_for_each_weight_band():
    policies = list(Case(LANE, PRINTED).policies())
    offered = {
        (row["delivery_lot"], row["deliveries"]) for row in jels.alternatives(example(), TABLE_I).records()
    }
    for low, high, *_ in BANDS:
        assert min(policy for policy in policies if low <= policy[1] * 22 <= high)[1:] in offered


def test_freight_rates_vary_as_a_whole():
    def tariff(factor):
        return Tariff(
            [Band(0, rate=0.2 * factor), Band(5000, 46_000, flat_charge=700 * factor)],
            minimum_charge=90 * factor,
        )

    table = jels.sensitivity(example(), tariff(1), inputs=["freight_rates"], steps=[-0.3, 0.5])
    assert table["total_cost"].tolist() == [
        cents(jels.solve(example(), tariff(f)).lane().total_cost) for f in (0.7, 1.5)
    ]


def test_default_inputs_are_those_that_matter():
    on_tariff, on_estimate = (set(jels.sensitivity(example(), rates)["input"]) for rates in (TABLE_I, None))
    assert on_tariff - on_estimate == {"freight_rates"}
    assert on_estimate - on_tariff == {"distance", "ltl_factor", "truckload_rate"}


def test_a_step_with_no_policy_says_why():
    low, high = jels.sensitivity(example(), inputs=["production_rate"], steps=[-0.8, 1]).records()
    assert (low["total_cost"], "not above demand" in low["status"], high["status"]) == (None, True, "OK")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"inputs": ["colour"]}, "not an input"),
        ({"inputs": ["pack_size"]}, "blank"),
        ({"inputs": ["freight_rates"]}, "no freight rates"),
        ({"steps": [-2]}, "-200%"),
        ({"steps": [0.1] * 5000}, "10,000"),
        ({"lane": 2}, "no lane 2"),
    ],
)
def test_bad_requests(options, words):
    with pytest.raises(JelsError, match=words):
        jels.sensitivity(example(), **options)
