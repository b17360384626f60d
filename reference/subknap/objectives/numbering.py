"""Numbers for millions of hashable values, without a dictionary that outgrows the cache."""

from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

BATCH = 512


def number_values(values: Iterable[Hashable]) -> tuple[list[Hashable], Array]:
    """The values that differ as keys of a dictionary, and each value's place among them."""
    listed = list(values)
    firsts, numbers = _group_by_hash(listed)
    distinct = np.fromiter(map(listed.__getitem__, firsts.tolist()), object, len(firsts))
    # A hash only proposes a number: each value must be found equal to the first of its group.
    others: dict[Hashable, int] = {}
    for start in range(0, len(listed), BATCH):
        batch = listed[start : start + BATCH]
        proposed = distinct[numbers[start : start + BATCH]].tolist()
        if batch != proposed:
            for place, (value, first) in enumerate(zip(batch, proposed, strict=True), start):
                if value not in {first}:
                    numbers[place] = others.setdefault(value, len(distinct) + len(others))
    return [*distinct.tolist(), *others], numbers


def _group_by_hash(values: list[Hashable]) -> tuple[Array, Array]:
    """Where each group is first met, and the group of each value."""
    hashes = np.fromiter(map(hash, values), np.int64, len(values))
    firsts, groups = _group_by_low_bits(hashes)
    strays = np.flatnonzero(hashes != hashes[firsts][groups])
    _, stray_firsts, stray_groups = np.unique(
        hashes[strays], return_index=True, return_inverse=True
    )
    groups[strays] = len(firsts) + stray_groups
    return np.concatenate([firsts, strays[stray_firsts]]), groups


def _group_by_low_bits(hashes: Array) -> tuple[Array, Array]:
    """With a hash's high bits traded for its place, a plain sort replaces the slower `argsort`."""
    place_bits = len(hashes).bit_length()
    keys = hashes << place_bits
    keys |= np.arange(len(keys))
    keys.sort()
    places = keys & ((1 << place_bits) - 1)
    keys >>= place_bits
    opens_group = np.ones(len(keys), bool)
    opens_group[1:] = keys[1:] != keys[:-1]
    groups = np.empty(len(keys), np.min_scalar_type(len(keys)))
    groups[places] = opens_group.cumsum() - 1
    return places[opens_group], groups
