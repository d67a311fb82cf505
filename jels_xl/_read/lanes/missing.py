"""Says which columns a lane table lacks, and the shortest way to supply them."""

from ..._errors import JelsError
from ..._model.fields import VENDOR_INPUTS
from ..._wording import listed, quoted
from ..cells.grid import Grid
from ..cells.headers import LANE_WORDS
from ..questions import Where
from .reading import LaneReading
from .settings import how_to_set

_HOW_TO_NAME = {
    "terminal": 'Add or rename it, or name it with --map demand="HEADER".',
    "python": 'Add or rename it, or pass columns={"demand": "HEADER"}.',
    "sheet": 'Add or rename it, as "Annual demand" or "Monthly usage".',
}


def no_table_error(grid: Grid, where: Where) -> JelsError:
    words = (
        f"{grid.name}: there is no table of lanes. It needs a header row, or a column of labels, with "
        "demand, order_cost, and either buyer_holding_cost or unit_price and carrying_rate."
    )
    return JelsError(words + " Name your own columns with --map FIELD=HEADER." * (where == "terminal"))


def missing_error(reading: LaneReading, missing: list[str], where: Where) -> JelsError:
    sentences = [f"{reading.grid.line(reading.row)}: there is no column for {listed(missing)}."]
    sentences += _hints(reading, missing)[:3]
    if "demand" in missing:
        sentences.append(
            _HOW_TO_NAME[where] if len(missing) == 1 else _HOW_TO_NAME[where].replace(" it", " demand", 1)
        )
    if shared := [name for name in missing if name != "demand"]:
        sentences.append(
            f"For one value for all lanes, {how_to_set(shared, where)}; "
            f"or add the column{'s' * bool(shared[1:])}."
        )
    if "buyer_holding_cost" in missing:
        sentences.append("unit_price and carrying_rate can stand in for buyer_holding_cost.")
    if vendor := [name for name in VENDOR_INPUTS if name not in missing] * any(
        n in VENDOR_INPUTS for n in missing
    ):
        sentences.append(f"To plan for the buyer alone, leave out {listed(vendor)}.")
    return JelsError(" ".join(sentences))


def _hints(reading: LaneReading, missing: list[str]) -> list[str]:
    hints = [
        f"Is {quoted(text)} meant to be {field.name}?"
        for text in list(reading.carried)[:50]
        if (field := LANE_WORDS.misspelt(text)) and field.name in missing
    ]
    if "demand" in missing and "distance" in reading.columns and reading.columns["distance"][1].text == "d":
        hints.append('Demand is "D"; "d" is distance.')
    return hints
