"""The weights that one tariff's entries cover."""

import re
from dataclasses import dataclass, replace
from math import inf

from ..._errors import JelsError
from ..._model.fields import RATE_FIELD
from ..._wording import quoted
from ..cells.breaks import Bound, label_of
from ..cells.grid import CellError, shown, text_of
from ..cells.measures import Measure, Scale, misfit, unit_complaint
from ..cells.numbers import looks_numeric, tidy
from .words import BREAK, WEIGHT, Entry, Given

_NO_BOUND = re.compile(r"[-+∞]|inf\w*|(and|or|&) (up|over|above|more)|no limit|unlimited|max|over|above|open")


@dataclass(frozen=True)
class Reach:
    """A band's bounds as written, in the tariff's unit."""

    low: float | None = None
    high: float | None = None
    low_excluded: bool = False
    high_excluded: bool = False
    starred: bool = False
    truckload: bool = False
    labelled: bool = False


def starts_from_zero(entries: list[Entry]) -> bool:
    """After a band of "0" or "<500", a bare weight can only be where a band starts."""
    cells = [given.cell for entry in entries for given in entry.bounds]
    labels = filter(None, map(label_of, cells))
    return "0" in map(text_of, cells) or any(x.high and x.high.excluded and not x.low for x in labels)


def reach_of(entry: Entry, scale: Scale, fallback: Measure, bare_is_lower: bool) -> Reach:
    """`fallback` is the unit of a weight that names none."""
    reach = Reach()
    for given in entry.bounds:
        try:
            reach = _add(reach, given, scale, given.header.measure.over(fallback), bare_is_lower)
        except CellError as error:
            raise JelsError(f"{given.address}: {given.header.field.name} {error}") from None
    return reach


def _add(reach: Reach, given: Given, scale: Scale, unit: Measure, bare_is_lower: bool) -> Reach:
    cell, name = given.cell, given.header.field.name
    if word := misfit(given.header.measure, WEIGHT):
        raise CellError(f"is {unit_complaint(word, WEIGHT)}")
    label = label_of(cell)
    if label and not (label.family == "air" and name in ("from_weight", "to_weight") and looks_numeric(cell)):

        def weight(bound: Bound) -> float:
            return _tidy(
                float(scale.style.plain(bound.digits, tidy(cell)))
                * scale.factor(bound.measure.over(unit), WEIGHT)
            )

        reach = replace(reach, starred=label.starred, truckload=label.truckload, labelled=True)
        if label.low:
            reach = replace(reach, low=weight(label.low), low_excluded=label.low.excluded)
        if label.high:
            reach = replace(reach, high=weight(label.high), high_excluded=label.high.excluded)
        return reach
    if name in ("from_weight", "to_weight") and _NO_BOUND.fullmatch(tidy(text_of(cell)).casefold()):
        return reach
    if (
        name in (WEIGHT.name, BREAK.name)
        and isinstance(cell, str)
        and not looks_numeric(cell)
        and "#" not in cell
        and not re.match(r"\d", cell)
    ):
        raise CellError(f'is {quoted(cell)}, which is not a weight band. Write it as "100-499" or "500+".')
    value = _tidy(scale.number(cell, RATE_FIELD["from_weight"], unit))
    if name == "to_weight":
        return replace(reach, high=value)
    if name != "from_weight" and value < 0:
        return replace(reach, high=-value, high_excluded=True)
    if name == WEIGHT.name and not bare_is_lower:
        raise CellError(
            f'is {shown(cell)}, which could start a band or end it. Head the weights "From" or "Up to".'
        )
    return replace(reach, low=value)


def _tidy(weight: float) -> float:
    """Without the noise of a conversion, so that "500 g" meets "0.5 kg"."""
    return float(f"{weight:.15g}")


def closed_bounds(reaches: list[Reach]) -> list[tuple[float | None, float | None]]:
    """Bounds as a Band takes them: an excluded one is left out where a neighbour implies it."""
    lows = sorted({r.low for r in reaches if r.low is not None})
    included_lows = {r.low for r in reaches if not r.low_excluded}
    excluded_lows = {r.low for r in reaches if r.low_excluded}
    highs = {r.high for r in reaches if not r.high_excluded}

    def next_low(low: float | None) -> float:
        return next((other for other in lows if low is None or other > low), inf)

    # A band that runs on to an "over 30" includes 30.
    highs |= {next_low(r.low) for r in reaches if r.high is None} & excluded_lows
    bounds = []
    for reach in reaches:
        low, high = reach.low, reach.high
        if high is None and next_low(low) in excluded_lows:
            high = next_low(low)
        elif reach.high_excluded and high in included_lows and next_low(low or 0.0) == high:
            low, high = low or 0.0, None
        elif reach.high_excluded and high is not None:
            high = just_below(high)
        if reach.low_excluded and low in highs and (high is not None or next_low(low) == inf):
            low = None
        bounds.append((low, high))
    return bounds


def just_below(weight: float) -> float:
    return weight * (1 - 1e-12)
