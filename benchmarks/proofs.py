"""A default `verify` and a whole `certify`, on two cores: the clock, and all processes together."""

import json
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress

import psutil
from measuring import (
    RELEASE,
    SUBKNAP,
    Row,
    comparison,
    duration,
    python_paths,
    release_source,
    require,
    run_process,
)

from subknap_proofs.coq.building import INSTALL_HINT, is_installed

HEADER = ["command", "clock", "memory", "target"]
MOST_MEGABYTES = 4000
MOST_OF_RELEASE = 0.6


def rows() -> Iterator[Row]:
    yield _row("verify", most_seconds=60)
    if is_installed():
        yield _row("certify", most_seconds=300)
    else:
        yield Row(["`certify --jobs 2`", "skipped", "", INSTALL_HINT], None)


def release_rows() -> Iterator[Row]:
    """The processor time of `verify` and its workers. An exit status other than 0 is an error."""
    with release_source() as folder:
        now, before = (
            [run_process(SUBKNAP, "verify", "--jobs", 2, PYTHONPATH=path).seconds]
            for path in python_paths(folder)
        )
    yield comparison("`verify`", f"release {RELEASE}", now, before, at_most=MOST_OF_RELEASE)


def _row(command: str, most_seconds: int) -> Row:
    with tempfile.TemporaryFile() as output:
        start, peak = time.monotonic(), 0
        run = psutil.Popen(
            [SUBKNAP, command, "--jobs", "2", "--json"], stdout=output, stderr=subprocess.DEVNULL
        )
        while run.poll() is None:
            with suppress(psutil.Error):
                family = [run, *run.children(recursive=True)]
                peak = max(peak, sum(process.memory_info().rss for process in family))
            time.sleep(0.2)
        seconds, megabytes = time.monotonic() - start, peak / 1e6
        output.seek(0)
        require(run.returncode == 0 and json.load(output)["ok"], f"{command} did not succeed")
    cells = [f"`{command} --jobs 2`", duration(seconds), f"{megabytes:,.0f} MB"]
    target = f"≤ {most_seconds} s, {MOST_MEGABYTES:,} MB"
    return Row([*cells, target], seconds <= most_seconds and megabytes <= MOST_MEGABYTES)
