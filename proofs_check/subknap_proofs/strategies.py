"""Hypothesis strategies for your own tests, with instances that are hard on greedy algorithms.

Sizes and values are whole numbers, which loses nothing since both can be scaled. Only the
probabilities of `influence` and the curvature of `tightness` are fractions.

`KINDS` names the six kinds of f, and `SHAPES` the four ways to choose sizes.
"""

from collections.abc import Collection, Iterable
from fractions import Fraction
from typing import TypeVar

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from subknap.errors import InputError, LimitError
from subknap.instance import Instance
from subknap.numbers import Exact, NumberLike, in_unit_interval, shown, simplest
from subknap_proofs.drawing import instances as drawn
from subknap_proofs.drawing.sketches import SHAPES_BY_NAME, Dice

__all__ = ["KINDS", "SHAPES", "capacities", "curvatures", "instances", "submodular_tables"]

T = TypeVar("T")

KINDS = tuple(drawn.KINDS)
SHAPES = tuple(SHAPES_BY_NAME)
DRAWN_TABLE_ITEMS = 10


def instances(
    *,
    kinds: Collection[str] = KINDS,
    shapes: Collection[str] = SHAPES,
    min_items: int = 1,
    max_items: int = 6,
) -> SearchStrategy[Instance]:
    """Draw instances with whole sizes, items called x1, x2, … and no capacity of their own.

    Each prints as a call of `Instance` that makes it again, so you can paste a failing example
    into a test.

    Parameters
    ----------
    kinds
        Some of "additive", "coverage", "facility", "influence", "table" and "tightness".
    shapes
        How the sizes are chosen: "small" ones that often add up to the same total, "equal-sizes",
        "tied" densities, or sizes "spread" over a wide range with near-equal densities, which makes
        chains of indispensable items.
    min_items, max_items
        How many items there are. A table has at most 10.

    Examples
    --------
    >>> import subknap
    >>> from hypothesis import given, settings
    >>> from subknap_proofs.strategies import instances
    >>> @settings(max_examples=20)
    ... @given(instances(kinds=["coverage"]))
    ... def test_the_policy_fits(instance):
    ...     assert subknap.Policy(instance).pack(10).size <= 10
    >>> test_the_policy_fits()
    """
    for place, chosen, known in (("kinds", kinds, KINDS), ("shapes", shapes, SHAPES)):
        if not chosen or any(name not in known for name in chosen):
            raise InputError(f"{place}: got {shown(chosen)}; list some of {', '.join(known)}")
    if not 1 <= min_items <= max_items:
        raise InputError("min_items: must be at least 1 and at most max_items")
    if "table" in kinds:
        _require_drawable_table(max_items, "max_items")
    usable = [kind for kind in KINDS if kind in kinds and (kind != "tightness" or max_items > 1)]
    if not usable:
        raise InputError("max_items: the tightness function needs at least 2 items")
    in_order = [shape for shape in SHAPES if shape in shapes]
    return _instances(usable, in_order, int(min_items), int(max_items))


@st.composite
def curvatures(draw: DrawFn) -> Exact:
    """Draw rationals in [0, 1], both ends included."""
    return drawn.random_curvature(_DrawnDice(draw))


def submodular_tables(
    items: int, *, curvature: NumberLike | None = None
) -> SearchStrategy[list[int]]:
    """Draw the 2^n values of a normalized, monotone, submodular f, as `Instance.table` takes them.

    They are not confined to any family such as coverage.

    Parameters
    ----------
    items
        The number n of items, from 1 to 10.
    curvature
        If given, f has exactly this curvature.
    """
    if items < 1:
        raise InputError(f"items: must be at least 1, but is {shown(items)}")
    _require_drawable_table(items, "items")
    wanted = None if curvature is None else in_unit_interval(curvature, "curvature")
    if wanted and items < 2:
        raise InputError("curvature: one item always has curvature 0; ask for more items")
    return _tables(items, wanted)


@st.composite
def capacities(draw: DrawFn, instance: Instance) -> Exact:
    """Draw the size of some set of the instance's items, or a capacity just below or above that."""
    exact_fit = sum(size for size in instance.sizes if draw(st.booleans()))
    nudge = Fraction(min(instance.sizes, default=1)) / 2
    return simplest(max(exact_fit + nudge * draw(st.sampled_from([0, 0, -1, 1])), nudge))


def _require_drawable_table(items: int, place: str) -> None:
    if items > DRAWN_TABLE_ITEMS:
        raise LimitError(
            f"{place}: tables are drawn for at most {DRAWN_TABLE_ITEMS} items, not {shown(items)}; "
            "ask for fewer items or for other kinds"
        )


class _DrawnDice(Dice):
    """Dice whose choices Hypothesis makes, so that it can shrink them."""

    def __init__(self, draw: DrawFn) -> None:
        self._draw = draw

    def roll(self, low: int, high: int) -> int:
        # Into a wider range Hypothesis mixes constants from whichever modules happen to be
        # imported, and a seed would no longer fix the instances.
        steps = min(high - low, 99)
        return low + self._draw(st.integers(0, steps)) * (high - low) // max(steps, 1)

    def shuffled(self, options: Iterable[T]) -> list[T]:
        return self._draw(st.permutations(list(options)))


class _Pasteable(Instance):
    """An instance that prints as the call that makes it."""

    _call: str | None = None

    def __repr__(self) -> str:
        return self._call or super().__repr__()


@st.composite
def _instances(
    draw: DrawFn, kinds: list[str], shapes: list[str], min_items: int, max_items: int
) -> Instance:
    document = drawn.random_document(_DrawnDice(draw), kinds, shapes, min_items, max_items)
    kind, arguments = document["kind"], drawn.constructor_arguments(document)
    instance: _Pasteable = getattr(_Pasteable, kind)(**arguments)
    written = ", ".join(f"{key}={value!r}" for key, value in arguments.items())
    instance._call = f"Instance.{kind}({written})"
    return instance


@st.composite
def _tables(draw: DrawFn, items: int, curvature: Exact | None) -> list[int]:
    dice = _DrawnDice(draw)
    singles = [dice.roll(1 if curvature else 0, 20) for _ in range(items)]
    return drawn.submodular_table(
        dice, singles, drawn.random_curvature(dice) if curvature is None else curvature
    )
