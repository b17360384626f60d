"""A drawing of which claim rests on which. Graphviz lays it out, and the page draws it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pygraphviz import AGraph

from subknap_proofs.coq.project import with_all_beneath

BOX_WIDTH, BOX_HEIGHT = 156, 30
_POINTS_AN_INCH = 72


class Drawing(NamedTuple):
    width: float
    height: float
    # The centre of each claim's box, and the SVG path of each arrow.
    boxes: Mapping[str, tuple[float, ...]]
    arrows: Mapping[tuple[str, str], str]


def draw(rests_on: Mapping[str, Sequence[str]]) -> Drawing | None:
    """Premises stand above what rests on them. An arrow that others imply is left out."""
    # Graphviz counts y upwards and SVG downwards, so its bottom is our top.
    graph = AGraph(directed=True, rankdir="BT", nodesep=0.2, ranksep=0.45)
    width, height = BOX_WIDTH / _POINTS_AN_INCH, BOX_HEIGHT / _POINTS_AN_INCH
    graph.node_attr.update(shape="box", label="", fixedsize=True, width=width, height=height)
    graph.edge_attr.update(arrowhead="none")
    beneath = with_all_beneath(rests_on)
    for claim, premises in sorted(rests_on.items()):
        implied = {older for one in premises for older in beneath[one] - {one}}
        graph.add_edges_from((one, claim) for one in premises if one not in implied)
    if not graph.edges():
        return None
    graph.layout("dot")
    *_, right, bottom = _numbers(graph.graph_attr["bb"])
    return Drawing(
        right,
        bottom,
        boxes={str(box): _numbers(box.attr["pos"]) for box in graph},
        arrows={tuple(e): "M" + e.attr["pos"].replace(" ", " C", 1) for e in graph.edges()},
    )


def _numbers(listed: str) -> tuple[float, ...]:
    return tuple(map(float, listed.split(",")))
