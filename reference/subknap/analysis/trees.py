"""Policies as decision trees, in which every branch is taken at some capacity."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import TypeAlias

from subknap.api import Policy
from subknap.display import Displayed
from subknap.errors import LimitError
from subknap.instance import Instance
from subknap.numbers import Exact, simplest, whole_number
from subknap.packing import Packing, packing_of
from subknap.progress import Progress, silent

# A tree of this depth has at most 2^18 leaves, and each costs one run of the policy.
TREE_DEPTH = 18


@dataclass(frozen=True)
class Leaf(Displayed):
    """The result at capacities from `packing.size` up to, but without, `below` (None: no end).

    If `cut`, the policy goes on from this packing, but the depth limit ends the tree.
    """

    packing: Packing
    below: Exact | None
    cut: bool = False


@dataclass(frozen=True)
class Question(Displayed):
    """Try the item. It fits exactly when the capacity is at least `needs`."""

    item: Hashable
    needs: Exact
    fits: "Tree"
    misses: "Tree"


Tree: TypeAlias = Leaf | Question


def run_without_futile_tries(
    instance: Instance, fits: Callable[[Hashable, Exact], bool]
) -> Packing:
    """Run Algorithm 4, asking `fits(item, needs)` only if earlier answers leave it open.

    `needs` is the total size with the item. One that reaches a total that has missed must miss.
    """
    used: Exact = 0
    below: Exact | None = None

    def ask(item: Hashable) -> bool:
        nonlocal used, below
        needs = simplest(used + instance.size([item]))
        if below is not None and needs >= below:
            return False
        if fits(item, needs):
            used = needs
            return True
        below = needs
        return False

    return Policy(instance).run(ask)


def policy_tree(
    instance: Instance,
    depth: int | None = None,
    *,
    most_leaves: int | None = None,
    report: Progress = silent,
) -> Tree:
    """Build the decision tree of the paper's policy (Klimm and Knaack, Algorithm 4).

    Parameters
    ----------
    depth
        The most questions on any path. More than 18 levels are never built.
    most_leaves
        Raise `LimitError` as soon as the tree turns out to have more leaves.

    Returns
    -------
    Question or Leaf
        A question has the `item` to try, the capacity that it `needs`, and the subtrees `fits` and
        `misses`. A leaf has the `packing` for the capacities from its size to just under `below`,
        and is `cut` if the policy goes on beyond `depth`.

    Examples
    --------
    >>> import subknap
    >>> tree = subknap.policy_tree(subknap.load("example:figure-4"))
    >>> tree.item, tree.fits.item, tree.fits.misses.packing.items
    ('i1', 'i2', ('i1',))
    """
    if depth is not None and depth is not True:  # callers may rely on True for 1
        depth = whole_number(depth, "depth")
    count = len(instance.problem.items)
    if (count if depth is None else min(count, depth)) > TREE_DEPTH:
        raise LimitError(
            f"depth: the tree of {count:,} items can double with each level, and at most "
            f"{TREE_DEPTH} levels are built; give a depth of up to {TREE_DEPTH}, "
            "or follow one path with `policy --ask` or `solve`"
        )
    leaves = 0

    def grow(capacity: Exact, level: int) -> Tree:
        # `capacity` is the lowest in this subtree, so every try from `level` on misses.
        nonlocal leaves
        if leaves == most_leaves:
            raise LimitError(f"most_leaves: the tree has more than {leaves:,}; give a lower depth")
        tries, leaf = _replay(instance, capacity, depth)
        leaves += 1
        report(leaves, None)
        tree: Tree = leaf
        for index in reversed(range(level, len(tries))):
            item, needs = tries[index]
            tree = Question(item, needs, fits=grow(needs, index + 1), misses=tree)
        return tree

    return grow(0, 0)


def height(tree: Tree) -> int:
    """The most questions on any path."""
    return 0 if isinstance(tree, Leaf) else 1 + max(height(tree.fits), height(tree.misses))


def leaves_of(tree: Tree) -> list[Leaf]:
    """The leaves, in ascending order of capacity."""
    return [tree] if isinstance(tree, Leaf) else leaves_of(tree.misses) + leaves_of(tree.fits)


def cut_at(tree: Tree, depth: int) -> Tree:
    """The tree with only its first `depth` levels."""

    def cut(node: Tree, left: int, below: Exact | None) -> Tree:
        if isinstance(node, Leaf):
            return node
        if left == 0:
            # Where every further try misses, the packing stays what it is here.
            return Leaf(leaves_of(node)[0].packing, below, cut=True)
        fits, misses = cut(node.fits, left - 1, below), cut(node.misses, left - 1, node.needs)
        return Question(node.item, node.needs, fits, misses)

    return cut(tree, depth, None)


class _DepthReached(Exception):
    """Stops a run of the policy."""


def _replay(
    instance: Instance, capacity: Exact, depth: int | None
) -> tuple[list[tuple[Hashable, Exact]], Leaf]:
    tries: list[tuple[Hashable, Exact]] = []

    def fits(item: Hashable, needs: Exact) -> bool:
        if len(tries) == depth:
            raise _DepthReached
        tries.append((item, needs))
        return needs <= capacity

    try:
        packing, cut = run_without_futile_tries(instance, fits), False
    except _DepthReached:
        packed = instance.positions(item for item, needs in tries if needs <= capacity)
        packing, cut = packing_of(instance, packed), True
    below = min((needs for _, needs in tries if needs > capacity), default=None)
    return tries, Leaf(packing, below, cut)
