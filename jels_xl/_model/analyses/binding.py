"""Which of a lane's limits bind, and what they cost: found by solving again without them."""

from dataclasses import dataclass

import numpy as np

from ... import _limits
from ..._wording import listed, money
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
    "truck_pallets": np.nan,
    "max_trucks": _limits.TRUCKS,
    "min_order_value": np.nan,
}
_WORTH_TELLING = 1e-9


@dataclass(frozen=True)
class Limits:
    """For each lane, the limits that make up `cost`; and by position, how several share it."""

    names: Array
    cost: Array
    shares: dict[int, str]


def binding_limits(lanes: LaneTable, book: RateBook, best: Policies) -> Limits:
    """`cost` is the yearly saving without any limit. Lifting just those named saves as much."""
    cost = np.where(best.solved, 0.0, np.nan)
    names = np.full(len(lanes), None, object)
    if _LIFTED.keys() & lanes.numbers.keys() <= {"truck_capacity"} and not any_of(best["room"] == 0):
        return Limits(names, cost, {})
    in_play = _limits_in_play(lanes, book, best)
    before = best["goal_cost"]

    def saving(tested: Array, lifted: Array) -> Array:
        """`lifted[limit, lane]`; 0 for the lanes that are not tested."""
        rows, saved = np.flatnonzero(tested), np.zeros(len(lanes))
        if len(rows):
            some = lanes.take(rows)
            masks = zip(_LIFTED.items(), lifted[:, rows], strict=True)
            columns = {
                name: np.where(mask, free, some.get(name)) for (name, free), mask in masks if mask.any()
            }
            saved[rows] = before[rows] - joint_policies(some.changed(**columns), book)["goal_cost"]
        return np.where(saved <= before * _WORTH_TELLING, 0, saved)

    cost += saving(in_play.sum(axis=0) > 0, in_play)
    named = in_play & (cost > 0)
    several, each = named.sum(axis=0) > 1, np.eye(len(_LIFTED), dtype=bool)[:, :, None]
    alone = np.array([saving(several & named[i], named & only) for i, only in enumerate(each)])
    # Limits can hold a lot in place together while none of them does alone.
    is_explained = several & (alone.max(axis=0) >= cost - before * _WORTH_TELLING)
    named &= ~is_explained | (alone > 0)
    for i, only in enumerate(each):
        doubtful = several & named[i] & (alone[i] == 0)
        named[i] &= ~(doubtful & (saving(doubtful, named & ~only) >= cost - before * _WORTH_TELLING))
    patterns = np.packbits(named, axis=0)[0]
    for pattern in np.unique(patterns[patterns > 0]).tolist():
        mask = patterns == pattern
        names[mask] = ", ".join(np.array(list(_LIFTED))[named[:, mask.argmax()]])
    shared = np.flatnonzero(named.sum(axis=0) > 1).tolist()
    return Limits(names, cost, {i: _shares(named[:, i].tolist(), alone[:, i].tolist()) for i in shared})


def _shares(named: list[bool], alone: list[float]) -> str:
    limits = [(name, saved) for name, is_named, saved in zip(_LIFTED, named, alone, strict=True) if is_named]
    singly = [f"{name} alone costs {money(saved)} a year" for name, saved in limits if saved]
    together = [name for name, saved in limits if not saved]
    if not singly:
        return f"Only lifting {listed(together)} together saves anything."
    rest = (
        f"; the rest takes {listed(together)} {'together' if len(together) > 1 else 'too'}"
        if together
        else ""
    )
    return f"{listed(singly)}{rest}."


def _limits_in_play(lanes: LaneTable, book: RateBook, best: Policies) -> Array:
    """By [limit, lane]."""
    full = best["room"] < lanes.get("pack_size", 1)
    tariff = np.nan_to_num(best["tariff"], nan=ESTIMATE).astype(np.intp)
    capacity = lanes.get("truck_capacity") * book.conversions("weight_unit", lanes.weight_unit)[tariff]
    masks = {
        "pack_size": lanes.get("pack_size") > 1,
        "min_lot": lanes.get("min_lot") > 1,
        "max_lot": lanes.given("max_lot"),
        "truck_volume": lanes.given("truck_volume"),
        # The estimate's prices are made from the capacity, so there it cannot be lifted.
        "truck_capacity": full
        & (tariff != ESTIMATE)
        & ((capacity < book.top[tariff]) | (not book.is_by_weight_alone) & (capacity > 0)),
        "truck_pallets": lanes.given("truck_pallets"),
        "max_trucks": full | lanes.given("max_trucks"),
        "min_order_value": lanes.get("min_order_value") > 0,
    }
    return np.array([masks[name] & best.solved for name in _LIFTED])
