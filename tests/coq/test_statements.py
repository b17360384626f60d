"""Every statement gets its theorem, and its text can be read without Coq."""

import re
from pathlib import Path

import pytest

from coq.falsified import EDITS
from subknap_proofs.coq import certifying, project
from subknap_proofs.coq.certifying import Certificate, certify, check
from subknap_proofs.coq.statements import hand_written, statements_in, statements_of
from subknap_proofs.coq.translation import Translation, Untranslatable
from subknap_proofs.paper.claims import CLAIMS

TRUE = "(* paper: true *)\nDefinition truth := 0 = 0.\n\n"
TRUE_HOLDS = "From SubKnap Require Import Statements.\nDefinition truth_holds : truth := eq_refl."
MARKER = "(* paper: false *)\n"
FALSE = "Definition lie := 0 = 1.\n"
REJECTED = "Coq rejects the statement of false"
UNMARKED = "lie stands in Statements.v without a theorem"


@pytest.fixture
def failures_with(tmp_path, monkeypatch):
    """Certifies a development whose only proof is that of TRUE, with more text after TRUE."""

    def run(text, proofs=""):
        files = {"Statements": TRUE + text, "Bridge": f"{TRUE_HOLDS}\n{proofs}"}
        monkeypatch.setattr(project, "hand_written", lambda: files)
        monkeypatch.setattr(project, "export", lambda *_: ({}, {}))
        goals = [one for one in project.targets() if one.stated_in != "kernel"]
        whole = project.assemble(goals, 1, lambda *_: None)
        kept = ["Statements", "Bridge", "ListedStatements", "CertifiedPaper"]
        small = project.Project({one: whole.modules[one] for one in kept}, goals, whole.subjects)
        small.write(tmp_path)
        certificate = Certificate(goals, coq="8.16.1")
        check(certificate, small, tmp_path, 1, 3600, lambda *_: None)
        assert certificate.ok == (not certificate.failures)
        return "\n".join(map(str, certificate.failures))

    return run


@pytest.mark.coq
def test_definitions_that_state_nothing_need_no_theorem(failures_with):
    assert failures_with("Definition is_one n := n = 1.\nDefinition item := nat.\n") == ""


@pytest.mark.coq
def test_what_any_theorem_of_a_file_assumes_is_found(failures_with):
    text = f"{MARKER}Definition irrelevance := forall (P : Prop) (p q : P), p = q.\n"
    proof = "Require Import ProofIrrelevance. Definition irrelevance_holds := proof_irrelevance."
    assert re.search(r"assumes \S*proof_irrelevance", failures_with(text, proof))


@pytest.mark.coq
@pytest.mark.parametrize(
    ("text", "message"),
    [
        pytest.param(MARKER + "(* A remark. *)\n" + FALSE, REJECTED, id="a comment between"),
        pytest.param(
            MARKER + "\nOpen Scope nat_scope.\n" + FALSE, REJECTED, id="a command between"
        ),
        pytest.param(MARKER + "Definition lie n := n = 1.\n", REJECTED, id="a parameter"),
        pytest.param(FALSE, UNMARKED, id="no marker"),
        pytest.param("(* papre: false *)\n" + FALSE, UNMARKED, id="a misspelt marker"),
        pytest.param(MARKER + "Example lie := 0 = 1.\n", UNMARKED, id="another keyword"),
        pytest.param("Local " + FALSE, UNMARKED, id="local"),
        pytest.param(f"Module Inner.\n{FALSE}End Inner.\n", "Inner." + UNMARKED, id="in a module"),
        pytest.param("Record lie : Prop := { why : 0 = 1 }.\n", UNMARKED, id="a record"),
        pytest.param(
            "Definition claim := Prop.\nDefinition lie : claim := 0 = 1.\n",
            UNMARKED,
            id="another name for Prop",
        ),
        pytest.param(
            f'(* "(*" *)\n{MARKER}{FALSE}(* "*)" *)\n', UNMARKED, id="brackets in quotation marks"
        ),
        pytest.param(
            f"Definition {'very_' * 20}long_lie := 0 = 1.\n",
            UNMARKED,
            id="a name that fills a line",
        ),
    ],
)
def test_no_statement_is_skipped(failures_with, text, message):
    assert message in failures_with(text)


