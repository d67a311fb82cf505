"""Everything on a rate sheet outside its table: terms such as "Discount: 60%", titles and notes."""

import re

from ..._errors import Notice
from ..._wording import quoted
from ..cells.grid import Cell, Grid, cell_at, filled, is_error, text_of
from ..cells.headers import Header
from ..cells.measures import NO_MEASURE, Measure, measure_of
from ..cells.numbers import CURRENCY, looks_numeric, tidy
from .words import Given, RateTable, term_named

_LABEL_AND_VALUE = re.compile(rf"(\D+?) ?[:=]? ?((?:{CURRENCY} ?)?\d.*|(?<=[:=] )\w+)")
_VALUE_AND_LABEL = re.compile(rf"((?:{CURRENCY} ?)?[\d.,]+ ?%?) (\D+)")
_ABOUT_MONEY = re.compile(r"discount|surcharge|\bfuel|\bfsc|minimum|rabatt|zuschlag|remise", re.IGNORECASE)
_PER = r"(?:\bper|\bpro|\bpar|\bje|/) ?"
_WEIGHT = r"(?:100 ?)?(?:cwt|hundredweight|lbs?|pounds?|kgs?|kilo\w*|tonnes?|tons?|t)\b"
_AND_DISTANCE = r"(?: ?(?:per|/|-|and) ?(?:miles?|mi|km)\b)?"
_BASIS = re.compile(
    rf"{_PER}(?:{_WEIGHT}{_AND_DISTANCE}|(?:miles?|km|shipment|sendung|envoi)\b)", re.IGNORECASE
)
_ABOUT_PRICES = re.compile(rf"rate|price|charge|cost|preis|prix|tarif|cents?\b|¢|{CURRENCY}", re.IGNORECASE)
_ABOUT_EXTRAS = re.compile(
    r"\bmin|\bmax|surcharge|zuschlag|fuel|volum|dimension|insur|additional|further|extra|\bfees?\b|\bcc?m3?\b",
    re.IGNORECASE,
)
_PRICED = re.compile(
    rf"(?:\d[.,]\d\d?|{CURRENCY} ?\d+)\d* ?(?:{CURRENCY})? ?(?:per|pro|par|je|/)", re.IGNORECASE
)
_WEIGHTS_IN = re.compile(r"(?:weights?|breaks?|gewichte?|poids) (?:are )?(?:in |en |\()(\w+)", re.IGNORECASE)


def read_notes(grid: Grid, taken: set[tuple[int, int]], header_row: int, table: RateTable) -> None:
    for row, cells in enumerate(grid.head):
        rest = [(column, cell) for column, cell in filled(cells) if (row, column) not in taken]
        for i, (column, cell) in enumerate(rest):
            if not isinstance(cell, str) or (row, column) in taken or (looks_numeric(cell) and len(cell) < 9):
                continue
            if header := term_named(cell):
                beside = [(row, c) for c, _ in rest[i + 1 : i + 2]]
                if spot := _value_for(header, [*beside, (row + 1, column)], grid, taken):
                    taken.add(spot)
                    table.terms.append(Given(grid.head[spot[0]][spot[1]], grid.address(*spot), header))
                    continue
            is_note = (
                row < header_row
                or not cell_at(grid.head[header_row], column)
                or len(rest) == len(filled(cells))
            )
            for sentence in re.split(r";|, (?=\D)|\. |\n", cell[:2000]):
                has_value = any(looks_numeric(value) for _, value in rest[i + 1 : i + 2])
                _read_sentence(
                    tidy(sentence).rstrip("."), grid.address(row, column), table, is_note, has_value
                )


def _value_for(
    header: Header, spots: list[tuple[int, int]], grid: Grid, taken: set[tuple[int, int]]
) -> tuple[int, int] | None:
    for row, column in spots:
        cell: Cell = cell_at(grid.head[row], column) if row < len(grid.head) else None
        is_value = (
            looks_numeric(cell) or is_error(cell)
            if header.field.rule
            else text_of(cell) and not term_named(cell)
        )
        if is_value and (row, column) not in taken:
            return row, column
    return None


def _read_sentence(text: str, address: str, table: RateTable, is_note: bool, has_value: bool) -> None:
    """Text in a column that we do not know is about its own row, so it sets nothing for the table."""
    for pattern, label, value in ((_LABEL_AND_VALUE, 1, 2), (_VALUE_AND_LABEL, 2, 1)):
        found = pattern.fullmatch(text)
        if is_note and found and len(found[label]) > 1 and (header := term_named(found[label])):
            table.terms.append(Given(found[value], address, header))
            return
    has_figure = has_value or re.search(rf"\d ?%|{CURRENCY} ?\d|\d[.,]\d\d?\b(?![.,]\d)", text)
    if _PRICED.search(text) or (has_figure and _ABOUT_MONEY.search(text)):
        if len(table.notices) < 100:
            remedy = "If it changes the price, give it as discount, fuel_surcharge, minimum_charge or a band."
            table.notices.append(
                Notice(f"{address}: the note {quoted(text)} was not used. {remedy}", serious=True)
            )
    elif is_note and _BASIS.search(text) and not _speaks_of_the_prices(text):
        table.notices.append(Notice(f"{address}: the note {quoted(text)} was not used."))
    elif is_note:
        table.captions.append(text)


def _speaks_of_the_prices(text: str) -> bool:
    """Unlike "Rates per kg", a note such as "Volume counts at 5000 cm3/kg" says nothing of the table."""
    return not _ABOUT_EXTRAS.search(text) and bool(_ABOUT_PRICES.search(text) or len(text.split()) <= 3)


def stated_bases(captions: list[str]) -> list[Measure]:
    """Each different thing that the titles and notes say the prices are for."""
    found: list[Measure] = []
    for text in dict.fromkeys(captions):
        for match in _BASIS.finditer(text):
            cents = "cents " if re.search(r"\bcents?\b|¢", text, re.IGNORECASE) else ""
            measure = measure_of(cents + match[0].replace(" and ", " per "))
            if measure not in found:
                found.append(measure)
    return found


def stated_weight_unit(captions: list[str]) -> Measure:
    named = (measure_of(found[1]) for text in captions if (found := _WEIGHTS_IN.search(text)))
    return next((measure for measure in named if "weight" in measure.units), NO_MEASURE)
