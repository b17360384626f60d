"""The certified ratio of a packing."""

import json
from fractions import Fraction
from random import Random

import numpy
import pytest

import subknap
from objectives.random_instances import KINDS, random_instance, some_capacities, subsets
from objectives.random_matrices import twins
from subknap import InputError, Instance, bound
from subknap.objectives import arrays as matrix
from subknap.optima import gain_bounds as bounds


def by_definition(instance, chosen, capacity):
    """f(G) plus the fractional knapsack of the gains on top of G."""
    fitting = [i for i in instance.names if instance.sizes[i] <= capacity and i not in chosen]
    offers = [
        (Fraction(instance.gain(i, chosen), instance.sizes[i]), instance.sizes[i]) for i in fitting
    ]
    total, room = instance.value(chosen), capacity
    for density, size in sorted(offers, reverse=True):
        total, room = total + density * min(size, room), room - min(size, room)
    return total


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("every", [True, False])
def test_between_the_optimum_and_the_bounds_of_the_definition(monkeypatch, kind, every):
    monkeypatch.setattr(bounds, "affords_every_prefix", lambda search: every)
    rng = Random(kind)
    for _ in range(12):
        instance = random_instance(rng, kind, rng.randint(1, 6))
        for capacity in some_capacities(rng, instance, 1):
            packings = [s for s in subsets(instance.names) if instance.size(s) <= capacity]
            packing, greedy = rng.choice(packings), subknap.greedy_order(instance)
            found = bound(instance, packing, capacity)
            assert found.value == instance.value(packing)
            assert found.upper_bound >= max(map(instance.value, packings))
            assert found.ratio_at_least * found.upper_bound == found.value
            tried = [packing, ()]
            if every and max(instance.sizes) <= capacity:
                tried += [
                    greedy[:k] for k in range(len(greedy)) if instance.size(greedy[:k]) <= capacity
                ]
            assert found.upper_bound <= min(by_definition(instance, g, capacity) for g in tried)


@pytest.mark.parametrize("kind", ["facility", "influence"])
def test_the_same_from_an_array(monkeypatch, kind):
    monkeypatch.setattr(matrix, "FEWEST_IN_ARRAYS", 0)
    rng = numpy.random.default_rng(0)
    for entries in ["uniform", "tenths in float32", "duplicate rows"] * 2:
        fast, plain = twins(rng, kind, entries, 12, 20)
        capacity = sum(fast.sizes[:3])
        packing = subknap.agreedy(fast, capacity)
        assert bound(fast, packing, capacity) == bound(plain, packing, capacity)
        with monkeypatch.context() as large:
            large.setattr(bounds, "EVERY_PREFIX_GAINS", 0)
            by_floats, exact = (bound(one, packing, capacity).upper_bound for one in (fast, plain))
        assert exact <= by_floats
        assert by_floats <= exact * Fraction(10_001, 10_000) or max(fast.sizes) > 10**300


def test_it_takes_about_as_many_calls_as_a_greedy_run():
    rng, calls = Random(0), []
    covers = [set(rng.sample(range(300), 20)) for _ in range(300)]

    def f(chosen):
        calls.append(len(chosen))
        return len(set().union(*map(covers.__getitem__, chosen)))

    instance = Instance([rng.randint(1, 10) for _ in covers], f, capacity=30)
    packing = subknap.agreedy(instance)
    greedy_calls = len(calls)
    assert bound(instance, packing).ratio_at_least > Fraction(2, 3)
    assert len(calls) - greedy_calls <= 2 * greedy_calls
    assert max(calls) <= 31


def test_the_bound_allows_for_rounding_in_a_callable():
    def f(chosen):
        return len(chosen) + (1e-13 if chosen == {1, 2} else 0.0)

    instance = Instance([1, 1, 1], f)
    assert instance.value([1, 2]) <= bound(instance, [0, 1], 2).upper_bound < 2 + 1e-7


def test_nothing_fits(figure_4):
    assert bound(figure_4, [], 0).ratio_at_least == 1


@pytest.mark.parametrize(
    ("packing", "fault"),
    [(["i1", "i2"], "more than the capacity 9"), (["i9"], "no item called"), ("i1", "a list")],
)
def test_what_is_no_packing_is_refused(figure_4, packing, fault):
    with pytest.raises(InputError, match=fault):
        bound(figure_4, packing, 9)


@pytest.mark.parametrize("algorithm", ["policy", "optimum"])
def test_the_command(subknap_command, figure_4, algorithm):
    arguments = ["solve", "example:figure-4", "--capacity", 15, "--algorithm", algorithm, "--bound"]
    found = json.loads(subknap_command(*arguments, "--json").stdout)
    value, most, share = (
        Fraction(found[key]) for key in ("value", "upper_bound", "ratio_at_least")
    )
    assert 24 <= most == value / share
    assert (share == 1) == (algorithm == "optimum")
