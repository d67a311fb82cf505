"""Writing a file so that it is either whole or not there."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from .._errors import JelsError


@contextmanager
def replacing(file: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream whose content takes the file's place only if the block ends well."""
    path = Path(os.path.realpath(file))
    draft = path.with_name(f".jels-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            draft.chmod(path.stat().st_mode)
        os.replace(draft, path)
    except OSError as error:
        raise JelsError(f"{file} cannot be written: {error.strerror or error}. {_remedy(error)}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _remedy(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "If it is open in Excel, close it; otherwise choose a folder that you may write to."
    if error.errno == errno.ENAMETOOLONG:
        return "Choose a shorter name."
    if error.errno in (errno.EINVAL, errno.EILSEQ):
        return 'Choose another name, without any of < > : " | ? *.'
    return "Check that the folder exists and that the disk has room."
