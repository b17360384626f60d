import pickle
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest

import subknap
from subknap import InputError, Instance, LimitError


def test_numbers_are_read_exactly():
    instance = Instance.additive([0.1, "1/3", Decimal("2e-3"), Fraction(4, 2)], [1, 1, 1, 0.7])
    assert instance.sizes == (Fraction(1, 10), Fraction(1, 3), Fraction(1, 500), 2)
    assert type(instance.sizes[3]) is int
    assert instance.value([3]) == Fraction(7, 10)


def test_three_tenths_fit_exactly():
    assert subknap.agreedy(Instance.additive([0.1] * 3, [1] * 3), 0.3).items == (0, 1, 2)


def test_mappings_are_matched_by_name_and_sizes_give_the_order():
    instance = Instance.additive({"b": 1, "a": 2}, {"a": 10, "b": 5})
    assert instance.names == ("b", "a")
    assert (instance.value(["a"]), instance.size(["a", "b", "a"])) == (10, 3)
    assert subknap.greedy_order(instance) == ("b", "a")


def test_a_repeated_element_counts_once():
    instance = Instance.coverage([1, 1], [[0, 0, 1], iter("xx")], {"x": 5})
    assert (instance.value([0]), instance.value([1]), instance.curvature) == (2, 5, 0)


def test_later_changes_to_the_input_do_not_reach_the_instance():
    sizes, covers = [1, 1], [{1}, {2}]
    instance = Instance.coverage(sizes, covers)
    sizes[0] = 9
    covers[0].add(3)
    assert (instance.size([0]), instance.value([0])) == (1, 1)


def test_an_instance_can_be_sent_to_another_process(figure_4):
    order = subknap.greedy_order(figure_4)
    assert subknap.greedy_order(pickle.loads(pickle.dumps(figure_4))) == order


def test_no_items():
    instance = Instance.coverage([], [])
    assert instance.curvature == 0
    assert subknap.starting_policy(instance) == subknap.indispensable(instance) == ()
    assert subknap.Policy(instance).pack(1).items == subknap.optimum(instance, 1).items == ()


def test_numpy_arrays_and_scalars():
    instance = Instance.facility(
        numpy.array([0.1, 0.2], dtype=numpy.float32),
        numpy.array([[1.5, 0.0], [1.0, 2.0]]),
        capacity=numpy.float64(0.3),
    )
    assert instance.sizes == (Fraction(1, 10), Fraction(1, 5))
    assert subknap.Policy(instance).pack().value == Fraction(7, 2)


def test_numpy_integers_do_not_overflow():
    large = numpy.array([2**62] * 3)
    packing = subknap.mgreedy(Instance.additive(large, large), 2**64)
    assert packing.value == packing.size == 3 * 2**62
    assert type(packing.value) is int


def test_numpy_elements_meet_their_weights():
    covers = numpy.array([[0, 1, 2], [2, 3, 3]])
    instance = Instance.coverage(numpy.ones(2), covers, numpy.array([1, 2, 4, 8]))
    assert (instance.value([numpy.int64(1)]), instance.value([0, 1])) == (12, 15)


BAD = {
    "size of item 1: must be greater than 0": lambda: Instance.additive([1, 0], [1, 1]),
    "size of item 'a': 'nan'": lambda: Instance.additive({"a": float("nan")}, [1]),
    "size of item 0: True is not a number": lambda: Instance.additive([True], [1]),
    "value of item 0: must be at least 0": lambda: Instance.additive([1], [-1]),
    "values: 1 entries for 2 items": lambda: Instance.additive([1, 1], [1]),
    "values: 'b' must be named both": lambda: Instance.additive({"a": 1}, {"a": 1, "b": 1}),
    "sizes: expected a list, but got 3": lambda: Instance.additive(3, [1]),
    "sizes: expected a list, but got array": lambda: Instance.additive(numpy.array(3), [1]),
    "sizes: a set has no order": lambda: Instance.additive({1, 2}, [1, 1]),
    "covers of item 0: expected a list": lambda: Instance.coverage([1], ["abc"]),
    "covers of item 0: elements must be": lambda: Instance.coverage([1], [[[1]]]),
    "covers: this looks like a 0/1 matrix": lambda: Instance.coverage([1] * 3, numpy.eye(3)),
    "flatnonzero": lambda: Instance.coverage([1, 1], numpy.eye(2, dtype=bool)),
    "weights, at 'x': must be at least 0": lambda: Instance.coverage([1], [["x"]], {"x": -1}),
    "benefits of item 0, at 1: must be at least 0": lambda: Instance.facility([1], [[1, -1]]),
    "reaches of item 0, at 't': must lie between": lambda: Instance.influence([1], [{"t": 2}]),
    "values: 2 items need 4 values": lambda: Instance.table([1, 1], [0, 1, 1]),
    "not submodular": lambda: Instance.table([1, 1], [0, 1, 1, 3]),
    "at least i_": lambda: Instance.tightness([1], [1], 1),
    "value of item 2: f is not monotone": lambda: Instance.tightness([1] * 3, [4, 1, 1], "1/2"),
    "curvature: must lie between": lambda: Instance.tightness([1, 1], [1, 1], 2),
    "capacity: must be at least 0": lambda: Instance.additive([1], [1], capacity=-1),
    "capacity: the instance has none": lambda: subknap.agreedy(Instance.additive([1], [1])),
    "f: 3 is not callable": lambda: Instance([1], 3),
    "f is not normalized": lambda: Instance([1], lambda chosen: 1),
    "validate: 'yes'": lambda: Instance([1], len, validate="yes"),
    "there is no item called 'z'": lambda: Instance([1], len).value(["z"]),
    "items: expected a list of names": lambda: Instance([1], len).value(0),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_input_names_its_place(message):
    with pytest.raises(InputError, match=message):
        BAD[message]()


def test_too_many_items_for_a_table_are_refused_before_any_work():
    with pytest.raises(LimitError):
        Instance.table([1] * 40, iter(int, 1))
    with pytest.raises(LimitError):
        Instance([1] * 40, len, validate="all")
