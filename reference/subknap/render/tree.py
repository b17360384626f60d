"""A decision tree as text, as JSON and in Graphviz's DOT language."""

from collections.abc import Iterator
from itertools import count
from textwrap import wrap
from typing import Any

from subknap.analysis.best import BestPolicy
from subknap.analysis.trees import Leaf, Tree
from subknap.numbers import Exact, text
from subknap.render.names import listed, printable
from subknap.render.numbers import readable, share_text
from subknap.render.packing import packing_json


def tree_text(tree: Tree) -> str:
    def lines(node: Tree, lead: str, indent: str) -> Iterator[str]:
        if isinstance(node, Leaf):
            yield lead + ", ".join(_leaf_words(node))
            return
        yield f"{lead}try {printable(node.item)}"
        yield from lines(node.fits, f"{indent}├─ fits: ", f"{indent}│  ")
        yield from lines(node.misses, f"{indent}└─ misses: ", f"{indent}   ")

    return "\n".join(lines(tree, "", ""))


def tree_json(tree: Tree) -> dict[str, Any]:
    if isinstance(tree, Leaf):
        below = None if tree.below is None else text(tree.below)
        return packing_json(tree.packing) | {"below": below, "cut": tree.cut}
    return {
        "item": str(tree.item),
        "needs": text(tree.needs),
        "fits": tree_json(tree.fits),
        "misses": tree_json(tree.misses),
    }


def tree_dot(tree: Tree) -> str:
    lines = ["digraph policy {", '  node [fontname="Helvetica"];', '  edge [fontname="Helvetica"];']
    numbers = count()

    def add(node: Tree) -> str:
        name = f"n{next(numbers)}"
        if isinstance(node, Leaf):
            style = "dashed" if node.cut else "filled"
            label = _dot_label(*_leaf_words(node))
            lines.append(
                f'  {name} [label={label}, shape=box, style={style}, fillcolor="#eeeeee"];'
            )
        else:
            lines.append(f"  {name} [label={_dot_label(f'try {printable(node.item)}')}];")
            lines.append(f'  {name} -> {add(node.fits)} [label=" fits"];')
            lines.append(f'  {name} -> {add(node.misses)} [label=" misses", style=dashed];')
        return name

    add(tree)
    return "\n".join([*lines, "}", ""])


def best_policy_rows(best: BestPolicy) -> tuple[str, list[tuple[str, str]]]:
    """A caption, and under it how the best policy and the paper's compare."""
    benchmark = "the optimum" if best.against == "optimum" else "MGreedy"
    return f"lowest ratio to {benchmark} over all capacities", [
        ("best policy", f"{share_text(best.ratio)} at capacity {readable(best.worst_capacity)}"),
        ("paper's policy", share_text(best.adaptive_ratio)),
    ]


def range_text(low: Exact, below: Exact | None) -> str:
    """A range of capacities B."""
    if below is None:
        return f"B ≥ {readable(low)}" if low else "any B"
    return f"{readable(low)} ≤ B < {readable(below)}" if low else f"B < {readable(below)}"


def _leaf_words(leaf: Leaf) -> list[str]:
    items = listed(leaf.packing.items) if leaf.packing.items else ""
    return [
        f"{'… goes on from' if leaf.cut else 'end with'} {{{items}}}",
        f"value {readable(leaf.packing.value)}",
        range_text(leaf.packing.size, leaf.below),
    ]


def _dot_label(*lines: str) -> str:
    # Graphviz reads backslash escapes and HTML entities in a quoted label.
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    wrapped = (part for line in lines for part in wrap(line, 40))
    return '"' + "\\n".join(part.translate(escapes) for part in wrapped) + '"'
