"""The example of Leuveano et al. (Tables I and II), typed here apart from the product's own copy."""

import pytest

from jels_xl import Band, Lanes, Tariff

LANE = {
    "demand": 10_000,
    "production_rate": 40_000,
    "setup_cost": 3600,
    "order_cost": 30,
    "buyer_holding_cost": 45,
    "vendor_holding_cost": 38,
    "shipment_cost": 50,
    "unit_weight": 22,
    "distance": 600,
    "ltl_factor": 0.11246,
    "truckload_rate": 0.000040217,
    "truck_capacity": 46_000,
}
SMALL_TRUCK = {"truck_capacity": 5000, "truckload_rate": 0.000101343}
BANDS = [
    (1, 227, 40, 0),
    (228, 420, 0, 0.176),
    (421, 499, 74, 0),
    (500, 932, 0, 0.148),
    (933, 999, 138, 0),
    (1000, 1855, 0, 0.138),
    (1856, 1999, 256, 0),
    (2000, 4749, 0, 0.128),
    (4750, 9999, 608, 0),
    (10_000, 18_256, 0, 0.0608),
    (18_257, 46_000, 1110, 0),
]
TABLE_I = Tariff([Band(low, high, flat_charge=flat, rate=rate) for low, high, flat, rate in BANDS], "Table I")
PRINTED = {"bands": [{"low": a, "high": b, "flat_charge": flat, "rate": rate} for a, b, flat, rate in BANDS]}
"""Table I as the brute force takes it."""
OPTIMUM = 66_757.97
"""At q = 454 and m = 4; tests/model/test_exact.py confirms it by enumeration."""


def example(**changes):
    return Lanes(**(LANE | changes))


def cents(value):
    return pytest.approx(value, abs=0.005)


def lane_rows(*lanes):
    """A header over one row for each set of changes to the example."""
    named = enumerate(lanes or [{}], 1)
    lanes = [{"lane": f"Example {n}" if n > 1 else "Example"} | LANE | changes for n, changes in named]
    keys = list(dict.fromkeys(key for lane in lanes for key in lane))
    return [keys, *([lane.get(key) for key in keys] for lane in lanes)]


def rate_rows():
    return [["from_weight", "to_weight", "flat_charge", "rate"], *map(list, BANDS)]
