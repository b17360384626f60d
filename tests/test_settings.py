"""The settings of the test suite itself."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(("data", "status"), [("", 1), (".", 0)])
def test_in_ci_the_public_files_must_be_found(tmp_path, data, status):
    (tests := tmp_path / "checkout" / "tests").mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("conftest.py"), tests)
    (tests / "test_it.py").write_text("def test_it(public_data): assert public_data.is_dir()")
    settings = {"CI": "true", "SUBKNAP_DATA": data, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest"]
    run = subprocess.run(command, cwd=tests, env=os.environ | settings, capture_output=True)
    assert (run.returncode, b"1 skipped" in run.stdout) == (status, bool(status))
