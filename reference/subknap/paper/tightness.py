"""The instance that ends Section 3, on which the greedy algorithms reach little more than α(c)."""

from fractions import Fraction
from itertools import accumulate, repeat
from math import ceil, floor
from operator import mul

from subknap import limits
from subknap.errors import LimitError
from subknap.instance import Instance
from subknap.numbers import Exact, NumberLike, in_unit_interval, shown, whole_number

MAX_K = 3_000
MAX_TOTAL_DIGITS = 120_000_000


def tight(c: NumberLike, k: int) -> Instance:
    """Build the instance that shows α(c) to be tight (Klimm and Knaack, end of Section 3).

    Its items are i1, …, ik, i(k+1) and i0, its capacity is 1, and its optimum is 1. MGreedy,
    AGreedy and the policy all pack i1, …, ik, whose value is proved to lie between α(c) and
    α(c) + 1/k. In every case tried it is below α(c) + 0.03/k.

    Parameters
    ----------
    c
        The curvature, from 0 to 1.
    k
        The number of small items.

    Examples
    --------
    >>> import subknap
    >>> subknap.Policy(subknap.tight(1, k=1)).pack().value
    Fraction(13, 34)
    """
    c, k = in_unit_interval(c, "curvature"), whole_number(k, "k", 1, MAX_K)
    _require_short_numbers(c, k)
    z, epsilon = k * _small_size(c, k), _epsilon(k)
    left = (1 - c * z / k) ** k  # 1 - c f(G_k)
    lead = ((1 - left) / c if c else z) - (1 - z + epsilon) * left
    if not (epsilon <= z < 1 and 0 <= lead <= Fraction(1, k) - epsilon):
        raise AssertionError("the instance does not meet the hypotheses of its proof")
    return tightness_instance(c, k, z, epsilon)


def tightness_instance(c: Exact, k: int, z: Fraction, epsilon: Fraction) -> Instance:
    """The paper's instance for any z and ε. Each item is as dense as i_0 is when its turn comes."""
    sizes = [*repeat(z / k, k), 1 - z + epsilon]
    densities = accumulate(repeat(1 - c * z / k, k), mul, initial=Fraction(1))
    names = [f"i{j}" for j in (*range(1, k + 2), 0)]
    return Instance.tightness(
        sizes=dict(zip(names, [*sizes, 1], strict=True)),
        values=[*map(mul, sizes, densities), 1],
        curvature=c,
        capacity=1,
        name=f"tightness, c = {shown(c)}, k = {k}",
    )


def _epsilon(k: int) -> Fraction:
    return Fraction(1, 10_000 * k)


def _small_size(c: Exact, k: int) -> Fraction:
    """s = z/k for a z at most 0.001/k above the point where f(G_k) = f(i_(k+1)).

    The values hold the powers of 1 - cs, so of all such s the shortest fraction is taken.
    """

    def prefix_wins(z: Fraction) -> bool:
        left = (1 - c * z / k) ** k  # 1 - c f(G_k)
        blocker = 1 - z + _epsilon(k)
        return left <= 1 / (1 + c * blocker) if c else z >= blocker

    slack = Fraction(1, 2_000 * k)
    below, above = Fraction(0), Fraction(1)
    while above - below > slack:
        middle = (below + above) / 2
        below, above = (below, middle) if prefix_wins(middle) else (middle, above)
    return _shortest_between(above / k, (above + slack) / k)


def _shortest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator in [low, high], by continued fractions."""
    if ceil(low) <= high:
        return Fraction(ceil(low))
    below = floor(low)
    return below + 1 / _shortest_between(1 / (high - below), 1 / (low - below))


def _require_short_numbers(c: Exact, k: int) -> None:
    # The denominator of s is at most 2000 k², so this bounds the digits of every number.
    longest = (k + 2) * (c.denominator * 10_000 * k**2).bit_length() * 302 // 1000
    if longest > limits.NUMBER_DIGITS or longest * k > MAX_TOTAL_DIGITS:
        raise LimitError(
            f"k: with c = {shown(c)}, k = {k} needs numbers of up to {longest:,} "
            f"digits; the limits are {limits.NUMBER_DIGITS:,} for one and {MAX_TOTAL_DIGITS:,} "
            "for all. Choose a smaller k, or a c with a shorter denominator"
        )
