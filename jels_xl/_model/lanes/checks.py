"""What a lane must satisfy by itself, before any tariff is looked at."""

from functools import cache

import numpy as np

from ..._limits import SMALLEST_NUMBER
from ..._wording import figure
from ..arrays import Array, any_of
from ..fields import LANE_RULES, REQUIRED
from .table import Faults, LaneTable

_NEEDS = (
    ("truck_volume", "unit_volume"),
    ("weight_per_volume", "unit_volume"),
    ("demand_sd", "service_level"),
    ("service_level", "demand_sd"),
)


def check_lanes(lanes: LaneTable, explain: bool = True) -> Faults:
    faults = Faults(lanes, explain)
    if lanes.unread:
        rows = enumerate(lanes.rows.tolist())
        faults.messages = {position: lanes.unread[row] for position, row in rows if row in lanes.unread}
    for name in _suspect_columns(lanes):
        _check_column(faults, name)
    _check_production(faults)
    _check_options(faults)
    return faults


@cache
def _bounds(names: tuple[str, ...]) -> Array:
    rules = [LANE_RULES[name] for name in names]
    lows = [np.inf if rule.whole else max(rule.low, SMALLEST_NUMBER) for rule in rules]
    return np.array([lows, [rule.high for rule in rules]])


def _suspect_columns(lanes: LaneTable) -> list[str]:
    """A screen by each column's extremes, so that plainly good columns cost two passes."""
    names = tuple(name for name in lanes.numbers if name in LANE_RULES)
    values = np.array([lanes.numbers[name] for name in names])
    low, high = _bounds(names)
    plain = (values.min(axis=1) >= low) & (values.max(axis=1) <= high)
    return [name for name, is_plain in zip(names, plain.tolist(), strict=True) if not is_plain]


def _check_column(faults: Faults, name: str) -> None:
    rule, values = LANE_RULES[name], faults.lanes.numbers[name]
    if name in REQUIRED:
        faults.add(np.isnan(values), name, f"{name} is blank. Enter {rule.text}.")
    faults.add(rule.broken_by(values), name, lambda i: rule.complaint(name, values[i]))


def _check_production(faults: Faults) -> None:
    lanes = faults.lanes
    demand, production = lanes.get("demand"), lanes.get("production_rate")
    needed = demand / (1 - lanes.get("defect_rate", 0))

    def too_slow(i: int) -> str:
        what = "demand" if needed[i] == demand[i] else "demand plus defects"
        return (
            f"production_rate is {figure(production[i])}, which is not above {what} "
            f"({figure(needed[i])}). Enter what the vendor could make in a full year."
        )

    faults.add(production <= needed, "production_rate", too_slow)
    if any_of(free := lanes.get("vendor_holding_cost") == 0):
        faults.add(
            free & (lanes.get("setup_cost") > 0),
            "vendor_holding_cost",
            "vendor_holding_cost is 0 while setup_cost is not, so the best batch would be endless. "
            "Enter a holding cost above 0.",
        )


def _check_options(faults: Faults) -> None:
    lanes = faults.lanes
    if "service_level" in lanes.numbers:
        faults.add(
            lanes.given("service_level") & lanes.given("backorder_cost"),
            "backorder_cost",
            "backorder_cost plans shortages while service_level guards against them, and the model "
            "cannot price both. Clear one of the two.",
        )
    for name, needs in _NEEDS:
        if name in lanes.numbers:
            faults.add(
                (lanes.get(name) > 0) & ~lanes.given(needs),
                needs,
                f"{needs} is blank, but {name} needs it. Enter it, or clear {name}.",
            )
