from fractions import Fraction
from math import log2, sqrt

import numpy
import pytest

import subknap
from subknap import InputError, Instance

SIZES = {"a": 1, "b": 2, "c": 3}
RUNS = {
    "agreedy": lambda instance: subknap.agreedy(instance, 6),
    "mgreedy": lambda instance: subknap.mgreedy(instance, 6),
    "policy": lambda instance: subknap.Policy(instance).pack(6),
    "optimum": lambda instance: subknap.optimum(instance, 6),
    "order": subknap.greedy_order,
    "curvature": lambda instance: instance.curvature,
}
every_run = pytest.mark.parametrize("run", RUNS.values(), ids=RUNS)


def but_on_a_and_b(result):
    return Instance(SIZES, lambda chosen: result() if chosen == {"a", "b"} else len(chosen))


@every_run
@pytest.mark.parametrize(
    ("result", "message"),
    [
        (lambda: 1 / 0, r"f\(\{a, b\}\) raised ZeroDivisionError"),
        (lambda: float("nan"), r"f\(\{a, b\}\): its result: 'nan' is not a finite number"),
        (lambda: None, r"f\(\{a, b\}\): its result: None is not a number"),
    ],
)
def test_a_failing_call_names_the_set(run, result, message):
    with pytest.raises(InputError, match=message):
        run(but_on_a_and_b(result))


@every_run
def test_a_gain_that_grew_names_both_sets_and_the_way_out(run):
    grew = r'not submodular: \w gains \d on \{.+\}, but only 1 on \{\}.*validate="off"'
    with pytest.raises(InputError, match=grew):
        run(Instance(SIZES, lambda chosen: len(chosen) ** 2))


@every_run
def test_a_negative_gain_is_refused(run):
    with pytest.raises(InputError, match="not monotone"):
        run(Instance(SIZES, lambda chosen: [0, 3, 2, 1][len(chosen)]))


def test_a_negative_single_value_is_not_dropped_as_worthless():
    with pytest.raises(InputError, match=r"not monotone: a gains -1 on \{\}"):
        subknap.agreedy(Instance(SIZES, lambda chosen: -len(chosen)), 6)


def test_f_must_be_normalized():
    with pytest.raises(InputError, match=r"f\(\{\}\) = 1"):
        Instance(SIZES, lambda chosen: 1)


def test_validating_all_sets_finds_what_no_algorithm_looks_at():
    def f(chosen):
        return 3 if chosen == {"b", "c"} else len(chosen)

    assert subknap.agreedy(Instance(SIZES, f), 3).value == 2
    with pytest.raises(InputError, match=r"not submodular: .*f\(\{b, c\}\) = 3"):
        Instance(SIZES, f, validate="all")


@every_run
@pytest.mark.parametrize("number", [float, numpy.float32])
def test_rounding_in_entropy_is_let_pass(run, number):
    outcomes = {"a": 3, "b": 11, "c": 7}

    def entropy(chosen):
        """Of independent dice: additive, but for rounding."""
        return number(sum(log2(outcomes[name]) for name in sorted(chosen)))

    assert run(Instance(SIZES, entropy)) is not None
    assert 0 <= Instance(SIZES, entropy).curvature < 1e-6


@every_run
@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
@pytest.mark.parametrize("worth", [[0, 1, 2, 3], [0, 1, 1, 1]], ids=["additive", "flat"])
def test_the_tolerance_is_a_share_of_the_values_and_only_for_floats(run, scale, worth):
    def instance(error, number):
        values = [*worth[:2], worth[2] + error, worth[3] + 3 * error]
        return Instance(SIZES, lambda chosen: number(values[len(chosen)] * scale))

    for error in (1e-13, -1e-13):
        assert run(instance(error, float)) is not None
        assert 0 <= instance(error, float).curvature <= 1
    error = 1 if worth[2] == 2 else -1
    for refused in (instance(error * 1e-7, float), instance(error * 1e-13, Fraction)):
        with pytest.raises(InputError, match=r"not (submodular|monotone)"):
            refused.curvature  # noqa: B018


def test_rounding_around_zero_is_let_pass():
    def f(chosen):
        return float("a" in chosen) + (-1e-13 if chosen else 1e-13)

    instance = Instance(SIZES, f)
    assert (instance.value([]), instance.dropped) == (0, ("b", "c"))
    with pytest.raises(InputError, match="not normalized"):
        Instance(SIZES, lambda chosen: len(chosen) + 1e-6)


def test_a_float_valued_f_with_room_to_spare_needs_none():
    assert subknap.agreedy(Instance(SIZES, lambda chosen: sqrt(len(chosen))), 3).items == ("a", "b")


def test_rounding_is_named_as_the_cause_and_no_error_message_fails(tmp_path):
    tenths = {"a": 0.1, "b": 0.2, "c": 0.3}
    instance = Instance(SIZES, lambda chosen: sum(tenths[name] for name in sorted(chosen)))
    with pytest.raises(InputError, match="f returns floats, and their rounding"):
        subknap.save(instance, tmp_path / "tenths.json")
    assert "overfills, at capacity 2" in str(subknap.AlgorithmError("overfills", instance, 2))


@pytest.mark.parametrize("listing", [False, True])
@pytest.mark.parametrize("algorithm", [subknap.agreedy, subknap.mgreedy])
def test_an_item_of_negative_value_is_refused_and_not_dropped(algorithm, listing):
    instance = Instance(SIZES, lambda chosen: len(chosen) - 2 * ("b" in chosen))
    with pytest.raises(InputError, match="not monotone"):
        algorithm(instance, 6, listing=listing)
