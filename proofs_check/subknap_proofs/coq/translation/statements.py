"""Statements. What follows an `if` is translated in each branch, and a loop hands on its state.

In Coq a list is a value, and to change it is to bind its variable anew. That is Python's meaning
only if the object has no second name. So a variable whose object is changed in place
- is only ever assigned a new object, and is never assigned to another variable (`assign`);
- is no argument or field, since these are not of the kind `list` (`kinds.py`);
- is not put into a list, or given to a call whose result could hold on to it (`expressions.py`);
- is not changed while it is being iterated, nor seen by a nested function (`loop`, `closure`).
A method of an object, or a function that asks a callback, hands that back with its result.
"""

import ast
from collections.abc import Callable
from dataclasses import dataclass, replace

from subknap_proofs.coq.translation.expressions import Scope, binder, indented
from subknap_proofs.coq.translation.kinds import BOOL, CALLBACK, INT, NONE, Type, Value, type_of
from subknap_proofs.coq.translation.source import Source, bound_in

# The rest of a path, given how far it has come.
Rest = Callable[[Scope], str]
# What a nested function may see.
_UNCHANGING = ("int", "number", "bool", "option", "tuple", "record", "sequence", "set function")


@dataclass(frozen=True)
class Body:
    result: Type
    handed_back: dict[str, Type] | None  # with the result: what the function changes
    reached: set[ast.stmt]
    on_continue: Rest | None = None

    def whole(self, definition: ast.FunctionDef, scope: Scope) -> str:
        def at_the_end(scope: Scope) -> str:
            if self.result == NONE:
                return self.returning(definition, scope, "tt")
            if self.result.kind != "iterator":
                scope.refuse(definition, "may end without `return`")
            return scope.ending_in("Stop")

        text = self.block(definition.body, scope, at_the_end)
        # Even a statement that never runs can change what a name means.
        for node in ast.walk(definition):
            if isinstance(node, ast.stmt) and node not in (definition, *self.reached):
                scope.refuse(node, "never runs")
        return text

    def block(self, statements: list[ast.stmt], scope: Scope, then: Rest) -> str:
        if not statements:
            return then(scope)
        node, *later = statements
        self.reached.add(node)

        def rest(scope: Scope) -> str:
            return self.block(later, scope, then)

        yields = self.result.kind == "iterator"
        match node:
            case ast.Pass() | ast.Nonlocal() | ast.Expr(ast.Constant()):
                pass
            case ast.Assign([ast.Attribute() as target], given):
                if (wanted := scope.place(target).type).kind != "list" and not wanted.is_plain:
                    scope.refuse(target, "cannot be assigned to")
                scope.rebind(target, scope.stored(given, wanted))
            case ast.Assign([target], given):
                assign(scope, target, given, scope.statement(given))
            case ast.AnnAssign(target, annotation, ast.expr() as given):
                wanted = annotated(scope.source, annotation, lambda hint: type_of(hint, "list"))
                assign(scope, target, given, Value(scope.typed(given, wanted), wanted))
            case ast.AugAssign(ast.Name() as target, op, given):
                value = scope.operation(node, op, scope.plain(target), scope.value(given))
                assign(scope, target, node, value)
            case ast.Expr(ast.Call() as call):
                scope.statement(call)
            case ast.Delete([ast.Subscript(place, ast.Slice(ast.expr() as start, None, None))]):
                if (xs := scope.place(place)).type.kind != "list":
                    scope.refuse(node, "is no known change of what this function made")
                scope.rebind(place, f"(slice {xs.code} 0 {scope.typed(start, INT)})")
            case ast.Expr(ast.Yield(ast.expr() as given)) if yields:
                element = scope.typed(given, self.result.parts[0])
                return scope.ending_in(f"Yield {element} ({indented(rest(scope.branch()))})")
            case ast.Return(None) if yields:
                return scope.ending_in("Stop")
            case ast.Return(None) if self.result == NONE:
                return self.returning(node, scope, "tt")
            case ast.Return(ast.expr() as given) if not yields:
                return self.returning(node, scope, scope.typed(given, self.result, last=True))
            case ast.If():
                return self.choice(node, scope, rest)
            case ast.While(orelse=[]) | ast.For(orelse=[]):
                return self.loop(node, scope, rest)
            case ast.Continue() if self.on_continue:
                return self.on_continue(scope)
            case ast.FunctionDef(name=name) if list(map(ast.unparse, later)) == [f"return {name}"]:
                self.reached.update(later)
                made = scope.convert(node, Value(self.closure(node, scope), CALLBACK), self.result)
                return self.returning(node, scope, made)
            case _:
                scope.refuse(node)
        return rest(scope)

    def returning(self, node: ast.stmt, scope: Scope, code: str) -> str:
        if self.handed_back is not None:
            code = f"({code}, {state_of(node, scope, self.handed_back)})"
        return scope.ending_in(f"Ok {code}")

    def choice(self, node: ast.If, scope: Scope, rest: Rest) -> str:
        yes, no = scope.branch(), scope.branch()
        match node.test:
            case ast.Compare(ast.Name(id=name) as tested, [ast.Is()], [ast.Constant(value=None)]):
                if (found := scope.value(tested).type).kind != "option":
                    scope.refuse(tested, "is not annotated as `... | None`")
                no.names[name] = found.parts[0]
                words = f"match {name}' with None =>", f"| Some {name}' =>", " end"
            case test:
                words = f"if {scope.truth(test)} then", "else", ""
        first, second = self.block(node.body, yes, rest), self.block(node.orelse, no, rest)
        return scope.ending_in(
            f"{words[0]}{indented(first)}\n{words[1]}{indented(second)}{words[2]}"
        )

    def loop(self, node: ast.While | ast.For, scope: Scope, rest: Rest) -> str:
        """Translate a loop. A variable that is first set in it lasts only for that round."""
        xs = scope.iterable(node.iter) if isinstance(node, ast.For) else None
        owned = {name for name, found in scope.names.items() if found.is_owned}
        changed = bound_in(node) | changed_in(node) | owned
        state = {n: found for n, found in scope.names.items() if n in changed or found == CALLBACK}
        again, start, pattern = f"again{node.lineno}", state_of(node, scope, state), tupled(state)

        def repeat(scope: Scope) -> str:
            return scope.ending_in(f"{again} {state_of(node, scope, state)}")

        body, head = replace(self, on_continue=repeat), scope.branch()
        if isinstance(node, ast.While):
            test = head.truth(node.test)
            text = body.block(node.body, head.branch(), repeat)
            if test != "true":
                text = f"if {test} then{indented(text)}\nelse{indented(rest(head.branch()))}"
            text = head.ending_in(text)
            return scope.ending_in(
                f"while_loop fuel {start}\n(fun {again} '{pattern} =>{indented(text)})"
            )
        assert xs
        for part in ast.walk(node.iter):
            if isinstance(part, ast.Name) and part.id in changed_in(node) | owned:
                scope.refuse(part, "is changed while it is being iterated")
        head.lines.append(
            f"let {binder(head.pattern(node.target, xs.type.parts[0]))} := element in"
        )
        one_round, after = body.block(node.body, head, repeat), rest(scope.branch())
        return scope.ending_in(
            f"for_loop {xs.code} {start}\n(fun element {again} '{pattern} =>{indented(one_round)})"
            f"\n(fun '{pattern} =>{indented(after)})"
        )

    def closure(self, node: ast.FunctionDef, scope: Scope) -> str:
        """Translate a nested function. It is returned at once, so only it sees its variables."""
        match parameters(scope.source, node), node.args.defaults, node.decorator_list:
            case [(item, found)], [], [] if found == INT and node.returns:
                result = annotated(scope.source, node.returns, type_of)
            case _:
                scope.refuse(node)
        _, *inside = ast.walk(node)
        if result != BOOL or any(isinstance(part, ast.FunctionDef) for part in inside):
            scope.refuse(node)
        shared = {n for part in inside if isinstance(part, ast.Nonlocal) for n in part.names}
        own, inner = bound_in(node) - shared, scope.branch()
        inner.names = {
            name: found
            for name, found in scope.names.items()
            if name not in {*own, node.name} and found.kind in _UNCHANGING
        }
        state = {name: found for name, found in inner.names.items() if name in shared}
        if state.keys() != shared or not all(found.is_plain for found in state.values()):
            scope.refuse(node, "has a nonlocal variable with no value, or one that could change")
        inner.names[item] = INT
        text = Body(BOOL, state, self.reached).whole(node, inner)
        start = state_of(node, scope, state)
        return f"(closure {start} (fun '{tupled(state)} {item}' =>{indented(text)}))"


