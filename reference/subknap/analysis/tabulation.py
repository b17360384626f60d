"""f on all subsets of a few items, as whole numbers wherever one denominator serves."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from math import lcm, prod
from operator import add, mul

from subknap.analysis import Report
from subknap.errors import LimitError
from subknap.numbers import Exact
from subknap.objectives.additive import Additive
from subknap.objectives.base import SetFunction
from subknap.objectives.coverage import Coverage
from subknap.objectives.facility import Facility
from subknap.objectives.influence import Influence
from subknap.objectives.table import Table
from subknap.objectives.tightness import Tightness

# A table can have a new denominator in every entry. Past this length fractions are cheaper.
_COMMON_DENOMINATOR_BITS = 2048
_TARGETS_AT_ONCE = 1024
# The digits of one number for each subset, in all.
SUBSET_DIGITS = 1_000_000_000


def subset_sums(numbers: Sequence[int]) -> list[int]:
    """The sum of each subset, by bit mask."""
    _require_room(len(numbers), sum(numbers))
    sums = [0]
    for number in numbers:
        sums += [total + number for total in sums]
    return sums


def whole_multiples(numbers: Sequence[Exact]) -> tuple[list[int], int]:
    """The numbers times their common denominator, and that denominator."""
    scale = lcm(*{number.denominator for number in numbers})
    return [number.numerator * (scale // number.denominator) for number in numbers], scale


def scaled_values(
    f: SetFunction, items: Sequence[int], report: Report
) -> tuple[Sequence[Exact], int]:
    """`scale` times f of each subset, and `scale`. Bit j of the index stands for `items[j]`."""
    if isinstance(f, Additive):
        values, scale = whole_multiples([f.values[item] for item in items])
        return subset_sums(values), scale
    if isinstance(f, Coverage):
        return _covered(_coverage_regions(f, items), len(items))
    if isinstance(f, Facility):
        return _covered(_facility_regions(f, items), len(items))
    if isinstance(f, Influence):
        return _reached(f, items, report)
    if isinstance(f, Tightness):
        return _overlapping(f, items)
    if isinstance(f, Table):
        return _whole_if_short([f.values[m] for m in subset_sums([1 << i for i in items])])
    return _whole_if_short(_one_by_one(f, items, report))


def _require_room(count: int, largest: int) -> None:
    digits, room = largest.bit_length() * 30103 // 100_000, SUBSET_DIGITS >> count
    if digits > room:
        raise LimitError(
            f"numbers: over a common denominator they have about {digits:,} digits, and all "
            f"subsets of {count} items leave room for {room:,}; round them, or use "
            "`profile --capacities`"
        )


def _coverage_regions(f: Coverage, items: Sequence[int]) -> dict[int, Exact]:
    """For each set of items, the weight of the elements that exactly those items cover."""
    owners: dict[Hashable, int] = defaultdict(int)
    for bit, item in enumerate(items):
        for element in f.covers[item]:
            owners[element] |= 1 << bit
    regions: dict[int, Exact] = defaultdict(int)
    for element, mask in owners.items():
        regions[mask] += f.weights.get(element, 1)
    return regions


def _facility_regions(f: Facility, items: Sequence[int]) -> dict[int, Exact]:
    """A client's best benefit is a stack of layers, each covered by the items that reach it."""
    offers = defaultdict(list)
    for bit, item in enumerate(items):
        for client, benefit in f.benefits[item].items():
            offers[client].append((benefit, 1 << bit))
    regions: dict[int, Exact] = defaultdict(int)
    for offered in offers.values():
        mask = sum(bit for _, bit in offered)
        floor: Exact = 0
        for benefit, bit in sorted(offered):
            regions[mask] += benefit - floor
            floor, mask = benefit, mask ^ bit
    return regions


def _covered(regions: Mapping[int, Exact], count: int) -> tuple[list[int], int]:
    """A set misses the regions that lie within its complement."""
    weights, scale = whole_multiples(list(regions.values()))
    _require_room(count, sum(weights))
    within = [0] * (1 << count)
    for mask, weight in zip(regions, weights, strict=True):
        within[mask] = weight
    # Each round sums over the lowest bit and rotates it to the top.
    for _ in range(count):
        without = within[::2]
        within = without + list(map(add, without, within[1::2]))
    return [within[-1] - missed for missed in reversed(within)], scale


def _reached(f: Influence, items: Sequence[int], report: Report) -> tuple[list[int], int]:
    """The chance of missing a target factors over two halves of the items: a matrix product."""
    from flint import fmpz_mat

    targets = list({target: None for item in items for target in f.reaches[item]})
    misses = [[1 - f.reaches[item].get(target, 0) for target in targets] for item in items]
    # Each factor is a numerator for an item in the set, and a denominator for one outside it.
    weights, scale = whole_multiples(
        [
            Fraction(f.weights.get(target, 1), prod(row[j].denominator for row in misses))
            for j, target in enumerate(targets)
        ]
    )

    _require_room(len(items), int(scale * sum(f.weights.get(target, 1) for target in targets)))

    def products(start: list[int], half: slice, batch: slice) -> fmpz_mat:
        rows = [start]
        for chances in misses[half]:
            outside = [chance.denominator for chance in chances[batch]]
            inside = [chance.numerator for chance in chances[batch]]
            rows = [list(map(mul, row, factors)) for factors in (outside, inside) for row in rows]
        return fmpz_mat(rows)

    middle = len(items) // 2
    missed = fmpz_mat(1 << len(items) - middle, 1 << middle)
    for first in range(0, len(targets), _TARGETS_AT_ONCE):
        report(first, len(targets))
        batch = slice(first, first + _TARGETS_AT_ONCE)
        low = products(weights[batch], slice(middle), batch)
        high = products([1] * len(weights[batch]), slice(middle, None), batch)
        missed += high * low.transpose()
    entries = list(map(int, missed.entries()))
    return [entries[0] - entry for entry in entries], scale


def _overlapping(f: Tightness, items: Sequence[int]) -> tuple[list[int], int]:
    """Without the last item f is additive, and on top of it too."""
    *others, last = items
    beside_last = f.prefix([last])
    gains, scale = whole_multiples(
        [*f.single_values(others), *map(beside_last.gain, others), beside_last.value]
    )
    _require_room(len(items), sum(gains))
    with_last = [gains[-1] + total for total in subset_sums(gains[len(others) : -1])]
    return subset_sums(gains[: len(others)]) + with_last, scale


def _one_by_one(f: SetFunction, items: Sequence[int], report: Report) -> list[Exact]:
    def subsets(some: Sequence[int]) -> list[tuple[int, ...]]:
        found: list[tuple[int, ...]] = [()]
        for item in some:
            found += [(*subset, item) for subset in found]
        return found

    lows = subsets(items[:8])
    values: list[Exact] = []
    for high in subsets(items[8:]):
        report(len(values), 1 << len(items))
        values += [f.value(low + high) for low in lows]
    return values


def _whole_if_short(values: list[Exact]) -> tuple[Sequence[Exact], int]:
    scale = 1
    for denominator in {value.denominator for value in values}:
        scale = lcm(scale, denominator)
        if scale.bit_length() > _COMMON_DENOMINATOR_BITS:
            return values, 1
    return whole_multiples(values)
