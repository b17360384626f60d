"""Giving each item its entry from the lists, mappings, arrays and frames that users hand over."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from subknap.errors import InputError, warn
from subknap.inputs import containers
from subknap.inputs.containers import WHOLE_FLOATS, Labels, Matrix, only_count
from subknap.numbers import Exact, in_unit_interval, non_negative, positive, shown
from subknap.objectives.facility import Facility
from subknap.objectives.influence import Influence
from subknap.objectives.rows import as_matrix

# One entry for each item: keyed by name, labelled, or in the order of the items.
PerItem: TypeAlias = Mapping[Any, Any] | Iterable[Any]
Reader: TypeAlias = Callable[[object, str], Exact]


class Items(NamedTuple):
    """The items' names, and the labels that came with the sizes. Those of a Series are no names."""

    names: Labels
    labels: Labels | None

    def align(self, entries: PerItem, what: str) -> list[Any]:
        """The entries in the order of the items."""
        if isinstance(entries, Mapping) and containers.is_mapping(entries):
            return self._look_up(entries, what)
        listed, labels = containers.vector(entries, what)
        fields = getattr(entries, "_fields", None)  # of a named tuple
        if fields and set(fields) == set(self.labels or ()):
            labels = fields
        order = self._order(labels, len(listed), what)
        return listed if order is None else [listed[position] for position in order]

    def align_rows(self, container: Any, what: str) -> Matrix:
        """A matrix with its rows in the order of the items."""
        cells, labels, columns = containers.matrix(container, what)
        own, (height, width) = self.labels, cells.shape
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
        is_open = columns and only_count(labels) and not only_count(own) and cells.dtype != object
        if columns and is_open and set(cells[:, 0].tolist()) == set(own or ()):
            warn(
                f"{what}: column {shown(columns[0])} holds the labels of the items, but was taken "
                'for data; if it names the rows, call it "item"'
            )
        return Matrix(cells if order is None else cells[order], None, columns)

    def _look_up(self, entries: Mapping[Any, Any], what: str) -> list[Any]:
        keys = self.names
        if self.labels is not None and self.labels is not keys:
            # Beside a Series of sizes, a mapping may use its labels or the names 0, 1, ….
            keys = keys if entries.keys() == set(keys) != set(self.labels) else self.labels
            containers.require_distinct(keys, "sizes")
        if strays := entries.keys() ^ set(keys):
            raise _unmatched(strays, what, "")
        return [entries[key] for key in keys]

    def _order(self, labels: Labels | None, count: int, what: str) -> list[int] | None:
        """Where each item's entry stands, or None if the entries are in order already."""
        own = self.names if self.labels is None else self.labels
        if labels is not None and list(labels) != list(own):
            if not (strays := set(labels) ^ set(own)):
                containers.require_distinct(own, "sizes")
                containers.require_distinct(labels, what)
                if self.labels is None:
                    warn(
                        f"{what}: matched to the items 0, 1, … by label, which is not their order; "
                        "to go by position, leave the labels out"
                    )
                position = {label: position for position, label in enumerate(labels)}
                return [position[label] for label in own]
            overlap = not set(labels).isdisjoint(own)
            if self.labels is not None and (
                not only_count(labels) or (overlap and own is not self.names)
            ):
                raise _unmatched(strays, what, "; to go by position, leave the labels out")
            if count == len(own) and (overlap or self.labels is None):
                warn(
                    f"{what}: taken by position, as the labels are not the items' names; give "
                    "the sizes the same labels to match them, or leave the labels out"
                )
        if count != len(own):
            raise InputError(f"{what}: {count} entries for {len(own)} items; give one each")
        return None


