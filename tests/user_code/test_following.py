"""What a user's function can see or do on symbolic numbers is followed, or leaves a doubt."""

import functools
import heapq
import math
import operator
import random
import runpy
import time
from collections import Counter, UserList
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy
import pytest

import subknap
from subknap import Policy, agreedy, at_least_alpha, mgreedy, optimum
from subknap_proofs.drawing.instances import renamed
from subknap_proofs.processes.parcels import Parcel
from subknap_proofs.user_code.purity import Purity, with_sources
from subknap_proofs.user_code.trials import Inquiry, follow


def followed(conjecture, items=2, curvature=1, timeout=3600):
    found = follow(Inquiry(with_sources(conjecture, None), False, curvature, timeout, 3600), items)
    return replace(found, doubt=found.impurity or found.doubt)


def about_numbers(statement):
    """Of a value, a size and the capacity."""
    return lambda i, capacity: statement(i.value(i.names), i.sizes[0], capacity)


def caught(action):
    def statement(v, s, b):
        with suppress(BaseException):
            action(v)
        return True

    return statement


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (float, "float"),
        (lambda v: math.log(v), "float"),
        (lambda v: math.isclose(v, 1), "float"),
        (lambda v: v * 0.5, "the float 0.5"),
        (lambda v: v > 0.5, "the float 0.5"),
        (lambda v: v * math.inf, "float"),
        (lambda v: v * subknap.alpha(1), "Decimal"),
        (lambda v: subknap.alpha(v), "type"),
        (int, "whole"),
        (range, "whole"),
        (lambda v: [0] * v, "whole"),
        (round, "rounds"),
        (math.ceil, "rounds"),
        (lambda v: v // 2, "//"),
        (lambda v: 7 % v, "remainder"),
        (lambda v: v**0.5, "power"),
        (lambda v: 2**v, "exponent"),
        (lambda v: Fraction(1, 2) ** v, "exponent"),
        (lambda v: v & 1, "bits"),
        (lambda v: {v}, "hashes"),
        (lambda v: functools.cache(abs)(v), "hashes"),
        (str, "text"),
        (lambda v: f"{[v]}", "text"),
        (lambda v: f"{v:.2f}", "text"),
        (lambda v: v.denominator, "denominator"),
        (lambda v: isinstance(v, int), "type"),
        (lambda v: isinstance(v, Fraction), "type"),
        (lambda v: v.__class__, "__class__"),
        (lambda v: type(v), "uses type"),
        (lambda v: v is v, "`is`"),
        (lambda v: operator.is_(v, 0), "is_"),
        (lambda v: list(map(id, [v])), "uses id"),
        (lambda v: numpy.array([v]).sum(), "numpy"),
        (lambda v: random.random(), "random"),
        (lambda v: time.time(), "time"),
        (lambda v: v / 3 + 1, "quotient"),
        (lambda v: Fraction(v / 3), "Fraction of"),
        (lambda v: v / 3 >= Fraction(1, 3), "may equal it"),
    ],
)
def test_what_is_not_followed_leaves_a_doubt_even_if_it_is_caught(action, words):
    found = followed(about_numbers(caught(action)), items=1)
    assert found.failure is None
    assert words in found.doubt
    assert found.doubt.startswith("test_following.py:")


@pytest.mark.parametrize(
    "conjecture",
    [
        lambda i, b: i.kind != "cover",
        lambda i, b: len(i.problem.items) < 5,
        lambda i, b: len(repr(i)) > 0,
        lambda i, b: len(subknap.to_native(i)) > 0,
        lambda i, b: len(subknap.Instance.additive(i.sizes, i.sizes)) > 0,
        lambda i, b: optimum(i, b, time_limit=1).value >= 0,
        lambda i, b: agreedy(i, b / 3).value >= 0,
    ],
)
def test_the_rest_of_the_library_leaves_a_doubt(conjecture):
    found = followed(conjecture, items=1)
    assert found.failure is None
    assert found.doubt.startswith("test_following.py:")


