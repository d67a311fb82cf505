"""Imports xlwings' real Windows code on any system, by standing in for pywin32."""

import asyncio  # noqa: F401 - these must load for the true platform, before it is disguised
import concurrent.futures.thread  # noqa: F401
import ctypes
import datetime
import importlib
import importlib.util
import shutil  # noqa: F401
import subprocess  # noqa: F401
import sys
from functools import cache
from unittest import mock

import numpy  # noqa: F401

from jels_xl._excel.safe_xlwings import import_xlwings

MISSING = -2147352572
"""How COM passes an omitted argument."""
_PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com "
    "win32com.client win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"
)


class ComError(Exception):
    def __init__(self, description):
        self.hresult = -2147352567
        self.excepinfo = (0, "Microsoft Excel", description, None, 0, -2146827284)
        super().__init__(self.hresult, "Exception occurred.", self.excepinfo, None)


@cache
def xlwings_on_windows():
    if sys.platform == "win32":
        return import_xlwings()  # Or the tests would end the developer's own Excel.
    modules = {name: mock.MagicMock(name=name) for name in _PYWIN32.split()}
    for name, module in modules.items():
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(modules[parent], child, module)
    modules["pywintypes"].com_error, modules["pywintypes"].TimeType = ComError, datetime.datetime
    modules["pythoncom"].__file__ = "pythoncom.dll"
    client = modules["win32com.client"]
    client.Dispatch = lambda dispatch, **_: dispatch
    client.CDispatch, client.DispatchBaseClass = type("CDispatch", (), {}), type("DispatchBaseClass", (), {})
    modules["win32com.server.util"].unwrap.side_effect = ValueError
    modules["win32process"].GetWindowThreadProcessId.return_value = (1, 1)
    modules["win32gui"].FindWindowEx.side_effect = AssertionError("nothing may depend on Excel's windows")
    modules["pywintypes"].error = OSError
    sys.modules.update(modules)
    # xlwings leaves out its optional libraries when they cannot be imported.
    optional = {name: None for name in ("PIL", "pandas", "matplotlib") if name not in sys.modules}
    sys.modules.update(optional)
    with (
        mock.patch.object(sys, "platform", "win32"),
        mock.patch.multiple(
            ctypes, create=True, oledll=mock.MagicMock(), windll=mock.MagicMock(), PyDLL=mock.MagicMock()
        ),
    ):
        xlwings = importlib.import_module("xlwings")
    for name in optional:
        del sys.modules[name]
    return xlwings


def call_udf(name, *arguments, workbook=None):
    """Through xlwings' real server object. Ranges go as COM gives them: tuples of rows, with floats."""

    def as_com(value):
        if isinstance(value, list | tuple):
            return tuple(map(as_com, value))
        return float(value) if type(value) is int and value > -2146000000 else value

    server = xlwings_on_windows().com_server.XLPython()
    return server.CallUDF("jels_xl._excel.udfs", name, as_com(arguments), workbook)
