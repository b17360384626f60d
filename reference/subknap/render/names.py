"""Users' names for items, as text that is safe to print."""

from collections.abc import Hashable, Sequence

from subknap.numbers import first_few


def printable(name: Hashable) -> str:
    """A name that cannot move a terminal's cursor or break a line."""
    written = str(name)
    return written if written.isprintable() else repr(written)


def listed(names: Sequence[Hashable], most: int | None = None) -> str:
    """The names with commas between them; beyond `most`, only their number."""
    return first_few(names, most, _in_a_list) or "none"


def _in_a_list(name: Hashable) -> str:
    return repr(str(name)) if "," in str(name) else printable(name)
