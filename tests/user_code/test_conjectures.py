"""`check`, and `worst_case` on users' algorithms, from end to end."""

import json
import os
import runpy
import threading
from fractions import Fraction
from pathlib import Path

import pytest

import subknap
from subknap import InputWarning, Instance, Policy, agreedy, as_policy, mgreedy
from subknap_proofs import UndecidedError, check, worst_case
from subknap_proofs.user_code import conjectures

EXAMPLES = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "algorithms.py"))
SHARE = Fraction(1, 100)


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setattr(conjectures, "SEARCHED_INSTANCES", 12)


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(conjectures, "SEARCHED_INSTANCES", 0)


def test_a_refutation_is_small_and_replays_and_sees_the_callers_globals(
    monkeypatch, no_search, real_workers
):
    def conjecture(instance, capacity):
        return Policy(instance).pack(capacity).value >= SHARE * mgreedy(instance, capacity).value

    monkeypatch.setitem(globals(), "SHARE", Fraction(9, 10))
    result = check(conjecture)
    assert (result.status, len(result.instance), bool(result)) == ("refuted", 2, False)
    assert not conjecture(result.instance, result.capacity)


def test_bounded_says_what_it_covers_and_how_often_the_hypothesis_was_met():
    result = check(
        lambda i, b: i.curvature <= Fraction(1, 3),
        items=2,
        hypothesis=lambda i, b: i.size(i.names) == b,
        curvature="1/3",
    )
    assert (result.status, result.items) == ("bounded", 2)
    assert "of at most 2 items" in result.covers
    assert "curvature at most 1/3" in result.covers
    assert 0 < result.cases_met < result.cases
    assert 0 < result.paths_met < result.paths
    assert f"{result.cases_met:,} met the hypothesis" in str(result)


def test_a_hypothesis_that_is_never_met_earns_nothing(no_search):
    assert check(lambda i, b: False, 1, hypothesis=lambda i, b: b < 0).status == "unknown"


def best_item(instance, capacity):
    fitting = [name for name in instance.names if instance.size([name]) <= capacity]
    best = max(fitting, key=lambda name: instance.value([name]), default=None)
    return [best] if best else []


def test_the_default_names_are_searched_and_followed(monkeypatch):
    def packs_what_fits(instance, capacity):
        return bool(best_item(instance, capacity)) == any(s <= capacity for s in instance.sizes)

    searched = check(packs_what_fits)
    monkeypatch.setattr(conjectures, "SEARCHED_INSTANCES", 0)
    for result in (searched, check(packs_what_fits)):
        assert (result.status, list(result.instance.names)) == ("refuted", [0])
        assert not packs_what_fits(result.instance, result.capacity)
        assert "default names" in result.reason


def test_a_counterexample_has_text_names_if_it_can_so_that_a_file_keeps_them(no_search):
    result = check(lambda i, b: b >= sum(i.sizes))
    assert (list(result.instance.names), "names" in result.reason) == (["x1"], False)


def test_a_worst_case_warns_if_other_names_make_it_worse():
    with pytest.warns(InputWarning, match=r"names \[0, 1\] it gets as little as 0"):
        assert worst_case([1, 1], 1, 1, best_item).ratio == 1


@pytest.mark.parametrize(
    ("conjecture", "names", "is_zero"),
    [
        (lambda i, b: list(i.names) == sorted(i.names), ["x2", "x1"], False),
        (lambda i, b: len(i) > 0, [], False),
        (lambda i, b: b > 0 or len(i) != 2 or 0 not in i.names, [0, 1], True),
    ],
)
def test_names_out_of_order_no_items_and_capacity_0_refute(conjecture, names, is_zero):
    result = check(conjecture, items=1)
    assert (result.status, list(result.instance.names)) == ("refuted", names)
    assert (result.capacity == 0) == is_zero


def test_an_exception_without_items_or_at_capacity_0_only_narrows_what_is_covered():
    covers = check(lambda i, b: Fraction(max(i.sizes), b) > 0, items=1).covers
    assert "at least 1 and at most 1 item with the default names" in covers
    assert "Without items the function raises ValueError" in covers
    assert "At capacity 0 the function raises ZeroDivisionError" in covers


def test_a_function_that_needs_text_names_is_tested_on_those():
    result = check(lambda i, b: len("".join(i.names)) >= 0, items=1)
    assert (result.status, "not text" in result.reason) == ("tested", True)


def test_a_hypothesis_that_small_instances_never_meet_earns_no_bound():
    assert check(lambda i, b: True, 1, hypothesis=lambda i, b: len(i) > 1).status == "tested"


def test_the_search_goes_beyond_the_bound():
    result = check(lambda i, b: len(i) < 3, items=1)
    assert (result.status, len(result.instance)) == ("refuted", 3)


def test_a_doubt_lowers_the_status(no_search):
    result = check(lambda i, b: len(i) < 2 or b > 0.0, items=2)
    assert (result.status, result.items, result.covers) == ("tested", 1, None)


