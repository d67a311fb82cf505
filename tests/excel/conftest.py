import sys
from dataclasses import replace
from pathlib import PureWindowsPath

import pytest

from jels_xl._excel.build import write_addin
from jels_xl._excel.machine import this_machine

ENVIRONMENT = PureWindowsPath(r"C:\Users\O'Neil & Co\jels env")


def windows_machine(environment=ENVIRONMENT, **changes):
    return replace(
        this_machine(), python=environment / "Scripts" / "python.exe", environment=environment, **changes
    )


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "jels.xlam"
    write_addin(path, windows_machine())
    return path


@pytest.fixture
def excel(addin):
    if sys.platform == "win32":
        pytest.skip("the real pywin32 takes no stand-ins; `jels doctor --excel` runs the real thing")
    from tests.support.excel import Excel

    return Excel(addin)
