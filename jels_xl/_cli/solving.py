"""The commands that answer for every lane."""

import sys
import textwrap
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .._errors import JelsError
from .._model.analyses.negotiation import OVERVIEW, compare_lanes
from .._model.analyses.results import MAIN_FIGURES, RESULT_COLUMNS, Results, cost_lanes, solve_lanes
from .._model.analyses.summary import summary_of
from .._model.fields import LANE_FIELD, LANE_RULES
from .._model.freight.rating import require
from .._model.table import OK, Table, columns_of, plain, records_of
from .._read.arguments import argument
from .._read.inputs import Inputs
from .._report.sentences import in_words
from .._report.text import as_aligned, as_labelled, display, for_terminal
from .._wording import money
from .output import exit_code, progress_bar, put_out
from .reading import load

_MOST_LISTED, _SUMMARY_ALONE = 10, 50
_COMPARISONS = (
    "paper_lot",
    "paper_deliveries",
    "paper_cost",
    "saving_over_paper",
    "current_cost",
    "saving_over_current",
)


def solve(options: Namespace) -> int:
    inputs = load(options)
    picked = _picked(options, inputs)
    with progress_bar("Solving", len(inputs.lanes)) as progress:
        results = solve_lanes(inputs.lanes, inputs.book, options.method, progress)
    put_out(results, options, inputs, lambda: _readable(results, picked, inputs, options), results)
    if options.format in ("csv", "json") and len(results) > 1 and sys.stderr.isatty():
        sys.stderr.writelines(_summary(results))
    return exit_code(results, options)


def cost(options: Namespace) -> int:
    if (options.output or "").lower().endswith(".xlsx"):
        raise JelsError("cost writes .csv or .json. For a workbook, use solve and its What-if sheet.")
    field, policy = LANE_FIELD["current_lot"], []
    for name in ("q", "m"):
        policy.append(np.array([argument(name, getattr(options, name), field)]))
        require(name, policy[-1][0], LANE_RULES[field.name])
    inputs = load(options)
    if options.lane:
        inputs = replace(inputs, lanes=inputs.lanes.repeated(inputs.lanes.position_of(options.lane), 1))
        options.lane = None
    results = cost_lanes(inputs.lanes, inputs.book, *policy)
    put_out(results, options, inputs, lambda: _readable(results, _picked(options, inputs), inputs, options))
    return exit_code(results, options)


def compare(options: Namespace) -> int:
    inputs = load(options)
    picked = _picked(options, inputs)
    table = compare_lanes(inputs.lanes, inputs.book, options.method)
    put_out(table, options, inputs, lambda: _readable_comparison(table, picked))
    return exit_code(table, options)


def _picked(options: Namespace, inputs: Inputs) -> slice | None:
    """The lane to print in full, if one was named or there is no other."""
    position = inputs.lanes.position_of(options.lane)
    return slice(position, position + 1) if options.lane or len(inputs.lanes) == 1 else None


def _paragraph(text: str) -> str:
    return textwrap.fill(for_terminal(text), 100) + "\n"


def _readable(results: Results, picked: slice | None, inputs: Inputs, options: Namespace) -> Iterator[str]:
    if picked:
        yield from _one_lane(
            next(records_of(results, picked)), inputs, getattr(options, "method", "") != "paper"
        )
        return
    if not options.output or len(results) <= _SUMMARY_ALONE:
        yield from as_aligned(results, ("lane", *MAIN_FIGURES, "tariff", "status"), short=True)
        yield "\n"
    yield from _summary(results)


def _one_lane(record: dict[str, Any], inputs: Inputs, with_paper: bool) -> Iterator[str]:
    yield for_terminal(f"{record['lane']}: {record['advice'] or record['status']}") + "\n"
    if record["status"] == OK:
        keys = [
            key
            for key in (*MAIN_FIGURES, *_COMPARISONS)
            if record[key] is not None and (with_paper or "paper" not in key)
        ]
        columns = {column.key: column for column in RESULT_COLUMNS}
        yield from as_labelled(
            [(columns[key].label, display(record[key], columns[key].kind)) for key in keys]
        )
        yield _paragraph(in_words(record, inputs.lanes.weight_unit))


def _summary(results: Results) -> Iterator[str]:
    summary = summary_of(results, _MOST_LISTED)
    yield "Summary\n"
    counts = [(label, f"{count:,}") for label, count in summary.counts]
    yield from as_labelled(counts + [(label, money(total)) for label, total in summary.totals])
    if len(summary.savings):
        yield f"\nLargest savings over {summary.baseline}\n"
        yield from as_aligned(summary.savings, summary.savings.columns, short=True)
    if summary.needing_attention:
        yield f"\nLanes that need attention: {summary.needing_attention:,}\n"
        for lane, problem in zip(
            *(plain(summary.attention, key) for key in summary.attention.columns), strict=True
        ):
            yield f"  {for_terminal(f'{lane}: {problem}')}\n"


def _readable_comparison(table: Table, picked: slice | None) -> Iterator[str]:
    if not picked:
        yield from as_aligned(table, (*OVERVIEW, "status"))
        idle = int((table["saving"] <= 0).sum())
        yield (
            f"\nTogether saves {money(np.nansum(table['saving']))} a year. Lanes "
            f"with nothing to gain: {idle:,}.\n"
        )
        return
    record = next(records_of(table, picked))
    yield _paragraph(f"{record['lane']}: {record['advice'] or record['status']}")
    shown = [
        column for column in columns_of(table) if column.kind != "text" and record[column.key] is not None
    ]
    yield from as_labelled([(column.label, display(record[column.key], column.kind)) for column in shown])
