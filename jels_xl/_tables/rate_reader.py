"""Builds tariffs from a rate sheet's entries. A fault spoils its own tariff and no other."""

from dataclasses import dataclass, field, replace
from math import inf
from typing import Any

from .. import _limits
from .._errors import JelsError, Notice
from .._model.fields import RATE_FIELD
from .._model.rates import name_key
from .._model.tariff import Band, Tariff, title_of
from .._wording import figure
from .grid import CellError, Grid, is_error, refuse_broken, shown, text_of
from .headers import mapped_columns
from .measures import NO_MEASURE, Measure, Scale, measure_of, misfit, unit_complaint
from .numbers import NumberStyle
from .options import ReadOptions
from .rate_bounds import Reach, closed_bounds, just_below, reach_of
from .rate_layout import RateLayout
from .rate_notes import stated_bases, stated_weight_unit
from .rate_prices import Price, is_no_price, price_of, quoted_distance, settle_flat_bands
from .rate_rows import read_rate_table
from .rate_words import RATE_WORDS, Entry, Given, RateTable

_YES_NO = dict.fromkeys(("yes", "y", "true", "1", "ja", "oui"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "nein", "non"), False
)
_PLAIN_TERMS = ("discount", "fuel_surcharge", "over_declare", "transit_days", "default_distance")


@dataclass
class RateSheet:
    tariffs: list[Tariff] = field(default_factory=list)
    spoiled: dict[str, str] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    currencies: set[str] = field(default_factory=set)


def read_rate_sheet(grid: Grid, layout: RateLayout, options: ReadOptions) -> RateSheet:
    grid = grid.in_memory(_limits.RATE_ROWS)
    header_row = grid.head[layout.row]
    mapped = {
        k for k, v in options.mapping.items() if k in RATE_WORDS.fields and mapped_columns(header_row, v)
    }
    options.mapped.update(mapped)
    table = read_rate_table(grid, layout, "tariff" in mapped)
    style = NumberStyle(grid.delimiter)
    givens = [g for entry in table.entries for g in (*entry.bounds, *entry.prices, *entry.terms)]
    style.observe_cells(given.cell for given in (*givens, *table.terms))
    groups: dict[str, list[Entry]] = {}
    for entry in table.entries:
        groups.setdefault(name_key(entry.name), []).append(entry)
    for entries in groups.values():
        style.observe_ascending(given.cell for entry in entries for given in entry.bounds)

    sheet = RateSheet(notices=table.notices, currencies=style.currencies)
    bases, unit = stated_bases(table.captions), stated_weight_unit(table.captions)
    for entries in groups.values():
        builder = _Builder(table, entries, Scale(style), options)
        try:
            sheet.tariffs.append(builder.build(bases, unit))
            sheet.notices += builder.notices
        except JelsError as error:
            sheet.spoiled[entries[0].name] = str(error)
    sheet.notices = list(dict.fromkeys(sheet.notices))
    return sheet