@pytest.mark.parametrize(
    "conjecture",
    [
        about_numbers(lambda v, s, b: Fraction(v, s) * s == v == Fraction(v) / b * b),
        about_numbers(lambda v, s, b: -math.inf < abs(-v) == +v < math.inf),
        about_numbers(lambda v, s, b: (s + b) ** 2 >= 4 * s * b),
        about_numbers(lambda v, s, b: Fraction(s, -b) < 0 <= v != "text"),
        about_numbers(lambda v, s, b: v / 3 <= v / 2 <= v),
        lambda i, b: i.curvature == 0 or 0 < i.curvature <= 1,
        lambda i, b: all(i.gain(0, [1]) >= (1 - i.curvature) * i.value([0]) for _ in "x"),
        lambda i, b: all((i.value([n]) == 0) == (n in i.dropped) for n in i.names),
        lambda i, b: i.size(optimum(i).items) == optimum(i, b).size <= b,
        lambda i, b: isinstance(i, subknap.Instance) and optimum(instance=i).is_optimal,
        lambda i, b: Policy(i).run(lambda _: True).items == subknap.starting_policy(i),
        lambda i, b: {*subknap.indispensable(i)} <= {*subknap.greedy_order(i)},
        lambda i, b: mgreedy(i, Fraction(b, 2), listing=True).size * 2 <= b,
        lambda i, b: (
            not optimum(i).value
            or at_least_alpha(Fraction(agreedy(i).value, optimum(i).value), i.curvature)
        ),
    ],
)
def test_what_is_followed_leaves_none(conjecture):
    found = followed(conjecture)
    assert (found.failure, found.doubt) == (None, None)


@pytest.mark.parametrize(
    "conjecture",
    [
        lambda i, b: 1009 * i.value([0]) != 997 * i.value([1]) or i.value([0]) == 0,
        about_numbers(lambda v, s, b: (v, s, b) != (12345, Fraction(7, 3), 10**30)),
        about_numbers(lambda v, s, b: v * s != 1001 * b * b),
        about_numbers(lambda v, s, b: b >= s),
        lambda i, b: i.value([1]) > 0,
        lambda i, b: i.curvature != Fraction(123, 457),
        lambda i, b: i.gain(0) * i.sizes[1] != i.gain(1) * i.sizes[0] or i.gain(0) == 0,
        lambda i, b: Policy(i).pack(b).value >= 0.9 * mgreedy(i, b).value,
        lambda i, b: (
            not optimum(i).value
            or at_least_alpha(Fraction(agreedy(i).value, optimum(i).value) * Fraction(7, 10), 1)
        ),
    ],
)
def test_a_rare_failure_is_found_and_is_real(conjecture):
    instance, fault = followed(conjecture).failure
    assert fault is None
    assert not conjecture(renamed(instance, range), instance.capacity)


@pytest.mark.parametrize(
    ("conjecture", "words"),
    [
        (lambda i, b: 1 / agreedy(i, b).value > 0, "raises ZeroDivisionError"),
        (lambda i, b: (size > 0 for size in i.sizes), "returns a generator"),
        (lambda i, b: (False, "why"), "returns a tuple"),
        (lambda i, b: None, "returns None"),
    ],
)
def test_a_fault_is_neither_true_nor_false(conjecture, words):
    assert words in followed(conjecture, items=1).failure.fault


def test_names_that_must_be_text_are_a_doubt_and_no_fault():
    found = followed(lambda i, b: len("".join(i.names)) > 0, items=1)
    assert found.failure is None
    assert "not text" in found.doubt


def test_at_one_point_symbolic_arithmetic_gives_what_fractions_do():
    def results(v, s, b):
        v = Fraction(v)
        return [v / s - b, 3 - v / (b - s), abs(b - s) ** 3, (v / s) / (v / b), v / s + 1 / v]

    expected = results(2, 7, 5)
    for wrong in (False, True):

        def conjecture(v, s, b, wrong=wrong):
            return (v, s, b) != (2, 7, 5) or (results(v, s, b) == expected) != wrong

        found = followed(about_numbers(conjecture), items=1)
        assert (bool(found.failure), found.doubt) == (wrong, None)


