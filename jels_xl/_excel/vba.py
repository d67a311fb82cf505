"""The add-in's VBA: modules kept as text, and those generated for a machine and from the functions."""

import re
from importlib.resources import files

from .._addin.functions import ARGUMENT_HELP, FUNCTIONS
from .environment import folder_argument
from .machine import Machine

SERVER_ARGUMENTS = ("-E", "-P", "-m", "jels_xl._excel.server")
"""-E ignores PYTHONPATH and its like, and -P keeps the current folder off sys.path."""
_NOT_STARTED = 'JELS could not start Python. Run "jels doctor" in a terminal to see why.'


def source(name: str) -> str:
    return (files(__package__) / "addin" / name).read_text("ascii")


def modules(machine: Machine) -> dict[str, str]:
    kept = {
        name: source(f"{name}.bas")
        for name in ("JelsPython", "JelsLog", "JelsCells", "JelsActions", "JelsRibbon", "JelsSheets")
    }
    kept["JelsPython"] = kept["JelsPython"].replace("{{XLWINGS}}", machine.xlwings)
    generated = {"JelsSettings": _settings(machine), "JelsFunctions": _wrappers(), "JelsHelp": _help()}
    return kept | generated | {"ThisWorkbook": source("ThisWorkbook.cls")}


def python_command(machine: Machine) -> str:
    """The line that xlwings' DLL gives to CreateProcessA, with no shell between.

    That call takes only the system's code page, and the DLL expands "$(...)". A path that either could
    spoil is left out: the add-in has by then made Python's folder the current one, in Unicode.
    """
    path = str(machine.python)
    program = path if path.isascii() and "$(" not in path else f".\\{machine.python.name}"
    return f'"{program}" {" ".join(SERVER_ARGUMENTS)} $(CLSID) {folder_argument(machine.local)}'


def _pieces(text: str) -> list[str]:
    """Text as VBA expressions in ASCII, since a module is stored in one code page."""
    pieces = []
    for run in re.findall(r"[ -~]{1,200}|.", text, re.DOTALL):
        if " " <= run[0] <= "~":
            pieces.append('"' + run.replace('"', '""') + '"')
        else:
            units = run.encode("utf-16-le", "surrogatepass")
            pieces += [f"ChrW({int.from_bytes(units[i : i + 2], 'little')})" for i in range(0, len(units), 2)]
    return pieces


def _literal(text: str) -> str:
    return " & ".join(_pieces(text))


def _settings(machine: Machine) -> str:
    texts = {
        "PythonFolder": str(machine.python.parent),
        "EnvironmentFolder": str(machine.environment),
        "PythonCommand": python_command(machine),
        "LogFolder": str(machine.log_folder),
    }
    lines = [
        '\' Generated for one Python on one computer. Run "jels install" again rather than edit it.',
        "Option Explicit",
        "Option Private Module",
        "",
        'Public Const PYTHON_MODULE As String = "jels_xl._excel.udfs"',
        f"Public Const NOT_STARTED_ADVICE As String = {_literal(_NOT_STARTED)}",
    ]
    for name, text in texts.items():
        body = [f"    {name} = {name} & {piece}" for piece in _pieces(text)]
        lines += ["", f"Public Function {name}() As String", *body, "End Function"]
    return "\n".join(lines) + "\n"


def _wrappers() -> str:
    lines = ["' Generated from the list of functions.", "Option Explicit"]
    for name, function in FUNCTIONS.items():
        declared = [
            f"{'Optional ' * (i >= function.required)}{argument} As Variant"
            for i, argument in enumerate(function.arguments)
        ]
        lines += [
            "",
            f"Public Function {name}({', '.join(declared)}) As Variant",
            f'    {name} = CallFunction("{name}", Array({", ".join(function.arguments)}))',
            "End Function",
        ]
    return "\n".join(lines) + "\n"


def _help() -> str:
    lines = [
        "' Generated from the list of functions.",
        "Option Explicit",
        "Option Private Module",
        "",
        "Public Sub DescribeFunctions()",
    ]
    for name, function in FUNCTIONS.items():
        arguments = ", _\n        ".join(_literal(ARGUMENT_HELP[argument]) for argument in function.arguments)
        lines += [
            f'    Application.MacroOptions Macro:="{name}", Category:="JELS", _',
            f"        Description:={_literal(function.help)}, ArgumentDescriptions:=Array( _",
            f"        {arguments})",
        ]
    return "\n".join([*lines, "End Sub", ""])
