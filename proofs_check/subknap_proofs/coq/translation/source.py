"""The source of a loaded function, and what its global names stand for.

Names are looked up in the running program, as Python does it. So a name that was shadowed,
defined twice or patched is read as what it has become.
"""

import ast
import inspect
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NoReturn, cast

OUTSIDE = "is outside the subset of Python that is translated"


class Untranslatable(Exception):
    """The message names the file and the line."""


class Source:
    def __init__(self, function: FunctionType) -> None:
        self.function = function
        self.definition = _definition(function.__code__)
        self.local_names = bound_in(self.definition)
        # Inside a class, Python reads `__x` as `_Class__x`.
        for node in ast.walk(self.definition):
            names = (getattr(node, key, None) or "" for key in ("id", "attr", "name", "arg"))
            if any(name.startswith("__") for name in names):
                self.refuse(node, "has a name that starts with two underscores")

    def refuse(self, node: ast.AST, reason: str = OUTSIDE) -> NoReturn:
        text = ast.unparse(node).partition("\n")[0]
        line = getattr(node, "lineno", self.definition.lineno)
        raise Untranslatable(f"{self.function.__code__.co_filename}:{line}: `{text}` {reason}")

    def meaning(self, node: ast.Name) -> Any:
        known = cast(Any, self.function).__builtins__ | self.function.__globals__
        if node.id in self.local_names or node.id not in known:
            self.refuse(node, "may have no value here, or one that cannot be used here")
        return known[node.id]

    def hint(self, node: ast.expr) -> Any:
        """An annotation, evaluated."""
        for part in ast.walk(node):
            if isinstance(part, ast.Name):
                self.meaning(part)
            elif isinstance(part, ast.expr) and not isinstance(
                part, ast.Subscript | ast.Tuple | ast.List | ast.BinOp | ast.Constant
            ):
                self.refuse(part)
        return eval(ast.unparse(node), dict(self.function.__globals__))


def bound_in(node: ast.AST) -> set[str]:
    """The names that get a value anywhere inside."""
    names = set()
    for part in ast.walk(node):
        match part:
            case ast.Name(id=name, ctx=ast.Store()) | ast.arg(arg=name):
                names.add(name)
            case ast.FunctionDef(name=name) if part is not node:
                names.add(name)
    return names


def function_called(module: ModuleType, name: str) -> FunctionType:
    found: Any = getattr(module, name, None)
    if isinstance(found, FunctionType) and found.__code__.co_qualname == name:
        return found
    code = getattr(inspect.unwrap(found), "__code__", None)
    file, line = (code.co_filename, code.co_firstlineno) if code else (str(module.__file__), 1)
    raise Untranslatable(f"{file}:{line}: `{name}` is missing, decorated or replaced")


def _definition(code: CodeType) -> ast.FunctionDef:
    """The `def` in the file, provided that it compiles to the very code that runs."""
    file, line = code.co_filename, code.co_firstlineno
    try:
        tree = ast.parse(Path(file).read_bytes())
    except (OSError, SyntaxError) as error:
        raise Untranslatable(f"{file}:{line}: the source cannot be read: {error}") from None
    if code not in codes_in(compile(tree, file, "exec", dont_inherit=True)):
        raise Untranslatable(f"{file}:{line}: `{code.co_name}` is not loaded as it is written here")
    for node in ast.walk(tree):
        # The code of a decorated function starts at the decorator, so it is not found.
        if isinstance(node, ast.FunctionDef) and (node.name, node.lineno) == (code.co_name, line):
            if "<locals>" not in code.co_qualname and not code.co_freevars:
                return node
            break
    raise Untranslatable(f"{file}:{line}: `{code.co_name}` is decorated, nested or no plain `def`")


def codes_in(code: CodeType) -> list[CodeType]:
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return [code, *(found for constant in inner for found in codes_in(constant))]
