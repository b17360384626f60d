"""The whole command: on the shipped source, on copies with a fault, and without Coq."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import subknap_proofs
from coq.falsified import EDITS, failures_of_edited
from subknap_proofs.coq import project
from subknap_proofs.coq.certifying import certify
from subknap_proofs.coq.failures import Undecided
from subknap_proofs.paper.claims import CLAIMS

FORBIDDEN = r"\b(Axioms?|Parameters?|Conjecture|Hypothes[ie]s|Variables?|Admitted|admit|Unset)\b"
STANDARD = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
}


@pytest.fixture
def copy(tmp_path):
    """A copy of the package subknap_proofs, for a test to edit."""
    return shutil.copytree(Path(subknap_proofs.__file__).parent, tmp_path / "subknap_proofs")


def certify_one(copy, claim, module):
    return subprocess.run(
        [sys.executable, Path(__file__).with_name("one_claim.py"), claim, module, "--json"],
        env=os.environ | {"PYTHONPATH": str(copy.parent)},
        capture_output=True,
        encoding="utf-8",
    )


def edit(file, old, new):
    text = file.read_text("utf-8")
    assert text.count(old) == 1
    file.write_text(text.replace(old, new), "utf-8")


@pytest.mark.coq
def test_coq_accepts_every_statement_and_no_false_variant(tmp_path, subknap_command):
    run = subknap_command("certify", "--json", "--out", tmp_path)
    assert run.returncode == 0, run.stderr
    report = json.loads(run.stdout)
    assert (report["ok"], report["failures"]) == (True, [])
    for theorem in report["theorems"]:
        assert theorem["checked"], theorem
        assert set(theorem["assumptions"]) <= STANDARD, theorem
        assert theorem["stated_in"] in ("Statements.v", "kernel")
        stating = (tmp_path / theorem["file"]).read_text("utf-8")
        assert re.search(rf"^(Definition|Theorem) {theorem['name']}\b", stating, re.MULTILINE)
    ids = {(one["about"], one["stated_in"], one["id"]) for one in report["theorems"]}
    assert ids >= {("paper", "kernel", claim.id) for claim in CLAIMS.values() if claim.theorems}
    assert ids >= {("paper", "Statements.v", id) for id in ("runtime-polynomial", "alpha-digits")}
    assert ids >= {("code", "Statements.v", f"listing-{id}") for id in ("agreedy", "knapsack")}
    of_engine = ("greedy-order", "mgreedy", "agreedy", "policy")
    assert ids >= {("code", "Statements.v", f"engine-{id}") for id in of_engine}
    assert "subknap.engine.candidates.Candidates.take_densest" in report["translated"]
    assert report["alpha"] == {"curvature": "1", "value": "0.357799295940126180984655381164"}
    assert "subknap.paper.policy.adaptive_policy" in report["translated"]
    for file in tmp_path.glob("*.v"):
        assert not re.search(FORBIDDEN, file.read_text("utf-8")), file.name

    (tmp_path / "CertifiedCode.vo").unlink()
    again = subprocess.run(["make", "-C", tmp_path], capture_output=True, text=True, check=True)
    assert "Classical_Prop.classic" in again.stdout

    assert failures_of_edited(tmp_path, "lemma_4_2_i", "> size", ">  size") == ""
    for name, (old, new) in EDITS.items():
        assert f"Coq rejects {name}_holds" in failures_of_edited(tmp_path, name, old, new)


FORGERY = """\
    from subknap_proofs.kernel import rules

    p.done(axiom("mgreedy", b), axiom("agreedy", b))
    true = rules.axiom("mgreedy")
    parts = true.assumptions, true.axioms, true.steps, true.derivation, rules._SEAL
    p.theorem = rules.Theorem(p.lemma.statement, *parts)
"""
LAST_STEP = '    p.done(axiom("mgreedy", b), axiom("agreedy", b))\n'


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
            "paper/proofs/greedy_order.py",
            LAST_STEP,
            FORGERY,
            "Coq rejects the kernel's theorem proposition_3_1 (claim prop-3.1)",
            id="a forged theorem",
        ),
        pytest.param(
            "paper/proofs/greedy_order.py",
            LAST_STEP,
            '    p.done(axiom("mgreedy", b))\n',
            "the step proposition_3_1.1 (claim prop-3.1) cannot be replayed",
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
def test_a_fault_in_the_kernel_is_named(copy, file, old, new, message):
    edit(copy / file, old, new)
    run = certify_one(copy, "prop-3.1", "CertifiedKernel")
    assert run.returncode == 1
    assert message in run.stderr
    assert not any(one["checked"] for one in json.loads(run.stdout)["theorems"])


@pytest.mark.coq
def test_the_guides_theorem_is_certified_until_it_is_weakened(copy):
    guide = (Path(__file__).parents[2] / "docs/how-to/add-a-theorem.md").read_text("utf-8")
    for file, text in re.findall(r"```python file=proofs_check/(\S+)\n(.*?)```", guide, re.DOTALL):
        (copy.parent / file).write_text(text, "utf-8")
    statement, proof = re.findall(r"```coq\n(.*?)```", guide, re.DOTALL)
    theories = copy / "coq" / "theories"
    with (theories / "Statements.v").open("a", encoding="utf-8") as file:
        file.write(f"\n{statement}")
    (theories / "bridge/BridgeUnions.v").write_text(proof, "utf-8")
    (theories / "bridge/Bridge.v").write_text("From SubKnap Require Export BridgeUnions.")
    run = certify_one(copy, "subadditive", "CertifiedPaper")
    report = json.loads(run.stdout)
    assert report["failures"] == []
    assert "subadditive" in [one["name"] for one in report["theorems"] if one["checked"]]

    edit(copy / "paper/claims/subadditive.py", "[S, T], []", "[S, T], [f(S) <= f(T)]")
    run = certify_one(copy, "subadditive", "CertifiedPaper")
    assert run.returncode == 1
    assert "Coq rejects the statement of subadditive" in run.stderr
    assert not any(one["checked"] for one in json.loads(run.stdout)["theorems"])


def test_without_coq_it_still_writes_the_project(tmp_path, monkeypatch, subknap_in_process):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(project, "export", lambda *_: ({"Replayed": ""}, {}))
    run = subknap_in_process("certify", "--no-build", cwd=tmp_path)
    assert (run.returncode, run.stdout) == (0, "")
    assert "Coq has not checked it" in run.stderr
    written = {file.name for file in (tmp_path / "subknap-coq").iterdir()}
    assert {"Statements.v", "Replayed.v", "Listings.v", "CertifiedPaper.v", "Makefile"} <= written


def test_the_folder_of_another_project_is_left_alone(tmp_path, subknap_in_process):
    (tmp_path / "Makefile").write_text("mine")
    run = subknap_in_process("certify", "--no-build", "--out", tmp_path)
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
