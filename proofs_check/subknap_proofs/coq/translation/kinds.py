"""The types of the subset, from Python's annotations to Coq's text.

A `list` was made by the function at hand, or for it. What may belong to somebody else, such as
an argument or a field, is a `sequence`: it cannot be changed, and never becomes a `list`.

An `object` is a dataclass that is not frozen. It owns what its fields hold. Such a field that is a
list reads as a `view`, which may be looked at but not kept. Nor may an `object`, a `heap` or a
`path` get a second name. A prefix that is an argument is of the kind `gains`, and cannot grow.
"""

import dataclasses
from collections import abc, namedtuple
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, get_args, get_origin, get_type_hints

from subknap.numbers import Number
from subknap.objectives.base import Path, Prefix, SetFunction


class Type(NamedTuple):
    kind: str
    parts: tuple["Type", ...] = ()  # of a function: the arguments, then the result
    record: Any = None  # the class
    names: tuple[str, ...] = ()  # of its fields

    @property
    def is_plain(self) -> bool:
        """Whether nothing in such a value can ever change."""
        simple = self.kind in ("int", "number", "bool", "None", "record", "option", "tuple")
        return simple and all(part.is_plain for part in self.parts)

    @property
    def is_owned(self) -> bool:
        """Whether such a value is changed in place, and so must keep to one variable or field."""
        return self.kind in ("object", "heap", "path", "view")

    @property
    def is_separate(self) -> bool:
        """Whether such a result holds on to no argument. An iterator is used up at once."""
        return self.is_plain or self.kind in ("list", "iterator")

    @property
    def in_coq(self) -> str:
        parts = [part.in_coq for part in self.parts]
        match self.kind:
            case "record" | "object":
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
    "None": "unit",
    "set function": "(set_function T)",
    "callback": "callback",
    **dict.fromkeys(["gains", "prefix", "path"], "(prefix T)"),
    **dict.fromkeys(["list", "sequence", "heap", "frozenset"], "(list {})"),
    "iterator": "(stream {})",
    "option": "(option {})",
}
INT, NUMBER, BOOL, NONE = Type("int"), Type("number"), Type("bool"), Type("None")
SET_FUNCTION, CALLBACK = Type("set function"), Type("callback")
GAINS, PREFIX, PATH = Type("gains"), Type("prefix"), Type("path")
NOTHING = Type("nothing")  # the elements of `[]`
INTS, INT_SET = Type("sequence", (INT,)), Type("frozenset", (INT,))
# What Python notes down about a class, with no bearing on its instances.
_NOTES = ("__annotat", "__firstlineno__", "__orig_bases__", "__static_attributes__")


class Value(NamedTuple):
    """A Coq term that cannot fail, and its type."""

    code: str
    type: Type


def type_of(hint: Any, lists: str = "sequence") -> Type:
    """The type for an annotation, or TypeError. `list[...]` gets the kind `lists`."""
    for known, simple in (int, INT), (bool, BOOL), (Number, NUMBER), (SetFunction, SET_FUNCTION):
        if hint is known:
            return simple
    if hint == abc.Callable[[int], bool]:
        return CALLBACK
    if (hint, lists) in ((Prefix, "sequence"), (Path, "list")):
        return GAINS if hint is Prefix else PATH
    match get_origin(hint), get_args(hint):
        case origin, [entries, "heap"] if origin is Annotated and lists == "list":
            return Type("heap", (_plain(get_args(entries)[0]),))
        case abc.Sequence | abc.Iterable, [element]:
            return Type("sequence", (_plain(element),))
        case origin, [element] if origin is list:
            return Type(lists, (_plain(element),))
        case origin, [present, absent] if origin is UnionType and absent is NoneType:
            return Type("option", (_plain(present),))
        case origin, [_, _, *_] as parts if origin is tuple:
            found = tuple(_data(part, lists) for part in parts)
            if not any(part.is_owned for part in found):
                return Type("tuple", found)
        case abc.Callable, [list(arguments), result] if get_origin(result) is abc.Iterator:
            return Type("function", (*map(_data, arguments), iterator_of(result)))
    hints = _fields(hint)
    if _is_frozen(hint):
        return Type("record", tuple(map(_data, hints.values())), hint, tuple(hints))
    if lists != "list":
        raise TypeError(hint)
    return Type("object", tuple(_data(h, lists) for h in hints.values()), hint, tuple(hints))


def iterator_of(hint: Any) -> Type:
    if get_origin(hint) is not abc.Iterator:
        raise TypeError(hint)
    return Type("iterator", (_plain(get_args(hint)[0]),))


def _is_frozen(cls: Any) -> bool:
    return issubclass(cls, tuple) or cls.__dataclass_params__.frozen


def _fields(cls: Any) -> dict[str, Any]:
    """The fields of a named tuple or dataclass. One with special members of its own is refused."""
    if not isinstance(cls, type) or not (issubclass(cls, tuple) or dataclasses.is_dataclass(cls)):
        raise TypeError(cls)
    hints = get_type_hints(cls, include_extras=True)
    standard = (
        namedtuple("standard", hints)
        if issubclass(cls, tuple)
        else dataclasses.make_dataclass("standard", hints, frozen=_is_frozen(cls))
    )

    def workings(of: type) -> list[object]:
        """The members as they are stored: through `getattr`, a descriptor could hide."""
        special = {
            name: repr(member) if name in hints else getattr(member, "__code__", None)
            for name, member in vars(of).items()
            if name in hints or (name.startswith("__") and not name.startswith(_NOTES))
        }
        kinds = [type(vars(of)[name]) for name in sorted(special) if name != "__doc__"]
        return [type(of), of.__bases__, getattr(of.__new__, "__code__", None), special, kinds]

    if not hints or workings(cls) != workings(standard):
        raise TypeError(cls)
    return hints


def _plain(hint: Any) -> Type:
    if not (found := type_of(hint)).is_plain:
        raise TypeError(hint)
    return found


def _data(hint: Any, lists: str = "sequence") -> Type:
    if (found := type_of(hint, lists)) in (CALLBACK, GAINS):
        raise TypeError(hint)
    return found