def untranslatable():
    raise Untranslatable("greedy.py:1: a lambda")


@pytest.mark.coq
@pytest.mark.parametrize(
    ("translate", "message"),
    [
        (untranslatable, "Listings.v cannot be translated from Python: greedy.py:1: a lambda"),
        (lambda: Translation("Definition py := 1.", []), "Coq rejects the statement of run"),
    ],
)
def test_a_fault_in_a_listing_leaves_the_paper_checked(monkeypatch, translate, message):
    files = {
        "Statements": TRUE,
        "Bridge": TRUE_HOLDS,
        "CodeStatements": "From SubKnap Require Import Listings.\n"
        "(* code: run *)\nDefinition runs := py = 0.",
        "CodeBridge": "From SubKnap Require Import CodeStatements.\n"
        "Definition runs_holds : runs := eq_refl.",
    }
    digits = project.Target("digits", "d", "paper", "", "CertifiedDigits", "", "True", "exact I")
    monkeypatch.setattr(certifying, "rounded_alpha", lambda *_: (0, digits))
    monkeypatch.setattr(project, "CLAIMS", {})
    monkeypatch.setattr(project, "hand_written", lambda: files)
    monkeypatch.setattr(project, "export", lambda *_: ({}, {}))
    monkeypatch.setattr(project, "TRANSLATED_FILES", {"Listings": translate})
    report = certify(None, build=True, jobs=1, seconds=3600, progress=lambda *_: None).to_json()
    checked = {one["id"]: one["checked"] for one in report["theorems"]}
    assert (report["ok"], checked) == (False, {"true": True, "run": False, "digits": True})
    [failure] = report["failures"]
    assert message in failure


def test_no_proof_about_the_paper_rests_on_a_translation():
    files = hand_written() | dict.fromkeys(project.TRANSLATED_FILES, "")
    beneath = project.foundations(files)
    assert beneath["Bridge"].isdisjoint(project.TRANSLATED_FILES)
    assert "Listings" in beneath["CodeBridge"]


def test_a_statement_comes_with_its_comment_and_the_definitions_beneath_it():
    source = (
        "(* A heading. *)\n\n(* One. *)\nDefinition one := 1.\nDefinition unused := 0.\n"
        "Definition two := one + one.\n\n"
        "(* Not unused. *)\n(* paper: sum *)\nDefinition sum_is :=\n  two = 2.\n"
    )
    [found] = statements_in({"Statements": source})
    assert (found.id, found.name, found.file) == ("sum", "sum_is", "Statements.v")
    assert found.text == "(* Not unused. *)\nDefinition sum_is :=\n  two = 2."
    assert found.definitions == ("(* One. *)\nDefinition one := 1.", "Definition two := one + one.")


def test_the_statements_about_the_paper_are_its_claims_and_stand_alone():
    files = hand_written()
    stated = {one.id for one in statements_in(files) if one.file == "Statements.v"}
    assert stated - CLAIMS.keys() == {"figure-4"}
    assert CLAIMS.keys() - stated == {"figure-3", "balanced-tightness"}
    assert statements_of("figure-3") == []
    assert {one.id for one in statements_in(files) if one.name in EDITS} == stated - {"figure-4"}
    assert not re.search(r"\b(the_|kernel_|law_)\w", files["Statements"])
    assert project.requirements(files)["Statements"] == []


def test_the_table_of_claims_agrees_with_the_code():
    page = (Path(__file__).parents[2] / "docs" / "claims.md").read_text("utf-8")
    rows = re.findall(r"^\| `(\S+)` \| (.*) \| (.*) \| `(\w+)` \| (.*) \|$", page, re.MULTILINE)
    assert [row[0] for row in rows] == list(CLAIMS)
    for id, place, summary, status, theorems in rows:
        claim, targets = CLAIMS[id], [one for one in project.targets() if one.id == id]
        stated = [one for one in targets if one.stated_in != "kernel"]
        assert re.findall(r"`(\w+)`", theorems) == [one.name for one in stated or targets]
        numbered = re.findall(r"(?:Lemma|Proposition|Theorem|Figure|Section) [\d.]+", claim.title)
        assert all(number in place for number in numbered), id
        assert summary == claim.summary
        # That a run of `verify` gives each claim this status is tested with that command.
        assert (status == "proved") == bool(claim.theorems or claim.check.complete), id
