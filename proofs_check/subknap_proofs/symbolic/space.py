"""All instances with a given number of items, as symbols and what is known about them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple, TypeAlias

import z3

from subknap.numbers import Exact, Number, ratio, text
from subknap.objectives.table import Table, members
from subknap.paper.problem import Problem
from subknap_proofs.symbolic.densities import Density, Formula, outweighs, sign
from subknap_proofs.symbolic.forms import ONE, Algebra, Form, Symbolic

# The groups of symbols. An atom that mixes them belongs to OTHER, which sees no other's conditions.
GROUPS = SIZES, VALUES, DENSITIES, OTHER = range(4)

# An item, and the bit mask of the set that it joins.
Key: TypeAlias = tuple[int, int]
# `number > 0`, and whether that is meant to hold.
_Condition: TypeAlias = tuple[Symbolic, bool]
ZERO = "0"


class Above(NamedTuple):
    """The fact that one symbol is at least another, or more than it. Either may be ZERO."""

    upper: str
    lower: str
    strictly: bool


@cache
def as_comparison(form: Form) -> Above | None:
    """The condition `form > 0`, if all it does is compare."""
    names = {coefficient: name for name, coefficient in form if name != ONE}
    if len(names) != len(form) or not names.keys() <= {1, -1}:
        return None
    return Above(names.get(1, ZERO), names.get(-1, ZERO), strictly=True)


@dataclass(frozen=True)
class Shape:
    """Which instances: all with so many items, or those with these sizes and this curvature."""

    items: int
    sizes: tuple[Exact, ...] | None = None
    curvature: Exact = 1
    worthless: bool = False  # whether f({j}) may be 0
    # Whether constants in conditions count in units of a symbol. Every path is then a cone.
    scalable: bool = False


@dataclass(frozen=True)
class Inputs:
    """What a statement is about, in symbolic or in exact numbers: B, θ and k are the paper's."""

    problem: Problem
    capacity: Number
    threshold: Number
    k: Number


