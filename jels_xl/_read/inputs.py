"""Finds the lanes and the rates among a workbook's sheets, or in files of their own."""

import os
import re
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from .._errors import JelsError, Notice
from .._model.freight.book import RateBook, name_key
from .._model.freight.tariff import title_of
from .._model.lanes.table import LaneTable
from .._wording import listed, nearest, quoted
from .cells.grid import Cell, Grid, filled
from .cells.headers import LANE_WORDS
from .cells.numbers import looks_numeric
from .files.workbook import read_grids
from .lanes.layout import find_lane_header
from .lanes.reader import read_lanes
from .marks import is_ours, refuse_newer_format
from .options import ReadOptions
from .rates.layout import find_rate_layout
from .rates.reader import RateSheet, read_rate_sheet
from .rates.words import RATE_WORDS

File: TypeAlias = str | os.PathLike[str]
_RATES_BY_NAME = re.compile(r"\b(rates?|tariff?s?|freight)\b", re.IGNORECASE)
_LANE_TABLE_SCORE = 3
_LAYOUTS = (
    'Head the columns "from_weight", "to_weight", "flat_charge" and "rate", use a carrier\'s matrix, '
    "or name the columns with --map."
)


@dataclass(frozen=True)
class Inputs:
    """`sources` are the sheets that were read; `as_typed` the lanes' cells that could not be."""

    lanes: LaneTable
    book: RateBook
    notices: list[Notice] = field(default_factory=list)
    as_typed: dict[tuple[int, str], Cell] = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)


def read_inputs(file: File, rates_file: File | None, options: ReadOptions) -> Inputs:
    grids, notices = read_grids(file, options.encoding)
    rate_grids = None
    if rates_file is not None:
        rate_grids, more = read_grids(rates_file, options.encoding)
        notices += more
    inputs = inputs_from(grids, options, rate_grids)
    return replace(inputs, notices=notices + inputs.notices)


def read_rate_file(file: File, options: ReadOptions) -> tuple[RateBook, list[Notice]]:
    grids, notices = read_grids(file, options.encoding)
    sheet, _ = rates_from(grids, options, required=True)
    _require_mapping_used(options)
    return RateBook(sheet.tariffs, sheet.spoiled), notices + sheet.notices


def inputs_from(grids: list[Grid], options: ReadOptions, rate_grids: list[Grid] | None = None) -> Inputs:
    """Rates come from `rate_grids` if given, else from the other sheets."""
    refuse_newer_format(grids)
    lane_grid = _lane_grid([grid for grid in grids if not is_ours(grid)] or grids, options)
    lanes = read_lanes(lane_grid, options)
    others = [grid for grid in grids if grid is not lane_grid] if rate_grids is None else rate_grids
    rates, sources = rates_from(others, options, required=rate_grids is not None)
    _require_mapping_used(options)
    if options.terms and not (rates.tariffs or rates.spoiled):
        raise JelsError(
            f"There are no freight rates for {listed(list(options.terms))} to apply to. Add --rates."
        )
    notices = lanes.notices + rates.notices + mixed_currencies(lanes.currencies | rates.currencies)
    book = RateBook(rates.tariffs, rates.spoiled)
    return Inputs(lanes.lanes, book, notices, lanes.as_typed, [lane_grid.name, *sources])


def mixed_currencies(signs: set[str]) -> list[Notice]:
    words = f"Amounts are in {listed(sorted(signs))}, and currencies are not converted. Use one throughout."
    return [Notice(words, serious=True)] if len(signs) > 1 else []


def _is_lane_table(grid: Grid, options: ReadOptions) -> bool:
    return find_lane_header(grid, options)[0] >= _LANE_TABLE_SCORE


