"""Times `profile` on 18 items and `best-policy` on 10, which must each take under a minute.

    python benchmarks/analysis.py [--limits] [WORD ...]

Each case is a whole process that prints JSON. --limits takes the largest instances that the
commands accept instead, without a target. Words pick the cases whose names contain them.
"""

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
from fractions import Fraction
from functools import partial
from pathlib import Path
from time import perf_counter

import subknap
from subknap import Instance
from subknap.analysis.best import BEST_POLICY_ITEMS
from subknap.analysis.profiles import PROFILE_ITEMS
from subknap.objectives.tabulation import subset_sums
from subknap.render.profile import profile_json

TARGET_SECONDS = 60
ELEMENTS = 1000


def doubling(count: int) -> tuple[list[int], list[int]]:
    """Sizes 1, 2, 4, … and values with which every subset is the policy's at some capacity."""
    sizes = [2**j for j in range(count)]
    return sizes, [size * (10**6 + j) for j, size in enumerate(sizes)]


def doubling_instance(kind: str, count: int) -> Instance:
    """Each item has its doubling value to itself, and shares light elements with the others."""
    draw = random.Random(0)
    sizes, values = doubling(count)
    shared = range(count, count + ELEMENTS)
    if kind == "additive":
        return Instance.additive(sizes, values)
    if kind == "coverage":
        covers = [[j, *draw.sample(shared, ELEMENTS // 3)] for j in range(count)]
        return Instance.coverage(sizes, covers, [*values, *[Fraction(1, 1000)] * ELEMENTS])
    if kind == "table":
        sums = subset_sums(values)
        lost = [Fraction(mask.bit_count() ** 2, 97) for mask in range(len(sums))]
        return Instance.table(sizes, [total - loss for total, loss in zip(sums, lost, strict=True)])
    if kind == "tightness":
        return Instance.tightness(sizes, values, Fraction(1, 10**7))
    rows = [{e: Fraction(draw.randint(1, 999), 1000) for e in shared} for _ in sizes]
    if kind == "facility":
        return Instance.facility(sizes, [row | {j: values[j]} for j, row in enumerate(rows)])
    reaches = [row | {j: 1} for j, row in enumerate(rows)]
    return Instance.influence(sizes, reaches, [*values, *[Fraction(1, 1000)] * ELEMENTS])


def subset_sum(count: int) -> Instance:
    """Equal densities and sizes within a factor of two: no greedy order helps."""
    draw = random.Random(0)
    sizes = [draw.randint(10**12, 2 * 10**12) for _ in range(count)]
    return Instance.additive(sizes, sizes)


def profile_a_callable(count: int) -> None:
    sizes, values = doubling(count)

    def f(chosen: frozenset[int]) -> float:
        return sum(values[item] for item in chosen) + math.sqrt(len(chosen))

    print(json.dumps(profile_json(subknap.profile(Instance(sizes, f), baselines=True))))


def cases(profiled: int, searched: int, folder: Path):
    """Each case's name, and a function that prepares it and gives its arguments to Python."""

    def command(name, make, *flags):
        def prepare():
            subknap.save(make(), folder / "instance.json")
            return ["-m", "subknap_cli", name, str(folder / "instance.json"), "--json", *flags]

        return prepare

    for kind in ("additive", "coverage", "facility", "influence", "table", "tightness"):
        make = partial(doubling_instance, kind, profiled)
        yield f"profile, {profiled} items, {kind}", command("profile", make, "--baselines")
    yield f"profile, {profiled} items, callable", lambda: [__file__, "--callable", str(profiled)]
    families = {
        "Fibonacci": lambda: subknap.load(f"example:fibonacci-{searched}"),
        "subset sum": lambda: subset_sum(searched),
        "influence": lambda: doubling_instance("influence", searched),
    }
    for family, make in families.items():
        for against in ("optimum", "mgreedy"):
            name = f"best-policy, {searched} items, {family}, against {against}"
            yield name, command("best-policy", make, "--against", against)


def measure(arguments: list[str]) -> tuple[float, float, dict]:
    """Wall time, processor time and the output."""
    before, start = os.times(), perf_counter()
    printed = subprocess.run([sys.executable, *arguments], stdout=subprocess.PIPE, check=True)
    wall, after = perf_counter() - start, os.times()
    return wall, sum(after[2:4]) - sum(before[2:4]), json.loads(printed.stdout)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("words", nargs="*")
    parser.add_argument("--limits", action="store_true")
    parser.add_argument("--callable", type=int, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.callable:
        profile_a_callable(options.callable)
        return 0
    counts = (PROFILE_ITEMS, BEST_POLICY_ITEMS) if options.limits else (18, 10)
    missed = False
    print("| case | segments | wall time | processor time |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, prepare in cases(*counts, Path(folder)):
            if all(word in name for word in options.words):
                wall, processor, found = measure(prepare())
                segments = f"{len(found['segments']):,}" if "segments" in found else ""
                print(f"| {name} | {segments} | {wall:.1f} s | {processor:.1f} s |", flush=True)
                missed |= wall >= TARGET_SECONDS and not options.limits
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
