"""Whole functions and records, each written once and after all that it uses."""

import ast
import inspect
from fractions import Fraction
from itertools import count
from types import FunctionType

from subknap_proofs.coq.translation.expressions import Scope, indented
from subknap_proofs.coq.translation.kinds import (
    CALLBACK,
    NONE,
    NUMBER,
    Type,
    Value,
    iterator_of,
    type_of,
)
from subknap_proofs.coq.translation.source import Source
from subknap_proofs.coq.translation.statements import Body, annotated, changed_in, parameters

# `/` makes a float of two ints, and is refused. This is the one way to divide.
_QUOTIENT = """\
if isinstance({0}, int) and isinstance({1}, int):
    return Fraction({0}, {1})
return {0} / {1}"""


class Definitions:
    def __init__(self) -> None:
        self.texts: list[str] = []
        self.functions: list[str] = []  # as MODULE.QUALIFIED_NAME
        self._names: set[str] = set()  # in Coq
        self._functions: dict[FunctionType, Value | None] = {}  # None while it is being written
        self._records: set[Type] = set()

    def define(self, meant: object, owner: Type | None = None) -> Value | None:
        """A function, a method of the owner or the constructor of a record; else None."""
        if isinstance(meant, FunctionType):
            if meant not in self._functions:
                self._functions[meant] = None
                self._functions[meant] = self._function(Source(meant), owner)
            return self._functions[meant]
        try:
            record = type_of(meant, "list")
        except (TypeError, NameError, ValueError, RecursionError):
            return None
        if not record.record:
            return None
        constructor = f"py_{record.record.__name__}_new T"
        return Value(constructor, Type("class", (*record.parts, record)))

    def _declare(self, source: Source, found: Type) -> None:
        """Writes the records that occur in the type."""
        for part in found.parts:
            self._declare(source, part)
        if found.record and found not in self._records:
            self._records.add(found)
            name = f"py_{found.record.__name__}"
            self._claim(source, name, *(f"{name}_{n}" for n in ("new", *found.names)))
            pairs = zip(found.names, found.parts, strict=True)
            listed = indented(";\n".join(f"{name}_{n} : {part.in_coq}" for n, part in pairs))
            self.texts.append(f"Record {name} (T : Type) := {name}_new {{{listed}\n}}.")

    def _claim(self, source: Source, *names: str) -> None:
        """Reserve names, since Coq would let a definition in a later file hide an earlier one."""
        for name in names:
            if name in self._names:
                source.refuse(source.definition, f"needs the name {name}, which is taken")
            self._names.add(name)

    def _function(self, source: Source, owner: Type | None) -> Value:
        node, function = source.definition, source.function
        names = dict(parameters(source, node, owner))
        yields = bool(function.__code__.co_flags & inspect.CO_GENERATOR)
        returns = node.returns or source.refuse(node, "needs an annotation of its result")
        result = annotated(source, returns, iterator_of if yields else _result_of)
        changed = {n: t for n, t in names.items() if t == CALLBACK or t.kind == "object"}
        if len(changed) > (0 if yields or result == CALLBACK else 1):
            source.refuse(node, "has two callbacks or objects, or has one and outlives the call")
        whole = Type("function", (*names.values(), result))
        self._declare(source, whole)

        def define(meant: object, owner: Type | None = None) -> Value | None:
            if found := self.define(meant, owner):
                self._declare(source, found.type)
            return found

        if _is_quotient(source, names) and result == NUMBER:
            text = "quotient A {}' {}'".format(*names)
        else:
            scope = Scope(source, define, changed_in(node), count(1), dict(names))
            text = Body(result, changed or None, set()).whole(node, scope)

        outcome = (Type("tuple", (result, *changed.values())) if changed else result).in_coq
        outcome = outcome if yields else f"result {outcome}"

        def write(name: str, given: list[str], text: str) -> None:
            self._claim(source, name)
            listed = "".join(f"\n    ({n}' : {names[n].in_coq})" for n in given)
            self.texts.append(
                f"Definition {name} {{T}} (A : arithmetic T) (fuel : nat){listed}\n"
                f"    : {outcome} :={indented(text)}."
            )

        name = "py_" + function.__code__.co_qualname.replace(".", "_")
        defaults = [
            self.define(default) or source.refuse(node, "has a default that is no plain function")
            for default in function.__defaults__ or ()
        ]
        full = f"{name}_in_full" if defaults else name
        write(full, list(names), text)
        if defaults:
            given = list(names)[: -len(defaults)]
            arguments = [*(f"{n}'" for n in given), *(default.code for default in defaults)]
            write(name, given, " ".join([full, "A fuel", *arguments]))
        self.functions.append(f"{function.__module__}.{function.__code__.co_qualname}")
        return Value(f"({full} A fuel)", whole)


def _result_of(hint: object) -> Type:
    return NONE if hint is None else type_of(hint, "list")


def _is_quotient(source: Source, names: dict[str, Type]) -> bool:
    node = source.definition
    body = node.body if ast.get_docstring(node) is None else node.body[1:]
    meanings = {"isinstance": isinstance, "int": int, "Fraction": Fraction}
    return (
        list(names.values()) == [NUMBER, NUMBER]
        and "\n".join(map(ast.unparse, body)) == _QUOTIENT.format(*names)
        and all(source.meaning(ast.Name(name)) is meant for name, meant in meanings.items())
    )