def test_state_never_earns_a_bound_or_a_refutation():
    calls = []
    result = check(lambda i, b: calls.append(0) or len(calls) != 20, items=1)
    assert result.status == "unknown"
    assert "uses calls, which keeps state" in result.reason


def test_a_hang_is_reported_with_its_instance(real_workers):
    result = check(lambda i, b: all(iter(lambda: 1, 0)), timeout=0.1)
    assert (result.status, "hangs: no answer in 0.1 s" in result.reason) == ("unknown", True)
    assert result.instance.capacity == result.capacity > 0


def test_a_crash_at_one_ratio_is_reported_with_its_instance(no_search, real_workers):
    def crashes(instance, capacity):
        if instance.names and 1009 * instance.sizes[0] == capacity * 997:
            float(capacity)  # ends the symbolic run, so that only the replay gets further
            os._exit(7)
        return True

    result = check(crashes, items=1)
    assert (result.status, "crashes" in result.reason) == ("unknown", True)
    assert 1009 * result.instance.sizes[0] == result.capacity * 997


def test_what_cannot_reach_a_worker_is_unknown():
    lock = threading.Lock()
    assert "cannot be copied" in check(lambda i, b: bool(lock)).reason


@pytest.mark.parametrize(
    "options",
    [{"conjecture": "x"}, {"items": 0}, {"items": 6}, {"seed": "a"}, {"hypothesis": 1}],
    ids=str,
)
def test_bad_input_is_refused(options):
    with pytest.raises(subknap.InputError, match=next(iter(options))):
        check(**{"conjecture": agreedy} | options)


def test_the_command_writes_a_witness_that_solve_loads(subknap_in_process, tmp_path):
    file, witness = tmp_path / "mine.py", tmp_path / "witness.json"
    file.write_text("def rare(i, b):\n    return 1009 * i.value(i.names) != 997 * b\n")
    limits = ["--timeout", 3600, "--time-limit", 3600]
    ended = subknap_in_process("check", f"{file}:rare", "--json", "--out", witness, *limits)
    assert (ended.returncode, json.loads(ended.stdout)["status"]) == (1, "refuted")
    instance = subknap.load(witness)
    assert 1009 * instance.value(instance.names) == 997 * instance.capacity


@pytest.mark.parametrize(
    "question",
    [["check"], ["worst-case", "--sizes=1", "--capacity=1", "--curvature=0", "--algorithm"]],
)
def test_no_command_writes_over_the_users_file(subknap_in_process, tmp_path, question):
    (file := tmp_path / "mine.py").write_text(source := "f = lambda i, b: []\n")
    ended = subknap_in_process(*question, f"{file}:f", "--out", file)
    assert (ended.returncode, "it is an input" in ended.stderr) == (2, True)
    assert file.read_text() == source


def test_an_error_prints_even_if_its_instance_cannot_be_saved():
    def f(chosen):
        return sum([0.1, 0.2, 0.3][item] for item in sorted(chosen))

    def refusing(chosen):
        return [0, 1][len(chosen)]

    for instance in (Instance([1, 1, 1], f), Instance([1, 1, 1], refusing)):
        error = subknap.AlgorithmError("mine fails", instance, 2)
        assert str(error).startswith("mine fails, at capacity 2 on ")


@as_policy
def papers_policy(instance, fits):
    Policy(instance).run(fits)


def test_our_policy_passed_as_a_users_has_the_same_worst_case():
    question = [1, 2, "5/2"], 3, "1/2"
    assert worst_case(*question, papers_policy).ratio == worst_case(*question).ratio < 1


def test_plain_greedy_loses_what_can_be_worked_out_by_hand():
    # The small item is as dense as the large one, and shuts it out.
    worst = worst_case([1, 7], 7, 0, EXAMPLES["plain_greedy"])
    assert worst.ratio == worst.witness_ratio == Fraction(1, 7)


def test_a_constant_in_an_algorithm_does_not_fix_the_scale_of_f():
    def gives_up_on_riches(instance, capacity):
        return [n for n in instance.names if not 500 < instance.value([n]) <= 501]

    assert worst_case([1], 1, 0, gives_up_on_riches).ratio == 0


def test_an_infeasible_packing_is_reported_with_its_instance(real_workers):
    def overfills(instance, capacity):
        return instance.names if instance.value([1]) == 0 else [1]

    with pytest.raises(subknap.AlgorithmError, match=r"overfills packs.*infeasible") as caught:
        worst_case([1, 2], 2, 1, overfills)
    assert caught.value.instance.value([1]) == 0


@pytest.mark.parametrize(
    ("score", "words"),
    [(lambda v: v * 0.5, "float"), (lambda v: v * v, "products")],
)
def test_what_is_not_followed_gives_no_worst_case(score, words):
    def algorithm(instance, capacity):
        return [max(instance.names, key=lambda name: score(instance.value([name])))]

    with pytest.raises(UndecidedError, match=rf"test_conjectures.py:\d+ .*{words}"):
        worst_case([1, 1], 1, 1, algorithm)
