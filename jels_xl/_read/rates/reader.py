"""Builds tariffs from a rate sheet's entries. A fault spoils its own tariff and no other."""

import re
from dataclasses import dataclass, field, replace
from math import inf

from ... import _limits
from ..._errors import JelsError, Notice
from ..._model.fields import RATE_FIELD
from ..._model.freight.book import name_key
from ..._model.freight.tariff import Tariff, check_band_count, title_of
from ..._wording import figure, quoted
from ..cells.grid import Grid, is_error
from ..cells.headers import mapped_fields
from ..cells.measures import NO_MEASURE, Measure, Scale
from ..cells.numbers import NumberStyle
from ..options import ReadOptions
from .bands import PricedRow, bands_of, served, with_trucks
from .bounds import Reach, reach_of, starts_from_zero
from .entries import read_entries
from .layout import RateLayout
from .notes import stated_bases, stated_weight_unit
from .prices import amounts_of, follow_distance, is_no_price, price_of, settle_flat_bands
from .terms import Terms
from .words import RATE_WORDS, Entry, RateTable

_PLAIN_TERMS = ("discount", "fuel_surcharge", "over_declare", "transit_days", "default_distance")


@dataclass
class RateSheet:
    tariffs: list[Tariff] = field(default_factory=list)
    spoiled: dict[str, str] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    currencies: set[str] = field(default_factory=set)


def read_rate_sheet(grid: Grid, layout: RateLayout, options: ReadOptions) -> RateSheet:
    grid = grid.in_memory(_limits.RATE_ROWS)
    mapped = mapped_fields(grid.head[layout.row], RATE_WORDS, options)
    options.mapped.update(mapped)
    table = read_entries(grid, layout, "tariff" in mapped)
    style = NumberStyle(grid.delimiter)
    givens = [g for entry in table.entries for g in (*entry.bounds, *entry.prices, *entry.terms)]
    style.observe_cells(given.cell for given in (*givens, *table.terms))
    groups: dict[str, list[Entry]] = {}
    for entry in table.entries:
        groups.setdefault(name_key(entry.name), []).append(entry)
    for entries in groups.values():
        style.observe_ascending(given.cell for entry in entries for given in entry.bounds)

    sheet = RateSheet(notices=table.notices + _near_twins(groups), currencies=style.currencies)
    bases, unit = stated_bases(table.captions), stated_weight_unit(table.captions)
    for entries in groups.values():
        scale = Scale(style)
        terms = Terms(entries, table.terms, options.terms, scale)
        try:
            sheet.tariffs.append(_tariff(table, entries, terms, scale, bases, unit))
            sheet.notices += [
                *terms.notices,
                *_doubts(sheet.tariffs[-1]),
                *map(Notice, scale.share_warnings()),
            ]
        except JelsError as error:
            sheet.spoiled[entries[0].name] = str(error)
    sheet.notices = list(dict.fromkeys(sheet.notices))
    return sheet


def _near_twins(groups: dict[str, list[Entry]]) -> list[Notice]:
    """A stray mark in a name would take its band away from the tariff that it belongs to."""
    first: dict[str, Entry] = {}
    notices = []
    for key, (entry, *_) in groups.items():
        twin = first.setdefault(re.sub(r"[\W_]+", " ", key).strip(), entry)
        if twin is not entry:
            names = f"{quoted(twin.name)} and {quoted(entry.name)}"
            words = f"{names} were read as two tariffs. If they are one, spell them alike."
            notices.append(Notice(f"{twin.place} and {entry.place}: {words}"))
    return notices


def _tariff(
    table: RateTable, entries: list[Entry], terms: Terms, scale: Scale, bases: list[Measure], unit: Measure
) -> Tariff:
    """`bases` and `unit` are what the titles and notes say of prices and weights."""
    name, place = entries[0].name, entries[0].place
    if is_error(name):
        raise JelsError(f"{place}: the tariff's name is the error {name}. Correct it.")
    entries = [entry for entry in entries if entry.bounds or entry.prices]
    check_band_count(len(entries) or 1, name)
    unit = terms.unit("weight") or unit
    scale.adopt(unit.over(terms.unit("distance") or NO_MEASURE))
    bare_is_lower = starts_from_zero(entries)
    reaches = [reach_of(entry, scale, unit, bare_is_lower) for entry in entries]
    prices = settle_flat_bands(
        [
            (
                reach,
                [
                    price_of(given, entry.basis, table, bases, scale)
                    for given in entry.prices
                    if not is_no_price(given)
                ],
            )
            for entry, reach in zip(entries, reaches, strict=True)
        ]
    )
    amounts = [amounts_of(row, scale) for row in prices]
    plain = {term: value for term in _PLAIN_TERMS if (value := terms.value(term)) is not None}
    if distance := follow_distance(prices, amounts, place):
        plain["default_distance"] = distance
    minimum, own_minimums = terms.minimums(entries)
    rows = list(map(PricedRow, (entry.place for entry in entries), reaches, amounts, own_minimums))

    trucks = [row for row in rows if row.reach.truckload and row.prices]
    for given in terms.givens("truckload_charge"):
        as_price = replace(given, header=replace(given.header, field=RATE_FIELD["flat_charge"]))
        trucks.append(
            PricedRow(given.address, Reach(), amounts_of([price_of(as_price, None, table, [], scale)], scale))
        )
    if trucks and plain.get("discount"):
        words = (
            "the discount is taken off the truck's price too. If that is net "
            "already, make it a tariff of its own."
        )
        terms.notices.append(Notice(f"{trucks[0].place}: {words}"))
    rows = [row for row in rows if not row.reach.truckload]
    bands = bands_of(served(rows, terms.notices) if table.is_matrix and rows else rows)
    return Tariff(
        with_trucks(bands, trucks, terms.value("truck_capacity")),
        name,
        minimum_charge=minimum,
        weight_unit=scale.units.get("weight"),
        distance_unit=scale.units.get("distance"),
        _layout=table.layout,
        **plain,
    )


def _doubts(tariff: Tariff) -> list[Notice]:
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
