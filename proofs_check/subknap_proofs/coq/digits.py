"""The theorem that α(c) has the digits which `subknap alpha` prints.

Only its statement matters. The precision and the guess at the root are hints for the computation
of theories/digits/Digits.v: poor ones make the proof fail, but cannot make it wrong.
"""

from decimal import Decimal
from fractions import Fraction

from subknap.errors import LimitError
from subknap.numbers import Exact, text
from subknap.paper.alpha import alpha, alpha_bounds, root_bounds
from subknap_proofs.coq.project import Target

MOST_PLACES = 400
# The digits in a block of a long numeral, as Digits.v has it.
_BLOCK = 50
# The last bits of Coq's sum, which its rounding errors may spoil.
_SPOILT_BITS = 20
_COMPUTED = "vm_compute; reflexivity"
_BEHIND_THE_POINT = f"fold_right (fun block later => (IZR block + later) / 10 ^ {_BLOCK}) 0"
# Digits.v is not imported, so that the statement cannot depend on it.
_IMPORTS = """From Coq Require Import Reals ZArith QArith List.
From SubKnap Require Import Statements.
From SubKnap Require Digits.
Import ListNotations.
Open Scope R_scope."""


def rounded_alpha(c: Exact, places: int) -> tuple[Decimal, Target]:
    """α(c) to so many places, and the theorem that says so."""
    if places > MOST_PLACES:
        raise LimitError(
            f"--digits: Coq checks {MOST_PLACES} places at most; `subknap alpha` computes more"
        )
    value, bits = alpha(c, places), _bits_needed(c, places)
    curvature, low, high, between = _in_coq(c, bits)
    theorem = f"Digits.to_no_places {low} {high}"
    if places > 0:
        theorem = f"Digits.confirmed {low} {high} {_rational(root_bounds(c, bits)[0])} {bits}"
    return value, Target(
        "alpha-digits",
        "alpha_digits",
        about="paper",
        file="CertifiedDigits.v",
        module="CertifiedDigits",
        imports=_IMPORTS,
        statement=f"alpha_rounds_to {curvature} {places} {int(Fraction(value) * 10**places)}",
        proof=f"apply ({theorem});\n  [{between} | {_COMPUTED}]",
    )


def _bits_needed(c: Exact, places: int) -> int:
    """Enough to tell α(c) from the nearest number that lies half-way between two roundings."""
    bits = 10 * places // 3 + 2 * _SPOILT_BITS
    while places > 0:
        low, high = alpha_bounds(c, bits)
        error = Fraction(2**_SPOILT_BITS, 2**bits)
        if round((low - error) * 10**places) == round((high + error) * 10**places):
            break
        bits += bits // 2
    return bits


def _in_coq(c: Exact, bits: int) -> tuple[str, str, str, str]:
    """c as a real number, a rational on each side of it, and the tactic that proves the order."""
    top, bottom = text(c.numerator), text(c.denominator)
    blocks = (len(bottom) - bits // 3 - 5) // _BLOCK
    if blocks < 2:
        written = top if bottom == "1" else f"({top} / {bottom})"
        return written, _rational(c), _rational(c), "Digits.as_written"
    point = len(bottom) - blocks * _BLOCK

    def split(digits: str) -> tuple[str, str]:
        padded = digits.zfill(len(bottom))
        later = (padded[at : at + _BLOCK] for at in range(point, len(padded), _BLOCK))
        return padded[:point], "[" + ";\n    ".join(later) + "]%Z"

    (n, tops), (d, bottoms) = split(top), split(bottom)
    written = f"(({n} + {_BEHIND_THE_POINT} {tops})\n  / ({d} + {_BEHIND_THE_POINT} {bottoms}))"
    tactic = f"apply Digits.long_fraction; {_COMPUTED}"
    return written, f"({n} # {d} + 1)", f"({n} + 1 # {d})", tactic


def _rational(number: Exact) -> str:
    return f"({text(number.numerator)} # {text(number.denominator)})"
