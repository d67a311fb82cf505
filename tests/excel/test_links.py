import pytest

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
