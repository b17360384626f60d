"""All that the checks know about a density d = g/s when the size s is symbolic.

A density is a free symbol, which keeps every query linear. Two lemmas tie it to its gain and its
size. `lemmas_hold` proves the very formulas that `sign` and `outweighs` build.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import z3

Formula: TypeAlias = Any


class Density(NamedTuple):
    gain: Formula
    size: Formula
    density: Formula


def sign(one: Density) -> Formula:
    """The lemma that a density has the sign of its gain."""
    return z3.And(one.density >= 0, (one.density > 0) == (one.gain > 0))


def outweighs(parts: Sequence[Density], other: Density) -> Formula:
    """The lemma that parts, each as dense as another item and together as large, gain as much."""
    size = sum(part.size for part in parts)
    gain = sum(part.gain for part in parts)
    strictly = z3.Or(
        z3.And(size > other.size, other.density > 0),
        *(part.density > other.density for part in parts),
    )
    return z3.Implies(
        z3.And(size >= other.size, *(part.density >= other.density for part in parts)),
        z3.And(gain >= other.gain, z3.Implies(strictly, gain > other.gain)),
    )


def follows(lemma: Callable[[Sequence[Density], Density], Formula], parts: int) -> bool:
    """Whether the lemma holds whenever g = d·s, s > 0 and g ≥ 0, for so many parts.

    Each product d_i·s_j is a symbol, and the only premises are rules for the sign of a product.
    So this query is linear too.
    """
    indices = range(parts + 1)
    d, s = z3.RealVector("d", parts + 1), z3.RealVector("s", parts + 1)
    times = [z3.RealVector(f"d{i}_times_s", parts + 1) for i in indices]
    excess = z3.Sum(s[1:]) - s[0]
    solver = z3.SimpleSolver()
    solver.add(_signs(d[0], excess, z3.Sum(times[0][1:]) - times[0][0]))
    for j in indices:
        solver.add(s[j] > 0, times[j][j] >= 0)
        solver.add(_signs(d[j], s[j], times[j][j]))
        solver.add(_signs(d[j] - d[0], s[j], times[j][j] - times[0][j]))
    other, *rest = (Density(times[j][j], s[j], d[j]) for j in indices)
    return bool(solver.check(z3.Not(lemma(rest, other))) == z3.unsat)


def lemmas_hold(items: int) -> bool:
    """Prove both lemmas for up to so many items."""
    return follows(lambda _, one: sign(one), 1) and all(
        follows(outweighs, parts) for parts in range(1, max(items, 2))
    )


def _signs(left: Formula, right: Formula, product: Formula) -> Formula:
    return z3.And(
        z3.Implies(z3.Or(left == 0, right == 0), product == 0),
        z3.Implies(z3.And(left > 0, right > 0), product > 0),
        z3.Implies(z3.And(left < 0, right > 0), product < 0),
    )
