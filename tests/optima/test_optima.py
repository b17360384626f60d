from fractions import Fraction
from itertools import count
from math import inf
from random import Random
from unittest import mock

import numpy
import pytest

import subknap
from objectives.random_instances import KINDS, random_instance, some_capacities, subsets
from objectives.random_matrices import ENTRIES, twins
from subknap import InputError, Instance, optimum, progress
from subknap.objectives import arrays as matrix
from subknap.objectives.arrays import relaxations
from subknap.optima import additive, float_search, linear_program, search, solving, upper_bound


def by_enumeration(instance, capacity):
    return max(instance.value(s) for s in subsets(instance.names) if instance.size(s) <= capacity)


def by_table_of_capacities(sizes, values, capacity):
    best = [0] * (capacity + 1)
    for size, value in zip(sizes, values, strict=True):
        best[size:] = map(max, best[size:], [below + value for below in best])
    return best[capacity]


def assert_certified(instance, capacity, found, true):
    assert instance.size(found.items) == found.size <= capacity
    assert instance.value(found.items) == found.value <= true <= found.upper_bound


def assert_optimal(instance, capacity, true):
    found = optimum(instance, capacity)
    assert_certified(instance, capacity, found, true)
    assert found.is_optimal
    assert upper_bound(instance, capacity) >= true


def overlapping(rng, kind, count):
    """Instances on which neither the greedy packing nor the first bound is usually right."""
    sizes = [rng.choice([2, 3, 4, Fraction(7, 2)]) for _ in range(count)]
    unit = rng.choice([1, 1, Fraction(1, 3), 10**30 + 1])
    rows = [
        {client: rng.randint(0, 3) * unit for client in rng.sample(range(12), 4)} for _ in sizes
    ]
    if kind == "facility":
        return Instance.facility(sizes, rows)
    if kind == "influence":
        return Instance.influence(sizes, [dict.fromkeys(row, "1/2") for row in rows])
    if kind == "additive":
        return Instance.additive([rng.randint(2, 9) for _ in rows], [sum(r.values()) for r in rows])
    return Instance.coverage(sizes, map(set, rows), rows[0])


@pytest.fixture
def relaxation_for_any_size(monkeypatch):
    monkeypatch.setattr(solving, "_FEW_ITEMS", 0)


@pytest.mark.parametrize("kind", KINDS)
def test_against_enumeration(kind):
    rng = Random(kind)
    for _ in range(25):
        instance = random_instance(rng, kind, rng.randint(1, 7))
        for capacity in some_capacities(rng, instance, 2):
            assert_optimal(instance, capacity, by_enumeration(instance, capacity))


@pytest.mark.parametrize("most_states", [3, additive.MAX_STATES])
def test_knapsacks_against_a_table_of_capacities(monkeypatch, most_states):
    monkeypatch.setattr(additive, "MAX_STATES", most_states)
    rng = Random(0)
    for _ in range(150):
        sizes = [rng.randint(1, 30) * rng.choice([1, 2]) for _ in range(rng.randint(1, 16))]
        spread = rng.choice([0, 3, 40])
        values = [size + rng.choice([0, 10]) + rng.randint(0, spread) for size in sizes]
        capacity = rng.randint(0, sum(sizes))
        true = by_table_of_capacities(sizes, values, capacity)
        assert_optimal(Instance.additive(sizes, values), capacity, true)


def test_a_capacity_that_no_sum_of_even_sizes_reaches():
    sizes = [2 * size for size in range(100, 200)]
    assert optimum(Instance.additive(sizes, sizes), 15_001).value == 15_000


@pytest.mark.parametrize("kind", ["coverage", "facility"])
@pytest.mark.parametrize("honest", [True, False], ids=["HiGHS", "nonsense"])
@pytest.mark.usefixtures("relaxation_for_any_size")
def test_the_optimum_is_right_whatever_the_floats_propose(monkeypatch, kind, honest):
    rng, solve, calls = Random(kind), linear_program.LinearProgram.solve, count()

    def propose(*arguments):
        next(calls)
        shares, prices, capacity_price = proposal = solve(*arguments)
        if honest:
            return proposal
        return linear_program.Solution(
            {item: rng.random() for item in shares},
            [price * rng.uniform(-0.5, 1.5) for price in prices],
            capacity_price * rng.uniform(-0.5, 1.5),
        )

    monkeypatch.setattr(linear_program.LinearProgram, "solve", propose)
    monkeypatch.setattr(relaxations, "MOST_CELLS", 0)
    for _ in range(30):
        instance, capacity = overlapping(rng, kind, 9), rng.randint(5, 14)
        assert_optimal(instance, capacity, by_enumeration(instance, capacity))
    assert next(calls) > 60


