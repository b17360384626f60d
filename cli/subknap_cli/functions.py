"""A user's function, named on the command line as FILE.py:NAME."""

import runpy
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache
from pathlib import Path
from typing import Any

import click

from subknap.analysis.user_algorithms import AlgorithmError, raised_text
from subknap.errors import InputError
from subknap.inputs.loading import save
from subknap_cli.destinations import protect_input
from subknap_cli.output import FAILED, note


def load_function(reference: str, place: str) -> Callable[..., Any]:
    """Run the file as a script whose name is not `__main__`, and return the function."""
    file, _, name = reference.rpartition(":")
    if not file or not name.isidentifier():
        raise InputError(f"{place} {reference}: write FILE.py:NAME for a function of your own")
    protect_input(file)
    try:
        names = _names_in(Path(file))
    except InputError as error:
        raise InputError(f"{place} {file}: {error}") from None
    function: Callable[..., Any] | None = names.get(name)
    if not callable(function):
        defined = [
            k for k, v in names.items() if getattr(v, "__module__", None) == names["__name__"]
        ]
        raise InputError(
            f"{place} {file}: there is no function {name}; "
            f"it defines {', '.join(defined) or 'none'}"
        )
    return function


@contextmanager
def running_users_code(out: str | None = None) -> Iterator[None]:
    """Send what the user's code prints to standard error, and exit with 1 if that code fails.

    The instance on which it fails is written to `out`.
    """
    try:
        with redirect_stdout(sys.stderr):
            yield
    except AlgorithmError as error:
        note(f"failed: {error}")
        if out is not None:
            save(error.instance, out)
        raise click.exceptions.Exit(FAILED) from None


@cache
def _names_in(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise InputError("there is no such file")
    # Its folder comes last, so that no file there can hide one of our packages.
    sys.path.append(str(path.resolve().parent))
    try:
        # The module is gone from sys.modules afterwards, so its functions reach workers by value.
        with redirect_stdout(sys.stderr):
            return runpy.run_path(str(path), run_name="__subknap_file__")
    except SyntaxError as error:
        raise InputError(f"line {error.lineno} is not Python: {error.msg}") from None
    except (Exception, SystemExit) as error:
        raise InputError(f"running it {raised_text(error)}") from None
