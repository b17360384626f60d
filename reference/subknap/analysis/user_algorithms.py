"""Users' algorithms and policies: running them, checking what they pack, and placing faults.

Only the public interface of an instance is used on the way, so its numbers may be symbolic.
"""

import csv
import json
import sysconfig
import traceback
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from copy import copy
from functools import cache, update_wrapper
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias

from subknap.errors import InputError
from subknap.inputs.native import to_native
from subknap.instance import Instance
from subknap.numbers import Number, NumberLike, shown
from subknap.packing import Packing

UserAlgorithm: TypeAlias = Callable[[Instance, Any], Packing | Iterable[Hashable]]

_ITEMS_QUOTED = 6


class AlgorithmError(InputError):
    """Your algorithm raised an exception, hung, or returned a packing that is not feasible.

    Attributes
    ----------
    fault
        What went wrong, in words.
    instance, capacity
        What the algorithm was given.
    """

    def __init__(self, fault: str, instance: Instance, capacity: Number) -> None:
        super().__init__(fault, instance, capacity)
        self.fault, self.instance, self.capacity = fault, instance, capacity

    def __str__(self) -> str:
        where = repr(self.instance)
        if len(self.instance) <= _ITEMS_QUOTED:
            # Saving calls the user's f on every set, which may be refused or raise in its turn.
            with suppress(Exception):
                where = json.dumps(to_native(self.instance))
        return f"{self.fault}, at capacity {shown(self.capacity)} on {where}"


class UserPolicy:
    """The algorithm that `as_policy` makes of a function of an instance and `fits`."""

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
        if isinstance(result, Packing | Iterable) and set(_names_in(result) or ()) != set(packed):
            raise InputError(
                "the policy returns other items than `fits` took in; an item that fits stays, "
                "so return nothing"
            )
        return Packing(tuple(packed), instance.size(packed), instance.value(packed))


def as_policy(policy: Callable[[Instance, Callable[[Any], bool]], object]) -> UserPolicy:
    """Turn a policy of your own into an algorithm `(instance, capacity)`. Use it as a decorator.

    Parameters
    ----------
    policy
        A function `(instance, fits)`, which never sees the capacity. `fits(name)` tries an item.
        If it answers True, the item is in the knapsack for good.

    Returns
    -------
    A function `(instance, capacity)` that returns the `Packing` of the items that fitted. `profile`
    and `worst_case` take it, and a conjecture may call it.

    Examples
    --------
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
    return UserPolicy(policy)


def with_capacity(instance: Instance, capacity: Number | None) -> Instance:
    other = copy(instance)
    other.capacity = capacity
    return other


def packing_by(algorithm: UserAlgorithm, instance: Instance, capacity: Number) -> Packing:
    """What the algorithm packs. Raises AlgorithmError if it fails, or if that is not feasible."""
    items = items_by(algorithm, instance, capacity)
    if flaw := infeasibility(instance, items, capacity):
        fault = f"{name_of(algorithm)} packs {shown(list(items))}, {flaw}"
        raise AlgorithmError(fault, instance, capacity)
    return Packing(items, instance.size(items), instance.value(items))


def items_by(
    algorithm: UserAlgorithm, instance: Instance, capacity: Number
) -> tuple[Hashable, ...]:
    """The names that the algorithm returns, feasible or not. Raises AlgorithmError if it fails."""
    try:
        result = algorithm(with_capacity(instance, capacity), capacity)
        if (names := _names_in(result)) is not None:
            return names
    except Exception as error:
        fault = f"{name_of(algorithm)} {raised_text(error)}"
        raise AlgorithmError(fault, instance, capacity) from error
    fault = f"{name_of(algorithm)} returns {shown(result)}, not item names or a Packing"
    raise AlgorithmError(fault, instance, capacity)


def infeasibility(instance: Instance, items: Sequence[Hashable], capacity: Number) -> str | None:
    """Why these items cannot be packed, as words that follow a list of them. None if they can."""
    try:
        size = instance.size(items)
    except InputError as unknown:
        return f"but {unknown}"
    if len(set(items)) < len(items):
        return "with an item twice"
    return f"which is infeasible: its size is {shown(size)}" if size > capacity else None


def name_of(function: object) -> str:
    name = str(getattr(function, "__name__", "")).strip("_")
    return name if name.isidentifier() else "algorithm"


def raised_text(error: BaseException) -> str:
    """The words "raises …", with the line of the user's code where it happened."""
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


@cache
def is_users_file(file: str | None) -> bool:
    """False for the standard library and for every installed package, wherever that lies."""
    if file is None or file.startswith(_standard_folders()):
        return False
    path = Path(file)
    if {"site-packages", "dist-packages"}.intersection(path.parts):
        return False
    return not any(path.relative_to(up).as_posix() in _installed_in(up) for up in path.parents)


def is_users_module(module: object) -> bool:
    names = vars(module) if type(module) is ModuleType else {}
    file = str(names.get("__file__"))
    return file.endswith(".py") and is_users_file(file) and not _is_ours(names["__name__"])


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] in ("subknap", "subknap_proofs", "subknap_cli")


@cache
def _standard_folders() -> tuple[str, ...]:
    return (*map(sysconfig.get_path, ("stdlib", "purelib", "platlib")), "<frozen")


@cache
def _installed_in(folder: Path) -> set[str]:
    """The files that an installer has put into this folder, as `pip install --target` does."""
    files: set[str] = set()
    with suppress(OSError, ValueError, csv.Error):
        for record in folder.glob("*.dist-info/RECORD"):
            rows = csv.reader(record.read_text(encoding="utf-8").splitlines())
            files.update(row[0] for row in rows if row)
    return files


def line_text(file: str, line: int | None) -> str:
    is_cell = Path(file).parent.name.startswith("ipykernel_")  # its own name is a mere number
    return f"{'cell' if is_cell else Path(file).name}:{line}"


def _names_in(result: object) -> tuple[Hashable, ...] | None:
    if isinstance(result, str | bytes) or not isinstance(result, Packing | Iterable):
        return None
    return result.items if isinstance(result, Packing) else tuple(result)
