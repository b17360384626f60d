"""The guarantee mode: any items will do, if they fit and are worth enough."""

import json
import re
import sys
from fractions import Fraction as F

import pytest

import subknap
from subknap_proofs import assert_conforms
from subknap_proofs.drawing.instances import KINDS
from subknap_proofs.user_code.conformance.checking import Examination, Plan


def greedy_by(score):
    def solve(instance, capacity):
        packed = []
        while fitting := [
            name
            for name in instance.names
            if name not in packed and instance.size([*packed, name]) <= capacity
        ]:
            packed.append(max(fitting, key=lambda name: score(instance, name, packed)))
        return packed

    return solve


def or_best_item(solve):
    def better(instance, capacity):
        singles = [[name] for name in instance.names if instance.size([name]) <= capacity]
        return max([solve(instance, capacity), *singles], key=instance.value)

    return better


plain = greedy_by(lambda instance, i, packed: F(instance.gain(i, packed), instance.size([i])))
by_gain = greedy_by(lambda instance, i, packed: instance.gain(i, packed))
sorted_once = greedy_by(lambda instance, i, packed: F(instance.value([i]), instance.size([i])))


def outcome(solve, guarantee="alpha", kind="coverage", cases=150, fractions=False):
    def answer(case):
        packed = solve(case.instance, case.capacity)
        return list(getattr(packed, "items", packed))

    plan = Plan(["policy"], kind, fractions=fractions, cases=cases, guarantee=guarantee)
    return Examination(answer, plan).run()


def message(solve, **options):
    with pytest.raises(AssertionError) as caught:
        assert_conforms(solve, **options)
    return str(caught.value)


@pytest.mark.parametrize("kind", KINDS)
def test_agreedy_keeps_alpha_and_comes_close_to_it(kind):
    found = outcome(subknap.agreedy, kind=kind, cases=70, fractions=kind == "tightness")
    assert found.failure is None
    assert found.lowest.ratio < (F("0.51") if kind == "additive" else F("0.375"))


@pytest.mark.parametrize(
    ("wrong", "items"), [(plain, 2), (or_best_item(by_gain), 4), (or_best_item(sorted_once), 8)]
)
def test_a_rule_without_a_guarantee_is_caught_and_shrunk(wrong, items):
    found = outcome(wrong)
    case = found.failure.case
    ratio = F(case.instance.value(wrong(case.instance, case.capacity)), case.optimum.value)
    assert not subknap.at_least_alpha(ratio, case.instance.curvature)
    assert found.lowest.ratio <= ratio
    assert len(case.instance) <= items


def test_greedy_or_the_best_item_keeps_alpha_but_not_a_half():
    found = outcome(or_best_item(plain))
    assert found.failure is None
    assert F("0.405") < found.lowest.ratio < F("0.46")


def test_alpha_is_that_of_each_case_and_a_ratio_is_compared_exactly():
    def reaching(share):
        def solve(instance, capacity):
            best = subknap.optimum(instance, capacity)
            parts = [best.items[:count] for count in range(len(best.items) + 1)]
            return next(part for part in parts if instance.value(part) >= share * best.value)

        return solve

    # Above α(1), but below α(0) = 1/2.
    assert outcome(reaching(F(2, 5))).failure.fault == "ratio"
    assert outcome(reaching(F(1, 2)), F(1, 2), cases=40).lowest.ratio == F(1, 2)
    assert outcome(reaching(F(1, 2)), F(1, 2) + F(1, 10**30)).failure.fault == "ratio"


def test_a_pass_prints_the_lowest_ratio(capsys):
    assert_conforms(subknap.optimum, guarantee=1, cases=20)
    assert "20 cases reach 1 of the optimum" in (printed := capsys.readouterr().out)
    assert "The lowest ratio seen: 1," in printed
    assert "The lowest ratio seen: " in message(plain, guarantee="1/2")


@pytest.mark.parametrize(
    ("solve", "words"),
    [
        (lambda instance, capacity: instance.names, "infeasible"),
        (lambda instance, capacity: ["other"], "no item called"),
        (lambda instance, capacity: plain(instance, capacity) * 2, "an item twice"),
        (lambda instance, capacity: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_an_answer_must_be_a_feasible_set_whatever_the_ratio(solve, words):
    assert words in message(solve, guarantee=0)


def test_a_policy_of_ones_own_goes_where_an_algorithm_does():
    @subknap.as_policy
    def ours(instance, fits):
        subknap.Policy(instance).run(fits)

    @subknap.as_policy
    def as_listed(instance, fits):
        for name in instance.names:
            fits(name)

    assert_conforms(ours, ordered=True, cases=30)
    assert_conforms(ours, guarantee=True, cases=30)
    assert "does not keep the guarantee" in message(as_listed, guarantee=True)


@pytest.mark.parametrize(
    "options", [{"guarantee": 2}, {"guarantee": "half"}, {"guarantee": True, "ordered": True}]
)
def test_a_guarantee_that_means_nothing_is_refused(options):
    with pytest.raises(subknap.InputError):
        assert_conforms(plain, **options)


@pytest.mark.parametrize("kind", KINDS)
def test_the_traps_keep_the_promises_of_the_protocol(kind):
    for case in Plan(["policy"], kind, seed=1, cases=100, guarantee="alpha").draw():
        assert len(case.instance) <= 12
        assert not re.search(r'\d[./]\d|"\d', case.line)
        assert max(map(int, re.findall(r"\d+", case.line))) < 2**31


def test_the_command_reports_ratios(subknap_in_process):
    source = """import sys\nfor _ in sys.stdin: print('{"items": []}', flush=True)"""
    program = ["--timeout", 3600, "--", sys.executable, "-c", source]
    run = subknap_in_process("conform", "--guarantee", "--json", *program)
    result = json.loads(run.stdout)
    assert (run.returncode, result["ok"], result["lowest_ratio"]) == (1, False, "0")
    found = result["counterexample"]
    assert [found[key] for key in ("expected", "got", "optimum", "ratio")] == [["i1"], [], "1", "0"]
    run = subknap_in_process("conform", "--guarantee", "--ratio", "0", "--cases", 9, *program)
    assert (run.returncode, "The lowest ratio seen: 0," in run.stdout) == (0, True)
