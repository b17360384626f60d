"""Prints the tables of docs/benchmarks.md. The exit status is 1 if a target is missed."""

import argparse
import os
import platform
import re
import sys
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from measuring import Row, print_table
from scale import GROWTH_HEADER, LIMITS_HEADER, Scale

PARTS = ["alpha", "greedy", "scale"]
PEERS_HEADER = ["work", "peer", "subknap", "peer's time", "ratio", "target"]
PACKAGES = ["python-flint", "mpmath", "gmpy2", "sympy", "submodlib-py", "apricot-select"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, action="append", help="run just this part")
    parser.add_argument(
        "--data",
        type=Path,
        default=Path(__file__).resolve().parents[2] / "shared" / "data",
        help="the folder with OR-Library's scpnrg1.txt and rail516.txt",
    )
    arguments = parser.parse_args()
    parts, data = arguments.only or PARTS, arguments.data
    if not all((data / name).is_file() for name in ["scpnrg1.txt", "rail516.txt"]):
        print(f"Skipped: the rows on scpnrg1.txt and rail516.txt, which are not in {data}.\n")
        data = None

    print(_machine(), end="\n\n")
    missed = 0
    if {"alpha", "greedy"} & set(parts):
        missed += print_table(PEERS_HEADER, _peer_rows(parts, data))
    if "scale" in parts:
        scale = Scale(data)
        missed += print_table(GROWTH_HEADER, scale.growth_rows())
        missed += print_table(LIMITS_HEADER, scale.limit_rows())
    print(f"Every answer was right. Missed targets: {missed}.")
    return 1 if missed else 0


def _peer_rows(parts: list[str], data: Path | None) -> Iterator[Row]:
    if "alpha" in parts:
        import alpha_peers

        yield from alpha_peers.rows()
    if "greedy" in parts and data:
        import greedy_peers

        yield from greedy_peers.rows(data)


def _machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    processor = model[1] if model else platform.machine()
    packages = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    return (
        f"Measured on {processor}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, with\n{packages}."
    )


if __name__ == "__main__":
    sys.exit(main())
