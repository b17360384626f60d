"""A prover that is missing or broken leaves everything undecided, and says what to install."""

import json
import shutil
import subprocess

import pytest

from subknap_proofs.coq import project
from subknap_proofs.coq.building import build, recheck

WORKS = "echo 9.2.0 5.3.0"
NO_LIBRARY = f"""case "$*" in
    *-print-version) {WORKS};;
    *) echo "Error: Cannot find a physical path bound to logical path Reals" >&2; exit 1;;
esac"""
SUMMARY = "printf '* Theory: Set is predicative\\n* Axioms: <none>\\n'"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Leaves only these shell scripts on the PATH. The log has a line for each call of one."""
    folder, log = tmp_path / "bin", tmp_path / "log"
    folder.mkdir()

    def only(shell="/bin/sh", **scripts):
        for name, script in scripts.items():
            (folder / name).write_text(f'#!{shell}\necho {name} "$@" >> "{log}"\n{script}\n')
            (folder / name).chmod(0o755)
        monkeypatch.setenv("PATH", str(folder))
        return log

    return only


@pytest.mark.parametrize(
    ("scripts", "advice"),
    [
        pytest.param({}, ["apt install coq", "brew install coq"], id="no prover"),
        pytest.param({"coqc": WORKS}, ["apt install coq"], id="no checker"),
        pytest.param(
            {"rocq": NO_LIBRARY, "rocqchk": WORKS},
            ["apt install libcoq-stdlib", "opam install rocq-stdlib", "Cannot find a physical"],
            id="no standard library",
        ),
        pytest.param({"coqc": "exit 127", "coqchk": WORKS}, ["Install it again"], id="an error"),
        pytest.param({"coqc": "kill -9 $$", "coqchk": WORKS}, ["Install it again"], id="a crash"),
        pytest.param(
            {"coqc": WORKS, "coqchk": WORKS, "shell": "/no/such/shell"},
            ["Install it again"],
            id="a program that cannot start",
        ),
        pytest.param(
            {"coqc": WORKS, "coqchk": "echo bad version number >&2; exit 1"},
            ["same installation as coqc", "bad version number"],
            id="the checker of another version",
        ),
    ],
)
def test_it_stops_before_the_export(install, monkeypatch, subknap_in_process, scripts, advice):
    install(**scripts)
    monkeypatch.delattr(project, "export")
    run = subknap_in_process("certify", "--json")
    report = json.loads(run.stdout)
    assert (run.returncode, report["ok"], report["coq"]) == (3, False, None)
    assert not any(theorem["checked"] for theorem in report["theorems"])
    assert all(words in run.stderr for words in advice), run.stderr


def test_without_a_prover_the_project_is_still_written(install, tmp_path, subknap_in_process):
    install()
    run = subknap_in_process("certify", "--alpha", "1", "--out", tmp_path / "proof")
    assert (run.returncode, run.stdout) == (3, "")
    assert "Coq has not checked it" in run.stderr
    assert (tmp_path / "proof" / "CertifiedDigits.v").exists()


@pytest.mark.parametrize(
    ("installed", "compiler", "checker"),
    [
        (["coqc", "coqchk"], "coqc", "coqchk"),
        (["rocq", "rocqchk"], "rocq compile", "rocqchk"),
        (["coqc", "coqchk", "rocq", "rocqchk"], "rocq compile", "rocqchk"),
    ],
)
def test_we_and_make_call_the_same_programs(install, tmp_path, installed, compiler, checker):
    make, modules = shutil.which("make"), {"Only": ""}
    log = install(**dict.fromkeys(installed, SUMMARY))
    project.Project(modules, []).write(tmp_path)
    build(tmp_path, modules, modules, jobs=1, seconds=3600)
    recheck(tmp_path, ["Only"], 1, 3600)
    subprocess.run([make, "-C", tmp_path, "check"], check=True, capture_output=True)
    calls = [line.partition(" -")[0] for line in log.read_text().splitlines()]
    assert calls == [compiler, checker] * 2
