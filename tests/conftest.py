import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from subknap import Instance

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture
def figure_4():
    return Instance.coverage(
        sizes={"i1": 5, "i2": 5, "i3": 12, "i4": 10},
        covers=[["a", "b"], ["c", "d"], ["f", "g"], ["b", "d", "e", "f"]],
        weights={"a": 4, "b": 8, "c": 3, "d": 4, "e": 4, "f": 4, "g": 8},
    )


@pytest.fixture(scope="session")
def public_data():
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public benchmark files are not beside the checkout")
    return folder


@pytest.fixture(scope="session")
def subknap_command():
    """Runs the command in a process of its own, as a user does."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "subknap_cli", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, encoding="utf-8", **options)

    return run
