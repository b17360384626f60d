"""Users' own algorithms and policies: running them, and checking what they pack.

Only the public interface of an instance is used on the way, so its numbers may be symbolic.
"""

import json
import sysconfig
import traceback
from collections.abc import Callable, Hashable, Iterable
from copy import copy
from functools import cache, update_wrapper
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias

from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Number, NumberLike, shown
from subknap.packing import Packing

OwnAlgorithm: TypeAlias = Callable[[Instance, Any], Packing | Iterable[Hashable]]

_ITEMS_QUOTED = 6


class AlgorithmError(InputError):
    """Your algorithm raised, hung, or packed what it cannot: on `instance`, at `capacity`."""

    def __init__(self, fault: str, instance: Instance, capacity: Number) -> None:
        super().__init__(fault, instance, capacity)
        self.fault, self.instance, self.capacity = fault, instance, capacity

    def __str__(self) -> str:
        from subknap.inputs.native import to_native

        where = repr(self.instance)
        if len(self.instance) <= _ITEMS_QUOTED:
            where = json.dumps(to_native(self.instance))
        return f"{self.fault}, at capacity {shown(self.capacity)} on {where}"


class OwnPolicy:
    """A function of an instance and `fits`, as an algorithm."""

    def __init__(self, policy: Callable[[Instance, Callable[[Any], bool]], object]) -> None:
        update_wrapper(self, policy, updated=())
        self.policy = policy

    def __call__(self, instance: Instance, capacity: NumberLike | None = None) -> Packing:
        known = instance.capacity_or_default(capacity)
        packed: list[Hashable] = []

        def fits(name: Hashable) -> bool:
            if name in packed:
                raise InputError(f"fits: {shown(name)} is in the knapsack already")
            if answer := instance.size([*packed, name]) <= known:
                packed.append(name)
            return answer

        result = self.policy(with_capacity(instance, None), fits)
        if isinstance(result, Packing | Iterable) and set(_names_in(result)) != set(packed):
            raise InputError(
                "the policy returns other items than `fits` took in; an item that fits stays, "
                "so return nothing"
            )
        return Packing(tuple(packed), instance.size(packed), instance.value(packed))


def as_policy(policy: Callable[[Instance, Callable[[Any], bool]], object]) -> OwnPolicy:
    """Turn `policy(instance, fits)` into an algorithm `(instance, capacity)`. A decorator.

    The policy never sees the capacity. `fits(name)` tries an item, and after `True` it is in the
    knapsack for good. The algorithm returns the `Packing` of those items.

    >>> import subknap
    >>> @subknap.as_policy
    ... def as_listed(instance, fits):
    ...     for name in instance.names:
    ...         fits(name)
    >>> as_listed(subknap.load("example:figure-4"), 20).items
    ('i1', 'i2', 'i4')
    """
    if not callable(policy):
        raise InputError(f"policy: {shown(policy)} is not a function of an instance and `fits`")
    return OwnPolicy(policy)


def with_capacity(instance: Instance, capacity: Number | None) -> Instance:
    other = copy(instance)
    other.capacity = capacity
    return other


def packing_by(algorithm: OwnAlgorithm, instance: Instance, capacity: Number) -> Packing:
    """What the algorithm packs, or an AlgorithmError."""

    def error(words: str) -> AlgorithmError:
        return AlgorithmError(f"{name_of(algorithm)} {words}", instance, capacity)

    given = with_capacity(instance, capacity)
    try:
        items = _names_in(algorithm(given, capacity))
    except _NoItems as result:
        raise error(f"returns {result}, not item names or a Packing") from None
    except Exception as raised:
        raise error(raised_text(raised)) from raised
    try:
        size = instance.size(items)
    except InputError as unknown:
        raise error(f"packs {shown(list(items))}, but {unknown}") from None
    if len(set(items)) < len(items):
        raise error(f"packs {shown(list(items))}, with an item twice")
    if size > capacity:
        raise error(f"packs {shown(list(items))}, which is infeasible: its size is {shown(size)}")
    return Packing(items, size, instance.value(items))


def name_of(function: object) -> str:
    name = str(getattr(function, "__name__", "")).strip("_")
    return name if name.isidentifier() else "algorithm"


def raised_text(error: BaseException) -> str:
    place = users_line(reversed(list(traceback.walk_tb(error.__traceback__))))
    words = "".join(traceback.format_exception_only(error)[-1:]).strip()
    return f"raises {words}" + (f" ({place})" if place else "")


def users_line(frames: Iterable[tuple[Any, int]]) -> str | None:
    """The first of the frames, innermost first, that is neither ours nor an installed package's."""
    for frame, line in frames:
        file = frame.f_code.co_filename
        if is_users_file(file) and not _is_ours(str(frame.f_globals.get("__name__"))):
            return line_text(file, line)
    return None


def is_users_file(file: str | None) -> bool:
    return file is not None and not file.startswith(_installed()) and "site-packages" not in file


def is_users_module(module: object) -> bool:
    names = vars(module) if type(module) is ModuleType else {}
    file = str(names.get("__file__"))
    return file.endswith(".py") and is_users_file(file) and not _is_ours(names["__name__"])


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] in ("subknap", "subknap_proofs", "subknap_cli")


@cache
def _installed() -> tuple[str, ...]:
    return (*map(sysconfig.get_path, ("stdlib", "purelib", "platlib")), "<frozen")


def line_text(file: str, line: int | None) -> str:
    is_cell = Path(file).parent.name.startswith("ipykernel_")  # its own name is a mere number
    return f"{'cell' if is_cell else Path(file).name}:{line}"


class _NoItems(InputError):
    """What was returned in their place."""


def _names_in(result: object) -> tuple[Hashable, ...]:
    if isinstance(result, Packing):
        return result.items
    if isinstance(result, str | bytes) or not isinstance(result, Iterable):
        raise _NoItems(shown(result))
    return tuple(result)
