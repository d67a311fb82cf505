"""Price breaks as they are typed in one cell: "400: 0.72; 800: 0.68"."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..._model.lanes.prices import ALL_UNITS, INCREMENTAL, Breaks, PriceBreaks
from ..._model.lanes.table import LaneTable
from ..._wording import quoted
from ..cells.grid import CellError
from ..cells.headers import key_of
from ..cells.measures import NO_MEASURE, measure_of
from ..cells.numbers import NumberStyle

_KINDS = {"": False, key_of(ALL_UNITS): False, INCREMENTAL: True}
_PAIR = re.compile(r"(.+?)\+? *[:=@] *(.+)")


def with_price_breaks(lanes: LaneTable, texts: Sequence[str], kinds: Sequence[str] | None) -> LaneTable:
    """A cell that cannot be read fails its own lane."""
    style = NumberStyle(",")
    style.observe_cells(texts)
    unread, known = dict(lanes.unread), dict[str, Breaks]()
    incremental = []
    for position, (text, kind) in enumerate(zip(texts, kinds or [""] * len(texts), strict=True)):
        incremental.append(_KINDS.get(key_of(kind), False))
        row = int(lanes.rows[position])
        if key_of(kind) not in _KINDS:
            words = f'price_break_kind is {quoted(kind)}. Enter "{ALL_UNITS}" or "{INCREMENTAL}".'
            unread.setdefault(row, f"{lanes.place(position, 'price_break_kind')}: {words}")
        try:
            known[text] = known[text] if text in known else _pairs(text, style)
        except CellError as error:
            unread.setdefault(row, f"{lanes.place(position, 'price_breaks')}: price_breaks {error}")
    breaks = [known.get(text, ()) for text in texts]
    return replace(
        lanes, unread=unread, price_breaks=PriceBreaks.of(breaks, incremental) if any(breaks) else None
    )


def _pairs(text: str, style: NumberStyle) -> Breaks:
    pairs = []
    for part in filter(str.strip, re.split(r"[;|\n]", text)):
        found = _PAIR.fullmatch(part.strip())
        numbers = [style.quantity(number) for number in found.groups()] if found else []
        if not numbers or any(measure_of(number.suffix) != NO_MEASURE for number in numbers):
            raise CellError(
                f'is {quoted(text)}. Write each quantity and its price, as "400: 0.72; 800: 0.68".'
            )
        pairs.append((numbers[0].value, numbers[1].value))
    return pairs
