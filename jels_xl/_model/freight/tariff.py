"""A carrier's tariff as it is given, checked and put in order."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from math import inf, isnan
from numbers import Real

import numpy as np

from ... import _limits
from ..._errors import JelsError
from ..._wording import figure, quoted
from ..arrays import Array
from ..fields import RATE_FIELD
from ..units import check_units
from .curve import Curve, curve_of

PRICES = ("flat_charge", "rate", "charge_per_distance", "rate_per_distance")


@dataclass(frozen=True)
class Band:
    """A range of weights and its price.

    A bound that is given is included. A missing `to_weight` ends just below the next band, and a
    missing `from_weight` starts just above the one before. A `minimum_charge` here replaces the
    tariff's.
    """

    from_weight: float | None = None
    to_weight: float | None = None
    _: KW_ONLY
    flat_charge: float = 0.0
    rate: float = 0.0
    charge_per_distance: float = 0.0
    rate_per_distance: float = 0.0
    minimum_charge: float | None = None
    _place: str = field(default="", compare=False, repr=False)


@dataclass(frozen=True)
class Span:
    """A band with both of its bounds worked out."""

    low: float
    high: float
    low_open: bool
    high_open: bool
    prices: tuple[float, ...]
    minimum: float
    place: str


@dataclass(frozen=True)
class Tariff:
    """Bands and terms. A shipment pays max(minimum, (1 − discount) × band charge) × (1 + fuel).

    >>> Tariff([Band(0, rate=0.2), Band(500, rate=0.15)], minimum_charge=40).over_declare
    True
    """

    bands: Sequence[Band]
    name: str = ""
    _: KW_ONLY
    minimum_charge: float = 0.0
    discount: float = 0.0
    fuel_surcharge: float = 0.0
    over_declare: bool = True
    transit_days: float = 0.0
    default_distance: float | None = None
    weight_unit: str | None = None
    distance_unit: str | None = None
    _layout: str = field(default="", compare=False, repr=False)
    _schedule: "Schedule" = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        bands = tuple(self.bands) if isinstance(self.bands, Iterable) else (self.bands,)
        if not all(isinstance(band, Band) for band in bands) or not isinstance(self.name, str):
            raise JelsError("A Tariff takes a list of Band, and a name that is text.")
        object.__setattr__(self, "bands", bands)
        object.__setattr__(self, "_schedule", Schedule(self))

    def _with(self, **values: object) -> "Tariff":
        """A copy that is not checked or put in order again."""
        copy = object.__new__(Tariff)
        vars(copy).update(vars(self), **values)
        return copy


class Schedule:
    """A tariff's bands in order, as the numbers that a freight curve is made from."""

    def __init__(self, tariff: Tariff) -> None:
        _check(tariff)
        self.spans = _without_overlaps(_spans(tariff), tariff.name)
        self.top = self.spans[-1].high
        self.by_distance = any(span.prices[2] or span.prices[3] for span in self.spans)
        fuel = 1 + tariff.fuel_surcharge
        net = (1 - tariff.discount) * fuel
        rows = [
            (s.low, s.high, s.low_open, s.high_open, s.minimum * fuel, *(price * net for price in s.prices))
            for s in self.spans
        ]
        self.bands: Array = np.array([(*row, tariff.over_declare) for row in rows], float).T[:, :, None]

    @cached_property
    def curve(self) -> Curve | None:
        """None if it depends on the distance."""
        return None if self.by_distance else curve_of(self.bands, 0.0)

    def gaps(self) -> list[tuple[Span, Span]]:
        return [(a, b) for a, b in pairwise(self.spans) if b.low - a.high > 1 + 1e-9 and b.low < b.high]


def title_of(name: str) -> str:
    return f"tariff {quoted(name)}" if name else "the tariff"


def scaled(tariff: Tariff, factor: float) -> Tariff:
    """The tariff with every charge multiplied."""
    bands = [
        replace(
            band,
            minimum_charge=band.minimum_charge and band.minimum_charge * factor,
            **{price: getattr(band, price) * factor for price in PRICES},
        )
        for band in tariff.bands
    ]
    return replace(tariff, bands=bands, minimum_charge=tariff.minimum_charge * factor)


