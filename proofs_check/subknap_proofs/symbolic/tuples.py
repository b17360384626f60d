"""Comparing tuples of symbolic numbers on fewer paths."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any


class TwoWayTuple(tuple[Any, ...]):
    """Sorts as any tuple. Python first asks whether two numbers are equal, which makes three paths.

    This looks ahead to see who would win a tie, and then asks either `<` or `<=`, which makes two.
    """

    def __lt__(self, other: Sequence[Any]) -> bool:
        if not self or not other:
            return len(self) < len(other)
        mine, theirs = self[0], other[0]
        if isinstance(mine, int) and isinstance(theirs, int) and mine != theirs:
            return mine < theirs
        return bool(mine <= theirs if TwoWayTuple(self[1:]) < other[1:] else mine < theirs)


@contextmanager
def two_way_tuples(owner: type, method: str) -> Iterator[None]:
    """Within the block, the tuples that this method returns are `TwoWayTuple`s."""
    original = getattr(owner, method)
    setattr(owner, method, lambda *arguments: TwoWayTuple(original(*arguments)))
    try:
        yield
    finally:
        setattr(owner, method, original)
