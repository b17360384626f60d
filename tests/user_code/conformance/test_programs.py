import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from subknap_proofs.user_code.conformance import program
from subknap_proofs.user_code.conformance.checking import Examination

EXAMPLE = Path(__file__).parents[3] / "examples" / "solver.mjs"
needs_node = pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
EMPTY = """print('{"items": []}', flush=True)"""


@pytest.fixture
def conform(subknap_in_process):
    def run(*arguments):
        result = subknap_in_process("conform", "--json", "--timeout", 3600, *arguments)
        return result.returncode, json.loads(result.stdout)

    return run


@needs_node
@pytest.mark.parametrize("kind", ["coverage", "additive"])
def test_the_example_conforms(conform, kind):
    algorithms = ["--algorithm", "policy", "--algorithm", "agreedy", "--algorithm", "mgreedy"]
    flags = [*algorithms, "--kind", kind, "--ordered", "--cases", 66]
    status, result = conform(*flags, "--", "node", EXAMPLE)
    assert (status, result["ok"], result["cases"]) == (0, True, 198)
    assert result["counterexample"] is None


@needs_node
def test_a_slip_in_the_example_is_found_and_replays(conform, subknap_in_process, tmp_path):
    source = EXAMPLE.read_text()
    assert "next.size > room" in source
    (wrong := tmp_path / "my solver.mjs").write_text(source.replace("size > room", "size >= room"))
    status, result = conform("--", "node", wrong)
    found = result["counterexample"]
    assert (status, result["ok"], result["error"]) == (1, False, None)
    assert (found["capacity"], found["expected"], found["got"]) == ("1", ["i1"], [])
    replayed = subprocess.run(found["replay"], shell=True, capture_output=True, check=True)
    assert json.loads(replayed.stdout)["items"] == found["got"]
    for_people = subknap_in_process("conform", "--timeout", 3600, "--", "node", wrong).stdout
    assert found["replay"] in for_people
    assert "fits into the 1 left" in for_people


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("input(); 1 / 0", "ZeroDivisionError"),
        ("import os; os.kill(os.getpid(), 9)", "signal 9"),
        ("pass", "exited with status 0"),
        ("input(); print('hello', flush=True); input()", "printed 'hello'"),
        ("""input(); print('{"items": [0]}', flush=True); input()""", "in place of"),
        ("input(); print('[' * 100_000, flush=True); input()", "in place of"),
        ("while True: print('x' * 999, end='')", "more than 1,000,000 bytes"),
        ("while True: print(' ' * 999)", "more than 1,000,000 bytes"),
        (f"while True: {EMPTY}", "more lines than there were cases"),
    ],
)
def test_a_broken_program_gets_a_clear_report(conform, source, message):
    status, result = conform("--", sys.executable, "-S", "-c", source)
    assert (status, result["ok"], result["counterexample"]["got"]) == (1, False, None)
    assert message in result["error"]


def test_a_hanging_program_is_stopped_with_its_children(conform, tmp_path, monkeypatch, wait_until):
    os.mkfifo(pipe := tmp_path / "pipe")
    watcher = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    script = 'exec 3>"$0"; sleep 600 & echo started >&3; touch "$0.ready"; wait'

    def examine_once_started(*arguments):
        wait_until((tmp_path / "pipe.ready").exists)
        return Examination(*arguments)

    monkeypatch.setattr(program, "Examination", examine_once_started)
    monkeypatch.setattr(program, "PARTING_SECONDS", 0.1)
    status, result = conform("--timeout", 0.1, "--", "sh", "-c", script, pipe)
    assert status == 1
    assert "no answer within 0.1 s" in result["error"]
    # The pipe ends only once every process that holds it is gone.
    os.set_blocking(watcher, True)
    with open(watcher) as stream:
        assert stream.read() == "started\n"


def test_the_program_is_started_once_and_may_talk_on_standard_error(conform, tmp_path):
    source = (
        "import sys\nopen(sys.argv[1], 'a').write('x')\n"
        f"for line in sys.stdin: sys.stderr.write('.' * 100_000); {EMPTY}"
    )
    _, result = conform("--", sys.executable, "-S", "-c", source, tmp_path / "starts")
    assert (result["error"], result["counterexample"]["expected"]) == (None, ["i1"])
    assert (tmp_path / "starts").read_text() == "x"


def test_a_program_that_refuses_the_edge_cases_passes_with_a_note(subknap_in_process):
    source = f"import json, sys\nfor line in sys.stdin: 1 / json.loads(line)['capacity']; {EMPTY}"
    flags = ["--ratio", 0, "--cases", 3, "--timeout", 3600]
    run = subknap_in_process("conform", *flags, "--", sys.executable, "-S", "-c", source)
    assert (run.returncode, run.stdout[:11]) == (0, "ok: 3 cases")
    assert "no answer at capacity 0" in run.stderr


def test_a_program_that_does_not_exist_is_bad_input(subknap_in_process):
    result = subknap_in_process("conform", "--", "./no-such-program")
    assert result.returncode == 2
    assert "cannot be started" in result.stderr