class _Builder:
    def __init__(self, table: RateTable, entries: list[Entry], scale: Scale, options: ReadOptions) -> None:
        self.table, self.scale, self.options = table, scale, options
        self.name, self.place = entries[0].name, entries[0].place
        self.entries = [entry for entry in entries if entry.bounds or entry.prices]
        self.own_terms: dict[str, list[Given]] = {}
        for given in (given for entry in entries for given in entry.terms if not is_no_price(given)):
            self.own_terms.setdefault(given.header.field.name, []).append(given)
        self.notices: list[Notice] = []

    def build(self, bases: list[Measure], stated_unit: Measure) -> Tariff:
        if is_error(self.name):
            raise JelsError(f"{self.place}: the tariff's name is the error {self.name}. Correct it.")
        unit = self._unit("weight") or stated_unit
        self.scale.adopt(self._unit("distance") or NO_MEASURE)
        self.scale.adopt(unit)
        bare_is_lower = any(text_of(g.cell) == "0" for entry in self.entries[:1] for g in entry.bounds)
        reaches = [reach_of(entry, self.scale, unit, bare_is_lower) for entry in self.entries]
        prices = [
            [
                price_of(given, entry, self.table, bases, self.scale)
                for given in entry.prices
                if not is_no_price(given)
            ]
            for entry in self.entries
        ]
        prices = settle_flat_bands(list(zip(reaches, prices, strict=True)))
        # A weight that names no unit is in that of the prices.
        for price in (price for row in prices for price in row):
            self.scale.adopt(price.measure)
        amounts = [self._amounts(row) for row in prices]
        terms = {name: value for name in _PLAIN_TERMS if (value := self._term(name)) is not None}
        if distance := self._follow_distance(prices, amounts):
            terms["default_distance"] = distance
        minimum, by_band = self._minimums()
        bands = self._bands(reaches, amounts, by_band)
        tariff = Tariff(
            self._with_truck(bands, reaches, amounts),
            self.name,
            minimum_charge=minimum,
            weight_unit=self.scale.units.get("weight"),
            distance_unit=self.scale.units.get("distance"),
            _layout=self.table.layout,
            **terms,
        )
        self._warn(tariff)
        return tariff

    def _givens(self, name: str) -> list[Given]:
        shared = [given for given in self.table.terms if given.header.field.name == name]
        return self.own_terms.get(name) or shared

    def _value(self, given: Given) -> Any:
        column, header = given.header.field, given.header.measure
        try:
            refuse_broken(given.cell)
            if column.name == "over_declare":
                if (answer := _YES_NO.get(text_of(given.cell).casefold())) is None:
                    raise CellError(f"is {shown(given.cell)}. Enter yes or no.")
                return answer
            if column.rule is None:
                unit = measure_of(text_of(given.cell)).units.get(
                    dimension := column.name.removesuffix("_unit")
                )
                if unit is None:
                    raise CellError(
                        f"is {shown(given.cell)}. Enter "
                        f"{'lb or kg' if dimension == 'weight' else 'mi or km'}."
                    )
                return unit
            if word := misfit(header, column):
                raise CellError(f"is {unit_complaint(word, column)}")
            value = self.scale.number(given.cell, column, header)
        except CellError as error:
            raise JelsError(f"{given.address}: {column.name} {error}") from None
        if column.rule.broken_by(value):
            raise JelsError(f"{given.address}: {column.rule.complaint(column.name, value)}")
        return value

    def _term(self, name: str) -> Any:
        """A term that is given once, or the same on every row; an option replaces it."""
        givens = self._givens(name)
        if name in self.options.terms:
            if givens:
                value = figure(self.options.terms[name])
                self.notices.append(Notice(f"The {name} given as an option, {value}, replaces the file's."))
            return self.options.terms[name]
        values = [self._value(given) for given in givens]
        for given, value in zip(givens, values, strict=True):
            if value != values[0]:
                raise JelsError(
                    f"{givens[0].address} and {given.address}: {name} is both {shown(givens[0].cell)} and "
                    f"{shown(given.cell)}. It belongs to the whole tariff: give it once."
                )
        return values[0] if values else None

    def _unit(self, dimension: str) -> Measure | None:
        named = self._term(f"{dimension}_unit")
        return Measure({dimension: named}) if named else None

    def _minimums(self) -> tuple[float, list[float | None]]:
        """The tariff's minimum, or else one for each entry."""
        name = "minimum_charge"
        by_band = [
            [g for g in e.terms if g.header.field.name == name and not is_no_price(g)] for e in self.entries
        ]
        values = [self._value(givens[0]) if givens else None for givens in by_band]
        distinct = set(values) - {None}
        if name in self.options.terms or len(distinct) < 2:
            return self._term(name) or 0.0, [None] * len(values)
        if None in values:
            place = self.entries[values.index(None)].place
            self.notices.append(
                Notice(f"{place}: other bands each have a minimum charge; this one has none.")
            )
        return 0.0, values

    def _amounts(self, prices: list[Price]) -> dict[str, float]:
        amounts: dict[str, float] = {}
        for price in prices:
            if price.kind in amounts and amounts[price.kind] and price.value:
                raise JelsError(
                    f"{price.given.address}: this band has two prices of the same kind. Clear one."
                )
            size = 1.0
            for dimension in price.measure.units:
                size *= price.measure.size(dimension, self.scale.units[dimension])
            amounts[price.kind] = amounts.get(price.kind, 0) + price.value / size
        return amounts

    def _follow_distance(self, prices: list[list[Price]], amounts: list[dict[str, float]]) -> float | None:
        """Table I prints each price twice, outright and per mile. The first is exact, so scale that."""
        names = {price.given.header.field.name for row in prices for price in row}
        pairs = [tuple(sorted(row, key=len)) for row in amounts]
        doubled = {("rate", "rate_per_distance"), ("flat_charge", "charge_per_distance")}
        if names & {"rate_per_distance"} or ("rate", "rate_per_distance") not in pairs:
            return None
        if not doubled.issuperset(pairs):
            pairs = []
        distance = quoted_distance(amounts[: len(pairs)], [(pair[0], pair[1]) for pair in pairs], self.place)
        for row, (outright, by_distance) in zip(amounts, pairs, strict=True):
            row[by_distance] = row.pop(outright) / distance
        return distance

    def _bands(
        self, reaches: list[Reach], amounts: list[dict[str, float]], minimums: list[float | None]
    ) -> list[Band]:
        rows = [
            row for row in zip(self.entries, reaches, amounts, minimums, strict=True) if not row[1].truckload
        ]
        if self.table.is_matrix:
            rows = self._served(rows)
        bands = []
        has_minimum = "minimum_charge" in self.own_terms
        for (entry, _, prices, minimum), (low, high) in zip(
            rows, closed_bounds([row[1] for row in rows]), strict=True
        ):
            if not prices and not has_minimum:
                raise JelsError(f"{entry.place}: this band has no price. Enter one, or 0 if it is free.")
            if not entry.bounds and len(rows) > 1 and any(None not in (r[1].low, r[1].high) for r in rows):
                raise JelsError(f"{entry.place}: this price has no weights. Enter them, or delete the row.")
            bands.append(Band(low, high, minimum_charge=minimum, _place=entry.place, **prices))
        return bands

    def _served(self, rows: list[Any]) -> list[Any]:
        """In a matrix, a tariff ends where its prices do; a hole between prices is a fault."""

        def start(reach: Reach) -> float:
            return reach.low if reach.low is not None else 0.0 if reach.high_excluded else reach.high or inf

        priced = [start(row[1]) for row in rows if row[2]]
        if not priced:
            return []
        for entry, reach, prices, _ in rows:
            if not prices and min(priced) < start(reach) < max(priced):
                raise JelsError(
                    f"{entry.place}: there is no price, though heavier and lighter bands have one. Enter it."
                )
        end = min(
            (row[1].low for row in rows if not row[2] and (row[1].low or 0) > max(priced)), default=None
        )
        return [
            (
                entry,
                replace(reach, high=just_below(end))
                if end and reach.high is None and start(reach) == max(priced)
                else reach,
                prices,
                minimum,
            )
            for entry, reach, prices, minimum in rows
            if prices
        ]

    def _with_truck(
        self, bands: list[Band], reaches: list[Reach], amounts: list[dict[str, float]]
    ) -> list[Band]:
        """A truck's capacity ends the tariff, and its price is a band at just that weight."""
        capacity = self._term("truck_capacity")
        rows = zip(self.entries, reaches, amounts, strict=True)
        trucks = [
            (entry.place, reach.high or reach.low, prices)
            for entry, reach, prices in rows
            if reach.truckload and prices
        ]
        for given in self._givens("truckload_charge"):
            as_price = replace(given, header=replace(given.header, field=RATE_FIELD["flat_charge"]))
            price = price_of(as_price, Entry("", ""), self.table, [], self.scale)
            self.scale.adopt(price.measure)
            trucks.append((given.address, None, self._amounts([price])))
        for place, weight, _ in trucks:
            if not (weight or capacity):
                raise JelsError(
                    f'{place}: a truck\'s price needs its capacity. Add "Truck capacity" and the weight.'
                )
        whole = [Band(w or capacity, w or capacity, _place=place, **prices) for place, w, prices in trucks]
        end = min([band.to_weight or inf for band in whole] + [capacity or inf])
        if end == inf:
            return bands
        heaviest = max((band.from_weight or 0 for band in bands if (band.from_weight or 0) <= end), default=0)
        kept = []
        for band in bands:
            is_last = band.to_weight is None and (band.from_weight is None or band.from_weight == heaviest)
            if (band.from_weight or 0) <= end and not (whole and band.from_weight == end):
                kept.append(replace(band, to_weight=end) if is_last or (band.to_weight or 0) > end else band)
        past = [band for band in bands if band.from_weight is None and (band.to_weight or inf) > end]
        for extra in sorted(past, key=lambda band: band.to_weight or inf)[1:]:
            kept = [band for band in kept if band._place != extra._place]
        return kept + whole

    def _warn(self, tariff: Tariff) -> None:
        title = title_of(self.name)
        for lighter, heavier in tariff._schedule.gaps():
            self.notices.append(
                Notice(
                    f"{lighter.place} and {heavier.place}: {title} has no band "
                    f"from {figure(lighter.high)} to "
                    f"{figure(heavier.low)}, so those weights are billed as {figure(heavier.low)}."
                )
            )
        last = tariff._schedule.spans[-1]
        if last.high == inf and not (last.prices[1] or last.prices[3]) and any(last.prices):
            words = f"{last.place}: {title} has one price for any weight from {figure(last.low)} up."
            self.notices.append(Notice(f"{words} If a truck has a limit, give to_weight or truck_capacity."))
        self.notices += [Notice(text) for text in self.scale.share_warnings()]
