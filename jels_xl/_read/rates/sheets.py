"""Finds the rates among a workbook's sheets."""

import re
from collections.abc import Sequence

from ..._errors import JelsError, Notice
from ..._wording import counted, quoted
from ..answers import AnswerError
from ..cells.grid import Grid
from ..cells.kinds import NUMBER, Survey
from ..options import ReadOptions
from ..questions import how_to_answer
from .found import FoundRates, together
from .sheet import read_sheet

_RATES_BY_NAME = re.compile(r"\b(rates?|tariff?s?|freight)\b", re.IGNORECASE)


def read_sheets(
    grids: Sequence[Grid], options: ReadOptions, required: bool, file_scope: str, has_other_sheets: bool
) -> FoundRates:
    """Every tariff on these sheets. `file_scope` is how an answer names their file, if it has to."""
    errors: list[JelsError] = []
    grids = [grid for grid in grids if grid.head] or grids

    def read(grid: Grid, may_guess: bool) -> FoundRates | None:
        scope = f"[{file_scope}]" * bool(file_scope) + grid.name if has_other_sheets else file_scope
        try:
            return read_sheet(grid, options, scope, may_guess)
        except AnswerError:
            raise
        except JelsError as error:
            errors.append(error)
            return FoundRates(spoiled={"": str(error)})

    found = {grid.name: read(grid, required and len(grids) == 1) for grid in grids}
    if has_other_sheets and not any(part and part.names for part in found.values()):
        likely = [grid for grid in grids if found[grid.name] is None and (required or _is_named_rates(grid))]
        found |= {grid.name: read(grid, may_guess=True) for grid in likely}
    whole = together(((name, part) for name, part in found.items() if part), options.where)
    if errors and len(errors) == len(whole.names):
        raise errors[0]
    unread = [grid for grid in grids if found[grid.name] is None and _numbers_on(grid) >= 2]
    suspects = list(filter(_is_named_rates, unread))
    is_empty_table = any(part is not None for part in found.values())
    if not whole.names and (suspects or (required and not (is_empty_table and options.where == "sheet"))):
        name = next((grid.name for grid in (*suspects, *unread, *grids)), "This file")
        how = how_to_answer({"weights": "A", "prices": "B"}, options.where)
        raise JelsError(
            f"{name}: no freight rates were found, since nothing looks like weights with prices beside them. "
            'Head the columns "from_weight", "to_weight", '
            f'"flat_charge" and "rate"; or, with your letters, {how}'
        )
    without = "" if whole.names else " With no rates, freight is the paper's estimate."
    for grid in unread:
        left_out = counted(_numbers_on(grid), "number")
        words = (
            f"The sheet {quoted(grid.name)} was not recognised as freight rates, "
            f"so its {left_out} were left out."
        )
        whole.notices.append(Notice(words + without))
    return whole


def _is_named_rates(grid: Grid) -> bool:
    return _RATES_BY_NAME.search(grid.name.replace("_", " ")) is not None


def _numbers_on(grid: Grid) -> int:
    survey = Survey(grid)
    return sum(survey.kinds(row).count(NUMBER) for row in range(min(len(grid.head), 5_000)))