def items(sizes: PerItem) -> tuple[Items, tuple[Exact, ...]]:
    """The items that the sizes stand for, and their sizes."""
    listed, labels = containers.vector(sizes, "sizes")
    if containers.is_mapping(sizes):
        names = tuple(sizes)
        return Items(names, names), _numbers(listed, names, "size", positive)
    if labels is not None and not only_count(labels):
        warn(
            f"sizes: the items are called 0, 1, …, and not by their labels, such as "
            f"{shown(labels[0])}; to use the labels, pass {_as_mapping(sizes, listed)}"
        )
    count = range(len(listed))
    return Items(count, labels), _numbers(listed, count, "size", positive)


def values(entries: PerItem, items: Items) -> tuple[Exact, ...]:
    return _numbers(items.align(entries, "values"), items.names, "value", non_negative)


def table(entries: PerItem, items: Items) -> list[Any]:
    """The values of all sets by bit mask. A label is a mask, or the names in the set."""
    listed, labels = containers.vector(entries, "values")
    count = 1 << len(items.names)
    if len(listed) != count:
        raise InputError(
            f"values: {len(items.names)} items need {count} values, one for each set, "
            f"but there are {len(listed)}"
        )
    if labels is None:
        return listed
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
    return [by_mask[mask] for mask in range(count)]


def rows(entries: PerItem, items: Items, what: str) -> tuple[Matrix | list[Any], Labels | None]:
    """A matrix, or else for each item a list or a mapping. Also the labels of shared columns."""
    if containers.is_matrix(entries):
        matrix = items.align_rows(entries, what)
        return matrix, matrix.columns
    listed = items.align(entries, what)
    found = [
        _row(row, f"{what} of item {name!r}") for name, row in zip(items.names, listed, strict=True)
    ]
    keyed = [row for row in found if isinstance(row, Mapping)]
    if len(keyed) < len(found) and any(isinstance(key, str) for row in keyed for key in row):
        warn(
            f"{what}: some rows have labels and others have none, so they share no column; "
            "label all rows or none"
        )
    are_series = len(keyed) == len(found) and not any(map(containers.is_mapping, listed))
    orders = set(map(tuple, keyed)) if are_series else set()
    return found, orders.pop() if len(orders) == 1 else None


def pairs(rows: Matrix | list[Any]) -> Iterable[Iterable[tuple[Hashable, Any]]]:
    """The (column, entry) pairs of each of `rows`. The columns of a plain row are 0, 1, …."""
    if isinstance(rows, Matrix):
        return rows.row_entries()
    return (row.items() if isinstance(row, Mapping) else enumerate(row) for row in rows)


def facility(benefits: PerItem, items: Items) -> Facility:
    found, _ = rows(benefits, items, "benefits")
    if (array := _as_array(found)) is None:
        return Facility(_exact_rows(found, items.names, "benefits", non_negative))
    from subknap.objectives.arrays import facility_of

    return facility_of(array, items.names)


def influence(reaches: PerItem, given: PerItem | None, items: Items) -> Influence:
    found, columns = rows(reaches, items, "reaches")
    weighed = weights(given, columns)
    if (array := _as_array(found)) is None:
        chances = _exact_rows(found, items.names, "reaches", in_unit_interval)
        f = Influence(chances, weighed.by_element)
    else:
        from subknap.objectives.arrays import influence_of

        f = influence_of(array, items.names, weighed.by_element)
    if columns is None and isinstance(found, Matrix):
        columns = range(found.cells.shape[1])
        count = len(weighed.by_element)
        if not weighed.are_labelled and count != len(columns):
            warn(f"weights: {count} entries for {len(columns)} columns; give one each")
    weighed.warn_of_strays(f.elements if columns is None else lambda: set(columns))
    return f


def _as_array(rows: Matrix | list[Any]) -> Any:
    """The rows as `functions.matrix` takes them, or None if they are better off as they are."""
    if not isinstance(rows, Matrix):
        return as_matrix(rows)
    from subknap.objectives.arrays import Dense, Sparse

    cells = rows.cells
    if containers.is_sparse(cells):
        return Sparse(cells.indptr, cells.indices, cells.data, cells.shape[1], rows.columns)
    return Dense(cells, rows.columns)


