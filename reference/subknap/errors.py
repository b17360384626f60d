"""The errors and warnings that the library raises on purpose."""

import sys
import warnings


class InputError(ValueError):
    """Input that cannot be used, or that leaves open what it means.

    The message names the place, the cause and the remedy. Where it names a flag of the command,
    such as `--decimal comma`, `load` has an argument for the same choice.
    """


class LimitError(InputError):
    """Input beyond one of the stated limits. It is raised before the work begins."""


class InputWarning(UserWarning):
    """Input was read on an assumption that you should know of. The command prints it as a note."""


def warn(message: str) -> None:
    """Issue an `InputWarning` at the line that called the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("subknap."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
