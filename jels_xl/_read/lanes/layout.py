"""Finds a lane table in a grid, across or down, and settles what each column is."""

from dataclasses import dataclass, replace
from itertools import zip_longest

from ... import _limits
from ..._errors import JelsError, Notice
from ..._model.fields import PAPER_INPUTS
from ..._wording import listed, quoted
from ..cells.grid import (
    HEADER_SEARCH_ROWS,
    Grid,
    Row,
    cell_at,
    filled,
    is_blank,
    is_blank_row,
    is_error,
    text_of,
)
from ..cells.headers import LANE_WORDS, Header, headers_of, key_of, mapped_fields, repeated_column
from ..cells.measures import measure_of, misfit, unit_complaint
from ..cells.numbers import looks_numeric
from ..options import ReadOptions

_CAPTIONS = {"parameter", "parameters", "input", "inputs", "field", "label", "variable", "symbol"}
_LABEL_SEARCH_COLUMNS = 30


@dataclass(frozen=True)
class LaneLayout:
    """`row` holds the headers; `skipped` rows hold units or remarks. A table that runs down is flipped."""

    grid: Grid
    row: int
    columns: dict[str, tuple[int, Header]]
    skipped: frozenset[int]
    notices: tuple[Notice, ...]


def _score(row: Row, options: ReadOptions) -> int:
    """How many of the columns that only a lane table has."""
    return len(
        {
            header.field.name
            for header in headers_of(row, LANE_WORDS, options).values()
            if header.field.name in PAPER_INPUTS
        }
    )


def find_lane_header(grid: Grid, options: ReadOptions) -> tuple[int, int, bool]:
    """The best candidate's score, its row or column, and whether it runs down."""
    best = (0, 0, False)
    top = grid.head[:HEADER_SEARCH_ROWS]
    for row, cells in enumerate(top):
        if (score := _score(cells, options)) > best[0]:
            best = (score, row, False)
        if score == len(PAPER_INPUTS):
            return best
    for column, cells in zip(range(_LABEL_SEARCH_COLUMNS), zip_longest(*top), strict=False):
        if (score := _score(cells, options)) > best[0]:
            best = (score, column, True)
    return best


def lane_layout(grid: Grid, options: ReadOptions) -> LaneLayout:
    score, row, runs_down = find_lane_header(grid, options)
    if not score:
        raise JelsError(
            f"{grid.name}: there is no table of lanes. It needs a header row, or a column of labels, with "
            f"{listed(PAPER_INPUTS)}."
        )
    grid = grid.in_memory(_limits.COLUMNS).flipped if runs_down else grid
    headers = headers_of(grid.head[row], LANE_WORDS, options)
    options.mapped.update(mapped_fields(grid.head[row], LANE_WORDS, options))
    skipped = _annotations(grid, row, headers)
    for annotation in skipped:
        headers = {c: _with_unit(h, cell_at(grid.head[annotation], c), runs_down) for c, h in headers.items()}
    columns, notices = _one_column_each(grid, row, headers, options)
    _require_columns(grid, row, columns)
    return LaneLayout(grid, row, columns, frozenset(skipped), tuple(notices))


def is_caption(cell: object) -> bool:
    return key_of(text_of(cell)) in _CAPTIONS


def _annotations(grid: Grid, row: int, headers: dict[int, Header]) -> list[int]:
    """Rows of units or symbols under the header; in a table that runs down, any column without numbers."""
    numeric = [column for column, header in headers.items() if header.field.name in PAPER_INPUTS]
    found = []
    for index in range(row + 1, min(len(grid.head), row + (HEADER_SEARCH_ROWS if grid.transposed else 5))):
        cells = [cell for column in numeric if not is_blank(cell := cell_at(grid.head[index], column))]
        if any(looks_numeric(cell) or is_error(cell) or not isinstance(cell, str) for cell in cells):
            if not grid.transposed:
                break
        elif grid.transposed or (cells and 2 * sum(map(_is_unit_or_name, cells)) >= len(cells)):
            found.append(index)
        elif not is_blank_row(grid.head[index]):
            break
    return found


def _is_unit_or_name(text: str) -> bool:
    return not measure_of(text).unknown or LANE_WORDS.match(text) is not None


def _with_unit(header: Header, cell: object, may_be_remark: bool) -> Header:
    if not isinstance(cell, str) or not header.field.unit or LANE_WORDS.names(header.field, cell):
        return header
    measure, own = measure_of(cell), header.measure
    if may_be_remark and measure.unknown:
        # A remark is no unit, but a unit or period named in one is not to be overlooked.
        measure = replace(measure, unknown=(), doubtful=tuple(w for w in measure.doubtful if len(w) > 3))
        measure = replace(measure, units={d: u for d, u in measure.units.items() if header.field.power(d)})
    clash = [
        unit
        for dimension, (unit, n) in measure.units.items()
        if own.units.get(dimension, (unit, n)) != (unit, n)
    ]
    merged = replace(
        measure.over(own),
        percent=measure.percent or own.percent,
        days=measure.days or own.days,
        doubtful=(*own.doubtful, *measure.doubtful, *clash),
        unknown=own.unknown + measure.unknown,
    )
    return replace(header, measure=merged)


def _one_column_each(
    grid: Grid, row: int, headers: dict[int, Header], options: ReadOptions
) -> tuple[dict[str, tuple[int, Header]], list[Notice]]:
    candidates: dict[str, list[tuple[int, Header]]] = {}
    for column, header in headers.items():
        candidates.setdefault(header.field.name, []).append((column, header))
    columns: dict[str, tuple[int, Header]] = {}
    notices = []
    for name, found in candidates.items():
        if name in options.mapped and len(found) > 1:
            columns |= {name if i == 0 else f"{name}+{i}": entry for i, entry in enumerate(found)}
            continue
        fitting = [entry for entry in found if not misfit(entry[1].measure, entry[1].field)] or found[:1]
        if found[0][1].field.rule is None:
            fitting = [entry for entry in fitting if entry[1].own_name] or fitting[
                : 1 if name == "lane" else None
            ]
        if len(fitting) > 1:
            raise repeated_column(grid, row, fitting[0][0], fitting[1][0], name)
        column, header = columns[name] = fitting[0]
        if word := misfit(header.measure, header.field):
            raise JelsError(f"{grid.address(row, column)}: {name} is {unit_complaint(word, header.field)}")
        if header.measure.unknown:
            words, unit = quoted(" ".join(header.measure.unknown)), header.field.unit
            notices.append(
                Notice(f"{grid.address(row, column)}: {words} was not understood; {name} is read in {unit}.")
            )
    return columns, notices


def _require_columns(grid: Grid, row: int, columns: dict[str, tuple[int, Header]]) -> None:
    missing = [name for name in PAPER_INPUTS if name not in columns]
    if missing:
        used = {column for column, _ in columns.values()}
        others = [text_of(cell) for column, cell in filled(grid.head[row]) if column not in used]
        hints = [
            f" Is {quoted(text)} meant to be {field.name}?"
            for text in others[:50]
            if (field := LANE_WORDS.closest(text, 0.6)) and field.name in missing
        ]
        if "demand" in missing and "distance" in columns and grid.head[row][columns["distance"][0]] == "d":
            hints.append(' Demand is "D"; "d" is distance.')
        raise JelsError(
            f"{grid.line(row)}: there is no column for {listed(missing)}.{''.join(hints[:3])} "
            "Add or rename it, or use --map."
        )
