"""Trying axioms, statements and false twins on sample instances. A witness is certainly false."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from random import Random
from typing import Any

from flint import ctx

from subknap.inputs.loading import load
from subknap.inputs.native import to_native
from subknap.instance import Instance
from subknap.numbers import Exact, text
from subknap.objectives.table import Table, tabulate
from subknap.paper.problem import Problem
from subknap.paper.tightness import tight, tightness_instance
from subknap_proofs.drawing.instances import random_instances
from subknap_proofs.kernel.printing import spelt_out
from subknap_proofs.kernel.statements import Goal
from subknap_proofs.kernel.terms import Term
from subknap_proofs.testing.models.evaluation import Evaluator, Values
from subknap_proofs.testing.models.interpretation import (
    BITS,
    Interpretation,
    TightParameters,
    tight_parameters,
)
from subknap_proofs.testing.specimen import Specimen
from subknap_proofs.testing.tally import Tally

RANDOM_INSTANCES = 12
# About how many values of the variables are tried on each instance.
_AXIOM_BREADTH, _STATEMENT_BREADTH = 24, 64
_ANY_TIGHT = (Fraction(1, 2), Fraction(3, 5), Fraction(1, 20))


@lru_cache(maxsize=1)
def _evaluators(seed: int) -> list[Evaluator]:
    drawn = [*arbitrary_models(seed), *random_models(seed)]
    return list(map(Evaluator, [*fixed_models(), *drawn]))


def try_axiom(formula: Term, seed: int) -> Tally:
    *variables, body = formula.arguments if formula.head == "forall" else [formula]
    return _try(variables, [], body, _AXIOM_BREADTH, seed)


def try_statement(goal: Goal, seed: int) -> Tally:
    return _try(goal.variables, goal.given, goal.then, _STATEMENT_BREADTH, seed)


def _try(
    variables: Sequence[Term], given: Sequence[Term], then: Term, breadth: int, seed: int
) -> Tally:
    width = next(w for w in range(1, breadth + 1) if w ** max(len(variables), 1) >= breadth)
    # The values drawn on the fixed instances, which come first, do not depend on the seed.
    random, met = Random(0), 0
    with ctx.workprec(BITS):
        for evaluator in _evaluators(seed):
            for values in evaluator.assignments(variables, given, width, random):
                met += 1
                if evaluator.value(then, values) is False:
                    return Tally(met, met, witness=_described(evaluator.meaning, values))
    return Tally(met, met)


def _described(meaning: Interpretation, values: Values) -> dict[str, Any]:
    sizes = meaning.problem.sizes
    capacity = meaning.B if meaning.B > 0 else None
    table = Instance.table(sizes, tabulate(meaning.problem.f, len(sizes)), capacity=capacity)
    at = {
        spelt_out(variable): sorted(value) if isinstance(value, frozenset) else text(value)
        for variable, value in values.items()
    }
    constants = {"B": text(meaning.B), "S*": sorted(meaning.OPT)}
    return {"instance": to_native(table), "at": {**constants, **at}}


def fixed_models() -> Iterator[Interpretation]:
    """The instances that together meet each statement's hypotheses and refute every false twin."""
    yield from _models(load("example:figure-4"), [4, 11, 15, 22, 32])
    # Items that are swapped to the front, then overtaken in the second and in the first place.
    chain = Instance.additive([1, 3, 5, 7, 9], [10, 24, 45, 66, 99])
    yield from _models(chain, [3, 6, 8, 12])
    # δ falls in the first iteration, and the items overlap.
    overlap = Instance.coverage([1, 1, 3, 4], map(list, ["abcd", "def", "ghijk", "aghijl"]))
    yield from _models(overlap, [4, 5, 6])
    yield from _models(Instance.coverage([1, 1, 2], [[0], [0], [0, 1]]), [1, 2, 4])
    yield from _models(Instance.additive([2], [1]), [1, 2])
    for c, k in ((Fraction(1), 4), (Fraction(1, 2), 1)):
        shipped = tight(c, k)
        yield from _models(shipped, [1], tight_parameters(shipped))
    # In exact balance, and far above it.
    yield from _tight_models(Fraction(1), Fraction(2, 5), Fraction(1, 15), 1)
    yield from _tight_models(Fraction(0), Fraction(19, 20), Fraction(1, 20), 3)
    # Above the root, as the limit asks; and below it, where i_(k+1) wins.
    for c, z in (
        (Fraction(1, 2), Fraction(3, 5)),
        (Fraction(0), Fraction(3, 5)),
        (Fraction(1), Fraction(1, 5)),
    ):
        yield from _tight_models(c, z, Fraction(1, 20), 2)
    # A submodular g that is negative and not monotone, and one that is not submodular.
    (three,) = _models(Instance.additive([1, 1, 1], [1, 2, 3]), [1])
    yield replace(three, g=lambda items: -1 - len(items) ** 2)
    yield replace(three, g=lambda items: (0, 2, 2, 3)[len(items)])


def arbitrary_models(seed: int) -> Iterator[Interpretation]:
    """Models with senseless values of B, S* and c′, z′, ε. The axioms must hold for any."""
    random = Random(f"arbitrary/{seed}")
    senseless = [Fraction(number, 2) for number in (-4, -1, 0, 1, 2, 5)]
    # At B = 3 the whole set is worth a hundred times what fits.
    lopsided = Instance.additive([1, 2, 9], [1, 1, 198])
    for place, instance in enumerate(
        [lopsided, load("example:figure-4"), Instance.additive([2], [1])]
    ):
        sane, items = next(_models(instance, [3])), instance.problem.items
        some = frozenset(random.sample(items, random.randint(1, len(items))))
        capacities = [3, -1, 0, sum(instance.sizes[:2]), sum(instance.sizes) + 1]
        for turn, capacity in enumerate(capacities, start=place):
            c, z, epsilon = (senseless[(turn + shift) % len(senseless)] for shift in (0, 2, 3))
            optimum = (frozenset(items), frozenset(), some)[turn % 3]
            yield Interpretation(sane.problem, capacity, optimum, c, z, epsilon)


def random_models(seed: int) -> Iterator[Interpretation]:
    """Random instances in which no item is worthless, each at a random capacity."""
    random, drawn = Random(seed), random_instances(f"models/{seed}")
    usable = (one for one in drawn if len(one.problem.items) == len(one))
    for instance in islice(usable, RANDOM_INSTANCES):
        yield from _models(instance, [random.randint(1, int(sum(instance.sizes)))])


def _tight_models(c: Fraction, z: Fraction, epsilon: Fraction, k: int) -> Iterator[Interpretation]:
    return _models(tightness_instance(c, k, z, epsilon), [1], (c, z, epsilon))


def _models(
    instance: Instance, capacities: list[Exact], parameters: TightParameters = _ANY_TIGHT
) -> Iterator[Interpretation]:
    """One model for each capacity and each of its optimal sets."""
    values = tabulate(instance.function, len(instance))
    problem = Problem(instance.sizes, Table(values), range(len(instance)))
    specimen = Specimen(instance)
    for capacity in capacities:
        for optimal in specimen.optimal_sets(capacity):
            yield Interpretation(problem, capacity, frozenset(optimal), *parameters)
