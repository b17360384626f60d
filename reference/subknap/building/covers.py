"""The arguments of `Instance.coverage`: lists of elements, or a 0/1 matrix.

One is never taken for the other.
"""

from collections.abc import Collection, Hashable, Mapping, Set
from contextlib import suppress
from itertools import chain
from numbers import Real
from typing import Any

from subknap.building import containers
from subknap.building.arguments import PerItem, SizedItems, weighted
from subknap.building.columns import INDICATORS, Columns, is_missing, look_like_indicators
from subknap.errors import InputError, warn

_PADDING = (0, -1)


def from_lists(items: SizedItems, covers: PerItem, weights: PerItem | None) -> Columns:
    if containers.is_matrix(covers):
        covers = _rows_of_elements(covers, items)
    rows = items.align(covers, "covers")
    if not set(map(type, rows)) <= {list, tuple, set, frozenset}:
        rows = list(map(_elements, rows, items.names))
    # A set is never a row of a matrix.
    if not any(issubclass(kind, Set) for kind in {type(row) for row in rows if row}):
        with suppress(TypeError):  # the builder refuses an element that is a list
            _doubt_matrix(rows)
    return weighted(items.columns("coverage", rows), weights, None)


def from_incidence(items: SizedItems, incidence: PerItem, weights: PerItem | None) -> Columns:
    rows, elements = items.rows(incidence, "incidence")
    if isinstance(rows, list):
        widths, covers = {len(row) for row in rows if not isinstance(row, Mapping)}, None
    else:
        from subknap.building.matrices import labelled_row, ones

        widths, covers = {rows.width}, ones(rows)
        rows = map(labelled_row, [rows] * rows.count, range(rows.count))
    if len(widths) > 1:
        raise InputError(
            f"incidence: rows have {min(widths)} and {max(widths)} entries; give each row one "
            "for every element, or pass lists of elements as covers="
        )
    if elements is None and widths:
        elements = range(widths.pop())
    columns = items.columns("coverage", covers or list(map(_ones, rows, items.names)))
    columns.has_plain_elements = True  # every column is an element, whatever its label
    return weighted(columns, weights, elements)


def _ones(row: Any, item: Hashable) -> list[Hashable]:
    pairs = list(row.items() if isinstance(row, Mapping) else enumerate(row))
    for element, entry in pairs:
        if not (isinstance(entry, Hashable) and entry in INDICATORS):
            raise InputError(
                f"incidence of item {item!r}, at {element!r}: {entry} is not 0 or 1; pass "
                "matrix > 0 if every positive entry covers, or use Instance.facility or "
                "Instance.influence"
            )
    return [element for element, entry in pairs if INDICATORS[entry]]


def _looks_like(what: str) -> InputError:
    return InputError(
        f"covers: this looks like {what}, but each row must list the elements that it covers; "
        "pass it as incidence=, or as [set(numpy.flatnonzero(row)) for row in matrix]. "
        "If these are the elements, pass sets"
    )


def _is_bit(entry: object) -> bool:
    return isinstance(entry, Real) and entry in (0, 1)


def _rows_of_elements(covers: Any, items: SizedItems) -> list[Any]:
    """The covers in an array with equally many for each item, such as its nearest neighbours."""
    if containers.is_sparse(covers):
        raise _looks_like("a sparse matrix")
    if containers.is_frame(covers):
        cells, _ = items.align_matrix(covers, "covers")
        if cells.shape[1] == 1 and all(isinstance(cell, Collection) for cell in cells[:, 0]):
            return list(cells[:, 0])
        raise InputError(
            "covers: a frame must have one column of lists, besides its labels; pass a 0/1 frame "
            "as incidence=, or a whole table to subknap.load"
        )
    if hasattr(covers, "compressed"):
        rows = [containers.scalars(row.compressed()) for row in covers]
    else:
        rows = list(map(containers.scalars, items.align_matrix(covers, "covers")[0]))
    if any(rows) and all(map(_is_bit, chain.from_iterable(rows))):
        raise _looks_like("a 0/1 matrix")
    return rows


def _elements(cover: Any, item: Hashable) -> Collection[Any]:
    """What one item covers, as a list, a tuple or a set."""
    if isinstance(cover, tuple | list | Set):
        return cover
    if containers.is_sparse(cover):
        raise _looks_like("the rows of a sparse matrix")
    if hasattr(cover, "compressed"):
        cover = cover.compressed()
    elif not isinstance(cover, Collection) and is_missing(cover):
        return {cover}
    listed, labels = containers.vector(cover, f"covers of item {item!r}")
    if not containers.is_mapping(cover):
        are_columns = labels and isinstance(labels[0], str) and len(set(labels)) == len(labels)
        if are_columns and all(map(_is_bit, listed)):
            raise _looks_like("a 0/1 matrix with labels")
        return listed
    numbers = [entry for entry in listed if isinstance(entry, Real) or hasattr(entry, "dtype")]
    if any(number == 0 for number in numbers):
        raise _looks_like("a 0/1 matrix with labels")
    if any(number != 1 for number in numbers):
        warn(
            "covers: the keys of a mapping are the elements, and its numbers are not used; "
            "give weights= or use Instance.facility if they matter, and else pass sets"
        )
    return set(labels or ())


def _doubt_matrix(rows: list[Any]) -> None:
    """Refuse rows that are those of a 0/1 matrix, and warn of those that may be any other's."""
    if look_like_indicators(rows):
        raise _looks_like("a 0/1 matrix")
    with_repeats = (row for row in rows if len(set(row)) < len(row))
    if len(set(map(len, rows))) == 1:
        is_doubtful = any(type(entry) is float and entry % 1 > 0 for entry in rows[0]) or any(
            sum(isinstance(entry, Real) and entry == filler for entry in row) > 1
            for row in with_repeats
            for filler in _PADDING
        )
    else:
        is_doubtful = all(map({0, 1}.issuperset, rows)) and any(with_repeats)
    if is_doubtful:
        warn(
            "covers: each entry was taken for an element, though the rows look like a matrix of "
            "numbers, or padded; pass a matrix as incidence=matrix > 0, and elements as sets"
        )