@pytest.mark.parametrize(
    "name", ["plain_greedy", "best_single", "greedy_plus_max", "enumeration", "universal_order"]
)
def test_the_examples_keep_their_guarantees(name, monkeypatch):
    folder = Path(__file__).parents[2] / "examples"
    monkeypatch.syspath_prepend(folder)
    found = followed(runpy.run_path(str(folder / "guarantees.py"))[name])
    assert (bool(found.failure), found.doubt) == (name == "plain_greedy", None)


def test_a_failure_at_irrational_numbers_alone_is_no_pass():
    found = followed(about_numbers(lambda v, s, b: s * s != 2 * b * b), items=1)
    assert found.failure is None
    assert "did not rule out" in found.doubt


def test_a_run_that_hangs_on_symbolic_numbers_is_interrupted():
    def waits_for_an_exact_number(instance, capacity):
        while type(capacity) not in (int, Fraction):
            pass
        return True

    assert followed(waits_for_an_exact_number, items=1, timeout=0.05).is_stuck


def test_every_optimal_set_gets_a_path():
    found = followed(lambda i, b: i.gain(1, [0]) > 0 or optimum(i, b).items != (0, 1))
    assert found.failure or found.doubt


def test_the_curvature_is_restricted():
    def nearly_additive(i, b):
        return 4 * i.gain(0, [1]) >= 3 * i.value([0])

    assert followed(nearly_additive, curvature=Fraction(1, 4)).failure is None
    failure = followed(nearly_additive, curvature=Fraction(26, 100)).failure
    assert Fraction(1, 4) < failure.instance.curvature <= Fraction(26, 100)


def test_a_division_that_may_round_is_recorded():
    assert followed(about_numbers(lambda v, s, b: v / s >= 0)).division
    assert not followed(about_numbers(lambda v, s, b: Fraction(v) / s >= 0)).division


calls = 0


def counts_globally():
    global calls
    calls += 1


def counts_in_a_default(seen=[]):  # noqa: B006
    seen.append(0)


def counts_on_itself():
    counts_on_itself.calls = 1


def counting_closure():
    flag = False

    def flips():
        nonlocal flag
        flag = not flag

    return flips


class CountsInASlot:
    __slots__ = ("calls",)

    def __call__(self):
        self.calls = 1


class CountsInItsClass:
    calls = Counter()  # noqa: RUF012

    def count(self):
        self.calls["any"] += 1


@pytest.mark.parametrize(
    "function",
    [
        counts_globally,
        counts_in_a_default,
        counts_on_itself,
        counting_closure(),
        CountsInASlot(),
        CountsInItsClass().count,
        functools.partial(list.append, [], 0),
        functools.partial(next, iter(range(9))),
        functools.partial(bytearray.append, bytearray(), 0),
        functools.partial(UserList().append, 0),
        functools.cache(lambda: 0),
    ],
)
def test_state_between_calls_is_seen(function):
    def caller():
        function()

    caller = Parcel.of(caller).opened()
    purity = Purity([caller])
    caller()
    assert "keeps state between calls" in purity.doubt()


def test_an_import_within_the_function_is_looked_at_too():
    def reads_a_file(instance, capacity):
        import subknap

        return subknap.load("mine.json")

    assert "subknap.load" in Purity([reads_a_file]).doubt()


class Pair(NamedTuple):
    size: int


@dataclass(frozen=True, order=True)
class Entry:
    sizes: list = field(default_factory=list)

    @property
    def total(self):
        return sum(self.sizes)


LIMITS = {"share": [Fraction(1, 2)]}


def test_ordinary_python_is_no_doubt():
    def conjecture(instance, capacity):
        from itertools import combinations

        @functools.cache
        def worth(items):
            return instance.value(items)

        heap = [Entry([Pair(size).size]) for size in instance.sizes]
        heapq.heapify(heap)
        best = max(map(worth, combinations(instance.names, 1)), default=None)
        return best is not None and heap[0].total * LIMITS["share"][0] < max(instance.sizes)

    found = followed(conjecture)
    assert (found.failure, found.doubt) == (None, None)
