"""Computes e^t - 1 at some point t near a guess.

The root finder needs no particular point, so one is chosen whose exponential is cheap: a sum of
short pieces, after the logarithm of a simple fraction.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from math import prod

from flint import fmpz, fmpz_mat

from subknap.paper.alpha.balls import Ball, precision

# Arb keeps the logarithms of these primes once it has computed them.
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
_LATTICE_BITS = 160


def point_and_expm1(guess: Ball, correct_bits: int, bits: int) -> tuple[Ball, Ball]:
    """Balls around a t that shares the guess's correct bits, and around e^t - 1."""
    if bits < 50_000:
        return guess, guess.expm1()
    t, grown, places = Ball(0), Ball(0), 8
    # The logarithms pay only if this precision keeps being asked for, and would swamp a tiny t.
    if next(_earlier_calls(bits)) >= 2 and guess * 256 > 1:
        (t, grown), places = _logarithm_near(guess), 512
    while places < max(1024, bits // 500):
        places *= 2
        piece = ((guess - t) * (1 << places)).mid().floor() / (1 << places)
        t, grown = t + piece, grown + (grown + 1) * piece.expm1()
    with precision(correct_bits):
        piece = (guess - t).mid()
    return t + piece, grown + (grown + 1) * piece.expm1()


def _logarithm_near(guess: Ball) -> tuple[Ball, Ball]:
    """log q and q - 1, for a product q of powers of small primes that lattice reduction finds."""
    with precision(_LATTICE_BITS):
        numbers = [*(Ball(prime).log() for prime in _PRIMES), -guess]
        scaled = [(x * (1 << _LATTICE_BITS)).mid().floor().unique_fmpz() or 0 for x in numbers]
    # The heavy last weight keeps the guess's own coefficient at ±1.
    weights = [*(1 for _ in _PRIMES), 1 << 24]
    rows = [[*(w * (i == j) for j, w in enumerate(weights)), x] for i, x in enumerate(scaled)]
    *exponents, sign, _ = next(row for row in fmpz_mat(rows).lll().tolist() if row[-2])
    powers = [(p, int(e if sign > 0 else -e)) for p, e in zip(_PRIMES, exponents, strict=True)]
    top = prod((fmpz(p) ** e for p, e in powers if e > 0), start=fmpz(1))
    bottom = prod((fmpz(p) ** -e for p, e in powers if e < 0), start=fmpz(1))
    return sum((e * Ball(p).log() for p, e in powers), Ball(0)), Ball(top - bottom) / bottom


@lru_cache(maxsize=16)
def _earlier_calls(bits: int) -> Iterator[int]:
    return count()
