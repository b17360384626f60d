"""The engine gives the listings' items in the listings' order, and asks the same questions."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from random import Random

import pytest

import subknap
from objectives.random_instances import KINDS, random_instance, some_capacities
from subknap import Instance
from subknap.engine import algorithms as engine
from subknap.engine import candidates
from subknap.engine.algorithms import lazy_order
from subknap.objectives import coverage
from subknap.objectives.additive import Additive
from subknap.objectives.base import Prefix, SetFunction
from subknap.paper import greedy, policy


def dialogue(run, problem, fits):
    questions = []

    def ask(item):
        questions.append(item)
        return fits(item)

    return run(problem, ask), questions


def assert_same_as_listings(problem, capacities):
    assert list(lazy_order(problem, problem.items, ())) == list(
        greedy.greedy_order(problem, problem.items, ())
    )
    for capacity in capacities:
        assert engine.lazy_mgreedy(problem, capacity) == greedy.mgreedy(problem, capacity)
        assert engine.lazy_agreedy(problem, capacity) == greedy.agreedy(problem, capacity)
        listed = dialogue(policy.adaptive_policy, problem, policy.knapsack(problem, capacity))
        assert dialogue(engine.run_policy, problem, policy.knapsack(problem, capacity)) == listed
        assert engine.pack_policy(problem, capacity) == listed[0]


@pytest.mark.parametrize("kind", KINDS)
def test_same_items_and_questions_as_the_listings(kind):
    rng = Random(kind)
    for _ in range(35):
        instance = random_instance(rng, kind, rng.randint(1, 7))
        problem = instance.problem
        assert_same_as_listings(problem, [0, *some_capacities(rng, instance, 3)])
        listed = policy.starting_policy(problem, problem.items)
        assert subknap.starting_policy(instance) == instance.named(listed)
        listed = policy.update_policy(problem, problem.items, ())
        assert subknap.greedy_order(instance) == instance.named(listed)


@pytest.mark.parametrize("kind", ["additive", "coverage", "facility", "influence"])
@pytest.mark.parametrize("few", [4, candidates.FEW])
def test_same_on_instances_large_enough_for_deep_queues(kind, few, monkeypatch):
    monkeypatch.setattr(candidates, "FEW", few)
    monkeypatch.setattr(candidates, "STRIDE", 2)
    rng = Random(kind)
    for _ in range(2):
        instance = random_instance(rng, kind, 40)
        assert_same_as_listings(instance.problem, [0, *rng.sample(instance.sizes, 3)])


def test_same_with_coverage_in_arrays(monkeypatch):
    monkeypatch.setattr(candidates, "FEW", 4)
    monkeypatch.setattr(candidates, "STRIDE", 2)
    monkeypatch.setattr(coverage, "FEWEST_IN_ARRAYS", 0)
    monkeypatch.setattr(coverage, "MANY_WEIGHTS", 0)
    rng = Random(0)
    for count in [6] * 30 + [40] * 3:
        instance = random_instance(rng, "coverage", count)
        capacities = [0, *rng.sample(instance.sizes, 2), *some_capacities(rng, instance, 2)]
        assert_same_as_listings(instance.problem, capacities)


@pytest.mark.parametrize("kind", KINDS)
def test_same_questions_whatever_the_answers(kind):
    rng = Random(kind)
    for _ in range(60):
        problem = random_instance(rng, kind, rng.randint(2, 8)).problem
        fits = {item for item in problem.items if rng.random() < 0.6}.__contains__
        listed = dialogue(policy.adaptive_policy, problem, fits)
        assert dialogue(engine.run_policy, problem, fits) == listed


def test_indispensable_items_are_those_of_the_definition():
    rng = Random(0)
    several = 0
    for kind in KINDS * 25:
        problem = random_instance(rng, kind, rng.randint(2, 7)).problem
        by_definition = greedy.indispensable(problem)
        assert engine.indispensable(problem) == by_definition
        several += len(by_definition) > 1
    assert several >= 10


def test_lazy_order_on_top_of_packed_items():
    rng = Random(0)
    for kind in KINDS * 10:
        problem = random_instance(rng, kind, 7).problem
        packed, rest = problem.items[::3], problem.items[1::3]
        listed = list(greedy.greedy_order(problem, rest, packed))
        assert list(lazy_order(problem, rest, packed)) == listed


@pytest.mark.parametrize("size", [10, 10**9, 10**20, 10**200])
@pytest.mark.parametrize("unit", [1, Fraction(1, 7)])
def test_the_closest_densities_are_told_apart(size, unit):
    # (n + 1)/n beats (n + 2)/(n + 1) by 1/(n² + n), the least that these sizes allow.
    sizes = [size + 1, size, 2 * size]
    instance = Instance.additive(sizes, [unit * v for v in (size + 2, size + 1, 2 * size + 2)])
    assert subknap.greedy_order(instance) == (1, 2, 0)


class Plain(Fraction):
    """Neither int nor Fraction by its type, so the engine takes it for any ordered number."""


def test_other_number_types_take_the_same_route():
    rng = Random(0)
    for _ in range(60):
        instance = random_instance(rng, "additive", rng.randint(1, 7))
        f = Additive(list(map(Plain, instance.function.values)))
        problem = engine.problem_of(list(map(Plain, instance.sizes)), f)
        assert_same_as_listings(problem, some_capacities(rng, instance, 3))


def test_an_unchecked_lawless_function_still_gives_feasible_packings():
    rng = Random(0)
    for _ in range(150):
        sizes = [rng.randint(1, 9) for _ in range(7)]
        instance = Instance(sizes, lambda s: len(s) and rng.randint(-5, 30), validate="off")
        capacity = rng.randint(0, 25)
        tried = subknap.Policy(instance).run(policy.knapsack(instance.problem, capacity))
        runs = (subknap.mgreedy, subknap.agreedy, subknap.optimum)
        for packing in [tried, *(run(instance, capacity) for run in runs)]:
            assert packing.size <= capacity
            assert len(set(packing.items)) == len(packing.items)
        assert sorted(subknap.starting_policy(instance)) == instance.problem.items
        assert set(subknap.indispensable(instance)) <= set(instance.problem.items)


@dataclass
class Counted(SetFunction):
    """Counts the gains that are asked of a function."""

    kind = "counted"
    f: SetFunction
    gains: int = 0

    def empty(self):
        return CountedPrefix(self)


class CountedPrefix(Prefix):
    def __init__(self, counted):
        self.counted, self.inner = counted, counted.f.empty()

    def gain(self, item):
        self.counted.gains += 1
        return self.inner.gain(item)

    def undoer(self, item):
        return self.inner.undoer(item)

    def _absorb(self, item):
        self.inner.add(item)


HALF = 500
MANY_MISSES = {
    "each largest item is the densest": (range(1, 1001), [s * s for s in range(1, 1001)], 0),
    "each large item is swapped past all small ones": (
        [1] * HALF + [10**4 * j for j in range(1, HALF + 1)],
        [10**5] * HALF + [10**4 * j * (10**4 + j) for j in range(1, HALF + 1)],
        HALF,
    ),
}


@pytest.mark.parametrize("case", MANY_MISSES)
def test_a_long_first_loop_takes_a_linear_number_of_gains(case):
    sizes, values, swapped = MANY_MISSES[case]
    f = Counted(Instance.coverage(sizes, [[j] for j in range(len(sizes))], values).function)
    problem = engine.problem_of(sizes, f)
    _, questions = dialogue(engine.run_policy, problem, lambda item: False)
    assert list(islice(questions, HALF)) == list(range(999, 499, -1))
    assert f.gains <= 4 * len(sizes)
    assert len(engine.indispensable(problem)) == swapped


@pytest.mark.parametrize(
    ("name", "capacity", "greedy_value", "policy_value"),
    [
        ("knapPI_1_10000_1000_1", None, 563534, 563605),
        ("scpnrg1.txt", 100, 905, 905),
        ("rail516.txt", 100, 361, 361),
    ],
)
def test_the_largest_public_files(public_data, name, capacity, greedy_value, policy_value):
    instance = subknap.load(public_data / name)
    assert subknap.agreedy(instance, capacity).value == greedy_value
    packing = subknap.Policy(instance).pack(capacity)
    assert packing.value == policy_value
    fits = policy.knapsack(instance.problem, instance.capacity_or_default(capacity))
    assert instance.named(engine.run_policy(instance.problem, fits)) == packing.items
