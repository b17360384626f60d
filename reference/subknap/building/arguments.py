"""From the arguments of Instance's constructors to columns.

Whatever has an entry or a row for each item is matched to the items by label or by position.
"""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeAlias

from subknap.building import builders, containers
from subknap.building.columns import Columns
from subknap.building.containers import Labels, only_count
from subknap.errors import InputError, warn
from subknap.numbers import shown

# One entry for each item: keyed by name, labelled, or in the order of the items.
PerItem: TypeAlias = Mapping[Any, Any] | Iterable[Any]

# Headers of what a frame may have beside its matrix.
_ABOUT_ITEMS = re.compile(r"(?:size|cost|weight|price|name|item|index|unnamed: 0)s?|(?:.*[ _])?id")


class SizedItems:
    """The items that the argument `sizes` stands for.

    The keys of a mapping name them. Otherwise they are called 0, 1, …, and the labels of a Series
    serve only to match the other arguments.
    """

    def __init__(self, sizes: PerItem) -> None:
        self._sizes, self._labels = containers.vector(sizes, "sizes")
        self.names: Labels = range(len(self._sizes))
        if containers.is_mapping(sizes):
            self.names = self._labels = tuple(sizes)
        elif self._labels is not None and not only_count(self._labels):
            # `to_dict` would widen float32.
            is_narrow = type(self._sizes[0]).__module__ == "numpy"
            as_dict = "dict(sizes)" if is_narrow else "sizes.to_dict()"
            warn(
                f"sizes: the items are called 0, 1, …, and not by their labels, such as "
                f"{shown(self._labels[0])}; to use the labels, pass "
                f"{as_dict if hasattr(sizes, 'keys') else 'a dict'}"
            )

    def columns(self, kind: str, entries: Any = ()) -> Columns:
        return Columns(kind, self.names, self._sizes, entries)

    def align(self, entries: PerItem, what: str) -> list[Any]:
        """The entries in the order of the items."""
        if isinstance(entries, Mapping) and containers.is_mapping(entries):
            return self._look_up(entries, what)
        listed, labels = containers.vector(entries, what)
        fields = getattr(entries, "_fields", None)  # of a named tuple
        if fields and set(fields) == set(self._labels or ()):
            labels = fields
        order = self._order(labels, len(listed), what)
        return listed if order is None else [listed[position] for position in order]

    def align_matrix(self, container: Any, what: str) -> tuple[Any, Labels | None]:
        """The cells of a matrix with its rows in the order of the items, and its column labels."""
        cells, labels, columns = containers.matrix(container, what)
        own, (height, width) = self._labels, cells.shape
        are_items = own is not None and columns is not None and set(columns) == set(own)
        if (height != len(self.names) == width) or (
            are_items and not only_count(labels) and set(labels or ()) != set(own or ())
        ):
            raise InputError(f"{what}: the items seem to be the columns; transpose the matrix")
        order = self._order(labels, height, what)
        if are_items and only_count(labels) and not only_count(columns) and order is None:
            warn(
                f"{what}: the columns are named after the items, but each row was taken for an "
                "item, by position; label the rows too, or transpose the matrix"
            )
        return cells if order is None else cells[order], columns

    def rows(self, entries: PerItem, what: str) -> tuple[Any, Labels | None]:
        """A Matrix, or a list with a list or a mapping for each item; and the shared columns."""
        if containers.is_matrix(entries):
            from subknap.building.matrices import from_cells

            cells, columns = self.align_matrix(entries, what)
            if columns and len(cells):
                self._doubt_columns(columns, cells[0], lambda at: cells[:, at], what)
            return from_cells(cells, columns), columns
        listed = self.align(entries, what)
        place = self.columns("").place(what)
        rows = [
            row if type(row) in (list, tuple, dict) else _row(row, place(item))
            for item, row in enumerate(listed)
        ]
        keyed = [row for row in rows if isinstance(row, Mapping)]
        if len(keyed) < len(rows):
            if any(isinstance(key, str) for row in keyed for key in row):
                warn(
                    f"{what}: some rows have labels and others have none, so they share no "
                    "column; label all rows or none"
                )
            return rows, None
        if rows:
            keys = list(rows[0])
            column = lambda at: (row.get(keys[at]) for row in rows)  # noqa: E731
            self._doubt_columns(keys, rows[0].values(), column, what)
        orders = set() if any(map(containers.is_mapping, listed)) else set(map(tuple, keyed))
        return rows, orders.pop() if len(orders) == 1 else None

    def _doubt_columns(self, headers: Labels, first: Iterable[Any], column: Any, what: str) -> None:
        """Warn of columns that seem to describe the items, as a frame's costs or ids do.

        `first` is the first row, and `column` gives the entries of the column at a position.
        """
        labels = set() if only_count(self._labels) else set(self._labels or ())
        sizes = self._sizes
        for position, (header, entry) in enumerate(zip(headers, first, strict=True)):
            holds = None
            with suppress(TypeError, ValueError):  # an entry that is no number is refused later
                if not isinstance(header, str) or header in labels:
                    continue
                if entry in labels and set(column(position)) == labels:
                    holds = "holds the labels of the items"
                elif entry == sizes[0] and len(set(sizes)) > 1 and list(column(position)) == sizes:
                    holds = "holds the sizes of the items"
                elif _ABOUT_ITEMS.fullmatch(header.casefold()):
                    holds = "seems to describe the items"
            if holds:
                warn(
                    f"{what}: column {shown(header)} {holds}, but was taken for {what}; "
                    "drop it, or make it the index if it names the rows"
                )

    def _look_up(self, entries: Mapping[Any, Any], what: str) -> list[Any]:
        keys = self.names
        if self._labels is not None and self._labels is not keys:
            # Beside a Series of sizes, a mapping may use its labels or the names 0, 1, ….
            keys = keys if entries.keys() == set(keys) != set(self._labels) else self._labels
            containers.require_distinct(keys, "sizes")
        if strays := entries.keys() ^ set(keys):
            raise _unmatched(strays, what, "")
        return [entries[key] for key in keys]

    def _order(self, labels: Labels | None, count: int, what: str) -> list[int] | None:
        """Where each item's entry stands, or None if the entries are in order already."""
        own = self.names if self._labels is None else self._labels
        if labels is not None and list(labels) != list(own):
            if not (strays := set(labels) ^ set(own)):
                containers.require_distinct(own, "sizes")
                containers.require_distinct(labels, what)
                if self._labels is None:
                    warn(
                        f"{what}: matched to the items 0, 1, … by label, which is not their order; "
                        "to go by position, leave the labels out"
                    )
                position = {label: position for position, label in enumerate(labels)}
                return [position[label] for label in own]
            overlap = not set(labels).isdisjoint(own)
            if self._labels is not None and (
                not only_count(labels) or (overlap and own is not self.names)
            ):
                raise _unmatched(strays, what, "; to go by position, leave the labels out")
            if count == len(own) and (overlap or self._labels is None):
                warn(
                    f"{what}: taken by position, as the labels are not the items' names; give "
                    "the sizes the same labels to match them, or leave the labels out"
                )
        if count != len(own):
            raise InputError(f"{what}: {count} entries for {len(own)} items; give one each")
        return None


