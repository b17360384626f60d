import csv
import io
import random
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings

import subknap
from analysis import brute_force
from subknap import InputError, Instance, LimitError
from subknap.analysis import profiles, sampling
from subknap.objectives import influence
from subknap.objectives.table import members
from subknap.paper import greedy, policy
from subknap.progress import silent
from subknap.render.numbers import share_text
from subknap.render.profile import profile_csv, profile_json
from subknap_proofs.strategies import instances

PRIMES = [2**p - 1 for p in (521, 607, 1279, 2203)]


def expected_row(instance, capacity, optimum):
    problem = instance.problem
    return (
        problem.f.value(policy.adaptive_policy(problem, policy.knapsack(problem, capacity))),
        problem.f.value(greedy.agreedy(problem, capacity)),
        problem.f.value(greedy.mgreedy(problem, capacity)),
        brute_force.skipping_greedy(instance, capacity),
        brute_force.kawase(instance, capacity, optimum),
        optimum(capacity),
    )


def row(s):
    return (s.policy, s.agreedy, s.mgreedy, s.greedy, s.kawase, s.optimum)


def check_against_the_listings(instance):
    found = subknap.profile(instance, baselines=True)
    optimum = brute_force.optimum_by_capacity(instance)
    rows = {c: expected_row(instance, c, optimum) for c in brute_force.subset_sizes(instance)}
    changes = [
        (c, now) for (_, before), (c, now) in pairwise([(0, None), *rows.items()]) if now != before
    ]
    assert [(s.capacity, row(s)) for s in found.segments] == changes
    for column, name in enumerate(found.algorithms):
        lowest = min((Fraction(r[column], r[-1]), capacity) for capacity, r in rows.items())
        assert (found.factors[name].factor, found.factors[name].capacity) == lowest


def test_figure_4(figure_4):
    found = subknap.profile(figure_4)
    assert [s.capacity for s in found.segments] == [5, 10, 12, 15, 20, 22, 27, 32]
    assert [s.mgreedy for s in found.segments] == [12, 20, 19, 19, 19, 31, 31, 35]
    assert [s.agreedy for s in found.segments] == [12, 19, 19, 19, 19, 31, 31, 35]
    assert [s.policy for s in found.segments] == [12, 19, 19, 19, 27, 31, 31, 35]
    assert [s.optimum for s in found.segments] == [12, 20, 20, 24, 27, 31, 32, 35]
    assert (found.robustness, found.worst_capacity) == (Fraction(19, 24), 15)
    assert found.alpha == subknap.alpha("4/5")


@settings(max_examples=200)
@given(instances())
def test_steps_are_those_of_the_listings_at_every_subset_size(instance):
    if instance.problem.items:
        check_against_the_listings(instance)


@pytest.mark.parametrize("seed", range(30))
def test_chains_of_swap_items_with_fractional_sizes(seed):
    draw = random.Random(seed)
    sizes = [Fraction(draw.randint(1, 2 ** draw.randint(1, 7)), 3) for _ in range(6)]
    values = [size * draw.randint(10, 14) for size in sizes]
    check_against_the_listings(Instance.additive([*sizes, 1], [*values, 0]))


def test_a_table_without_a_short_common_denominator():
    values = [1 + Fraction(1, prime) for prime in PRIMES]
    table = [sum(values[item] for item in members(mask)) for mask in range(16)]
    check_against_the_listings(Instance.table([3, 1, 4, 2], table))


def test_a_callable_of_more_items_than_one_batch():
    weights = dict(enumerate([3, 1, 0, 4, 1, 5, 9, 2, 6, 5]))
    sizes = [2, 7, 1, 8, 2, 8, 1, 8, 3, 4]
    called = Instance(sizes, lambda chosen: sum(weights[i] for i in chosen) / 4)
    listed = Instance.additive(sizes, [weight / 4 for weight in weights.values()])
    assert subknap.profile(called) == subknap.profile(listed)


def test_influence_on_more_targets_than_one_batch(monkeypatch):
    monkeypatch.setattr(influence, "_TARGETS_AT_ONCE", 2)
    reaches = [[1, "1/3", 0, "1/7", 0.1], [0] * 5, [0.5, 0, 1, "2/9", 0], [0, 0.25, 0.2, 1, 1]]
    instance = Instance.influence([2, 1, 3, 4], reaches, ["1/2", 2, 3, 0, 5])
    check_against_the_listings(instance)


def test_a_callable_is_checked_on_all_sets_unless_told_not_to():
    def f(chosen):
        return (len(chosen) + (len(chosen) == 3)) / 2

    with pytest.raises(InputError, match=r'not submodular.*f\(\{0, 1, 2\}\) = 2.*validate="off"'):
        subknap.profile(Instance([1, 1, 1], f))
    unchecked = Instance([1, 1, 1], lambda s: [0, 3, 4, 6][len(s)], validate="off")
    assert subknap.profile(unchecked).robustness == 1


def test_every_subset_can_be_a_breakpoint():
    sizes = [2**j for j in range(10)]
    found = subknap.profile(Instance.additive(sizes, [s * (100 + j) for j, s in enumerate(sizes)]))
    assert [s.capacity for s in found.segments] == list(range(1, 1024))


def test_the_skipping_greedy_has_no_guarantee():
    found = subknap.profile(Instance.additive([1, 100], [2, 100]), baselines=True)
    assert found.factors["greedy"].factor == Fraction(1, 50)
    assert found.factors["kawase"].factor == found.robustness == 1


