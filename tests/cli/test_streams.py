"""Commands whose standard streams are redirected, closed, full or not read."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

SUBKNAP = [sys.executable, "-m", "subknap_cli"]


@pytest.fixture
def shell(tmp_path):
    def run(arguments):
        line = f"{shlex.join(SUBKNAP)} {arguments}"
        return subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True, text=True)

    return run


def test_writing_to_standard_output_by_name_adds_to_the_log(shell, tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    assert shell("convert example:figure-4 /dev/stdout >> log").returncode == 0
    earlier, _, added = log.read_text().partition("\n")
    assert (earlier, json.loads(added)["kind"]) == ("earlier", "coverage")


def test_a_reader_that_has_left_costs_neither_the_report_nor_the_verdict(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*SUBKNAP, "verify", "figure-1", "--jobs", "1", "--junit", "r.xml"]
    status = subprocess.call(command, cwd=tmp_path, stdout=writing, stderr=writing)
    os.close(writing)
    assert status == 0
    assert "figure-1" in (tmp_path / "r.xml").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("alpha 1/2 > /dev/full", "standard output: cannot be written (No space"),
        ("--help > /dev/full", "standard output: cannot be written (No space"),
        ("alpha 1/2 >&-", "standard output: cannot be written (Bad file"),
        ("convert example:figure-4 loop", "loop: cannot be written"),
        ("vectors --out loop", "--out loop: cannot be written"),
        ("inspect loop", "loop: "),
    ],
)
def test_what_the_system_refuses_is_one_message(shell, tmp_path, arguments, message):
    if "/dev/full" in arguments and not Path("/dev/full").exists():
        pytest.skip("this system has no /dev/full")
    (tmp_path / "loop").symlink_to("loop")
    run = shell(arguments)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
    assert message in run.stderr


def test_a_failure_outranks_lost_output(shell):
    assert shell("conform -- true >&-").returncode == 1


def test_workers_need_neither_standard_input_nor_standard_error(shell):
    run = shell("worst-case --sizes 1,1 --capacity 1 --curvature 1 --json <&- 2>&-")
    assert (run.returncode, json.loads(run.stdout)["ratio"]) == (0, "1")


def test_no_module_of_the_working_folder_is_run(shell, tmp_path):
    for name in ("signal", "select", "click", "z3"):
        (tmp_path / f"{name}.py").write_text("open('imported', 'w')")
    assert shell("worst-case --sizes 1,1 --capacity 1 --curvature 1").returncode == 0
    assert not (tmp_path / "imported").exists()


def test_a_closed_standard_input_is_bad_input(shell):
    run = shell("inspect - <&-")
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
