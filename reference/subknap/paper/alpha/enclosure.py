"""Certified balls around the root x and around α, for c > 0.

In t = cz the paper's equation (1 - e^(-cz))/c = (1 - z)/(1 + c(1 - z)) is H(t) = 0, where
H(t) = (e^t - 1) + t - c. Each term is of the order of c, so no accuracy is lost when c is tiny.
H' = e^t + 1 > 1, so any t is within |H(t)| of the root. That is the whole certificate: how t was
found does not matter, and Arb's ball arithmetic bounds H(t).
"""

from subknap.numbers import Exact
from subknap.paper.alpha.balls import Ball, precision
from subknap.paper.alpha.exponential import point_and_expm1


def enclose_root(c: Exact, bits: int) -> Ball:
    """A ball that holds x, with a radius of about 2^-bits."""
    with precision(bits):
        return _enclose_t(c, bits) * c.denominator / c.numerator


def alpha_at(c: Exact, root: Ball) -> Ball:
    """The right side of the paper's equation, at the current precision."""
    rest = 1 - root
    return rest / (1 + rest * c.numerator / c.denominator)


def _enclose_t(c: Exact, bits: int) -> Ball:
    """A ball around the root t of H.

    It takes one full exp, at a guess with a ninth of the bits, and then steps that triple them.
    A step moves e^t along by the exp of a tiny number, which is a short Taylor series.
    """
    with precision(bits):
        curvature = Ball(c.numerator) / c.denominator
        if bits <= 200:
            t, correct_bits = (curvature / 2).mid(), 2
        else:
            correct_bits = bits // 9 + 1
            t = _enclose_t(c, correct_bits).mid()
        t, grown = point_and_expm1(t, correct_bits, bits)
        residual = grown + t - curvature
        while correct_bits < bits:
            power = grown + 1
            step = _cubic_step(residual, power, min(correct_bits, (bits - correct_bits) // 2))
            with precision(bits - correct_bits):
                growth = +power * _expm1_of_step(step, correct_bits, bits)
            t, grown, residual = t + step, grown + growth, residual + growth + step
            correct_bits *= 3
        return t + Ball(0, residual.abs_upper())


def _cubic_step(residual: Ball, power: Ball, bits: int) -> Ball:
    """Newton's step to twice these bits, less a second-order term that needs only half as many."""
    with precision(2 * bits):
        newton = -(+residual) / (power + 1)
        with precision(bits):
            bend = +newton * +newton * (+power / (power + 1)) / 2
        return (newton - bend).mid()


def _expm1_of_step(step: Ball, zero_bits: int, bits: int) -> Ball:
    """e^step - 1 for a step of about 2^-zero_bits, each Taylor term with just the bits it needs."""
    terms = bits // zero_bits + 1
    if terms > 10:
        return step.expm1()
    total = term = step
    for n in range(2, terms + 1):
        with precision(max(bits - n * zero_bits, 0)):
            term = +term * +step / n
        total += term
    with precision(0):
        size = step.abs_upper()
        remainder = Ball(0, size ** (terms + 1) * size.exp())
    return total + remainder