def table(items: SizedItems, values: PerItem) -> Columns:
    """The values of all sets by bit mask. A label is a mask, or the names in the set."""
    builders.require_table_size(len(items.names))
    listed, labels = containers.vector(values, "values")
    count = 1 << len(items.names)
    if labels is None or len(listed) != count:
        return items.columns("table", listed)
    if all(isinstance(label, tuple | frozenset) for label in labels):
        bit = {name: 1 << position for position, name in enumerate(items.names)}
        sets: Iterable[Any] = labels
        labels = [sum(bit.get(name, count) for name in set(names)) for names in sets]
    by_mask = dict(zip(labels, listed, strict=True))
    if missing := set(range(count)) - by_mask.keys():
        raise InputError(
            f"values: no label stands for the set with the bit mask {min(missing)}; label each "
            "value with its mask or with a frozenset of names, or pass a list"
        )
    return items.columns("table", [by_mask[mask] for mask in range(count)])


def influence(items: SizedItems, reaches: PerItem, weights: PerItem | None) -> Columns:
    rows, targets = items.rows(reaches, "reaches")
    columns = weighted(items.columns("influence", rows), weights, targets)
    if targets is None and not isinstance(rows, list):
        columns.elements = rows.labels
        if not columns.notes_idle_weights and len(columns.weights) != rows.width:
            warn(_one_each(len(columns.weights), rows.width))
    return columns


def weighted(columns: Columns, weights: PerItem | None, elements: Labels | None) -> Columns:
    """Add the weights. Without labels they belong to these `elements`, or else to 0, 1, …."""
    listed, labels = containers.vector({} if weights is None else weights, "weights")
    is_mapping = weights is None or containers.is_mapping(weights)
    is_labelled = labels is not None and (
        is_mapping or not only_count(labels) or not set(labels).isdisjoint(elements or ())
    )
    if labels is None or not is_labelled:
        labels = range(len(listed)) if elements is None else elements
        if len(listed) != len(labels):
            raise InputError(_one_each(len(listed), len(labels)))
    elif not is_mapping:
        containers.require_distinct(labels, "weights")
    by_element = dict(zip(labels, listed, strict=True))
    return replace(columns, weights=by_element, elements=elements, notes_idle_weights=is_labelled)


def _one_each(weights: int, columns: int) -> str:
    return f"weights: {weights} entries for {columns} columns; give one each"


def _row(row: Any, place: str) -> Any:
    if containers.is_mapping(row) or (type(row).__name__ == "ndarray" and row.ndim == 1):
        return row
    if getattr(row, "_fields", ())[:1] == ("Index",):
        raise InputError(f"{place}: this row begins with the frame's index; pass the frame itself")
    listed, labels = containers.vector(row, place)
    if labels is None:
        return listed
    containers.require_distinct(labels, place)
    return dict(zip(labels, listed, strict=True))


def _unmatched(strays: Iterable[object], what: str, remedy: str) -> InputError:
    return InputError(
        f"{what}: {min(map(repr, strays))} must be named both here and among the sizes{remedy}"
    )
