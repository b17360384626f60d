"""The weight of the elements that the items cover."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, filterfalse, repeat
from typing import TYPE_CHECKING

from subknap.numbers import Exact, common_denominator
from subknap.objectives.base import DENOMINATOR_BITS, Prefix, SetFunction, without
from subknap.objectives.tabulation import Offers

if TYPE_CHECKING:
    from subknap.objectives.arrays.coverage import NumberedCoverage

# With fewer incidences, flat arrays save less time than importing NumPy takes.
FEWEST_IN_ARRAYS = 250_000
# From here on, numbering the elements is quicker than looking up the weight of each.
MANY_WEIGHTS = 50_000


@dataclass(frozen=True)
class Coverage(SetFunction):
    """Weighted coverage. No cover repeats an element, and one not in `weights` weighs 1."""

    kind = "coverage"
    covers: Sequence[Collection[Hashable]]
    weights: Mapping[Hashable, Exact]

    @cached_property
    def denominator(self) -> int | None:
        return common_denominator(self.weights.values(), DENOMINATOR_BITS)

    def empty(self) -> Prefix:
        if numbered := self._numbered_if_many_weights():
            return numbered.empty()
        return _Covered(self)

    def elements(self) -> Collection[Hashable]:
        """The elements that some item covers."""
        if numbered := self._numbered_if_many_weights():
            return numbered.matrix.labels
        return set().union(*self.covers)

    def weigh(self, elements: Collection[Hashable]) -> Exact:
        if not self.weights:
            return len(elements)
        return sum(map(self.weights.get, elements, repeat(1)))

    def value(self, items: Iterable[int]) -> Exact:
        return self.weigh(set(chain.from_iterable(map(self.covers.__getitem__, items))))

    def single_values(self, items: Iterable[int]) -> list[Exact]:
        if numbered := self._numbered_if_many_weights():
            return numbered.single_values(items)
        return list(map(self.weigh if self.weights else len, map(self.covers.__getitem__, items)))

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        """For each item, the weight of its elements that no second item covers."""
        if self._numbered:
            return self._numbered.last_gains(items)
        covers = [self.covers[item] for item in items]
        times = Counter(chain.from_iterable(covers))
        return [self.weigh([e for e in cover if times[e] == 1]) for cover in covers]

    def given(self, packed: Sequence[int]) -> SetFunction:
        covered = set().union(*(self.covers[item] for item in packed))
        covers = [[e for e in cover if e not in covered] for cover in without(self.covers, packed)]
        return Coverage(
            covers, {e: weight for e, weight in self.weights.items() if e not in covered}
        )

    def as_offers(self, items: Sequence[int], most: float) -> Offers | None:
        """Coverage as facility location: an item offers each of its elements that one's weight."""
        if sum(len(self.covers[item]) for item in items) > most:
            return None
        return ([(e, self.weights.get(e, 1)) for e in self.covers[item]] for item in items)

    def for_all_items(self) -> SetFunction:
        return self._numbered or self

    def _numbered_if_many_weights(self) -> "NumberedCoverage | None":
        return self._numbered if len(self.weights) >= MANY_WEIGHTS else None

    @cached_property
    def _numbered(self) -> "NumberedCoverage | None":
        if self.denominator is None or sum(map(len, self.covers)) < FEWEST_IN_ARRAYS:
            return None
        from subknap.objectives.arrays.coverage import NumberedCoverage

        return NumberedCoverage(self.covers, self.weights, self.denominator)


class _Covered(Prefix):
    def __init__(self, f: Coverage) -> None:
        self._f = f
        self._covered: set[Hashable] = set()

    def gain(self, item: int) -> Exact:
        cover = self._f.covers[item]
        if not self._f.weights:
            return len(cover) - len(self._covered.intersection(cover))
        return self._f.weigh(self._new(item))

    def undoer(self, item: int) -> Callable[[], None]:
        return partial(self._covered.difference_update, self._new(item))

    def _new(self, item: int) -> list[Hashable]:
        return list(filterfalse(self._covered.__contains__, self._f.covers[item]))

    def _absorb(self, item: int) -> None:
        self._covered.update(self._f.covers[item])
