"""The truth of a formula in a model: True, False, or None where two balls overlap."""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product
from random import Random
from typing import Any, TypeAlias

from flint import arb

from subknap.numbers import simplest
from subknap.objectives.table import members
from subknap_proofs.kernel.terms import Symbol, Term, Variable, free_variables
from subknap_proofs.testing.models.interpretation import Interpretation, as_ball

Truth: TypeAlias = bool | None
Values: TypeAlias = Mapping[Term, Any]

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
# Each comparison, and the one that certifies its failure.
_COMPARISONS = {
    "=": (operator.eq, operator.ne),
    "<": (operator.lt, operator.ge),
    "<=": (operator.le, operator.gt),
    ">": (operator.gt, operator.le),
    ">=": (operator.ge, operator.lt),
}
_NUMBERS = [-1, 0, *(Fraction(tenths, 10) for tenths in (1, 3, 4, 5, 9)), 1, 2]
_CAPACITY_NAMES = (Variable("b"), Variable("theta"), Variable("theta_2"))


class Evaluator:
    """Evaluates terms in one model.

    Quantifiers range over all items and sets, a few integers, and reals that include each size.
    """

    def __init__(self, meaning: Interpretation) -> None:
        self.meaning = meaning
        self._known: dict[tuple[Any, ...], Any] = {}
        self._domains: dict[Term, Sequence[Any]] = {}

    def domain(self, variable: Term) -> Sequence[Any]:
        if variable not in self._domains:
            self._domains[variable] = self._range_of(variable)
        return self._domains[variable]

    def _range_of(self, variable: Term) -> Sequence[Any]:
        count, sizes = len(self.meaning.problem.items), set(self.meaning.problem.sizes)
        if variable.head in _CAPACITY_NAMES:
            return sorted({-1, 0, self.meaning.B, *sizes, min(sizes) + max(sizes)})
        if variable.sort == "ItemSet":
            return [frozenset(members(mask)) for mask in range(1 << count)]
        return {"Item": range(count), "Int": range(-1, count + 2)}.get(variable.sort, _NUMBERS)

    def assignments(
        self, variables: Sequence[Term], given: Sequence[Term], width: int, random: Random
    ) -> Iterator[Values]:
        """Values that certainly meet the hypotheses, up to `width` for each variable."""

        def meets(values: Values, newest: Term | None) -> bool:
            decidable = (h for h in given if free_variables(h) <= values.keys())
            due = (h for h in decidable if newest is None or newest in free_variables(h))
            return all(self.value(hypothesis, values) is True for hypothesis in due)

        def extend(values: Values) -> Iterator[Values]:
            if len(values) == len(variables):
                yield values
                return
            variable, taken = variables[len(values)], 0
            domain = self.domain(variable)
            for value in random.sample(domain, len(domain)):
                if taken < width and meets(longer := {**values, variable: value}, variable):
                    taken += 1
                    yield from extend(longer)

        return extend({}) if meets({}, None) else iter(())

    def value(self, term: Term, values: Values) -> Any:
        head, parts = term.head, term.arguments
        if isinstance(head, Variable):
            return values[term]
        if isinstance(head, Symbol):
            return self._apply(head.name, *[self.value(part, values) for part in parts])
        if not isinstance(head, str):
            return simplest(head)
        if head == "forall":
            *bound, body = parts
            choices = product(*map(self.domain, bound))
            worlds = ({**values, **dict(zip(bound, one, strict=True))} for one in choices)
            return _all(self.value(body, world) for world in worlds)
        results = (self.value(part, values) for part in parts)
        if head == "and":
            return _all(results)
        if head == "or":
            return _not(_all(map(_not, results)))
        if head == "=>":
            condition = next(results)
            return condition is False or _not(_all([condition, _not(next(results))]))
        if head in ("not", "to_real"):
            return _not(next(results)) if head == "not" else next(results)
        return _binary(head, *results)

    def _apply(self, name: str, *arguments: Any) -> Any:
        function = getattr(self.meaning, name)
        if not arguments:
            return function
        if arb in map(type, arguments):  # a ball does not equal itself, so it is no key
            return function(*arguments)
        if (key := (name, *arguments)) not in self._known:
            self._known[key] = function(*arguments)
        return self._known[key]


def _binary(head: str, left: Any, right: Any) -> Any:
    if left is None or right is None:
        return None
    if isinstance(left, arb) or isinstance(right, arb):
        left, right = as_ball(left), as_ball(right)
    if head in _ARITHMETIC:
        return _ARITHMETIC[head](left, right)
    holds, fails = _COMPARISONS[head]
    return True if holds(left, right) else (False if fails(left, right) else None)


def _not(truth: Truth) -> Truth:
    return None if truth is None else not truth


def _all(truths: Iterable[Truth]) -> Truth:
    result: Truth = True
    for truth in truths:
        if truth is False:
            return False
        if truth is None:
            result = None
    return result
