"""The algorithms beside those of an earlier release, which git supplies."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median

import matrices
import numpy
import scale
from cases import Data, Measured, measured
from greedy_peers import as_python_sets
from measuring import RELEASE, Row, duration, python_paths, release_source, require, run_process

HEADER = ["work", "now", f"release {RELEASE}", "time", "memory", "target"]
MOST = 1.25
ROUNDS = 3
# Below this, the peak of memory says more about the allocator than about the work.
LEAST_BYTES = 4_000_000


def call_rows(data: Path | None) -> Iterator[Row]:
    """Calls of the library, from the user's own data to the answer."""
    with release_source() as folder:
        for name, case, works in _calls(data):
            saved = case.saved(folder / "data")
            for work in works:
                yield _row(f"{work} on {name}", partial(measured, saved, work), folder, ROUNDS)


def command_rows(data: Path | None, count: int) -> Iterator[Row]:
    """Whole processes on files with this many items."""
    rounds = ROUNDS if count <= scale.SMALL else 1
    with release_source() as folder:
        if data and count <= scale.SMALL:
            command = [*scale.COMMANDS["`solve`"], "--capacity", 100, data / "rail516.txt"]
            yield _row("`solve` on rail516", partial(_process, command), folder, rounds)
        for family, generate, works in scale.FAMILIES:
            generate(count).write(path := folder / "instance.json")
            for work in works:
                run = partial(_process, [*scale.COMMANDS[work], path])
                yield _row(f"{work} on {family}, {count:,} items", run, folder, rounds)


def _calls(data: Path | None) -> Iterator[tuple[str, Data, list[str]]]:
    if data:
        sizes, covers, _ = as_python_sets(data / "scpnrg1.txt")
        yield "scpnrg1", Data("coverage", sizes, covers, 100), ["AGreedy", "the policy"]
    for name, case in matrices.random_points(2, 10):
        yield name, case, ["AGreedy"]
    for name, case in matrices.similarities():
        yield name, case, list(matrices.TARGETS)
    for name, *pair in matrices.growing():
        for case in pair:
            yield f"{name}, {case.f.size:,} entries", case, ["the policy"]
    rng = numpy.random.default_rng(10)
    sizes, benefits = rng.integers(1, 11, 60), rng.integers(0, 100, (60, 300))
    targets = (rng.choice(300, 30, replace=False).tolist() for _ in sizes)
    reaches = [{target: int(rng.integers(1, 100)) / 100 for target in row} for row in targets]
    yield "facility, 60 items", Data("facility", sizes, benefits, 20), ["the optimum"]
    yield "influence, 60 items", Data("influence", sizes, reaches, 20), ["the optimum"]


def _process(command: list[object], **settings: str) -> Measured:
    run = run_process(*command, **settings)
    return Measured(run.seconds, int(run.megabytes * 1e6), run.output)


def _row(work: str, measure: Callable[..., Measured], release: Path, rounds: int) -> Row:
    """The two take turns, and the median of the ratios counts."""
    pairs = [[measure(PYTHONPATH=path) for path in python_paths(release)] for _ in range(rounds)]
    require(all(now.answer == old.answer for now, old in pairs), f"{work}: the release's answer")
    time = median(now.seconds / old.seconds for now, old in pairs)
    memory = median(max(now.bytes, LEAST_BYTES) / max(old.bytes, LEAST_BYTES) for now, old in pairs)
    usage = (
        f"{duration(median(run.seconds for run in runs))}, {runs[0].bytes / 1e6:,.0f} MB"
        for runs in zip(*pairs, strict=True)
    )
    cells = [work, *usage, f"{time:.2f} ×", f"{memory:.2f} ×", f"≤ {MOST} ×"]
    return Row(cells, max(time, memory) <= MOST)
