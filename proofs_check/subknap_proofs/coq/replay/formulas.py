"""The kernel's terms in Coq's syntax, over any signature `M`, and its axioms as laws of `M`."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from subknap_proofs.kernel.axioms import AXIOMS
from subknap_proofs.kernel.terms import Sort, Symbol, Term, Variable

# Each sort's type in Coq, and some value of that type.
_SORTS: dict[Sort, tuple[str, str]] = {
    "Bool": ("Prop", "True"),
    "Int": ("Z", "Z0"),
    "Real": ("R", "R0"),
    "Item": ("(Item M)", "(some_item M)"),
    "ItemSet": ("(ItemSet M)", "(some_set M)"),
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


# The symbols that the model must define.
SIGNATURE = frozenset[Symbol]().union(*(_symbols(axiom.formula) for axiom in AXIOMS.values()))


@cache
def unknowns(term: Term) -> frozenset[Unknown]:
    if isinstance(term.head, Variable):
        return frozenset([term])
    if term.head == "forall":
        return unknowns(term.arguments[-1]).difference(term.arguments[:-1])
    own = [term.head] if isinstance(term.head, Symbol) and term.head not in SIGNATURE else []
    return frozenset[Unknown](own).union(*map(unknowns, term.arguments))


def unknowns_of(formulas: Iterable[Term]) -> list[Unknown]:
    """The unknowns of the formulas, in the order in which a lemma takes them."""
    return sorted(frozenset().union(*map(unknowns, formulas)), key=identifier_of)


def identifier_of(unknown: Unknown) -> str:
    if isinstance(unknown, Symbol):
        return "'".join([unknown.name, *unknown.parameters, unknown.result, ""])
    assert isinstance(unknown.head, Variable)
    return f"{unknown.head.name}'{unknown.sort}"


def _sorts(unknown: Unknown) -> tuple[Sort, ...]:
    """The sorts of the unknown's arguments, if it takes any, and last that of its value."""
    return (*unknown.parameters, unknown.result) if isinstance(unknown, Symbol) else (unknown.sort,)


def coq_type_of(unknown: Unknown) -> str:
    return " -> ".join(_SORTS[sort][0] for sort in _sorts(unknown))


def inhabitant(unknown: Unknown) -> str:
    *arguments, result = _sorts(unknown)
    return f"({'fun _ => ' * len(arguments)}{_SORTS[result][1]})"


def binders(bound: Iterable[Unknown]) -> str:
    return "".join(f" ({identifier_of(unknown)} : {coq_type_of(unknown)})" for unknown in bound)


@cache
def in_coq(term: Term) -> str:
    return outermost(term, in_coq)


def outermost(term: Term, inner: Callable[[Term], str]) -> str:
    """The term, with its arguments as `inner` writes them."""
    head = term.head
    if isinstance(head, Variable):
        return identifier_of(term)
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
        function = f"the_{head.name} M" if head in SIGNATURE else identifier_of(head)
    elif head in ("and", "or", "=>"):
        sign = {"and": " /\\ ", "or": " \\/ ", "=>": " -> "}[head]
        return f"({sign.join(parts)})"
    elif head == "=":
        left = term.arguments[0]
        function = "iff" if left.sort == "Bool" else f"@eq {coq_type_of(left)}"
    elif head in _ARITHMETIC:
        function = _ARITHMETIC[head][term.arguments[0].sort == "Real"]
    else:
        function = {"not": "not", "to_real": "IZR"}[head]
    return f"({' '.join([function, *parts])})"


def signature_file() -> str:
    symbols = sorted(SIGNATURE, key=lambda symbol: symbol.name)
    fields = [
        f"the_{symbol.name} : {coq_type_of(symbol).replace(' M)', ')')}" for symbol in symbols
    ]
    sorts = ["Item : Type", "ItemSet : Type", "some_item : Item", "some_set : ItemSet"]
    laws = [
        f"Definition law_{name} (M : signature) : Prop :=\n  {in_coq(axiom.formula)}."
        for name, axiom in AXIOMS.items()
    ]
    return "\n\n".join(
        [
            "From Coq Require Import Reals ZArith.",
            _record("signature", [*sorts, *fields]),
            *laws,
            _record("laws (M : signature) : Prop", [f"by_{n} : law_{n} M" for n in AXIOMS]),
        ]
    )


def lawful_file() -> str:
    """One lemma for each axiom, so that an error names the axiom."""
    lemmas = [
        f"Lemma {name}_is_a_law (W : world) : law_{name} (model W).\n"
        f"Proof. exact ({name}_holds W). Qed."
        for name in AXIOMS
    ]
    proofs = " ".join(f"({name}_is_a_law W)" for name in AXIOMS)
    return "\n\n".join(
        [
            "From SubKnap Require Import Signature Model ModelLaws.",
            *lemmas,
            "Lemma lawful (W : world) : laws (model W).\n"
            f"Proof. exact (Build_laws (model W) {proofs}). Qed.",
        ]
    )


def _record(header: str, fields: list[str]) -> str:
    return f"Record {header} := {{\n  " + ";\n  ".join(fields) + "\n}."
