"""α by Lambert's W, against the paper's own equation."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from flint import ctx

from subknap.numbers import Exact
from subknap_proofs.claim import Case, Check, Claim
from subknap_proofs.kernel.language import *
from subknap_proofs.testing.enclosures import (
    alpha_enclosure,
    are_within,
    ball,
    bounds_of,
    root_enclosure,
)

PLACES = 100
CURVATURES = (
    Fraction(1, 10**100),
    Fraction(1, 1000),
    Fraction(1, 3),
    *(Fraction(step, 10) for step in range(1, 11)),
)
# Both formulas cancel as many digits as c has leading zeros.
WORKING_PLACES = 4 * PLACES


def cases(offset: Exact = 1) -> Iterator[Case]:
    for c in CURVATURES:
        with ctx.workdps(WORKING_PLACES):
            w = ball(offset + c).exp().lambertw()
            closed = {"α": (1 - 1 / w) / ball(c), "x": (ball(offset + c) - w) / ball(c)}
            ends = {name: bounds_of(value) for name, value in closed.items()}
        solved = {"α": alpha_enclosure(c, 4 * PLACES), "x": root_enclosure(c, 4 * PLACES)}
        for name in closed:
            agree = are_within(ends[name], solved[name], Fraction(1, 10**PLACES))
            yield Case(agree, {"c": c, "about": name})


W = lambert(exp(1 + gamma))
CLOSED_ROOT = (1 + gamma - W) / gamma
CLOSED_FORM = goal(
    "closed_form",
    "The closed form, with w = W(exp(1 + γ)).",
    [gamma],
    [gamma > 0, gamma <= 1],
    Eq(exp(gamma * root(gamma)), 1 + gamma - gamma * root(gamma)),
    Eq(root(gamma), CLOSED_ROOT),
    Eq(alpha(gamma), (1 - 1 / W) / gamma),
)

CLAIM = Claim(
    id="alpha-closed-form",
    position=(5, 2),
    title="A closed form for α",
    summary="α(c) = (1 − 1/w)/c, where w = W(e^(1+c))",
    statement=(
        "For c in (0, 1] let w = W(e^(1+c)), with Lambert's W. Then the root is x = (1 + c − w)/c "
        "and α(c) = (1 − 1/w)/c. The paper does not state this."
    ),
    formulas=(
        r"w = W(e^{1+c}), \qquad x = \dfrac{1 + c - w}{c}, \qquad \alpha(c) = \dfrac{1 - 1/w}{c}",
    ),
    theorems=[CLOSED_FORM],
    false_theorems=[
        CLOSED_FORM.concluding("the form without its divisor c", Eq(alpha(gamma), 1 - 1 / W))
    ],
    check=Check(
        cases,
        finding=(
            f"at {len(CURVATURES)} curvatures down to 1e-100, the closed form in ball arithmetic "
            f"and the root of the paper's equation by bisection agree to {PLACES} places"
        ),
        twins={
            "the same with 1 + c + 1e-90 for 1 + c": partial(cases, offset=1 + Fraction(1, 10**90))
        },
    ),
)
