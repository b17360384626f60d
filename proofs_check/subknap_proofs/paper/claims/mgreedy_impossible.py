"""The four items of Figure 4, against every policy."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import NamedTuple

from subknap.inputs.loading import load
from subknap.numbers import Exact
from subknap_proofs.claim import Case, Check, Claim
from subknap_proofs.testing.specimen import Items, Specimen, subsets

# The paper's case analysis. For each first item: the capacity that defeats it, the values that
# such a policy can then end with, and the value of MGreedy.
PRINTED = {
    "i1": (11, {19}, 20),
    "i2": (11, {19}, 20),
    "i3": (12, {12}, 19),
    "i4": (22, {27, 28}, 31),
}


class PolicyTree(NamedTuple):
    item: int
    if_fits: "PolicyTree | None"
    otherwise: "PolicyTree | None"


def all_policies(items: Items) -> list[PolicyTree | None]:
    """The trees that go on until every item is tried. Stopping sooner never helps a monotone f."""
    if not items:
        return [None]
    return [
        PolicyTree(item, *branches)
        for item in items
        for branches in product(all_policies(tuple(i for i in items if i != item)), repeat=2)
    ]


def packed_value(specimen: Specimen, tree: PolicyTree | None, capacity: Exact) -> Exact:
    packed: list[int] = []
    while tree:
        if specimen.problem.size([*packed, tree.item]) <= capacity:
            packed.append(tree.item)
            tree = tree.if_fits
        else:
            tree = tree.otherwise
    return specimen.value(packed)


def cases(rival: Callable[[Specimen, Exact], Items] = Specimen.mgreedy) -> Iterator[Case]:
    specimen = Specimen(load("example:figure-4"))
    items = tuple(specimen.problem.items)
    capacities = sorted({specimen.problem.size(chosen) for chosen in subsets(items) if chosen})
    target = {capacity: specimen.value(rival(specimen, capacity)) for capacity in capacities}
    policies = [tree for tree in all_policies(items) if tree]
    for tree in policies:
        worst = min(Fraction(packed_value(specimen, tree, b), target[b]) for b in capacities)
        yield Case(worst < 1, {"policy": _written(specimen, tree), "lowest_ratio": worst})
    for first, (capacity, values, greedy_value) in PRINTED.items():
        trees = (tree for tree in policies if specimen.instance.names[tree.item] == first)
        reached = {packed_value(specimen, tree, capacity) for tree in trees}
        agrees = reached == values and specimen.value(specimen.mgreedy(capacity)) == greedy_value
        yield Case(agrees, {"first": first, "capacity": capacity})


def _written(specimen: Specimen, tree: PolicyTree | None) -> str:
    if tree is None:
        return "stop"
    branches = _written(specimen, tree.if_fits), _written(specimen, tree.otherwise)
    return "({} ? {} : {})".format(specimen.instance.names[tree.item], *branches)


CLAIM = Claim(
    id="mgreedy-impossible",
    position=(4, 0),
    title="The example of Figure 4",
    summary="No policy matches MGreedy at every capacity",
    statement=(
        "On the four items of Figure 4, every deterministic policy packs less value than MGreedy "
        "at some capacity."
    ),
    formulas=(r"\forall\,\Pi\ \ \exists\,B > 0:\quad f(\Pi(B)) < f(\mathrm{MG}(B))",),
    check=Check(
        cases,
        finding=(
            "each decision tree on the four items loses to MGreedy at some capacity, and the "
            "values in the paper's case analysis are right"
        ),
        twins={"every policy also loses to AGreedy": partial(cases, rival=Specimen.agreedy)},
        complete=True,
    ),
)