def check_band_count(count: int, name: str) -> None:
    if not 1 <= count <= _limits.BANDS_PER_TARIFF:
        raise JelsError(
            f"There are {count:,} bands in {title_of(name)}. Give from 1 to "
            f"{_limits.BANDS_PER_TARIFF:,}; if these are several tariffs, name each one."
        )


def _check(tariff: Tariff) -> None:
    check_units(tariff.weight_unit, tariff.distance_unit)
    check_band_count(len(tariff.bands), tariff.name)
    terms = ("minimum_charge", "discount", "fuel_surcharge", "transit_days", "default_distance")
    _check_numbers(tariff, terms, f"In {title_of(tariff.name)}")
    for number, band in enumerate(tariff.bands, 1):
        place = band._place or f"Band {number}"
        _check_numbers(band, ("from_weight", "to_weight", "minimum_charge", *PRICES), place)
        if band.from_weight is not None and band.to_weight is not None and band.from_weight > band.to_weight:
            raise JelsError(
                f"{place}: the band runs from {figure(band.from_weight)} down to "
                f"{figure(band.to_weight)}. Put the lighter weight first."
            )


def _check_numbers(holder: Band | Tariff, names: Sequence[str], place: str) -> None:
    for name in names:
        value, rule = getattr(holder, name), RATE_FIELD[name].rule
        if rule is None or value is None or (name == "to_weight" and value == inf):
            continue
        if not isinstance(value, float | int | Real) or isnan(value):
            raise JelsError(f"{place}: {name} is {quoted(value)}. Enter {rule.text}.")
        if rule.broken_by(value):
            raise JelsError(f"{place}: {rule.complaint(name, float(value))}")


def _spans(tariff: Tariff) -> list[Span]:
    bands = [(band, band._place or f"Band {n}") for n, band in enumerate(tariff.bands, 1)]
    given = [(band.from_weight, band.to_weight) for band, _ in bands]
    # A band with no bounds at all takes the end that the others leave open.
    rest_is_heavy = any(low is None and high is not None for low, high in given)

    def order(bounds: tuple[float | None, float | None]) -> tuple[float, float]:
        low, high = bounds
        if low is not None:
            return low, inf if high is None else high
        return (high, -inf) if high is not None else (inf if rest_is_heavy else -inf, 0)

    distinct = sorted(dict.fromkeys(given), key=order)
    before = dict(zip(distinct[1:], distinct, strict=False))
    after = dict(pairwise(distinct))
    spans = []
    for (band, place), bounds in zip(bands, given, strict=True):
        low, high = bounds
        low_open, high_open = low is None and bounds in before, high is None and bounds in after
        if low is None:
            low = before[bounds][1] if low_open else 0.0
        if high is None:
            high = after[bounds][0] if high_open else inf
        if low is None or high is None or (low >= high and (low_open or high_open)):
            raise JelsError(f"{place}: it is not clear where this band starts and ends. Give both weights.")
        minimum = tariff.minimum_charge if band.minimum_charge is None else band.minimum_charge
        prices = tuple(float(getattr(band, price)) for price in PRICES)
        spans.append(Span(float(low), float(high), low_open, high_open, prices, float(minimum), place))
    return sorted(spans, key=lambda span: (span.low, span.high))


def _without_overlaps(spans: list[Span], name: str) -> list[Span]:
    kept = spans[:1]
    for span in spans[1:]:
        last = kept[-1]
        if span.low >= last.high and (span.low, span.high) != (last.low, last.high):
            kept.append(span)
        elif (span.prices, span.minimum) != (last.prices, last.minimum):
            raise JelsError(
                f"{last.place} and {span.place}: two bands of {title_of(name)} overlap at different prices "
                f"({_range(last)} and {_range(span)}). Correct or delete one, or name them as two tariffs."
            )
        elif span.high > last.high:
            kept[-1] = replace(last, high=span.high, high_open=span.high_open, place=span.place)
    return kept


def _range(span: Span) -> str:
    return f"{figure(span.low)} and up" if span.high == inf else f"{figure(span.low)} to {figure(span.high)}"
