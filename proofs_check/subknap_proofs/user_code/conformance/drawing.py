"""From sketches to cases: instances of one kind, and capacities where something changes."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, cycle
from typing import Any

from subknap.inputs.native import from_native, json_number
from subknap.inputs.native_reader import FORMAT
from subknap.numbers import Exact, simplest
from subknap.objectives.table import members
from subknap.paper.greedy import greedy_order
from subknap.paper.problem import Problem
from subknap_proofs.user_code.conformance.dice import Dice
from subknap_proofs.user_code.conformance.shapes import Sketch

Fields = tuple[list[dict[str, Any]], dict[str, Any]]  # of each item, and at the top

_TABLE_ITEMS = 7
_SHARES = (Fraction(1, 10), Fraction(1, 3), Fraction(1, 2), Fraction(9, 10), Fraction(1))


def draw_instances(
    dice: Dice, kind: str, shapes: Sequence[Callable[[Dice], Sketch]], *, fractions: bool
) -> Iterator[tuple[dict[str, Any], Callable[[], Exact]]]:
    """Native instances without end, each with a function that draws a capacity for it."""
    for shape in cycle(shapes):
        sketch = shape(dice)
        listing = dice.shuffled(range(len(sketch.sizes)))
        if kind == "tightness" and sketch.curvature is not None:
            listing.sort()
        listing = listing[:_TABLE_ITEMS] if kind == "table" else listing
        if kind == "tightness" and len(listing) < 2:
            continue
        sketch.sizes = [sketch.sizes[item] for item in listing]
        sketch.covers = [sketch.covers[item] for item in listing]
        # Ties go to the item listed first, whatever it is called.
        numbers = list(range(1, len(listing) + 1))
        numbers = dice.shuffled(numbers) if dice.one_in(8) else numbers
        unit = Fraction(1, dice.pick([1, 3, 10]) if fractions else 1)
        per_item, at_top = KINDS[kind](sketch, dice, fractions)
        items = [
            {"name": f"i{number}", "size": json_number(size * unit), **fields}
            for number, size, fields in zip(numbers, sketch.sizes, per_item, strict=True)
        ]
        document = {"format": FORMAT, "kind": kind, "items": items, **at_top}
        if sketch.capacity is None:
            yield document, _capacities(dice, from_native(document).problem, unit)
        else:
            yield document, partial(simplest, sketch.capacity * unit)


def _capacities(dice: Dice, problem: Problem, unit: Fraction) -> Callable[[], Exact]:
    sizes = problem.sizes

    def greedy_prefix() -> Any:
        order = greedy_order(problem, problem.up_to(dice.pick([max(sizes), dice.pick(sizes)])), ())
        return dice.pick(list(accumulate(sizes[step.item] for step in order)) or sizes)

    def some_items() -> Any:
        return sum(dice.shuffled(sizes)[: dice.roll(1, len(sizes))])

    def one_item() -> Any:
        return dice.pick(sizes)

    def anywhere() -> Any:
        return dice.roll(1, int(sum(sizes) / unit)) * unit

    def draw() -> Exact:
        if dice.one_in(20):
            return simplest(max(dice.pick([min(sizes) - unit, sum(sizes)]), unit))
        edge = dice.pick([greedy_prefix, some_items, some_items, one_item, anywhere])()
        return simplest(max(edge + dice.pick([0, 0, 0, -1, -1, 1]) * unit, unit))

    return draw


def _name(element: int) -> str:
    return f"e{element + 1}"


def _weights(sketch: Sketch) -> dict[str, Any]:
    used = sorted({element for cover in sketch.covers for element in cover})
    return {"weights": {_name(element): sketch.weights[element] for element in used}}


def _values(sketch: Sketch) -> list[int]:
    return [sum(sketch.weights[element] for element in cover) for cover in sketch.covers]


def _may_vary(sketch: Sketch, element: int) -> bool:
    return sketch.capacity is None and sum(element in cover for cover in sketch.covers) > 1


def _additive(sketch: Sketch, dice: Dice, fractions: bool) -> Fields:
    return [{"value": value} for value in _values(sketch)], {}


def _coverage(sketch: Sketch, dice: Dice, fractions: bool) -> Fields:
    return [{"covers": list(map(_name, cover))} for cover in sketch.covers], _weights(sketch)


def _facility(sketch: Sketch, dice: Dice, fractions: bool) -> Fields:
    def benefit(client: int) -> int:
        best = sketch.weights[client]
        return dice.roll(0, best) if _may_vary(sketch, client) and dice.one_in(2) else best

    return [{"benefits": {_name(c): benefit(c) for c in cover}} for cover in sketch.covers], {}


def _influence(sketch: Sketch, dice: Dice, fractions: bool) -> Fields:
    def chance(target: int) -> int | str:
        return json_number(dice.pick(_SHARES)) if fractions and _may_vary(sketch, target) else 1

    rows = [{"reaches": {_name(t): chance(t) for t in cover}} for cover in sketch.covers]
    return rows, _weights(sketch)


def _table(sketch: Sketch, dice: Dice, fractions: bool) -> Fields:
    """Coverage plus a capped sum, which in general no coverage function can express."""
    shares = [dice.roll(0, 3) if cover else 0 for cover in sketch.covers]
    cap = dice.pick([0, dice.roll(0, sum(shares))]) if sketch.capacity is None else 0

    def value(items: list[int]) -> int:
        covered = {element for item in items for element in sketch.covers[item]}
        return sum(sketch.weights[e] for e in covered) + min(sum(shares[i] for i in items), cap)

    values = [value(members(mask)) for mask in range(1 << len(shares))]
    return [{} for _ in shares], {"values": values}


def _tightness(sketch: Sketch, dice: Dice, fractions: bool) -> Fields:
    values = _values(sketch)
    curvature = dice.pick(_SHARES) if fractions else Fraction(not dice.one_in(4))
    if sketch.capacity is not None:
        own = Fraction(sketch.curvature or 0)
        curvature = own if fractions else Fraction(round(own))
    values[-1] = max(values[-1], -(-curvature * sum(values[:-2]) // 1))
    return [{"value": value} for value in values], {"curvature": json_number(curvature)}


KINDS: dict[str, Callable[[Sketch, Dice, bool], Fields]] = {
    "additive": _additive,
    "coverage": _coverage,
    "facility": _facility,
    "influence": _influence,
    "table": _table,
    "tightness": _tightness,
}
