"""What can be measured of a proof's being readable, for every claim."""

import json
import re
from functools import cache

import pytest

from subknap_proofs.evidence import Erratum, ExactEvidence, ProofEvidence
from subknap_proofs.kernel.names import all_names
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.paper.errata import errata_of, recompute_errata
from subknap_proofs.report.explaining import explanation
from subknap_proofs.report.page import html_page
from subknap_proofs.report.proof_text import proof_text
from subknap_proofs.report.typeset import with_scripts
from subknap_proofs.verifier.results import ClaimResult, CodeResult, Report

WITH_PROOF = [claim.id for claim in CLAIMS.values() if claim.theorems]
# A word such as on_plan, or one letter such as the G of G_j, with its prime or star.
SYMBOL = re.compile(r"S\*|[A-Za-z]{2,}(?:_[a-z]+)*|[^\W\d_]′?")
COMMON_KNOWLEDGE = {"exp"}
explained = cache(explanation)


def symbols(*texts):
    return {symbol for text in texts for symbol in SYMBOL.findall(text)}


def formulas(lines):
    return [line.formula for line in lines if line.name != "sympy"]


def introduced_by(entry):
    """The symbol that an entry explains, and not the variables that it is shown with."""
    if re.fullmatch(r"\w′?(, \w′?)*", entry):
        return symbols(entry)
    return {"Σ", "u", "ℓ"} & symbols(entry) if "Σ" in entry else set(SYMBOL.findall(entry)[:1])


def parts_of(proof):
    """Each preface with the formulas that follow it."""
    opening = [*proof.statements, *proof.false_twins]
    for part in (proof.argument, proof.general_lemmas, proof.axioms):
        yield part.preface, formulas([*opening, *part.preface.definitions, *part.lines])
        opening = []


@pytest.mark.parametrize("claim", WITH_PROOF)
def test_no_formula_exceeds_400_characters(claim):
    for _, texts in parts_of(explained(claim)):
        assert [text for text in texts if len(text) > 400] == []


@pytest.mark.parametrize("claim", WITH_PROOF)
def test_each_symbol_is_explained_before_use_and_none_in_vain(claim):
    known, defined = set(COMMON_KNOWLEDGE), []
    for preface, texts in parts_of(explained(claim)):
        for entry in preface.notation:
            if not entry.symbol.startswith(("|", "(")):
                assert introduced_by(entry.symbol) & symbols(*texts), entry
                known |= introduced_by(entry.symbol)
        for definition in preface.definitions:
            (name,) = SYMBOL.findall(definition.name)[:1]
            assert symbols(*(text for _, text in definition.rows)) <= known, name
            assert name in symbols(*(text for text in texts if text != definition.formula))
            known.add(name)
            defined.append(name)
        assert symbols(*texts) <= known
    assert len(defined) == len(set(defined))


@pytest.mark.parametrize("claim", WITH_PROOF)
def test_a_proof_opens_with_its_idea_and_cites_only_what_is_shown(claim):
    proof = explained(claim)
    assert 60 < len(proof.idea) < 700
    lines = [*proof.argument.lines, *proof.general_lemmas.lines, *proof.axioms.lines]
    shown = {line.name for line in lines} | set(proof.cited) | {"induction hypothesis"}
    assert {name for line in lines for name in line.uses} <= shown
    assert all(line.words for line in lines)


def test_the_invariants_of_theorem_4_4_are_stated_once_and_used_by_name():
    proof = explained("theorem-4.4")
    assert {"on_plan(t)", "matches(t)"} <= {d.name for d in proof.argument.preface.definitions}
    kept = next(line for line in proof.argument.lines if line.name == "plan_is_kept")
    hypotheses = ("if", "t ≥ 0"), ("and", "on_plan(t)")
    assert kept.rows == (("for all", "t"), *hypotheses, ("then", "on_plan(t + 1)"))
    assert not {"δ", "φ", "Γ"} & symbols(*(e.symbol for e in proof.argument.preface.notation))


