import random
from fractions import Fraction

import pytest
from hypothesis import given, settings

import subknap
from analysis import brute_force
from subknap import InputError, Instance, LimitError
from subknap.analysis.trees import leaves_of
from subknap_proofs.strategies import instances

BENCHMARKS = {
    "optimum": brute_force.optimum_by_capacity,
    "mgreedy": brute_force.mgreedy_by_capacity,
}


def check(instance, against, search):
    if not instance.problem.items:
        return
    benchmark = BENCHMARKS[against](instance)
    best = subknap.best_policy(instance, against)
    assert best.ratio == search(instance, benchmark)
    capacities = brute_force.subset_sizes(instance)
    reached = {c: brute_force.leaf_at(instance, best.tree, c) for c in [0, *capacities]}
    assert set(reached.values()) == set(leaves_of(best.tree))
    shares = [(Fraction(reached[c].packing.value, benchmark(c)), c) for c in capacities]
    assert min(shares) == (best.ratio, best.worst_capacity)
    policy = subknap.Policy(instance)
    assert best.adaptive_ratio == min(
        Fraction(policy.pack(c).value, benchmark(c)) for c in capacities
    )


@pytest.mark.parametrize(
    ("against", "ratio"), [("optimum", Fraction(28, 31)), ("mgreedy", Fraction(19, 20))]
)
def test_figure_4(figure_4, against, ratio):
    assert subknap.best_policy(figure_4, against).ratio == ratio
    check(figure_4, against, brute_force.best_of_every_policy)


@pytest.mark.parametrize("count", [*range(4, 13), 16])
def test_the_fibonacci_family_tends_to_one_half(count):
    instance = subknap.load(f"example:fibonacci-{count}")
    assert subknap.best_policy(instance).ratio == Fraction(count + 2, 2 * count)


@pytest.mark.parametrize("against", BENCHMARKS)
@settings(max_examples=30)
@given(instance=instances(max_items=4))
def test_against_a_list_of_all_policies(instance, against):
    check(instance, against, brute_force.best_of_every_policy)


@pytest.mark.parametrize("against", BENCHMARKS)
@pytest.mark.parametrize("seed", range(40))
def test_against_plain_minimax(seed, against):
    draw = random.Random(seed)
    covers = [draw.sample(range(12), draw.randint(2, 6)) for _ in range(6)]
    weights = [draw.randint(1, 9) for _ in range(12)]
    sizes = [Fraction(sum(weights[e] for e in cover) + draw.randint(-1, 9), 2) for cover in covers]
    check(Instance.coverage(sizes, covers, weights), against, brute_force.minimax)


def test_too_many_items_are_refused_before_any_work():
    calls = []
    instance = Instance([1] * 17, lambda chosen: calls.append(chosen) or len(chosen))
    with pytest.raises(LimitError, match=r"at most 16 items.*use `profile`"):
        subknap.best_policy(instance)
    assert max(map(len, calls)) == 1


def test_an_unknown_benchmark(figure_4):
    with pytest.raises(InputError, match="against"):
        subknap.best_policy(figure_4, "agreedy")
