"""Starts and calls Python as JelsPython.bas does: through xlwings' real DLL, and real COM."""

import ctypes
from contextlib import chdir
from typing import Any

import pythoncom
from win32com.client.dynamic import DumbDispatch

from jels_xl._addin.functions import FUNCTIONS
from jels_xl._excel.machine import Machine

_STOP, _START = -1, 1


class _Variant(ctypes.Structure):
    _fields_ = (
        ("kind_and_padding", ctypes.c_uint64),
        ("pointer", ctypes.c_void_p),
        ("rest", ctypes.c_void_p),
    )


class Bridge:
    def __init__(self, machine: Machine, command: str) -> None:
        self._folder, self._command = machine.python.parent, command.encode("mbcs")
        self._dll = ctypes.WinDLL(str(machine.environment / f"xlwings64-{machine.xlwings}.dll"))
        self._server: Any = None

    def __enter__(self) -> "Bridge":
        answer = _Variant()
        with chdir(self._folder):
            failed = self._dll.XLPyDLLActivateAuto(ctypes.byref(answer), self._command, _START)
        if failed:
            raise OSError(f"Python did not start: {ctypes.wstring_at(answer.pointer)}")
        self._server = DumbDispatch(pythoncom.ObjectFromAddress(answer.pointer, pythoncom.IID_IDispatch))
        ctypes.oledll.oleaut32.VariantClear(ctypes.byref(answer))
        return self

    def __exit__(self, *_: object) -> None:
        self._server = None
        self._dll.XLPyDLLActivateAuto(ctypes.byref(_Variant()), self._command, _STOP)

    def cell(self, name: str, *given: Any) -> Any:
        omitted = [pythoncom.ArgNotFound] * (len(FUNCTIONS[name].arguments) - len(given))
        return self._call("CallUDF", "jels_xl._excel.udfs", name, [*given, *omitted, ""])

    def evaluate(self, expression: str) -> str:
        """An expression's value in the server's process."""
        return self._call("Str", self._call("Eval", expression))

    def _call(self, method: str, *arguments: Any) -> Any:
        server = self._server._oleobj_
        return server.Invoke(server.GetIDsOfNames(method), 0, pythoncom.DISPATCH_METHOD, True, *arguments)
