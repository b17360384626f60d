"""Answers for every capacity at once: profiles, decision trees and the best of all policies."""

from collections.abc import Callable
from typing import TypeAlias

# Called during long work with the number of steps done and, if it is known, their total.
Progress: TypeAlias = Callable[[int, int | None], None]


def silent(done: int, total: int | None) -> None:
    """The default `Progress`, which shows nothing."""
