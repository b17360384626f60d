"""Instances of every kind of f, made from sketches. A document is an instance as native JSON."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, combinations, cycle
from math import ceil, gcd
from typing import Any, TypeAlias

from subknap.inputs.native import FORMAT, KEYS, from_native, json_number, to_native
from subknap.instance import Instance
from subknap.numbers import Exact, simplest, whole_multiples
from subknap.objectives.table import members, tabulate
from subknap.paper.greedy import greedy_order
from subknap.paper.problem import Problem
from subknap_proofs.drawing.sketches import SHAPES_BY_NAME, Dice, Sketch, Sketcher

Document: TypeAlias = dict[str, Any]
Naming: TypeAlias = Callable[[int], Sequence[Hashable]]  # gives names to so many items
Fields: TypeAlias = tuple[list[dict[str, Any]], dict[str, Any]]  # of each item, and at the top

_TABLE_ITEMS = 7
_SHARES = (Fraction(1, 10), Fraction(1, 3), Fraction(1, 2), Fraction(9, 10), Fraction(1))


def text_names(count: int) -> list[str]:
    return [f"x{number}" for number in range(1, count + 1)]


# Code may work with one of these and not with another: 0 is false, numbers are no text, and sorting
# by name is not always sorting by position.
NAMINGS: tuple[Naming, ...] = (range, text_names, lambda count: text_names(count)[::-1])


def random_instances(seed: int | str, *, chains: bool = False) -> Iterator[Instance]:
    """Instances of 2 to 5 items without end, of every kind and shape.

    With `chains`, every other one has 4 to 6 items, of which several tend to be indispensable.
    """
    dice = Dice(seed)
    while True:
        yield from_native(random_document(dice, list(KINDS), list(SHAPES_BY_NAME), 2, 5))
        if chains:
            yield from_native(random_document(dice, list(KINDS), ["spread"], 4, 6))


def random_document(
    dice: Dice, kinds: Sequence[str], shapes: Sequence[str], min_items: int, max_items: int
) -> Document:
    """An instance of one of these kinds and shapes, with whole sizes and items called x1, x2, …"""
    kind, shape = dice.pick(kinds), dice.pick(shapes)
    count = dice.roll(max(min_items, 2 if kind == "tightness" else 1), max_items)
    sketch = SHAPES_BY_NAME[shape](dice, count)
    sketch.keep(dice.shuffled(range(count)))
    fields: Fields
    if kind == "table":
        values = submodular_table(dice, _values(sketch), random_curvature(dice))
        fields = [{}] * count, {"values": list(map(json_number, values))}
    else:
        fields = KINDS[kind](sketch, dice, True)
    return document_of(kind, text_names(count), sketch.sizes, fields)


def document_of(
    kind: str, names: Sequence[str], sizes: Sequence[Exact], fields: Fields
) -> Document:
    items = [
        {"name": name, "size": json_number(size), **of_item}
        for name, size, of_item in zip(names, sizes, fields[0], strict=True)
    ]
    return {"format": FORMAT, "kind": kind, "items": items, **fields[1]}


def constructor_arguments(document: Document) -> dict[str, Any]:
    """What the constructor of the document's kind, such as `Instance.coverage`, takes."""
    items = document["items"]
    arguments: dict[str, Any] = {"sizes": {item["name"]: item["size"] for item in items}}
    if key := KEYS[document["kind"]][0]:
        arguments["values" if key == "value" else key] = [item[key] for item in items]
    return arguments | {k: v for k, v in document.items() if k not in ("format", "kind", "items")}


def renamed(instance: Instance, naming: Naming) -> Instance:
    """The same instance with other names, which unlike those of a document need not be text."""
    document = to_native(instance)
    sizes = dict(zip(naming(len(instance)), instance.sizes, strict=True))
    construct: Callable[..., Instance] = getattr(Instance, document["kind"])
    return construct(**constructor_arguments(document) | {"sizes": sizes})


def within_curvature(instance: Instance, most: Exact) -> Instance:
    """The instance, with f mixed with the sum of its single values if its curvature is higher."""
    if instance.curvature <= most:
        return instance
    share = Fraction(most) / instance.curvature
    values = tabulate(instance.function, len(instance))
    mixed = smallest_whole(
        share * value + (1 - share) * sum(values[1 << item] for item in members(mask))
        for mask, value in enumerate(values)
    )
    return Instance.table(dict(zip(instance.names, instance.sizes, strict=True)), mixed)


def random_curvature(dice: Dice) -> Exact:
    parts = dice.roll(1, 20)
    return simplest(Fraction(dice.roll(0, parts), parts))


