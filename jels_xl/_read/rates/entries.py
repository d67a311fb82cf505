"""Reads each layout of a rate sheet into the same entries."""

import re
from dataclasses import replace

from ... import _limits
from ..._errors import JelsError, Notice
from ..._model.freight.tariff import check_band_count
from ..._wording import quoted
from ..cells.breaks import Family, label_of
from ..cells.grid import Cell, Grid, cell_at, is_blank, text_of
from ..cells.headers import Header
from ..cells.measures import NO_MEASURE, Measure, measure_of
from .body import RateBody, family_of
from .layout import RateLayout, is_value
from .prices import is_no_price
from .words import BASIS, PRICE, RATE_WORDS, Entry, Given, RateTable

_MATRIX_NAMES = {"ltl": "US LTL matrix", "air": "air matrix"}


def read_entries(grid: Grid, layout: RateLayout, names_mapped: bool) -> RateTable:
    body = RateBody(grid, layout, names_mapped)
    if layout.across:
        _read_across(body)
    elif zones := _zones(body):
        _read_down(body, zones)
    else:
        _read_bands(body)
    return body.finish()


def _read_bands(body: RateBody) -> None:
    grid, table = body.grid, body.table
    if not body.prices and not body.layout.named("minimum_charge"):
        raise JelsError(
            f"{grid.line(body.layout.row)}: no column is known to hold the price. Head it "
            '"flat_charge" or "rate", or use --map rate=COLUMN.'
        )
    if not body.names and len(body.rows) > 2 * _limits.BANDS_PER_TARIFF:
        check_band_count(len(body.rows), "")
    above: list[str] = []
    rows = body.table_rows(body.prices)
    last_band = next((row for row in reversed(rows) if body.has_bound(grid.head[row])), 0)
    for row in rows:
        bounds, term = body.bounds_or_term(row)
        prices, terms = body.givens(row, body.prices), body.givens(row, body.terms)
        if term:
            prices, terms = [], terms + [replace(price, header=term) for price in prices]
        if term and row > last_band and not body.givens(row, body.names):
            table.terms += terms
        else:
            basis = next(iter(body.givens(row, body.layout.named(BASIS.name))), None)
            table.entries.append(
                Entry(body.name(row, body.names, above), grid.line(row), bounds, prices, terms, basis)
            )
    table.family = family_of([given.cell for entry in table.entries for given in entry.bounds])


def _zones(body: RateBody) -> list[int]:
    """With no known price column, the other columns of numbers are each a tariff."""
    if body.prices:
        return []
    top = [cells for _, cells in body.rows[:20]]
    numeric = [column for column in body.unknown if any(is_value(cell_at(cells, column)) for cells in top)]
    zones = [column for column in numeric if column > max(body.bounds)] or numeric
    # Unlike "Zone 2" or "A", a lone word may be a price column under a name that we do not know.
    words = [text for c in zones if re.fullmatch(r"[^\W\d]{3,}", text := text_of(body.header_row[c]))]
    labelled = any(label_of(cell_at(cells, column)) for cells in top for column in body.bounds)
    misspelt = any(RATE_WORDS.closest(word, 0.8) for word in words)
    return [] if misspelt or (words and len(zones) == 1 and not labelled) else zones


def _read_down(body: RateBody, zones: list[int]) -> None:
    body.unknown = [column for column in body.unknown if column not in zones]
    body.table.captions += [text_of(body.header_row[column]) for column in body.bounds]
    above: list[str] = []
    labels = []
    for row in body.table_rows(zones):
        bounds, term = body.bounds_or_term(row)
        labels += [given.cell for given in bounds]
        prefix, terms = body.name(row, body.names, above), body.givens(row, body.terms)
        line = []
        for column in zones:
            name, measure = _name_and_basis(text_of(body.header_row[column]))
            line.append(given := body.given(row, column, term or Header(PRICE, measure)))
            own_prices, own_terms = ([], [*terms, given]) if term else ([given], terms)
            name = f"{prefix}/{name}" if prefix else name
            body.table.entries.append(Entry(name, given.address, bounds, own_prices, own_terms))
        if term:
            _settle_blank_terms(body.table, line)
    _name_matrix(body.table, family_of(labels), "down")


