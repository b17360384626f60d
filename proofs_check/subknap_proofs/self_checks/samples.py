"""Instances that lead the engine down each of its paths, each with f as a plain formula."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import accumulate, product, repeat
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
from subknap.objectives.coverage import FEWEST_IN_ARRAYS, MANY_WEIGHTS
from subknap.objectives.table import members

PlainFunction: TypeAlias = Callable[[frozenset[int]], Exact]
# A weight, a benefit or a probability for each of some elements.
ByElement: TypeAlias = Mapping[int, Exact]

KINDS = ("additive", "coverage", "facility", "influence", "callable", "table", "tightness")
TABLE_ITEMS = 7


class Sample(NamedTuple):
    """An instance, and its f as a formula. That is a sum over blocks of `block` items in a row."""

    name: str
    instance: Instance
    f: PlainFunction
    block: int


def _tied(draw: Random) -> tuple[Exact, Exact]:
    size = draw.randint(1, 6)
    return size, size * draw.randint(0, 3)


def _spread(draw: Random) -> tuple[Exact, Exact]:
    """Sizes so far apart that many an item is worth more than all denser ones together."""
    size = draw.randint(2, 5) * 3 ** (level := draw.randint(0, 7))
    return size, size * (draw.randint(20, 26) - 2 * level)


def _thin(draw: Random) -> tuple[Exact, Exact]:
    """Densities that are all below 1."""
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


def varied(
    seed: int, items: int, kinds: Iterable[str] = KINDS, styles: Iterable[str] = STYLES
) -> Iterator[Sample]:
    """Each kind of f with each style of numbers."""
    for kind, style in product(kinds, styles):
        draw = Random(f"{kind}/{style}/{items}/{seed}")
        count = min(items, TABLE_ITEMS) if kind == "table" else items
        sizes, own = zip(*(STYLES[style](draw) for _ in range(count)), strict=True)
        instance, f = _of_kind(kind, _named(sizes), own, draw)
        yield Sample(f"{kind}, {style}", instance, cache(f), count)


def awkward() -> Iterator[Sample]:
    """Small instances that few random ones resemble, so that every seed meets them."""
    cases: dict[str, tuple[list[Exact], list[list[int]], ByElement]] = {
        # After a miss, the search for heads meets a density from before it.
        "rewinding": ([1, 13, 13, 3], [[0], [1, 2], [2], [0, 1]], {0: 1, 1: 20, 2: 9}),
        # Keys that are scaled for whole sizes take these for a tie.
        "sizes 1.1 and 1": ([Fraction(11, 10), 1], [[0], [1]], {}),
        # Keys that are scaled for whole values take these for a tie.
        "a third and a half": ([1, 1], [[0], [1]], {0: Fraction(1, 3), 1: Fraction(1, 2)}),
        # As floats, 0.1 and 0.2 do not fit into 0.3.
        "tenths": ([Fraction(1, 10), Fraction(2, 10)], [[0], [1]], {}),
    }
    for name, (sizes, covers, weights) in cases.items():
        instance = Instance.coverage(_named(sizes), covers, weights)
        yield Sample(name, instance, partial(_covered, covers, weights), len(covers))


def _named(sizes: Sequence[Exact]) -> dict[int, Exact]:
    """Call the items -1, -2, …, so that a name which is taken for a position shows."""
    return {~item: size for item, size in enumerate(sizes)}


def _of_kind(
    kind: str, sizes: Mapping[int, Exact], own: Sequence[Exact], draw: Random
) -> tuple[Instance, PlainFunction]:
    """Beside an element of its own, an item has some of four shared ones."""
    if kind == "additive":
        return Instance.additive(sizes, own), lambda chosen: sum(own[i] for i in chosen)
    if kind == "tightness":
        # The last item grows in size too, or it would always come first and lose nothing.
        sizes = {**sizes, min(sizes): sum(sizes.values()) * Fraction(3, 4)}
        worth = [*own[:-1], sum(own)]
        return Instance.tightness(sizes, worth, Fraction(2, 3)), partial(_overlapping, worth)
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
    tie: Array = np.zeros((2, FEWEST_IN_MATRICES), np.float32)
    tie[0, 0], tie[1, 1:4] = 0.9, 0.3
    f = partial(_served, _exact_rows(tie))
    yield Sample("a tie that floats miss", Instance.facility([1, 1], tie), f, len(tie))
    for shape in product(ENTRIES, ("facility", "influence"), ("dense", "sparse")):
        yield matrix(seed, items, *shape)


def matrix(seed: int, items: int, style: str, kind: str, layout: str) -> Sample:
    draw, (dtype, entry) = Random(f"{kind}/{layout}/{style}/{seed}"), ENTRIES[style]
    sizes: list[Any] = [draw.choice([1, 1, 1, 2, 5, 20]) for _ in range(items)]
    # Either just enough entries for an array, or enough for several blocks of rows.
    entries = BLOCK_ENTRIES if style == "any floats" else FEWEST_IN_MATRICES
    cells: Array = np.zeros((items, 2 * entries // items), dtype)
    for item, size in enumerate(sizes):
        for column in draw.sample(range(3 * items), 2 * min(size, 4)):
            cells[item, column] = entry(draw, size if kind == "facility" else 0)
    weights: dict[Any, Exact] = {column: Fraction(column % 3 + 1, 2) for column in range(3 * items)}
    if style == "whole":  # also without weights, and with sizes that no float holds
        unit = 10**400 if kind == "influence" else Fraction(1, 10**400)
        sizes, weights = [size * unit for size in sizes], {}
    if layout == "sparse":  # as from SciPy, which a default run lacks; most zeros are stored
        stored = (cells > 0) | (np.arange(cells.size).reshape(cells.shape) % 7 > 0)
        starts = np.append(0, stored.sum(axis=1).cumsum())
        sparse = Sparse(starts, stored.nonzero()[1], cells[stored], cells.shape[1])
        instance = from_columns(Columns(kind, range(items), sizes, sparse, weights), warn)
    elif kind == "facility":
        instance = Instance.facility(sizes, cells)
    else:
        instance = Instance.influence(sizes, cells, weights)
    rows = _exact_rows(cells)
    f = partial(_served, rows) if kind == "facility" else partial(_reached, rows, weights)
    return Sample(f"{layout} {kind}, {style}", instance, cache(f), items)


def _exact_rows(cells: Array) -> list[ByElement]:
    return [{int(at): Fraction(str(row[at])) for at in row.nonzero()[0]} for row in cells]


# The type of a matrix, and how to draw an entry: a benefit for an item of this size, or if the
# size is 0 a probability. In tenths, sums that tie as decimals differ as floats.
ENTRIES: dict[str, tuple[type, Callable[[Random, int], float]]] = {
    "tenths": (np.float32, lambda draw, size: draw.randint(1, 10) / 10),
    "whole": (np.int64, lambda draw, size: draw.randint(1, max(size, 1))),
    "any floats": (np.float64, lambda draw, size: draw.random() * max(size, 1)),
}


def large(seed: int) -> Iterator[Sample]:
    """Beyond the sizes at which entries wait outside the heap, and coverage takes arrays."""
    draw = Random(f"large/{seed}")
    few = {element: draw.getrandbits(14) for element in range(0, FEWEST_IN_ARRAYS // 2, 5000)}
    yield _in_pairs("a few weights", 30, draw, {**few, FEWEST_IN_ARRAYS // 2: Fraction(1, 3)})
    yield _in_pairs("many items", FEW + 600, draw, {})
    heavy = {element: draw.getrandbits(64) for element in range(MANY_WEIGHTS)}
    yield _in_pairs("many weights, with sums beyond 64 bits", 16, draw, heavy)


def _in_pairs(name: str, count: int, draw: Random, weights: ByElement) -> Sample:
    """Coverage by pairs of items of one size, which cover overlapping stretches of one length.

    Without weights, the last entry to leave the heap is then always out of date.
    """
    length = FEWEST_IN_ARRAYS // count + 1
    covers: list[range] = []
    sizes: list[int] = []
    for _ in range(count // 2):
        start, shift = covers[-1].stop if covers else 0, draw.randint(1, length - 1)
        covers += [range(start, start + length), range(start + shift, start + shift + length)]
        sizes += [draw.choice([5, 6, 7, 8, 9, 11, 40])] * 2
    below = [0, *accumulate(map(weights.get, range(covers[-1].stop), repeat(1)))]

    def f(chosen: frozenset[int]) -> Exact:
        """The covered weight. In a whole pair, the first stretch ends where the second starts."""
        stops = {i: covers[i].stop for i in chosen}
        stops |= {i - 1: covers[i].start for i in chosen if i % 2 and i - 1 in chosen}
        return sum(below[stop] - below[covers[i].start] for i, stop in stops.items())

    return Sample(name, Instance.coverage(sizes, covers, weights), f, 2)


def _covered(covers: Sequence[Sequence[int]], weights: ByElement, chosen: frozenset[int]) -> Exact:
    covered = set[int]().union(*(covers[item] for item in chosen))
    return sum(map(weights.get, covered, repeat(1)))


def _overlapping(values: Sequence[Exact], chosen: frozenset[int]) -> Exact:
    """Beside the last item, all but the last two lose two thirds of their values."""
    losers = range(len(values) - 2) if len(values) - 1 in chosen else ()
    return sum(Fraction(values[item], 3 if item in losers else 1) for item in chosen)


def _served(rows: Sequence[ByElement], chosen: frozenset[int]) -> Exact:
    offers = sorted(offer for item in chosen for offer in rows[item].items())
    return sum(dict(offers).values())  # of a client's benefits, the last is the best


def _reached(rows: Sequence[ByElement], weights: ByElement, chosen: frozenset[int]) -> Exact:
    missed: dict[int, list[Exact]] = {}
    for item in chosen:
        for target, chance in rows[item].items():
            missed.setdefault(target, []).append(1 - chance)
    return sum(weights.get(target, 1) * (1 - prod(chances)) for target, chances in missed.items())
