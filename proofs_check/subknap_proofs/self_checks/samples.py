"""Instances that lead the engine down each of its paths, each with f as a plain formula."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import product, repeat
from math import prod
from random import Random
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from subknap.building.columns import Columns
from subknap.engine.candidates import FEW
from subknap.errors import warn
from subknap.instance import Instance, from_columns
from subknap.numbers import Exact
from subknap.objectives.arrays import FEWEST_IN_ARRAYS as FEWEST_IN_MATRICES
from subknap.objectives.arrays.layouts import BLOCK_ENTRIES, Array, Sparse
from subknap.objectives.coverage import FEWEST_IN_ARRAYS
from subknap.objectives.table import members

Formula: TypeAlias = Callable[[frozenset[int]], Exact]
# What one item offers to each element.
Offers: TypeAlias = Mapping[int, Exact]

KINDS = ("additive", "coverage", "facility", "influence", "callable", "table")
TABLE_ITEMS = 9
BLOCK_ITEMS = 3


class Sample(NamedTuple):
    """f is a sum over consecutive blocks of `block` items."""

    name: str
    instance: Instance
    f: Formula
    block: int


def _tied(draw: Random) -> tuple[Exact, Exact]:
    size = draw.randint(1, 6)
    return size, size * draw.randint(0, 3)


def _spread(draw: Random) -> tuple[Exact, Exact]:
    """Many an item is worth more than all denser ones together."""
    size = draw.randint(2, 5) * 3 ** (level := draw.randint(0, 7))
    return size, size * (draw.randint(20, 26) - 2 * level)


def _thin(draw: Random) -> tuple[Exact, Exact]:
    """All densities are below 1."""
    return draw.choice([10, 10, 30, 100]), draw.randint(1, 9)


def _close(draw: Random, least: int) -> tuple[Exact, Exact]:
    """Densities that differ by as little as their denominators allow."""
    size = least + draw.randint(0, 30)
    return size, size + 1


def _fractional(draw: Random) -> tuple[Exact, Exact]:
    return Fraction(draw.randint(1, 12), draw.randint(1, 4)), Fraction(draw.randint(1, 20), 6)


def _near_one(draw: Random) -> tuple[Exact, Exact]:
    """Small sizes with large numerators, so that the largest size says little about the keys."""
    return Fraction(draw.randint(100, 130), 100), draw.randint(1, 2)


# Each draws an item's size and what it is worth by itself. They reach every kind of key.
STYLES: dict[str, Callable[[Random], tuple[Exact, Exact]]] = {
    "tied": _tied,
    "spread": _spread,
    "thin": _thin,
    "fractional": _fractional,
    "near one": _near_one,
    "close": partial(_close, least=10**9),
    "close and long": partial(_close, least=10**160),
}


def varied(seed: int, items: int, kinds: Sequence[str] = KINDS) -> Iterator[Sample]:
    """Each kind of f with each style of numbers."""
    for kind in kinds:
        for style, item in STYLES.items():
            draw = Random(f"{kind}/{style}/{items}/{seed}")
            count = min(items, TABLE_ITEMS) if kind == "table" else items
            sizes, own = zip(*(item(draw) for _ in range(count)), strict=True)
            instance, f = _of_kind(kind, _named(sizes), own, draw)
            yield Sample(f"{kind}, {style}", instance, cache(f), count)


def awkward() -> Iterator[Sample]:
    """Small instances that few random ones resemble, so that every seed meets them."""
    cases: dict[str, tuple[list[Exact], list[list[int]], Offers]] = {
        # After a miss, the search for heads meets a density from before it.
        "rewinding": ([1, 13, 13, 3], [[0], [1, 2], [2], [0, 1]], {0: 1, 1: 20, 2: 9}),
        # Keys that are scaled for whole sizes take these for a tie.
        "sizes 1.1 and 1": ([Fraction(11, 10), 1], [[0], [1]], {}),
        # As floats, 0.1 and 0.2 do not fit into 0.3.
        "tenths": ([Fraction(1, 10), Fraction(2, 10)], [[0], [1]], {}),
    }
    for name, (sizes, covers, weights) in cases.items():
        instance = Instance.coverage(_named(sizes), covers, weights)
        yield Sample(name, instance, partial(_covered, covers, weights), len(covers))


def _named(sizes: Sequence[Exact]) -> dict[int, Exact]:
    """The items are called -1, -2, …, so that a name taken for a position shows."""
    return {~item: size for item, size in enumerate(sizes)}


def _of_kind(
    kind: str, sizes: Mapping[int, Exact], own: Sequence[Exact], draw: Random
) -> tuple[Instance, Formula]:
    """Beside an element of its own, an item has some of four shared ones."""
    if kind == "additive":
        return Instance.additive(sizes, own), lambda chosen: sum(own[i] for i in chosen)
    shared = {-element: draw.choice(own) for element in range(1, 5)}
    covers = [[i, *draw.sample(list(shared), draw.choice([0, 0, 1, 2]))] for i in range(len(own))]
    weights = {e: own[e] if e >= 0 else shared[e] for cover in covers for e in cover}
    if kind == "facility":
        rows = [{e: weights[e] if e >= 0 else draw.choice(own) for e in cover} for cover in covers]
        return Instance.facility(sizes, rows), partial(_served, rows)
    if kind == "influence":
        rows = [{e: Fraction(3 if e >= 0 else draw.randint(1, 3), 3) for e in c} for c in covers]
        return Instance.influence(sizes, rows, weights), partial(_reached, rows, weights)
    f = partial(_covered, covers, weights)
    if kind == "table":
        values = (f(frozenset(members(mask))) for mask in range(1 << len(own)))
        return Instance.table(sizes, values), f
    if kind == "callable":
        return Instance(sizes, lambda names: f(frozenset(~name for name in names))), f
    return Instance.coverage(sizes, covers, weights), f


def matrices(seed: int, items: int) -> Iterator[Sample]:
    """Facility location and influence on arrays, where floats screen the items."""
    for style, (dtype, entry) in ENTRIES.items():
        for kind, layout in product(("facility", "influence"), ("dense", "sparse")):
            draw = Random(f"{kind}/{layout}/{style}/{seed}")
            sizes: list[Any] = [draw.choice([1, 1, 1, 2, 5, 20]) for _ in range(items)]
            # Either just enough entries for an array, or enough for several blocks of rows.
            entries = BLOCK_ENTRIES if style == "any floats" else FEWEST_IN_MATRICES
            cells: Array = np.zeros((items, 2 * entries // items), dtype)
            for item, size in enumerate(sizes):
                for column in draw.sample(range(60), 2 * min(size, 4)):
                    cells[item, column] = entry(draw, size if kind == "facility" else 0)
            rows = [{int(at): Fraction(str(row[at])) for at in row.nonzero()[0]} for row in cells]
            weights = {column: Fraction(column % 3 + 1, 2) for column in range(cells.shape[1])}
            if style == "whole":  # also without weights, and with sizes that no float holds
                unit = 10**400 if kind == "influence" else Fraction(1, 10**400)
                sizes, weights = [size * unit for size in sizes], {}
            if layout == "sparse":
                instance = _sparse(kind, sizes, cells, weights)
            elif kind == "facility":
                instance = Instance.facility(sizes, cells)
            else:
                instance = Instance.influence(sizes, cells, weights)
            f = partial(_served, rows) if kind == "facility" else partial(_reached, rows, weights)
            yield Sample(f"{layout} {kind}, {style}", instance, cache(f), items)


# The type of a matrix, and how to draw an entry: a benefit for an item of this size, or if the
# size is 0 a probability. In tenths, sums that tie as decimals differ as floats.
ENTRIES: dict[str, tuple[type, Callable[[Random, int], float]]] = {
    "any floats": (np.float64, lambda draw, size: draw.random() * max(size, 1)),
    "tenths": (np.float32, lambda draw, size: draw.randint(1, 10) / 10),
    "whole": (np.int64, lambda draw, size: draw.randint(1, max(size, 1))),
}


def _sparse(kind: str, sizes: list[Any], cells: Array, weights: Offers) -> Instance:
    """As from SciPy, which a default run lacks. Most zeros are stored, to make enough entries."""
    stored = (cells > 0) | (np.arange(cells.size).reshape(cells.shape) % 7 > 0)
    starts, names = np.append(0, stored.sum(axis=1).cumsum()), range(len(cells))
    matrix = Sparse(starts, stored.nonzero()[1], cells[stored], cells.shape[1])
    return from_columns(Columns(kind, names, sizes, matrix, dict(weights.items())), warn)


def large(seed: int) -> Iterator[Sample]:
    """Beyond the sizes at which entries wait outside the heap, and coverage takes arrays."""
    draw = Random(f"large/{seed}")
    many = FEW + 600
    yield _in_blocks("sums beyond 64 bits", 30, draw, lambda: draw.getrandbits(64))
    yield _in_blocks("many items", many, draw, lambda: None)
    yield _in_blocks("many items and weights", many, draw, lambda: draw.getrandbits(3) + 1)


def _in_blocks(name: str, count: int, draw: Random, weight: Callable[[], Exact | None]) -> Sample:
    """An item covers a stretch of elements that overlaps the next item's, within its block."""
    length = FEWEST_IN_ARRAYS // count + 1
    # The elements start below 0, since -1 and -2 have the same hash.
    starts = range(-2, count * length - 2, length)
    covers = [
        range(start, start + length + (draw.randint(0, length) if (i + 1) % BLOCK_ITEMS else 0))
        for i, start in enumerate(starts)
    ]
    weighed = range(-2, covers[-1].stop, 1 if count > FEW else length // 4)
    weights = {element: given for element in weighed if (given := weight())}
    if weights:
        weights[covers[-1][-1]] = Fraction(1, 3)
    sizes = [draw.choice([5, 6, 7, 8, 9, 11, 40]) for _ in covers]
    instance = Instance.coverage(sizes, covers, weights)
    return Sample(name, instance, cache(partial(_covered, covers, weights)), BLOCK_ITEMS)


def _covered(covers: Sequence[Sequence[int]], weights: Offers, chosen: frozenset[int]) -> Exact:
    covered = set[int]().union(*(covers[item] for item in chosen))
    return sum(map(weights.get, covered, repeat(1))) if weights else len(covered)


def _served(rows: Sequence[Offers], chosen: frozenset[int]) -> Exact:
    offers = sorted(offer for item in chosen for offer in rows[item].items())
    return sum(dict(offers).values())  # of a client's benefits, the last is the best


def _reached(rows: Sequence[Offers], weights: Offers, chosen: frozenset[int]) -> Exact:
    missed: dict[int, list[Exact]] = {}
    for item in chosen:
        for target, chance in rows[item].items():
            missed.setdefault(target, []).append(1 - chance)
    return sum(weights.get(target, 1) * (1 - prod(chances)) for target, chances in missed.items())