def _lane_grid(grids: list[Grid], options: ReadOptions) -> Grid:
    if not grids:
        raise JelsError("The workbook has no worksheet. Start from `jels template`.")
    if options.sheet is not None:
        for grid in grids:
            if grid.name.casefold() == options.sheet.casefold():
                return grid
        raise JelsError(
            f"There is no sheet {quoted(options.sheet)}. Use {listed([quoted(g.name) for g in grids], 'or')}."
        )
    scores = [find_lane_header(grid, options)[0] for grid in grids] if len(grids) > 1 else [1]
    tables = [grid for grid, score in zip(grids, scores, strict=True) if score >= _LANE_TABLE_SCORE]
    tables = [grid for grid in tables if grid.name.casefold() == "parameters"] or [
        grid for grid, score in zip(grids, scores, strict=True) if score == max(scores)
    ]
    if len(tables) > 1 and max(scores) >= _LANE_TABLE_SCORE:
        raise JelsError(
            f"The sheets {listed([quoted(grid.name) for grid in tables])} each hold lanes. "
            'Name the one to solve "Parameters", or use --sheet.'
        )
    return tables[0]


def rates_from(grids: list[Grid], options: ReadOptions, required: bool) -> tuple[RateSheet, list[str]]:
    """Every tariff on these sheets, and the names of the sheets that are rate tables."""
    refuse_newer_format(grids)
    sheets: dict[str, RateSheet] = {}
    unread = []
    for grid in grids:
        if len(grids) > 1 and (is_ours(grid) or _is_lane_table(grid, options)):
            continue
        if layout := find_rate_layout(grid, options):
            sheets[grid.name] = read_rate_sheet(grid, layout, options)
        elif sum(
            looks_numeric(cell) for row in grid.head[:50] for _, cell in filled(row)
        ) >= 2 and not is_ours(grid):
            unread.append(grid.name)
    whole = _together({name: sheet for name, sheet in sheets.items() if sheet.tariffs or sheet.spoiled})
    suspects = [name for name in unread if _RATES_BY_NAME.search(name.replace("_", " "))]
    if not (whole.tariffs or whole.spoiled) and (required or suspects):
        name = next(iter([*suspects, *sheets, *unread, *(grid.name for grid in grids)]), "The workbook")
        raise JelsError(f"{name}: no freight rates were found. {_LAYOUTS}")
    for name in suspects if whole.tariffs else unread:
        used = "" if whole.tariffs or whole.spoiled else " With no rates, freight is the paper's estimate."
        whole.notices.append(Notice(f"The sheet {quoted(name)} was not recognised as freight rates.{used}"))
    whole.notices += [
        Notice(f"{why} Until then, {title_of(name)} cannot be used.") for name, why in whole.spoiled.items()
    ]
    return whole, list(sheets)


def _together(sheets: dict[str, RateSheet]) -> RateSheet:
    """With several sheets, a tariff with no name, or with one that another has, takes its sheet's too."""
    if len(sheets) == 1:
        return next(iter(sheets.values()))
    names = [name_key(name) for s in sheets.values() for name in (*(t.name for t in s.tariffs), *s.spoiled)]
    clash = len(set(names)) < len(names)
    whole = RateSheet()
    for title, sheet in sheets.items():

        def full(name: str, title: str = title) -> str:
            return f"{title}/{name}" if name and clash else name or title

        whole.tariffs += [replace(tariff, name=full(tariff.name)) for tariff in sheet.tariffs]
        whole.spoiled |= {full(name): why for name, why in sheet.spoiled.items()}
        whole.notices += sheet.notices
        whole.currencies |= sheet.currencies
    return whole


def check_mapping(mapping: dict[str, str]) -> None:
    known = LANE_WORDS.fields | RATE_WORDS.fields
    for name in mapping.keys() - known.keys():
        raise JelsError(f"--map: {quoted(name)} is not a field. Did you mean {nearest(name, known, 0)}?")


def _require_mapping_used(options: ReadOptions) -> None:
    check_mapping(options.mapping)
    for name in options.mapping.keys() - options.mapped:
        raise JelsError(
            f"--map {name}={options.mapping[name]}: no table has that column. Check its spelling."
        )
