import re
from importlib.resources import files

import pytest

from jels_xl._calc.formulas import in_calcs_spelling
from jels_xl._calc.menu import ITEMS
from jels_xl._calc.office import this_office
from tests.support.calc import needs_calc


def everything_in(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


@needs_calc
def test_install_on_no_profile_doctor_and_uninstall(jels):
    assert "not set up" in jels("doctor").out
    assert jels("install").out.startswith("Installed")
    doctor = jels("doctor")
    assert (doctor.code, "PASS  LibreOffice calculates a JELS formula" in doctor.out) == (0, True)
    office = this_office()
    assert jels("uninstall").out.startswith("Removed")
    (office.user / "basic/Standard/Module1.xba").write_text("the user's own")
    before = everything_in(office.user)
    assert [jels("install", "--libreoffice").out[:8] for _ in range(2)] == ["Installe", "Upgraded"]
    assert jels("uninstall", "--libreoffice").code == 0
    assert everything_in(office.user) == before

    (office.profile / ".lock").touch()
    assert "LibreOffice is open" in jels("install", "--libreoffice").err
    (office.profile / ".lock").unlink()
    (office.user / "basic/Standard/Jels.xba").write_text("the user's own")
    assert "left alone" in jels("install", "--libreoffice").err


def test_the_menu_has_the_ribbons_actions():
    ribbon = (files("jels_xl._excel") / "addin/customUI.xml").read_text()
    assert list(ITEMS.values()) == re.findall(r'<button [^>]*label="([^"]+)"', ribbon)


@pytest.mark.parametrize(
    ("excel", "calc"),
    [
        ("=IF(A1>0,\"a,b!\",'It''s, a'!$A$1)", "=IF(A1>0;\"a,b!\";$'It''s, a'.$A$1)"),
        ("=SUM(Straße!A1:B2,1.5)", "=SUM($Straße.A1:B2;1.5)"),
    ],
)
def test_formulas_are_respelt_outside_their_texts(excel, calc):
    assert in_calcs_spelling(excel) == calc
