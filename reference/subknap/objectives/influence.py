"""The expected weight of the targets reached, when items reach them independently."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from math import prod
from operator import mul
from typing import TYPE_CHECKING

from subknap.numbers import Exact, ratio, simplest, whole_multiples
from subknap.objectives.base import Prefix, SetFunction, without
from subknap.objectives.tabulation import Scaled, require_room
from subknap.progress import Progress, check_deadline

if TYPE_CHECKING:
    from subknap.objectives.arrays.relaxations import Relaxation

_MOST_ENTRIES_IN_BOUND = 20_000
_TARGETS_AT_ONCE = 1024


@dataclass(frozen=True)
class Influence(SetFunction):
    """Influence with a dictionary for each item. A target missing from `weights` weighs 1."""

    kind = "influence"
    reaches: Sequence[Mapping[Hashable, Exact]]
    weights: Mapping[Hashable, Exact]

    def elements(self) -> set[Hashable]:
        """The targets that some item mentions."""
        return set().union(*self.reaches)

    def empty(self) -> Prefix:
        return _Reached(self)

    def value_at_most(self, items: Sequence[int]) -> Exact:
        """The weight of all targets serves for large sets, whose values have very many digits."""
        if self.count_entries(items) <= _MOST_ENTRIES_IN_BOUND:
            return simplest(self.value(items))
        return sum(self.weights.get(target, 1) for target in self.elements())

    def count_entries(self, items: Sequence[int]) -> int:
        return sum(len(self.reaches[item]) for item in items)

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        # A factor 1 - p = 0 cannot be divided out again, so sure hits are counted apart.
        sure: Counter[Hashable] = Counter()
        unreached = dict(self.weights)
        for item in items:
            for target, chance in self.reaches[item].items():
                if chance == 1:
                    sure[target] += 1
                else:
                    unreached[target] = unreached.get(target, 1) * (1 - chance)

        def last_gain(target: Hashable, chance: Exact) -> Exact:
            if chance == 1:
                return unreached.get(target, 1) if sure[target] == 1 else 0
            return 0 if sure[target] else ratio(unreached[target] * chance, 1 - chance)

        return [sum(last_gain(*hit) for hit in self.reaches[item].items()) for item in items]

    def given(self, packed: Sequence[int]) -> SetFunction:
        weights = dict(self.weights)
        for item in packed:
            for target, chance in self.reaches[item].items():
                weights[target] = simplest(weights.get(target, 1) * (1 - chance))
        reaches = without(self.reaches, packed)
        gone = self.elements().difference(*reaches)
        return Influence(reaches, {t: weight for t, weight in weights.items() if t not in gone})

    def on_all_subsets(self, items: Sequence[int], report: Progress) -> Scaled:
        """The chance of missing a target factors over two halves of the items: a matrix product."""
        from flint import fmpz_mat

        reaches = [self.reaches[item] for item in items]
        targets = list({target: None for row in reaches for target in row})
        misses = [[1 - row.get(target, 0) for target in targets] for row in reaches]
        weights = [self.weights.get(target, 1) for target in targets]
        # Each factor is a numerator for an item in the set, and a denominator for one outside it.
        units, scale = whole_multiples(
            [ratio(w, prod(row[j].denominator for row in misses)) for j, w in enumerate(weights)]
        )
        require_room(len(items), int(scale * sum(weights)))

        def products(start: list[int], half: slice, batch: slice) -> fmpz_mat:
            rows = [start]
            for chances in misses[half]:
                outside = [chance.denominator for chance in chances[batch]]
                inside = [chance.numerator for chance in chances[batch]]
                rows = [list(map(mul, row, by)) for by in (outside, inside) for row in rows]
            return fmpz_mat(rows)

        middle = len(items) // 2
        missed = fmpz_mat(1 << len(items) - middle, 1 << middle)
        for first in range(0, len(targets), _TARGETS_AT_ONCE):
            report(first, len(targets))
            batch = slice(first, first + _TARGETS_AT_ONCE)
            low = products(units[batch], slice(middle), batch)
            high = products([1] * len(units[batch]), slice(middle, None), batch)
            missed += high * low.transpose()
        by_mask = list(map(int, missed.entries()))
        return [by_mask[0] - weight for weight in by_mask], scale

    def relaxation(self, items: Sequence[int]) -> "Relaxation | None":
        from subknap.objectives.arrays.relaxations import of_influence

        return of_influence(self.reaches, items, self.weights)


class _Reached(Prefix):
    def __init__(self, f: Influence) -> None:
        self._f = f
        self._unreached: dict[Hashable, Exact] = {}

    def _left(self, target: Hashable) -> Exact:
        return self._unreached.get(target, self._f.weights.get(target, 1))

    def gain(self, item: int) -> Exact:
        check_deadline()
        return sum(chance * self._left(target) for target, chance in self._f.reaches[item].items())

    def undoer(self, item: int) -> Callable[[], None]:
        before = {target: self._left(target) for target in self._f.reaches[item]}
        return partial(self._unreached.update, before)

    def _absorb(self, item: int) -> None:
        for target, chance in self._f.reaches[item].items():
            self._unreached[target] = self._left(target) * (1 - chance)