@settings(max_examples=60)
@given(instances(max_items=5))
def test_sampled_values_are_exact_and_sampled_bounds_hold(instance):
    if not instance.problem.items:
        return
    optimum = brute_force.optimum_by_capacity(instance)
    capacities = [0, *brute_force.subset_sizes(instance)[::2]]
    for segment in sampling.sampled_segments(instance, capacities, True, {}, silent):
        *values, best = expected_row(instance, segment.capacity, optimum)
        assert list(row(segment)[:-1]) == values
        assert segment.optimum in (None, best)
        assert segment.optimum_at_most >= best


def test_chosen_capacities_of_a_small_instance_are_exact_but_give_no_factor(figure_4):
    found = subknap.profile(figure_4, ["19.9", 1, 11, 11.0])
    assert [(s.capacity, s.ratio) for s in found.segments] == [
        (1, None),
        (11, Fraction(19, 20)),
        (Fraction(199, 10), Fraction(19, 24)),
    ]
    assert (found.sampled, found.robustness, found.worst_capacity) == (True, None, None)
    assert found.lowest == found.segments[2]


@pytest.mark.parametrize("unit", [1, Fraction(1, 7), 10**400, Fraction(1, 10**400)], ids=range(4))
def test_a_large_instance_gets_a_sample_from_the_smallest_size_to_the_total(unit):
    sizes = [unit * j for j in range(1, profiles.PROFILE_ITEMS + 2)]
    found = subknap.profile(Instance.additive(sizes, range(1, len(sizes) + 1), capacity=50 * unit))
    capacities = [s.capacity for s in found.segments]
    assert (capacities[0], capacities[-1]) == (unit, sum(sizes))
    assert 50 * unit in capacities
    assert len(capacities) > 15
    assert (found.sampled, found.robustness, found.factors) == (True, None, {})


def test_kawase_is_left_out_rather_than_guessed(monkeypatch):
    # AGreedy earns 7 at capacity 10 and the optimum is 10, so only a search places the last item.
    instance = Instance.additive([6, 5, 5, 20], [7, 5, 5, 19])
    assert sampling.sampled_segments(instance, [20], True, {}, silent)[0].kawase == 17
    monkeypatch.setattr(sampling, "KAWASE_SECONDS", 0)
    assert sampling.sampled_segments(instance, [20], True, {}, silent)[0].kawase is None


def test_scp41_bounds_contain_the_published_optima(public_data):
    found = subknap.profile(subknap.load(public_data / "scp41.txt"), [30, 100])
    assert [s.policy for s in found.segments] == [78, 134]
    for segment, optimum in zip(found.segments, [78, 136], strict=True):
        assert found.alpha < segment.ratio_at_least <= Fraction(segment.policy, optimum)


@pytest.mark.parametrize(
    ("capacities", "error", "words"),
    [
        ([], InputError, "empty"),
        ("10", InputError, "list of numbers"),
        ([1, -2], InputError, "number 2: must be at least 0"),
        (range(10**12), LimitError, "more than 10,000"),
    ],
)
def test_bad_capacities(figure_4, capacities, error, words):
    with pytest.raises(error, match=words):
        subknap.profile(figure_4, capacities)


def test_no_item_of_any_value():
    with pytest.raises(InputError, match="none has a positive value"):
        subknap.profile(Instance.additive([1], [0]))


def test_csv_is_exact_and_prefers_decimals():
    found = subknap.profile(Instance.additive(["5/2", "1/3"], ["1/8", 10]))
    assert list(csv.reader(io.StringIO(profile_csv(found)))) == [
        ["from", "policy", "agreedy", "mgreedy", "optimum", "ratio"],
        ["1/3", "10", "10", "10", "10", "1.000000"],
        ["17/6", "10.125", "10.125", "10.125", "10.125", "1.000000"],
    ]


def test_a_bound_is_rounded_down_and_a_ratio_to_the_nearest(figure_4):
    assert profile_csv(subknap.profile(figure_4, [15])).endswith(",0.791666\n")
    assert "15,19,19,19,24,0.791667\n" in profile_csv(subknap.profile(figure_4))
    assert list(map(share_text, [1, Fraction(3, 4), Fraction(2, 3)])) == [
        "1",
        "3/4 = 0.7500",
        "2/3 ≈ 0.6667",
    ]


def test_numbers_too_long_for_str():
    found = subknap.profile(Instance.additive([10**5000], [Fraction(1, 3**10000)]))
    assert profile_json(found)["worst_capacity"] == "1" + "0" * 5000
    assert profile_csv(found).endswith(",1.000000\n")


@pytest.mark.parametrize(
    "make",
    [
        lambda long: Instance.additive([long] * 18, [1] * 18),
        lambda long: Instance.additive([1] * 18, [long] * 18),
        lambda long: Instance.coverage([1] * 18, [[j] for j in range(18)], [long]),
        lambda long: Instance.influence([1] * 18, [[1], *[{1: Fraction(1, 2)}] * 17], [long]),
    ],
)
def test_numbers_too_long_to_tabulate_are_refused_but_can_be_sampled(make):
    instance = make(10**5000)
    with pytest.raises(LimitError, match="room for 3,814; round them"):
        subknap.profile(instance)
    assert subknap.profile(instance, [min(instance.sizes)]).segments[0].ratio_at_least == 1


def test_a_search_turns_bounds_into_optima(public_data):
    instance = subknap.load(public_data / "knapPI_1_100_1000_1")
    (segment,) = subknap.profile(instance, [995], time_limit=10**6).segments
    assert (segment.optimum, segment.ratio) == (9147, Fraction(8817, 9147))
