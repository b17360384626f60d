"""The library's α against mpmath's root of the paper's own equation."""

from collections.abc import Iterator
from fractions import Fraction

import mpmath

import subknap
from subknap.paper.alpha import alpha_and_root, root_bounds
from subknap_proofs.claim import Case

TINY = Fraction(1, 10**100)
# Up to 50 places take one round of steps, more take several. From 15,052 on, exp is put together
# from pieces, and from the third such call on it starts at a logarithm unless c is small.
MOST_PLACES = 15_200
REQUESTS = [
    *((Fraction(step, 10), (0, 1, 2, 6, 30, 50, 100)) for step in range(11)),
    *((c, (3, 30, 300, 1000)) for c in (TINY, Fraction(1, 1000), 1 - TINY)),
    (Fraction(1, 3), (3, 30, 300, 1000, 3000)),
    (Fraction(2, 3), (MOST_PLACES,) * 3),
    (Fraction(1, 1000), (MOST_PLACES,)),
]
SPARE_PLACES = 20


def against_mpmath(seed: int, twin: bool) -> Iterator[Case]:
    """Compare the digits and bounds of α and x with mpmath's. The twin truncates the digits."""
    for c, requests in REQUESTS:
        true = _solved(c, max(requests) + 2 * SPARE_PLACES)
        for places in requests:
            got = alpha_and_root(c, places)
            if places < MOST_PLACES:
                yield Case(
                    got == (subknap.alpha(c, places), subknap.alpha_root(c, places)),
                    {"function": "alpha_and_root", "c": c, "places": places},
                )
            for name, decimal, value in zip(("alpha", "alpha_root"), got, true, strict=True):
                scaled = value * 10**places
                error = abs(
                    Fraction(decimal) * 10**places - (int(scaled) if twin else round(scaled))
                )
                # An error of d units in the last place has about 0.301 digits for each bit.
                wrong_from = places - int(error).bit_length() * 301 // 1000
                place = {"function": name, "c": c, "places": places, "wrong_near_place": wrong_from}
                yield Case(error == 0 and decimal.as_tuple().exponent == -places, place)
            if places < MOST_PLACES:
                yield from _bounds(c, places, *true)


def _bounds(c: Fraction, places: int, alpha: Fraction, root: Fraction) -> Iterator[Case]:
    bits, hair = 3 * places, Fraction(1, 10 ** (places + SPARE_PLACES))
    for bounds, value in ((subknap.alpha_bounds, alpha), (root_bounds, root)):
        low, high = bounds(c, bits)
        holds = low <= value + hair and value - hair <= high <= low + Fraction(1, 2**bits)
        yield Case(holds, {"function": bounds.__name__, "c": c, "bits": bits})
    sides = [subknap.at_least_alpha(alpha + shift, c) for shift in (-hair, hair)]
    yield Case(sides == [False, True], {"function": "at_least_alpha", "c": c, "places": places})


def _solved(curvature: Fraction, places: int) -> tuple[Fraction, Fraction]:
    """α and x, by Newton's steps that each double the precision."""
    if not curvature:
        return Fraction(1, 2), Fraction(1, 2)
    context = mpmath.MPContext()
    z = context.mpf("0.47")
    halvings = (places >> step for step in reversed(range(places.bit_length())))
    for digits in (*[SPARE_PLACES] * 5, *halvings):
        context.dps = digits + SPARE_PLACES
        c = context.mpf(curvature.numerator) / curvature.denominator
        left, below = -context.expm1(-c * z) / c, 1 + c * (1 - z)
        z -= (left - (1 - z) / below) / (1 - c * left + 1 / below**2)
    alpha, root = (int(x.man) * Fraction(2) ** x.exp for x in ((1 - z) / (1 + c * (1 - z)), z))
    return alpha, root