def _read_across(body: RateBody) -> None:
    grid, table, across = body.grid, body.table, body.layout.across
    rows = body.table_rows(list(across))
    names = _name_columns(body, rows)
    table.captions += [text_of(body.header_row[column]) for column in names]
    breaks = {column: body.given(body.layout.row, column, header) for column, header in across.items()}
    above: list[str] = []
    seen: set[tuple[Cell, ...]] = set()
    for row in rows:
        name, measure = _name_and_basis(body.name(row, names, above))
        table.entries.append(Entry(name, grid.line(row), terms=body.givens(row, body.terms)))
        prices = [body.given(row, column, Header(PRICE, measure)) for column in across]
        if (line := (name, *(price.cell for price in prices))) not in seen:
            seen.add(line)
            pairs = zip(breaks.values(), prices, strict=True)
            table.entries += [Entry(name, price.address, [bound], [price]) for bound, price in pairs]
    for column in body.terms:
        _settle_blank_terms(table, [body.given(row, column) for row in rows])
    family = family_of([given.cell for given in breaks.values()])
    has_air_minimum = any(text_of(cell).upper() == "M" for cell in body.header_row)
    _name_matrix(table, "air" if family == "plain" and has_air_minimum else family, "across")


def _name_columns(body: RateBody, rows: list[int]) -> list[int]:
    """Columns before the prices name the row. Prices under a header that is no break are a fault."""
    priced = sorted({*body.layout.across, *body.terms})
    names = sorted({*range(priced[0]), *body.names})
    body.unknown = [column for column in body.unknown if column not in names]
    for column in range(priced[0], min(max(body.layout.across) + 2, body.layout.width)):
        cells = [cell_at(body.grid.head[row], column) for row in rows[:20]]
        label = text_of(body.header_row[column])
        is_among = column < max(body.layout.across) or any(map(str.isdigit, label))
        if column not in {*priced, *names} and is_among and any(map(is_value, cells)):
            raise JelsError(
                f"{body.grid.address(body.layout.row, column)}: {quoted(label)} "
                "stands over prices, but is not "
                'a weight break. Write it like "M5C", "+45" or "up to 30 kg", or delete the column.'
            )
    return names


def _settle_blank_terms(table: RateTable, line: list[Given]) -> None:
    """A term that only the first tariff of a matrix has holds for all. Other blanks are reported."""
    blank = [given for given in line if is_no_price(given)]
    if not blank or len(blank) == len(line):
        return
    name = line[0].header.field.name
    if all(is_blank(given.cell) for given in line[1:]):
        table.terms.append(line[0])
        words = f"{name} {quoted(text_of(line[0].cell))} is given once, and was used for every tariff."
        table.notices.append(Notice(f"{line[0].address}: {words}"))
    else:
        table.notices += [
            Notice(f"{g.address}: other tariffs have a {name}; this one has none.") for g in blank[:5]
        ]


def _name_matrix(table: RateTable, family: Family, direction: str) -> None:
    table.is_matrix, table.family = True, family
    table.layout = f"{_MATRIX_NAMES.get(family, 'matrix')}, breaks {direction}"


def _name_and_basis(text: str) -> tuple[str, Measure]:
    """Splits a name such as "Zone 1 (€/kg)" from what its prices are for."""
    if found := re.fullmatch(r"(.*?) ?\(([^()]*)\)", text):
        measure = measure_of(found[2])
        if not measure.unknown and (
            measure.divided or measure.flat or not (measure.units or measure.doubtful)
        ):
            return found[1], measure
    return text, NO_MEASURE
