"""The whole command: on the shipped source, on copies with a fault, and without Coq."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import subknap_proofs
from subknap_proofs.coq import project
from subknap_proofs.coq.certifying import certify
from subknap_proofs.coq.failures import Undecided
from subknap_proofs.coq.project import requirements
from subknap_proofs.paper.claims import CLAIMS

FORBIDDEN = r"\b(Axioms?|Parameters?|Conjecture|Hypothes[ie]s|Variables?|Admitted|admit|Unset)\b"
STANDARD = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
}


@pytest.fixture
def with_fault(tmp_path, subknap_command):
    """Runs certify from a copy of the checks in which one text is replaced."""

    def run(file, old, new):
        copy = tmp_path / "source" / "subknap_proofs"
        shutil.copytree(Path(subknap_proofs.__file__).parent, copy)
        text = (copy / file).read_text("utf-8")
        assert text.count(old) == 1
        (copy / file).write_text(text.replace(old, new), "utf-8")
        env = os.environ | {"PYTHONPATH": str(copy.parent)}
        return subknap_command("certify", "--json", "--out", tmp_path / "project", env=env)

    return run


@pytest.mark.coq
def test_coq_accepts_every_claim_and_every_listing(tmp_path, subknap_command):
    run = subknap_command("certify", "--json", "--out", tmp_path)
    assert run.returncode == 0, run.stderr
    report = json.loads(run.stdout)
    assert (report["ok"], report["failures"]) == (True, [])
    for theorem in report["theorems"]:
        assert theorem["checked"], theorem
        assert set(theorem["assumptions"]) <= STANDARD, theorem
    ids = {(theorem["about"], theorem["id"]) for theorem in report["theorems"]}
    assert ids >= {("paper", claim.id) for claim in CLAIMS.values() if claim.theorems}
    assert ids >= {("code", f"listing-{name}") for name in ("agreedy", "adaptive-policy")}
    for file in tmp_path.glob("*.v"):
        assert not re.search(FORBIDDEN, file.read_text("utf-8")), file.name

    (tmp_path / "CertifiedCode.vo").unlink()
    again = subprocess.run(["make", "-C", tmp_path], capture_output=True, text=True, check=True)
    assert "Classical_Prop.classic" in again.stdout


FORGERY = """\
    from subknap_proofs.kernel import rules

    p.done(theorem_3_6(), theorem_4_4())
    true = theorem_4_4.proof.theorem
    parts = true.assumptions, true.axioms, true.steps, true.derivation, rules._SEAL
    p.theorem = rules.Theorem(p.lemma.statement, *parts)
"""
LAST_STEP = "    p.done(theorem_3_6(), theorem_4_4())\n"


@pytest.mark.coq
@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        pytest.param(
            "kernel/axioms.py",
            "exp(a) >= 1 + a",
            "exp(a) > 1 + a",
            "Coq rejects the axiom exp_tangent",
            id="a false axiom",
        ),
        pytest.param(
            "paper/claims/theorem_4_5.py",
            "THEOREM_4_5 = goal(",
            "from subknap_proofs.kernel.vocabulary import N, count\n"
            "OPTIMAL = [*OPTIMAL, count(N) <= 6]\n"
            "THEOREM_4_5 = goal(",
            "Coq rejects the statement of theorem-4.5",
            id="a weakened statement",
        ),
        pytest.param(
            "paper/proofs/adaptive.py",
            LAST_STEP,
            FORGERY,
            "Coq rejects the kernel's theorem theorem_4_5 (claim theorem-4.5)",
            id="a forged theorem",
        ),
        pytest.param(
            "paper/proofs/adaptive.py",
            LAST_STEP,
            "    p.done(theorem_3_6())\n",
            "the step theorem_4_5.1 (claim theorem-4.5) cannot be replayed",
            id="a step without its premise",
        ),
        pytest.param(
            "coq/replay/steps.py",
            '".join(map(in_coq, formulas))',
            '".join(map(in_coq, formulas)).replace("Rge", "Rgt", "prop" in name)',
            "(claim prop-3.1)",
            id="a corrupted step",
        ),
    ],
)
def test_it_bites(with_fault, file, old, new, message):
    run = with_fault(file, old, new)
    report = json.loads(run.stdout)
    assert (run.returncode, report["ok"]) == (1, False)
    assert message in run.stderr
    assert not any(one["checked"] for one in report["theorems"] if one["name"] == "theorem_4_5")


@pytest.mark.coq
def test_without_coq_it_still_writes_the_project(tmp_path, subknap_command):
    """It needs no Coq, but is too slow for the quick tests."""
    run = subknap_command("certify", "--no-build", env=os.environ | {"PATH": ""}, cwd=tmp_path)
    assert (run.returncode, run.stdout) == (0, "")
    assert "Coq has not checked it" in run.stderr
    texts = {file.stem: file.read_text("utf-8") for file in (tmp_path / "subknap-coq").glob("*.v")}
    assert {"Statements", "Replayed", "Listings"} <= texts.keys()
    assert all(set(needed) <= texts.keys() for needed in requirements(texts).values())


def test_the_folder_of_another_project_is_left_alone(tmp_path, subknap_command):
    (tmp_path / "Makefile").write_text("mine")
    run = subknap_command("certify", "--no-build", "--out", tmp_path)
    assert run.returncode == 2
    assert "holds Makefile of another project" in run.stderr
    assert (tmp_path / "Makefile").read_text() == "mine"


def test_a_second_run_loses_nothing(tmp_path, monkeypatch):
    def run(assemble):
        monkeypatch.setattr(project, "assemble", assemble)
        return certify(tmp_path, build=False, jobs=1, seconds=1, progress=lambda *_: None)

    def stopped(*_):
        raise Undecided("stopped")

    project.Project({"Ours": "old", "Mine": "added by the user"}, [], {}).write(tmp_path)
    (tmp_path / "Ours.vo").touch()
    before = {path: path.read_text() for path in tmp_path.iterdir()}
    assert not run(stopped).written
    assert {path: path.read_text() for path in tmp_path.iterdir()} == before

    assert run(lambda *_: project.Project({"Ours": "new"}, [], {})).written
    assert (tmp_path / "Ours.v").read_text() == "new"
    assert (tmp_path / "Mine.v").read_text() == "added by the user"
    assert not (tmp_path / "Ours.vo").exists()
