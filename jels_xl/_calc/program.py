"""LibreOffice Calc, as the actions see it."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Self

from .._report.page import Page
from .formulas import repair_formulas
from .reading import CalcBook
from .remote import Remote, property_values
from .writing import write_pages


class Calc:
    """As a context, it takes its line off the status bar at the end."""

    def __init__(self, office: Remote) -> None:
        self._office, self._desktop = office, office.create("com.sun.star.frame.Desktop")
        self._document = self._desktop.getCurrentComponent()
        self._indicator: Remote | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._indicator is not None:
            self._indicator.end()

    @cached_property
    def has_book(self) -> bool:
        document = self._document
        is_calc = document is not None and document.supportsService("com.sun.star.sheet.SpreadsheetDocument")
        return bool(is_calc and not document.isReadonly())

    @cached_property
    def _book(self) -> CalcBook:
        return CalcBook(self._office, self._document)

    def status(self, text: str) -> None:
        if self._indicator is None:
            self._indicator = self._document.getCurrentController().getFrame().createStatusIndicator()
            self._indicator.start("JELS", 1)
        self._indicator.setText(f"JELS: {text}")

    def read(self) -> CalcBook:
        return self._book

    def write(self, pages: Sequence[Page], snapshot: str | None) -> None:
        write_pages(self._office, self._document, pages, snapshot, self.status)

    def repair_formulas(self) -> tuple[int, list[str]]:
        return repair_formulas(self._document)

    def open_copy(self, file: Path) -> None:
        options = property_values(self._office, AsTemplate=True)
        self._desktop.loadComponentFromURL(file.as_uri(), "_blank", 0, options).calculateAll()
