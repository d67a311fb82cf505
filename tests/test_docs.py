"""The manual's examples work, and generated files are current."""

import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import openpyxl
import pytest

TOP = Path(__file__).parent.parent


def test_the_reference_is_current():
    assert (TOP / "docs/reference.md").read_text("utf-8") == runpy.run_path(str(TOP / "docs/generate.py"))[
        "reference"
    ]()


def test_the_workbooks_are_current(tmp_path):
    runpy.run_path(str(TOP / "workbook/generate.py"))["generate"](tmp_path)

    def content(path):
        for sheet in openpyxl.load_workbook(path):
            for cell in (cell for row in sheet for cell in row if cell.value is not None):
                yield (
                    sheet.title,
                    cell.coordinate,
                    getattr(cell.value, "text", cell.value),
                    cell.number_format,
                )

    for name in ("template.xlsx", "catalogue.xlsx", "buyer.xlsx", "supplier.xlsx"):
        assert list(content(TOP / "workbook" / name)) == [
            pytest.approx(cell) for cell in content(tmp_path / name)
        ]


def test_the_python_page(monkeypatch):
    monkeypatch.chdir(TOP)
    failed, tried = doctest.testfile(
        "docs/python.md", module_relative=False, optionflags=doctest.ELLIPSIS, encoding="utf-8"
    )
    assert (failed, tried > 0) == (0, True)


def test_the_tutorial_shows_what_the_commands_print(jels, tmp_path):
    shutil.copytree(TOP / "workbook", tmp_path / "workbook")
    steps = re.findall(
        r"```console\n\$ jels (.*?)\n(.*?)```", (TOP / "docs/tutorial.md").read_text("utf-8"), re.DOTALL
    )
    assert len(steps) == 11
    for command, shown in steps:
        run = jels(*shlex.split(command))
        assert run.code == 0
        assert set(shown.splitlines()) - {"..."} <= set(run.out.splitlines()), command


def test_links_lead_somewhere():
    for page in [TOP / "README.md", *TOP.glob("docs/*.md")]:
        for file, _, anchor in (
            link.partition("#") for link in re.findall(r"\]\((.+?)\)", page.read_text("utf-8"))
        ):
            file = file or page.name
            assert (page.parent / file).exists(), (page.name, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", (page.parent / file).read_text("utf-8"), re.MULTILINE)
                assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
