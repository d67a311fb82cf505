"""Seeded synthetic lanes and tariffs."""

import numpy as np

from jels_xl import Band, Tariff

SEED = 2013


def lanes(count):
    """Sizes spread evenly in the logarithm, so that the optima fall on every band of Table I."""
    random = np.random.default_rng(SEED)

    def spread(low, high, places=0):
        return np.exp(random.uniform(np.log(low), np.log(high), count)).round(places)

    demand, holding = spread(500, 200_000), spread(2, 200, 2)
    return {
        "demand": demand,
        "production_rate": (demand * spread(1.2, 10, 3)).round(),
        "setup_cost": spread(100, 10_000),
        "order_cost": spread(5, 200),
        "buyer_holding_cost": holding,
        "vendor_holding_cost": (holding * spread(0.4, 1.2, 3)).round(2),
        "shipment_cost": spread(5, 200),
        "unit_weight": spread(0.5, 100, 2),
        "distance": np.full(count, 600.0),
        "ltl_factor": np.full(count, 0.11246),
        "truckload_rate": np.full(count, 0.000040217),
        "truck_capacity": np.full(count, 46_000.0),
    }


def options(count):
    """Every optional column on every lane, except that a lane has shortages or a service level."""
    random = np.random.default_rng(SEED + 1)
    plans_shortages = random.random(count) < 0.5
    return {
        "pack_size": random.choice([1.0, 6, 12, 48], count),
        "min_lot": random.integers(1, 48, count),
        "max_lot": random.integers(200, 20_000, count),
        "max_trucks": random.integers(1, 5, count),
        "unit_volume": random.uniform(0.05, 4, count),
        "truck_volume": np.full(count, 3500.0),
        "weight_per_volume": np.full(count, 10.0),
        "defect_rate": random.uniform(0, 0.05, count),
        "inspection_cost": random.uniform(0, 0.5, count),
        "defect_cost": random.uniform(0, 20, count),
        "backorder_cost": np.where(plans_shortages, random.uniform(20, 900, count), np.nan),
        "demand_sd": np.where(plans_shortages, np.nan, random.uniform(10, 400, count)),
        "service_level": np.where(plans_shortages, np.nan, random.choice([0.9, 0.95, 0.99], count)),
        "lead_time_days": random.integers(1, 30, count),
    }


def tariffs(count):
    """LTL tariffs of four to nine breaks, each with its own weights, prices and terms, and a truck."""
    random = np.random.default_rng(SEED + 2)
    made = []
    for number in range(count):
        breaks = np.unique(np.exp(random.uniform(5.5, 10, random.integers(3, 9))).round())
        rates = random.uniform(0.15, 0.4) * random.uniform(0.65, 0.95, len(breaks) + 1).cumprod()
        lows, highs = [0, *breaks], [*breaks, 46_000]
        bands = [Band(low, high, rate=rate) for low, high, rate in zip(lows, highs, rates, strict=True)]
        truck = Band(46_000, 46_000, flat_charge=random.uniform(700, 1500))
        terms = {"minimum_charge": random.uniform(30, 90), "fuel_surcharge": random.uniform(0, 0.3)}
        made.append(Tariff([*bands, truck], f"T{number}", **terms))
    return made
