"""Supplies what Windows has and Wine 8 lacks. Nothing here changes jels-xl, xlwings or pywin32."""

import re
import subprocess
import tempfile
from pathlib import Path

COMPILER, _OBJDUMP = "x86_64-w64-mingw32-gcc", "x86_64-w64-mingw32-objdump"
_RANDOM_BYTES = """
#include <windows.h>
#include <ntsecapi.h>
BOOL WINAPI ProcessPrng(BYTE *buffer, SIZE_T size) { return RtlGenRandom(buffer, size); }
"""
_COMPLEX_PARTS = """
struct narrow { float real, imaginary; };
struct wide { double real, imaginary; };
float narrow_real(struct narrow number) { return number.real; }
float narrow_imaginary(struct narrow number) { return number.imaginary; }
double wide_real(struct wide number) { return number.real; }
double wide_imaginary(struct wide number) { return number.imaginary; }
"""
_MISSING_MATH = {
    "crealf": "narrow_real",
    "cimagf": "narrow_imaginary",
    "creall": "wide_real",
    "cimag": "wide_imaginary",
    "cimagl": "wide_imaginary",
}
_MATH_DLL = "api-ms-win-crt-math-l1-1-0.dll"
_FULLER_MATH_DLL = "fuller-math".ljust(len(_MATH_DLL) - 4, "_") + ".dll"
"""As long as the name that it overwrites in numpy's binary."""


def fill_python_gaps(python: Path) -> None:
    # `platform` and `shutil` manage without these two, whose Windows functions are missing.
    (python / "DLLs" / "_wmi.pyd").unlink()
    (python / "Lib" / "sitecustomize.py").write_text("import _winapi\nvars(_winapi).pop('CopyFile2', None)\n")
    # Rust's standard library, in calamine, imports this one.
    _build(python.parent / "windows" / "system32" / "bcryptprimitives.dll", _RANDOM_BYTES, ["ProcessPrng"])


def fill_numpy_gaps(site_packages: Path) -> None:
    core = next(site_packages.glob("numpy/_core/_multiarray_umath*.pyd"))
    headers = subprocess.run([_OBJDUMP, "-p", core], capture_output=True, text=True, check=True).stdout
    imports = headers.partition(f"DLL Name: {_MATH_DLL}")[2].partition("\n\n")[0]
    names = re.findall(r"^\s+[0-9a-f]+\s+\d+\s+(\w+)", imports, re.MULTILINE)
    exports = [f"{name}={_MISSING_MATH.get(name, f'ucrtbase.{name}')}" for name in names]
    _build(core.with_name(_FULLER_MATH_DLL), _COMPLEX_PARTS, exports)
    core.write_bytes(core.read_bytes().replace(_MATH_DLL.encode(), _FULLER_MATH_DLL.encode()))


def _build(dll: Path, source: str, exports: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "dll.c").write_text(source)
        Path(folder, "dll.def").write_text("\n".join(["EXPORTS", *exports, ""]))
        subprocess.run(
            [COMPILER, "-shared", "-o", dll, "dll.c", "dll.def", "-ladvapi32"], cwd=folder, check=True
        )
