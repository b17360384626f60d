"""A matrix that stays an array gives what dictionaries of its exact decimals give."""

import pickle
import tracemalloc
from fractions import Fraction

import numpy
import pytest
from scipy.sparse import csr_array, eye_array

import subknap
from objectives.random_matrices import ENTRIES, twins
from subknap import InputError, Instance
from subknap.building import builders
from subknap.engine import algorithms as engine
from subknap.engine import candidates
from subknap.engine.algorithms import lazy_order
from subknap.numbers import exact
from subknap.objectives import arrays as matrix
from subknap.objectives.arrays import decimals as matrix_entries
from subknap.objectives.arrays import facility, layouts
from subknap.objectives.arrays.screened import Screened
from subknap.paper import greedy, policy

KINDS = ["facility", "influence"]
every_matrix = pytest.mark.parametrize(
    ("kind", "entries"), [(k, e) for k in KINDS for e in ENTRIES]
)


@pytest.fixture
def arrays_for_any_size(monkeypatch):
    monkeypatch.setattr(matrix, "FEWEST_IN_ARRAYS", 0)
    monkeypatch.setattr(layouts, "BLOCK_ENTRIES", 12)
    monkeypatch.setattr(matrix_entries, "_FEW_ENTRIES", 30)
    monkeypatch.setattr(candidates, "FEW", 4)
    monkeypatch.setattr(candidates, "STRIDE", 2)
    with numpy.errstate(all="raise"):
        yield


def some_twins(kind, entries, count=2):
    rng = numpy.random.default_rng([len(kind), list(ENTRIES).index(entries)])
    for _ in range(count):
        with numpy.errstate(all="ignore"):
            pair = twins(rng, kind, entries, 8, 6)
        assert isinstance(pair[0].function, Screened)
        assert not isinstance(pair[1].function, Screened)
        yield rng, *pair


def questions(run, problem, fitting):
    asked = []
    return run(problem, lambda item: asked.append(item) or item in fitting), asked


@every_matrix
@pytest.mark.usefixtures("arrays_for_any_size")
def test_the_same_steps_and_questions_as_the_listings(kind, entries):
    for rng, fast, plain in some_twins(kind, entries):
        ours, listed = fast.problem, plain.problem
        assert (ours.items, fast.dropped) == (listed.items, plain.dropped)
        steps = list(greedy.greedy_order(listed, listed.items, ()))
        assert list(lazy_order(ours, ours.items, ())) == steps
        for share in (0, 0.4):
            fitting = {item for item in ours.items if rng.random() < share}
            expected = questions(policy.adaptive_policy, listed, fitting)
            assert questions(engine.run_policy, ours, fitting) == expected
        capacity = sum(fast.sizes[:3])
        assert subknap.agreedy(fast, capacity) == subknap.agreedy(plain, capacity)
        assert subknap.mgreedy(fast, capacity) == subknap.mgreedy(plain, capacity)
        assert fast.curvature == plain.curvature


@every_matrix
@pytest.mark.usefixtures("arrays_for_any_size")
def test_floats_bound_the_last_gains(kind, entries):
    for _, fast, plain in some_twins(kind, entries, 4):
        f, everything = fast.function, list(range(len(fast)))
        denominator = f.find_denominator()
        assert denominator is None or f.value(everything) * denominator % 1 == 0
        last, floors, unit = f.screened_last_gains()
        for item, gain in enumerate(plain.function.last_gains(everything)):
            assert Fraction(floors[item]) * unit <= gain == last(item)


@pytest.mark.usefixtures("arrays_for_any_size")
def test_without_the_error_bound_the_order_is_wrong(monkeypatch):
    cells = numpy.array([[0.3, 0.3, 0.3, 0], [0, 0, 0, 0.9]], "f4")[::-1]
    assert subknap.greedy_order(Instance.facility([1, 1], cells)) == (0, 1)
    monkeypatch.setattr(facility.MatrixFacility, "errors", numpy.zeros(2))
    assert subknap.greedy_order(Instance.facility([1, 1], cells)) == (1, 0)


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_an_entry_stands_for_the_number_that_it_is_read_as_alone(dtype):
    """So the digits that orjson writes for a float64 are those of `repr`."""
    bits = numpy.random.default_rng(0).bytes(8000)
    limits = numpy.finfo(dtype)
    powers = 2.0 ** numpy.arange(limits.minexp - limits.nmant, limits.maxexp)
    # Halfway between two shortest decimals, and with a short decimal at the edge of their rounding.
    halfway = [2.0**e + k / 2 ** (52 - e) for e in range(44, 52) for k in range(1, 64)]
    edges = [digit * 10.0**power for digit in range(1, 10) for power in range(15, 26)]
    chosen = numpy.array([*powers, *halfway, *edges, *numpy.arange(99) * 5e-324])
    chosen = chosen[chosen < limits.max].astype(dtype)
    neighbours = (numpy.nextafter(chosen, end) for end in numpy.array([0, limits.max], dtype))
    values = numpy.concatenate([numpy.frombuffer(bits, dtype), chosen, *neighbours, [limits.max]])
    values = abs(values[numpy.isfinite(values)])
    with numpy.printoptions(legacy="1.13"):
        found = matrix_entries.decimals(values)
    assert list(map(Fraction, found)) == [exact(value, "entry") for value in values]


