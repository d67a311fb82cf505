"""What the ribbon's buttons do. Each answers with a message for the user, or with none."""

import logging
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._addin.help_book import write_help
from .._addin.importing import import_rates
from .._addin.template import write_template
from .._errors import JelsError
from .._model.analyses.results import solve_lanes
from .._model.solvers.policies import joint_policies
from .._read.inputs import inputs_from
from .._read.options import ReadOptions
from .._report.rates_review import DETAILS, REVIEW
from .._report.study import SHEETS, Study, picked_position
from .._report.workbook import report_pages
from .._wording import counted, listed, quoted
from .links import repair_formulas
from .live_reading import LiveBook
from .live_writing import add_pages, write_pages
from .machine import this_machine

_MESSAGE_ROOM = 800
"""A message box cuts its text at about 1,024 characters."""


def perform(app: Any, action: str, book_name: str, argument: str) -> str:
    try:
        if action in _WITHOUT_A_BOOK:
            return _open_new(app, *_WITHOUT_A_BOOK[action])
        if not book_name:
            return "No workbook is open for editing. Press New Workbook, or Enable Editing on yours."
        return _ON_A_BOOK[action](app.books[book_name], argument)
    except JelsError as error:
        return str(error)
    except Exception:
        logging.getLogger("jels_xl").exception("%s failed", action)
        log = this_machine().python_log
        return (
            "JELS could not finish, and your inputs are unchanged. Try again; if it "
            f"fails again, report it with {log}."
        )


def _status(book: Any) -> Callable[[str], None]:
    app = book.app

    def show(text: str) -> None:
        app.status_bar = f"JELS: {text}"

    return show


def _solve(book: Any, lane: str) -> str:
    status = _status(book)
    status("reading the workbook...")
    live = LiveBook(book)
    inputs = inputs_from(live.grids, ReadOptions())
    solved = 0

    def progress(count: int) -> None:
        nonlocal solved
        solved += count
        status(f"solved {solved:,} of {counted(len(inputs.lanes), 'lane')}...")

    results = solve_lanes(inputs.lanes, inputs.book, progress=progress)
    names = live.names_for(SHEETS)
    picked, earlier = picked_position(results, lane), live.picked_lane(names)
    if not lane and earlier:
        with suppress(JelsError):  # The lane may have been renamed or deleted since.
            picked = picked_position(results, earlier)
    study = Study(results, picked, inputs.notices, names)
    typed = live.typed_policy(names) if study.label == earlier else None
    write_pages(
        live, report_pages(study, [live.watched(name) for name in inputs.sources], typed), names, status
    )
    if failed := study.solution.best.failures:
        return f"{counted(len(failed), 'lane')} could not be solved. {_first_of(list(failed.values()))}"
    return ""


def _check(book: Any, _: str) -> str:
    _status(book)("checking...")
    inputs = inputs_from(LiveBook(book).grids, ReadOptions())
    policies = joint_policies(inputs.lanes, inputs.book)
    problems = [*policies.failures.values(), *(n.text for n in inputs.notices)]
    if problems:
        return f"{counted(len(problems), 'thing needs', 'things need')} a look.\n\n{_first_of(problems)}"
    freight = "on " + (counted(len(inputs.book.tariffs), "tariff") if inputs.book else "the paper's estimate")
    if not inputs.book and policies["no_freight"][policies.solved].all():
        freight = "with no freight"
    idle = f" Lanes with no demand: {len(policies.faults):,}." * bool(policies.faults)
    return f"OK: {counted(len(inputs.lanes), 'lane')} {freight}.{idle} Press Solve."


def _first_of(problems: list[str]) -> str:
    shown = [problems[0][:_MESSAGE_ROOM]]
    while len(shown) < len(problems) and sum(map(len, shown)) + len(problems[len(shown)]) < _MESSAGE_ROOM:
        shown.append(problems[len(shown)])
    more = len(problems) - len(shown)
    return "\n\n".join(shown + [f"After Solve, Results shows {more:,} more."] * bool(more))


def _import(book: Any, argument: str) -> str:
    status = _status(book)
    status("reading the rates...")
    live = LiveBook(book)
    sheet_names = [sheet.Name for sheet in book.api.Sheets]  # With chart sheets, which xlwings leaves out.
    imported = import_rates(argument, live.grids, sheet_names, live.names_for((REVIEW, DETAILS)))
    add_pages(live, imported.pages, status)
    return imported.message


def _repair(book: Any, _: str) -> str:
    repaired, locked = repair_formulas(book)
    message = f"Repaired {counted(repaired, 'formula')}." if repaired else "No formula was repaired."
    if locked:
        return (
            f"{message} Unprotect {listed([quoted(name) for name in locked])}, "
            "and press Repair Formulas again."
        )
    return message if repaired else "No JELS formula needs repair."


def _open_new(app: Any, name: str, write: Callable[[Path], None]) -> str:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        file = Path(folder) / name
        write(file)
        # Given a file, Add opens an unsaved copy of it.
        opened = app.api.Workbooks.Add(str(file))
    repair_formulas(app.books[opened.Name])
    return ""


_ON_A_BOOK = {"solve": _solve, "check": _check, "import": _import, "repair": _repair}
_WITHOUT_A_BOOK: dict[str, tuple[str, Callable[[Path], None]]] = {
    "new": ("JELS.xlsx", write_template),
    "help": ("JELS help.xlsx", write_help),
}
