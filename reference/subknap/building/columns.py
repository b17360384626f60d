"""The one form in which every source hands over its data, and the reading of its cells."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias

from subknap.errors import InputError
from subknap.numbers import Exact, exact, float_text, text

# Reads one number and checks its range. An error begins with the given place.
NumberReader: TypeAlias = Callable[[object, str], Exact]
# Says where the cell at a position of some column stands in the source.
Place: TypeAlias = Callable[[int], str]

# The entries of a 0/1 matrix, as numbers and as the text that a file has for them.
INDICATORS: Mapping[Any, bool] = {
    **dict.fromkeys([0, "0", "0.0", "False", "false", "FALSE"], False),
    **dict.fromkeys([1, "1", "1.0", "True", "true", "TRUE"], True),
}
# Below this, a double holds every whole number.
WHOLE_FLOATS = 2**53
_CELLS_REMEMBERED = 100_000


@dataclass
class Columns:
    """The data of an instance, with an entry for each item in `names`, `sizes` and `f_data`.

    Nothing is checked yet. A number is anything that `numbers.exact` reads.
    """

    kind: str
    names: Sequence[Hashable]
    sizes: Sequence[Any]
    # What defines f: a list of values, covers or rows, a Matrix, or the values of all sets.
    f_data: Any = ()
    weights: Mapping[Hashable, Any] = field(default_factory=dict)
    curvature: Any = None
    capacity: Any = None
    name: str | None = None
    # Says where a file has a field of an item, or the item itself if the field is "".
    locate: Callable[[str, int], str] | None = None
    # All elements, if the source lists them apart from the items, as a matrix does.
    elements: Collection[Hashable] | None = None
    # Whether the elements are all text or all whole numbers, and none marks a missing entry.
    has_plain_elements: bool = False
    # Whether a weight that no item can earn is worth a note even if it looks like no misspelling.
    notes_idle_weights: bool = False

    def place(self, what: str) -> Place:
        if (locate := self.locate) is not None:
            return lambda item: locate(what, item)
        return lambda item: f"{what} of item {self.names[item]!r}"


def exact_column(
    cells: Sequence[Any], place: Place, check: NumberReader = exact
) -> Sequence[Exact]:
    """Read many numbers. `check` must accept all that lie between two that it accepts."""
    with suppress(ValueError):  # the loop below then finds the first fault
        if whole := _whole_numbers(cells):
            check(min(whole), "")
            check(max(whole), "")
            return whole
    known: dict[object, Exact] = {}
    numbers: list[Exact] = []
    try:
        for cell in cells:
            may_repeat = type(cell) is str
            if not may_repeat or (number := known.get(cell)) is None:
                number = check(cell, "")
                if may_repeat and len(known) < _CELLS_REMEMBERED:
                    known[cell] = number
            numbers.append(number)
    except InputError as error:
        raise type(error)(f"{place(len(numbers))}{error}") from None
    return numbers


def _whole_numbers(cells: Sequence[Any]) -> Sequence[int]:
    """The cells as ints, if all are plainly whole numbers. That spares a call for each."""
    types = set(map(type, cells))
    if types == {int}:
        return cells
    if types == {str}:
        digits = "".join(cells)
        are_whole = digits.isascii() and digits.isdigit() and max(map(len, cells)) <= 20
    else:
        are_whole = types == {float} and all(map(float.is_integer, cells))
        are_whole = are_whole and max(cells) < WHOLE_FLOATS
    return list(map(int, cells)) if are_whole else ()


def first_repeat(labels: Sequence[Hashable]) -> tuple[int, int] | None:
    """The first two positions that have the same label."""
    if len(set(labels)) == len(labels):
        return None
    first: dict[Hashable, int] = {}
    return next((first[x], at) for at, x in enumerate(labels) if first.setdefault(x, at) != at)


def as_text(label: Any) -> str:
    """A name or an element as a file has it. The numbers 7 and 7.0 are both "7"."""
    if isinstance(label, str):
        return str(label)
    if type(label) in (int, Fraction):
        return text(label)
    if type(label) is tuple:
        parts = [repr(str(part)) if isinstance(part, str) else as_text(part) for part in label]
        return f"({', '.join(parts)}{',' * (len(parts) == 1)})"
    if isinstance(label, float) or type(label).__name__.startswith(("float", "longdouble")):
        return float_text(label).removesuffix(".0")
    if hasattr(label, "isoformat"):
        return str(label).removesuffix(" 00:00:00").replace(" ", "T", 1)
    return str(label)


def is_missing(entry: Any) -> bool:
    """Whether the entry is None, NaN, NaT or pandas' NA, whose comparisons have no truth value."""
    try:
        return entry is None or bool(entry != entry)
    except TypeError:
        return True


def is_truth_value(entry: object) -> bool:
    """Whether the entry is True or False, be it Python's or NumPy's."""
    return type(entry).__name__ in ("bool", "bool_")


def look_like_indicators(rows: Sequence[Collection[Any]]) -> bool:
    """Whether the rows are a 0/1 matrix, rather than lists of the elements 0 and 1.

    Rows such as [0], [1] and [0, 1] are elements: ascending whole numbers without a repeat.
    """
    if not all(isinstance(e, Hashable) and e in INDICATORS for row in rows for e in row):
        return False
    written = [list(map(str, row)) for row in rows]
    if not all(map({"0", "1"}.issuperset, written)):
        return True
    return len(set(map(len, written))) == 1 and any(
        a >= b for row in written for a, b in pairwise(row)
    )
