"""`subknap verify` and `subknap_proofs.verify`, as users run them."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import subknap
from subknap import InputError, Instance
from subknap_proofs import verify
from subknap_proofs.paper.claims import ABOUT_INSTANCES, CLAIMS
from subknap_proofs.self_checks.concrete import CODE_CHECKS
from subknap_proofs.testing.checking import property_evidence

EMPTY_MGREEDY = """
from subknap.paper import greedy

greedy.mgreedy = lambda *arguments: []
"""
WITH_A_FAULT = """
import sys

sys.path.append({tests!a})
from wrong_versions.versions import ENGINE_VERSIONS

[version] = [version for version in ENGINE_VERSIONS if version.mistake == {fault!a}]
version.function.__code__ = version.code
"""
DYING_SEARCH = """
import os, signal
from subknap_proofs.testing import checking

checking.exact_evidence = lambda check: os.kill(os.getpid(), signal.SIGKILL)
"""
ENDLESS_SEARCH = """
import os, pathlib, signal
from subknap_proofs.testing import checking

signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it

def endless(check):
    pathlib.Path(f"busy-{os.getpid()}").touch()
    sum(range(10**15))

checking.exact_evidence = endless
"""


def patched(folder, source):
    """An environment in which every Python process, workers included, first runs this source."""
    (site := folder / "site").mkdir()  # workers import nothing from the working folder
    (site / "sitecustomize.py").write_text(source)
    return {**os.environ, "PYTHONPATH": str(site)}


def statuses(report):
    return {claim["id"]: claim["status"] for claim in report["claims"]}


def keys_of(value, path=""):
    """With the type of what each holds. A twin's witness has keys of its own choosing."""
    if isinstance(value, dict):
        for key, entry in value.items():
            yield f"{path}.{key}: {type(entry).__name__}"
            if key != "witness":
                yield from keys_of(entry, f"{path}.{key}")
    elif isinstance(value, list):
        for entry in value:
            yield from keys_of(entry, path)


def test_the_whole_paper_is_proved(subknap_command, tmp_path):
    run = subknap_command("verify", "--json", "--html", "a.html", "--junit", "a.xml", cwd=tmp_path)
    report = json.loads(run.stdout)
    assert statuses(report) == dict.fromkeys(CLAIMS, "proved")
    assert (run.returncode, run.stderr, report["ok"]) == (0, "", True)
    assert all(check["passed"] and check["detail"] for check in report["code"])
    assert {"fast-policy", *CODE_CHECKS} <= {check["id"] for check in report["code"]}
    released = json.loads(Path(__file__).with_name("released-report.json").read_text("utf-8"))
    assert set(keys_of(released)) <= set(keys_of(report))
    assert statuses(released).keys() <= statuses(report).keys()
    assert (report["format"], report["seed"]) == ("subknap-report/1", 0)
    assert report["versions"]["z3-solver"][0].isdigit()
    assert len(report["errata"]) > 3
    for erratum in report["errata"]:
        assert all(erratum[key] for key in ("id", "where", "printed", "witness", "repair"))

    evidence = {claim["id"]: claim["evidence"] for claim in report["claims"]}
    for claim in ABOUT_INSTANCES:
        (search,) = (piece for piece in evidence[claim] if piece["kind"] == "property")
        assert search["cases"] >= search["nontrivial"] >= 200
        assert all(twin["witness"]["instance"] for twin in search["false_twins"])
    pieces = [*report["code"], *(piece for pieces in evidence.values() for piece in pieces)]
    for piece in (piece for piece in pieces if piece["kind"] == "symbolic"):
        assert piece["twin_refuted"]
        assert piece["paths"] >= piece["nontrivial"] > 0
        assert f"{piece['paths']:,} paths" in piece["detail"]
    outcomes = evidence["lemma-4.2-iii"][-1]["branches"]
    assert len(outcomes) == 2
    assert min(outcomes.values()) >= 50
    for part in ("i", "ii", "iii"):
        runs = [piece for piece in evidence[f"lemma-4.2-{part}"] if piece["kind"] == "symbolic"]
        assert {(piece["sizes"], piece["items"]) for piece in runs} >= {("all", 3), ("sampled", 4)}

    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.html", "a.xml"]
    suite = ElementTree.parse(tmp_path / "a.xml").getroot()
    count = sum(len(report[part]) for part in ("claims", "code", "errata"))
    assert (int(suite.get("tests")), suite.get("failures")) == (count, "0")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert page.count("<summary>Proof") == sum(bool(claim.theorems) for claim in CLAIMS.values())
    assert page.count('<figure class="plot">') == 3
    assert "theorem-4.5 rests on theorem-3.6" in page


def test_the_report_depends_on_the_seed_and_not_on_jobs(subknap_in_process):
    def run(jobs):
        arguments = ["lemma-2.1", "--json", "--seed", 5, "--jobs", jobs]
        return json.loads(subknap_in_process("verify", *arguments).stdout)["claims"]

    def search(seed):
        return property_evidence(CLAIMS["lemma-2.1"].check, f"lemma-2.1/{seed}").detail

    [claim] = run(1)
    assert [claim] == run(2)
    assert claim["evidence"][-1]["detail"] == search(5) != search(6)


