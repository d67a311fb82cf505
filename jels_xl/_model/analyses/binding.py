"""Which of a lane's limits bind, and what they cost: found by solving again without them."""

import numpy as np

from ... import _limits
from ..arrays import Array, any_of
from ..freight.book import ESTIMATE, RateBook
from ..lanes.table import LaneTable
from ..solvers.policies import Policies, joint_policies

_LIFTED = {
    "pack_size": np.nan,
    "min_lot": np.nan,
    "max_lot": np.nan,
    "truck_volume": np.nan,
    "truck_capacity": np.nan,
    "max_trucks": _limits.TRUCKS,
}
_WORTH_TELLING = 1e-9


def binding_limits(lanes: LaneTable, book: RateBook, best: Policies) -> tuple[Array, Array]:
    """For each lane, the names of the limits that bind, and the yearly saving without any of them."""
    cost = np.where(best.solved, 0.0, np.nan)
    names = np.full(len(lanes), None, object)
    if _LIFTED.keys() & lanes.numbers.keys() <= {"truck_capacity"} and not any_of(best["room"] == 0):
        return names, cost
    in_play = _limits_in_play(lanes, book, best)
    tested = np.flatnonzero(sum(in_play.values()))

    def saving(rows: Array, lifted: list[str]) -> Array:
        if not len(rows):
            return np.empty(0)
        some = lanes.take(rows)
        columns = {name: np.where(in_play[name][rows], _LIFTED[name], some.get(name)) for name in lifted}
        before = best["total_cost"][rows]
        saved = before - joint_policies(some.changed(**columns), book)["total_cost"]
        return np.where(saved <= before * _WORTH_TELLING, 0, saved)

    cost[tested] = saving(tested, [name for name, mask in in_play.items() if mask.any()])
    costly, several = cost > 0, sum(in_play.values()) > 1
    binds, all_in_play = np.zeros((2, len(lanes)), np.intp)
    for bit, (name, mask) in enumerate(in_play.items()):
        rows = np.flatnonzero(mask & costly & several)
        binds[rows] |= (saving(rows, [name]) > 0) << bit
        all_in_play |= (mask & costly) << bit
    # Limits can hold a lot in place together while none of them does alone.
    binds = np.where(binds == 0, all_in_play, binds)
    for bits in np.unique(binds[binds > 0]).tolist():
        names[binds == bits] = ", ".join(name for bit, name in enumerate(in_play) if bits >> bit & 1)
    return names, cost


def _limits_in_play(lanes: LaneTable, book: RateBook, best: Policies) -> dict[str, Array]:
    full = best["room"] < lanes.get("pack_size", 1)
    trucks_matter = full | lanes.given("max_trucks")
    tariff = np.nan_to_num(best["tariff"], nan=ESTIMATE).astype(np.intp)
    capacity = lanes.get("truck_capacity") * book.conversions("weight_unit", lanes.weight_unit)[tariff]
    masks = {
        "pack_size": lanes.get("pack_size") > 1,
        "min_lot": lanes.get("min_lot") > 1,
        "max_lot": lanes.given("max_lot"),
        "truck_volume": lanes.given("truck_volume"),
        # The estimate's prices are made from the capacity, so there it cannot be lifted.
        "truck_capacity": full & (tariff != ESTIMATE) & (capacity < book.top[tariff]),
        "max_trucks": trucks_matter,
    }
    return {name: mask & best.solved for name, mask in masks.items()}