def test_the_curvature_of_a_long_dense_product_takes_few_exact_gains(monkeypatch):
    monkeypatch.setattr(layouts, "BLOCK_ENTRIES", 100)
    cells = numpy.random.default_rng(0).integers(70, 100, (600, 3)) / 100
    fast = Instance.influence([1] * 600, cells)
    last, floors, unit = fast.function.screened_last_gains()
    assert 0.999 < Fraction(floors[0]) * unit / last(0) <= 1
    assert last(0) < Fraction(1, 10**400)


def test_only_chosen_and_tied_items_get_exact_gains(monkeypatch):
    gains, gain = [], facility._Served.gain
    monkeypatch.setattr(facility._Served, "gain", lambda *given: gains.append(1) or gain(*given))
    cells = numpy.random.default_rng(0).random((200, 200))
    assert len(subknap.agreedy(Instance.facility([1] * 200, cells), 20).items) == 20
    assert len(gains) == 21
    gains.clear()
    tied = Instance.facility([1] * 1000, eye_array(1000, format="csr") / 10)
    assert subknap.agreedy(tied, 200).items == tuple(range(200))
    assert len(gains) <= 1000 + 201


def test_memory_stays_near_one_copy():
    cells = numpy.random.default_rng(0).random((800, 800))
    tracemalloc.start()
    instance = Instance.facility([1] * 800, cells)
    subknap.Policy(instance).pack(5), instance.curvature
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * cells.nbytes


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("container", [numpy.array, numpy.asfortranarray, csr_array])
def test_the_instance_is_its_own_and_saves_and_pickles(kind, container):
    cells = container(numpy.random.default_rng(0).integers(1, 9, (8, 150)) / 8)
    instance = getattr(Instance, kind)(range(1, 9), cells)
    loaded = subknap.from_native(subknap.to_native(instance))
    cells *= 0
    for other in (loaded, pickle.loads(pickle.dumps(instance))):
        assert subknap.profile(other).segments == subknap.profile(instance).segments
        assert subknap.agreedy(other, 9).value == subknap.agreedy(instance, 9).value > 0


@pytest.mark.parametrize("container", [numpy.array, csr_array, numpy.ndarray.tolist])
@pytest.mark.parametrize(
    ("kind", "entry", "fault"),
    [
        ("facility", numpy.nan, "'nan' is not a finite number"),
        ("facility", numpy.inf, "'inf' is not a finite number"),
        ("facility", -5e-324, "must be at least 0"),
        ("influence", 1 + 2**-52, "must lie between 0 and 1"),
    ],
)
def test_the_first_bad_entry_is_named(container, kind, entry, fault):
    cells = numpy.full((110, 110), 0.5)
    cells[3] = -0.0
    cells[70, 0] = cells[90, 5] = entry
    with pytest.raises(InputError, match=f"of item 70, at 0: {fault}"):
        getattr(Instance, kind)([1] * 110, container(cells))


@pytest.mark.parametrize(
    ("given", "in_array"),
    [
        ([[0.1, 2], [3, 0.5]], True),
        ([{"a": 0.1}, {}, {"b": 2, "a": 0.3}], True),
        ([numpy.array([0.1, 0.2], "f4")] * 2, True),
        ([[2**63 - 1, 1], [1, 2]], True),
        ([numpy.array([0.1, 0.2], "f4"), numpy.array([0.3, 0.1])], False),
        ([[0.5, 2**53 + 1], [1, 2]], False),
        ([[2**63 + 1, 1], [1, 2]], False),
        ([[0.5, 10**400], [1, 2]], False),
        ([[0.5, Fraction(1, 3)], [1, 2]], False),
        ([[0.5], [1, 2]], False),
    ],
)
@pytest.mark.usefixtures("arrays_for_any_size")
def test_plain_rows_become_an_array_only_if_no_number_changes(monkeypatch, given, in_array):
    plain = Instance.facility([1] * len(given), given)
    monkeypatch.setattr(builders, "FEWEST_ENTRIES", 0)
    instance = Instance.facility([1] * len(given), given)
    assert isinstance(instance.function, Screened) == in_array
    assert subknap.to_native(instance) == subknap.to_native(plain)
