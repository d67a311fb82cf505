"""Rating, against the definition and against the faults that other tools have shipped."""

import pytest
from hypothesis import given

import jels_xl as jels
from jels_xl import Band, Freight, JelsError, Tariff
from tests.support import oracle, strategies
from tests.support.example import BANDS, TABLE_I, cents


def charges(tariff, *weights):
    return [jels.freight(weight, tariff).charge for weight in weights]


def flat(*bands, **terms):
    return Tariff([Band(low, high, flat_charge=price) for low, high, price in bands], **terms)


@given(strategies.tariffs())
def test_every_bound_and_its_neighbours(tariff):
    bounds = {band[key] for band in tariff["bands"] for key in ("low", "high")} - {None}
    ours = oracle.as_tariff(tariff)
    for weight in {round(bound + step, 3) for bound in bounds for step in (-0.5, -0.001, 0, 0.001, 0.5)}:
        expected = oracle.charge(tariff, oracle.exact(weight), 250)
        if expected is None:
            with pytest.raises(JelsError, match="above the heaviest"):
                jels.freight(weight, ours, distance=250)
        else:
            assert jels.freight(weight, ours, distance=250).charge == pytest.approx(float(expected))


def test_a_weight_on_a_bound_finds_its_band():
    assert charges(flat((1, 5, 30), (6, None, 50)), 1, 5, 6) == [30, 30, 50]
    assert charges(flat((1, None, 30), (6, None, 50)), 5.999, 6) == [30, 50]
    assert charges(flat((None, 5, 30), (None, 9, 50)), 5, 5.001) == [30, 50]


def test_the_cheaper_band_bills_a_shared_bound():
    assert charges(flat((0, 5, 30), (5, 9, 50), over_declare=False), 5) == [30]
    assert charges(flat((0, 5, 50), (5, 9, 30), over_declare=False), 4.9, 5) == [50, 30]
    assert charges(flat((0, 5, 40), (5, 5, 50), (5, 9, 30), over_declare=False), 5) == [30]


def test_no_weight_is_free():
    tariff = Tariff([Band(10, 20, rate=1), Band(50, 60, rate=2)], over_declare=False)
    assert jels.freight(1, tariff) == Freight(10, 10, False)
    assert jels.freight(30, tariff) == Freight(100, 50, False)
    for weight in (60.01, 0, -1, float("nan"), float("inf")):
        with pytest.raises(JelsError, match="weight is"):
            jels.freight(weight, tariff)


def test_the_minimum_is_in_the_fuel_surcharges_base_and_not_discounted():
    tariff = Tariff([Band(0, rate=1)], minimum_charge=100, discount=0.5, fuel_surcharge=0.2)
    assert charges(tariff, 10, 1000) == [120, 600]


def test_over_declaring_reaches_any_heavier_band_and_only_when_it_pays():
    bands = [Band(0, rate=1), Band(100, rate=0.95), Band(200, rate=0.25)]
    assert jels.freight(90, Tariff(bands)) == Freight(50, 200, True)
    assert jels.freight(50, Tariff(bands)) == Freight(50, 50, False)
    assert jels.freight(90, Tariff(bands, over_declare=False)) == Freight(90, 90, False)
    assert jels.freight(9988, TABLE_I) == Freight(608, 9988, False)


def test_order_repeats_and_overlaps_at_one_price_do_not_matter():
    rows = [(a, b, price) for a, b, price in ((50, 99, 7), (0, 30, 5), (50, 99, 7), (20, 49, 5))]
    assert charges(flat(*rows), 25, 49, 50) == [5, 5, 7]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (
            lambda: flat((0, 10, 5), (20, 30, 6), (8, 15, 7)),
            "Band 1 and Band 3: .* overlap at different prices",
        ),
        (lambda: flat((0, None, 5), (0, None, 6)), "overlap"),
        (lambda: flat((9, 3, 5)), "Put the smaller first"),
        (lambda: flat((5, None, 5), (None, 9, 6)), "not clear where"),
        (lambda: flat((0, 9, -5)), "flat_charge is -5"),
        (lambda: flat((0, 9, "5")), "flat_charge is"),
        (lambda: flat((0, 9, 5), discount=60), "discount is 60"),
        (lambda: flat((0, 9, 5), weight_unit="stone"), "Use lb"),
        (lambda: flat(), "0 bands"),
        (lambda: flat(*[(i, i, 1) for i in range(1, 2002)]), "2,001 bands"),
        (lambda: jels.freight(1, Tariff([Band(0, charge_per_distance=2)])), "charges by distance"),
        (lambda: jels.Rates([flat((0, 9, 5), name="Air"), flat((0, 9, 5), name="air")]), "Two tariffs"),
    ],
)
def test_bad_tariffs(make, words):
    with pytest.raises(JelsError, match=words):
        make()


def test_the_base_rates_work_out_to_table_i():
    breaks = ((0, 0.176), (500, 0.148), (1000, 0.138), (2000, 0.128))
    bands = [Band(low, rate=rate) for low, rate in breaks]
    bands += [Band(10_000, 46_000, rate=0.0608), Band(46_000, 46_000, flat_charge=1110)]
    rows = jels.effective_rates(Tariff(bands, minimum_charge=40)).records()
    assert len(rows) == len(BANDS)
    for row, (low, high, price, rate) in zip(rows, BANDS, strict=True):
        assert (row["from_weight"], row["to_weight"]) == pytest.approx((low, high), abs=1.001)
        assert (row["flat_charge"], row["rate"]) == (cents(price), pytest.approx(rate))
    assert [row["over_declare_to"] for row in rows if row["over_declare_to"]] == [
        500,
        1000,
        2000,
        10_000,
        46_000,
    ]
    assert rows[0]["billed_as"] == "minimum charge"


def test_the_estimate():
    assert jels.freight_estimate(46_000, 600, 0.000040217, 46_000, 0.11246) == cents(1109.99)
    assert jels.freight_estimate(1, 100, 0.001, 5000, 1) == cents(500)
