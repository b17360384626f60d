"""Small cases whose answers follow from the paper by pencil, on the listings and the engine."""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest

from subknap import Instance, from_native
from subknap.engine import algorithms as engine
from subknap.paper import greedy, policy
from subknap.paper.problem import curvature, without_worthless

LAZY = SimpleNamespace(
    mgreedy=engine.lazy_mgreedy, agreedy=engine.lazy_agreedy, indispensable=engine.indispensable
)


@pytest.fixture(params=[greedy, LAZY], ids=["listing", "engine"])
def route(request):
    return request.param


@pytest.fixture(params=[policy.adaptive_policy, engine.run_policy], ids=["listing", "engine"])
def tries(request):
    """The items that the policy tries and those that it packs."""

    def run(problem, capacity):
        tried, fits = [], policy.knapsack(problem, capacity)
        packed = request.param(problem, lambda item: tried.append(item) or fits(item))
        return tried, packed

    return run


def additive(sizes, values):
    return Instance.additive(sizes, values).problem


def test_of_equal_densities_the_first_listed_wins(route):
    assert route.agreedy(additive([2, 1, 3], [4, 2, 6]), 6) == [0, 1, 2]


def test_a_tie_that_arises_later_also_goes_to_the_first_listed(route):
    problem = Instance.coverage([1, 1, 1], [["a"], ["b", "c"], ["c", "d", "e"]]).problem
    assert route.mgreedy(problem, 3) == [2, 0, 1]


def test_an_exact_fit_is_packed_and_the_first_miss_ends_the_greedy(route):
    problem = additive([2, 3, 1], [8, 6, 1])
    assert route.mgreedy(problem, 5) == route.agreedy(problem, 5) == [0, 1]
    assert route.mgreedy(problem, 4) == route.agreedy(problem, 4) == [0]


def test_the_prefix_wins_a_tie_with_the_missed_item(route):
    problem = additive([1, 2], [2, 2])
    assert route.mgreedy(problem, 2) == route.agreedy(problem, 2) == [0]
    assert route.indispensable(problem) == []


def test_mgreedy_weighs_the_value_and_agreedy_the_gain(route):
    # The large item is worth 3 alone and adds 1 to the small one, which is worth 2.
    problem = Instance.table([1, 2], [0, 2, 3, 3]).problem
    assert (route.mgreedy(problem, 2), route.agreedy(problem, 2)) == ([1], [0])


def test_an_oversized_item_is_not_a_miss(route):
    assert route.agreedy(additive([9, 1, 1], [90, 1, 2]), 2) == [2, 1]


def test_nothing_fits(route, tries):
    problem = additive([2, 3], [2, 9])
    assert route.mgreedy(problem, 1) == route.agreedy(problem, 1) == []
    assert tries(problem, 1) == ([1, 0], [])


def test_a_worthless_item_is_never_packed_but_a_spent_one_is(route, tries):
    problem = Instance.coverage([1, 1, 1], [[], ["a"], ["a"]]).problem
    assert route.mgreedy(problem, 3) == route.agreedy(problem, 3) == [1, 2]
    assert tries(problem, 3) == ([1, 2], [1, 2])


# Densities 4, 3, 2 and 1. Items 1 and 2 gain more than all before them: 9 > 4 and 20 > 13.
CHAIN = [1, 3, 10, 2], [4, 9, 20, 2]


def test_the_last_swap_item_leads_the_starting_policy(route):
    problem = additive(*CHAIN)
    assert policy.starting_policy(problem, problem.items) == [2, 0, 1, 3]
    assert route.indispensable(problem) == [1, 2]
    assert [route.agreedy(problem, capacity) for capacity in (3, 4, 10)] == [[1], [0, 1], [2]]


@pytest.mark.parametrize(
    ("capacity", "tried", "packed"),
    [
        (16, [2, 0, 1, 3], [2, 0, 1, 3]),
        (13, [2, 0, 1, 3], [2, 0, 3]),
        (10, [2, 0], [2]),
        (6, [2, 1, 0, 3], [1, 0, 3]),
        (3, [2, 1, 0], [1]),
        (2, [2, 1, 0, 3], [0]),
    ],
)
def test_the_policy_steps_down_a_chain_of_indispensable_items(tries, capacity, tried, packed):
    assert tries(additive(*CHAIN), capacity) == (tried, packed)


def test_an_item_can_be_indispensable_only_below_a_larger_one(route):
    problem = additive([1, 3, 9], [4, 9, 90])
    assert policy.starting_policy(problem, problem.items) == [2, 0, 1]
    assert route.indispensable(problem) == [1]


def test_a_miss_discards_items_of_equal_size(tries):
    assert tries(additive([2, 2, 1], [9, 8, 1]), 1) == ([0, 2], [2])
    assert tries(additive([2, 2, 2, 1], [9, 8, 7, 1]), 3) == ([0, 1, 3], [0, 3])


def test_a_miss_reorders_the_rest(tries):
    # Item 3 adds nothing after item 1, but beats item 2 once item 1 has missed.
    weights = {"a": 20, "b": 3, "c": 9, "d": 2}
    problem = Instance.coverage([1, 3, 1, 1], [["a"], ["b", "c"], ["d"], ["b"]], weights).problem
    assert tries(problem, 6) == ([0, 1, 2, 3], [0, 1, 2, 3])
    assert tries(problem, 2) == ([0, 1, 3, 2], [0, 3])


def test_the_shortcuts_of_a_problem_agree_with_its_listings():
    vectors = Path(__file__).parents[1] / "user_code" / "conformance" / "vectors.json"
    entries = json.loads(vectors.read_text("utf-8"))["instances"]
    instances = [from_native(entry["instance"]) for entry in entries]
    assert any(instance.dropped for instance in instances)
    for instance in [*instances, Instance.additive([], []), Instance.additive([1], [0])]:
        listed = without_worthless(instance.sizes, instance.function)
        assert listed.items == instance.problem.items
        assert curvature(listed) == instance.curvature
