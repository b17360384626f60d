import json
import re
import subprocess
import sys
from concurrent.futures import Executor, Future
from dataclasses import replace
from fractions import Fraction
from graphlib import TopologicalSorter

import pytest

from subknap.inputs.native import from_native
from subknap.paper import greedy, policy
from subknap_proofs.kernel import smtlib, solvers
from subknap_proofs.kernel import vocabulary as v
from subknap_proofs.kernel.abbreviations import NONE_BETTER
from subknap_proofs.kernel.axioms import AXIOMS
from subknap_proofs.kernel.printing import spelt_out
from subknap_proofs.kernel.rules import SolverStep
from subknap_proofs.kernel.status import status_of
from subknap_proofs.kernel.terms import ForAll
from subknap_proofs.kernel.vocabulary import B, a, c, exp
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.paper.proofs import all_lemmas, calculus, proofs_of, tight_function
from subknap_proofs.processes.workers import Workers
from subknap_proofs.report.explaining import explanation
from subknap_proofs.testing.models import trials
from subknap_proofs.verifier import proofs as proof

THEOREMS = [theorem for claim in CLAIMS for theorem in proofs_of(claim).theorems]


class Inline(Executor):
    """Runs tasks in this process, where a test's patches apply."""

    def submit(self, fn, /, *args):
        future = Future()
        future.set_result(fn(*args))
        return future


def evidence_for(claim, executor=None, find=proofs_of, **options):
    return proof.start_proofs([claim], find, executor or Inline(), seed=0, **options)(claim)


def evidence_if_it_stated(claim, goal, lemma):
    true = proofs_of(claim)
    changed = replace(true, claim=replace(true.claim, theorems=[goal]), theorems=[lemma])
    return evidence_for(claim, find=lambda _: changed)


@pytest.fixture
def fresh_models():
    trials._evaluators.cache_clear()
    yield
    trials._evaluators.cache_clear()


def test_only_the_finite_claims_lack_a_formal_proof():
    unproved = {claim.id for claim in CLAIMS.values() if not claim.theorems}
    assert unproved == {"figure-1", "figure-3", "mgreedy-impossible"}


def test_every_lemma_has_a_witness_and_holds_on_instances():
    # The claims' own theorems are tried by verify.
    for lemma in (lemma for lemma in all_lemmas() if lemma not in THEOREMS):
        trial = trials.try_statement(lemma, seed=0)
        assert trial.nontrivial, lemma.name
        assert trial.witness is None, lemma.name


def test_no_step_has_contradictory_premises():
    for lemma in all_lemmas():
        for step in lemma.proof.written_steps:
            query = smtlib.linearised(SolverStep(step.query.premises, c < c))
            assert solvers.answer("z3", query, 60) == "sat", step.name


def test_every_axiom_is_used_and_every_name_is_distinct():
    assert set().union(*(theorem.proof.theorem.axioms for theorem in THEOREMS)) == set(AXIOMS)
    names = [lemma.name for lemma in all_lemmas()]
    assert len(set(names) - set(AXIOMS)) == len(names)


def test_the_tightness_function_is_validated_without_any_axiom_on_f():
    about_f = {"normalized", "monotone", "submodular", "valuable", "curvature", "gain"}
    for name in ("tight_monotone", "tight_submodular", "tight_curvature"):
        assert not getattr(tight_function, name).proof.theorem.axioms & about_f


def test_a_proof_is_confirmed_step_by_step_and_exported(tmp_path):
    proof, *others = evidence_for("lemma-2.1", smt2=tmp_path / "steps")
    assert status_of([proof, *others]) == "proved"
    files = sorted((tmp_path / "steps").iterdir())
    assert proof.facts["confirmed"] == proof.facts["steps"] == len(files) > 0
    for file in files:
        assert solvers.answer("cvc5", file.read_text("utf-8"), 60) == "unsat"


def test_a_killed_step_is_unknown(monkeypatch):
    monkeypatch.setattr(solvers, "STEP_SECONDS", 1e-6)
    with Workers(2) as pool:
        evidence = evidence_for("prop-3.1", pool)
    assert status_of(evidence) == "unknown"
    assert "proposition_3_1.1 (unknown)" in evidence[0].detail


@pytest.mark.parametrize("doubter", ["z3", "cvc5"])
def test_either_solver_can_withhold_a_proof(monkeypatch, doubter):
    honest = solvers.answer
    monkeypatch.setattr(
        solvers, "answer", lambda name, *rest: "unknown" if name == doubter else honest(name, *rest)
    )
    evidence = evidence_for("prop-3.1")
    assert status_of(evidence) == "unknown"
    assert f"{doubter} did not close" in evidence[0].detail


def test_a_solver_that_agrees_to_anything_is_exposed_by_the_twin(monkeypatch):
    monkeypatch.setattr(solvers, "answer", lambda *query: "unsat")
    assert status_of(evidence_for("prop-3.1")) == "unknown"


def test_a_proof_without_a_false_twin_earns_nothing():
    evidence = evidence_for("prop-3.1", find=lambda name: replace(proofs_of(name), twins=[]))
    assert status_of(evidence) == "unknown"
    assert "no false twin" in evidence[-1].detail


def test_asking_for_no_proof_earns_nothing():
    assert status_of(evidence_for("figure-1")) == "unknown"