def submodular_table(dice: Dice, singles: Sequence[int], curvature: Exact) -> list[int]:
    """The values on all sets of an f whose single values are in the proportions of `singles`.

    Any monotone submodular f is an additive function less an overlap that is supermodular. Each
    set's overlap is the least that its subsets allow plus a random amount, so f is confined to no
    family such as coverage. The curvature is met if at least two items are worth something.
    """
    full = (1 << len(singles)) - 1
    overlap = [0] * (full + 1)
    for mask in range(full + 1):
        if pairs := [(1 << i, 1 << j) for i, j in combinations(members(mask), 2)]:
            least = max(
                overlap[mask ^ i] + overlap[mask ^ j] - overlap[mask ^ i ^ j] for i, j in pairs
            )
            extra = dice.pick([0, 0, 0, 1, 1, 2, 3, 5])
            overlap[mask] = least + extra * min(singles[i] for i in members(mask))
    valuable = [item for item, single in enumerate(singles) if single]
    if not overlap[full]:
        overlap = [int({*valuable} <= {*members(mask)}) for mask in range(full + 1)]
    # Scaling the overlap scales the curvature alike.
    losses = [Fraction(overlap[full] - overlap[full ^ 1 << i], singles[i]) for i in valuable]
    scale = curvature / max(losses) if len(valuable) > 1 else 0
    return smallest_whole(
        sum(singles[i] for i in members(mask)) - scale * overlap[mask] for mask in range(full + 1)
    )


def smallest_whole(numbers: Iterable[Exact]) -> list[int]:
    """The smallest whole numbers in the same proportions."""
    scaled, _ = whole_multiples(list(numbers))
    divisor = gcd(*scaled) or 1
    return [number // divisor for number in scaled]


def documents_with_capacities(
    seed: int, kind: str, sketchers: Sequence[Sketcher], fractions: bool
) -> Iterator[tuple[Document, Instance, Callable[[], Exact]]]:
    """Instances of one kind without end, each with a function that draws a capacity for it.

    These are the cases of `conform`. The test vectors pin them.
    """
    dice = Dice(seed)
    for sketcher in cycle(sketchers):
        sketch = sketcher(dice)
        order = dice.shuffled(range(len(sketch.sizes)))
        if kind == "tightness" and len(order) < 2:
            continue
        if kind == "tightness" and sketch.curvature is not None:
            order.sort()
        sketch.keep(order[:_TABLE_ITEMS] if kind == "table" else order)
        # Ties go to the item listed first, whatever it is called.
        names = [f"i{place + 1}" for place in range(len(sketch.sizes))]
        names = dice.shuffled(names) if dice.one_in(8) else names
        unit = Fraction(1, dice.pick([1, 3, 10]) if fractions else 1)
        sizes = [size * unit for size in sketch.sizes]
        document = document_of(kind, names, sizes, KINDS[kind](sketch, dice, fractions))
        instance = from_native(document)
        if sketch.capacity is None:
            yield document, instance, _capacities(dice, instance.problem, unit)
        else:
            yield document, instance, partial(simplest, sketch.capacity * unit)


def _capacities(dice: Dice, problem: Problem, unit: Fraction) -> Callable[[], Exact]:
    """Draws capacities at or next to a point where some algorithm's result changes."""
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


def _label(element: int) -> str:
    return f"e{element + 1}"


def _weights(sketch: Sketch) -> dict[str, Any]:
    used = sorted({element for cover in sketch.covers for element in cover})
    return {"weights": {_label(element): json_number(sketch.weights[element]) for element in used}}


def _values(sketch: Sketch) -> list[int]:
    return [sum(sketch.weights[element] for element in cover) for cover in sketch.covers]


def _may_vary(sketch: Sketch, element: int) -> bool:
    """Whether items may cover this element to different degrees. A trap has to stay as it is."""
    return sketch.capacity is None and sum(element in cover for cover in sketch.covers) > 1


def _additive(sketch: Sketch, dice: Dice, fractions: bool) -> Fields:
    return [{"value": json_number(value)} for value in _values(sketch)], {}


def _coverage(sketch: Sketch, dice: Dice, fractions: bool) -> Fields:
    return [{"covers": list(map(_label, cover))} for cover in sketch.covers], _weights(sketch)


def _facility(sketch: Sketch, dice: Dice, fractions: bool) -> Fields:
    def benefit(client: int) -> int | str:
        best = sketch.weights[client]
        varies = _may_vary(sketch, client) and dice.one_in(2)
        return json_number(dice.roll(0, best) if varies else best)

    return [{"benefits": {_label(c): benefit(c) for c in cover}} for cover in sketch.covers], {}


def _influence(sketch: Sketch, dice: Dice, fractions: bool) -> Fields:
    def chance(target: int) -> int | str:
        return json_number(dice.pick(_SHARES)) if fractions and _may_vary(sketch, target) else 1

    rows = [{"reaches": {_label(t): chance(t) for t in cover}} for cover in sketch.covers]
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
        intended = Fraction(sketch.curvature or 0)
        curvature = intended if fractions else Fraction(round(intended))
    values[-1] = max(values[-1], ceil(curvature * sum(values[:-2])))  # else f is not monotone
    rows = [{"value": json_number(value)} for value in values]
    return rows, {"curvature": json_number(curvature)}


# Each makes the fields of one kind of f. The flag says whether they may hold fractions.
KINDS: dict[str, Callable[[Sketch, Dice, bool], Fields]] = {
    "additive": _additive,
    "coverage": _coverage,
    "facility": _facility,
    "influence": _influence,
    "table": _table,
    "tightness": _tightness,
}
