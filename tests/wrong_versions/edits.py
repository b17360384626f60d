"""Puts a small edit of the library's source into effect, for a while."""

import inspect
import textwrap
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property


@dataclass
class WrongVersion:
    mistake: str
    algorithm: str  # whose result it may change
    function: Callable
    right: str | None  # the text to replace; None for the whole function
    wrong: str
    check: str = ""  # one of `verify` that fails
    items: int | None = None  # how many that check needs, if it is symbolic

    @cached_property
    def code(self):
        source = textwrap.dedent(inspect.getsource(self.function))
        right = self.right or source
        assert source.count(right) == 1, f"update the wrong version {self.mistake!r}"
        defined = {}
        exec(source.replace(right, self.wrong), dict(self.function.__globals__), defined)
        return inspect.unwrap(defined[self.function.__name__]).__code__

    @contextmanager
    def in_effect(self):
        # Swapping the code reaches every caller, even one that holds the function as a default.
        original, self.function.__code__ = self.function.__code__, self.code
        try:
            yield
        finally:
            self.function.__code__ = original


def edits_of(function, *rows, algorithm=""):
    return [WrongVersion(mistake, algorithm, function, *row) for mistake, *row in rows]
