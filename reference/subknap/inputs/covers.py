"""What each item covers: lists of elements or a 0/1 matrix, never one taken for the other."""

from collections.abc import Collection, Hashable, Mapping, Sequence, Set
from contextlib import suppress
from itertools import chain, pairwise
from numbers import Real
from typing import Any, TypeAlias

from subknap.errors import InputError, warn
from subknap.inputs import containers, entries
from subknap.inputs.containers import Labels, Matrix
from subknap.inputs.entries import Items, PerItem
from subknap.numbers import shown

Covers: TypeAlias = tuple[tuple[Hashable, ...], ...]

# As numbers, and as the text that a file has for them.
INDICATORS: Mapping[Any, bool] = {
    **dict.fromkeys([0, "0", "0.0", "False", "false", "FALSE"], False),
    **dict.fromkeys([1, "1", "1.0", "True", "true", "TRUE"], True),
}
_ORDINARY = {int, str, tuple}
_PADDING = (0, -1)


def look_like_indicators(rows: Sequence[Collection[Any]]) -> bool:
    """Whether the rows are a 0/1 matrix, rather than lists of the elements 0 and 1.

    Rows such as [0], [1] and [0, 1] are elements: ascending whole numbers without a repeat.
    """
    if not all(all(map(INDICATORS.__contains__, row)) for row in rows):
        return False
    if any(str(entry) not in ("0", "1") for row in rows for entry in row):
        return True
    written = [list(map(str, row)) for row in rows]
    return len(set(map(len, written))) == 1 and any(
        a >= b for row in written for a, b in pairwise(row)
    )


def distinct(cover: Collection[Hashable]) -> tuple[Hashable, ...]:
    return tuple(cover if len(set(cover)) == len(cover) else dict.fromkeys(cover))


def from_lists(covers: PerItem, items: Items) -> Covers:
    """The distinct elements of each item."""
    if containers.is_matrix(covers):
        covers = _rows_of_elements(covers, items)
    listed = items.align(covers, "covers")
    kinds = set(map(type, listed))
    if kinds <= {set, frozenset}:
        found = tuple(map(tuple, listed))
    else:
        rows = listed if kinds <= {list, tuple} else list(map(_elements, listed, items.names))
        found = tuple(map(_distinct, rows, items.names))
        has_sets = any(issubclass(kind, Set) for kind in kinds)
        if not (has_sets and any(isinstance(cover, Set) and cover for cover in listed)):
            _refuse_matrix(rows, found)
    types = _types_of(found)
    if not types <= _ORDINARY:
        _refuse_missing(found, items.names)
    if any(issubclass(kind, str) for kind in types) and "" in chain.from_iterable(found):
        warn("covers: the empty text counts as an element; leave it out if it stands for none")
    return found


def _types_of(found: Sequence[tuple[Any, ...]]) -> set[type]:
    # Only ints add up to an int, and adding them is several times quicker than asking each.
    if type(next(chain.from_iterable(found), None)) is int:
        with suppress(TypeError, ArithmeticError):
            if type(sum(map(sum, found))) is int:
                return {int}
    return set(map(type, chain.from_iterable(found)))


def from_incidence(incidence: PerItem, items: Items) -> tuple[Covers, Labels | None]:
    """The columns in which each item's row has a 1, and all columns if they have an order."""
    rows, columns = entries.rows(incidence, items, "incidence")
    widths = {rows.cells.shape[1]} if isinstance(rows, Matrix) else _widths(rows)
    if len(widths) > 1:
        raise InputError(
            f"incidence: rows have {min(widths)} and {max(widths)} entries; give each row one "
            "for every element, or pass lists of elements as covers="
        )
    if columns is None and widths:
        columns = range(widths.pop())
    if isinstance(rows, Matrix) and (found := _ones(rows.cells, columns or ())) is not None:
        return found, columns
    return tuple(
        tuple(key for key, entry in row if _is_one(entry, name, key))
        for name, row in zip(items.names, entries.pairs(rows), strict=True)
    ), columns


def _widths(rows: list[Any]) -> set[int]:
    return {len(row) for row in rows if not isinstance(row, Mapping)}


def _ones(cells: Any, columns: Labels) -> Covers | None:
    """Without a step for each 0. None if some entry needs a closer look."""
    is_sparse = containers.is_sparse(cells)
    stored = cells.data if is_sparse else cells
    if stored.dtype.kind not in "iuf" or not ((stored == 0) | (stored == 1)).all():
        return None
    rows, positions = cells.nonzero()
    elements = list(map(columns.__getitem__, positions.tolist()))
    ends = rows.searchsorted(range(cells.shape[0] + 1)).tolist()
    return tuple(tuple(elements[start:end]) for start, end in pairwise(ends))


