"""Every calendar of a group of up to three lanes, so that the cheapest is proved."""

from functools import cache
from itertools import product

import numpy as np

from ..arrays import Array
from .calendars import ALONE, EVERY, FIRST_SLOT, IS_ON, KIND, Calendar, Calendars

MOST_LANES = 3
_STATES = len(EVERY) + 1
"""On one delivery, a lane is absent, or has the lot of one of its intervals."""
_CYCLES_AT_ONCE = 32


@cache
def _patterns(count: int) -> tuple[Array, Array, Array]:
    """The sets of slots that differ in what travels together: each with its kinds of load, and their
    counts.
    """
    # A calendar may be rotated until its first lane is on the first delivery.
    slots = np.array(list(product([*FIRST_SLOT, ALONE], *[range(ALONE + 1)] * (count - 1))))
    states = (IS_ON * (KIND[:, None] + 1)).astype(np.int16)
    codes = np.sort(sum(states[slots[:, lane]] * _STATES ** (count - 1 - lane) for lane in range(count)))
    firsts = sorted({row.tobytes(): i for i, row in reversed(list(enumerate(codes)))}.values())
    kinds, counts = np.zeros((2, len(firsts), 2**count), np.intp)
    for row, first in enumerate(firsts):
        own = codes[first].tolist()
        for column, code in enumerate(dict.fromkeys(own)):
            kinds[row, column], counts[row, column] = code, own.count(code)
    return slots[firsts], kinds, counts.astype(float)


def best_of_all(calendars: Calendars) -> tuple[Calendar, Array]:
    """With the least cost for each cycle."""
    count, cycles = len(calendars.alone), np.arange(len(calendars.cycles))
    slots, kinds, counts = _patterns(count)
    chosen = []
    for start in range(0, len(cycles), _CYCLES_AT_ONCE):
        some = cycles[start : start + _CYCLES_AT_ONCE]
        intervals, keys = calendars.interval[some].T, len(calendars.loads)
        loads, costs = np.zeros((keys, 1, len(some))), np.zeros((len(slots), len(some)))
        for lane in range(count):
            own = np.concatenate(
                [np.zeros((keys, 1, len(some))), calendars.loads[:, intervals, lane]], axis=1
            )
            loads = (loads[:, :, None] + own[:, None]).reshape(keys, -1, len(some))
            by_slot = calendars.own[intervals, lane][KIND]
            by_slot[ALONE] = calendars.alone[lane]
            costs += by_slot[slots[:, lane]]
        each = calendars.delivery_costs(loads) * calendars.runs[some]
        costs += (counts[:, None] @ each[kinds])[:, 0]
        chosen.append(slots[(costs <= costs.min(axis=0) * (1 + 1e-13)).argmax(axis=0)])
    best = np.concatenate(chosen)
    least = calendars.costs_of(cycles, best)
    return calendars.cheapest(cycles, best, least), least
