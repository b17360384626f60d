"""What a notebook shows of an instance or a result: a few rows, and no call of a user's f."""

from functools import singledispatch
from typing import TypeAlias

from subknap.analysis.best import BestPolicy
from subknap.analysis.segments import Profile
from subknap.analysis.trees import Leaf, Question, Tree, cut_at, height
from subknap.instance import Instance
from subknap.optima import Bound, Optimum
from subknap.packing import Packing
from subknap.render.names import printable
from subknap.render.numbers import at_most, readable, share_text
from subknap.render.packing import bound_rows, packing_rows
from subknap.render.profile import profile_header, segment_cells
from subknap.render.tables import NotebookTable, notebook_bundle
from subknap.render.tree import best_policy_rows, tree_text

MOST_ROWS = 12
MOST_NAMES = 20
MOST_LEVELS = 4

_Blocks: TypeAlias = list[NotebookTable | str]


def bundle(result: object) -> dict[str, str]:
    return notebook_bundle(_blocks(result))


@singledispatch
def _blocks(result: object) -> _Blocks:
    return [repr(result)]


@_blocks.register
def _instance(instance: Instance) -> _Blocks:
    title = "Instance" if instance.name is None else f"Instance {printable(instance.name)}"
    capacity = "" if instance.capacity is None else f", capacity {readable(instance.capacity)}"
    caption = f"{title}: {len(instance):,} items, {instance.kind}{capacity}"
    return [caption, _item_table(instance), _more(len(instance) - MOST_ROWS, "items")]


def _item_table(instance: Instance) -> NotebookTable:
    """The first items with their sizes and, unless f is the user's own, their values."""
    first = range(min(len(instance), MOST_ROWS))
    rows = [[printable(instance.names[item]), readable(instance.sizes[item])] for item in first]
    if instance.function.is_costly:
        return NotebookTable(rows, ["item", "size"])
    for item in first:
        rows[item].append(readable(instance.function.value([item])))
    return NotebookTable(rows, ["item", "size", "value alone"])


@_blocks.register
def _packing(packing: Packing) -> _Blocks:
    rows = packing_rows(packing, MOST_NAMES)
    if not isinstance(packing, Optimum):
        return ["Packing", NotebookTable(rows)]
    if packing.is_optimal:
        return ["Optimal packing", NotebookTable(rows)]
    rows.append(("optimum", f"at most {at_most(packing.upper_bound)}"))
    return ["Best packing found, not proved optimal", NotebookTable(rows)]


@_blocks.register
def _bound(bound: Bound) -> _Blocks:
    return ["Bound", NotebookTable([("value", readable(bound.value)), *bound_rows(bound)])]


@_blocks.register
def _profile(profile: Profile) -> _Blocks:
    segments = list(profile.segments[:MOST_ROWS])
    if (lowest := profile.lowest) is not None and lowest not in segments:
        segments[-1] = lowest
    caption = "Profile at a sample of capacities"
    if worst := profile.factors.get("policy"):
        caption = (
            f"Profile: robustness {share_text(worst.factor)}, at capacity "
            f"{readable(worst.capacity)}; guarantee {profile.alpha:.4f} at curvature "
            f"{readable(profile.curvature)}"
        )
    table = NotebookTable(
        [segment_cells(profile, one) for one in segments], profile_header(profile)
    )
    rest = _more(len(profile.segments) - len(segments), "rows, none with a lower ratio")
    return [caption, table, rest]


@_blocks.register(Leaf)
@_blocks.register(Question)
def _tree(tree: Tree) -> _Blocks:
    return [tree_text(cut_at(tree, MOST_LEVELS)), _more(height(tree) - MOST_LEVELS, "levels")]


@_blocks.register
def _best_policy(best: BestPolicy) -> _Blocks:
    caption, rows = best_policy_rows(best)
    return [caption, NotebookTable(rows), *_tree(best.tree)]


def _more(count: int, what: str) -> str:
    return f"Not shown: {count:,} more of the {what}." if count > 0 else ""
