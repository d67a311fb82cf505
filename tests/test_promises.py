"""What programs and workbooks may rely on. Add to these lists; never take from them."""

import inspect
from pathlib import Path

import pytest

import jels_xl as jels
from jels_xl._addin.functions import FUNCTIONS
from jels_xl._cli.parser import build_parser
from jels_xl._model.fields import LANE_FIELDS, RATE_FIELDS
from tests.support.example import OPTIMUM, TABLE_I, cents, example

FORMATS = Path(__file__).parent / "formats"


def surface():
    """Each public thing, with its arguments or keys in order."""
    for name in sorted(set(jels.__all__) - {"JelsError", "JelsWarning", "Results", "Table", "__version__"}):
        parameters = inspect.signature(getattr(jels, name)).parameters
        yield f"python {name}", [parameter for parameter in parameters if parameter[0] != "_"]
    for name, function in FUNCTIONS.items():
        yield f"cell {name}", list(function.arguments)
    for name, command in build_parser()._subparsers._group_actions[0].choices.items():
        yield f"command {name}", sorted(flag for action in command._actions for flag in action.option_strings)
    for name in ("solve", "compare", "sensitivity", "alternatives", "steps", "derivatives"):
        yield f"keys {name}", getattr(jels, name)(example(), TABLE_I).columns
    yield "keys rates", jels.effective_rates(TABLE_I).columns
    yield "input lanes", [field.name for field in LANE_FIELDS]
    yield "input rates", [field.name for field in RATE_FIELDS]


def test_the_public_surface_only_grows():
    now = dict(surface())
    for line in (FORMATS / "surface.txt").read_text().splitlines():
        name, _, words = line.partition(": ")
        if name.startswith(("command", "input")):
            assert set(words.split()) <= set(now[name]), name
        else:
            assert now[name][: len(words.split())] == words.split(), name


@pytest.mark.parametrize("file", sorted(FORMATS.glob("format-*.xlsx")), ids=lambda file: file.stem)
def test_a_workbook_of_each_format_still_solves(file):
    result = jels.solve(*jels.read(file)).lane()
    assert (result.total_cost, result.paper_cost) == (cents(OPTIMUM), cents(67_790))
