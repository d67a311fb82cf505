import pytest

from jels_xl._excel import links
from jels_xl._excel.links import rebound
from tests.support.files import write_xlsx

THEIRS = r"'C:\Users\O''Neil\AppData\Roaming\Microsoft\Excel\XLSTART\jels.xlam'!"


@pytest.mark.parametrize(
    ("saved", "repaired"),
    [
        (f"={THEIRS}JELS_QSTAR(A:P)*{THEIRS}JELS_MSTAR(A:P)", "=JELS_QSTAR(A:P)*JELS_MSTAR(A:P)"),
        ("=1+jels.xlam!JELS_FREIGHT_ESTIMATE(1,2,3,4,0)", "=1+JELS_FREIGHT_ESTIMATE(1,2,3,4,0)"),
        ("=A1-jels.xlam!JELS_JTC(A:P)", "=A1-JELS_JTC(A:P)"),
        ("=_xludf.JELS_JTC('My lanes'!A:P)", "=JELS_JTC('My lanes'!A:P)"),
        ("='https://host/x y/jels (1).xlam'!jels_jtc(A:P)", "=jels_jtc(A:P)"),
    ],
)
def test_our_calls_lose_their_path(saved, repaired):
    assert rebound(saved) == repaired


@pytest.mark.parametrize(
    "formula",
    [
        r"='C:\tools\other.xlam'!THEIR_FUNCTION(1)",
        f"={THEIRS}JELS_QSTAR_MINE(1)",
        f'="{THEIRS}JELS_QSTAR(1)"',
        r"='C:\data\[book.xlsx]Sheet1'!A1",
        "=macros.xlsm!JELS_QSTAR(1)",
    ],
)
def test_nothing_else_is_touched(formula):
    assert rebound(formula) == formula


@pytest.fixture
def foreign(excel, tmp_path):
    rows = [[f"={THEIRS}JELS_QSTAR(D1:E9)", "=1+1", f"see {THEIRS}JELS_QSTAR(D1)"]]
    return excel.open(write_xlsx(tmp_path / "theirs.xlsx", Sheet=rows))


def test_repair_formulas(excel, foreign):
    before = foreign.sheets[0]["B1:C1"].formula
    assert excel.press("repair") == "Repaired 1 formula."
    assert foreign.sheets[0]["A1"].formula == "=JELS_QSTAR(D1:E9)"
    assert foreign.sheets[0]["B1:C1"].formula == before


def test_a_protected_sheet_is_named(excel, foreign):
    foreign.sheets[0].api.Protect()
    assert 'Unprotect "Sheet"' in excel.press("repair")


@pytest.mark.parametrize(("link", "starts"), [(r"C:\x\JELS.xlam", 1), (r"C:\x\other.xlam", 0)])
def test_opening_rebinds_and_starts_python_only_for_our_links(excel, foreign, link, starts):
    foreign.api._target.links = [link]
    excel.vba.run("ThisWorkbook.excelEvents_WorkbookOpen", foreign.api._target)
    assert len(excel.host.started) == starts
    assert (foreign.sheets[0]["A1"].formula == "=JELS_QSTAR(D1:E9)") == bool(starts)
    assert not excel.vba.dialogs


def test_leaving_protected_view_rebinds_once_the_workbook_is_active(excel, foreign):
    book = foreign.api._target
    book.links = [r"C:\x\jels.xlam"]
    excel.vba.application.protected_views = type(excel.vba.application.protected_views)(1)
    excel.vba.run("ThisWorkbook.excelEvents_WorkbookOpen", book)
    assert excel.host.started == []
    for _ in range(2):
        excel.vba.run("ThisWorkbook.excelEvents_WorkbookActivate", book)
    assert foreign.sheets[0]["A1"].formula == "=JELS_QSTAR(D1:E9)"
    assert len(next(iter(excel.host.servers.values())).calls) == 1


@pytest.mark.parametrize("visible", [True, False])
def test_a_repair_that_fails_on_opening_is_told_to_whoever_can_see(excel, foreign, visible):
    foreign.api._target.links = [r"C:\x\jels.xlam"]
    foreign.sheets[0].api.Protect()
    excel.api.Visible = visible
    excel.vba.run("ThisWorkbook.excelEvents_WorkbookOpen", foreign.api._target)
    assert ('Unprotect "Sheet"' in str(excel.vba.dialogs)) == visible


def test_an_array_formula_is_repaired_whole(excel, foreign):
    cells = foreign.sheets[0]["G1:G2"].api
    cells._target.vba_set("FormulaArray", "=jels.xlam!JELS_QSTAR(D1:E9)")
    assert excel.press("repair") == "Repaired 2 formulas."
    assert (cells.HasArray, cells.FormulaArray) == (True, "=JELS_QSTAR(D1:E9)")


def test_a_new_workbook_has_its_formulas_entered_again_whatever_they_show(excel, foreign, monkeypatch):
    entered = []
    monkeypatch.setattr(links, "_UNKNOWN_NAME", object())
    monkeypatch.setattr(links, "_enter_again", lambda cell, _: entered.append(cell.Formula) or True)
    assert excel.press("new") == ""
    assert all(f"JELS_{name}(" in str(entered) for name in ("QSTAR", "MSTAR", "SOLVE"))