def _exact_rows(
    rows: Matrix | list[Any], names: Labels, what: str, read: Reader
) -> list[dict[Hashable, Exact]]:
    return [
        _exact(row, f"{what} of item {name!r}", read)
        for name, row in zip(names, pairs(rows), strict=True)
    ]


class Weights(NamedTuple):
    by_element: dict[Hashable, Exact]
    are_labelled: bool

    def warn_of_strays(self, elements: Callable[[], Collection[Hashable]]) -> None:
        """A plain list must have an entry even for a number that no item covers."""
        if not self.by_element:
            return
        known = elements()
        if not (strays := self.by_element.keys() - known):
            return
        stray = next(key for key in self.by_element if key in strays)
        bare = [element for element in known if element not in self.by_element]
        others = f" (and {len(strays) - 1:,} more)" if len(strays) > 1 else ""
        fault = f"weights: {shown(stray)}{others} matches no element"
        if bare:
            warn(
                f"{fault}, while {min(map(shown, bare[:1000]))} has no weight and so weighs 1; "
                "label each weight with its element"
            )
        elif self.are_labelled:
            warn(f"{fault}, and so counts for nothing; check the spelling, or leave it out")


def weights(entries: PerItem | None, columns: Labels | None = None) -> Weights:
    """Weights without labels belong to the `columns` of a matrix, or to the elements 0, 1, …."""
    listed, labels = ([], []) if entries is None else containers.vector(entries, "weights")
    is_mapping = entries is None or containers.is_mapping(entries)
    if labels is not None and (
        is_mapping or not only_count(labels) or not set(labels).isdisjoint(columns or ())
    ):
        if not is_mapping:
            containers.require_distinct(labels, "weights")
        return Weights(_exact(zip(labels, listed, strict=True), "weights", non_negative), True)
    if columns is not None and len(listed) != len(columns):
        raise InputError(
            f"weights: {len(listed)} entries for {len(columns)} columns; give one each"
        )
    keys = range(len(listed)) if columns is None else columns
    return Weights(_exact(zip(keys, listed, strict=True), "weights", non_negative), False)


def _numbers(listed: Sequence[Any], names: Labels, what: str, read: Reader) -> tuple[Exact, ...]:
    """`read` must accept every positive whole number."""
    types = set(map(type, listed))
    are_whole = types == {float} and all(map(float.is_integer, listed))
    if (types == {int} or (are_whole and max(listed) < WHOLE_FLOATS)) and min(listed) > 0:
        return tuple(map(int, listed) if are_whole else listed)
    return tuple(
        entry if type(entry) is int and entry > 0 else read(entry, f"{what} of item {name!r}")
        for name, entry in zip(names, listed, strict=True)
    )


def _row(row: Any, place: str) -> Any:
    if type(row) in (list, tuple) or containers.is_mapping(row):
        return row
    if getattr(row, "_fields", ())[:1] == ("Index",):
        raise InputError(f"{place}: this row begins with the frame's index; pass the frame itself")
    if type(row).__name__ == "ndarray" and row.ndim == 1:
        return row.astype("uint8") if row.dtype == bool else row
    listed, labels = containers.vector(row, place)
    if labels is None:
        return listed
    containers.require_distinct(labels, place)
    return dict(zip(labels, listed, strict=True))


def _exact(row: Iterable[tuple[Hashable, Any]], place: str, read: Reader) -> dict[Hashable, Exact]:
    return {key: read(entry, f"{place}, at {key!r}") for key, entry in row}


def _as_mapping(sizes: object, listed: list[Any]) -> str:
    if not hasattr(sizes, "keys"):
        return "a dict"
    # `to_dict` would widen float32.
    return "sizes.to_dict()" if type(listed[0]).__module__ != "numpy" else "dict(sizes)"


def _unmatched(strays: Iterable[Hashable], what: str, remedy: str) -> InputError:
    return InputError(
        f"{what}: {min(map(repr, strays))} must be named both here and among the sizes{remedy}"
    )
