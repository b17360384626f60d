"""Expressions. Each part that can fail becomes a `let*`, in the order in which Python runs it."""

import ast
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from heapq import heappop, heappush
from textwrap import indent
from types import BuiltinFunctionType, FunctionType
from typing import NoReturn

from subknap_proofs.coq.translation.kinds import (
    BOOL,
    CALLBACK,
    GAINS,
    INT,
    INT_SET,
    INTS,
    NONE,
    NOTHING,
    NUMBER,
    PATH,
    PREFIX,
    SET_FUNCTION,
    Type,
    Value,
)
from subknap_proofs.coq.translation.source import OUTSIDE, Source

# On ints, and on numbers.
_OPERATIONS: dict[type, tuple[str, str]] = {
    ast.Add: ("{x} + {y}", "num_add A {x} {y}"),
    ast.Sub: ("{x} - {y}", "num_sub A {x} {y}"),
    ast.Mult: ("{x} * {y}", "num_mul A {x} {y}"),
    ast.FloorDiv: ("floor_divide {x} {y}", "floor_quotient A {x} {y}"),
    ast.Lt: ("{x} <? {y}", "num_ltb A {x} {y}"),
    ast.Gt: ("{y} <? {x}", "num_ltb A {y} {x}"),
    ast.LtE: ("{x} <=? {y}", "num_leb A {x} {y}"),
    ast.GtE: ("{y} <=? {x}", "num_leb A {y} {x}"),
    ast.Eq: ("{x} =? {y}", "num_eqb A {x} {y}"),
    ast.NotEq: ("negb ({x} =? {y})", "negb (num_eqb A {x} {y})"),
}
_LISTS = ("list", "sequence", "view")
_NUMBERS = Type("sequence", (NUMBER,))
# The interface of f, and of numbers. For a method: its name in Coq, its arguments and its result.
_METHODS = {
    (NUMBER, "as_integer_ratio"): ("integer_ratio A", [], Type("tuple", (INT, INT))),
    (SET_FUNCTION, "value"): ("f_value", [INTS], NUMBER),
    (SET_FUNCTION, "single_ceilings"): ("f_single_ceilings", [INT], _NUMBERS),
    (SET_FUNCTION, "prefix"): ("new_prefix", [INTS], PREFIX),
    (SET_FUNCTION, "path"): ("new_path", [], PATH),
    (GAINS, "gain"): ("prefix_gain A", [INT], NUMBER),
    (GAINS, "gains"): ("prefix_gains A", [INTS], _NUMBERS),
    (GAINS, "ceiling"): ("prefix_ceiling", [INT], NUMBER),
}
_ATTRIBUTES = {
    (SET_FUNCTION, "is_exact"): ("f_is_exact", BOOL),
    (SET_FUNCTION, "denominator"): ("f_denominator", Type("option", (INT,))),
    (SET_FUNCTION, "unit"): ("f_unit", INT),
    (GAINS, "screens"): ("prefix_screens", BOOL),
    (GAINS, "batches"): ("prefix_batches", BOOL),
}
# Methods that change their object: the name in Coq and the arguments.
_CHANGES = {
    (Type("list", (INT,)), "remove"): ("list_remove", [INT]),
    (PREFIX, "add"): ("prefix_add", [INT]),
    (PREFIX, "add_with_gain"): ("prefix_add_with_gain A", [INT, NUMBER]),
    (PATH, "add_with_gain"): ("prefix_add_with_gain A", [INT, NUMBER]),
    (PATH, "shorten"): ("prefix_shorten", [INT]),
}


