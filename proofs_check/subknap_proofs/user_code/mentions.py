"""What the code of a user's function mentions: variables, attributes, imports and `is`.

This is read from the syntax tree, but only if compiling that tree gives the very code that runs: a
file may have been edited since it was imported. Code without such a source, as from `exec` or a
plain REPL, is read as bytecode. That changes with each release of Python, so it is read only on the
releases that have been tried.
"""

import __future__

import ast
import dis
import re
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from types import CodeType
from typing import Any, Literal, NamedTuple

NEWEST_KNOWN_BYTECODE = (3, 15)
# How `dis` shows the constants beside which `is` does no harm. From Python 3.14 on, a call of one
# of these built-ins on a generator begins with `is`.
_HARMLESS = re.compile(r"None|True|False|<built-in function \w+>|tuple|list|set")


class Mention(NamedTuple):
    line: int
    # A "variable" is one from outside the function. A "member" is the y of `from x import y`.
    kind: Literal["variable", "attribute", "module", "member", "is"]
    name: str = ""


def mentions(code: CodeType, source: str) -> list[Mention] | None:
    """What a function and its inner functions mention. None if that cannot be found out.

    `source` is what may be the text of the function's whole file or notebook cell.
    """
    compiled, bodies = _compiled(source, code.co_flags & __future__.annotations.compiler_flag)
    if code in compiled and (body := bodies.get(code.co_firstlineno)):
        own = [part for part in body if _may_be_in(code, part)] or body
        return sorted(_in_tree([node for part in own for node in ast.walk(part)], code))
    if sys.version_info[:2] <= NEWEST_KNOWN_BYTECODE:
        return sorted(m for inner in _with_inner(code) for m in _in_bytecode(inner, code))
    return None


def _with_inner(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_inner(constant)


def _may_be_in(code: CodeType, part: Any) -> bool:
    """False for the body of another lambda on the same line."""
    start, end = (part.lineno, part.col_offset), (part.end_lineno, part.end_col_offset)
    places = ((line, column) for line, _, column, _ in code.co_positions() if line and column)
    return isinstance(part, ast.stmt) or any(start <= place < end for place in places)


@lru_cache(maxsize=16)
def _compiled(source: str, flags: int) -> tuple[set[CodeType], dict[int, list[ast.AST]]]:
    """All code that the source can give, and the bodies of its functions by their first lines."""
    compiled, bodies = set[CodeType](), defaultdict[int, list[ast.AST]](list)
    with warnings.catch_warnings(action="ignore"), suppress(SyntaxError, ValueError):
        for node in ast.walk(tree := ast.parse(source)):
            if isinstance(node, ast.Lambda):
                bodies[node.lineno].append(node.body)
            elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
                bodies[min(part.lineno for part in (node, *node.decorator_list))] += node.body
        # A file is compiled as a whole, but a notebook compiles one statement at a time.
        for unit in (tree, *(ast.Module([statement], []) for statement in tree.body)):
            compiled.update(_with_inner(compile(unit, "", "exec", flags, dont_inherit=True)))
    return compiled, bodies


def _in_tree(nodes: list[ast.AST], code: CodeType) -> Iterator[Mention]:
    # A name can be from outside only if the code lists it so. A comprehension's variable
    # counts among the function's locals, yet hides no global outside the comprehension.
    targets = (node.target for node in nodes if isinstance(node, ast.comprehension))
    looping = {n.id for target in targets for n in ast.walk(target) if isinstance(n, ast.Name)}
    stored = set(code.co_freevars)
    for inner in _with_inner(code):
        stored |= set(inner.co_names) - ({*inner.co_varnames, *inner.co_cellvars} - looping)
    parameters = {use for node in nodes for use in _uses_of_parameters(node)}

    def spellings(name: str) -> list[str]:
        """Within a class, Python puts the name of the class before a name such as `__x`."""
        return [one for one in stored if one == name or (name[:2] == "__" and one.endswith(name))]

    for node in nodes:
        line = getattr(node, "lineno", 0)
        match None if node in parameters else node:
            case ast.Name(name, ast.Load()) | ast.AugAssign(ast.Name(name)):
                yield from (Mention(line, "variable", one) for one in spellings(name))
            case ast.Global(names) | ast.Nonlocal(names):
                yield from (Mention(line, "variable", one) for n in names for one in spellings(n))
            case ast.Attribute(attr=name):
                yield from (Mention(line, "attribute", one) for one in spellings(name) or [name])
            case ast.MatchClass(kwd_attrs=names):
                yield from (Mention(line, "attribute", name) for name in names)
            case ast.Import(aliases):
                yield from (Mention(line, "module", alias.name) for alias in aliases)
            case ast.ImportFrom(module, aliases, level):
                yield Mention(line, "module", "." * level + (module or ""))
                yield from (Mention(line, "member", alias.name) for alias in aliases)
            case ast.Compare(first, operators, others):
                for sign, sides in zip(operators, pairwise([first, *others]), strict=True):
                    constants = [side.value for side in sides if isinstance(side, ast.Constant)]
                    if type(sign) in (ast.Is, ast.IsNot) and not any(map(_is_unique, constants)):
                        yield Mention(line, "is")


def _uses_of_parameters(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.FunctionDef):
        names = {parameter.arg for parameter in node.args.args}
        inside = (part for statement in node.body for part in ast.walk(statement))
        yield from (part for part in inside if isinstance(part, ast.Name) and part.id in names)


def _is_unique(constant: object) -> bool:
    """Whether no number is this constant, so that `is` treats a symbolic one like a real one."""
    return constant is None or type(constant) is bool


def _in_bytecode(code: CodeType, outermost: CodeType) -> Iterator[Mention]:
    for before, step in pairwise(dis.get_instructions(code)):
        line = (step.positions and step.positions.lineno) or code.co_firstlineno
        if step.opname == "IS_OP":
            is_harmless = "_CONST" in before.opname and _HARMLESS.fullmatch(before.argrepr)
            if step.is_jump_target or not is_harmless:
                yield Mention(line, "is")
        elif step.opname in ("IMPORT_NAME", "IMPORT_FROM"):
            yield Mention(line, "module" if step.opname == "IMPORT_NAME" else "member", step.argval)
        elif step.opname.endswith(("_ATTR", "_METHOD")) and step.opcode in dis.hasname:
            yield Mention(line, "attribute", step.argval)
        elif step.opname.endswith(("_GLOBAL", "_GLOBALS", "LOAD_NAME")) or (
            step.opname.endswith("DEREF") and step.argval in outermost.co_freevars
        ):
            yield Mention(line, "variable", step.argval)
