"""Identities, derivatives and limits that sympy derives, beside the kernel's proofs."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import sympy
from sympy import LambertW, Rational, exp

from subknap_proofs.paper.claims import alpha_closed_form, alpha_root, tightness
from subknap_proofs.prover.identities import Identity

c, z, ratio = sympy.symbols("c z q", positive=True)
k, j = sympy.symbols("k j", positive=True, integer=True)
w = LambertW(exp(1 + c))
ROOT, ALPHA = (1 + c - w) / c, (1 - 1 / w) / c
GROWTH = (1 - exp(-c * z)) / c
PREFIX_VALUE = (1 - (1 - c * z / k) ** k) / c


def _solved_root() -> Any:
    # The paper's equation, times its denominators and exp(cz).
    gap = (GROWTH - (1 - z) / (1 + c * (1 - z))) * c * (1 + c * (1 - z)) * exp(c * z)
    (solution,) = sympy.solve(sympy.simplify(gap), z)
    return solution


def _alpha_at_root() -> Any:
    """The right side of the equation, at its root."""
    return ((1 - z) / (1 + c * (1 - z))).subs(z, ROOT)


@cache
def _series() -> Any:
    """Taylor's formula for c·α, which is smooth at 0, divided by c."""
    terms = (
        sympy.simplify(sympy.diff(c * ALPHA, c, order).subs(c, 0))
        * c**order
        / sympy.factorial(order)
        for order in range(5)
    )
    return sympy.expand(sum(terms) / c)


def _geometric_step() -> Any:
    total = (1 - ratio**j) / c
    return sympy.expand(total - total.subs(j, j - 1))


_SERIES = Rational(1, 2) - 3 * c / 16 + 11 * c**2 / 192 - 15 * c**3 / 1024
_HALF = Rational(1, 2)

IDENTITIES: Mapping[str, Sequence[Identity]] = {
    tightness.CLAIM.id: [
        Identity(
            "The geometric sum, term by term, with q = 1 − cs.",
            "(1 − q^j)/c − (1 − q^(j − 1))/c = s·q^(j − 1)",
            _geometric_step,
            (1 - ratio) / c * ratio ** (j - 1),
            (1 - ratio) / c * ratio**j,
        ),
        Identity(
            "The value of G_k as k grows.",
            "(1 − (1 − cz/k)^k)/c → (1 − exp(−cz))/c",
            lambda: sympy.limit(PREFIX_VALUE, k, sympy.oo),
            GROWTH,
            1 - exp(-c * z),
        ),
    ],
    alpha_root.CLAIM.id: [
        Identity(
            "The left side of the equation at c = 0 is its limit.",
            "(1 − exp(−cz))/c → z",
            lambda: sympy.limit(GROWTH, c, 0),
            z,
            1 - z,
        ),
        Identity(
            "The left side rises faster than the right.",
            "∂/∂z (left − right) = exp(−cz) + 1/(1 + c(1 − z))²",
            lambda: sympy.diff(GROWTH - (1 - z) / (1 + c * (1 - z)), z),
            exp(-c * z) + 1 / (1 + c * (1 - z)) ** 2,
            exp(-c * z) - 1 / (1 + c * (1 - z)) ** 2,
        ),
    ],
    alpha_closed_form.CLAIM.id: [
        Identity("Solving the equation.", "x = (1 + c − w)/c", _solved_root, ROOT, (1 - w) / c),
        Identity("Its value there.", "α = (1 − 1/w)/c", _alpha_at_root, ALPHA, 1 - 1 / w),
        Identity("The limit at c = 0.", "α → 1/2", lambda: sympy.limit(_series(), c, 0), _HALF, 1),
        Identity(
            "The series at c = 0.",
            "α = 1/2 − 3c/16 + 11c²/192 − 15c³/1024 + O(c⁴)",
            _series,
            _SERIES,
            _SERIES + c**3 / 1024,
        ),
    ],
}
