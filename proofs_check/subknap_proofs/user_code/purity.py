"""Whether a user's function depends on its arguments alone, in ways that symbolic numbers see.

Everything that its code mentions is looked at, in its helpers too. Whatever is not known to be
harmless is a doubt: a reason not to trust a symbolic run. So is any change in the objects that the
function can reach. This guards against accidents, not against malice.
"""

import builtins
import inspect
import operator
import sys
import types
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain
from types import BuiltinFunctionType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from subknap.analysis.user_algorithms import is_users_file, line_text
from subknap.instance import Instance
from subknap_proofs.processes.parcels import Parcel
from subknap_proofs.user_code.mentions import mentions

_PURE_PACKAGES = {
    *("abc", "bisect", "builtins", "collections", "contextlib", "copy", "dataclasses", "enum"),
    *("fractions", "functools", "heapq", "itertools", "math", "numbers", "operator", "subknap"),
    "typing",
}
# Functions of those packages that see types, addresses or files, or look up a computed name.
_IMPURE_NAMES = {
    *("type", "id", "hash", "is_", "is_not", "dir", "vars", "locals", "globals", "getattr"),
    *("hasattr", "setattr", "delattr", "eval", "exec", "compile", "__import__", "open", "input"),
    *("breakpoint", "load", "save"),
}
_PLAIN_ATTRIBUTES = {"__getitem__", "__contains__", "__init__", "__name__", "__call__"}
_CONSTANTS = (type(None), int, float, complex, str, bytes, range, Fraction, Decimal, bool, object)
_CONTAINERS = (tuple, frozenset, list, set, deque, dict, bytearray)
# The attributes that hold what a method, a property or a partial function calls.
_WRAPPERS: dict[Any, tuple[str, ...]] = {
    MethodType: ("__func__", "__self__"),
    staticmethod | classmethod: ("__func__",),
    property: ("fget", "fset", "fdel"),
    cached_property: ("func",),
    partial: ("func", "args", "keywords"),
    BuiltinFunctionType | types.MethodWrapperType: ("__self__",),
}
_MISSING = object()
_IMMUTABLE_TYPE, _HEAP_TYPE = 1 << 8, 1 << 9  # CPython's flags


def with_sources(*functions: object) -> Parcel:
    """Pack functions for a worker, with their source. Only this process has a notebook's cells."""
    return Parcel.of((functions, Purity(functions).sources))


