from concurrent.futures import Future
from dataclasses import replace
from fractions import Fraction

import pytest

import subknap
from subknap.inputs.native import from_native
from subknap.paper import greedy
from subknap_proofs.claim import Case, Check
from subknap_proofs.processes.workers import Workers
from subknap_proofs.symbolic import walks
from subknap_proofs.symbolic.paths import Unsettled
from subknap_proofs.symbolic.portions import Exploration, Portion, explore
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.verifier import symbolic
from subknap_proofs.verifier.symbolic import CHECKS, sampled_shapes, symbolic_evidence
from wrong_versions.edits import WrongVersion
from wrong_versions.versions import DENSITY, VERSIONS

LEMMA_4_2 = ["lemma-4.2-i", "lemma-4.2-ii", "lemma-4.2-iii"]
CLAIMS = ["prop-3.1", *LEMMA_4_2, "lemma-4.3", "theorem-4.4", "runtime-polynomial"]


class ThisProcess(Workers):
    """Workers that see what a test has patched. They set no time limit."""

    def __init__(self):
        pass

    def submit(self, _, __, function, task):
        future = Future()
        future.set_result(function(task))
        return future


def evidence_of(claim, **options):
    found = symbolic_evidence([claim], executor=ThisProcess(), seed=0, **options)[claim]
    return {(piece.facts["check"], piece.facts["sizes"]): piece for piece in found}


@pytest.fixture
def few_samples(monkeypatch):
    monkeypatch.setattr(symbolic, "SAMPLES", (3, 3))


def test_each_covered_claim_gets_its_own_evidence_and_that_on_its_code(few_samples):
    found = symbolic_evidence([*CLAIMS, "figure-1"], executor=ThisProcess(), seed=0, items=1)
    assert sorted(found) == sorted(CLAIMS)
    assert {piece.facts["check"] for pieces in found.values() for piece in pieces} == set(CHECKS)
    for claim, pieces in found.items():
        own = [(p.facts["sizes"], p.facts["items"]) for p in pieces if p.facts["about"] == "claim"]
        assert own == [("all", 1)] + [("sampled", 3)] * (claim in LEMMA_4_2)


def test_the_seed_alone_decides_the_sampled_sizes():
    assert sampled_shapes(1, False) == sampled_shapes(1, False) != sampled_shapes(2, False)
    assert len(set(sampled_shapes(1, True))) > len(sampled_shapes(1, False))


def test_a_counterexample_is_an_instance_that_shows_the_fault():
    [version] = [v for v in VERSIONS if v.mistake == "No item is swapped"]
    with version.in_effect():
        piece = evidence_of("theorem-4.4", items=2)["theorem-4.4", "all"]
        instance, capacity = from_native(piece.witness["instance"]), piece.witness["capacity"]
        problem = instance.problem
        fits = subknap.paper.policy.knapsack(problem, Fraction(capacity))
        packed = subknap.paper.policy.adaptive_policy(problem, fits)
    assert not piece.passed
    assert len(instance) == 2
    assert problem.f.value(packed) < subknap.agreedy(instance, capacity).value


def test_fixed_sizes_find_a_counterexample_too(few_samples):
    [version] = [v for v in VERSIONS if v.mistake == "Greedy skips a miss and goes on"]
    with version.in_effect():
        piece = evidence_of("lemma-4.2-ii", items=1)["lemma-4.2-ii", "sampled"]
    sizes = from_native(piece.witness["instance"]).sizes
    shares = [[Fraction(size, sum(row)) for size in row] for row in piece.facts["samples"]]
    assert [Fraction(size, sum(sizes)) for size in sizes] in shares


def test_a_failure_that_does_not_replay_is_undecided():
    right_on_exact_numbers = DENSITY.replace("ratio(", "ratio(0 * (prefix.gain(i) // 1) + ")
    version = WrongVersion("", "", greedy.greedy_order, DENSITY, right_on_exact_numbers)
    with version.in_effect():
        piece = evidence_of("prop-3.1", items=1)["prop-3.1", "all"]
    assert (piece.passed, piece.witness) == (False, None)
    assert "TypeError" in piece.detail


def test_one_unknown_path_forfeits_the_bound(monkeypatch):
    real = CHECKS["lemma-4.3"]

    def unknown_once(case):
        cases = list(real.cases(case))
        if len(case.problem.items) == 2 and case.capacities()[0] == case.problem.size([0, 1]):
            raise Unsettled("the solver answered unknown")
        return cases

    monkeypatch.setitem(CHECKS, "lemma-4.3", replace(real, cases=unknown_once))
    piece = evidence_of("lemma-4.3", items=2)["lemma-4.3", "all"]
    assert (piece.passed, piece.witness) == (False, None)
    assert "unknown" in piece.detail


def test_a_hypothesis_that_is_never_met_is_no_pass(few_samples):
    piece = evidence_of("lemma-4.2-iii", items=2)["lemma-4.2-iii", "all"]
    assert not piece.passed
    assert "met the hypothesis" in piece.detail


def test_a_check_that_cannot_fail_is_no_pass(monkeypatch):
    def true(_):
        return [Case(True, {})]

    monkeypatch.setitem(CHECKS, "lemma-4.3", Check(true, twins={"the same": true}))
    piece = evidence_of("lemma-4.3", items=1)["lemma-4.3", "all"]
    assert not piece.passed
    assert "false twin" in piece.detail


@pytest.mark.parametrize("holds", [False, None])
def test_a_path_that_is_neither_shown_to_hold_nor_to_fail_is_undecided(monkeypatch, holds):
    monkeypatch.setattr(walks, "points_on_path", lambda _: [])
    check = Check(lambda _: [Case(True, {}), Case(holds, {})], twins={})
    tally, left = explore(Portion(Exploration("", check, Shape(1))))
    assert (bool(tally.undecided), tally.witness, left) == (True, None, [])


def test_evidence_says_what_came_from_a_checkpoint(tmp_path):
    first, second = (
        evidence_of("prop-3.1", items=2, checkpoint=tmp_path / "journal")["prop-3.1", "all"]
        for _ in range(2)
    )
    assert second.passed
    assert second.facts == {**first.facts, "resumed": first.facts["paths"]}
    assert "from the checkpoint" in second.detail


@pytest.mark.parametrize("items", [0, -1, 7, 2.5, True])
def test_a_bound_out_of_range_is_refused(items):
    with pytest.raises(subknap.InputError, match="items"):
        evidence_of("prop-3.1", items=items)


@pytest.mark.parametrize("claims", [[], ["figure-1"], ["theorem-4"], ["prop-3.1", "x"], "x", [3]])
def test_asking_about_an_unknown_id_or_about_nothing_is_an_error(claims):
    with pytest.raises(subknap.InputError, match="claim"):
        symbolic_evidence(claims, executor=ThisProcess(), seed=0)


def test_one_id_need_not_be_in_a_list():
    assert symbolic_evidence("theorem-4.4", executor=ThisProcess(), seed=0, items=1)["theorem-4.4"]
