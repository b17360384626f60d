"""A layered drawing of which claim rests on which."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import combinations, pairwise
from random import Random
from statistics import fmean
from typing import TypeAlias

BOX_WIDTH, BOX_HEIGHT = 156, 30
GAP, ROW = 16, 62
ATTEMPTS, SWEEPS = 30, 6

# A claim, or the place where an arrow passes through a row.
Stop: TypeAlias = str | tuple[str, str, int]


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    # The centre of each claim's box, and the SVG path of each arrow.
    boxes: Mapping[str, tuple[float, float]]
    arrows: Mapping[tuple[str, str], str]


def draw(rests_on: Mapping[str, Sequence[str]]) -> Drawing | None:
    """Premises stand above what rests on them. An arrow that others imply is left out."""
    order = list(TopologicalSorter(rests_on).static_order())
    ancestors: dict[str, set[str]] = {}
    edges = []
    for claim in order:
        premises = rests_on.get(claim, ())
        implied = {older for premise in premises for older in ancestors[premise]}
        ancestors[claim] = implied | set(premises)
        edges += [(premise, claim) for premise in premises if premise not in implied]
    if not edges:
        return None
    level = _levels(order, edges)
    routes: dict[tuple[str, str], list[Stop]] = {
        (a, b): [a, *((a, b, row) for row in range(level[a] + 1, level[b])), b] for a, b in edges
    }
    rows: list[list[Stop]] = [[] for _ in range(max(level.values()) + 1)]
    for stop in dict.fromkeys(stop for route in routes.values() for stop in route):
        rows[level[stop] if isinstance(stop, str) else stop[2]].append(stop)
    links = [link for route in routes.values() for link in pairwise(route)]
    shuffle = Random(0).sample
    attempts = (_arranged([shuffle(row, len(row)) for row in rows], links) for _ in range(ATTEMPTS))
    across = min(attempts, key=lambda places: _untidiness(rows, links, places))
    left = min(x - _width(stop) / 2 for stop, x in across.items())
    centre = {
        stop: (round(across[stop] - left), ROW * number + BOX_HEIGHT / 2 + 2)
        for number, row in enumerate(rows)
        for stop in row
    }
    return Drawing(
        width=max(x + _width(stop) / 2 for stop, (x, _) in centre.items()),
        height=ROW * (len(rows) - 1) + BOX_HEIGHT + 4,
        boxes={stop: place for stop, place in centre.items() if isinstance(stop, str)},
        arrows={edge: _path([centre[stop] for stop in route]) for edge, route in routes.items()},
    )


def _levels(order: list[str], edges: list[tuple[str, str]]) -> dict[str, int]:
    """The row of each claim: below all its premises, and as near its consequences as can be."""
    level: dict[str, int] = {}
    for claim in order:
        if any(claim in edge for edge in edges):
            level[claim] = max((level[a] + 1 for a, b in edges if b == claim), default=0)
    for claim in reversed(list(level)):
        level[claim] = min((level[b] - 1 for a, b in edges if a == claim), default=level[claim])
    return level


def _arranged(rows: list[list[Stop]], links: list[tuple[Stop, Stop]]) -> dict[Stop, float]:
    """Sweep up and down, moving each stop towards its neighbours in the row just placed."""
    across: dict[Stop, float] = {}
    for row in rows:
        across |= _spread(dict.fromkeys(row, 0.0))
    for sweep in range(SWEEPS):
        pulls = links if sweep % 2 else [(b, a) for a, b in links]
        for row in rows if sweep % 2 else reversed(rows):
            wishes = {s: fmean([across[a] for a, b in pulls if b == s] or [across[s]]) for s in row}
            across |= _spread(wishes)
    return across


def _untidiness(
    rows: list[list[Stop]], links: list[tuple[Stop, Stop]], across: Mapping[Stop, float]
) -> tuple[int, float]:
    """How often arrows cross, and then how far they swerve."""
    crossings = sum(
        (across[a] - across[c]) * (across[b] - across[d]) < 0
        for row in rows
        for (a, b), (c, d) in combinations([link for link in links if link[0] in row], 2)
    )
    return crossings, sum(abs(across[a] - across[b]) for a, b in links)


def _spread(wishes: Mapping[Stop, float]) -> dict[Stop, float]:
    """Places without overlap, in the wishes' order and around their mean."""
    places: dict[Stop, float] = {}
    edge = float("-inf")
    for stop in sorted(wishes, key=wishes.__getitem__):
        places[stop] = max(wishes[stop], edge + _width(stop) / 2)
        edge = places[stop] + _width(stop) / 2
    shift = fmean(wishes.values()) - fmean(places.values())
    return {stop: place + shift for stop, place in places.items()}


def _width(stop: Stop) -> float:
    return GAP + (BOX_WIDTH if isinstance(stop, str) else 0)


def _path(centres: list[tuple[float, float]]) -> str:
    """Arrows bend only between the rows, so that they never cross a box."""
    half = BOX_HEIGHT / 2
    pieces = []
    for (x, y), (next_x, next_y) in pairwise(centres):
        start, end = y + half, next_y - half
        middle = (start + end - 6) / 2
        pieces.append(f"{x} {start} C{x} {middle} {next_x} {middle} {next_x} {end - 6} V{end}")
    return "M" + " L".join(pieces)
