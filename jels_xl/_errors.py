"""What the user is told when something is wrong."""

from dataclasses import dataclass


class JelsError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy."""


class JelsWarning(UserWarning):
    """Input that was used, but deserves a look."""


@dataclass(frozen=True)
class Notice:
    """A warning on its way to the user.

    A `serious` one means that a number may be wrong, so a cell function, which has nowhere to
    show a warning, returns an error instead.
    """

    text: str
    serious: bool = False
