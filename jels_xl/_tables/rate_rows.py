"""Turns the rows under a rate sheet's header into entries, and what is left into terms and captions."""

import re
from dataclasses import replace

from .._errors import JelsError, Notice
from .._model.fields import Group
from .._wording import quoted
from .breaks import Family, label_of
from .grid import Grid, Row, cell_at, filled, is_blank, is_date, is_error, text_of
from .headers import Header, repeated_column
from .measures import NO_MEASURE, Measure, measure_of
from .numbers import looks_numeric
from .rate_layout import RateLayout
from .rate_notes import read_notes
from .rate_words import (
    BASIS,
    BOUND_NAMES,
    PRICE,
    PRICE_NAMES,
    RATE_WORDS,
    Entry,
    Given,
    RateTable,
    term_named,
    with_units,
)

_NOT_A_LANE_OF_PRICES = re.compile(r"[-=_ ]*|(grand )?totals?:?", re.IGNORECASE)
_FAMILY_WORDS = {"ltl": "US LTL matrix", "air": "air matrix", "up to": "matrix", "plain": "matrix"}


def read_rate_table(grid: Grid, layout: RateLayout, names_mapped: bool) -> RateTable:
    return _Reader(grid, layout, names_mapped).read()


class _Reader:
    def __init__(self, grid: Grid, layout: RateLayout, names_mapped: bool) -> None:
        self.grid, self.layout, self.headers = grid, layout, dict(layout.headers)
        self.header_row = grid.head[layout.row][: layout.width]
        self.table = RateTable("one row a band")
        self.taken: set[tuple[int, int]] = {(layout.row, column) for column in range(layout.width)}
        self.bounds, self.prices = layout.named(*BOUND_NAMES), layout.named(*PRICE_NAMES)
        self.names = layout.named("tariff")
        if not names_mapped:
            self.names = [column for column in self.names if self.headers[column].own_name] or self.names
        known = {*self.headers, *layout.across} - ({*layout.named("tariff")} - {*self.names})
        self.unknown = [column for column, _ in filled(self.header_row) if column not in known]

    def read(self) -> RateTable:
        self._refuse_repeats()
        rows = self._body()
        if self.layout.across:
            self._read_across(rows)
        elif zones := self._zones(rows):
            self._read_down(rows, zones)
        else:
            self._read_bands(rows)
        present = {header.field.name for header in self.headers.values()}
        self.table.notices += [
            RATE_WORDS.unknown(self.grid, self.layout.row, c, present) for c in self.unknown[:50]
        ]
        read_notes(self.grid, self.taken, self.layout.row, self.table)
        return self.table

    def _refuse_repeats(self) -> None:
        seen: dict[tuple[str, frozenset[str]], int] = {}
        for column, header in self.headers.items():
            name = header.field.name
            if name == "tariff" and not (
                header.own_name and text_of(self.header_row[column]).casefold() == name
            ):
                continue
            key = (name, frozenset(header.measure.units if name in PRICE_NAMES else ()))
            if seen.setdefault(key, column) != column:
                raise repeated_column(self.grid, self.layout.row, seen[key], column, name)

    def _body(self) -> list[tuple[int, Row]]:
        """The rows under the header, less blank ones, rules, a row of units and the header repeated."""
        rows: list[tuple[int, Row]] = []
        for row, cells in enumerate(self.grid.head[self.layout.row + 1 :], self.layout.row + 1):
            inside = filled(cells[: self.layout.width])
            if (
                not inside
                or list(cells[: self.layout.width]) == list(self.header_row)
                or (_NOT_A_LANE_OF_PRICES.fullmatch(text_of(inside[0][1])) and not self._has_bound(cells))
            ):
                self.taken.update((row, column) for column, _ in inside)
            elif not rows and len(inside) > 1 and all(self._is_annotation(cell) for _, cell in inside):
                self.headers = {c: with_units(h, cell_at(cells, c)) for c, h in self.headers.items()}
                self.table.captions += [
                    text_of(cell) for column, cell in inside if column not in self.headers
                ]
                self.taken.update((row, column) for column, _ in inside)
            else:
                rows.append((row, cells))
        return rows

    def _is_annotation(self, cell: object) -> bool:
        if not isinstance(cell, str) or is_error(cell):
            return False
        return (
            label_of(cell) is not None
            if looks_numeric(cell)
            else bool(self.layout.across) or not label_of(cell)
        )

    def _has_bound(self, cells: Row) -> bool:
        return any(_is_value(cell := cell_at(cells, column)) or label_of(cell) for column in self.bounds)

    def _given(self, row: int, cells: Row, column: int, header: Header | None = None) -> Given:
        self.taken.add((row, column))
        return Given(cell_at(cells, column), self.grid.address(row, column), header or self.headers[column])

    def _givens(self, row: int, cells: Row, columns: list[int]) -> list[Given]:
        return [self._given(row, cells, column) for column in columns if not is_blank(cell_at(cells, column))]

    def _name(self, row: int, cells: Row, columns: list[int], above: list[str]) -> str:
        """Blank leading parts of a name repeat the row above, as in a printed table."""
        parts = [text_of(cell_at(cells, column)) for column in columns]
        self.taken.update((row, column) for column in columns)
        for i, part in enumerate(parts):
            if part:
                break
            parts[i] = above[i] if above else ""
        above[:] = parts
        return "/".join(filter(None, parts))

    def _term_columns(self) -> list[int]:
        return [column for column, header in self.headers.items() if header.field.group is Group.TERM]

    def _is_side_term(self, cells: Row, values: list[int]) -> bool:
        """A row such as "Discount | 60%" that happens to lie under the table."""
        first, *rest = filled(cells)
        if not term_named(first[1]) or (
            first[0] in self.names and sum(_is_value(cell) for _, cell in rest) > 1
        ):
            return False
        return first[0] not in self.bounds or not any(column in values for column, _ in rest)

    def _bounds_or_term(self, row: int, cells: Row) -> tuple[list[Given], Header | None]:
        bounds = self._givens(row, cells, self.bounds)
        term = term_named(bounds[0].cell) if len(bounds) == 1 and not label_of(bounds[0].cell) else None
        return ([], term) if term else (bounds, None)

    def _holds_prices(self, row: int, cells: Row, prices: list[int]) -> bool:
        """Whether a row is part of the table, and not a note or the header of another table."""
        values = [cell_at(cells, column) for column in prices]
        if not any(map(_is_value, values)) or self.layout.across:
            inside = [cell for _, cell in filled(cells[: self.layout.width])]
            headers = sum(RATE_WORDS.match(cell) is not None for cell in inside)
            breaks = sum(label_of(cell) is not None for cell in values)
            if breaks >= 2 or (headers >= 2 and not any(map(_is_value, inside))) or self._starts_table(cells):
                raise JelsError(
                    f"{self.grid.line(row)}: a second table seems to start here. "
                    "Put it on a sheet of its own."
                )
        if self._is_side_term(cells, prices):
            return False
        terms = [cell_at(cells, column) for column in self._term_columns()]
        has_label = any(label_of(cell_at(cells, column)) for column in self.bounds)
        has_text_price = self._has_bound(cells) and (
            has_label or len(filled(cells)) > 1 or self._bare_bound(cells)
        )
        return any(map(_is_value, [*values, *terms])) or has_text_price

    def _bare_bound(self, cells: Row) -> bool:
        return any(len(text_of(cell_at(cells, column)).split()) == 1 for column in self.bounds)

    def _starts_table(self, cells: Row) -> bool:
        headers = [RATE_WORDS.match(cell_at(cells, column)) for column in self.bounds]
        return len(filled(cells)) > 1 and any(h and h.field.name in BOUND_NAMES for h in headers)

    def _read_bands(self, rows: list[tuple[int, Row]]) -> None:
        if not self.prices and not self._term_columns():
            raise JelsError(
                f"{self.grid.line(self.layout.row)}: no column is known to hold the price. Head it "
                '"flat_charge" or "rate", or use --map rate=COLUMN.'
            )
        above: list[str] = []
        rows = [(row, cells) for row, cells in rows if self._holds_prices(row, cells, self.prices)]
        last_band = max((row for row, cells in rows if self._has_bound(cells)), default=0)
        for row, cells in rows:
            bounds, term = self._bounds_or_term(row, cells)
            entry = Entry(self._name(row, cells, self.names, above), self.grid.line(row), bounds)
            entry.prices = self._givens(row, cells, self.prices)
            entry.terms = self._givens(row, cells, self._term_columns())
            entry.basis = next(iter(self._givens(row, cells, self.layout.named(BASIS.name))), None)
            if term:
                entry.terms += [replace(price, header=term) for price in entry.prices]
                entry.prices = []
            if term and row > last_band and all(is_blank(cell_at(cells, column)) for column in self.names):
                self.table.terms += entry.terms
            else:
                self.table.entries.append(entry)
        self.table.family = _family([given.cell for entry in self.table.entries for given in entry.bounds])

    def _zones(self, rows: list[tuple[int, Row]]) -> list[int]:
        """With no known price column, the other columns of numbers are each a tariff."""
        if self.prices or (self.names and max(self.names) > max(self.bounds) + 1):
            return []
        candidates = sorted({*self.unknown, *self.names} - {*range(max(self.bounds))})
        zones = [c for c in candidates if any(_is_value(cell_at(cells, c)) for _, cells in rows[:20])]
        misspelt = any(
            RATE_WORDS.closest(text_of(self.header_row[column]), 0.8)
            for column in zones
            if _is_word(self.header_row[column])
        )
        lone = len(zones) == 1 and _is_word(self.header_row[zones[0]]) and not self._labelled(rows)
        return [] if misspelt or lone else zones

    def _labelled(self, rows: list[tuple[int, Row]]) -> bool:
        return any(label_of(cell_at(cells, column)) for _, cells in rows[:5] for column in self.bounds)

    def _read_down(self, rows: list[tuple[int, Row]], zones: list[int]) -> None:
        self.unknown = [column for column in self.unknown if column not in zones]
        prefixes, above = [column for column in self.names if column not in zones], list[str]()
        self.table.captions += [text_of(self.header_row[column]) for column in self.bounds]
        labels = []
        for row, cells in rows:
            if not self._holds_prices(row, cells, zones):
                continue
            bounds, term = self._bounds_or_term(row, cells)
            labels += [given.cell for given in bounds]
            prefix, terms = (
                self._name(row, cells, prefixes, above),
                self._givens(row, cells, self._term_columns()),
            )
            line = []
            for column in zones:
                name, measure = _name_and_basis(text_of(self.header_row[column]))
                given = self._given(row, cells, column, term or Header(PRICE, measure))
                entry = Entry(
                    f"{prefix}/{name}" if prefix else name, given.address, bounds, terms=list(terms)
                )
                (entry.terms if term else entry.prices).append(given)
                line.append(entry)
            if term:
                self._share_if_given_once([entry.terms[-1] for entry in line])
            self.table.entries += line
        self._name_matrix(labels, "down")

    def _read_across(self, rows: list[tuple[int, Row]]) -> None:
        across, header_row = self.layout.across, self.layout.row
        names = [column for column in range(min(across)) if column not in self._term_columns()]
        self.unknown = [column for column in self.unknown if column not in names]
        self.table.captions += [text_of(self.header_row[column]) for column in names]
        breaks = {c: self._given(header_row, self.header_row, c, header) for c, header in across.items()}
        rows = [(row, cells) for row, cells in rows if self._holds_prices(row, cells, list(across))]
        above: list[str] = []
        seen: dict[str, tuple[int, Row]] = {}
        for row, cells in rows:
            name, measure = _name_and_basis(self._name(row, cells, names, above))
            terms = self._givens(row, cells, self._term_columns())
            first_row, first = seen.setdefault(name, (row, cells))
            if first_row != row and all(cell_at(first, c) == cell_at(cells, c) for c in across):
                self.taken.update((row, column) for column in across)
                self.table.entries.append(Entry(name, self.grid.line(row), terms=terms))
                continue
            self.table.entries.append(Entry(name, self.grid.line(row), terms=terms))
            for column, bound in breaks.items():
                price = self._given(row, cells, column, Header(PRICE, measure))
                self.table.entries.append(Entry(name, price.address, [bound], [price]))
        for column in self._term_columns():
            self._share_if_given_once([self._given(row, cells, column) for row, cells in rows])
        self._name_matrix([given.cell for given in breaks.values()], "across")
        if any(text_of(cell).upper() == "M" for cell in self.header_row) and self.table.family == "plain":
            self._name_matrix(["N"], "across")

    def _share_if_given_once(self, line: list[Given]) -> None:
        if len(line) > 1 and not is_blank(line[0].cell) and all(is_blank(given.cell) for given in line[1:]):
            self.table.terms.append(line[0])
            name, value = line[0].header.field.name, quoted(text_of(line[0].cell))
            self.table.notices.append(
                Notice(f"{line[0].address}: {name} {value} is given once, and was used for every tariff.")
            )

    def _name_matrix(self, labels: list[object], direction: str) -> None:
        self.table.is_matrix, self.table.family = True, _family(labels)
        self.table.layout = f"{_FAMILY_WORDS[self.table.family]}, breaks {direction}"


def _is_value(cell: object) -> bool:
    return looks_numeric(cell) or is_error(cell) or is_date(cell)


def _is_word(cell: object) -> bool:
    """Unlike "Zone 2" or "A", one word may be a price column under a name that we do not know."""
    return re.fullmatch(r"[^\W\d]{3,}", text_of(cell)) is not None


def _family(cells: list[object]) -> Family:
    families = {label.family for cell in cells if (label := label_of(cell))}
    families |= {"air" for cell in cells if isinstance(cell, float) and cell < 0}
    order: tuple[Family, ...] = ("ltl", "air", "up to")
    return next((family for family in order if family in families), "plain")


def _name_and_basis(text: str) -> tuple[str, Measure]:
    """ "Zone 1 (€/kg)" is a name and what its prices are for."""
    if found := re.fullmatch(r"(.*?) ?\(([^()]*)\)", text):
        measure = measure_of(found[2])
        if not measure.unknown and (
            measure.divided or measure.flat or (not measure.units and not measure.doubtful)
        ):
            return found[1], measure
    return text, NO_MEASURE
