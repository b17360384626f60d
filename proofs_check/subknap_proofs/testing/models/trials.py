"""Trying axioms, statements and false twins on the sample instances."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from random import Random
from typing import Any

from flint import ctx

from subknap.inputs.native import to_native
from subknap.instance import Instance
from subknap.numbers import text
from subknap.objectives.table import tabulate
from subknap_proofs.kernel.printing import readable
from subknap_proofs.kernel.statements import Goal
from subknap_proofs.kernel.terms import Term
from subknap_proofs.testing.models.evaluation import Evaluator, Values
from subknap_proofs.testing.models.interpretation import BITS, Interpretation
from subknap_proofs.testing.models.samples import arbitrary_models, fixed_models, random_models

RANDOM_INSTANCES = 12
# About how many values of the variables are tried on each instance.
_AXIOM_BREADTH, _STATEMENT_BREADTH = 24, 64


@dataclass(frozen=True)
class Trial:
    """`met` counts the cases that met the hypotheses. `counterexample` is certainly false."""

    met: int
    counterexample: dict[str, Any] | None


@lru_cache(maxsize=1)
def _evaluators(seed: int) -> list[Evaluator]:
    drawn = [*arbitrary_models(seed), *random_models(seed, RANDOM_INSTANCES)]
    return list(map(Evaluator, [*fixed_models(), *drawn]))


def try_axiom(formula: Term, seed: int) -> Trial:
    *variables, body = formula.arguments if formula.head == "forall" else [formula]
    return _try(variables, [], body, _AXIOM_BREADTH, seed)


def try_statement(goal: Goal, seed: int) -> Trial:
    return _try(goal.variables, goal.given, goal.then, _STATEMENT_BREADTH, seed)


def _try(
    variables: Sequence[Term], given: Sequence[Term], then: Term, breadth: int, seed: int
) -> Trial:
    width = next(w for w in range(1, breadth + 1) if w ** max(len(variables), 1) >= breadth)
    # The values drawn on the fixed instances, which come first, do not depend on the seed.
    random, met = Random(0), 0
    with ctx.workprec(BITS):
        for evaluator in _evaluators(seed):
            for values in evaluator.assignments(variables, given, width, random):
                met += 1
                if evaluator.value(then, values) is False:
                    return Trial(met, _described(evaluator.meaning, values))
    return Trial(met, None)


def _described(meaning: Interpretation, values: Values) -> dict[str, Any]:
    sizes = meaning.problem.sizes
    capacity = meaning.capacity if meaning.capacity > 0 else None
    table = Instance.table(sizes, tabulate(meaning.problem.f, len(sizes)), capacity=capacity)
    at = {
        readable(variable): sorted(value) if isinstance(value, frozenset) else text(value)
        for variable, value in values.items()
    }
    constants = {"B": text(meaning.capacity), "S*": sorted(meaning.optimum)}
    return {"instance": to_native(table), "at": {**constants, **at}}
