"""Answers for every capacity at once: profiles, decision trees and the best of all policies."""

from collections.abc import Callable
from typing import TypeAlias

# Hears how much of some long work is done, and of how much if that is known.
Report: TypeAlias = Callable[[int, int | None], None]


def silent(done: int, total: int | None) -> None:
    """The default `Report`."""
