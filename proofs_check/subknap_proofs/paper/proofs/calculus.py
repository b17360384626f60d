"""Identities, derivatives and limits that sympy derives, beside the kernel's proofs.

The expressions are in sympy's own syntax, so that only the process that checks them imports sympy.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Identity:
    """`derived` must simplify to `expected`, and must not simplify to `false_twin`."""

    words: str
    formula: str
    derived: str
    expected: str
    false_twin: str

    def check(self) -> bool:
        import sympy

        symbols = {name: sympy.Symbol(name, positive=True) for name in "czq"}
        symbols |= {name: sympy.Symbol(name, positive=True, integer=True) for name in "kj"}
        derived, expected, false_twin = (
            sympy.parse_expr(text, symbols)
            for text in (self.derived, self.expected, self.false_twin)
        )
        return bool(sympy.simplify(derived - expected) == 0 != sympy.simplify(derived - false_twin))


# The two sides of the equation of Theorem 3.6, and the closed form.
LEFT, RIGHT = "((1 - exp(-c*z))/c)", "((1 - z)/(1 + c*(1 - z)))"
W = "LambertW(exp(1 + c))"
ROOT, ALPHA = f"((1 + c - {W})/c)", f"((1 - 1/{W})/c)"
# Taylor's formula for c·α, which is smooth at 0, divided by c.
TAYLOR = " + ".join(
    f"simplify(diff(c*{ALPHA}, c, {n}).subs(c, 0))*c**({n} - 1)/factorial({n})" for n in range(5)
)

# By the id of the claim.
IDENTITIES: Mapping[str, Sequence[Identity]] = {
    "tightness": [
        Identity(
            "The geometric sum, term by term, with q = 1 − cs.",
            "(1 − q^j)/c − (1 − q^(j − 1))/c = s·q^(j − 1)",
            "expand((1 - q**j)/c - (1 - q**(j - 1))/c)",
            "(1 - q)/c * q**(j - 1)",
            "(1 - q)/c * q**j",
        ),
        Identity(
            "The value of G_k as k grows.",
            "(1 − (1 − cz/k)^k)/c → (1 − exp(−cz))/c",
            "limit((1 - (1 - c*z/k)**k)/c, k, oo)",
            LEFT,
            "1 - exp(-c*z)",
        ),
    ],
    "alpha-root": [
        Identity(
            "The left side of the equation at c = 0 is its limit.",
            "(1 − exp(−cz))/c → z",
            f"limit({LEFT}, c, 0)",
            "z",
            "1 - z",
        ),
        Identity(
            "The left side rises faster than the right.",
            "∂/∂z (left − right) = exp(−cz) + 1/(1 + c(1 − z))²",
            f"diff({LEFT} - {RIGHT}, z)",
            "exp(-c*z) + 1/(1 + c*(1 - z))**2",
            "exp(-c*z) - 1/(1 + c*(1 - z))**2",
        ),
    ],
    "alpha-closed-form": [
        Identity(
            "Solving the equation.",
            "x = (1 + c − w)/c",
            f"solve(simplify(({LEFT} - {RIGHT}) * c * (1 + c*(1 - z)) * exp(c*z)), z)[0]",
            ROOT,
            f"(1 - {W})/c",
        ),
        Identity(
            "Its value there.", "α = (1 − 1/w)/c", f"{RIGHT}.subs(z, {ROOT})", ALPHA, f"1 - 1/{W}"
        ),
        Identity("The limit at c = 0.", "α → 1/2", f"limit({TAYLOR}, c, 0)", "1/2", "1"),
        Identity(
            "The series at c = 0.",
            "α = 1/2 − 3c/16 + 11c²/192 − 15c³/1024 + O(c⁴)",
            TAYLOR,
            "1/2 - 3*c/16 + 11*c**2/192 - 15*c**3/1024",
            "1/2 - 3*c/16 + 11*c**2/192 - 14*c**3/1024",
        ),
    ],
}
