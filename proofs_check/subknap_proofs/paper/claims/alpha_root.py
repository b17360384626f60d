"""The root that defines α, at sample curvatures."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise

from subknap.numbers import Exact
from subknap.paper.alpha import alpha_bounds, root_bounds
from subknap_proofs.claim import Case, Check, Claim
from subknap_proofs.kernel.language import *
from subknap_proofs.testing.enclosures import compare_greedy_share

BITS = 400
CURVATURES = (Fraction(0), Fraction(1, 10**100), *(Fraction(step, 50) for step in range(1, 51)))
GRID = [Fraction(step, 20) for step in range(21)]


def cases(factor: Exact = 1) -> Iterator[Case]:
    def side(c: Exact, z: Exact) -> int:
        return compare_greedy_share(c, z, Fraction(1 - z) / (1 + factor * c * (1 - z)))

    for c in CURVATURES:
        low, high = root_bounds(c, BITS)
        yield Case(side(c, low) <= 0 <= side(c, high), {"c": c, "about": "a root in the enclosure"})
        signs_agree = all(side(c, z) == (z > high) - (z < low) for z in GRID)
        yield Case(signs_agree, {"c": c, "about": "no other change of sign on a grid"})
    half = Fraction(1, 2)
    yield Case(alpha_bounds(0, BITS) == (half, half), {"about": "α(0)"})
    # With c = -1 the greedy share is e^z - 1, so this compares e^z with 2 - z.
    below, above = (compare_greedy_share(-1, z, 1 - z) for z in root_bounds(1, BITS))
    yield Case(below < 0 < above, {"about": "Wolsey's equation"})
    for c, larger in pairwise(CURVATURES):
        falls = alpha_bounds(larger, BITS)[1] < alpha_bounds(c, BITS)[0]
        yield Case(falls, {"c": c, "about": "α falls"})


ROOT_EXISTS = goal(
    "root_exists",
    "For each curvature the equation has a root in [0, 1].",
    [gamma],
    [CURVATURE],
    is_root(gamma, root(gamma)),
)
ROOT_UNIQUE = goal(
    "root_unique",
    "The root is unique in [0, 1].",
    [gamma, z],
    [CURVATURE, between(0, z, 1)],
    Eq(is_root(gamma, z), Eq(z, root(gamma))),
)
ALPHA_ADDITIVE = goal(
    "alpha_additive",
    "α(0) = 1/2.",
    [gamma],
    [Eq(gamma, 0)],
    Eq(alpha(gamma), HALF),
    Eq(root(gamma), HALF),
)
ALPHA_WOLSEY = goal(
    "alpha_wolsey",
    "Curvature 1 gives Wolsey's equation and his guarantee.",
    [gamma],
    [Eq(gamma, 1)],
    Eq(exp(root(gamma)), 2 - root(gamma)),
    Eq(alpha(gamma), 1 - exp(-root(gamma))),
)
ALPHA_DECREASES = goal(
    "alpha_decreases",
    "α strictly decreases with the curvature.",
    [gamma, higher],
    [gamma >= 0, gamma < higher, higher <= 1],
    alpha(higher) < alpha(gamma),
)

CLAIM = Claim(
    id="alpha-root",
    position=(5, 1),
    title="The root that defines α",
    summary="α(c) is well defined, and falls from 1/2 as c grows",
    statement=(
        "For each c in [0, 1] the equation (1 − e^(−cz))/c = (1 − z)/(1 + c(1 − z)) has exactly "
        "one root x in [0, 1]. α(0) = 1/2, at c = 1 the equation is Wolsey's e^x = 2 − x, and α "
        "decreases in c."
    ),
    formulas=(
        r"\exists!\ x \in [0, 1]:\quad \dfrac{1 - e^{-cx}}{c} = \dfrac{1 - x}{1 + c\,(1 - x)}",
        r"\alpha(0) = 1/2, \qquad c = 1\ \Longrightarrow\ e^x = 2 - x",
        r"c < d\ \Longrightarrow\ \alpha(c) > \alpha(d)",
    ),
    theorems=[ROOT_EXISTS, ROOT_UNIQUE, ALPHA_ADDITIVE, ALPHA_WOLSEY, ALPHA_DECREASES],
    false_theorems=[ALPHA_DECREASES.concluding("α increases", alpha(higher) >= alpha(gamma))],
    check=Check(
        cases,
        finding=(
            f"at {len(CURVATURES)} curvatures, the paper's equation changes sign inside the "
            f"library's {BITS}-bit enclosure of x, and α falls from each to the next"
        ),
        twins={
            "x is also a root with 1.000001 c on the right": partial(
                cases, factor=1 + Fraction(1, 10**6)
            )
        },
    ),
)
