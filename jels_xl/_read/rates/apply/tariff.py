"""One tariff's entries become that tariff."""

from dataclasses import replace
from math import inf

from ...._errors import JelsError, Notice
from ...._model.freight.tariff import Tariff, check_band_count, title_of
from ...._wording import figure
from ...cells.grid import is_error
from ...cells.measures import NO_MEASURE, Measure, Scale
from ..reading import Reading
from ..words import FLAT_CHARGE, WEIGHT
from .bands import PricedRow, bands_of, served, with_trucks
from .bounds import Reach, reach_of
from .entries import Entry
from .prices import Price, amounts_of, follow_distance, price_of, settle_flat_bands
from .terms import Terms

_PLAIN_TERMS = ("discount", "fuel_surcharge", "over_declare", "transit_days", "default_distance")


def tariff_of(entries: list[Entry], reading: Reading, terms: Terms, scale: Scale) -> Tariff:
    name, place = entries[0].name, entries[0].place
    if is_error(name):
        raise JelsError(f"{place}: the tariff's name is the error {name}. Correct it.")
    entries = [entry for entry in entries if entry.bounds or entry.prices]
    check_band_count(len(entries) or 1, name)
    unit = terms.unit("weight") or reading.weight_unit
    scale.adopt(unit.over(terms.unit("distance") or NO_MEASURE))
    reaches = [reach_of(entry, scale, unit, reading.bare_weights == "start") for entry in entries]
    written = next(iter(reading.weights.values())).measure.over(unit)
    size = scale.factor(written, WEIGHT) if reading.per else 1.0
    prices = settle_flat_bands(
        [
            (reach, _prices(entry, reading, _run_of(reach, reading, size), scale))
            for entry, reach in zip(entries, reaches, strict=True)
        ]
    )
    amounts = [amounts_of(row, scale) for row in prices]
    plain = {term: value for term in _PLAIN_TERMS if (value := terms.value(term)) is not None}
    if reading.over_declare is not None:
        plain.setdefault("over_declare", reading.over_declare)
    if distance := follow_distance(prices, amounts, place):
        plain["default_distance"] = distance
    minimum, own_minimums = terms.minimums(entries)
    rows = list(map(PricedRow, (entry.place for entry in entries), reaches, amounts, own_minimums))
    trucks = _trucks(rows, terms, scale, is_discounted=bool(plain.get("discount")))
    rows = [row for row in rows if not row.reach.truckload]
    bands = bands_of(rows if reading.every_band_is_priced or not rows else served(rows, terms.notices))
    return Tariff(
        with_trucks(bands, trucks, terms.value("truck_capacity")),
        name,
        minimum_charge=minimum,
        weight_unit=scale.units.get("weight"),
        distance_unit=scale.units.get("distance"),
        _layout=reading.layout,
        **plain,
    )


def _run_of(reach: Reach, reading: Reading, size: float) -> Measure | None:
    """`size` turns a weight as the table writes it into the tariff's unit."""
    for run in reading.per:
        end = run.up_to * size
        if end == inf or (
            (reach.low or 0) < end * (1 - 1e-9) if reach.high is None else reach.high <= end * (1 + 1e-9)
        ):
            return run.basis
    return None


def _prices(entry: Entry, reading: Reading, answered: Measure | None, scale: Scale) -> list[Price]:
    prices = [price_of(given, entry, answered, reading.basis, scale) for given in entry.prices]
    return [price for price in prices if price.value or not reading.zero_is_no_price]


def _trucks(rows: list[PricedRow], terms: Terms, scale: Scale, is_discounted: bool) -> list[PricedRow]:
    trucks = [row for row in rows if row.reach.truckload and row.prices]
    for given in terms.givens("truckload_charge"):
        as_price = replace(given, header=replace(given.header, field=FLAT_CHARGE))
        price = price_of(as_price, Entry("", ""), None, NO_MEASURE, scale)
        trucks.append(PricedRow(given.address, Reach(), amounts_of([price], scale)))
    if trucks and is_discounted:
        words = (
            "the discount is taken off the truck's price too. "
            "If that is net already, make it a tariff of its own."
        )
        terms.notices.append(Notice(f"{trucks[0].place}: {words}"))
    return trucks


def remarks_on(tariff: Tariff) -> list[Notice]:
    title = title_of(tariff.name)
    texts = [
        f"{lighter.place} and {heavier.place}: {title} has no band from {figure(lighter.high)} to "
        f"{figure(heavier.low)}, so those weights are billed as {figure(heavier.low)}."
        for lighter, heavier in tariff._schedule.gaps()
    ]
    last = tariff._schedule.spans[-1]
    if last.high == inf and not (last.prices[1] or last.prices[3]) and any(last.prices):
        texts.append(
            f"{last.place}: {title} has one price for any weight from {figure(last.low)} up. "
            "If a truck has a limit, give to_weight or truck_capacity."
        )
    return list(map(Notice, texts))
