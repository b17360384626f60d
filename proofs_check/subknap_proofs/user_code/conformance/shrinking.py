"""Reducing a failing case to few items and small numbers."""

from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from itertools import chain, combinations
from math import floor
from typing import Any, TypeAlias

from subknap.errors import InputError
from subknap.inputs.native import json_number
from subknap.numbers import Exact, exact
from subknap_proofs.user_code.conformance.exercise import Exercise

Request: TypeAlias = dict[str, Any]
Path: TypeAlias = tuple[str | int, ...]

_ROW_KEYS = ("covers", "benefits", "reaches")


def shrink(
    case: Exercise, fails: Callable[[Exercise], bool], keep_going: Callable[[], bool]
) -> None:
    """Call `fails` on ever simpler cases. The last one that it accepts is the simplest."""
    seen = {case.line}
    while True:
        request = case.request
        current = _complexity(request)
        for simpler in chain(_with_less_structure(request), _with_smaller_numbers(request)):
            if not keep_going():
                return
            capacity = exact(simpler["capacity"], "capacity")
            candidate = Exercise(simpler["instance"], case.algorithm, capacity)
            if candidate.line in seen or _complexity(simpler) >= current:
                continue
            seen.add(candidate.line)
            if _is_valid(candidate) and fails(candidate):
                case = candidate
                break
        else:
            return


def _is_valid(case: Exercise) -> bool:
    try:
        return len(case.instance) > 0 and case.capacity > 0
    except InputError:
        return False


def _complexity(request: Request) -> tuple[int, int, int, list[str]]:
    items = request["instance"]["items"]
    mentions = sum(len(item.get(key, ())) for item in items for key in _ROW_KEYS)
    height = sum(n.numerator + n.denominator for n in _numbers(request).values())
    return len(items), mentions, height, [item["name"].zfill(4) for item in items]


def _numbers(node: Any, path: Path = ()) -> dict[Path, Exact]:
    """Every number of a request, by the keys that lead to it."""
    if path and path[-1] in ("format", "kind", "name", "algorithm", "covers"):
        return {}
    if not isinstance(node, dict | list):
        return {path: exact(node, "a case")}
    children = node.items() if isinstance(node, dict) else enumerate(node)
    return {p: n for key, child in children for p, n in _numbers(child, (*path, key)).items()}


def _changed(request: Request, numbers: Mapping[Path, Exact]) -> Request:
    copy = deepcopy(request)
    for (*parents, last), number in numbers.items():
        node: Any = copy
        for key in parents:
            node = node[key]
        node[last] = json_number(number)
    return copy


def _with_less_structure(request: Request) -> Iterator[Request]:
    items = request["instance"]["items"]
    for position, item in enumerate(items):
        without = _without_item(request, position)
        yield without
        # If the item was packed, the others had only the rest of the capacity.
        rest = exact(request["capacity"], "capacity") - exact(item["size"], "size")
        for capacity in (rest, *(exact(other["size"], "size") for other in items)):
            yield _changed(without, {("capacity",): capacity})
    for position, item in enumerate(items):
        for key in filter(item.__contains__, _ROW_KEYS):
            for element in item[key]:
                yield _without_element(request, key, element, [position])
                yield from _merged(request, key, element, item[key])
    renamed = deepcopy(request)
    for number, item in enumerate(renamed["instance"]["items"], start=1):
        item["name"] = f"i{number}"
    yield renamed


def _without_item(request: Request, position: int) -> Request:
    copy = deepcopy(request)
    instance = copy["instance"]
    del instance["items"][position]
    if "values" in instance:
        instance["values"] = [v for m, v in enumerate(instance["values"]) if not m >> position & 1]
    return _pruned(copy)


def _without_element(request: Request, key: str, element: str, positions: list[int]) -> Request:
    copy = deepcopy(request)
    for position in positions:
        row = copy["instance"]["items"][position][key]
        (row.remove if isinstance(row, list) else row.pop)(element)
    return _pruned(copy)


def _merged(request: Request, key: str, element: str, row: Any) -> Iterator[Request]:
    """The element gone from every item, and its weight added to that of a neighbour."""
    instance = request["instance"]
    holders = [i for i, item in enumerate(instance["items"]) if element in item[key]]
    for other in row if "weights" in instance else ():
        if other != element:
            weight = sum(exact(instance["weights"][e], "weight") for e in (element, other))
            without = _without_element(request, key, element, holders)
            yield _changed(without, {("instance", "weights", other): weight})


def _pruned(request: Request) -> Request:
    instance = request["instance"]
    if "weights" in instance:
        used = {e for item in instance["items"] for key in _ROW_KEYS for e in item.get(key, ())}
        instance["weights"] = {e: w for e, w in instance["weights"].items() if e in used}
    return request


def _with_smaller_numbers(request: Request) -> Iterator[Request]:
    """Exact fits and ties survive only if several numbers fall together."""
    numbers = _numbers(request)
    room = [path for path in numbers if path[-1] in ("size", "capacity")]
    shares = [path for path in numbers if "reaches" in path or "curvature" in path]
    worth = [path for path in numbers if path not in room and path not in shares]
    singles = [[path] for path in numbers]
    for group in ([*room, *worth], room, worth):
        largest = max((numbers[path] for path in group), default=0)
        for target in (1, 2, 3, 4, 5, 6, 8, 12, floor(largest) // 2, floor(largest) * 3 // 4):
            if 0 < target < largest:
                yield _changed(request, {p: -(-numbers[p] * target // largest) for p in group})
                yield _changed(request, {p: numbers[p] * target // largest for p in group})
    for [path] in singles:
        for small in (0, 1, 2, floor(numbers[path])):
            yield _changed(request, {path: small})
    few = [*room, *worth] if len(worth) <= 8 else room
    groups = [[*room, *worth], room, worth, *singles, *map(list, combinations(few, 2))]
    for group in filter(None, groups):
        least = floor(min(numbers[path] for path in group))
        # Steps that are small beside the numbers would take for ever and simplify nothing.
        for step in dict.fromkeys([least - 1, least // 2, max(least // 8, 1)]):
            if 0 < step <= least:
                yield _changed(request, {path: numbers[path] - step for path in group})
