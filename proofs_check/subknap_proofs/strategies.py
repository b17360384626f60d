"""Hypothesis strategies for instances that reach the hard places of the algorithms.

Sizes and values are whole numbers, which loses nothing since both can be scaled. Only the
probabilities of `influence` and the curvature of `tightness` are fractions.
"""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import lcm
from typing import Any, TypeAlias

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from subknap.errors import InputError, LimitError
from subknap.inputs.native import json_number
from subknap.instance import Instance
from subknap.numbers import Exact, NumberLike, in_unit_interval, shown, simplest
from subknap.objectives.table import members

__all__ = ["KINDS", "SHAPES", "capacities", "curvatures", "instances", "submodular_tables"]

KINDS = ("additive", "coverage", "facility", "influence", "table", "tightness")
SHAPES = ("small", "equal-sizes", "tied", "spread")
DRAWN_TABLE_ITEMS = 10

# An instance that only lacks its sizes.
Unsized: TypeAlias = Callable[[dict[str, Exact]], Instance]

# Every integer drawn here stays below 100. Hypothesis mixes larger constants from whichever
# modules happen to be imported into its draws, and a seed would no longer fix the instances.
_SMALL = st.integers(0, 6)
_POSITIVE = st.integers(1, 9)
_OFTEN_ZERO = st.sampled_from([0, 0, 0, 1, 1, 2, 3, 5])


class _Drawn(Instance):
    """Prints as the call that makes it, so that a failing example can be pasted into a test."""

    _call: str | None = None

    @classmethod
    def of_kind(cls, kind: str, sizes: dict[str, Exact], **fields: Any) -> Instance:
        drawn: _Drawn = getattr(cls, kind)(sizes, **fields)
        given = ", ".join(f"{k}={_plain(v)!r}" for k, v in ({"sizes": sizes} | fields).items())
        drawn._call = f"Instance.{kind}({given})"
        return drawn

    def __repr__(self) -> str:
        return self._call or super().__repr__()


def _plain(field: Any) -> Any:
    """Fractions as text, which needs no import."""
    if isinstance(field, dict):
        return {key: _plain(entry) for key, entry in field.items()}
    if isinstance(field, list):
        return list(map(_plain, field))
    return json_number(field) if isinstance(field, Fraction) else field


