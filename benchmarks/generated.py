"""Seeded instance files of any size, and what is known about their answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

INCIDENCES_PER_ITEM = 10


@dataclass(frozen=True)
class Generated:
    """Items are called 1, 2, … in the file. An item has either a cover or a value."""

    sizes: Sequence[int]
    capacity: int
    covers: Sequence[Sequence[int]] = ()
    values: Sequence[int] = ()

    def value(self, items: Sequence[int]) -> int:
        if self.values:
            return sum(self.values[item] for item in items)
        return len({element for item in items for element in self.covers[item]})

    def write(self, path: Path) -> None:
        kind, key = ("additive", "value") if self.values else ("coverage", "covers")
        items = ",\n".join(
            f'{{"size": {size}, "{key}": {entry}}}'
            for size, entry in zip(self.sizes, self.values or self.covers, strict=True)
        )
        path.write_text(f'{{"kind": "{kind}", "capacity": {self.capacity}, "items": [\n{items}]}}')


def coverage(count: int) -> Generated:
    """All sizes differ, there are as many elements as items, and a 20th of the items fit."""
    rng = Random(count)
    elements = list(range(count))
    sizes = rng.sample(range(count, 10 * count), count)
    covers = [rng.sample(elements, INCIDENCES_PER_ITEM) for _ in sizes]
    return Generated(sizes, sum(sorted(sizes)[: count // 20]), covers=covers)


def many_misses(count: int) -> Generated:
    """Algorithm 4's first loop tries every item, and only the last one fits.

    All sizes differ. Each item of the large half is indispensable, and comes after the whole
    small half in the greedy order. Within each half, a larger item is denser.
    """
    half = count // 2
    large = 100 * half**2
    pairs = [(size, size * (10 * half + size)) for size in range(1, half + 1)]
    pairs += [(large * j, large * j * (half + j)) for j in range(1, half + 1)]
    Random(count).shuffle(pairs)
    sizes, values = zip(*pairs, strict=True)
    return Generated(sizes, 1, values=values)
