"""What a comparison of values says about sizes, given some comparisons of densities.

Shortcuts only save paths. The explorer derives each from the lemmas before it first uses it.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from subknap_proofs.symbolic.forms import Term
from subknap_proofs.symbolic.space import Space

# `term > 0`, and whether that is meant to hold.
_Condition: TypeAlias = tuple[Term, bool]


class Shortcut(NamedTuple):
    """Literals: `value` and `densities` imply `size`, or contradict each other if that is None."""

    value: int
    densities: tuple[int, ...]
    size: int | None


def shortcuts(space: Space) -> dict[int, list[Shortcut]]:
    """By their literal on values."""

    def literal(condition: _Condition) -> int:
        atom = space.algebra.positive(condition[0])
        assert not isinstance(atom, bool)
        return 2 * atom.number + condition[1]

    found: dict[int, list[Shortcut]] = {}
    for value, densities, size in _candidates(space):
        fixed = size[0].constant()
        if fixed is None or (fixed > 0) != size[1]:
            consequence = literal(size) if fixed is None else None
            shortcut = Shortcut(literal(value), tuple(map(literal, densities)), consequence)
            found.setdefault(shortcut.value, []).append(shortcut)
    return found


def _candidates(space: Space) -> Iterator[tuple[_Condition, list[_Condition], _Condition]]:
    for keys, key in space.rivals():
        parts, one = [space.terms(*part) for part in keys], space.terms(*key)
        gain = one.gain - sum(part.gain for part in parts)
        size = one.size - sum(part.size for part in parts)
        no_denser = [(one.density - part.density, False) for part in parts]
        # An item that gains more than the parts, and is no denser, is larger.
        yield (gain, True), no_denser, (size, True)
        if len(parts) == 1:
            # If it gains as much, it is as large unless it gains nothing, and larger if less dense.
            yield (-gain, False), [*no_denser, (one.density, True)], (-size, False)
            yield (-gain, False), [(parts[0].density - one.density, True)], (size, True)
