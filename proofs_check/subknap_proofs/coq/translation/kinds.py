"""The types of the subset, from Python's annotations to Coq's text.

A `list` was made by the function at hand, or for it. What may belong to somebody else, such as
an argument or a field, is a `sequence`: it cannot be changed, and never becomes a `list`.
"""

import dataclasses
from collections import abc, namedtuple
from types import NoneType, UnionType
from typing import Any, NamedTuple, get_args, get_origin, get_type_hints

from subknap.numbers import Number
from subknap.objectives.base import SetFunction


class Type(NamedTuple):
    kind: str
    parts: tuple["Type", ...] = ()  # of a function: the arguments, then the result
    record: Any = None  # the class

    @property
    def is_plain(self) -> bool:
        """Nothing in such a value can ever change."""
        simple = self.kind in ("int", "number", "bool", "record", "option", "tuple")
        return simple and all(part.is_plain for part in self.parts)

    @property
    def is_separate(self) -> bool:
        """Such a result holds on to no argument of the call. An iterator is used up at once."""
        if self.kind == "tuple":
            return all(part.is_separate for part in self.parts)
        return self.is_plain or self.kind in ("list", "iterator")

    @property
    def in_coq(self) -> str:
        parts = [part.in_coq for part in self.parts]
        match self.kind:
            case "record":
                return f"(py_{self.record.__name__} T)"
            case "tuple":
                return f"({' * '.join(parts)})"
            case "function":
                return f"({' -> '.join(parts)})"
        return _IN_COQ[self.kind].format(*parts)


_IN_COQ = {
    "int": "Z",
    "number": "T",
    "bool": "bool",
    "set function": "(set_function T)",
    "callback": "callback",
    "list": "(list {})",
    "sequence": "(list {})",
    "iterator": "(stream {})",
    "option": "(option {})",
}
INT, NUMBER, BOOL, NONE = Type("int"), Type("number"), Type("bool"), Type("None")
SET_FUNCTION, PREFIX, CALLBACK = Type("set function"), Type("prefix"), Type("callback")
NOTHING = Type("nothing")  # the elements of `[]`
INTS = Type("sequence", (INT,))


class Value(NamedTuple):
    """A Coq term that cannot fail, and its type."""

    code: str
    type: Type


def type_of(hint: Any, lists: str = "sequence") -> Type:
    """`lists` is the kind that `list[...]` stands for. Raises TypeError outside the subset."""
    for known, simple in (int, INT), (bool, BOOL), (Number, NUMBER), (SetFunction, SET_FUNCTION):
        if hint is known:
            return simple
    if hint == abc.Callable[[int], bool]:
        return CALLBACK
    match get_origin(hint), get_args(hint):
        case abc.Sequence | abc.Iterable, [element]:
            return Type("sequence", (_plain(element),))
        case origin, [element] if origin is list:
            return Type(lists, (_plain(element),))
        case origin, [present, absent] if origin is UnionType and absent is NoneType:
            return Type("option", (_plain(present),))
        case origin, [_, _, *_] as parts if origin is tuple:
            return Type("tuple", tuple(_data(part, lists) for part in parts))
        case abc.Callable, [list(arguments), result] if get_origin(result) is abc.Iterator:
            return Type("function", (*map(_data, arguments), iterator_of(result)))
    return Type("record", tuple(map(_data, fields(hint).values())), hint)


def iterator_of(hint: Any) -> Type:
    if get_origin(hint) is not abc.Iterator:
        raise TypeError(hint)
    return Type("iterator", (_plain(get_args(hint)[0]),))


def fields(cls: Any) -> dict[str, Any]:
    """Of a named tuple or a frozen dataclass that is made and read in the standard way."""
    if not isinstance(cls, type) or not (hints := get_type_hints(cls)):
        raise TypeError(cls)
    standard = (
        namedtuple("standard", hints)
        if issubclass(cls, tuple)
        else dataclasses.make_dataclass("standard", hints, frozen=True)
    )

    def workings(of: type) -> list[object]:
        names = ["__new__", "__init__", "__getattribute__", "__setattr__", *hints]
        members = [getattr(of, name, None) for name in names]
        return [type(of), of.__bases__, *(getattr(m, "__code__", repr(m)) for m in members)]

    if workings(cls) != workings(standard):
        raise TypeError(cls)
    return hints


def _plain(hint: Any) -> Type:
    if not (found := type_of(hint)).is_plain:
        raise TypeError(hint)
    return found


def _data(hint: Any, lists: str = "sequence") -> Type:
    if (found := type_of(hint, lists)) == CALLBACK:
        raise TypeError(hint)
    return found
