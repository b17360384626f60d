"""All instances with a given number of items, as symbols and what is known about them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import permutations
from typing import Any

import z3

from subknap.functions.table import Table
from subknap.numbers import Exact, Number, text
from subknap.problem import Problem
from subknap_proofs.symbolic.lemmas import Density, Formula, outweighs, sign
from subknap_proofs.symbolic.terms import ONE, Algebra, Form, Term

# The groups of symbols. An atom that mixes groups belongs to OTHER, where nothing is known.
GROUPS = SIZES, VALUES, DENSITIES, OTHER = range(4)


@dataclass(frozen=True)
class Shape:
    """Which instances: all with so many items, or those with these sizes and this curvature."""

    items: int
    sizes: tuple[Exact, ...] | None = None
    curvature: Exact = 1


@dataclass(frozen=True)
class Case:
    """What a statement is about, in symbolic or in exact numbers: B, θ and k are the paper's."""

    problem: Problem
    capacity: Number
    threshold: Number
    k: Number
    # False if no instance takes the path so far. Asking only saves work.
    possible: Callable[[], bool] = lambda: True


class Space:
    """Sizes, capacity and threshold are positive; f is monotone, submodular and f({j}) > 0."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.algebra = Algebra()
        self._group: dict[str, int] = {}
        self._formulas: dict[Form, Formula] = {}
        items = range(shape.items)
        self.sizes: list[Any] = list(shape.sizes or (self._new(f"s{i}", SIZES) for i in items))
        self.values: list[Any] = [0]
        self.values += [self._new(f"f{mask}", VALUES) for mask in range(1, 1 << shape.items)]
        self.case = Case(
            Problem(self.sizes, Table(self.values), list(items)),
            self._new("B", SIZES),
            self._new("theta", SIZES),
            self._new("k", OTHER),
        )
        self._densities = {
            (i, mask): self._density(i, mask)
            for i in items
            for mask in range(1 << shape.items)
            if not mask >> i & 1
        }
        lengths = [*self.sizes, self.case.capacity, self.case.threshold]
        self.facts: dict[int, list[Formula]] = {
            SIZES: [self.formula(length) > 0 for length in lengths],
            VALUES: [*self._falling("gain"), *self._curvature()],
            DENSITIES: list(self._falling("density")),
            OTHER: [],
        }

    def group(self, form: Form) -> int:
        groups = {self._group.get(name, OTHER) for name, _ in form if name != ONE}
        return groups.pop() if len(groups) == 1 else OTHER

    def formula(self, number: Term | Exact | Form) -> Formula:
        form = number if isinstance(number, tuple) else self.algebra.lift(number).form
        if form not in self._formulas:
            parts = [z3.RealVal(text(c)) * (z3.Real(name) if name else 1) for name, c in form]
            self._formulas[form] = z3.simplify(z3.Sum(z3.RealVal(0), *parts))
        return self._formulas[form]

    def links(self) -> Iterator[Formula]:
        """What ties the densities to gains and sizes. With fixed sizes nothing is lost."""
        densities = self._densities
        if self.shape.sizes is not None:
            yield from (one.density * one.size == one.gain for one in densities.values())
            return
        for (item, mask), one in densities.items():
            yield sign(one)
            others = [i for i in range(self.shape.items) if i != item and not mask >> i & 1]
            for other in others:
                later = densities[item, mask | 1 << other]
                yield outweighs([one], densities[other, mask])
                yield outweighs([one], later)
                yield outweighs([later], one)
            for chain in permutations(i for i in range(self.shape.items) if mask >> i & 1):
                if chain:
                    bases = [sum(1 << i for i in chain[:j]) for j in range(len(chain))]
                    yield outweighs([densities[key] for key in zip(chain, bases, strict=True)], one)

    def _new(self, name: str, group: int) -> Any:
        self._group[name] = group
        return self.algebra.symbol(name)

    def _density(self, item: int, mask: int) -> Density:
        gain = self.values[mask | 1 << item] - self.values[mask]
        density = gain.over(self.sizes[item])
        self._group[density.form[0][0]] = DENSITIES
        return Density(*map(self.formula, (gain, self.sizes[item], density)))

    def _falling(self, field: str) -> Iterator[Formula]:
        """An item's gain, or density, starts above 0, falls as the set grows, and stays ≥ 0."""
        for (item, mask), one in self._densities.items():
            yield getattr(one, field) >= 0 if mask else getattr(one, field) > 0
            for other in range(self.shape.items):
                if other != item and not mask >> other & 1:
                    later = self._densities[item, mask | 1 << other]
                    yield getattr(one, field) >= getattr(later, field)

    def _curvature(self) -> Iterator[Formula]:
        everything = (1 << self.shape.items) - 1
        share = self.formula(1 - self.shape.curvature)
        for item in range(self.shape.items):
            last = self._densities[item, everything ^ 1 << item]
            yield last.gain >= share * self._densities[item, 0].gain
