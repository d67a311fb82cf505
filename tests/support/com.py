"""COM objects for xlwings' real Windows code to drive, over pyOpenVBA's model of Excel.

What that model lacks (charts, page setup) is recorded instead. Every member, in either case, must be
in Excel's type library with that spelling, be writable if it is set, and be given a value of its type.
"""

import datetime
import json
import re
from collections import Counter
from decimal import Decimal
from functools import cache
from importlib.resources import files

from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    NOTHING,
    NULL,
    VBAArray,
    VBADate,
    VBAErrorValue,
    VBAInt,
)

from tests.support import windows

ERROR_BASE = -2146828288
calls = Counter()
"""How often each member was reached, as "Range.Value2". Indexing and each step of a loop count too."""


@cache
def _library():
    return json.loads((files("pyvbaanalysis") / "data" / "excel_host_model.json").read_text("utf-8"))


@cache
def _members(type_name):
    types = _library()["types"]
    described = types.get(f"Excel.{type_name}") or types[f"Office.{type_name}"]
    return {member["name"]: member for member in described["members"]}


def described(type_name, name):
    if name not in _members(type_name):
        raise windows.ComError(f"{type_name} has no member {name}")
    calls[f"{type_name}.{name}"] += 1
    return _members(type_name)[name]


def check_assignment(type_name, name, value):
    member = described(type_name, name)
    assert member.get("access") != "read-only", f"{type_name}.{name} is read-only"
    kind = member.get("declaredType", "Variant")
    simple = {"Boolean": bool, "String": str, "Long": int, "Double": int | float}
    assert isinstance(value, simple.get(kind, object)), f"{type_name}.{name} takes a {kind}, not {value!r}"
    allowed = {c["value"] for c in _library()["constants"].values() if c.get("type") == kind}
    assert not allowed or (-1 if value is True else value) in allowed, f"{value} is not in {kind}"


def to_python(value):
    """A VBA value as pywin32 presents it."""
    if isinstance(value, VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(to_python(value.get([i])) for i in spans[0])
        return tuple(tuple(to_python(value.get([r, c])) for c in spans[1]) for r in spans[0])
    if isinstance(value, VBAObject):
        return Com(value)
    if isinstance(value, VBAErrorValue):
        return ERROR_BASE + value.number
    if isinstance(value, VBADate):
        return value.to_datetime()
    if isinstance(value, Decimal):
        return Decimal(value).quantize(Decimal("0.0001"))
    if value is MISSING:
        return windows.MISSING
    if any(value is nothing for nothing in (EMPTY, NULL, NOTHING)):
        return None
    return int(value) if isinstance(value, VBAInt) else value


def to_vba(value):
    if isinstance(value, list | tuple):
        if not isinstance(value[0], list | tuple):
            return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
        by_column = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
        return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)
    if isinstance(value, Com):
        return value._target
    if isinstance(value, datetime.datetime):
        return VBADate.from_datetime(value)
    assert value is None or type(value) in (bool, int, float, str), f"COM cannot carry {value!r}"
    return EMPTY if value is None else VBAInt(value, "Long") if type(value) is int else value


def _in_excel(work, *arguments):
    try:
        return work(*arguments)
    except VBARuntimeError as error:
        raise windows.ComError(str(error)) from error


def _enumerated(type_name, items):
    calls[f"{type_name}._NewEnum"] += 2  # With the step that finds the end.
    for item in items:
        calls[f"{type_name}.Next"] += 1
        yield item


class Com:
    def __init__(self, target):
        vars(self)["_target"] = target

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        target = self._target
        member = described(target.vba_type_name, name)
        if extra := _EXTRAS.get((target.vba_type_name, name)):
            return extra(target)

        def call(*arguments, **named):
            named = {key: to_vba(value) for key, value in named.items()}
            return to_python(_in_excel(target.vba_get, name, list(map(to_vba, arguments)), named))

        return call if member["kind"] == "method" or name in ("Range", "Item") else call()

    def __setattr__(self, name, value):
        check_assignment(self._target.vba_type_name, name, value)
        assert name != "FormulaArray", "over pywin32, Excel takes this in the user's language"
        _in_excel(self._target.vba_set, name, to_vba(value))

    def __call__(self, *arguments):
        calls[f"{self._target.vba_type_name}.Item"] += 1
        return to_python(_in_excel(self._target.vba_get, "Item", list(map(to_vba, arguments))))

    def __iter__(self):
        return _enumerated(self._target.vba_type_name, list(map(Com, self._target.vba_iterate())))


class Recorded:
    """An object that only remembers what was done to it. A collection also keeps its members."""

    def __init__(self, type_name, parent=None):
        vars(self).update(_type=type_name, _parent=parent, _items=[], _parts={})

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        member = described(self._type, name)
        returns = member.get("returns", "").partition(".")[2]
        if member["kind"] != "method":
            return len(self._items) if name == "Count" else self._part(name, returns)

        def call(*arguments):
            parameters = re.findall(r"(\[?)\w+ As", member["signature"].partition("(")[2])
            assert parameters.count("") <= len(arguments) <= len(parameters), member["signature"]
            if name in ("Add", "NewSeries"):
                self._items.append(Recorded(returns, self))
                return self._items[-1]
            if name == "Delete":
                return self._parent._items.remove(self)
            single = {"Axes": "Axis", "ChartGroups": "ChartGroup"}.get(name)
            return (
                self._part((name, *arguments), single)
                if single
                else self._part(name, returns)._item(*arguments)
            )

        return call

    def _part(self, key, type_name):
        if key not in self._parts:
            needs = {"ChartTitle": "HasTitle", "AxisTitle": "HasTitle", "Legend": "HasLegend"}.get(key)
            assert type_name, f"{self._type}.{key} is read before it is set"
            assert not needs or self._parts.get(needs), f"{key} needs {needs} first"
            self._parts[key] = Recorded(type_name, self)
        return self._parts[key]

    def __setattr__(self, name, value):
        check_assignment(self._type, name, value)
        self._parts[name] = value

    def __call__(self, *index):
        calls[f"{self._type}.Item"] += 1
        return self._item(*index)

    def _item(self, *index):
        return self._items[index[0] - 1] if index else self

    def __iter__(self):
        return _enumerated(self._type, list(self._items))


def _kept(name):
    def get(sheet):
        return vars(sheet).setdefault(f"recorded_{name}", Recorded(name))

    return get


def _international(_):
    settings = [None] * 45
    settings[2], settings[3], settings[25] = ".", ",", "General"
    return tuple(settings)


def _calculate(sheet):
    """In manual mode the model works formulas out in sheet order; Excel follows their precedents."""
    application = sheet.book.application
    mode, application.calculation = application.calculation, -4105
    sheet.book.calculator.calculate_all()
    application.calculation = mode


_EXTRAS = {
    ("Worksheet", "Calculate"): lambda sheet: lambda: _calculate(sheet),
    ("Worksheet", "ChartObjects"): _kept("ChartObjects"),
    ("Worksheet", "PageSetup"): _kept("PageSetup"),
    ("Application", "International"): _international,
    ("Application", "Hwnd"): lambda _: 1,
}
