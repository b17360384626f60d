"""Terms and formulas of a many-sorted first-order logic. Equal terms are the same object."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Literal, NoReturn, TypeAlias, get_args

Sort: TypeAlias = Literal["Bool", "Int", "Real", "Item", "ItemSet"]


class KernelError(Exception):
    """An ill-formed term, or a rule applied where it does not hold."""


def _require_sorts(*sorts: Sort) -> None:
    if not set(sorts) <= set(get_args(Sort)):
        raise KernelError(f"the sorts are {', '.join(get_args(Sort))}")


@dataclass(frozen=True)
class _Named:
    name: str

    def __post_init__(self) -> None:
        # A name goes into solver queries as it is.
        if not self.name.isidentifier():
            raise KernelError("a name must be an identifier")


@dataclass(frozen=True)
class Variable(_Named):
    pass


@dataclass(frozen=True)
class Symbol(_Named):
    """A function or predicate that means only what the axioms say about it."""

    parameters: tuple[Sort, ...]
    result: Sort

    def __post_init__(self) -> None:
        super().__post_init__()
        _require_sorts(*self.parameters, self.result)

    def __call__(self, *arguments: Operand) -> Term:
        if len(arguments) != len(self.parameters):
            raise KernelError(f"{self.name} takes {len(self.parameters)} arguments")
        return _term(self, tuple(map(coerce, arguments, self.parameters)), self.result)


INVERSE = Symbol("inverse", ("Real",), "Real")


@dataclass(frozen=True, eq=False)
class Term:
    """A head with its arguments. The head is a symbol, variable, numeral or SMT-LIB operator."""

    head: Symbol | Variable | Fraction | str
    arguments: tuple[Term, ...]
    sort: Sort

    def __add__(self, other: Operand) -> Term:
        return _arithmetic("+", self, other)

    def __radd__(self, other: int) -> Term:
        return _arithmetic("+", other, self)

    def __sub__(self, other: Operand) -> Term:
        return _arithmetic("-", self, other)

    def __rsub__(self, other: int) -> Term:
        return _arithmetic("-", other, self)

    def __neg__(self) -> Term:
        return 0 - self

    def __mul__(self, other: Operand) -> Term:
        return _arithmetic("*", coerce(self, "Real"), other)

    def __rmul__(self, other: int | Fraction) -> Term:
        return coerce(other, "Real") * self

    def __truediv__(self, other: Operand) -> Term:
        return self * INVERSE(other)

    def __rtruediv__(self, other: int) -> Term:
        return other * INVERSE(self)

    def __lt__(self, other: Operand) -> Term:
        return _arithmetic("<", self, other, "Bool")

    def __le__(self, other: Operand) -> Term:
        return _arithmetic("<=", self, other, "Bool")

    def __gt__(self, other: Operand) -> Term:
        return _arithmetic(">", self, other, "Bool")

    def __ge__(self, other: Operand) -> Term:
        return _arithmetic(">=", self, other, "Bool")

    def __invert__(self) -> Term:
        return _connective("not", self)

    def __bool__(self) -> NoReturn:
        # Python would silently drop one half of `a <= b <= c`.
        raise KernelError("a term has no truth value; use And, Or and ~")

    def __reduce__(self) -> tuple[object, ...]:
        # A copy, or a term sent to a worker, is still the one object for its content.
        return _term, (self.head, self.arguments, self.sort)


Operand: TypeAlias = Term | int | Fraction
_TERMS: dict[object, Term] = {}


def _term(head: Symbol | Variable | Fraction | str, parts: tuple[Term, ...], sort: Sort) -> Term:
    return _TERMS.setdefault((head, parts, sort), Term(head, parts, sort))


def coerce(operand: Operand, sort: Sort) -> Term:
    """The operand as a term of this sort. Only an integer changes its sort, to a real."""
    if not isinstance(operand, Term):
        if type(operand) not in (int, Fraction):
            raise KernelError(f"{operand!r} is neither a term nor an exact number")
        operand = _term(Fraction(operand), (), "Int" if isinstance(operand, int) else "Real")
    if operand.sort == sort:
        return operand
    if (operand.sort, sort) != ("Int", "Real"):
        raise KernelError(f"expected a term of sort {sort}, not {operand.sort}")
    if isinstance(operand.head, Fraction):
        return _term(operand.head, (), sort)
    return _term("to_real", (operand,), sort)


def _arithmetic(operator: str, left: Operand, right: Operand, result: Sort | None = None) -> Term:
    whole = all(x.sort == "Int" if isinstance(x, Term) else type(x) is int for x in (left, right))
    sort: Sort = "Int" if whole else "Real"
    return _term(operator, (coerce(left, sort), coerce(right, sort)), result or sort)


def _connective(operator: str, *formulas: Term) -> Term:
    return _term(operator, tuple(coerce(formula, "Bool") for formula in formulas), "Bool")


def variable(name: str, sort: Sort) -> Term:
    _require_sorts(sort)
    return _term(Variable(name), (), sort)


def Eq(left: Term, right: Operand) -> Term:
    if left.sort in ("Int", "Real"):
        return _arithmetic("=", left, right, "Bool")
    return _term("=", (left, coerce(right, left.sort)), "Bool")


def And(first: Term, *others: Term) -> Term:
    return _connective("and", first, *others) if others else coerce(first, "Bool")


def Or(first: Term, second: Term, *others: Term) -> Term:
    return _connective("or", first, second, *others)


def Implies(condition: Term, consequence: Term) -> Term:
    return _connective("=>", condition, consequence)


def ForAll(variables: Iterable[Term], body: Term) -> Term:
    """The quantified formula. Its arguments are the bound variables, then the body."""
    bound = tuple(variables)
    if len(set(bound)) < len(bound) or not all(isinstance(v.head, Variable) for v in bound):
        raise KernelError("only distinct variables can be bound")
    formula = coerce(body, "Bool")
    return _term("forall", (*bound, formula), "Bool") if bound else formula


@cache
def free_variables(term: Term) -> frozenset[Term]:
    if isinstance(term.head, Variable):
        return frozenset([term])
    if term.head == "forall":
        return free_variables(term.arguments[-1]) - set(term.arguments[:-1])
    return frozenset().union(*map(free_variables, term.arguments))


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """Replace free variables, all at once, by terms of their sorts. Refuses to capture."""
    free = free_variables(term)
    if free.isdisjoint(values):
        return term
    if isinstance(term.head, Variable):
        return coerce(values[term], term.sort)
    if term.head == "forall":
        values = {name: value for name, value in values.items() if name in free}
        if any(free_variables(value) & set(term.arguments[:-1]) for value in values.values()):
            raise KernelError("the substitution would capture a variable")
    return _term(term.head, tuple(substitute(part, values) for part in term.arguments), term.sort)


def subterms(formulas: Iterable[Term]) -> Iterator[Term]:
    """Each distinct subterm once, in a fixed order, without entering quantified formulas."""
    seen: set[Term] = set()
    waiting = list(formulas)
    while waiting:
        term = waiting.pop()
        if term not in seen:
            seen.add(term)
            yield term
            if term.head != "forall":
                waiting.extend(term.arguments)
