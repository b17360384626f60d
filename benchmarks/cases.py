"""`cases.py FILE WORK...` does some work on saved data in a fresh process, with any release.

It prints the processor seconds from the data to the answer, the peak of memory above what the
process had after its imports, in bytes, and a digest of the answer.
"""

import hashlib
import pickle
import resource
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy
from measuring import run_process, timed

import subknap

# Short work is repeated for this long, and its least time counts.
REPEAT_SECONDS = 0.5

WORKS: dict[str, Callable[[subknap.Instance], Any]] = {
    "AGreedy": lambda instance: subknap.agreedy(instance).items,
    "the policy": lambda instance: subknap.Policy(instance).pack().items,
    "the curvature": lambda instance: instance.curvature,
    "AGreedy and `bound`": lambda instance: (
        subknap.bound(instance, subknap.agreedy(instance)).value
    ),
    "the optimum": lambda instance: subknap.optimum(instance).value,
}


class Data(NamedTuple):
    """What a user holds before calling subknap."""

    kind: str
    sizes: Any
    f: Any
    capacity: int

    def instance(self) -> subknap.Instance:
        build = getattr(subknap.Instance, self.kind)
        return build(self.sizes, self.f, capacity=self.capacity)

    def saved(self, path: Path) -> Path:
        with path.open("wb") as file:
            pickle.dump(tuple(self), file, protocol=5)
        return path


class Measured(NamedTuple):
    seconds: float
    bytes: int
    answer: str


def sizes_of(count: int, largest: int = 10) -> numpy.ndarray:
    return numpy.random.default_rng(0).integers(1, largest + 1, count)


def measured(saved: Path, *works: str, **settings: str) -> Measured:
    """These works on one instance of the saved `Data`. `settings` are environment variables."""
    seconds, used, answer = run_process(
        sys.executable, __file__, saved, *works, **settings
    ).output.split()
    return Measured(float(seconds), int(used), answer)


def _peak() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024)


def _main(saved: str, *works: str) -> None:
    import scipy.sparse  # noqa: F401, so that its memory is not counted

    for build in (subknap.Instance.facility, subknap.Instance.influence):  # imports all it needs
        tiny = numpy.random.default_rng(0).integers(0, 9, (14, 80)) / 8
        subknap.optimum(build(sizes_of(14), tiny), 10)
    before = _peak()
    with open(saved, "rb") as file:
        data = Data(*pickle.load(file))

    def work() -> list[Any]:
        instance = data.instance()
        return [WORKS[name](instance) for name in works]

    seconds, answers = timed(work)
    used, times = _peak() - before, [seconds]
    while sum(times) < REPEAT_SECONDS:
        times.append(timed(work)[0])
    sys.set_int_max_str_digits(0)
    print(min(times), used, hashlib.sha256(repr(answers).encode()).hexdigest())


if __name__ == "__main__":
    _main(*sys.argv[1:])