class Space:
    """A shape's symbols and facts: lengths are positive, f is monotone and submodular."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.algebra = Algebra()
        self._group: dict[str, int] = {}
        self._formulas: dict[Form, Formula] = {}
        self._defined: dict[str, Formula] = {ONE: z3.RealVal(1), ZERO: z3.RealVal(0)}
        items = range(shape.items)
        self.sizes: list[Any] = list(shape.sizes or (self._new(f"s{i}", SIZES) for i in items))
        self.values: list[Any] = [0]
        self.values += [self._new(f"f{mask}", VALUES) for mask in range(1, 1 << shape.items)]
        self.inputs = Inputs(
            Problem(self.sizes, Table(self.values), list(items)),
            self._new("B", SIZES),
            self._new("theta", SIZES),
            self._new("k", OTHER),
        )
        self.unit = self._new("unit", VALUES)
        self._densities = {
            (i, mask): self._density(i, mask)
            for i in items
            for mask in range(1 << shape.items)
            if not mask >> i & 1
        }
        self.density_order = list(self._falling_densities())
        lengths = [*self.sizes, self.inputs.capacity, self.inputs.threshold]
        for length in lengths:
            self.algebra.lift(length).is_positive = True
        self.facts: dict[int, list[Formula]] = {
            SIZES: [self.formula(length) > 0 for length in lengths],
            VALUES: [*self._falling_gains(), *self._curvature()],
            DENSITIES: [
                self._symbol(upper) > self._symbol(lower)
                if strictly
                else self._symbol(upper) >= self._symbol(lower)
                for upper, lower, strictly in self.density_order
            ],
        }
        if shape.scalable:
            self.facts[VALUES].append(self.formula(self.unit) > 0)
        self.facts[OTHER] = [*self.facts[SIZES], *self.facts[VALUES]]

    def group(self, form: Form) -> int:
        groups = {self._group.get(name, OTHER) for name, _ in form if name != ONE}
        if len(groups) != 1 or (groups == {DENSITIES} and as_comparison(form) is None):
            return OTHER
        return groups.pop()

    def formula(self, number: Symbolic | Exact | Form) -> Formula:
        form = number if isinstance(number, tuple) else self.algebra.lift(number).form
        if form not in self._formulas:
            parts = [z3.RealVal(text(c)) * self._symbol(name) for name, c in form]
            self._formulas[form] = z3.Sum(z3.RealVal(0), *parts)
        return self._formulas[form]

    def condition(self, form: Form) -> Formula:
        """The expression that an atom with this form compares with 0."""
        if self.shape.scalable:
            form = tuple(("unit" if name == ONE else name, c) for name, c in form)
        return self.formula(form)

    def links(self) -> Iterator[Formula]:
        """What ties the densities to gains and sizes, unless fixed sizes define them."""
        densities = self._densities
        if self.shape.sizes is not None:
            return
        for (item, mask), one in densities.items():
            yield sign(one)
            for other in self._outside(mask | 1 << item):
                later = densities[item, mask | 1 << other]
                yield outweighs([one], later)
                yield outweighs([later], one)
        for parts, key in self.rivals():
            yield outweighs([densities[part] for part in parts], densities[key])

    def rivals(self) -> Iterator[tuple[list[Key], Key]]:
        """Pairs of rivals and a density: another item on the same set, or the steps to that set."""
        for item, mask in self._densities:
            for other in self._outside(mask | 1 << item):
                yield [(other, mask)], (item, mask)
            for chain in permutations(members(mask)):
                if chain:
                    steps = [(i, sum(1 << j for j in chain[:at])) for at, i in enumerate(chain)]
                    yield steps, (item, mask)

    def terms(self, item: int, mask: int) -> Density:
        gain = self.values[mask | 1 << item] - self.values[mask]
        size = self.algebra.lift(self.sizes[item])
        return Density(gain, size, gain.over(size))

    def _outside(self, mask: int) -> list[int]:
        return [item for item in range(self.shape.items) if not mask >> item & 1]

    def _symbol(self, name: str) -> Formula:
        return self._defined[name] if name in self._defined else z3.Real(name)

    def _new(self, name: str, group: int) -> Any:
        self._group[name] = group
        return self.algebra.symbol(name)

    def _density(self, item: int, mask: int) -> Density:
        terms = self.terms(item, mask)
        name = self._density_name(item, mask)
        self._group[name] = DENSITIES
        if self.shape.sizes is not None:
            self._defined[name] = self.formula(terms.gain * ratio(1, self.sizes[item]))
        return Density(*map(self.formula, terms))

    def _density_name(self, item: int, mask: int) -> str:
        return str(self.terms(item, mask).density.form[0][0])

    def _falling_gains(self) -> Iterator[Formula]:
        """A gain starts above 0 unless the item is worthless, falls, and never drops below 0."""
        for (item, mask), one in self._densities.items():
            yield one.gain >= 0 if mask or self.shape.worthless else one.gain > 0
            for other in self._outside(mask | 1 << item):
                yield one.gain >= self._densities[item, mask | 1 << other].gain

    def _falling_densities(self) -> Iterator[Above]:
        for item, mask in self._densities:
            name = self._density_name(item, mask)
            yield Above(name, ZERO, strictly=not (mask or self.shape.worthless))
            for other in self._outside(mask | 1 << item):
                yield Above(name, self._density_name(item, mask | 1 << other), strictly=False)

    def _curvature(self) -> Iterator[Formula]:
        everything = (1 << self.shape.items) - 1
        share = self.formula(1 - self.shape.curvature)
        for item in range(self.shape.items):
            last = self._densities[item, everything ^ 1 << item]
            yield last.gain >= share * self._densities[item, 0].gain


class Shortcut(NamedTuple):
    """Literals: `value` and `densities` imply `size`, or contradict each other if that is None."""

    value: int
    densities: tuple[int, ...]
    size: int | None


def shortcuts(space: Space) -> dict[int, list[Shortcut]]:
    """What each comparison of values says about sizes, given some comparisons of densities.

    Shortcuts only save paths. The explorer derives each from the lemmas before it first uses it.
    """

    def literal(condition: _Condition) -> int:
        atom = space.algebra.positive(condition[0])
        assert not isinstance(atom, bool)
        return 2 * atom.number + condition[1]

    found: dict[int, list[Shortcut]] = {}
    for value, densities, size in _candidates(space):
        fixed = size[0].constant()
        if fixed is None or (fixed > 0) != size[1]:
            consequence = literal(size) if fixed is None else None
            shortcut = Shortcut(literal(value), tuple(map(literal, densities)), consequence)
            found.setdefault(shortcut.value, []).append(shortcut)
    return found


def _candidates(space: Space) -> Iterator[tuple[_Condition, list[_Condition], _Condition]]:
    for keys, key in space.rivals():
        parts, one = [space.terms(*part) for part in keys], space.terms(*key)
        gain = one.gain - sum(part.gain for part in parts)
        size = one.size - sum(part.size for part in parts)
        no_denser = [(one.density - part.density, False) for part in parts]
        # An item that gains more than the parts, and is no denser, is larger.
        yield (gain, True), no_denser, (size, True)
        if len(parts) == 1:
            # If it gains as much, it is as large unless it gains nothing, and larger if less dense.
            yield (-gain, False), [*no_denser, (one.density, True)], (-size, False)
            yield (-gain, False), [(parts[0].density - one.density, True)], (size, True)
