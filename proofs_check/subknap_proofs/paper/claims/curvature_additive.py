"""Section 1: the curvature is 0 exactly for additive functions."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from subknap.numbers import Exact
from subknap_proofs.claim import NOT_MET, Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.testing.specimen import ENUMERATED_ITEMS, Specimen, subsets

IS_ADDITIVE, IS_NOT = "with an additive f", "with an f that is not additive"


def cases(specimen: Specimen, up_to: Exact = 0) -> Iterator[Case]:
    specimen.require(ENUMERATED_ITEMS, "f is compared with a sum on all 2^n sets")
    if len(specimen.problem.items) < 2:
        yield NOT_MET
        return
    is_additive = all(
        specimen.value(items) == sum(specimen.value([item]) for item in items)
        for items in subsets(specimen.problem.items)
    )
    curvature, branch = specimen.instance.curvature, IS_ADDITIVE if is_additive else IS_NOT
    yield Case((curvature <= up_to) == is_additive, {"curvature": curvature}, (branch,))


ADDITIVE = name(
    "additive",
    "Each set is worth the sum of its items' own values.",
    ForAll([T], Eq(f(T), gains(T, EMPTY))),
)

ADDITIVE_IF_UNCURVED = goal(
    "additive_if_uncurved",
    "At curvature 0, each set is worth the sum of its items' values.",
    [S],
    [Eq(c, 0)],
    Eq(f(S), gains(S, EMPTY)),
)
UNCURVED_IF_ADDITIVE = goal(
    "uncurved_if_additive", "An additive function has curvature 0.", [], [ADDITIVE], Eq(c, 0)
)

CLAIM = Claim(
    id="curvature-additive",
    position=(1, 1),
    title="Curvature 0 (Section 1)",
    summary="c = 0 exactly if f is additive",
    statement=(
        "A normalized, monotone and submodular f has curvature 0 if and only if every set is "
        "worth the sum of its items' own values."
    ),
    formulas=(r"c = 0 \ \Longleftrightarrow\ f(S) = \sum_{i \in S} f(i)\ \ \mathrm{for\ all}\ S",),
    theorems=[ADDITIVE_IF_UNCURVED, UNCURVED_IF_ADDITIVE],
    false_theorems=[
        ADDITIVE_IF_UNCURVED.without("f is additive at any curvature", Eq(c, 0)),
        UNCURVED_IF_ADDITIVE.concluding("an additive f has curvature 1", Eq(c, 1)),
    ],
    check=Predicate(
        cases,
        hypothesis="there are two items or more",
        twins={"c ≤ 1/2 exactly if f is additive": partial(cases, up_to=Fraction(1, 2))},
        branches={IS_ADDITIVE: 20, IS_NOT: 20},
    ),
)
