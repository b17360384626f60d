"""The four items of Figure 4, against every policy."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import NamedTuple

from subknap.formats import load
from subknap.numbers import Exact
from subknap_proofs.claims.model import Case, Claim, Computation
from subknap_proofs.claims.study import Items, Study, subsets

# The paper's case analysis. For each first item: the capacity that defeats it, the values that
# such a policy can then end with, and the value of MGreedy.
PRINTED = {
    "i1": (11, {19}, 20),
    "i2": (11, {19}, 20),
    "i3": (12, {12}, 19),
    "i4": (22, {27, 28}, 31),
}


class Tree(NamedTuple):
    item: int
    if_fits: "Tree | None"
    otherwise: "Tree | None"


def all_policies(items: Items) -> list[Tree | None]:
    """The trees that go on until every item is tried. Stopping sooner never helps a monotone f."""
    if not items:
        return [None]
    return [
        Tree(item, *branches)
        for item in items
        for branches in product(all_policies(tuple(i for i in items if i != item)), repeat=2)
    ]


def packed_value(study: Study, tree: Tree | None, capacity: Exact) -> Exact:
    packed: list[int] = []
    while tree:
        if study.problem.size([*packed, tree.item]) <= capacity:
            packed.append(tree.item)
            tree = tree.if_fits
        else:
            tree = tree.otherwise
    return study.value(packed)


def cases(rival: Callable[[Study, Exact], Items] = Study.mgreedy) -> Iterator[Case]:
    study = Study(load("example:figure-4"))
    items = tuple(study.problem.items)
    capacities = sorted({study.problem.size(chosen) for chosen in subsets(items) if chosen})
    target = {capacity: study.value(rival(study, capacity)) for capacity in capacities}
    policies = [tree for tree in all_policies(items) if tree]
    for tree in policies:
        worst = min(Fraction(packed_value(study, tree, b), target[b]) for b in capacities)
        yield Case(worst < 1, {"policy": _written(study, tree), "lowest_ratio": worst})
    for first, (capacity, values, greedy_value) in PRINTED.items():
        trees = (tree for tree in policies if study.instance.names[tree.item] == first)
        reached = {packed_value(study, tree, capacity) for tree in trees}
        agrees = reached == values and study.value(study.mgreedy(capacity)) == greedy_value
        yield Case(agrees, {"first": first, "capacity": capacity})


def _written(study: Study, tree: Tree | None) -> str:
    if tree is None:
        return "stop"
    branches = _written(study, tree.if_fits), _written(study, tree.otherwise)
    return "({} ? {} : {})".format(study.instance.names[tree.item], *branches)


CLAIM = Claim(
    id="mgreedy-impossible",
    title="The example of Figure 4",
    summary="No policy matches MGreedy at every capacity",
    statement=(
        "On the four items of Figure 4, every deterministic policy packs less value than MGreedy "
        "at some capacity."
    ),
    formulas=(r"\forall\,\Pi\ \ \exists\,B > 0:\quad f(\Pi(B)) < f(\mathrm{MG}(B))",),
    check=Computation(
        cases,
        finding=(
            "each decision tree on the four items loses to MGreedy at some capacity, and the "
            "values in the paper's case analysis are right"
        ),
        twins={"every policy also loses to AGreedy": partial(cases, rival=Study.agreedy)},
        complete=True,
    ),
)
