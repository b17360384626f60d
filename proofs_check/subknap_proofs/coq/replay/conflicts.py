"""Sets of literals that cannot hold together, each with a reason that Coq can check."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from subknap_proofs.kernel.terms import And, Or, Term

# A formula, and whether it holds.
Literal: TypeAlias = tuple[Term, bool]

# The lemmas of Rules.v: the truth of the whole, then of each part that takes part.
_MEANINGS: dict[str, tuple[tuple[bool, bool | None, bool | None], ...]] = {
    "and": ((True, False, None), (True, None, False), (False, True, True)),
    "or": ((False, True, None), (False, None, True), (True, False, False)),
    "implies": ((False, False, None), (False, None, True), (True, True, False)),
    "iff": ((True, True, False), (True, False, True), (False, True, True), (False, False, False)),
    "not": ((True, True, None), (False, False, None)),
}


@dataclass(frozen=True, eq=False)
class Conflict:
    literals: tuple[Literal, ...]


@dataclass(frozen=True, eq=False)
class ByLemma(Conflict):
    """An instance of a lemma of Rules.v."""

    lemma: str
    arguments: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class ByTactic(Conflict):
    tactic: str
    # The applications that the tactic must look into. All others are mere operands.
    applications: tuple[Term, ...] = ()


@dataclass(frozen=True, eq=False)
class ByResolution(Conflict):
    """Given the literals, each consequence follows from its conflict, until `end` is met."""

    consequences: tuple[tuple[Literal, Conflict], ...]
    end: Conflict


def connective(formula: Term) -> tuple[str, tuple[Term, ...]] | None:
    """The outermost connective with its one or two parts, nested as Coq nests them."""
    head, parts = formula.head, formula.arguments
    if head == "and":
        return "and", (parts[0], And(*parts[1:]))
    if head == "or":
        return "or", (parts[0], Or(*parts[1:]) if parts[2:] else parts[1])
    if head == "=" and parts[0].sort == "Bool":
        return "iff", parts
    if head in ("=>", "not"):
        return "implies" if head == "=>" else "not", parts
    return None


def subformulas(formulas: Iterable[Term]) -> list[Term]:
    found: dict[Term, None] = {}

    def visit(formula: Term) -> None:
        if formula not in found:
            found[formula] = None
            for part in shape[1] if (shape := connective(formula)) else ():
                visit(part)

    for formula in formulas:
        visit(formula)
    return list(found)


def meaning(formula: Term) -> Iterator[ByLemma]:
    """What ties the formula's truth to that of its parts."""
    if shape := connective(formula):
        name, parts = shape
        for number, truths in enumerate(_MEANINGS[name]):
            pairs = zip((formula, *parts), truths, strict=False)
            literals = tuple((part, truth) for part, truth in pairs if truth is not None)
            yield ByLemma(literals, f"{name}_{number}", parts)
