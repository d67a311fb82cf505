"""Many rows as text at once. orjson writes the same shortest digits as `repr`, several times as fast."""

from typing import Any

import numpy as np
import orjson

from .._model.arrays import Array


def rows_as_text(columns: list[Array], is_count: bool) -> list[str]:
    """Each row's numbers between commas, with nothing where there is none. A count has no ".0"."""
    values = np.column_stack(columns).astype(float, copy=False)
    is_whole = is_count and bool(((np.floor(values) == values) & (abs(values) < 1e15)).all())
    values = values.astype(np.int64) if is_whole else values
    text = orjson.dumps(
        values if len(columns) > 1 else values.ravel(), option=orjson.OPT_SERIALIZE_NUMPY
    ).decode()
    if is_count and not is_whole:
        text = text.replace(".0,", ",").replace(".0]", "]")
    text = text.replace("null", "") if "n" in text else text
    return text[2:-2].split("],[") if len(columns) > 1 else text[1:-1].split(",")


def joined(parts: list[Any], count: int) -> str:
    """Each part is one text for every row, or a list with one for each."""
    merged = parts[:1]
    for part in parts[1:]:
        if isinstance(part, str) and isinstance(merged[-1], str):
            merged[-1] += part
        else:
            merged.append(part)
    cells = [""] * (count * len(merged))
    for position, part in enumerate(merged):
        cells[position :: len(merged)] = [part] * count if isinstance(part, str) else part
    return "".join(cells)
