"""The capacities and optimal sets that the predicates go through, and Section 3's notation."""

from fractions import Fraction
from itertools import pairwise

from hypothesis import given, settings

from subknap import Instance
from subknap.paper import greedy, policy
from subknap_proofs.claim import Case
from subknap_proofs.paper.definitions.section_3 import Quantities, in_every_setting
from subknap_proofs.strategies import instances
from subknap_proofs.testing.specimen import Specimen, subsets


def totals(problem):
    return sorted({problem.size(items) for items in subsets(problem.items)})


def changes(problem, outcome):
    return {b for a, b in pairwise(totals(problem)) if outcome(a) != outcome(b)}


@settings(max_examples=100)
@given(instances(max_items=5))
def test_nothing_changes_between_the_capacities_tried(instance):
    specimen, problem = Specimen(instance), instance.problem

    def optimal_sets(capacity):
        feasible = [s for s in subsets(problem.items) if problem.size(s) <= capacity]
        best = max(map(problem.f.value, feasible))
        return {s for s in feasible if problem.f.value(s) == best}

    def packed(capacity):
        return policy.adaptive_policy(problem, policy.knapsack(problem, capacity))

    assert (
        changes(problem, lambda b: greedy.greedy_prefix(problem, b)) <= specimen.greedy_capacities
    )
    assert changes(problem, packed) <= specimen.policy_capacities
    assert changes(problem, optimal_sets) == specimen.optimum_capacities
    for capacity in totals(problem):
        assert set(specimen.optimal_sets(capacity)) == optimal_sets(capacity)
        assert list(specimen.policy(capacity)) == packed(capacity)


def test_delta_and_omega_on_figure_4(figure_4):
    # At B = 15 the greedy order is i1, i2, i3 with gains 12, 7, 12, and S* = {i1, i4} has 24.
    setting = Quantities(Specimen(figure_4), 15, (0, 3))
    assert (setting.k, setting.order, setting.gain[1:]) == (2, (0, 1, 2), [12, 7, 12])
    assert setting.delta == [Fraction(24, 15), Fraction(12, 10), Fraction(12, 10)]
    assert setting.omega(1, 1) == 10 * Fraction(2, 5)
    assert setting.omega(1, 2) == (1 - Fraction(4, 5) * Fraction(5, 15)) * 5 * Fraction(2, 5)
    assert setting.omega(2, 2) == setting.omega(3, 3) == 0


def test_the_order_is_that_of_the_items_that_fit(figure_4):
    assert Quantities(Specimen(figure_4), 11, (3,)).order == (0, 1, 3)


def settings_tried(instance):
    cases = in_every_setting(lambda setting: [Case(True, setting.place())], Specimen(instance))
    return [(case.at["capacity"], case.at["optimal"]) for case in cases if case.holds]


def test_the_greedy_prefix_is_set_aside_but_other_optimal_sets_are_not():
    tried = settings_tried(Instance.additive([1, 1], [1, 1]))
    assert tried == [(1, (1,)), (Fraction(3, 2), (1,)), (Fraction(1999, 1000), (1,))]


def test_the_capacity_where_omega_switches_on_is_tried():
    # Nothing is packed differently beyond B = 3, but δ_2 < δ_1 only once 4/B is below the gain 1.
    twins = Instance.coverage([1, 1, 1], [["a"], ["a"], ["b"]], {"a": 3})
    assert Quantities(Specimen(twins), 4, (1, 2)).omega(2, 2) == 0
    assert Quantities(Specimen(twins), Fraction(401, 100), (1, 2)).omega(2, 2) > 0
    assert (4, (1, 2)) in settings_tried(twins)
