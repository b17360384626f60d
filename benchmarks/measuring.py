"""Timing calls and whole processes, and the rows that report them."""

import compileall
import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import NamedTuple, TypeVar

T = TypeVar("T")

SUBKNAP = str(Path(sys.executable).with_name("subknap"))
RELEASE = "f3be5b7"
_ROOT = Path(__file__).resolve().parents[1]
_FOLDERS = ["reference", "proofs_check", "cli"]


class WrongAnswer(Exception):
    """A time counts only if the answer is right."""


def require(holds: bool, what: str) -> None:
    if not holds:
        raise WrongAnswer(what)


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """Processor seconds and the result."""
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


class Run(NamedTuple):
    seconds: float  # of the processor, user and system
    megabytes: float  # peak resident memory
    output: str


def run_process(*command: object, **settings: str) -> Run:
    """Run a command from a small launcher, since a child starts with its parent's peak memory."""
    launcher = Path(__file__).with_name("launcher.py")
    with tempfile.TemporaryDirectory() as folder:
        usage = Path(folder, "usage")
        output = subprocess.run(
            [sys.executable, "-S", launcher, usage, *map(str, command)],
            stdout=subprocess.PIPE,
            encoding="utf-8",
            env={**os.environ, "PYTHONUTF8": "1", **settings},
            check=True,
        ).stdout
        seconds, megabytes = map(float, usage.read_text(encoding="utf-8").split())
    return Run(seconds, megabytes, output)


@contextmanager
def release_source() -> Iterator[Path]:
    """A temporary folder with the release's source."""
    archive = subprocess.check_output(["git", "-C", _ROOT, "archive", RELEASE, *_FOLDERS])
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        for root in (_ROOT, Path(folder)):  # so that neither side pays for compiling
            for name in _FOLDERS:
                compileall.compile_dir(root / name, quiet=1)
        yield Path(folder)


def python_paths(release: Path) -> list[str]:
    """The PYTHONPATH of this checkout, and that of the release."""
    return [os.pathsep.join(str(root / name) for name in _FOLDERS) for root in (_ROOT, release)]


@dataclass(frozen=True)
class Row:
    cells: Sequence[str]
    met: bool | None  # None where there is no target


def comparison(
    work: str,
    peer: str,
    ours: Sequence[float],
    theirs: Sequence[float],
    *,
    at_most: float | None = None,
    faster_by: float | None = None,
) -> Row:
    """The median of the ratios of times taken side by side."""
    ratio = median(mine / other for mine, other in zip(ours, theirs, strict=True))
    cells = [work, peer, duration(median(ours)), duration(median(theirs))]
    if faster_by is not None:
        target = [f"{1 / ratio:.0f} × faster", f"≥ {faster_by} × faster"]
        return Row(cells + target, 1 / ratio >= faster_by)
    if at_most is not None:
        return Row([*cells, f"{ratio:.2f} ×", f"≤ {at_most} ×"], ratio <= at_most)
    return Row([*cells, f"{ratio:.2f} ×", ""], None)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def print_table(header: Sequence[str], rows: Iterable[Row]) -> int:
    """Print Markdown as the rows come, and return the number of missed targets."""
    print("|", " | ".join([*header, "met"]), "|")
    print("|---" * (len(header) + 1) + "|", flush=True)
    missed = 0
    for row in rows:
        verdict = {True: "yes", False: "**no**", None: ""}[row.met]
        print("|", " | ".join([*row.cells, verdict]), "|", flush=True)
        missed += row.met is False
    print()
    return missed
