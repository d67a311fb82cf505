"""The commands that look at one lane."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from .._errors import JelsError
from .._model.analyses.alternatives import alternatives_of
from .._model.analyses.results import NO_FREIGHT
from .._model.analyses.sensitivity import sensitivity_of
from .._model.analyses.walkthrough import derivatives_of, steps_of
from .._model.table import OK, Table
from .._read.arguments import input_names, step_sizes
from .._report.text import as_aligned, for_terminal
from .output import put_out
from .reading import load


def _run(options: Namespace, analysis: Callable[..., Table]) -> int:
    inputs = load(options)
    position = inputs.lanes.position_of(options.lane)
    if inputs.lanes.value("demand", position) == 0:
        raise JelsError(
            f"{inputs.lanes.label(position)} has no demand, "
            "so there is nothing to analyse. Name another with --lane."
        )
    table = analysis(inputs.lanes, inputs.book, position)

    def readable() -> Iterator[str]:
        hidden = {"lane", "advice"} | (
            {"status"} if "status" in table.columns and (table["status"] == OK).all() else set()
        )
        if np.isnan(inputs.lanes.value("production_rate", position)):
            hidden |= {"deliveries", "batch_size"}
        if "tariff" in table.columns and (table["tariff"] == NO_FREIGHT).all():
            hidden |= {"tariff", "shipment_weight"}
        yield f"{for_terminal(table['lane'][0])}\n"
        yield from as_aligned(table, [key for key in table.columns if key not in hidden], short=True)

    put_out(table, options, inputs, readable)
    return 0


def sensitivity(options: Namespace) -> int:
    names, sizes = input_names([options.inputs]), step_sizes([options.steps])
    if (options.output or "").lower().endswith(".xlsx") and (names or sizes):
        raise JelsError(
            "A workbook's Sensitivity sheet has the default inputs and steps. Write a .csv file for others."
        )
    return _run(options, partial(sensitivity_of, method=options.method, inputs=names, steps=sizes))


def alternatives(options: Namespace) -> int:
    return _run(options, alternatives_of)


def steps(options: Namespace) -> int:
    return _run(options, steps_of)


def derivatives(options: Namespace) -> int:
    return _run(options, derivatives_of)
