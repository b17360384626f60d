import json
import re
from dataclasses import replace

import pytest

import subknap
from subknap.paper import greedy, policy
from subknap_proofs import assert_conforms
from subknap_proofs.drawing.instances import KINDS


def reference(instance, capacity):
    return subknap.Policy(instance).pack(capacity)


def order_by(key):
    def order(problem, items, packed):
        prefix, left = problem.f.prefix(packed), sorted(items)
        while left:
            item = max(left, key=lambda i: key(prefix.gain(i), problem.sizes[i], i))
            yield greedy.Step(item, prefix.gain(item), prefix.value)
            prefix.add(item)
            left.remove(item)

    def solve(instance, capacity):
        fits = policy.knapsack(instance.problem, capacity)
        return instance.named(policy.adaptive_policy(instance.problem, fits, order))

    return solve


def with_worthless_items(instance, capacity):
    problem = replace(instance.problem, items=range(len(instance)))
    return instance.named(policy.adaptive_policy(problem, policy.knapsack(problem, capacity)))


last_listed_wins = order_by(lambda gain, size, item: (subknap.numbers.ratio(gain, size), item))


def report(solve, *arguments, **options):
    with pytest.raises(AssertionError) as caught:
        assert_conforms(solve, *arguments, **options)
    return str(caught.value)


def counterexample(message):
    return json.loads(re.search(r"echo '(.*)' \|", message)[1])


@pytest.mark.parametrize("kind", KINDS)
def test_the_library_conforms(kind):
    options = {"kind": kind, "ordered": True, "fractions": True, "cases": 33}
    assert_conforms(reference, **options)
    assert_conforms(subknap.agreedy, "agreedy", **options)
    assert_conforms(subknap.mgreedy, "mgreedy", **options)


@pytest.mark.parametrize("kind", ["coverage", "additive", "facility", "table"])
@pytest.mark.parametrize(
    "wrong",
    [
        last_listed_wins,
        with_worthless_items,
        subknap.agreedy,
        lambda instance, capacity: reference(instance, capacity - 1),
        order_by(lambda gain, size, item: gain),
    ],
)
def test_a_wrong_policy_is_caught_and_shrunk(wrong, kind):
    message = report(wrong, kind=kind)
    document = counterexample(message)
    assert len(document["items"]) <= 4
    assert max(map(int, re.findall(r"(?<!\w)\d+", json.dumps(document)))) <= 20
    assert "The reference's trace" in message


def test_the_two_greedy_algorithms_are_told_apart():
    assert len(counterexample(report(subknap.mgreedy, "agreedy"))["items"]) <= 3


def test_float_densities_are_caught_even_without_ties():
    floats = order_by(lambda gain, size, item: gain / size)
    assert len(counterexample(report(floats, ties=False))["items"]) <= 3


def test_another_tie_rule_passes_without_ties():
    assert "equal densities" in report(last_listed_wins)
    assert_conforms(last_listed_wins, ties=False, cases=200)


def test_the_order_counts_only_on_request():
    def unordered(instance, capacity):
        return sorted(reference(instance, capacity).items)

    assert_conforms(unordered, cases=33)
    assert "expected   i2, i1" in report(unordered, ordered=True)


def test_the_default_names_are_tried_too():
    message = report(lambda i, b: [name for name in reference(i, b).items if name], cases=20)
    assert "called 0, 1, …" in message
    assert len(counterexample(message)["items"]) == 1
    # Code that was written for text names passes as before.
    assert_conforms(lambda i, b: [name.strip() for name in reference(i, b).items], cases=20)
    assert_conforms(lambda i, b: [f"i{str(n)[1:]}" for n in reference(i, b).items], cases=20)


@pytest.mark.parametrize("kind", KINDS)
def test_on_an_edge_case_a_wrong_answer_fails_and_an_exception_is_noted(kind, capsys):
    assert "capacity   0\n" in report(lambda i, b: reference(i, b or 99), kind=kind, cases=5)
    assert_conforms(lambda i, b: reference(i, b + 0 * max(i.sizes)), kind=kind, cases=5)
    is_noted = "no answer without items: algorithm raises ValueError" in capsys.readouterr().out
    assert is_noted == (kind != "tightness")


def test_a_repeated_item_is_wrong():
    assert "an item twice" in report(
        lambda instance, capacity: reference(instance, capacity).items * 2
    )


def test_an_exception_is_shrunk_and_placed():
    def needs_a_first_item(instance, capacity):
        items = reference(instance, capacity).items
        return [items[0], *items[1:]]

    message = report(needs_a_first_item)
    assert re.search(r"IndexError.*test_callables.py:\d+", message)
    assert len(counterexample(message)["items"]) == 1


@pytest.mark.parametrize("options", [{"algorithm": "best"}, {"kind": "graph"}, {"cases": 0}])
def test_a_run_that_would_check_nothing_is_refused(options):
    with pytest.raises(subknap.InputError):
        assert_conforms(reference, **options)
