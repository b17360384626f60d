"""The checks fail when they should."""

import re
from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest

from subknap import InputError, Instance
from subknap.inputs.native import from_native
from subknap.paper import greedy, policy
from subknap_proofs.claim import NOT_MET, Case
from subknap_proofs.paper.claims import CLAIMS, alpha_closed_form, figure_1, figure_3, select
from subknap_proofs.paper.claims.mgreedy_impossible import all_policies
from subknap_proofs.testing import checking, specimen
from subknap_proofs.testing.checking import exact_evidence, instance_evidence, property_evidence
from subknap_proofs.testing.enclosures import compare_greedy_share, greedy_share_bounds


@pytest.fixture
def short_search(monkeypatch):
    monkeypatch.setattr(checking, "SPARE_DRAWS", 20)
    monkeypatch.setattr(checking, "LEAST_INSTANCES", 10)


def test_an_id_is_one_claim_and_a_prefix_several():
    assert [claim.id for claim in select(["lemma-4.2-i"])] == ["lemma-4.2-i"]
    assert [claim.id for claim in select(["Theorem-4", "lemma-2", "theorem-4.4"])] == [
        "lemma-2.1",
        "theorem-4.4",
        "theorem-4.5",
    ]
    for name in ("lemma-9", "", 3):
        with pytest.raises(InputError, match=r"the ids are .*lemma-2\.1, "):
            select([name])


def test_a_failure_shrinks_to_an_instance_that_replays(monkeypatch):
    def plain_greedy(problem, items, order):
        return [step.item for step in order(problem, items, ())]

    monkeypatch.setattr(policy, "starting_policy", plain_greedy)
    evidence = property_evidence(CLAIMS["theorem-4.4"].check, "0")
    assert not evidence.passed
    instance = from_native(evidence.witness["instance"])
    assert len(instance) == 2
    problem, capacity = instance.problem, instance.capacity
    packed = policy.adaptive_policy(problem, policy.knapsack(problem, capacity))
    assert problem.f.value(packed) < problem.f.value(greedy.agreedy(problem, capacity))


@pytest.mark.parametrize("claim", ["lemma-3.2", "lemma-3.4", "lemma-3.5"])
def test_a_greedy_order_by_gain_is_noticed(claim, monkeypatch):
    monkeypatch.setattr(greedy, "ratio", lambda gain, size: gain)
    assert property_evidence(CLAIMS[claim].check, "0").witness is not None


def test_code_that_raises_fails_with_its_error(monkeypatch):
    monkeypatch.setattr(greedy, "mgreedy", lambda *arguments: [][0])
    evidence = property_evidence(CLAIMS["prop-3.1"].check, "0")
    assert not evidence.passed
    assert evidence.witness["error"] == "IndexError: list index out of range"


@pytest.mark.usefixtures("short_search")
def test_a_twin_that_survives_leaves_the_claim_undecided():
    true = CLAIMS["lemma-2.1"].check
    evidence = property_evidence(replace(true, twins={"the claim itself": true.cases}), "0")
    assert (evidence.passed, evidence.witness) == (False, None)
    assert "(the claim itself) was not refuted" in evidence.detail
    finite = CLAIMS["figure-1"].check
    evidence = exact_evidence(replace(finite, twins={"the claim itself": finite.cases}))
    assert (evidence.passed, evidence.complete, evidence.witness) == (False, False, None)


@pytest.mark.usefixtures("short_search")
def test_a_check_without_a_false_twin_is_undecided():
    for evidence in (
        property_evidence(replace(CLAIMS["lemma-2.1"].check, twins={}), "0"),
        exact_evidence(replace(CLAIMS["figure-1"].check, twins={})),
    ):
        assert (evidence.passed, evidence.complete, evidence.witness) == (False, False, None)
        assert "no false twin" in evidence.detail


@pytest.mark.usefixtures("short_search")
@pytest.mark.parametrize(
    "change", [{"cases": lambda specimen: [NOT_MET]}, {"branches": {"never reached": 1}}]
)
def test_too_few_cases_leave_the_claim_undecided(change):
    evidence = property_evidence(replace(CLAIMS["lemma-2.1"].check, **change), "0")
    assert (evidence.passed, evidence.witness) == (False, None)
    assert evidence.detail.startswith("undecided, since there were only 0 cases")