class Purity:
    """Looks at some functions, and then watches what they can reach.

    `sources` has the text of the file or cell of each function, as far as that is known. A `use`
    says how an object was reached, as in "mine.py:7 uses random", and begins the doubt about it.
    """

    def __init__(
        self, functions: Sequence[Any], sources: Mapping[CodeType, str] | None = None
    ) -> None:
        self.functions, self.sources = functions, dict(sources or {})
        self._doubt: str | None = None
        self._seen: dict[int, object] = {}
        self._watched: list[tuple[str, Callable[[], Iterable[object]], list[object]]] = []
        self._modules: list[tuple[ModuleType, str]] = []
        self._attributes: dict[str, None] = {}
        self._waiting = deque((function, "the function itself is") for function in functions)
        looked: set[tuple[str, str]] = set()
        while self._waiting and not self._doubt:
            self._visit(*self._waiting.popleft())
            # A module may be handed from one function to another, so all their names count.
            for module, use in () if self._waiting else self._modules:
                for name in self._attributes:
                    if (module.__name__, name) not in looked:
                        looked.add((module.__name__, name))
                        self._follow(partial(getattr, module, name, _MISSING), f"{use}.{name}")

    def doubt(self) -> str | None:
        """The first reason found not to trust the functions, with the user's line.

        Ask after every call, since a later one may undo a change.
        """
        for use, contents, before in () if self._doubt else self._watched:
            now = list(contents())
            if len(now) != len(before) or not all(map(operator.is_, now, before)):
                self._doubt = f"{use}, which keeps state between calls"
                break
        return self._doubt

    def _distrust(self, words: str) -> None:
        self._doubt = self._doubt or words

    def _watch(self, contents: Callable[[], Iterable[object]], use: str) -> None:
        before = list(contents())
        self._watched.append((use, contents, before))
        self._waiting.extend((part, use) for part in before if part is not _MISSING)

    def _follow(self, read: Callable[[], object], use: str) -> None:
        self._watch(lambda: [read()], use)

    def _visit(self, thing: Any, use: str) -> None:
        if id(thing) in self._seen or type(thing) in _CONSTANTS:
            return
        self._seen[id(thing)] = thing
        if isinstance(thing, FunctionType):
            self._visit_function(thing, use)
        elif isinstance(thing, ModuleType):
            if not _is_pure(thing.__name__) and not is_users_file(vars(thing).get("__file__")):
                self._distrust(f"{use}, whose code is not followed")
            self._modules.append((thing, use))
        elif isinstance(thing, type):
            self._visit_class(thing, use)
        elif isinstance(thing, BuiltinFunctionType) and isinstance(thing.__self__, ModuleType):
            self._require_pure(thing.__self__.__name__, thing.__name__, use)
        elif held := [names for kind, names in _WRAPPERS.items() if isinstance(thing, kind)]:
            self._waiting.extend((getattr(thing, name), use) for name in held[0])
        elif isinstance(thing, Iterator) or hasattr(thing, "cache_info"):
            self._distrust(f"{use}, which keeps state between calls")
        elif isinstance(thing, Instance):
            if thing.kind == "callable":
                self._distrust(f"{use}, whose f is not followed")
        else:
            self._waiting.append((type(thing), use))
            if type(thing).__module__ != "typing":
                self._watch(partial(_contents, thing), use)

    def _require_pure(self, module: str, name: str, use: str) -> None:
        if not _is_pure(module) or name in _IMPURE_NAMES:
            self._distrust(f"{use}, which is not followed")

    def _visit_class(self, kind: type, use: str) -> None:
        is_compiled = not kind.__flags__ & _HEAP_TYPE or kind.__flags__ & _IMMUTABLE_TYPE
        # A class that `exec` made claims to be from `builtins`.
        if is_compiled or (_is_pure(kind.__module__) and kind.__module__ != "builtins"):
            self._require_pure(kind.__module__, kind.__name__, use)
            return
        self._waiting.extend((base, use) for base in kind.__bases__)
        defaults = getattr(kind, "__dataclass_fields__", {}).values()
        self._waiting.extend((field.default_factory, use) for field in defaults)
        self._seen.update((id(m), m) for m in vars(kind).values() if _is_generated(m))
        self._watch(partial(_members, kind), use)

    def _visit_function(self, function: FunctionType, use: str) -> None:
        code, module = function.__code__, str(function.__globals__.get("__name__"))
        self._watch(partial(_contents, function), use)
        if _is_pure(module) or not is_users_file(code.co_filename):
            self._require_pure(module, function.__name__, use)
            self._waiting.extend((_in_cell(cell), use) for cell in function.__closure__ or ())
            return
        line = line_text(code.co_filename, code.co_firstlineno)
        for default in (*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()):
            self._waiting.append((default, f"{line} has a default argument"))
        if code not in self.sources:
            with suppress(OSError, TypeError):
                self.sources[code] = sys.intern("".join(inspect.findsource(function)[0]))
        found = mentions(code, self.sources.get(code, ""))
        if found is None:
            self._distrust(f"{line} has no source that matches its code; load it anew from a file")
        followed = set()
        for number, kind, name in found or ():
            line = line_text(code.co_filename, number)
            if kind == "is":
                self._distrust(f"{line} compares with `is`, which is not followed; write ==")
            elif kind == "module":
                self._require_pure(name, name, f"{line} imports {name}")
                self._waiting.append((sys.modules.get(name), f"{line} uses {name}"))
            elif kind == "member":
                self._require_pure("builtins", name, f"{line} imports {name}")
            elif kind == "attribute":
                self._attributes[name] = None
                is_special = name[:2] == name[-2:] == "__" and name not in _PLAIN_ATTRIBUTES
                if is_special or name in ("is_", "is_not"):
                    self._distrust(f"{line} uses {name}, which is not followed")
            elif name not in followed:
                followed.add(name)
                self._follow(partial(_variable, function, name), f"{line} uses {name}")


def _is_pure(module: str) -> bool:
    return module.partition(".")[0].lstrip("_") in _PURE_PACKAGES


def _is_generated(member: object) -> bool:
    """Whether `dataclass` or `namedtuple` wrote this method."""
    function = getattr(member, "__wrapped__", member)
    if not isinstance(function, FunctionType) or function.__code__.co_filename != "<string>":
        return False
    is_of_tuple = str(function.__globals__.get("__name__")).startswith("namedtuple_")
    return is_of_tuple or function.__code__.co_qualname.startswith("__create_fn__.")


def _variable(function: FunctionType, name: str) -> object:
    enclosed = function.__code__.co_freevars
    if name in enclosed and function.__closure__:
        return _in_cell(function.__closure__[enclosed.index(name)])
    return function.__globals__.get(name, vars(builtins).get(name, _MISSING))


def _in_cell(cell: Any) -> object:
    try:
        return cell.cell_contents
    except ValueError:
        return _MISSING


def _contents(thing: Any) -> Iterator[object]:
    """The objects that a container or any other object holds."""
    if isinstance(thing, _CONTAINERS):
        yield from chain(thing, thing.values()) if isinstance(thing, dict) else thing
        yield getattr(thing, "default_factory", None)
    for name, value in getattr(thing, "__dict__", {}).items():
        if not name.startswith("__") or name == "__wrapped__":
            yield value
    for kind in type(thing).__mro__:
        slots = vars(kind).get("__slots__", ())
        for name in [slots] if isinstance(slots, str) else slots:
            yield getattr(thing, name, _MISSING)


def _members(kind: type) -> Iterator[object]:
    """The members of a class, without what Python itself records there."""
    for name, member in vars(kind).items():
        if not name.startswith(("__", "_abc_")) or (callable(member) and "annotate" not in name):
            yield member
