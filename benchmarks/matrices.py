"""Facility location and influence on matrices: beside submodlib, and at scale."""

import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from statistics import median

import numpy
from cases import WORKS, Data, measured, sizes_of
from measuring import Row, comparison, duration, require, timed
from scipy import sparse
from sklearn.datasets import load_digits
from sklearn.metrics.pairwise import cosine_similarity, euclidean_distances, rbf_kernel
from submodlib import FacilityLocationFunction

import subknap

GROWTH_HEADER = ["the policy on", "entries", "ten times the entries", "time", "memory", "target"]
CAPACITY = 100
ROUNDS = 9
MOST_GROWTH = 13
MOST_MATRICES = 3
# The most that each work may take, as a multiple of submodlib's time.
TARGETS = {"AGreedy": 1, "the policy": 1.5, "the curvature": 1.5, "AGreedy and `bound`": None}
# For AGreedy on random points, by their number and the capacity.
POINT_TARGETS = {(300, 50): 3, (1138, 150): 1, (1138, 1000): 1, (3000, 150): 0.5, (3000, 2000): 0.5}


def similarities() -> Iterator[tuple[str, Data]]:
    images = load_digits().data
    yield "digits, cosine", _facility(cosine_similarity(images))
    yield "digits, RBF", _facility(rbf_kernel(images, gamma=1e-3))
    points = numpy.random.default_rng(0).random((3000, 2), numpy.float32)
    distances = euclidean_distances(numpy.concatenate([points, points[:500]]))
    yield "3,500 points, float32, 500 twice", _facility(distances.max() - distances)


def random_points(dimensions: int, gamma: float) -> Iterator[tuple[str, Data]]:
    """RBF similarities of points in the unit cube, with sizes from 1 to 20."""
    for count, capacity in POINT_TARGETS:
        points = numpy.random.default_rng(count).random((count, dimensions))
        data = Data("facility", sizes_of(count, 20), rbf_kernel(points, gamma=gamma), capacity)
        yield (
            f"{count:,} points in {dimensions} dimensions, γ = {gamma}, capacity {capacity:,}",
            data,
        )


def growing() -> Iterator[tuple[str, Data, Data]]:
    """Pairs of matrices, the second with ten times the entries."""
    for kind in ("facility", "influence"):
        yield f"{kind}, dense", _dense(kind, 632), _dense(kind, 2000)
        yield f"{kind}, sparse", _sparse(kind, 20_000), _sparse(kind, 200_000)


def point_rows() -> Iterator[Row]:
    for shape in [(2, 10), (2, 100), (8, 1)]:
        for name, data in random_points(*shape):
            target = POINT_TARGETS[len(data.sizes), data.capacity]
            yield from _beside_submodlib(name, data, {"AGreedy": target})


def peer_rows() -> Iterator[Row]:
    for name, data in similarities():
        yield from _beside_submodlib(name, data, TARGETS)
    yield _memory(*next(similarities()))


def growth_rows() -> Iterator[Row]:
    for name, *pair in growing():
        with tempfile.TemporaryDirectory() as folder:
            paths = [data.saved(Path(folder, str(data.f.size))) for data in pair]
            rounds = [[measured(path, "the policy") for path in paths] for _ in range(3)]
        time = median(large.seconds / small.seconds for small, large in rounds)
        memory = median(large.bytes / small.bytes for small, large in rounds)
        described = [
            f"{data.f.size:,}: {duration(median(run.seconds for run in runs))}, "
            f"{runs[0].bytes / 1e6:.0f} MB"
            for data, runs in zip(pair, zip(*rounds, strict=True), strict=True)
        ]
        ratios = [f"{time:.1f} ×", f"{memory:.1f} ×", f"≤ {MOST_GROWTH} ×"]
        yield Row([name, *described, *ratios], max(time, memory) <= MOST_GROWTH)


def _beside_submodlib(name: str, data: Data, targets: Mapping[str, float | None]) -> Iterator[Row]:
    _, sizes, cells, capacity = data

    def submodlib() -> list[int]:
        f = FacilityLocationFunction(len(cells), "dense", separate_rep=False, sijs=cells)
        picks = f.maximize(
            capacity,
            "LazyGreedy",
            show_progress=False,
            costs=sizes.tolist(),
            costSensitiveGreedy=True,
        )
        return [item for item, _ in picks]

    def ours(work: str) -> Callable[[], object]:
        return lambda: WORKS[work](data.instance())

    packing = subknap.agreedy(built := data.instance())
    theirs = built.value(submodlib())
    in_floats = cells[list(packing.items)].max(axis=0).sum(dtype=float)
    require(abs(packing.value / in_floats - 1) < 1e-6, f"the value on {name} is f of the items")
    require(packing.size <= capacity and packing.value > 0.95 * theirs, f"AGreedy on {name}")
    solvers = [submodlib, *map(ours, targets)]
    rounds = [[timed(solver)[0] for solver in solvers] for _ in range(ROUNDS)]
    by_peer, *by_us = zip(*rounds, strict=True)
    for (work, target), times in zip(targets.items(), by_us, strict=True):
        value = f" (value {float(packing.value):.1f})" if work == "AGreedy" else ""
        peer = f"submodlib-py (value {float(theirs):.1f})"
        yield comparison(f"{work} on {name}{value}", peer, times, by_peer, at_most=target)


def _memory(name: str, data: Data) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        used = measured(data.saved(Path(folder, "data")), *TARGETS).bytes
    times = used / data.f.nbytes
    work = f"memory for all four on {name}, above the imports, with the user's matrix"
    megabytes = (f"{count / 1e6:.0f} MB" for count in (used, data.f.nbytes))
    cells = [work, "the matrix", *megabytes, f"{times:.2f} ×", f"≤ {MOST_MATRICES} ×"]
    return Row(cells, times <= MOST_MATRICES)


def _facility(cells: numpy.ndarray) -> Data:
    return Data("facility", sizes_of(len(cells)), cells, CAPACITY)


def _dense(kind: str, count: int) -> Data:
    cells = numpy.random.default_rng(count).random((count, count))
    return Data(kind, sizes_of(count), cells if kind == "facility" else cells / 10, CAPACITY)


def _sparse(kind: str, count: int) -> Data:
    """Square, with ten entries in each row."""
    rng = numpy.random.default_rng(count)
    columns = rng.integers(count // 10, size=(count, 10)) + numpy.arange(10) * (count // 10)
    parts = rng.random(columns.size), columns.ravel(), numpy.arange(count + 1) * 10
    return Data(kind, sizes_of(count), sparse.csr_array(parts, shape=(count, count)), count // 100)