def _is_one(entry: Any, item: Hashable, element: Hashable) -> bool:
    if isinstance(entry, Hashable) and entry in INDICATORS:
        return INDICATORS[entry]
    raise InputError(
        f"incidence of item {item!r}, at {element!r}: {entry} is not 0 or 1; pass matrix > 0 if "
        "every positive entry covers, or use Instance.facility or Instance.influence"
    )


def _as_matrix(what: str) -> InputError:
    return InputError(
        f"covers: this looks like {what}, but each row must list the elements that it covers; "
        "pass it as incidence=, or as [set(numpy.flatnonzero(row)) for row in matrix]. "
        "If these are the elements, pass sets"
    )


def _rows_of_elements(covers: Any, items: Items) -> list[Any]:
    """An array may list equally many elements for each item, such as its nearest neighbours."""
    if containers.is_sparse(covers):
        raise _as_matrix("a sparse matrix")
    if containers.is_frame(covers):
        cells = items.align_rows(covers, "covers").cells
        if cells.shape[1] == 1 and all(isinstance(cell, Collection) for cell in cells[:, 0]):
            return list(cells[:, 0])
        raise InputError(
            "covers: a frame must have one column of lists, besides its labels; pass a 0/1 frame "
            "as incidence=, or a whole table to subknap.load"
        )
    if hasattr(covers, "compressed"):
        rows = [containers.scalars(row.compressed()) for row in covers]
    else:
        rows = list(map(containers.scalars, items.align_rows(covers, "covers").cells))
    if any(rows) and all(isinstance(e, Real) and e in (0, 1) for e in chain.from_iterable(rows)):
        raise _as_matrix("a 0/1 matrix")
    return rows


def _elements(cover: Any, item: Hashable) -> Collection[Any]:
    if isinstance(cover, tuple | list | Set):
        return cover
    place = f"covers of item {item!r}"
    if containers.is_sparse(cover):
        raise _as_matrix("the rows of a sparse matrix")
    if hasattr(cover, "compressed"):
        cover = cover.compressed()
    listed, labels = containers.vector(cover, place)
    if not containers.is_mapping(cover):
        are_columns = labels and isinstance(labels[0], str) and len(set(labels)) == len(labels)
        if are_columns and all(isinstance(entry, Real) and entry in (0, 1) for entry in listed):
            raise _as_matrix("a 0/1 matrix with labels")
        return listed
    numbers = [entry for entry in listed if isinstance(entry, Real) or hasattr(entry, "dtype")]
    if any(number == 0 for number in numbers):
        raise _as_matrix("a 0/1 matrix with labels")
    if any(number != 1 for number in numbers):
        warn(
            "covers: the keys of a mapping are the elements, and its numbers are not used; "
            "give weights= or use Instance.facility if they matter, and else pass sets"
        )
    return set(labels or ())


def _distinct(cover: Collection[Any], item: Hashable) -> tuple[Hashable, ...]:
    try:
        return distinct(cover)
    except TypeError as error:
        raise InputError(
            f"covers of item {item!r}: elements must be names or numbers ({error})"
        ) from None


def _refuse_matrix(rows: list[Any], found: Covers) -> None:
    if look_like_indicators(rows):
        raise _as_matrix("a 0/1 matrix")
    shortened = (row for row, kept in zip(rows, found, strict=True) if len(kept) < len(row))
    if len(set(map(len, rows))) == 1:
        is_doubtful = any(type(entry) is float and entry % 1 > 0 for entry in rows[0]) or any(
            sum(isinstance(entry, Real) and entry == filler for entry in row) > 1
            for row in shortened
            for filler in _PADDING
        )
    else:
        is_doubtful = all(map({0, 1}.issuperset, found)) and any(shortened)
    if is_doubtful:
        warn(
            "covers: each entry was taken for an element, though the rows look like a matrix of "
            "numbers, or padded; pass a matrix as incidence=matrix > 0, and elements as sets"
        )


def _refuse_missing(found: Covers, names: Labels) -> None:
    for name, cover in zip(names, found, strict=True):
        for element in filter(containers.is_missing, cover):
            raise InputError(
                f"covers of item {name!r}: {shown(element)} marks a missing entry, and is no "
                "element; leave it out"
            )
