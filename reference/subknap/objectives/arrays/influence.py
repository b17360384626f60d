"""Influence on a matrix. The weight that is not yet reached is kept exactly, and as a ceiling."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache, cached_property
from math import ceil, frexp, ldexp
from operator import mul

import numpy as np

from subknap.numbers import Exact
from subknap.objectives.arrays.decimals import (
    TINY,
    UNROUNDED,
    Rows,
    U,
    as_exact,
    decimals,
    quietly,
    rounding,
)
from subknap.objectives.arrays.layouts import Array, Matrix
from subknap.objectives.arrays.screened import LastGains, Screened
from subknap.objectives.base import Prefix
from subknap.objectives.influence import Influence
from subknap.progress import check_deadline

# A product that ends above this has not passed through the subnormal numbers.
_SAFELY_NORMAL = 2.0**-1000


@dataclass(frozen=True)
class MatrixInfluence(Screened, Influence):
    """Influence on an array. Weights are multiples of 1 / `scale`, and 0 or normal as floats."""

    reaches: Rows
    scale: int

    @property
    def matrix(self) -> Matrix:
        return self.reaches.matrix

    def elements(self) -> set[Hashable]:
        return set(map(self.matrix.labels.__getitem__, self.matrix.used_columns().tolist()))

    def empty(self) -> "_Reached":
        return _Reached(self)

    def value(self, items: Iterable[int]) -> Exact:
        prefix = self.empty()
        for item in items:
            prefix._absorb(item)
        touched = np.flatnonzero(prefix.touched)
        with localcontext(UNROUNDED):
            return as_exact(sum(self.units[touched]) - sum(prefix.left[touched]), self.scale)

    def resolved_bits(self) -> int:
        """The gains shrink by a factor with each item that reaches a target, so more are needed."""
        return 48 + 4 * self.matrix.values.size // self.matrix.width

    @cached_property
    @quietly()
    def float_singles(self) -> Array:
        weights, (relative, absolute), singles = self.weight_ceilings, self.errors, []
        for block in self.matrix.blocks(np.arange(self.matrix.count)):
            sums = block.row_sums(block.values * weights[block.columns])
            hits = block.row_sums((block.values > 0) & (weights[block.columns] > 0))
            singles.append(np.where(hits > 0, sums * (1 + relative) + absolute, 0))
        return np.concatenate(singles)

    @cached_property
    def weight_ceilings(self) -> Array:
        return _rounded_up(self.rounded_weights, self.rounded_weights > 0)

    @cached_property
    def units(self) -> Array:
        """Each target's weight times `scale`."""
        if not self.weights:
            return np.broadcast_to(np.array(Decimal(1)), self.matrix.width)
        weights = (self.weights.get(label, 1) for label in self.matrix.labels)
        return np.array([Decimal(int(weight * self.scale)) for weight in weights], object)

    @cached_property
    def rounded_weights(self) -> Array:
        if not self.weights:
            return np.broadcast_to(1.0, self.matrix.width)
        return np.array([float(self.weights.get(label, 1)) for label in self.matrix.labels])

    @cached_property
    @quietly()
    def errors(self) -> tuple[float, float]:
        """Numbers r and a such that Σ d(p)·w, over any row, is within r·s + a of its float sum s.

        Here w are floats up to the weights, and the row has L entries p. Each d(p) is within εp + η
        of p (see `decimals`). The products and their sum, in any order, add a relative error of at
        most Lu / (1 - Lu), with u = 2^-53, and 2^-1075 for each product that underflows. What we
        take beyond these pays for rounding in the bound, and in applying it.
        """
        relative, absolute = rounding(self.matrix.values)
        terms = self.matrix.longest + 4
        subnormal = relative > 0 and float(self.matrix.smallest()) * relative < absolute
        lost = 2 * absolute * float(self.rounded_weights.sum()) if subnormal else 0.0
        return 2 * relative + 2 * terms * U, lost + 2 * terms * TINY

    def miss_error(self, chances: Array) -> Array:
        """A bound on how far 1 - d(p) is from 1 - p in float64, with room for adding it."""
        relative, absolute = rounding(self.matrix.values)
        return 2 * relative * chances + (2 * absolute + 4 * U)

    def screened_last_gains(self) -> LastGains:
        return LastGains(self._exact_last_gain(), *self._last_gain_floors())

    def _exact_last_gain(self) -> Callable[[int], Exact]:
        by_target = self.matrix.transposed()

        @cache
        def unreached(target: int) -> tuple[Decimal, int]:
            """What the chances below 1 leave of the weight, and the number of sure hits."""
            _, chances = by_target.row(target)
            unsure = decimals(chances[(chances > 0) & (chances < 1)])
            factors = [self.units[target], *(1 - chance for chance in unsure)]
            while len(factors) > 1:  # in pairs, which keeps the long products few
                factors = [*map(mul, factors[::2], factors[1::2]), *factors[len(factors) & ~1 :]]
            return factors[0], int(np.count_nonzero(chances == 1))

        def last_gain(item: int) -> Exact:
            total = Decimal(0)
            targets, chances = self.matrix.row(item)
            with localcontext(UNROUNDED):
                for target, chance in zip(targets.tolist(), decimals(chances), strict=True):
                    left, sure = unreached(target) if chance else (total, 1)
                    if chance == 1 and sure == 1:
                        total += left
                    elif not sure:
                        with localcontext(prec=len(str(left))) as enough_digits:
                            left = enough_digits.divide(left, UNROUNDED.subtract(1, chance))
                        total += chance * left
            return as_exact(total, self.scale)

        return last_gain

    @quietly()
    def _last_gain_floors(self) -> tuple[Array, Exact]:
        """Floats that are at most the last gains, and the unit that they count in.

        A weight is multiplied by n factors at most, so 2(n + 8)u bounds the relative error of that
        and of the quotients. The unit is a power of 2 that keeps long products from vanishing.
        """
        matrix, items = self.matrix, np.arange(self.matrix.count)
        left, sure, doublings = np.sign(self.rounded_weights), np.zeros(matrix.width), 0
        for block in matrix.blocks(items):
            chances = block.values.astype(float)
            misses = np.maximum(1 - chances - self.miss_error(chances), 0)
            block.fold(np.multiply, left, np.where((chances == 0) | (chances == 1), 1, misses))
            block.fold(np.add, sure, (chances == 1).astype(float))
            if block.lengths is None:
                left[left < _SAFELY_NORMAL] = 0
                shift = max(-frexp(left.max())[1], 0)
                left, doublings = np.ldexp(left, shift), doublings + shift
        left[left < _SAFELY_NORMAL] = 0
        left *= self.rounded_weights
        left[left < _SAFELY_NORMAL] = 0
        sums = []
        for block in matrix.blocks(items):
            chances, hits = block.values.astype(float), sure[block.columns]
            others = left[block.columns] / (1 - chances + self.miss_error(chances))
            others = np.where(chances == 1, left[block.columns], others) * (hits == (chances == 1))
            # A subnormal chance is left out, since its η is not small against these weights.
            normal = block.values >= np.finfo(np.result_type(block.values, 0.0)).tiny
            sums.append(block.row_sums(chances * others * normal))
        relative, absolute = self.errors
        floors = np.concatenate(sums) * (1 - relative - 2 * (matrix.count + 8) * U) - absolute
        return np.where(np.isfinite(floors), floors, 0), Fraction(1, 1 << doublings)


