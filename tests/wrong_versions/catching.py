"""What the checks of `verify` and the regression kit say about a wrong version."""

from subknap.api import ALGORITHMS
from subknap.paper import greedy, policy
from subknap_proofs import assert_conforms
from subknap_proofs.self_checks.concrete import CODE_CHECKS
from subknap_proofs.symbolic.portions import Exploration, Portion, explore
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.testing.checking import exact_evidence
from subknap_proofs.verifier.symbolic import CHECKS


def explored(name, items, twin=False):
    tally, left = explore(Portion(Exploration(name, CHECKS[name], Shape(items), twin)))
    assert not left
    return tally


def fails_its_check(version):
    with version.in_effect():
        if version.items is None:
            return exact_evidence(CODE_CHECKS[version.check], 0).is_failure
        return explored(version.check, version.items).witness is not None


def conforms(version):
    def solve(instance, capacity):
        with version.in_effect():
            return instance.named(_packed(version, instance.problem, capacity))

    try:
        assert_conforms(solve, version.algorithm)
    except AssertionError:
        return False
    return True


def _packed(version, problem, capacity):
    if version.function.__module__.startswith("subknap.engine"):
        return ALGORITHMS[version.algorithm].fast(problem, capacity)
    if version.algorithm != "policy":
        return getattr(greedy, version.algorithm)(problem, capacity)
    knapsack = policy.knapsack(problem, capacity)
    patience = iter(range(1000))

    def fits(item):
        if next(patience, None) is None:
            raise TimeoutError("the policy does not stop")
        return knapsack(item)

    return policy.adaptive_policy(problem, fits)