def instances(
    *,
    kinds: Collection[str] = KINDS,
    shapes: Collection[str] = SHAPES,
    min_items: int = 1,
    max_items: int = 6,
) -> SearchStrategy[Instance]:
    """Instances with items called x1, x2, … and no capacity of their own.

    The shape decides the sizes: "small" ones that often add up to the same total, "equal-sizes",
    "tied" densities, or sizes "spread" over a wide range with near-equal densities, which makes
    chains of indispensable items. Each prints as a call of `Instance` that makes it again.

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
    return _instances(usable, [shape for shape in SHAPES if shape in shapes], min_items, max_items)


def curvatures() -> SearchStrategy[Exact]:
    """Rationals in [0, 1], both ends included."""
    return st.integers(1, 20).flatmap(
        lambda parts: st.integers(0, parts).map(lambda taken: simplest(Fraction(taken, parts)))
    )


def submodular_tables(
    items: int, *, curvature: NumberLike | None = None
) -> SearchStrategy[list[int]]:
    """The values of a normalized, monotone, submodular f on all sets, indexed by bit mask.

    They are not confined to any family such as coverage. If given, the curvature is met exactly.
    """
    if items < 1:
        raise InputError(f"items: must be at least 1, but is {shown(items)}")
    _require_drawable_table(items, "items")
    wanted = None if curvature is None else in_unit_interval(curvature, "curvature")
    if wanted and items < 2:
        raise InputError("curvature: one item always has curvature 0; ask for more items")
    return _tables([1] * items, wanted)


@st.composite
def capacities(draw: DrawFn, instance: Instance) -> Exact:
    """The size of some set of the items, or a capacity just below or above that."""
    exact_fit = sum(size for size in instance.sizes if draw(st.booleans()))
    nudge = Fraction(min(instance.sizes, default=1)) / 2
    return simplest(max(exact_fit + nudge * draw(st.sampled_from([0, 0, -1, 1])), nudge))


def _require_drawable_table(items: int, place: str) -> None:
    if items > DRAWN_TABLE_ITEMS:
        raise LimitError(
            f"{place}: tables are drawn for at most {DRAWN_TABLE_ITEMS} items, not {shown(items)}; "
            "ask for fewer items or for other kinds"
        )


@st.composite
def _instances(
    draw: DrawFn, kinds: list[str], shapes: list[str], min_items: int, max_items: int
) -> Instance:
    kind = draw(st.sampled_from(kinds))
    shape = draw(st.sampled_from(shapes))
    count = draw(st.integers(max(min_items, 2 if kind == "tightness" else 1), max_items))
    is_wide = shape == "spread" or (shape == "tied" and draw(st.booleans()))
    scales = [2 ** draw(st.integers(0, 2 * count)) if is_wide else 1 for _ in range(count)]
    unsized = _FAMILIES[kind](draw, scales)
    names = [f"x{place}" for place in range(1, count + 1)]
    singles = unsized(dict.fromkeys(names, 1)).function.single_values(range(count))
    return unsized(dict(zip(names, _sizes(draw, shape, singles), strict=True)))


def _sizes(draw: DrawFn, shape: str, singles: Sequence[Exact]) -> list[int]:
    if shape == "small":
        return [draw(_POSITIVE) for _ in singles]
    if shape == "equal-sizes":
        return [draw(st.integers(1, 3))] * len(singles)
    stretch = st.sampled_from([1, 1, 1, 2]) if shape == "tied" else st.integers(10, 14)
    whole = lcm(*(single.denominator for single in singles))
    return [max(int(single * whole), 1) * draw(stretch) for single in singles]


def _additive(draw: DrawFn, scales: list[int]) -> Unsized:
    return partial(_Drawn.of_kind, "additive", values=[scale * draw(_POSITIVE) for scale in scales])


def _coverage(draw: DrawFn, scales: list[int]) -> Unsized:
    covers = [[f"own{item + 1}"] for item in range(len(scales))]
    weights = {cover[0]: scale * draw(_SMALL) for cover, scale in zip(covers, scales, strict=True)}
    owners = st.sets(st.integers(0, len(scales) - 1), min_size=min(2, len(scales)))
    for number, sharing in enumerate(draw(st.lists(owners, max_size=len(scales) + 1)), start=1):
        weights[f"shared{number}"] = min(scales[item] for item in sharing) * draw(_POSITIVE)
        for item in sharing:
            covers[item].append(f"shared{number}")
    return partial(_Drawn.of_kind, "coverage", covers=covers, weights=weights)


def _facility(draw: DrawFn, scales: list[int]) -> Unsized:
    return partial(_Drawn.of_kind, "facility", benefits=_rows(draw, scales))


def _influence(draw: DrawFn, scales: list[int]) -> Unsized:
    rows = _rows(draw, [Fraction(scale, 6 * max(scales)) for scale in scales])
    weights = {target: draw(st.integers(1, 3)) for target in rows[0]}
    return partial(_Drawn.of_kind, "influence", reaches=rows, weights=weights)


def _rows(draw: DrawFn, scales: Sequence[Exact]) -> list[dict[str, Any]]:
    targets = [f"t{number}" for number in range(1, draw(st.integers(1, 4)) + 1)]
    return [{target: scale * draw(_SMALL) for target in targets} for scale in scales]


def _table(draw: DrawFn, scales: list[int]) -> Unsized:
    curvature = draw(st.none() | curvatures()) if len(scales) > 1 else None
    return partial(_Drawn.of_kind, "table", values=draw(_tables(scales, curvature)))


def _tightness(draw: DrawFn, scales: list[int]) -> Unsized:
    values = [scale * draw(_POSITIVE) for scale in scales]
    values[-1] += sum(values[:-2])
    return partial(_Drawn.of_kind, "tightness", values=values, curvature=draw(curvatures()))


@st.composite
def _tables(draw: DrawFn, scales: list[int], curvature: Exact | None) -> list[int]:
    """Any monotone submodular f is an additive function less an overlap that is supermodular.

    Each set's overlap is the least that its subsets allow plus a free amount, so that no such f
    is out of reach, and no draw is a dead end.
    """
    count = len(scales)
    full = (1 << count) - 1
    overlap = [0] * (full + 1)
    for mask in range(full + 1):
        if pairs := [(1 << i, 1 << j) for i, j in combinations(members(mask), 2)]:
            least = max(
                overlap[mask ^ i] + overlap[mask ^ j] - overlap[mask ^ i ^ j] for i, j in pairs
            )
            overlap[mask] = least + min(scales[i] for i in members(mask)) * draw(_OFTEN_ZERO)
    last_gains = [scale * draw(_SMALL) for scale in scales]
    if curvature:
        # First curvature 1: some item is worth something alone and nothing on top of the rest.
        overlap[full] += 1
        last_gains[draw(st.integers(0, count - 1))] = 0
    singles = [last_gains[i] + overlap[full] - overlap[full ^ 1 << i] for i in range(count)]
    # Scaling the overlap scales the curvature alike.
    share = 1 if curvature is None else curvature
    return [
        share.denominator * sum(singles[i] for i in members(mask)) - share.numerator * overlap[mask]
        for mask in range(full + 1)
    ]


_FAMILIES: dict[str, Callable[[DrawFn, list[int]], Unsized]] = {
    "additive": _additive,
    "coverage": _coverage,
    "facility": _facility,
    "influence": _influence,
    "table": _table,
    "tightness": _tightness,
}
