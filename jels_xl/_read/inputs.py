"""Finds the lanes and the rates among a workbook's sheets, or in files of their own."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeAlias

from .._errors import JelsError, Notice
from .._model.freight.book import RateBook
from .._model.lanes.table import LaneTable
from .._wording import listed, nearest, quoted
from . import saved
from .answers import merged
from .cells.grid import HEADER_SEARCH_ROWS, Cell, Grid, text_of
from .cells.headers import LANE_WORDS
from .files.workbook import read_grids
from .lanes.layout import find_lane_header
from .lanes.reader import read_lanes
from .marks import is_ours, refuse_newer_format
from .options import ReadOptions
from .rates.found import FoundRates, together
from .rates.sheets import read_sheets
from .rates.words import RATE_WORDS

File: TypeAlias = str | os.PathLike[str]
_LANE_TABLE_SCORE = 3


@dataclass(frozen=True)
class Inputs:
    """`sources` are the sheets that were read; `as_typed` the lanes' cells that could not be.

    `gaps` names the columns that a partial table lacks.
    """

    lanes: LaneTable
    book: RateBook
    notices: list[Notice] = field(default_factory=list)
    as_typed: dict[tuple[int, str], Cell] = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)
    rates: FoundRates = field(default_factory=FoundRates)
    gaps: list[str] = field(default_factory=list)


def read_inputs(file: File, rate_files: Sequence[File], options: ReadOptions) -> Inputs:
    grids, notices = read_grids(file, options.encoding)
    rates = _rates_in_files(rate_files, replace(options, sheet=None)) if rate_files else None
    own_options = _with_saved_answers(file, grids, replace(options, answer_file=None) if rates else options)
    inputs = inputs_from(grids, own_options, rates)
    return replace(inputs, notices=notices + inputs.notices)


def read_rate_files(files: Sequence[File], options: ReadOptions) -> FoundRates:
    rates = _rates_in_files(files, options)
    _require_everything_used(options)
    return rates


def _rates_in_files(files: Sequence[File], options: ReadOptions) -> FoundRates:
    parts = []
    stems = [Path(file).stem for file in files]
    for number, (file, stem) in enumerate(zip(files, stems, strict=True), 1):
        grids, notices = read_grids(file, options.encoding)
        own_options = _with_saved_answers(file, grids, options)
        if options.sheet is not None and (len(grids) > 1 or len(files) == 1):
            chosen = [_sheet_named(options.sheet, grids)]
        else:
            chosen = grids
        found = rates_from(chosen, own_options, True, Path(file).name * (len(files) > 1), len(grids) > 1)
        found.notices[:0], found.answers = notices, own_options.answers
        parts.append((stem if stems.count(stem) == 1 else f"{stem} {number}", found))
    return together(parts, options.where)


def _with_saved_answers(file: File, grids: list[Grid], options: ReadOptions) -> ReadOptions:
    """The answers in the file that the options name, or else in the one beside this file."""
    source = saved.file_beside(file) if options.answer_file is None else options.answer_file
    if not source or (options.answer_file is None and not os.path.isfile(source)):
        return options
    found = saved.load(source)
    saved.require_same_shape(found, source, grids)
    return replace(options, answers=merged(found.answers, options.answers))


def inputs_from(grids: list[Grid], options: ReadOptions, rates: FoundRates | None = None) -> Inputs:
    """Without `rates`, they come from the other sheets."""
    refuse_newer_format(grids)
    lane_grid = _lane_grid([grid for grid in grids if not is_ours(grid)] or grids, options)
    lanes = read_lanes(lane_grid, options)
    sources = [lane_grid.name]
    if rates is None:
        rates = rates_from(
            [grid for grid in grids if grid is not lane_grid], options, False, has_other_sheets=True
        )
        sources += [source.grid.name for source in rates.sources]
    _require_everything_used(options)
    if options.terms and not rates.names:
        raise JelsError(
            f"There are no freight rates for {listed(list(options.terms))} to apply to. Add --rates."
        )
    met = rates.for_weights_in(lanes.lanes.weight_unit)
    notices = lanes.notices + met.warnings() + mixed_currencies(lanes.currencies | rates.currencies)
    return Inputs(lanes.lanes, met.book(), notices, lanes.as_typed, sources, rates)


def mixed_currencies(signs: set[str]) -> list[Notice]:
    words = f"Amounts are in {listed(sorted(signs))}, and currencies are not converted. Use one throughout."
    return [Notice(words, serious=True)] if len(signs) > 1 else []


def _is_lane_table(grid: Grid, options: ReadOptions) -> bool:
    """Zones may be lettered as the paper's symbols are, so single letters do not count."""
    top = [[cell for cell in row if len(text_of(cell)) != 1] for row in grid.head[:HEADER_SEARCH_ROWS]]
    return find_lane_header(replace(grid, head=top), options)[0] >= _LANE_TABLE_SCORE


def _lane_grid(grids: list[Grid], options: ReadOptions) -> Grid:
    if not grids:
        raise JelsError("The workbook has no worksheet. Start from `jels template`.")
    if options.sheet is not None:
        return _sheet_named(options.sheet, grids)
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


def _sheet_named(name: str, grids: list[Grid]) -> Grid:
    for grid in grids:
        if grid.name.strip().casefold() == name.strip().casefold():
            return grid
    raise JelsError(f"There is no sheet {quoted(name)}. Use {listed([quoted(g.name) for g in grids], 'or')}.")


def rates_from(
    grids: list[Grid],
    options: ReadOptions,
    required: bool,
    file_scope: str = "",
    has_other_sheets: bool = False,
) -> FoundRates:
    """Every tariff on those of these sheets that are neither ours nor lanes."""
    refuse_newer_format(grids)
    others = [g for g in grids if not is_ours(g) and not _is_lane_table(g, options)]
    return read_sheets(others, options, required, file_scope, has_other_sheets)


def check_mapping(mapping: dict[str, str]) -> None:
    known = LANE_WORDS.fields | RATE_WORDS.fields
    for name in mapping.keys() - known.keys():
        raise JelsError(f"--map: {quoted(name)} is not a field. Did you mean {nearest(name, known, 0)}?")


def _require_everything_used(options: ReadOptions) -> None:
    for key in sorted(key for key in options.answers.keys() - options.answered if ":" in key):
        raise JelsError(f"The answer {quoted(key)} is about a sheet that is not here. Check its name.")
    check_mapping(options.mapping)
    for name in options.mapping.keys() - options.mapped:
        raise JelsError(
            f"--map {name}={options.mapping[name]}: no table has that column. Check its spelling."
        )
