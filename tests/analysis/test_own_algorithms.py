import json
import pickle
from fractions import Fraction

import pytest
from hypothesis import given, settings

import subknap
from subknap import AlgorithmError, Instance, as_policy
from subknap.analysis.user_algorithms import packing_by
from subknap_proofs import plots
from subknap_proofs.strategies import instances


@as_policy
def papers_policy(instance, fits):
    assert instance.capacity is None
    return subknap.Policy(instance).run(fits)


@as_policy
def listed_order(instance, fits):
    for name in instance.names:
        fits(name)


@settings(max_examples=30)
@given(instances(max_items=5).filter(lambda instance: instance.problem.items))
def test_our_algorithms_passed_as_a_users_get_the_same_profile(instance):
    found = subknap.profile(instance, algorithms={"p": papers_policy, "a": subknap.agreedy})
    assert all((s.p, s.a) == (s.policy, s.agreedy) for s in found.segments)
    assert (found.factors["p"], found.factors["a"]) == (
        found.factors["policy"],
        found.factors["agreedy"],
    )
    assert found.policies == ("policy", "p")


def test_a_worthless_item_that_a_policy_packs_moves_its_breakpoints():
    instance = Instance.additive({"dust": "1/2", "gold": 2}, [0, 6], capacity=2)
    found = subknap.profile(instance, algorithms=[listed_order])
    assert [(s.capacity, s.listed_order) for s in found.segments] == [(2, 0), (Fraction(5, 2), 6)]
    assert found.factors["listed_order"].factor == 0


def test_an_algorithm_also_runs_just_below_the_size_of_a_set():
    def shy(instance, capacity):
        return [] if capacity == 9 else subknap.agreedy(instance, capacity)

    found = subknap.profile(Instance.additive([5, 5], [1, 1]), algorithms=shy)
    assert (found.factors["shy"].factor, found.factors["shy"].capacity) == (0, 9)


def test_too_many_set_sizes_or_items_make_a_sample(monkeypatch):
    monkeypatch.setattr("subknap.analysis.profiles.PROFILE_CAPACITIES", 10)
    for count in (4, 21):
        instance = Instance.additive([2**i for i in range(count)], [1] * count)
        found = subknap.profile(instance, algorithms=[papers_policy])
        assert found.sampled
        assert all(s.papers_policy == s.policy for s in found.segments)


def test_columns_get_names_of_their_own_and_are_drawn(figure_4):
    found = subknap.profile(figure_4, algorithms=[subknap.agreedy, lambda *_: [], lambda *_: []])
    assert found.algorithms[3:] == ("agreedy_2", "algorithm", "algorithm_2")
    assert pickle.loads(pickle.dumps(found)) == found
    legend = plots.profile_figure(found).legends[0]
    assert "algorithm_2" in [entry.get_text() for entry in legend.get_texts()]
    with pytest.raises(subknap.InputError, match="cannot head a column"):
        subknap.profile(figure_4, algorithms={"=1+1": subknap.agreedy})


@pytest.mark.parametrize(
    ("algorithm", "words"),
    [
        (lambda instance, _: instance.names, "infeasible: its size is 32"),
        (lambda *_: ["i1", "i1"], "an item twice"),
        (lambda *_: ["i9"], "no item called 'i9'"),
        (lambda *_: "i1", "returns 'i1', not item names"),
        (lambda *_: None, "returns None"),
        (lambda *_: 1 / 0, r"raises ZeroDivisionError.*test_own_algorithms.py:\d+"),
        (as_policy(lambda _, fits: [fits("i1"), fits("i1")]), "in the knapsack already"),
        (as_policy(lambda _, fits: fits("i1") and ["i2"]), "other items than `fits` took in"),
    ],
)
def test_a_fault_is_reported_with_its_instance(figure_4, algorithm, words):
    with pytest.raises(AlgorithmError, match=f'{words}.*at capacity 11 on .*"items"') as caught:
        packing_by(algorithm, figure_4, 11)
    assert (caught.value.instance, caught.value.capacity) == (figure_4, 11)


def test_a_sample_leaves_the_curvature_until_it_is_asked_for():
    largest = []
    instance = Instance([1] * 30, lambda items: largest.append(len(items)) or min(len(items), 5))
    found = subknap.profile(instance, [2])
    plots.profile_figure(found)
    assert 29 not in largest
    assert pickle.loads(pickle.dumps(found)).curvature == found.curvature == 1


def test_the_command_takes_functions_from_a_file(subknap_in_process, tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(
        "print('loading')\n"
        "def nothing(instance, capacity): print('running'); return []\n"
        "def all_items(instance, capacity): return instance.names\n"
    )

    def run(name):
        return subknap_in_process("profile", "example:figure-4", "--algorithm", name, "--json")

    assert json.loads(run(f"{file}:nothing").stdout)["factors"]["nothing"]["robustness"] == "0"
    infeasible, missing = run(f"{file}:all_items"), run(f"{file}:other")
    assert (infeasible.returncode, missing.returncode) == (1, 2)
    assert "infeasible" in infeasible.stderr
    assert "it defines nothing, all_items" in missing.stderr