def test_a_failure_exits_1_and_leaves_an_instance_file(subknap_command, tmp_path):
    subknap.save(Instance.additive([1, 3], [3, 8]), tmp_path / "two.json")
    run = subknap_command(
        *("verify", "prop-3.1", "--instance", "two.json", "--counterexamples", "new/folder"),
        cwd=tmp_path,
        env=patched(tmp_path, EMPTY_MGREEDY),
    )
    assert run.returncode == 1
    assert "witness: capacity = 1; mgreedy = []; agreedy = [0]" in run.stdout
    (saved,) = (tmp_path / "new" / "folder").glob("counterexample-obeys-*")
    assert saved.name in run.stderr
    assert "- obeys-prop-3.1, FAILED: prop-3.1: false on this instance" in run.stdout
    assert "refuted" not in run.stdout
    assert f"instance: {saved.name}" in run.stdout
    assert subknap.agreedy(subknap.load(saved)).value == 3


def test_a_fault_of_the_code_exits_1_and_costs_no_proof(subknap_command, tmp_path):
    claim, fault = "prop-3.1", "Densities are ranked with `scale = 1`"
    source = WITH_A_FAULT.format(tests=str(Path(__file__).parents[1]), fault=fault)
    run = subknap_command("verify", claim, "--json", cwd=tmp_path, env=patched(tmp_path, source))
    report = json.loads(run.stdout)
    assert (run.returncode, report["ok"], statuses(report)) == (1, False, {claim: "proved"})
    assert [entry["id"] for entry in report["code"] if not entry["passed"]] == ["public-functions"]


def test_a_killed_check_is_unknown_and_exits_3(subknap_command, tmp_path):
    run = subknap_command("verify", "figure-1", "--json", env=patched(tmp_path, DYING_SEARCH))
    report = json.loads(run.stdout)
    assert (run.returncode, report["ok"], statuses(report)) == (3, False, {"figure-1": "unknown"})
    assert "killed" in report["claims"][0]["evidence"][0]["detail"]


def test_an_instance_is_tested_and_never_proved(subknap_in_process):
    run = subknap_in_process("verify", "--instance", "example:figure-4", "--json")
    report = json.loads(run.stdout)
    assert (run.returncode, report["ok"], report["errata"]) == (0, True, [])
    assert statuses(report) == {
        claim: "unknown" if claim.startswith("lemma-4") else "tested" for claim in ABOUT_INSTANCES
    }


def test_a_large_instance_says_what_was_skipped_and_why(subknap_in_process, tmp_path):
    subknap.save(
        Instance.additive([3**i for i in range(20)], [2 * 3**i + 1 for i in range(20)]),
        tmp_path / "a.json",
    )
    run = subknap_in_process("verify", "prop", "theorem-3", "--instance", tmp_path / "a.json")
    assert run.returncode == 3
    assert "skipped for size: 20 items, over the limit of 15: the optimal sets" in run.stdout
    assert run.stdout.endswith("of 2 claims on this instance, 1 tested, 1 skipped for size.\n")
    report = verify(instance=Instance.additive([1] * 1001, [1] * 1001))
    assert not report.ok
    assert all(claim.is_skipped and claim.status == "unknown" for claim in report.claims)


def test_a_callable_is_checked_before_it_is_tried():
    concave = Instance({"a": 1, "b": 2, "c": 2}, lambda items: min(len(items), 2))
    assert verify("theorem-4.5", instance=concave, jobs=1).claims[0].status == "tested"
    with pytest.raises(InputError, match="not submodular"):
        verify(instance=Instance([1, 1], lambda items: len(items) ** 2, validate="off"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["lemma-7"], "claim 'lemma-7': no id starts like this"),
        (["--jobs", "0"], "jobs: must be"),
        (["--seed", "-1"], "seed: must be"),
        (["--items", "9"], "items: "),
        (["--html", "missing/a.html"], "its folder is missing"),
        (["--junit", "."], "is a folder"),
        (["--html", "a", "--junit", "./a"], "--html goes there too"),
        (["figure-1", "--instance", "example:figure-4"], "says nothing about a given instance"),
        (["--smt2", "out", "--instance", "example:figure-4"], "smt2: no solver runs"),
    ],
)
def test_bad_input_exits_2_with_one_message(subknap_in_process, tmp_path, arguments, message):
    run = subknap_in_process("verify", *arguments, cwd=tmp_path)
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1)
    assert message in run.stderr
    assert list(tmp_path.iterdir()) == []


def running_in_group(group):
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, its_group = stat.read_text().rpartition(")")[2].split()[:3]
        except OSError:
            continue
        if int(its_group) == group and state != "Z":
            found.append(stat)
    return found


@pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="lists processes through /proc")
def test_ctrl_c_leaves_no_process(tmp_path, wait_until):
    arguments = ["verify", "figure-1", "figure-3", "--jobs", "2"]
    with subprocess.Popen(
        [sys.executable, "-m", "subknap_cli", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        cwd=tmp_path,
        env=patched(tmp_path, ENDLESS_SEARCH),
    ) as process:
        try:
            wait_until(lambda: len(list(tmp_path.glob("busy-*"))) == 2, process)
            assert len(running_in_group(process.pid)) >= 3
        finally:
            os.killpg(process.pid, signal.SIGINT)
        assert process.communicate() == ("", "interrupted\n")
    assert process.returncode == 130
    wait_until(lambda: not running_in_group(process.pid))
