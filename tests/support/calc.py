"""A real LibreOffice, with the add-in installed in a profile of its own."""

import os
import shutil
import subprocess
from contextlib import contextmanager, suppress
from importlib.resources import files
from pathlib import Path

import pytest

from jels_xl._calc.install import install_in_calc
from jels_xl._calc.office import Office, end, outside_our_environment
from jels_xl._calc.remote import Channel, property_values
from jels_xl._calc.sources import item_url

PYTHON_WITH_UNO = "/usr/bin/python3"
_HAS_UNO = os.path.exists("/usr/lib/python3/dist-packages/uno.py")
needs_calc = pytest.mark.skipif(
    not (shutil.which("soffice") and _HAS_UNO), reason="needs LibreOffice and python3-uno"
)
GERMAN = '<item oor:path="/org.openoffice.Setup/L10N"><prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>de-DE</value></prop></item>'  # noqa: E501


def installed(folder, settings=""):
    office = Office(shutil.which("soffice"), folder)
    install_in_calc(office)
    file = office.user / "registrymodifications.xcu"
    file.write_text(file.read_text("utf-8").replace("</oor:items>", f"{settings}</oor:items>"), "utf-8")
    return office


@contextmanager
def running(office, mode="--headless", **environment):
    pipe = f"jels{os.urandom(6).hex()}"
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    environment = outside_our_environment() | environment
    command = office.command(mode, f"--accept=pipe,name={pipe};urp;")
    driver = [
        PYTHON_WITH_UNO,
        Path(__file__).with_name("calc_driver.py"),
        pipe,
        files("jels_xl._calc") / "profile/bridge.py",
    ]
    with (
        subprocess.Popen(command, env=environment, start_new_session=True, **quiet) as soffice,
        subprocess.Popen(
            [driver[0], "-P", *driver[1:]], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        ) as link,
    ):
        try:
            yield Session(Channel(link.stdout, link.stdin).office, soffice.pid)
        finally:
            with suppress(ProcessLookupError):
                end(soffice)
            link.kill()
            (office.profile / ".lock").unlink(missing_ok=True)


class Session:
    def __init__(self, office, group):
        self.office, self._group = office, group
        self.desktop = office.create("com.sun.star.frame.Desktop")

    def open(self, file):
        document = self.desktop.loadComponentFromURL(
            Path(file).as_uri(), "_blank", 0, property_values(self.office, AsTemplate=True)
        )
        document.getCurrentController().getFrame().activate()
        return Book(self, document)

    def servers(self):
        """The processes of ours that this LibreOffice has started."""
        found = subprocess.run(
            ["pgrep", "-g", str(self._group), "-f", "jels_xl._calc.server"], capture_output=True
        )
        return list(map(int, found.stdout.split()))


class Book:
    def __init__(self, session, document):
        self._office, self.document = session.office, document

    def __getitem__(self, address):
        sheet, _, cells = address.partition("!")
        return self.document.getSheets().getByName(sheet).getCellRangeByName(cells)

    def shown(self, formula, at="Formulas!Z1"):
        self[at].setFormula(formula)
        return self[at].getString()

    def menu(self, item):
        """Sends the menu item's own command to the window."""
        frame = self.document.getCurrentController().getFrame()
        self._office.create("com.sun.star.frame.DispatchHelper").executeDispatch(
            frame, item_url(item), "", 0, []
        )

    def said_by(self, item):
        provider = self._office.create(
            "com.sun.star.script.provider.MasterScriptProviderFactory"
        ).createScriptProvider("")
        return provider.getScript(item_url(item)).invoke([], [], [])[0]

    def save(self, file, kind="Calc MS Excel 2007 XML"):
        self.document.storeToURL(Path(file).as_uri(), property_values(self._office, FilterName=kind))
        return file