def test_a_case_that_the_arithmetic_cannot_decide_is_no_pass(monkeypatch):
    finite = CLAIMS["figure-1"].check
    undecided = [exact_evidence(replace(finite, cases=lambda: [Case(True, {}), Case(None, {})]))]
    monkeypatch.setattr(figure_1, "alpha_enclosure", lambda c, bits: (Fraction(0), Fraction(1)))
    monkeypatch.setattr(alpha_closed_form, "WORKING_PLACES", 150)
    undecided += [exact_evidence(finite), exact_evidence(CLAIMS["alpha-closed-form"].check)]
    for evidence in undecided:
        assert (evidence.passed, evidence.complete, evidence.witness) == (False, False, None)
        assert "not precise enough" in evidence.detail


def test_a_twin_that_only_raises_is_not_refuted():
    evidence = exact_evidence(replace(CLAIMS["figure-1"].check, twins={"broken": lambda: [][0]}))
    assert (evidence.passed, evidence.witness) == (False, None)


def test_a_wrong_coordinate_is_named(monkeypatch):
    monkeypatch.setattr(figure_1, "CURVE", figure_1.CURVE.replace("0.4189", "0.4190"))
    witness = exact_evidence(CLAIMS["figure-1"].check).witness
    assert witness == {"curve": "α", "c": "1/2", "printed": "0.4190"}
    monkeypatch.setitem(figure_3.DOTS, ("1", "0.25"), ("0.3416", "0.3973"))
    assert exact_evidence(CLAIMS["figure-3"].check).witness["printed"] == "0.3416"


def test_the_coordinates_are_all_that_the_paper_plots(public_data):
    paper = (public_data.parent / "paper.tex").read_text("utf-8")
    point = r"\(([-\d.]+),\s*([-\d.]+)\)"
    first, *curves = (re.findall(point, c) for c in re.findall(r"coordinates \{(.*)\}", paper))
    assert [y for _, y in first] == figure_1.CURVE.split()
    assert all([Fraction(z) for z, _ in curve] == figure_3.Z for curve in curves)
    heights = {" ".join(y for _, y in curve) for curve in curves}
    assert heights == {*figure_3.G.values(), *figure_3.H.values()}
    assert sorted(re.findall(rf"fill\] {point} circle", paper)) == sorted(figure_3.DOTS.values())


def test_all_decision_trees_are_tried():
    assert len(set(all_policies((0, 1, 2, 3)))) == 4 * (3 * (2 * 1**2) ** 2) ** 2


@pytest.mark.parametrize("c", [Fraction(1), Fraction(1, 3), Fraction(1, 10**100)])
def test_exp_is_compared_beyond_any_fixed_precision(c):
    z = Fraction(2, 5)
    with mpmath.workdps(400):
        rate = mpmath.mpf(c.numerator) / c.denominator
        near = Fraction(mpmath.nstr(-mpmath.expm1(-rate * 2 / 5) / rate, 400))
    low, high = greedy_share_bounds(c, z)
    assert low < near < high
    hair = Fraction(1, 10**350)
    assert [compare_greedy_share(c, z, near + shift) for shift in (-hair, hair)] == [1, -1]
    assert compare_greedy_share(0, z, z) == 0


def test_limits_on_work_skip_and_never_pass(monkeypatch):
    # Every set is packed at the capacity that it fills, so the policy changes 2^n - 1 times.
    halving = Instance.additive([16, 8, 4, 2, 1], [16, 8, 4, 2, 1])
    assert instance_evidence(CLAIMS["theorem-4.4"].check, halving).facts["nontrivial"] == 31
    monkeypatch.setattr(specimen, "POLICY_ITEMS_TIMES_CAPACITIES", 100)
    monkeypatch.setattr(checking, "INSTANCE_CASES", 100)
    for claim, reason in [("theorem-4.4", "20 capacities"), ("lemma-2.1", "100 cases")]:
        evidence = instance_evidence(CLAIMS[claim].check, halving)
        assert not evidence.passed
        assert f"more than {reason}" in evidence.facts["skipped"]
