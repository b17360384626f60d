"""Coverage in arrays, which large instances use, gives what sets and the listings give."""

import subprocess
import sys
from fractions import Fraction
from random import Random

import pytest

import subknap
from objectives.random_instances import subsets
from subknap import Instance
from subknap.engine import candidates
from subknap.engine.algorithms import lazy_order
from subknap.objectives import coverage
from subknap.objectives.arrays.coverage import NumberedCoverage
from subknap.paper import greedy, policy
from subknap.paper.problem import Problem

UNITS = [None, 1, Fraction(1, 6), 2**60, 10**30 + Fraction(1, 7)]


@pytest.fixture
def always_arrays(monkeypatch):
    monkeypatch.setattr(coverage, "FEWEST_IN_ARRAYS", 0)
    monkeypatch.setattr(coverage, "MANY_WEIGHTS", 0)
    monkeypatch.setattr(candidates, "FEW", 4)
    monkeypatch.setattr(candidates, "STRIDE", 2)


def overlapping(rng, count, unit):
    """Some covers are empty, some elements weigh nothing, and some have no weight of their own."""
    covers = [rng.sample(range(count), rng.randint(0, 4)) for _ in range(count)]
    covered = sorted(set().union(*covers))
    weights = unit and {element: rng.randint(0, 5) * unit for element in covered[:-2]}
    return Instance.coverage([rng.randint(1, 6) for _ in covers], covers, weights)


def problem_in_sets(instance):
    """The same problem with f as a callable that knows no arrays."""
    return Instance(instance.sizes, instance.value).problem


def in_arrays(instance):
    f = instance.function.for_all_items()
    assert isinstance(f, NumberedCoverage)
    return f


@pytest.mark.parametrize("unit", UNITS)
def test_single_and_last_gains_on_every_set(unit, always_arrays):
    rng = Random(0)
    for _ in range(10):
        instance = overlapping(rng, 5, unit)
        f = in_arrays(instance)
        assert instance.problem.single_values == [instance.value([item]) for item in range(5)]
        for chosen in subsets(range(5)):
            last = [instance.gain(item, set(chosen) - {item}) for item in chosen]
            assert f.last_gains(chosen) == last


@pytest.mark.parametrize("unit", UNITS)
def test_gains_in_batches_give_the_listings_order(unit, always_arrays):
    rng = Random(0)
    for _ in range(2):
        instance = overlapping(rng, 25, unit)
        problem, in_sets = instance.problem, problem_in_sets(instance)
        numbered = Problem(problem.sizes, in_arrays(instance), problem.items)
        for packed in (problem.items[:0], problem.items[:5]):
            rest = problem.items[len(packed) :]
            listed = list(greedy.greedy_order(in_sets, rest, packed))
            assert list(lazy_order(numbered, rest, packed)) == listed
        listed = policy.starting_policy(in_sets, problem.items)
        assert subknap.starting_policy(instance) == instance.named(listed)


@pytest.mark.parametrize(
    ("weights", "total"),
    [
        ([2**62, 2**62 - 1], 2**63 - 1),
        ([2**62, 2**62], 2**63),
        ([2**62, Fraction(1, 2)], 2**62 + Fraction(1, 2)),
        (None, 300),
    ],
)
def test_no_sum_overflows(weights, total, always_arrays):
    f = in_arrays(Instance.coverage([1], [range(len(weights) if weights else total)], weights))
    assert f.empty().gains([0]) == f.last_gains([0]) == [f.empty().gain(0)] == [total]


def test_weights_without_a_short_denominator_stay_in_sets(always_arrays):
    instance = Instance.coverage([1, 1], [[0, 1], [1]], [Fraction(1, 3**200), 1])
    assert instance.function.for_all_items() is instance.function
    assert instance.function.last_gains([0, 1]) == [Fraction(1, 3**200), 0]


def test_small_instances_do_without_numpy():
    program = (
        "import subknap, sys; small = subknap.Instance.coverage([1, 2], [[1], [1, 2]]);"
        "print(small.curvature, subknap.greedy_order(small), 'numpy' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed == "1 (0, 1) False\n"