class _Reached(Prefix):
    screens = True

    def __init__(self, f: MatrixInfluence) -> None:
        self._f = f
        self.left = f.units.copy()
        self.touched = np.zeros(len(self.left), bool)
        self._left_ceilings = f.weight_ceilings.copy()
        self._latest: tuple[int, Array, Array, Array] | None = None

    def gain(self, item: int) -> Exact:
        targets, _, chances = self._row(item)
        with localcontext(UNROUNDED):
            return as_exact(sum(chances * self.left[targets]), self._f.scale)

    def ceiling(self, item: int) -> int:
        check_deadline()
        chances, left = self._f.matrix.beside(item, self._left_ceilings)
        with np.errstate(under="ignore"):
            estimate = float(left.dot(chances))
        relative, absolute = self._f.errors
        return ceil(ldexp(estimate * (1 + relative) + absolute, self._f.shift))

    def undoer(self, item: int) -> Callable[[], None]:
        targets = self._row(item)[0]
        left, ceilings = self.left[targets], self._left_ceilings[targets]

        def undo() -> None:
            self.left[targets], self._left_ceilings[targets] = left, ceilings

        return undo

    @quietly()
    def _absorb(self, item: int) -> None:
        targets, floats, chances = self._row(item)
        with localcontext(UNROUNDED):
            self.left[targets] *= 1 - chances
        self.touched[targets] = True
        before, misses = self._left_ceilings[targets], 1 - floats + self._f.miss_error(floats)
        after = _rounded_up(before * misses, floats < 1)
        self._left_ceilings[targets] = np.minimum(before, after)

    def _row(self, item: int) -> tuple[Array, Array, Array]:
        """The targets that the item may reach, and its chances as float64 and as decimals."""
        if self._latest is None or self._latest[0] != item:
            check_deadline()
            targets, chances = self._f.matrix.row(item)
            targets, chances = targets[chances > 0], chances[chances > 0]
            exact = np.fromiter(decimals(chances), object, len(chances))
            self._latest = item, targets, chances.astype(float), exact
        return self._latest[1:]


@quietly()
def _rounded_up(nearest: Array, positive: Array) -> Array:
    return np.where(positive, np.nextafter(nearest, np.inf), 0)
