"""The kernel's terms in Coq's syntax, over an arbitrary signature `M`."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from subknap_proofs.kernel.axioms import AXIOMS
from subknap_proofs.kernel.terms import Sort, Symbol, Term, Variable

SORTS: dict[Sort, str] = {
    "Bool": "Prop",
    "Int": "Z",
    "Real": "R",
    "Item": "(Item M)",
    "ItemSet": "(ItemSet M)",
}
_INHABITANTS: dict[Sort, str] = {
    "Bool": "True",
    "Int": "Z0",
    "Real": "R0",
    "Item": "(some_item M)",
    "ItemSet": "(some_set M)",
}
_ARITHMETIC = {
    "+": ("Z.add", "Rplus"),
    "-": ("Z.sub", "Rminus"),
    "*": ("Z.mul", "Rmult"),
    "<": ("Z.lt", "Rlt"),
    "<=": ("Z.le", "Rle"),
    ">": ("Z.gt", "Rgt"),
    ">=": ("Z.ge", "Rge"),
}

# What a lemma holds for all values of: a variable, or a symbol of which no axiom speaks.
Unknown: TypeAlias = Term | Symbol


@cache
def _symbols(term: Term) -> frozenset[Symbol]:
    own = frozenset([term.head] if isinstance(term.head, Symbol) else [])
    return own.union(*map(_symbols, term.arguments))


@cache
def signature() -> frozenset[Symbol]:
    """The symbols that the model must define."""
    return frozenset().union(*(_symbols(axiom.formula) for axiom in AXIOMS.values()))


@cache
def unknowns(term: Term) -> frozenset[Unknown]:
    if isinstance(term.head, Variable):
        return frozenset([term])
    if term.head == "forall":
        return unknowns(term.arguments[-1]).difference(term.arguments[:-1])
    own: frozenset[Unknown] = frozenset()
    if isinstance(term.head, Symbol) and term.head not in signature():
        own = frozenset([term.head])
    return own.union(*map(unknowns, term.arguments))


def unknowns_of(formulas: Iterable[Term]) -> list[Unknown]:
    """In the order in which a lemma takes them."""
    return sorted(frozenset().union(*map(unknowns, formulas)), key=name_of)


def name_of(unknown: Unknown) -> str:
    if isinstance(unknown, Symbol):
        return "'".join([unknown.name, *unknown.parameters, unknown.result, ""])
    assert isinstance(unknown.head, Variable)
    return f"{unknown.head.name}'{unknown.sort}"


def type_of(unknown: Unknown) -> str:
    if isinstance(unknown, Symbol):
        return " -> ".join(SORTS[sort] for sort in (*unknown.parameters, unknown.result))
    return SORTS[unknown.sort]


def inhabitant(unknown: Unknown) -> str:
    if isinstance(unknown, Symbol):
        ignored = "".join(f"fun _ : {SORTS[sort]} => " for sort in unknown.parameters)
        return f"({ignored}{_INHABITANTS[unknown.result]})"
    return _INHABITANTS[unknown.sort]


def binders(bound: Iterable[Unknown]) -> str:
    return "".join(f" ({name_of(unknown)} : {type_of(unknown)})" for unknown in bound)


@cache
def in_coq(term: Term) -> str:
    return outermost(term, in_coq)


def outermost(term: Term, inner: Callable[[Term], str]) -> str:
    """The term, with its arguments as `inner` writes them."""
    head = term.head
    if isinstance(head, Variable):
        return name_of(term)
    if isinstance(head, Fraction):
        whole = f"({head.numerator})%Z"
        if term.sort == "Int":
            return whole
        if head.denominator == 1:
            return f"(IZR {whole})"
        return f"(Rdiv (IZR {whole}) (IZR {head.denominator}%Z))"
    if head == "forall":
        return f"(forall{binders(term.arguments[:-1])}, {in_coq(term.arguments[-1])})"
    parts = list(map(inner, term.arguments))
    if isinstance(head, Symbol):
        function = f"the_{head.name} M" if head in signature() else name_of(head)
    elif head in ("and", "or", "=>"):
        sign = {"and": " /\\ ", "or": " \\/ ", "=>": " -> "}[head]
        return f"({sign.join(parts)})"
    elif head == "=":
        sort = term.arguments[0].sort
        function = "iff" if sort == "Bool" else f"@eq {SORTS[sort]}"
    elif head in _ARITHMETIC:
        function = _ARITHMETIC[head][term.arguments[0].sort == "Real"]
    else:
        function = {"not": "not", "to_real": "IZR"}[head]
    return f"({' '.join([function, *parts])})"
