"""What the kinds of f share in working out their values on all subsets of a few items."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from operator import add
from typing import TypeAlias

from subknap.errors import LimitError
from subknap.numbers import Exact, whole_multiples

# The value of each subset times a scale, and that scale. Bit j of the index stands for item j.
Scaled: TypeAlias = tuple[Sequence[Exact], int]
# For each item, the benefit that it offers to each of some clients.
Offers: TypeAlias = Iterable[Iterable[tuple[Hashable, Exact]]]

# A table can have a new denominator in every entry. Past this length fractions are cheaper.
SCALE_BITS = 2048
# The digits of one number for each subset, in all.
SUBSET_DIGITS = 1_000_000_000


def subset_sums(numbers: Sequence[int]) -> list[int]:
    """The sum of each subset, by bit mask."""
    require_room(len(numbers), sum(numbers))
    sums = [0]
    for number in numbers:
        sums += [total + number for total in sums]
    return sums


def best_offer_sums(offers: Offers, count: int) -> Scaled:
    """Facility location on each subset of `count` items.

    A client's best benefit is a stack of layers, each covered by the items whose offers reach it.
    A subset misses a layer if all of those items lie within its complement.
    """
    by_client = defaultdict(list)
    for bit, row in enumerate(offers):
        for client, benefit in row:
            by_client[client].append((benefit, 1 << bit))
    layers: dict[int, Exact] = defaultdict(int)  # by the mask of the items that cover them
    for offered in by_client.values():
        mask = sum(bit for _, bit in offered)
        floor: Exact = 0
        for benefit, bit in sorted(offered):
            if benefit > floor:
                layers[mask] += benefit - floor
            floor, mask = benefit, mask ^ bit
    weights, scale = whole_multiples(list(layers.values()))
    require_room(count, sum(weights))
    within = [0] * (1 << count)
    for mask, weight in zip(layers, weights, strict=True):
        within[mask] = weight
    # Each round sums over the lowest bit and rotates it to the top.
    for _ in range(count):
        without = within[::2]
        within = without + list(map(add, without, within[1::2]))
    return [within[-1] - missed for missed in reversed(within)], scale


def require_room(count: int, largest: int) -> None:
    """Refuse to store a number as large as this for each subset of `count` items."""
    digits, room = largest.bit_length() * 30103 // 100_000, SUBSET_DIGITS >> count
    if digits > room:
        raise LimitError(
            f"numbers: over a common denominator they have about {digits:,} digits, and all "
            f"subsets of {count} items leave room for {room:,}; round them, or use "
            "`profile --capacities`"
        )
