"""Prints the figures for docs/benchmarks.md. The exit status is 1 if a target is missed."""

import argparse
import os
import platform
import re
import sys
from collections.abc import Iterator
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from measuring import Row, print_table
from scale import GROWTH_HEADER, LARGE, LIMITS_HEADER, SMALL, Scale

PARTS = ["proofs", "alpha", "greedy", "facility", "matrix", "scale", "guarantee"]
PARTS += ["release", "release-files", "release-million"]
PEERS_HEADER = ["work", "peer", "subknap", "peer's time", "ratio", "target"]
PACKAGES = ["numpy", "python-flint", "mpmath", "gmpy2", "sympy", "submodlib-py", "apricot-select"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, action="append", help="run just this part")
    parser.add_argument(
        "--data",
        type=Path,
        default=os.environ.get("SUBKNAP_DATA")
        or Path(__file__).resolve().parents[2] / "shared" / "data",
        help="the folder with OR-Library's scpnrg1.txt and rail516.txt",
    )
    arguments = parser.parse_args()
    parts, data = arguments.only or PARTS, arguments.data
    needs_data = {"greedy", "scale", "release", "release-files"} & set(parts)
    if needs_data and not all((data / name).is_file() for name in ["scpnrg1.txt", "rail516.txt"]):
        print(f"Skipped: the rows on scpnrg1.txt and rail516.txt, which are not in {data}.\n")
        data = None

    # Threads that wait for work would count as processor time. NumPy is not imported yet.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    print(_machine(), end="\n\n")
    missed = 0
    if "proofs" in parts:
        import proofs

        missed += print_table(proofs.HEADER, proofs.rows())
        missed += print_table(PEERS_HEADER, proofs.release_rows())
    if {"alpha", "greedy"} & set(parts):
        missed += print_table(PEERS_HEADER, _peer_rows(parts, data))
    if "facility" in parts:
        import matrices

        missed += print_table(PEERS_HEADER, matrices.point_rows())
    if "matrix" in parts:
        import matrices

        missed += print_table(PEERS_HEADER, matrices.peer_rows())
        missed += print_table(matrices.GROWTH_HEADER, matrices.growth_rows())
    if "scale" in parts:
        scale = Scale(data)
        missed += print_table(GROWTH_HEADER, scale.growth_rows())
        missed += print_table(LIMITS_HEADER, scale.limit_rows())
    if "guarantee" in parts:
        import guarantee_peers

        missed += print_table(guarantee_peers.HEADER, guarantee_peers.rows())
    if "release" in parts:
        import release

        missed += print_table(release.HEADER, release.call_rows(data))
    for part, count in [("release-files", SMALL), ("release-million", LARGE)]:
        if part in parts:
            import release

            missed += print_table(release.HEADER, release.command_rows(data, count))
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
    described = cpuinfo.read_text(encoding="utf-8") if cpuinfo.exists() else ""
    model = re.search(r"model name\s*: (.*)", described)
    processor = model[1] if model else platform.machine()
    packages = ", ".join(map(_with_version, PACKAGES))
    return (
        f"Measured on {processor}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, with\n{packages}."
    )


def _with_version(package: str) -> str:
    try:
        return f"{package} {version(package)}"
    except PackageNotFoundError:
        return f"no {package}"


if __name__ == "__main__":
    sys.exit(main())
