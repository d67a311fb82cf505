"""Builds the .xlam file, on any system."""

import hashlib
import io
import os
import re
import tempfile
import zipfile
from pathlib import Path

from .._report.atomic import replacing
from .machine import Machine, this_machine
from .vba import modules, source

_RIBBON_PART, _PROPERTIES_PART = "customUI/customUI.xml", "docProps/core.xml"
_RIBBON_LINK = (
    '<Relationship Id="jelsRibbon" '
    'Type="http://schemas.microsoft.com/office/2006/relationships/ui/extensibility" '
    f'Target="{_RIBBON_PART}"/></Relationships>'
)
_PROPERTIES = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    '<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>JELS</dc:title><dc:creator>jels-xl</dc:creator>'
    "<dc:description>Joint economic lot size. jels-xl build {}</dc:description></cp:coreProperties>"
)
_NO_COMPILED_CODE = bytes.fromhex("cc61ffff000000")
"""MS-OVBA 2.3.4.1: with this version and no cache, Excel compiles the source afresh."""


def fingerprint(machine: Machine) -> str:
    """Changes with the interpreter, the xlwings version, the VBA and the ribbon."""
    text = "".join([*modules(machine).values(), source("customUI.xml")])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def fingerprint_of(file: Path) -> str | None:
    """None for a file that is not one of our add-ins."""
    try:
        with zipfile.ZipFile(file) as archive:
            found = re.search(rb"jels-xl build (\w+)", archive.read(_PROPERTIES_PART))
    except (zipfile.BadZipFile, KeyError, OSError):
        return None
    return found[1].decode() if found else None


def write_addin(file: str | os.PathLike[str], machine: Machine | None = None) -> None:
    from pyopenvba.cfb import CFB

    machine = machine or this_machine()
    with zipfile.ZipFile(io.BytesIO(_with_modules(modules(machine)))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    project = CFB.from_bytes(parts["xl/vbaProject.bin"])
    project.write_stream_in_storage("VBA", "_VBA_PROJECT", _NO_COMPILED_CODE)
    parts["xl/vbaProject.bin"] = project.to_bytes()
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(b"</Relationships>", _RIBBON_LINK.encode())
    parts[_RIBBON_PART] = source("customUI.xml").encode()
    parts[_PROPERTIES_PART] = _PROPERTIES.format(fingerprint(machine)).encode()
    with replacing(file) as stream, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def _with_modules(sources: dict[str, str]) -> bytes:
    from pyopenvba import ExcelFile

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "draft.xlam"
        with ExcelFile.create_new(path) as draft:
            project = draft.vba_project()
            project.delete_module("Module1")
            for name, text in sources.items():
                write = draft.set_module if name in draft.module_names() else project.add_module
                write(name, text.replace("\n", "\r\n"))
            for module in project.modules:
                module.dirty = True
            draft.save()
        return path.read_bytes()