@dataclass
class Scope:
    """One path through a function: the variables that have a value, and the lines so far."""

    source: Source
    define: Callable[..., Value | None]  # `Definitions.define`
    changing: set[str]  # the variables whose object is changed in place somewhere
    numbering: Iterator[int]
    names: dict[str, Type]
    lines: list[str] = field(default_factory=list)
    may_change: bool = True

    def refuse(self, node: ast.AST, reason: str = OUTSIDE) -> NoReturn:
        self.source.refuse(node, reason)

    def branch(self, may_change: bool = True) -> "Scope":
        return replace(self, names=dict(self.names), lines=[], may_change=may_change)

    def ending_in(self, last: str) -> str:
        return "\n".join([*self.lines, last])

    def step(self, code: str, result: Type) -> Value:
        name = f"t{next(self.numbering)}"
        self.lines.append(f"let* {name} := {code} in")
        return Value(name, result)

    def pattern(self, target: ast.expr, found: Type) -> str:
        """Gives the target's variables their types."""
        match target:
            case ast.Name(id="_") if "_" not in self.names:
                return "_"
            case ast.Name(id=name) if self.names.get(name) != CALLBACK:
                self.names[name] = found
                return f"{name}'"
            case ast.Tuple(elts=parts) if found.kind == "tuple" and len(parts) == len(found.parts):
                return f"({', '.join(map(self.pattern, parts, found.parts))})"
        self.refuse(target, "cannot be assigned to")

    def place(self, node: ast.expr) -> Value:
        """A variable, or a field of an object, that is about to be changed."""
        code, found = self.value(node)
        return Value(code, found._replace(kind="list") if found.kind == "view" else found)

    def rebind(self, place: ast.expr, code: str) -> None:
        """Give a variable or a field a new value. For a field, its object is made anew."""
        match place:
            case ast.Name(id=name):
                self.lines.append(f"let {name}' := {code} in")
            case ast.Attribute(owner, name) if (whole := self.value(owner)).type.kind == "object":
                parts = (code if n == name else field_of(whole, n).code for n in whole.type.names)
                self.rebind(owner, f"(py_{whole.type.record.__name__}_new T {' '.join(parts)})")
            case _:
                self.refuse(place, "cannot be changed")

    def changing_step(self, code: str, result: Type, place: ast.expr) -> Value:
        """A call that gives its result, and what has become of the object in the place."""
        if not self.may_change:
            self.refuse(place, "is asked inside a comprehension, a key, `and` or `or`")
        name, after = f"t{next(self.numbering)}", f"t{next(self.numbering)}"
        self.lines.append(f"let* ({name}, {after}) := {code} in")
        self.rebind(place, after)
        return Value(name, result)

    def convert(self, node: ast.AST, value: Value, wanted: Type) -> str:
        code, found = value
        if wanted == GAINS and found in (PREFIX, PATH):
            return code
        if found.is_owned and not isinstance(node, ast.Call):
            self.refuse(node, "would be a second name for an object that is changed in place")
        if (found, wanted.kind) == (NONE, "option"):
            return "None"
        if found == wanted:
            return code
        if (found, wanted) == (INT, NUMBER):
            return f"(of_int A {code})"
        if wanted.kind == "option":
            return f"(Some {self.convert(node, value, wanted.parts[0])})"
        readable = found.kind in ("list", wanted.kind) and wanted.kind in ("list", "sequence")
        if readable and found.parts in (wanted.parts, (NOTHING,)):
            return code
        if wanted.kind == "heap" and isinstance(node, ast.List) and not node.elts:
            return code
        self.refuse(node, f"is of the kind `{found.kind}`, which does not suit `{wanted.kind}`")

    def typed(self, node: ast.expr, wanted: Type, last: bool = False) -> str:
        """The code of an expression of this type. Only on their `last` use may lists be paired."""
        parts = node.elts if isinstance(node, ast.Tuple) and (last or wanted.is_plain) else []
        if wanted.kind == "tuple" and len(parts) == len(wanted.parts):
            return f"({', '.join(map(self.typed, parts, wanted.parts))})"
        return self.convert(node, self.value(node), wanted)

    def stored(self, node: ast.expr, wanted: Type) -> str:
        """The new content of an object's field."""
        if wanted.kind == "list" and isinstance(node, ast.Name):
            self.refuse(node, "would be a second name for an object that is changed in place")
        return self.typed(node, wanted)

    def listed(self, node: ast.expr) -> Value:
        if (value := self.value(node)).type.kind not in _LISTS:
            self.refuse(node, "is not a list")
        return value

    def plain(self, node: ast.expr) -> Value:
        if not (value := self.value(node)).type.is_plain:
            self.refuse(node, "could change later, so it cannot be put into a list")
        return value

    def truth(self, node: ast.expr) -> str:
        if isinstance(node, ast.BoolOp) and len(node.values) == 2:
            return self.connective(node, Scope.truth).code
        value = self.value(node)
        if value.type.kind in (*_LISTS, "heap"):
            return f"(is_filled {value.code})"
        return self.convert(node, value, BOOL)

    def iterable(self, node: ast.expr) -> Value:
        """The only place where an iterator may stand, so it is never kept or resumed."""
        code, found = self.call(node) if isinstance(node, ast.Call) else self.value(node)
        if found.kind in _LISTS:
            return Value(f"(iterate {code})", Type("iterator", found.parts))
        if found.kind != "iterator":
            self.refuse(node, "cannot be iterated")
        return Value(code, found)

    def value(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(value=bool(truth)):
                return Value(str(truth).lower(), BOOL)
            case ast.Constant(value=int(number)):
                return Value(str(number), INT)
            case ast.Constant(value=None):
                return Value("tt", NONE)
            case ast.Name(id=name) if name in self.names:
                return Value(f"{name}'", self.names[name])
            case ast.Name() if isinstance(function := self.source.meaning(node), FunctionType):
                return self.define(function) or self.refuse(node, "calls itself")
            case ast.Name() if type(constant := self.source.meaning(node)) is int:
                return Value(f"({constant})", INT)
            case ast.Tuple(elts=[]):
                return Value("[]", Type("sequence", (NOTHING,)))
            case ast.Tuple(elts=[_, _, *_] as elements):
                codes, parts = zip(*map(self.plain, elements), strict=True)
                return Value(f"({', '.join(codes)})", Type("tuple", parts))
            case ast.List(elts=elements):
                values = list(map(self.plain, elements))
                element = values[0].type if values else NOTHING
                listed = "; ".join(self.convert(node, value, element) for value in values)
                return Value(f"[{listed}]", Type("list", (element,)))
            case ast.ListComp(made, [ast.comprehension(ifs=[] | [_], is_async=0) as loop]):
                return self.comprehension(made, loop)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return Value(f"(negb {self.truth(operand)})", BOOL)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return self.operation(node, ast.Sub(), Value("0", INT), self.value(operand))
            case ast.BoolOp(values=[_, _]):
                return self.connective(node, lambda scope, operand: scope.typed(operand, BOOL))
            case ast.Compare(item, [ast.NotIn()], [items]):
                found_in = f"existsb (Z.eqb {self.typed(item, INT)}) {self.typed(items, INT_SET)}"
                return Value(f"(negb ({found_in}))", BOOL)
            case ast.Compare(tested, [ast.IsNot()], [ast.Constant(value=None)]):
                if (value := self.value(tested)).type.kind == "option":
                    return Value(f"(if {value.code} then true else false)", BOOL)
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                return self.operation(node, op, self.value(left), self.value(right))
            case ast.Subscript(value=whole, slice=ast.Slice(lower, upper, None)):
                xs, found = self.listed(whole)
                start = self.typed(lower, INT) if lower else "0"
                stop = self.typed(upper, INT) if upper else f"(len {xs})"
                copy = found._replace(kind="list") if found.kind == "view" else found
                return Value(f"(slice {xs} {start} {stop})", copy)
            case ast.Subscript(value=whole, slice=index):
                return self.element(node, self.value(whole), index)
            case ast.Attribute(value=owner, attr=name):
                code, found = value = self.value(owner)
                if (_interface(found), name) == (GAINS, "value"):
                    return self.step(f"prefix_value {code}", NUMBER)
                if known := _ATTRIBUTES.get((_interface(found), name)):
                    return Value(f"({known[0]} {code})", known[1])
                if name in found.names:
                    return field_of(value, name)
            case ast.Call():
                if (value := self.call(node)).type.kind == "iterator":
                    self.refuse(node, "is an iterator, which may only stand after `for ... in`")
                return value
        self.refuse(node)

    def connective(self, node: ast.BoolOp, operand: Callable[["Scope", ast.expr], str]) -> Value:
        first, inner = operand(self, node.values[0]), self.branch(may_change=False)
        second = indented(inner.ending_in(f"Ok {operand(inner, node.values[1])}"))
        goes_on = first if isinstance(node.op, ast.And) else f"negb {first}"
        return self.step(f"(if {goes_on} then{second}\n  else Ok {first})", BOOL)

    def element(self, node: ast.expr, whole: Value, index: ast.expr) -> Value:
        code, found = whole
        fixed = index.value if isinstance(index, ast.Constant) else None
        if found.kind in _LISTS:
            return self.step(f"subscript {code} {self.typed(index, INT)}", found.parts[0])
        if found.kind == "heap" and type(fixed) is int and fixed == 0:
            return self.step(f"heap_top {self.order(node, found.parts[0])} {code}", found.parts[0])
        places = range(len(found.parts) if found.kind == "tuple" and found.is_plain else 0)
        if type(fixed) is int and fixed in places:
            for _ in places[fixed + 1 :]:
                code = f"(fst {code})"
            return Value(f"(snd {code})" if fixed else code, found.parts[fixed])
        self.refuse(node, "is not a list")

    def order(self, node: ast.AST, found: Type) -> str:
        """`<` as a function."""
        if found.kind == "tuple":
            orders = (self.order(node, part) for part in found.parts)
            return reduce("(lexicographic {} {})".format, orders)
        return {INT: "Z.ltb", NUMBER: "(num_ltb A)"}.get(found) or self.refuse(node)

    def operation(self, node: ast.AST, op: ast.AST, left: Value, right: Value) -> Value:
        if isinstance(op, ast.Add) and left.type.kind == "list":
            return Value(f"({left.code} ++ {self.convert(node, right, left.type)})", left.type)
        if isinstance(op, ast.Lt) and left.type.kind == "tuple" and left.type == right.type:
            return Value(f"({self.order(node, left.type)} {left.code} {right.code})", BOOL)
        on_ints, on_numbers = _OPERATIONS.get(type(op)) or self.refuse(node)
        form, common = (on_ints, INT) if left.type == right.type == INT else (on_numbers, NUMBER)
        code = form.format(x=self.convert(node, left, common), y=self.convert(node, right, common))
        if isinstance(op, ast.FloorDiv):
            return self.step(code, INT)
        return Value(f"({code})", BOOL if isinstance(op, ast.cmpop) else common)

    def comprehension(self, made: ast.expr, loop: ast.comprehension) -> Value:
        xs, inner = self.iterable(loop.iter), self.branch(may_change=False)
        target = inner.pattern(loop.target, xs.type.parts[0])
        test = inner.truth(loop.ifs[0]) if loop.ifs else None
        if test:
            inner.lines.append(f"if negb {test} then Ok None else")
        element = inner.plain(made)
        each = indented(inner.ending_in(f"Ok (Some {element.code})"))
        code = f"comprehension {xs.code} (fun {binder(target)} =>{each})"
        return self.step(code, Type("list", (element.type,)))

    def statement(self, node: ast.expr) -> Value:
        """The value of a statement's expression. Only here may an object be changed."""
        match node:
            case ast.Call(ast.Attribute(owner, name), arguments, []):
                code, found = receiver = self.branch().place(owner)  # only to see its kind
                if (found.kind, name, len(arguments)) == ("list", "append", 1):
                    self.rebind(owner, f"({code} ++ [{self.typed(arguments[0], found.parts[0])}])")
                    return Value("tt", NONE)
                if change := _CHANGES.get((found, name)):
                    self.rebind(owner, self.primitive(node, code, *change, found).code)
                    return Value("tt", NONE)
                if found.kind == "object":
                    return self.method(node, receiver, name, owner)
            case ast.Call(ast.Name(id=name) as callee, [ast.Attribute() as heap, *others], []) if (
                name not in self.names
            ):
                meant, (code, found) = self.source.meaning(callee), self.branch().value(heap)
                if found.kind == "heap" and (meant, len(others)) == (heappush, 1):
                    self.rebind(heap, f"(heappush {code} {self.typed(others[0], found.parts[0])})")
                    return Value("tt", NONE)
                if found.kind == "heap" and (meant, others) == (heappop, []):
                    popping = f"heappop {self.order(node, found.parts[0])} {code}"
                    return self.changing_step(popping, found.parts[0], heap)
        return self.value(node)

    def primitive(
        self, node: ast.Call, receiver: str, name: str, wanted: list[Type], result: Type
    ) -> Value:
        if len(node.args) != len(wanted):
            self.refuse(node)
        return self.step(" ".join([name, receiver, *map(self.typed, node.args, wanted)]), result)

    def method(
        self, node: ast.Call, receiver: Value, name: str, place: ast.expr | None = None
    ) -> Value:
        """Call a translated method. `place` holds the receiver, if that is an object."""
        method = vars(receiver.type.record or object).get(name)
        if not isinstance(method, FunctionType) or (receiver.type.is_owned and not place):
            self.refuse(node, f"{OUTSIDE}, or is no known change of what this function made")
        return self.apply(node, self.define(method, receiver.type), [receiver.code], place)

    def call(self, node: ast.Call) -> Value:
        match node:
            case ast.Call(ast.Attribute(value=owner, attr=name), _, []):
                value = self.value(owner)
                if known := _METHODS.get((_interface(value.type), name)):
                    return self.primitive(node, value.code, *known)
                return self.method(node, value, name)
            case ast.Call(ast.Name(id=name), [item], []) if self.names.get(name) == CALLBACK:
                return self.changing_step(f"ask {name}' {self.typed(item, INT)}", BOOL, node.func)
            case ast.Call(ast.Name(id=name) as callee, _, []) if name in self.names:
                return self.apply(node, self.value(callee), [])
            case ast.Call(ast.Name() as callee):
                meant = self.source.meaning(callee)
                if type(meant) in (BuiltinFunctionType, type) and meant.__module__ == "builtins":
                    return self.builtin(node, meant.__name__)
                if not node.keywords:
                    return self.apply(node, self.define(meant), [])
        self.refuse(node)

    def apply(
        self, node: ast.Call, callee: Value | None, first: list[str], place: ast.expr | None = None
    ) -> Value:
        """Call a translated function. `first` is `self`, if any. The call changes `place`."""
        if not callee or callee.type.kind not in ("function", "class"):
            self.refuse(node, "calls no function or record of the subset, or calls itself")
        *given, result = callee.type.parts[len(first) :]
        if len(node.args) != len(given):
            self.refuse(node, "must give all arguments, also those that have a default")
        codes = [callee.code, *first]
        for argument, part in zip(node.args, given, strict=True):
            codes.append(self.argument(argument, part, result, place))
        code = " ".join(codes)
        if CALLBACK in given:
            callback = node.args[given.index(CALLBACK)]
            place = callback if isinstance(callback, ast.Name) else None
            if not place:
                return Value(f"(fst {self.step(code, result).code})", result)
        if place:
            return self.changing_step(code, result, place)
        if result.kind == "iterator" or callee.type.kind == "class":
            return Value(f"({code})", result)
        return self.step(code, result)

    def argument(self, node: ast.expr, wanted: Type, result: Type, place: ast.expr | None) -> str:
        """What changes in place is only lent: to a call that neither keeps nor changes it."""
        found = self.branch().value(node).type
        is_lent = found.kind == "view" or (isinstance(node, ast.Name) and node.id in self.changing)
        if is_lent and not found.is_plain and not result.is_separate:
            self.refuse(node, "is changed in place, and the result may hold on to it")
        if place and found.is_owned and ast.unparse(node).startswith(ast.unparse(place)):
            self.refuse(node, "may be changed by the call that reads it")
        if found.kind == "view":
            lent = Value(self.value(node).code, Type("sequence", found.parts))
            return self.convert(node, lent, wanted)
        return self.stored(node, wanted)

    def builtin(self, node: ast.Call, name: str) -> Value:
        match name, node.args, node.keywords:
            case "len", [xs], []:
                return Value(f"(len {self.listed(xs).code})", INT)
            case "list", [xs], []:
                code, found = self.listed(xs)
                return Value(code, Type("list", found.parts))
            case "sorted", [xs], []:
                code, found = self.listed(xs)
                ordered = f"(sorted {self.order(node, found.parts[0])} {code})"
                return Value(ordered, Type("list", found.parts))
            case "frozenset", [xs], []:
                return Value(self.typed(xs, INTS), INT_SET)
            case "isinstance", [number, ast.Tuple([ast.Name(), ast.Name()]) as classes], []:
                if self.source.hint(classes) == (int, Fraction):
                    return Value(f"(is_rational A {self.typed(number, NUMBER)})", BOOL)
            case "range", [stop], []:
                return Value(f"(range {self.typed(stop, INT)})", INTS)
            case "enumerate", [xs], [] | [ast.keyword("start")]:
                code, found = self.iterable(xs)
                start = self.typed(node.keywords[0].value, INT) if node.keywords else "0"
                pair = Type("tuple", (INT, *found.parts))
                return Value(f"(enumerate {code} {start})", Type("iterator", (pair,)))
            case "zip", [xs, ys], [ast.keyword("strict", ast.Constant(value=True))]:
                left, right = self.listed(xs), self.listed(ys)
                pair = Type("tuple", left.type.parts + right.type.parts)
                return Value(f"(strict_zip {left.code} {right.code})", Type("iterator", (pair,)))
            case "max" | "min", [xs], [] | [ast.keyword("key" | "default")]:
                return self.extreme(node, name, self.listed(xs))
        self.refuse(node)

    def extreme(self, node: ast.Call, name: str, xs: Value) -> Value:
        [element], inner = xs.type.parts, self.branch(may_change=False)
        default, target, key = "None", "x", Value("x", element)
        match node.keywords:
            case [ast.keyword("default", given)]:
                default = f"(Some {self.typed(given, element)})"
            case [ast.keyword("key", ast.Lambda(x, body))] if ast.unparse(x).isidentifier():
                target = inner.pattern(ast.copy_location(ast.Name(ast.unparse(x)), body), element)
                key = inner.value(body)
            case [other]:
                self.refuse(other)
        op = ast.Gt() if name == "max" else ast.Lt()
        beats = self.operation(node, op, Value("x", key.type), Value("y", key.type)).code
        keys = f"(fun {target} =>{indented(inner.ending_in(f'Ok {key.code}'))})"
        return self.step(f"extreme {xs.code} {default} (fun x y => {beats}) {keys}", element)


def field_of(whole: Value, name: str) -> Value:
    found = whole.type.parts[whole.type.names.index(name)]
    code = f"(py_{whole.type.record.__name__}_{name} T {whole.code})"
    return Value(code, found._replace(kind="view") if found.kind == "list" else found)


def _interface(found: Type) -> Type:
    return GAINS if found in (PREFIX, PATH) else found


def binder(pattern: str) -> str:
    return f"'{pattern}" if pattern.startswith("(") else pattern


def indented(text: str) -> str:
    return "\n" + indent(text, "  ")
