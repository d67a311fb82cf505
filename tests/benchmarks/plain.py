"""The yardsticks: the model on Table I in plain numpy, with none of our code."""

import numpy as np

from tests.support.example import BANDS

LOW, HIGH, FLAT, RATE = np.array(BANDS, float).T
_LATER = np.append(np.minimum.accumulate((FLAT + RATE * LOW)[::-1])[::-1][1:], np.inf)


def closed_form(lane):
    """The paper's steps 0 to 6, and Eq. 6. It checks nothing and looks up no tariff."""
    demand, setup, weight, capacity = (
        lane[k] for k in ("demand", "setup_cost", "unit_weight", "truck_capacity")
    )
    r, per_weight = demand / lane["production_rate"], lane["truckload_rate"] * lane["distance"]
    k = lane["order_cost"] + lane["shipment_cost"] + lane["ltl_factor"] * per_weight * capacity
    a = (1 - r) * lane["vendor_holding_cost"]
    b = (2 * r - 1) * lane["vendor_holding_cost"] + lane["buyer_holding_cost"]
    m = np.maximum(np.floor(np.sqrt(setup * np.maximum(b, 0) / (k * a))), 1)
    m += np.sqrt(2 * demand * (k + setup / (m + 1)) * (a * (m + 1) + b)) < np.sqrt(
        2 * demand * (k + setup / m) * (a * m + b)
    )
    q = np.maximum(np.rint(np.sqrt(2 * demand * (k + setup / m) / (a * m + b))), 1)
    heavy = q * weight > capacity
    m, q = (
        np.where(heavy, np.rint(m * q * weight / capacity), m),
        np.where(heavy, np.floor(capacity / weight), q),
    )
    return (
        q,
        m,
        demand * (k + setup / m) / q
        + q / 2 * (a * m + b)
        + demand * weight * (1 - lane["ltl_factor"]) * per_weight,
    )


def total_cost(lane, q, m):
    weight = np.minimum(np.round(q * lane["unit_weight"], 8), HIGH[-1])
    band = HIGH.searchsorted(weight)
    freight = np.minimum(FLAT[band] + RATE[band] * np.maximum(weight, LOW[band]), _LATER[band])
    r = lane["demand"] / lane["production_rate"]
    per_delivery = lane["order_cost"] + lane["shipment_cost"] + freight + lane["setup_cost"] / m
    holding = (m * (1 - r) - 1 + 2 * r) * lane["vendor_holding_cost"] + lane["buyer_holding_cost"]
    return lane["demand"] / q * per_delivery + q / 2 * holding


def most_units(lane):
    return int(round(lane["truck_capacity"] / lane["unit_weight"], 8))


def ideal_batch(lane):
    idle = 1 - lane["demand"] / lane["production_rate"]
    return np.sqrt(2 * lane["demand"] * lane["setup_cost"] / (idle * lane["vendor_holding_cost"]))


def best_deliveries(lane, q):
    return np.ceil(np.sqrt(0.25 + (ideal_batch(lane) / q) ** 2) - 0.5)


def enumeration(lane):
    q = np.arange(1.0, most_units(lane) + 1)
    m = best_deliveries(lane, q)
    best = total_cost(lane, q, m).argmin()
    return q[best], m[best]


def one_by_one(columns, count):
    return [{name: float(values[i]) for name, values in columns.items()} for i in range(count)]