def test_every_name_is_used_and_none_is_also_a_lemma_or_an_axiom():
    everything = [explained(claim).to_json() for claim in WITH_PROOF]
    names = {name.written.split("(")[0] for name in all_names()}
    assert names == {d["name"].split("(")[0] for one in everything for d in one["definitions"]}
    assert not names & {line["name"] for one in everything for line in one["steps"] + one["axioms"]}


def text_of(claim):
    rows = proof_text(CLAIMS[claim], explained(claim), errata_of(claim), 60)
    return " ".join(" ".join(row.text for row in rows).split())


def test_the_text_has_the_claims_own_errata():
    assert "[last-display] Theorem 3.6, the last display of the proof (error)" in text_of(
        "theorem-3.6"
    )
    assert "last-display" not in text_of("theorem-4.4")
    assert "figure-3-caption" in text_of("figure-3")


def test_the_text_has_the_coq_statement_or_says_that_there_is_none():
    assert "Definition lemma_4_2_i := forall I theta k, valid I ->" in text_of("lemma-4.2-i")
    assert "lemma_4_2_ii" not in text_of("lemma-4.2-i")
    unstated = [claim for claim in CLAIMS if "has Coq prove this" not in text_of(claim)]
    assert sorted(unstated) == ["balanced-tightness", "figure-3"]
    assert "Statements.v leaves this claim out" in text_of("balanced-tightness")
    assert "Coq does not check this claim" in text_of("figure-3")


def test_the_json_of_a_finite_claim_has_the_same_keys(subknap_in_process):
    result = json.loads(subknap_in_process("explain", "figure-3", "--json").stdout)
    assert [result[key] for key in ("statements", "steps", "axioms", "rests_on")] == [[]] * 4
    assert [erratum["grade"] for erratum in result["errata"]] == ["omission"]


def test_subscripts_may_nest():
    assert with_scripts("G_(cursor(t) − 1)[N_(s(i_k′))], on_plan(t)") == (
        "G<sub>cursor(t) − 1</sub>[N<sub>s(i<sub>k′</sub>)</sub>], on_plan(t)"
    )


@pytest.fixture
def page_of(monkeypatch):
    monkeypatch.setattr("subknap_proofs.report.page._paper_plots", list)
    proved = ProofEvidence(True, "derived", complete=True, steps=1)
    claims = tuple(ClaimResult(claim, (proved,)) for claim in ("theorem-3.6", "theorem-4.4"))
    return lambda errata=(), code=(): html_page(Report(claims, errata, 0, {}, code=code))


def test_the_page_shows_errata_with_their_claim_and_every_link_leads_somewhere(page_of):
    page = page_of(tuple(recompute_errata()), (CodeResult("ok", ExactEvidence(True, "fine")),))
    _, first, second = (part.split("</article>")[0] for part in page.split("<article"))
    assert ("last display" in first, "last display" in second) == (True, False)
    assert "on_plan(t + 1)" in second
    assert "Definition theorem_3_6 :=\n  forall I B, valid I -&gt; B &gt; 0" in first
    assert "Definition reaches_alpha" in first
    assert "Definition theorem_3_6" not in second
    for needed in ("arXiv:2209.09668", "What you must trust", "A false twin is"):
        assert needed in page
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(ids)
    assert page.index('id="claims"') < page.index('id="code"')


def test_the_page_puts_a_fault_of_the_code_first_and_accuses_nobody_of_a_lost_check(page_of):
    fault = CodeResult("engine", ExactEvidence(False, "it differs", witness={"capacity": 1}))
    lost = Erratum("lost", "All errata", "", "the worker died", "", False, recomputed=False)
    page = page_of((lost,), (fault,))
    assert page.index("it differs") < page.index('class="overview"')
    assert "the worker died" in page
    assert "The paper says" not in page
    assert ">unconfirmed<" not in page
