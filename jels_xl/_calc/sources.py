"""What goes into the user's profile: a Basic module, a Python script, and the menu's settings."""

import sys
from importlib.resources import files
from xml.sax.saxutils import escape

from .._addin.functions import FUNCTIONS
from .menu import ITEMS

MODULE, SCRIPT, MENU_NODE = "Jels", "jels_bridge.py", "jels-xl.menu"
SERVER_ARGUMENTS = ["-E", "-P", "-m", "jels_xl._calc.server"]
"""-E ignores LibreOffice's PYTHONPATH and its like, and -P keeps the current folder off sys.path."""
MARK = "Written by jels-xl. Run `jels install` again rather than edit it."


def _kept(name: str) -> str:
    return (files(__package__) / "profile" / name).read_text("utf-8")


def item_url(item: str) -> str:
    return f"vnd.sun.star.script:{SCRIPT}$jels_{item}?language=Python&location=user"


def basic_module() -> str:
    lines = [f"' {MARK}", _kept("Jels.bas")]
    for name, function in FUNCTIONS.items():
        names = [f"argument{number}" for number, _ in enumerate(function.arguments, 1)]
        lines += [
            f"Function {name}({', '.join(f'Optional {own}' for own in names)})",
            f"    Dim given({len(names) - 1})",
            *(f"    JelsPut given, {position}, {own}" for position, own in enumerate(names)),
            f'    {name} = JelsCall("{name}", given)',
            "End Function\n",
        ]
    source = escape("\n".join(lines))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<script:module '
        'xmlns:script="http://openoffice.org/2000/script" '
        f'script:name="{MODULE}" script:language="StarBasic">{source}</script:module>\n'
    )


def script(python: str = sys.executable) -> str:
    items = "".join(f'\n\ndef jels_{item}(*_):\n    return run_item("{item}")\n' for item in ITEMS)
    exported = ", ".join(f"jels_{item}" for item in ITEMS)
    settings = f"\n\nPYTHON = {python!a}\nSERVER_ARGUMENTS = {SERVER_ARGUMENTS!a}\n"
    return f"# {MARK}\n{_kept('bridge.py')}{settings}{items}\n\ng_exportedScripts = ({exported})\n"


def menu_setting() -> str:
    """An add-on's menu, which leaves the user's own menu bar as it is."""

    def properties(**values: str) -> str:
        return "".join(
            f'<prop oor:name="{n}" oor:op="fuse"><value>{escape(v)}</value></prop>' for n, v in values.items()
        )

    in_calc = "com.sun.star.sheet.SpreadsheetDocument"
    items = "".join(
        f'<node oor:name="m{number:02}" oor:op="replace">'
        f"{properties(URL=item_url(item), Title=label, Target='_self', Context=in_calc)}</node>"
        for number, (item, label) in enumerate(ITEMS.items())
    )
    return (
        '<item oor:path="/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar">'
        f'<node oor:name="{MENU_NODE}" oor:op="replace">{properties(Title="~JELS", Context=in_calc)}'
        f'<node oor:name="Submenu">{items}</node></node></item>\n'
    )
