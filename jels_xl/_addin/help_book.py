"""The workbook that Help opens, so that it needs no browser or network."""

import os

from .._model.fields import LANE_FIELDS, RATE_FIELDS
from .._report.input_pages import header_of
from .._report.page import Page, our_page
from .._report.start_page import start_page
from .._report.styles import CELL
from .._report.xlsx import write_xlsx
from .functions import ARGUMENT_HELP, FUNCTIONS


def write_help(file: str | os.PathLike[str]) -> None:
    functions = our_page("Functions", "Functions", [72, 80], rewritten=False)
    _list(
        functions,
        "Any bad input gives #VALUE!; JELS_CHECK says why",
        {f.signature: f.help for f in FUNCTIONS.values()},
    )
    _list(functions, "Arguments", ARGUMENT_HELP)
    columns = our_page("Columns", "Input columns", [52, 100], rewritten=False)
    for title, fields in (("Lanes", LANE_FIELDS), ("Freight rates", RATE_FIELDS)):
        _list(columns, title, {header_of(field, None, None): field.help for field in fields})
    write_xlsx([start_page(), functions, columns], file, "Start")


def _list(page: Page, title: str, lines: dict[str, str]) -> None:
    page.heading(title)
    page.columns([list(lines), list(lines.values())], [CELL["text"]] * 2)
