"""Reducing a failing instance, and its capacity if it has one, to few items and small numbers."""

import json
import pickle
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import chain, combinations
from math import floor
from typing import Any, TypeAlias

from subknap.errors import InputError
from subknap.inputs.native import from_native, json_number, to_native
from subknap.instance import Instance
from subknap.numbers import Exact, exact
from subknap_proofs.drawing.instances import Document

KeyPath: TypeAlias = tuple[str | int, ...]

_ROW_KEYS = ("covers", "benefits", "reaches")
# Tries are counted in place of seconds, so that every machine finds the same small instance.
MOST_TRIES = 3_000


def shrunk(
    instance: Instance, fails: Callable[[Instance], bool], tries: int = MOST_TRIES
) -> Instance:
    """The simplest instance found that still `fails`. Its items have text names."""
    return from_native(shrink(to_native(instance), lambda _, one: fails(one), tries))


def shrink(
    document: Document, fails: Callable[[Document, Instance], bool], tries: int = MOST_TRIES
) -> Document:
    """Offer `fails` ever simpler instances, and return the last that it accepted."""
    seen = {json.dumps(document)}
    while True:
        current = _complexity(document)
        for simpler in chain(_with_less_structure(document), _with_smaller_numbers(document)):
            if len(seen) > tries:
                return document
            if (line := json.dumps(simpler)) in seen or _complexity(simpler) >= current:
                continue
            seen.add(line)
            if (instance := _if_valid(simpler)) is not None and fails(simpler, instance):
                document = simpler
                break
        else:
            return document


def _if_valid(document: Document) -> Instance | None:
    """The instance, if it is one. No items and capacity 0 would be another kind of failure."""
    with suppress(InputError):
        if document["items"] and document.get("capacity") != 0:
            return from_native(document)
    return None


def _complexity(document: Document) -> tuple[int, int, int, list[str]]:
    items = document["items"]
    mentions = sum(len(item.get(key, ())) for item in items for key in _ROW_KEYS)
    height = sum(n.numerator + n.denominator for n in _numbers(document).values())
    return len(items), mentions, height, [item["name"].zfill(4) for item in items]


def _numbers(node: Any, path: KeyPath = ()) -> dict[KeyPath, Exact]:
    """Every number of a document, by the keys that lead to it."""
    if path and path[-1] in ("format", "kind", "name", "covers"):
        return {}
    if not isinstance(node, dict | list):
        return {path: node if type(node) is int else exact(node, "an instance")}
    children = node.items() if isinstance(node, dict) else enumerate(node)
    return {p: n for key, child in children for p, n in _numbers(child, (*path, key)).items()}


def _copy(document: Document) -> Document:
    """A deep copy, in a fraction of the time that `deepcopy` takes."""
    copy: Document = pickle.loads(pickle.dumps(document))
    return copy


def _changed(document: Document, numbers: Mapping[KeyPath, Exact]) -> Document:
    copy = _copy(document)
    for (*parents, last), number in numbers.items():
        node: Any = copy
        for key in parents:
            node = node[key]
        node[last] = json_number(number)
    return copy


def _with_less_structure(document: Document) -> Iterator[Document]:
    items = document["items"]
    for position, item in enumerate(items):
        without = _without_item(document, position)
        yield without
        if "capacity" in document:
            # If the item was packed, the others had only the rest of the capacity.
            rest = exact(document["capacity"], "capacity") - exact(item["size"], "size")
            for capacity in (rest, *(exact(other["size"], "size") for other in items)):
                yield _changed(without, {("capacity",): capacity})
    for position, item in enumerate(items):
        for key in filter(item.__contains__, _ROW_KEYS):
            for element in item[key]:
                yield _without_element(document, key, element, [position])
                yield from _merged(document, key, element, item[key])
    renamed = _copy(document)
    for number, item in enumerate(renamed["items"], start=1):
        item["name"] = f"{items[0]['name'].rstrip('0123456789')}{number}"
    yield renamed


def _without_item(document: Document, position: int) -> Document:
    copy = _copy(document)
    del copy["items"][position]
    if "values" in copy:
        copy["values"] = [v for m, v in enumerate(copy["values"]) if not m >> position & 1]
    return _pruned(copy)


def _without_element(document: Document, key: str, element: str, positions: list[int]) -> Document:
    copy = _copy(document)
    for position in positions:
        row = copy["items"][position][key]
        (row.remove if isinstance(row, list) else row.pop)(element)
    return _pruned(copy)


def _merged(document: Document, key: str, element: str, row: Any) -> Iterator[Document]:
    """Remove the element from every item, and add its weight to another one of the row."""
    holders = [i for i, item in enumerate(document["items"]) if element in item[key]]
    for other in row if "weights" in document else ():
        if other != element:
            weight = sum(exact(document["weights"][e], "weight") for e in (element, other))
            without = _without_element(document, key, element, holders)
            yield _changed(without, {("weights", other): weight})


def _pruned(document: Document) -> Document:
    if "weights" in document:
        used = {e for item in document["items"] for key in _ROW_KEYS for e in item.get(key, ())}
        document["weights"] = {e: w for e, w in document["weights"].items() if e in used}
    return document


def _with_smaller_numbers(document: Document) -> Iterator[Document]:
    """Lower numbers singly and in groups, since exact fits and ties need several to fall."""
    numbers = _numbers(document)
    room = [path for path in numbers if path[-1] in ("size", "capacity")]
    shares = [path for path in numbers if "reaches" in path or "curvature" in path]
    worth = [path for path in numbers if path not in room and path not in shares]
    for group in ([*room, *worth], room, worth):
        largest = max((numbers[path] for path in group), default=0)
        for target in (1, 2, 3, 4, 5, 6, 8, 12, floor(largest) // 2, floor(largest) * 3 // 4):
            if 0 < target < largest:
                yield _changed(document, {p: -(-numbers[p] * target // largest) for p in group})
                yield _changed(document, {p: numbers[p] * target // largest for p in group})
    for path in numbers:
        for small in (0, 1, 2, floor(numbers[path])):
            yield _changed(document, {path: small})
    few = [*room, *worth] if len(worth) <= 8 else room
    for paths in filter(None, ([*room, *worth], room, worth, *zip(numbers), *combinations(few, 2))):
        least = floor(min(numbers[path] for path in paths))
        # Steps that are small beside the numbers would take for ever and simplify nothing.
        for step in dict.fromkeys([least - 1, least // 2, max(least // 8, 1)]):
            if 0 < step <= least:
                yield _changed(document, {path: numbers[path] - step for path in paths})
