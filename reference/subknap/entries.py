"""Reading the lists, mappings and arrays that users hand to `Instance`."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from typing import Any, TypeAlias

from subknap.errors import InputError
from subknap.numbers import Exact, non_negative, shown

# One entry for each item: keyed by name, or in the order of the items.
PerItem: TypeAlias = Mapping[Any, Any] | Iterable[Any]
Names: TypeAlias = Sequence[Hashable]
Reader: TypeAlias = Callable[[object, str], Exact]


def in_order(entries: Any, place: str) -> list[Any]:
    if isinstance(entries, set | frozenset):
        raise InputError(f"{place}: a set has no order; pass a list")
    if (
        isinstance(entries, str | bytes)
        or not isinstance(entries, Iterable)
        or getattr(entries, "ndim", None) == 0
    ):
        raise InputError(f"{place}: expected a list, but got {shown(entries)}")
    return list(entries)


def numbers(entries: PerItem, names: Names, what: str, read: Reader) -> tuple[Exact, ...]:
    """A number for each item. `read` must accept every positive whole number."""
    listed = _aligned(entries, names, f"{what}s")
    if set(map(type, listed)) == {int} and min(listed) > 0:
        return tuple(listed)
    return tuple(
        entry if type(entry) is int and entry > 0 else read(entry, f"{what} of item {name!r}")
        for name, entry in zip(names, listed, strict=True)
    )


def rows(entries: PerItem, names: Names, what: str, read: Reader) -> list[dict[Hashable, Exact]]:
    """A {key: number} for each item; the keys of a plain row are 0, 1, …."""
    return [
        _keyed(row, f"{what} of item {name!r}", read)
        for name, row in zip(names, _aligned(entries, names, what), strict=True)
    ]


def covers(entries: PerItem, names: Names) -> tuple[tuple[Hashable, ...], ...]:
    """The distinct elements of each item."""
    listed = _aligned(entries, names, "covers")
    if set(map(type, listed)) <= {set, frozenset}:
        return tuple(map(tuple, listed))
    distinct = tuple(map(_elements, listed, names))
    if _is_incidence_matrix(entries, distinct):
        raise InputError(
            "covers: this looks like a 0/1 matrix, but each row must list the elements that it "
            "covers; pass [numpy.flatnonzero(row) for row in matrix]"
        )
    return distinct


def weights(entries: PerItem | None) -> dict[Hashable, Exact]:
    return {} if entries is None else _keyed(entries, "weights", non_negative)


def _aligned(entries: PerItem, names: Names, what: str) -> list[Any]:
    if isinstance(entries, Mapping):
        if strays := entries.keys() ^ set(names):
            stray = min(map(repr, strays))
            raise InputError(f"{what}: {stray} must be named both here and among the sizes")
        return [entries[name] for name in names]
    listed = in_order(entries, what)
    if len(listed) != len(names):
        raise InputError(f"{what}: {len(listed)} entries for {len(names)} items; give one each")
    return listed


def _elements(cover: Any, item: Hashable) -> tuple[Hashable, ...]:
    try:
        if not isinstance(cover, tuple | list | Set):
            cover = in_order(cover, f"covers of item {item!r}")
        return tuple(cover if len(set(cover)) == len(cover) else dict.fromkeys(cover))
    except TypeError as error:
        raise InputError(
            f"covers of item {item!r}: elements must be names or numbers ({error})"
        ) from None


def _is_incidence_matrix(entries: Any, distinct: Iterable[Iterable[Hashable]]) -> bool:
    shape: tuple[int, ...] = getattr(entries, "shape", ())
    if len(shape) != 2 or (shape[1] <= 2 and getattr(entries, "dtype", None) != "bool"):
        return False
    return all(map({0, 1}.issuperset, distinct))


def _keyed(row: PerItem, place: str, read: Reader) -> dict[Hashable, Exact]:
    pairs = row.items() if isinstance(row, Mapping) else enumerate(in_order(row, place))
    return {key: read(entry, f"{place}, at {key!r}") for key, entry in pairs}
