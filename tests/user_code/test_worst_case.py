import json
from fractions import Fraction
from itertools import product

import pytest

import subknap
from subknap import Instance
from subknap.objectives.table import members
from subknap.paper import greedy, policy
from subknap_proofs import UndecidedError, worst_case
from subknap_proofs.symbolic.paths import Explorer
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.user_code import least_ratio, worst_cases
from subknap_proofs.user_code.least_ratio import TOLERANCE, WorstCaseQuery, advance

HALF = Fraction(1, 2)
ALGORITHMS = {
    "policy": lambda problem, b: policy.adaptive_policy(problem, policy.knapsack(problem, b)),
    "agreedy": greedy.agreedy,
    "mgreedy": greedy.mgreedy,
}
QUESTIONS = [((1, 1, 2), 2, HALF), ((1, 2, 2), 4, 1), ((5, 1, 2), 2, 1), ((2, 3, 1), 4, 0)]


def lowest(sizes, capacity, curvature, algorithm):
    query = WorstCaseQuery(Shape(len(sizes), sizes, curvature), capacity, algorithm)
    while isinstance(answer := advance(query), int):
        pass
    return answer


def fitting(problem, capacity):
    sets = map(members, range(1 << len(problem.sizes)))
    return [items for items in sets if problem.size(items) <= capacity]


def ratio_on(instance, capacity, algorithm):
    problem = instance.problem
    best = max(map(problem.f.value, fitting(problem, capacity)))
    return Fraction(problem.f.value(ALGORITHMS[algorithm](problem, capacity)), best)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(("sizes", "capacity", "curvature"), [*QUESTIONS, ((1, 2, 9, 3), 3, HALF)])
def test_the_witness_is_near_and_a_search_without_pruning_finds_nothing_lower(
    sizes, capacity, curvature, algorithm
):
    answer = lowest(sizes, capacity, curvature, algorithm)
    witness = answer.instance
    assert 0 <= ratio_on(witness, capacity, algorithm) - answer.ratio <= TOLERANCE
    assert witness.curvature <= curvature
    assert subknap.at_least_alpha(answer.ratio, curvature)

    explorer = Explorer(Shape(len(sizes), sizes, curvature))
    problem = explorer.inputs.problem

    def is_lower():
        value = problem.f.value(ALGORITHMS[algorithm](problem, capacity))
        return any(value < answer.ratio * problem.f.value(s) for s in fitting(problem, capacity))

    assert not any(lower and explorer.possible() for lower in explorer.walk(is_lower, [""]))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_no_small_coverage_function_is_worse_even_with_worthless_items(algorithm):
    sizes, capacity = (1, 2, 2), 4
    covers = [[region for region in range(1, 8) if region >> item & 1] for item in range(3)]
    weightings = [dict(enumerate(w, start=1)) for w in product((0, 3), *[(0, 1, 2)] * 3, (0, 2))]
    instances = [
        Instance.coverage(sizes, covers, {6: 0, 7: 0} | w) for w in weightings if any(w.values())
    ]
    least = min(ratio_on(instance, capacity, algorithm) for instance in instances)
    assert lowest(sizes, capacity, 1, algorithm).ratio <= least < 1


def test_values_that_can_be_worked_out_by_hand():
    # Two of three equal items: greedy's 1 - (1 - 1/2)² = 3/4.
    assert lowest((1, 1, 1), 2, 1, "agreedy").ratio == Fraction(3, 4)
    # AGreedy keeps a while f(a) ≥ f(b | a) ≥ f(b) - c·f(a), so the ratio is 1 / (1 + c).
    assert lowest((1, 2), 2, Fraction(1, 3), "agreedy").ratio == Fraction(3, 4)
    assert lowest((1, 2), 2, 1, "agreedy").ratio == HALF
    # MGreedy keeps the better item; and if everything fits, nothing is lost.
    assert lowest((1, 2), 2, 1, "mgreedy").ratio == lowest((1, 2), 3, 1, "policy").ratio == 1


def test_solve_replays_the_witness(subknap_in_process, tmp_path):
    file = tmp_path / "witness.json"
    query = ["--sizes", "1, 2.5,3/2", "--capacity", "2.5", "--curvature", "1/2"]
    found = json.loads(subknap_in_process("worst-case", *query, "--out", file, "--json").stdout)
    assert found["instance"] == json.loads(file.read_text())
    value, best = (
        Fraction(
            json.loads(subknap_in_process("solve", file, "--algorithm", a, "--json").stdout)[
                "value"
            ]
        )
        for a in ("policy", "optimum")
    )
    assert value / best == Fraction(found["witness_ratio"])
    assert 0 <= value / best - Fraction(found["ratio"]) <= TOLERANCE
    assert subknap.load(file).curvature <= HALF


def test_five_items_with_progress(monkeypatch):
    monkeypatch.setattr(least_ratio, "PATHS_PER_CALL", 20)
    reports = []
    found = worst_case([1, 2, 3, 5, 8], 5, "0.5", "agreedy", report=lambda *r: reports.append(r))
    assert HALF < found.ratio <= found.witness_ratio < 1
    assert reports


def test_the_longest_numbers_work():
    found = worst_case(["1e-199", 1, Fraction(10**199 + 1, 3**400)], "1e199", "1e-199")
    assert found.ratio == 1
    found = worst_case([10**199 + 1, 7**235], 10**199 + 1, "1e-199")
    assert found.ratio < 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1] * 6, 2, 1), "at most 5 items.*subknap tight"),
        (([], 2, 1), "sizes"),
        (("1,2", 2, 1), "sizes"),
        (([1, 0], 2, 1), "size 2"),
        (([1, "nan"], 2, 1), "size 2"),
        (([1, "1e200"], 2, 1), "size 2.*200 digits"),
        (([3, 4], 2, 1), "capacity.*at least 3"),
        (([1], 2, 1.5), "curvature"),
        (([1], 2, 1, "optimum"), "algorithm"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(subknap.InputError, match=message):
        worst_case(*arguments)


def test_the_command_refuses_six_items(subknap_in_process):
    refused = subknap_in_process(
        "worst-case", "--sizes=1,2,3,4,5,6", "--capacity=9", "--curvature=1"
    )
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "at most 5 items" in refused.stderr


def test_a_killed_solver_gives_no_answer(monkeypatch, real_workers):
    monkeypatch.setattr(worst_cases, "CALL_SECONDS", 0.01)
    with pytest.raises(UndecidedError, match="killed"):
        worst_case([1, 2, 3, 4, 5], 7, 1)


def test_a_witness_that_does_not_replay_gives_no_answer(monkeypatch):
    monkeypatch.setattr(
        least_ratio._Minimizer, "_witness", lambda _: Instance.additive([1, 2], [1, 1], capacity=2)
    )
    with pytest.raises(UndecidedError, match="replay"):
        lowest((1, 2), 2, 1, "policy")
