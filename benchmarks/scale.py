"""Whole processes on large inputs: absolute limits, and growth with ten times the items."""

import json
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from statistics import median
from typing import Any

import generated
from generated import Generated
from measuring import SUBKNAP, Row, Run, duration, require, run_process

import subknap

LIMITS_HEADER = ["work", "time", "memory", "target"]
GROWTH_HEADER = ["instance", "work", "100,000 items", "1,000,000 items", "time", "memory", "target"]
SMALL, LARGE = 100_000, 1_000_000
MOST_GROWTH = 13
ROUNDS = 3

COMMANDS: dict[str, list[object]] = {
    "`solve`": [SUBKNAP, "solve", "--json"],
    "`inspect`": [SUBKNAP, "inspect", "--json"],
    "`Policy.run`": [sys.executable, Path(__file__).with_name("run_policy.py")],
}
FAMILIES: list[tuple[str, Callable[[int], Generated], list[str]]] = [
    ("coverage", generated.coverage, ["`solve`", "`inspect`"]),
    ("named", generated.named, ["`solve`", "`inspect`"]),
    ("weighted", generated.weighted, ["`solve`", "`inspect`"]),
    ("many misses", generated.many_misses, list(COMMANDS)),
]


class Scale:
    """The growth table comes first, since the table of limits quotes one of its runs."""

    def __init__(self, data: Path | None) -> None:
        self._data = data
        self._large: dict[tuple[str, str], Run] = {}

    def growth_rows(self) -> Iterator[Row]:
        for family, generate, works in FAMILIES:
            for work, rounds in _measure(generate, works).items():
                small, large = (_middle(runs) for runs in zip(*rounds, strict=True))
                self._large[family, work] = large
                slower = median(big.seconds / little.seconds for little, big in rounds)
                growth = [slower, large.megabytes / small.megabytes]
                cells = [family, work, _usage(small), _usage(large)]
                cells += [*(f"{factor:.1f} ×" for factor in growth), f"≤ {MOST_GROWTH} ×"]
                yield Row(cells, max(growth) <= MOST_GROWTH)

    def limit_rows(self) -> Iterator[Row]:
        if self._data:
            rail = self._data / "rail516.txt"
            run = _typical([SUBKNAP, "solve", "--json", "--capacity", 100, rail], 5)
            require(json.loads(run.output)["value"] == "361", "the policy covers 361 of rail516")
            yield _limit("the policy on rail516, capacity 100", run, 2)
        work = "`solve`, coverage: a million items, ten million incidences"
        yield _limit(work, self._large["coverage", "`solve`"], 60, 4000)
        with tempfile.TemporaryDirectory() as folder:
            out = Path(folder, "tight.json")
            run = _typical([SUBKNAP, "tight", "1/2", "--k", 1000, "--out", out], 3)
            ratio = subknap.mgreedy(subknap.load(out)).value
        require(subknap.at_least_alpha(ratio, "1/2"), "the ratio must be at least α")
        require(not subknap.at_least_alpha(ratio - Fraction(3, 10**5), "1/2"), "within 0.03/k")
        yield _limit("`tight 1/2 --k 1000 --out F`", run, 10)


def _measure(
    generate: Callable[[int], Generated], works: list[str]
) -> dict[str, list[tuple[Run, Run]]]:
    """A machine's speed drifts, so each large run is set against small runs on both sides of it."""
    instances = {count: generate(count) for count in (SMALL, LARGE)}
    answers: dict[int, dict[str, Any]] = {SMALL: {}, LARGE: {}}
    rounds: dict[str, list[tuple[Run, Run]]] = {work: [] for work in works}
    with tempfile.TemporaryDirectory() as folder:
        for count, instance in instances.items():
            instance.write(Path(folder, f"{count}.json"))

        def run(work: str, count: int) -> Run:
            result = run_process(*COMMANDS[work], Path(folder, f"{count}.json"))
            answers[count][work] = json.loads(result.output)
            return result._replace(output="")

        for work in works * ROUNDS:
            runs = [run(work, count) for count in (SMALL, SMALL, LARGE, SMALL, SMALL)]
            large = runs.pop(2)
            rounds[work].append((_middle(runs), large))
    for count, instance in instances.items():
        _check(instance, answers[count])
    return rounds


def _check(instance: Generated, answers: dict[str, Any]) -> None:
    """What can be recomputed without the library, and that the answers agree with each other."""
    count = len(instance.sizes)
    solved, inspected = answers["`solve`"], answers["`inspect`"]
    items = [int(name) - 1 for name in solved["items"]]
    require(0 < sum(instance.sizes[item] for item in items) <= instance.capacity, "items must fit")
    require(instance.value(items) == int(solved["value"]), "the value must be that of the items")
    require(len(set(inspected["greedy_order"])) == count, "the order must hold every item")
    if tried := answers.get("`Policy.run`"):
        require(tried["items"] == solved["items"], "`run` and `solve` must pack the same")
        require(tried["tries"] == count, "the policy must try every item")
        require(len(inspected["indispensable"]) == count // 2, "half must be indispensable")
    else:
        start = inspected["starting_policy"][: count // 100]
        require(solved["items"][: len(start)] == start, "the packing must follow the policy")


def _typical(command: list[object], rounds: int) -> Run:
    return _middle([run_process(*command) for _ in range(rounds)])


def _middle(runs: Iterable[Run]) -> Run:
    seconds, megabytes, outputs = zip(*runs, strict=True)
    return Run(median(seconds), median(megabytes), outputs[0])


def _usage(run: Run) -> str:
    return f"{duration(run.seconds)}, {run.megabytes:,.0f} MB"


def _limit(work: str, run: Run, seconds: float, megabytes: float | None = None) -> Row:
    target = f"≤ {seconds} s" + (f", {megabytes:,} MB" if megabytes else "")
    met = run.seconds <= seconds and (megabytes is None or run.megabytes <= megabytes)
    return Row([work, duration(run.seconds), f"{run.megabytes:,.0f} MB", target], met)