def test_a_proof_of_something_else_earns_nothing():
    true = proofs_of("prop-3.1")
    evidence = evidence_if_it_stated("prop-3.1", CLAIMS["theorem-4.4"].theorems[0], *true.theorems)
    assert evidence[0].detail == "no proof: it shows something else"


def test_a_false_statement_is_refuted_by_a_loadable_instance():
    [twin] = proofs_of("prop-3.1").twins
    evidence = evidence_if_it_stated("prop-3.1", twin, twin)
    assert not evidence[0].passed
    assert status_of(evidence) == "refuted"
    assert evidence[1].witness["instance"]["kind"] == "table"


def test_impossible_hypotheses_earn_nothing():
    vacuous = replace(proofs_of("prop-3.1").theorems[0], given=[B < B])
    evidence = evidence_if_it_stated("prop-3.1", vacuous, vacuous)
    assert evidence[0].passed
    assert status_of(evidence) == "unknown"


@pytest.mark.parametrize(
    "false",
    [
        v.f(v.agreedy(B)) >= v.alpha(c) * v.f(v.OPT),
        v.size(v.OPT) <= B,
        NONE_BETTER,
        B > 0,
        B >= 0,
        v.size(v.POLICY) <= B,
        v.tight_c >= 0,
        v.tight_c <= 1,
        v.tight_z > 0,
        v.tight_z < 1,
        v.epsilon > 0,
        v.g(v.EMPTY) >= 0,
    ],
    ids=spelt_out,
)
def test_an_axiom_may_not_restrict_what_is_arbitrary(false):
    found = trials.try_axiom(false, seed=0).witness
    assert len(from_native(found["instance"])) > 0


def test_every_axiom_holds_on_instances():
    for name, axiom in AXIOMS.items():
        assert trials.try_axiom(axiom.formula, seed=1).witness is None, name


def test_no_axiom_speaks_of_g_and_its_proofs_use_none_on_f():
    assert not any(re.search(r"\bg\(", spelt_out(axiom.formula)) for axiom in AXIOMS.values())
    for theorem in proofs_of("submodular-definitions").theorems:
        for name in theorem.proof.theorem.axioms:
            assert not re.search(r"\bf\(", spelt_out(AXIOMS[name].formula)), name


def test_a_wrong_axiom_shows_on_instances():
    assert trials.try_axiom(ForAll([a], exp(a) >= 1 + 2 * a), seed=0).witness
    assert trials.try_axiom(c <= Fraction(9, 10), seed=0).witness


@pytest.mark.usefixtures("fresh_models")
@pytest.mark.parametrize(
    ("module", "name", "wrong", "axiom"),
    [
        (greedy, "agreedy", greedy.mgreedy, "agreedy"),
        (
            policy,
            "starting_policy",
            lambda p, items, *order: policy.update_policy(p, items, (), *order),
            "last_swap",
        ),
        (
            policy,
            "knapsack",
            lambda p, capacity, real=policy.knapsack: real(p, capacity - 1),
            "policy_step",
        ),
    ],
)
def test_the_axioms_are_tied_to_the_listings(monkeypatch, module, name, wrong, axiom):
    monkeypatch.setattr(module, name, wrong)
    assert trials.try_axiom(AXIOMS[axiom].formula, seed=0).witness


def test_sympy_rejects_a_wrong_identity():
    identity = calculus.IDENTITIES["alpha-closed-form"][-1]
    assert identity.check()
    assert not replace(identity, expected=identity.false_twin).check()
    assert not replace(identity, false_twin=identity.expected).check()


def test_queries_do_not_depend_on_hash_order():
    program = (
        "from subknap_proofs.paper.proofs.indispensable_items import lemma_4_2_iii as lemma;"
        "from subknap_proofs.kernel.smtlib import linearised;"
        "print(*(linearised(step.query) for step in lemma.proof.steps))"
    )
    first, second = (subprocess.check_output([sys.executable, "-c", program]) for _ in range(2))
    assert first == second


def test_no_two_claims_rest_on_each_other():
    graph = {claim: explanation(claim).rests_on for claim in CLAIMS}
    order = list(TopologicalSorter(graph).static_order())
    assert order.index("alpha-root") < order.index("theorem-3.6") < order.index("theorem-4.5")


def test_explain_lists_statement_steps_and_axioms(subknap_command):
    result = json.loads(subknap_command("explain", "theorem-4.5", "--json").stdout)
    assert result["rests_on"] == ["theorem-3.6", "theorem-4.4"]
    assert "f(Policy(B)) ≥ α(c)·f(S*)" in result["statements"][0]["formula"]
    assert list(result["steps"][0]["uses"]) == ["theorem_3_6", "theorem_4_4"]
    assert {"submodular", "policy_step", "exp_tangent"} <= {a["name"] for a in result["axioms"]}


def test_explain_on_finite_unknown_and_ambiguous_claims(subknap_command):
    assert "exact computation" in " ".join(subknap_command("explain", "figure-1").stdout.split())
    for claim, remedy in (("lemma-9", "the ids are"), ("lemma-4.2", "choose one of")):
        result = subknap_command("explain", claim)
        assert (result.returncode, result.stdout) == (2, "")
        assert remedy in result.stderr
