"""What is made of Coq's answers, on projects of one theorem."""

import signal
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

from subknap_proofs.coq.building import build, recheck
from subknap_proofs.coq.certifying import Certificate, check
from subknap_proofs.coq.failures import Rejected, Undecided
from subknap_proofs.coq.project import Project, Target

pytestmark = pytest.mark.coq

TARGET = Target("the-claim", "goal", "paper", "Statements.v", "CertifiedPaper", "", "", "")
ENDLESS = "Goal True. do 1000000000 (do 1000000000 idtac). Abort."


def checked(folder, text, seconds=3600, version="8.16.1", ending="Print Assumptions goal."):
    project = Project({TARGET.module: f"{text}\n{ending}\n"}, [TARGET])
    project.write(folder)
    certificate = Certificate(project.targets, coq=version)
    check(certificate, project, folder, 1, seconds, lambda *_: None)
    return certificate


def test_the_excluded_middle_is_allowed(tmp_path):
    certificate = checked(
        tmp_path, "Require Coq.Logic.Classical_Prop. Definition goal := Classical_Prop.classic."
    )
    assert certificate.ok
    assert certificate.assumptions == {TARGET.module: ["Classical_Prop.classic"]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Lemma gap : False. Admitted. Definition goal := gap.", "CertifiedPaper.v assumes gap"),
        (
            "Require Coq.Logic.ProofIrrelevance.\n"
            "Definition goal := ProofIrrelevance.proof_irrelevance.",
            "CertifiedPaper.v assumes ProofIrrelevance.proof_irrelevance",
        ),
        (
            "Module Classical_Prop. Axiom classic : False. End Classical_Prop.\n"
            "Definition goal := Classical_Prop.classic.",
            "coqchk finds SubKnap.CertifiedPaper.Classical_Prop.classic",
        ),
        ("Axiom unused : False. Definition goal := I.", "coqchk finds SubKnap.CertifiedPaper.unus"),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.\n"
            "Definition goal := loop 0.",
            "CertifiedPaper.v assumes",
        ),
        ("Lemma goal : 0 = 1.\nProof. reflexivity. Qed.", "Coq rejects goal, at Certified"),
    ],
)
def test_nothing_else_passes(tmp_path, text, message):
    certificate = checked(tmp_path, text)
    assert not certificate.ok
    assert not certificate.is_checked(TARGET)
    assert isinstance(certificate.failures[0], Rejected)
    assert message in str(certificate.failures[0])


@pytest.mark.parametrize(("version", "is_tried"), [("9.2", True), ("8.20.1", True), ("8.2", False)])
def test_a_rejection_by_an_untried_version_says_so(tmp_path, version, is_tried):
    rejection, *notes = checked(tmp_path, "Definition goal : False := I.", version=version).failures
    assert isinstance(rejection, Rejected)
    assert len(notes) == (not is_tried)
    assert all(f"not tried Coq {version}" in str(n) and "8.16, 8.20, 9.2" in str(n) for n in notes)


@pytest.mark.parametrize("tainted", ["First", "Second"])
def test_the_second_check_is_shared_out_without_a_gap(tmp_path, tainted):
    modules = {"First": "", "Second": "", tainted: "Axiom unused : False."}
    Project(modules, []).write(tmp_path)
    assert not build(tmp_path, modules, modules, jobs=1, seconds=3600).failures
    with pytest.raises(Rejected, match=f"SubKnap.{tainted}.unused"):
        recheck(tmp_path, list(modules), 2, 3600)


def test_assumptions_that_were_not_printed_do_not_pass(tmp_path):
    certificate = checked(tmp_path, "Definition goal := I.", ending="")
    assert not certificate.is_checked(TARGET)


def test_a_limit_leaves_it_undecided(tmp_path):
    certificate = checked(tmp_path, ENDLESS, seconds=1)
    assert not certificate.ok
    assert [type(failure) for failure in certificate.failures] == [Undecided]


def test_ctrl_c_stops_coq(tmp_path, wait_until):
    (tmp_path / "Endless.v").write_text(ENDLESS)
    program = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from subknap_proofs.coq.building import build\n"
        "build('.', {'Endless': ''}, ['Endless'], jobs=1, seconds=600)"
    )
    command = [sys.executable, "-c", program]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as run:
        provers = []

        def has_started():
            with suppress(psutil.NoSuchProcess):
                family = psutil.Process(run.pid).children(recursive=True)
                provers[:] = [one for one in family if "Endless.v" in one.cmdline()]
            return provers

        wait_until(has_started, run)
        run.send_signal(signal.SIGINT)
    wait_until(lambda: not psutil.wait_procs(provers, timeout=0)[1])
