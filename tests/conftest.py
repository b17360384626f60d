import os
import subprocess
import sys
import time
from contextlib import chdir
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from subknap import Instance
from subknap_cli.main import cli

# Only ends a test that would hang. Nothing that works comes near it, however slow the machine.
PATIENCE_SECONDS = 3600

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


def pytest_sessionfinish(session):
    """With CI=true a skipped test fails the run, since nobody would read that it was skipped."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    is_ci = os.environ.get("CI", "").lower() in ("true", "1")
    if is_ci and reporter and (skipped := reporter.stats.get("skipped")):
        reporter.write_line(f"\n{len(skipped)} skipped, and with CI=true none may be", red=True)
        if session.exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED):
            session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture
def figure_4():
    return Instance.coverage(
        sizes={"i1": 5, "i2": 5, "i3": 12, "i4": 10},
        covers=[["a", "b"], ["c", "d"], ["f", "g"], ["b", "d", "e", "f"]],
        weights={"a": 4, "b": 8, "c": 3, "d": 4, "e": 4, "f": 4, "g": 8},
    )


@pytest.fixture(scope="session")
def public_data():
    named = os.environ.get("SUBKNAP_DATA")
    root = Path(__file__).parents[1]
    folder = root / named if named else root.parent / "shared" / "data"
    if not folder.is_dir():
        if named:
            pytest.fail(f"SUBKNAP_DATA: {folder} is no folder")
        pytest.skip("set SUBKNAP_DATA to the folder of the public benchmark files")
    return folder


@pytest.fixture(scope="session")
def subknap_command():
    """Runs the command in a process of its own, as a user does."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "subknap_cli", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, encoding="utf-8", **options)

    return run


@pytest.fixture(scope="session")
def subknap_in_process():
    """Like `subknap_command`, but without the second that a new process takes to start."""

    def run(*arguments, cwd=".", **options):
        words = list(map(str, arguments))
        with chdir(cwd):
            ran = CliRunner().invoke(
                cli, words, prog_name="subknap", catch_exceptions=False, **options
            )
        return subprocess.CompletedProcess(words, ran.exit_code, ran.stdout, ran.stderr)

    return run


@pytest.fixture(scope="session")
def wait_until():
    """Waits for a condition, and fails as soon as the process that should bring it about ends."""

    def wait(condition, process=None):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            assert process is None or process.poll() is None or condition(), "the process ended"
            assert time.monotonic() < deadline
            time.sleep(0.05)

    return wait
