"""The charge for a shipment of a given weight, and a tariff's bands as they work out in practice."""

from dataclasses import dataclass
from math import inf, isnan

import numpy as np

from ..._errors import JelsError
from ..._wording import figure, listed, money
from ..arrays import Array
from ..fields import ESTIMATE_INPUTS, LANE_RULES, POSITIVE, Rule
from ..table import OK, Column, Shown, Table, Value, table_of
from .book import RateBook
from .curve import Curve, curve_of, estimate_curve
from .tariff import Tariff, title_of


@dataclass(frozen=True)
class Freight(Shown):
    """What one shipment pays. `billed_weight` is in the tariff's unit."""

    charge: float
    billed_weight: float
    over_declared: bool

    def _as_table(self) -> Table:
        return table_of(FREIGHT_COLUMNS, [vars(self)])


FREIGHT_COLUMNS = (
    Column("charge", "Charge", "money"),
    Column("billed_weight", "Billed weight", "number"),
    Column("over_declared", "Over-declared", "flag"),
)


def require(name: str, value: float, rule: Rule) -> None:
    if isnan(value):
        raise JelsError(f"{name} is blank. Enter {rule.text}.")
    if rule.broken_by(value):
        raise JelsError(rule.complaint(name, value))


def curve_at(tariff: Tariff, distance: float | None) -> Curve:
    if distance is not None:
        require("distance", distance, LANE_RULES["distance"])
    if tariff._schedule.curve:
        return tariff._schedule.curve
    distance = tariff.default_distance if distance is None else distance
    if distance is None:
        raise JelsError(f"No distance is given, but {title_of(tariff.name)} charges by distance. Give one.")
    return curve_of(tariff._schedule.bands, distance)


def estimate_at(distance: float, truckload_rate: float, truck_capacity: float, ltl_factor: float) -> Curve:
    values = (distance, ltl_factor, truckload_rate, truck_capacity)
    for name, value in zip(ESTIMATE_INPUTS, values, strict=True):
        require(name, value, LANE_RULES[name])
    return estimate_curve(*(np.array([value], float) for value in values))


def rate_weights(curve: Curve, weights: Array) -> tuple[Array, Array, Array]:
    """Charge, billed weight and over-declaring. The charge is NaN for a weight that has none."""
    at_once = max(1, 1_000_000 // curve.pieces.shape[1])
    with np.errstate(all="ignore"):
        parts = [curve.rate(weights[i : i + at_once], 1.0) for i in range(0, len(weights), at_once)]
    charge, billed, over = map(np.concatenate, zip(*parts, strict=True))
    return np.where(POSITIVE.broken_by(weights), np.nan, charge), billed, over


def rate_weight(curve: Curve, weight: float) -> Freight:
    require("weight", weight, POSITIVE)
    charge, billed, over = (values[0] for values in rate_weights(curve, np.array([weight], float)))
    if isnan(charge):
        raise JelsError(
            f"weight is {figure(weight)}, above the heaviest that has a charge "
            f"({figure(curve.pieces[0, -1, 0])}). Split the shipment, or extend the rates."
        )
    return Freight(float(charge), float(billed), bool(over))


RATES_COLUMNS = (
    Column("tariff", "Tariff", "text"),
    Column("status", "Status", "text"),
    Column("from_weight", "From weight", "number"),
    Column("to_weight", "To weight", "number"),
    Column("flat_charge", "Flat charge", "money"),
    Column("rate", "Rate per unit of weight", "rate"),
    Column("billed_as", "Billed as", "text"),
    Column("over_declare_to", "Over-declare to", "number"),
    Column("weight_unit", "Weight unit", "text"),
    Column("read_as", "Read as", "text"),
)


def describe_rates(book: RateBook, distance: float | list[float | None] | None = None) -> Table:
    """`distance` is one for all tariffs, or one for each in its own unit."""
    distances = distance if isinstance(distance, list) else [distance] * len(book.tariffs)
    rows = [row for pair in zip(book.tariffs, distances, strict=True) for row in effective_bands(*pair)]
    rows += [{"tariff": name, "status": reason} for name, reason in book.spoiled.items()]
    return table_of(RATES_COLUMNS, rows)


def effective_bands(tariff: Tariff, distance: float | None) -> list[dict[str, Value]]:
    """What is really paid at each weight, with terms and over-declaring worked in.

    A tariff by distance that has no distance to go on is shown for 1,000 miles or km.
    """
    if tariff._schedule.by_distance and distance is None:
        distance = tariff.default_distance or 1000.0
    spans = tariff._schedule.spans
    common = {"tariff": tariff.name, "status": OK, "weight_unit": tariff.weight_unit}
    rows: list[dict[str, Value]] = []
    start, last_price = 0.0, None
    for edge, flat, rate, billed, over in curve_at(tariff, distance).pieces[:, :, 0].T.tolist():
        end = float(f"{edge:.12g}")
        price = (f"{flat:.12g}", f"{rate:.12g}")
        if rows and (price == last_price or (end == start and _meets(rows[-1], flat + rate * end))):
            rows[-1]["to_weight"] = None if end == inf else end
        else:
            is_minimum = any(s.minimum * (1 + tariff.fuel_surcharge) == flat > 0 for s in spans)
            in_gap = end <= billed * (1 + 1e-9) and not any(s.low == s.high == billed for s in spans)
            words = "own weight" if rate else f"the next band's {figure(billed)}" if in_gap else "flat charge"
            words = "minimum charge" if is_minimum and not rate else words
            rows.append(
                common
                | {"from_weight": start, "to_weight": None if end == inf else end}
                | {"flat_charge": flat, "rate": rate, "over_declare_to": billed if over else None}
                | {"billed_as": f"over-declared to {figure(billed)}" if over else words}
            )
            last_price = price
        start = end
    rows[0]["read_as"] = read_as(tariff, distance)
    return rows


def _meets(row: dict[str, Value], charge: float) -> bool:
    """Whether a row's own price at its last weight is this charge."""
    flat, rate, end = (float(row[key] or 0) for key in ("flat_charge", "rate", "to_weight"))
    return abs(flat + rate * end - charge) <= 1e-9 * charge


def read_as(tariff: Tariff, distance: float | None) -> str:
    """Layout, units and terms in one line."""
    minimums = {span.minimum for span in tariff._schedule.spans}
    terms = [
        tariff.discount and f"{figure(tariff.discount * 100)}% discount",
        tariff.fuel_surcharge and f"{figure(tariff.fuel_surcharge * 100)}% fuel surcharge",
        max(minimums) and (f"minimum {money(max(minimums))}" if len(minimums) == 1 else "minimums by band"),
    ]
    included = listed([term for term in terms if term])
    by_distance = tariff._schedule.by_distance and distance is not None
    parts = [
        tariff._layout,
        f"weights in {tariff.weight_unit}" if tariff.weight_unit else "weights in the lane's unit",
        by_distance
        and f"by distance, shown for {figure(distance or 0)} {tariff.distance_unit or ''}".strip(),
        included and f"with {included}",
        tariff.transit_days and f"days in transit: {figure(tariff.transit_days)}",
        not tariff.over_declare and "no over-declaring",
    ]
    return "; ".join(part for part in parts if part)