@pytest.mark.parametrize("kind", ["facility", "influence"])
@pytest.mark.parametrize("entries", ENTRIES)
@pytest.mark.usefixtures("relaxation_for_any_size")
def test_the_search_on_floats_finds_the_exact_optimum(monkeypatch, kind, entries):
    monkeypatch.setattr(matrix, "FEWEST_IN_ARRAYS", 1)
    rng = numpy.random.default_rng(len(entries))
    for _ in range(2):
        in_arrays, in_dictionaries = twins(rng, kind, entries, 6, 6)
        capacity = sum(in_arrays.sizes) * Fraction(2, 5)
        true = by_enumeration(in_dictionaries, capacity)
        assert_optimal(in_arrays, capacity, true)
        assert_optimal(in_dictionaries, capacity, true)


@pytest.mark.usefixtures("relaxation_for_any_size")
@pytest.mark.parametrize("build", [Instance.facility, Instance.influence])
def test_a_win_that_no_float_shows_is_found(build):
    half, hair = Fraction(1, 2), Fraction(1, 10**40)
    rows = [{0: half, 1: half, 2: 2 * hair}, {3: half + hair / 2, 4: 0}, {5: half + 2 * hair}]
    rows = [{**row, 6: 0} for row in [*rows, {7: half / 4 + hair}]]
    instance = build([4, 2, 2, 1], rows)
    for capacity in range(1, 10):
        assert_optimal(instance, capacity, by_enumeration(instance, capacity))


def test_ties_do_not_make_the_search_on_floats_try_every_packing():
    rows = [{item: "1/3", "shared": "1/7" if item < 4 else 0} for item in range(60)]
    instance = Instance.influence([2] * 60, rows)
    tree = float_search._Tree
    with mock.patch.object(tree, "children", autospec=True, side_effect=tree.children) as nodes:
        started = solving._start(instance, 60, inf)
        started.tighten(100)
        solving._by_floats(started)
    assert started.upper_bound < 11
    assert 0 < nodes.call_count < 40


@pytest.mark.parametrize("calls", [2, 5, 45, 80, 200])
def test_a_costly_callable_is_not_called_on_after_the_time_limit(monkeypatch, calls):
    """The clock stands still but for a second in each call."""
    now = 0
    inner = overlapping(Random(calls), "facility", 30)

    def f(chosen):
        nonlocal now
        now += 1
        return inner.value(chosen)

    true = optimum(inner, 12).value
    instance = Instance(inner.sizes, f)
    for module in (search, solving, progress):
        monkeypatch.setattr(module, "monotonic", lambda: now)
    now = 0
    found = optimum(instance, 12, time_limit=calls)
    assert now <= calls + 4
    assert_certified(instance, 12, found, true)
    assert found.items


@pytest.mark.parametrize("kind", ["additive", "coverage", "facility", "influence"])
@pytest.mark.usefixtures("relaxation_for_any_size")
def test_bounds_hold_whenever_the_time_runs_out(monkeypatch, kind):
    ticks = count()
    for module in (search, solving, progress):
        monkeypatch.setattr(module, "monotonic", lambda: next(ticks))
    rng, undecided = Random(kind), 0
    for _ in range(12):
        instance, capacity = overlapping(rng, kind, 8), rng.randint(7, 14)
        true = by_enumeration(instance, capacity)
        for limit in [0, *(2**power for power in range(12))]:
            found = optimum(instance, capacity, time_limit=limit)
            assert_certified(instance, capacity, found, true)
            undecided += not found.is_optimal
    assert undecided >= 10


def test_a_bad_time_limit(figure_4):
    with pytest.raises(InputError, match="time_limit"):
        optimum(figure_4, 10, time_limit=-1)


def test_an_infinite_time_limit_is_none(figure_4):
    assert optimum(figure_4, 15, time_limit=float("inf")).value == 24


@pytest.mark.parametrize(
    ("name", "capacity", "true"),
    [
        ("f1_l-d_kp_10_269", 269, 295),
        ("f5_l-d_kp_15_375", 375, Fraction("481.069368")),
        ("f8_l-d_kp_23_10000", 10000, 9767),
        ("knapPI_1_100_1000_1", 995, 9147),
        ("knapPI_3_1000_1000_1", 4990, 14390),
        ("knapPI_1_10000_1000_1", 49877, 563647),
        ("kplib_uncorrelated_50_s000.kp", 14778, 20995),
        ("n_400_c_1000000_g_2_f_0.1_eps_0.01_s_100.in", 1000000, 512187),
        ("scp41.txt", 30, 78),
        ("scp41.txt", 100, 136),
    ],
)
def test_public_optima(public_data, name, capacity, true):
    assert_optimal(subknap.load(public_data / name), capacity, true)