def assign(scope: Scope, target: ast.expr, given: ast.AST, value: Value) -> None:
    is_shared = value.type.is_owned and not isinstance(given, ast.Call)
    if isinstance(given, ast.Name) or not isinstance(target, ast.Name):
        names = bound_in(target) | ({given.id} if isinstance(given, ast.Name) else set())
        is_shared |= bool(names & scope.changing) or value.type == CALLBACK
    if is_shared:
        scope.refuse(target, "may be a second name for an object that is changed in place")
    scope.lines.append(f"let {binder(scope.pattern(target, value.type))} := {value.code} in")


def state_of(node: ast.stmt, scope: Scope, state: dict[str, Type]) -> str:
    codes = [
        f"{n}'" if scope.names[n] == found else scope.convert(node, scope.value(ast.Name(n)), found)
        for n, found in state.items()
    ]
    return f"({', '.join(codes) or 'tt'})"


def tupled(state: dict[str, Type]) -> str:
    return "(" + (", ".join(f"{name}'" for name in state) or "tt") + ")"


def changed_in(node: ast.AST) -> set[str]:
    """The variables on which a method is called for its effect, or from which `del` takes."""
    names = set()
    for part in ast.walk(node):
        match part:
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(id=name)))):
                names.add(name)
            case ast.Subscript(ast.Name(id=name), ctx=ast.Del()):
                names.add(name)
    return names


def annotated(source: Source, node: ast.expr, read: Callable[[object], Type]) -> Type:
    try:
        return read(source.hint(node))
    except (TypeError, NameError, ValueError, RecursionError):
        source.refuse(node, "is no type of the subset, or a class with workings of its own")


def parameters(
    source: Source, node: ast.FunctionDef, owner: Type | None = None
) -> list[tuple[str, Type]]:
    """The name and the type of each parameter. `owner` is the type of `self`, in a method."""
    match node.args:
        case ast.arguments([], names, None, [], [], None):
            types = [owner] if owner and names else []
            for name in names[len(types) :]:
                annotation = name.annotation or source.refuse(name, "needs an annotation")
                types.append(annotated(source, annotation, type_of))
            return [(name.arg, found) for name, found in zip(names, types, strict=True)]
    source.refuse(node)
