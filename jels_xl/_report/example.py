"""The example of Leuveano et al.: the lane of its Table II on the tariff of its Table I."""

import numpy as np

from .._model.freight.band import Band
from .._model.freight.book import RateBook
from .._model.freight.tariff import Tariff
from .._model.lanes.table import LaneTable
from .._model.table import texts

_LANE = {
    "demand": 10_000,
    "production_rate": 40_000,
    "setup_cost": 3_600,
    "order_cost": 30,
    "buyer_holding_cost": 45,
    "vendor_holding_cost": 38,
    "shipment_cost": 50,
    "unit_weight": 22,
    "distance": 600,
    "truck_capacity": 46_000,
    "ltl_factor": 0.11246,
    "truckload_rate": 0.000040217,
}


def example_lane() -> LaneTable:
    numbers = {name: np.array([value], float) for name, value in _LANE.items()}
    return LaneTable(numbers, np.arange(1), texts(["Example"]), weight_unit="lb", distance_unit="mi")


def example_rates() -> RateBook:
    bands = [
        Band(1, 227, flat_charge=40),
        Band(228, 420, rate=0.176),
        Band(421, 499, flat_charge=74),
        Band(500, 932, rate=0.148),
        Band(933, 999, flat_charge=138),
        Band(1_000, 1_855, rate=0.138),
        Band(1_856, 1_999, flat_charge=256),
        Band(2_000, 4_749, rate=0.128),
        Band(4_750, 9_999, flat_charge=608),
        Band(10_000, 18_256, rate=0.0608),
        Band(18_257, 46_000, flat_charge=1_110),
    ]
    return RateBook([Tariff(bands, "Road", weight_unit="lb", _layout="one row a band")])
