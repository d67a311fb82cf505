"""The rows under a rate sheet's header, as every layout needs them."""

import re

from ..._errors import JelsError, Notice
from ..._model.fields import Group
from ..cells.breaks import Family, label_of
from ..cells.grid import Cell, Grid, Row, cell_at, filled, is_blank, is_error, text_of
from ..cells.headers import Header, repeated_column
from ..cells.numbers import looks_numeric
from .layout import RateLayout, is_value, is_weight
from .notes import read_notes
from .words import BOUND_NAMES, PRICE_NAMES, RATE_WORDS, Given, RateTable, term_named, with_units

_RULE = re.compile(r"[-=_` ]*")
_TOTAL = re.compile(r"(grand )?totals?:?", re.IGNORECASE)


def family_of(cells: list[Cell]) -> Family:
    families = {label.family for cell in cells if (label := label_of(cell))}
    families |= {"air" for cell in cells if isinstance(cell, float) and cell < 0}
    order: tuple[Family, ...] = ("ltl", "air", "up to")
    return next((family for family in order if family in families), "plain")


class RateBody:
    """Hands out cells and remembers which were taken; `finish` reads the rest as notes."""

    def __init__(self, grid: Grid, layout: RateLayout, names_mapped: bool) -> None:
        self.grid, self.layout, self.headers = grid, layout, dict(layout.headers)
        self.header_row = grid.head[layout.row][: layout.width]
        self.table = RateTable("one row a band")
        self.taken = {(layout.row, column) for column in range(layout.width)}
        self.bounds, self.prices = layout.named(*BOUND_NAMES), layout.named(*PRICE_NAMES)
        self.terms = [column for column, header in self.headers.items() if header.field.group is Group.TERM]
        self.names = layout.named("tariff")
        if not names_mapped:
            self.names = [column for column in self.names if self.headers[column].own_name] or self.names
        known = {*self.headers, *layout.across} - ({*layout.named("tariff")} - {*self.names})
        self.unknown = [column for column, _ in filled(self.header_row) if column not in known]
        self._refuse_repeats()
        self.rows = self._rows()

    def finish(self) -> RateTable:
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
            if name != "tariff" or text_of(self.header_row[column]).casefold() == name:
                key = (name, frozenset(header.measure.units if name in PRICE_NAMES else ()))
                if seen.setdefault(key, column) != column:
                    raise repeated_column(self.grid, self.layout.row, seen[key], column, name)

    def _rows(self) -> list[tuple[int, Row]]:
        """All but blank rows, rules, a row of units, the header repeated, and a total."""
        rows: list[tuple[int, Row]] = []
        totals: list[tuple[int, Row]] = []
        header = filled(self.header_row)
        for row, cells in enumerate(self.grid.head[self.layout.row + 1 :], self.layout.row + 1):
            inside = filled(cells[: self.layout.width])
            if all(_RULE.fullmatch(text_of(cell)) for _, cell in inside) or inside == header:
                self.take(row, [column for column, _ in inside])
            elif not rows and len(inside) > 1 and all(self._is_annotation(cell) for _, cell in inside):
                self.headers = {c: with_units(h, cell_at(cells, c)) for c, h in self.headers.items()}
                self.table.captions += [
                    text_of(cell) for column, cell in inside if column not in self.headers
                ]
                self.take(row, [column for column, _ in inside])
            else:
                rows.append((row, cells))
                totals += [rows[-1]] if _TOTAL.fullmatch(text_of(inside[0][1])) else []
        if len(rows) > 2 and totals == rows[-1:]:
            row, cells = rows.pop()
            self.take(row, list(range(len(cells))))
            self.table.notices.append(Notice(f"{self.grid.line(row)}: the row of totals was not read."))
        return rows

    def _is_annotation(self, cell: Cell) -> bool:
        if not isinstance(cell, str) or is_error(cell):
            return False
        if looks_numeric(cell):
            return bool(self.layout.across and label_of(cell))
        return bool(self.layout.across) or not label_of(cell)

    def take(self, row: int, columns: list[int]) -> None:
        self.taken.update((row, column) for column in columns)

    def given(self, row: int, column: int, header: Header | None = None) -> Given:
        self.taken.add((row, column))
        cell = cell_at(self.grid.head[row], column)
        return Given(cell, self.grid.address(row, column), header or self.headers[column])

    def givens(self, row: int, columns: list[int]) -> list[Given]:
        return [self.given(row, c) for c in columns if not is_blank(cell_at(self.grid.head[row], c))]

    def name(self, row: int, columns: list[int], above: list[str]) -> str:
        """Blank leading parts of a name repeat the row above, as in a printed table. Updates `above`."""
        parts = [text_of(cell_at(self.grid.head[row], column)) for column in columns]
        self.take(row, columns)
        blanks = next((i for i, part in enumerate(parts) if part), len(parts))
        above[:] = (above or parts)[:blanks] + parts[blanks:]
        return "/".join(filter(None, above))

    def bounds_or_term(self, row: int) -> tuple[list[Given], Header | None]:
        """A row's weights; or the term, such as "Minimum", that stands in their place."""
        bounds = self.givens(row, self.bounds)
        term = term_named(bounds[0].cell) if len(bounds) == 1 and not label_of(bounds[0].cell) else None
        return ([], term) if term else (bounds, None)

    def has_bound(self, cells: Row) -> bool:
        return any(is_weight(cell_at(cells, column)) for column in self.bounds)

    def table_rows(self, prices: list[int]) -> list[int]:
        """The rows that belong to the table, as against notes beneath it."""
        return [row for row, cells in self.rows if self._belongs(row, cells, prices)]

    def _belongs(self, row: int, cells: Row, prices: list[int]) -> bool:
        values = [cell_at(cells, column) for column in prices]
        if (self.layout.across or not any(map(is_value, values))) and self._starts_table(cells, values):
            raise JelsError(
                f"{self.grid.line(row)}: a second table seems to start here. Put it on a sheet of its own."
            )
        if self._is_side_term(cells, prices):
            return False
        if any(map(is_value, [*values, *(cell_at(cells, column) for column in self.terms)])):
            return True
        if self.layout.across:
            return sum(not is_blank(value) for value in values) > 1
        # A note such as "1) Prices exclude tax" starts like a weight, but stands alone and runs on.
        weights = [cell_at(cells, column) for column in self.bounds]
        is_plain = any(label_of(cell) or len(text_of(cell).split()) == 1 for cell in weights)
        return self.has_bound(cells) and (is_plain or len(filled(cells)) > 1)

    def _starts_table(self, cells: Row, values: list[Cell]) -> bool:
        inside = [cell for _, cell in filled(cells[: self.layout.width])]
        known = [header.field for cell in inside if (header := RATE_WORDS.match(cell))]
        is_header = len(known) >= 2 and not any(map(is_value, inside))
        heads_weights = len(inside) > 1 and any(field.name in BOUND_NAMES for field in known[:1])
        breaks = sum(label_of(cell) is not None for cell in values)
        return breaks >= 2 or is_header or (heads_weights and not any(map(is_value, values)))

    def _is_side_term(self, cells: Row, prices: list[int]) -> bool:
        """A row such as "Discount | 60%" that happens to lie under the table."""
        (column, label), *rest = filled(cells)
        if not term_named(label) or (column in self.names and sum(is_value(cell) for _, cell in rest) > 1):
            return False
        return column not in self.bounds or not any(other in prices for other, _ in rest)
