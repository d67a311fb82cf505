"""The blank cells that keep lanes from being solved."""

import numpy as np

from .._model.arrays import Array, spread
from .._model.fields import LANE_FIELD, REQUIRED, VENDOR_INPUTS
from .._model.solvers.routes import has_no_freight
from .._read.inputs import Inputs


def gaps_in(inputs: Inputs) -> dict[str, Array]:
    """For each column with a gap, the lanes that need it and leave it blank."""
    lanes = inputs.lanes

    def given(name: str) -> Array:
        return spread(lanes.given(name), len(lanes)) > 0

    every = np.full(len(lanes), True)
    has_vendor = np.any([given(name) for name in VENDOR_INPUTS], axis=0)
    unheld, price, rate = ~given("buyer_holding_cost"), given("unit_price"), given("carrying_rate")
    needed = dict.fromkeys(REQUIRED, every) | dict.fromkeys(VENDOR_INPUTS, has_vendor)
    needed |= {
        "buyer_holding_cost": ~price & ~rate,
        "carrying_rate": unheld & price,
        "unit_price": unheld & rate,
        "unit_weight": every & np.logical_not(has_no_freight(lanes, inputs.book)),
    }
    for name in inputs.gaps:
        if name in LANE_FIELD and name not in needed:
            needed[name] = every
    in_use = lanes.column("demand") != 0
    gaps = {name: mask & in_use & ~given(name) for name, mask in needed.items()}
    return {name: mask for name, mask in gaps.items() if mask.any()}


def runs_of(mask: Array) -> list[tuple[int, int]]:
    """The first and last position of each run of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return [(first, end - 1) for first, end in zip(edges[::2], edges[1::2], strict=True)]
