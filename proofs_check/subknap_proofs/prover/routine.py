"""Instances of the axioms that nearly every step needs, chosen from the terms in the step."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from subknap_proofs.kernel import rules
from subknap_proofs.kernel.rules import Theorem
from subknap_proofs.kernel.terms import Symbol, Term, subterms
from subknap_proofs.kernel.vocabulary import subset

# Symbols whose axiom is instantiated with the symbol's own arguments wherever it occurs.
_UNFOLDED = {
    **{name: name for name in ("density", "gain", "inverse", "positive_part", "place", "listed")},
    "exp": "exp_positive",
    "count": "finite",
    "s": "size_positive",
}
# Symbols that build a set, and the axiom that says which items it has.
_MEMBERSHIP = {
    "N": "in_ground_set",
    "empty": "in_empty",
    **{n: f"in_{n}" for n in ("plus", "union", "common", "minus", "first", "up_to", "smaller")},
}


def routine_facts(premises: Sequence[Term], conclusion: Term) -> list[Theorem]:
    """The definitions of the step's simple terms, and which of its items lie in which sets."""
    formulas = [*premises, ~conclusion]
    known_inclusions = [atom for atom in _atoms(formulas, True) if atom.head == subset]
    facts: dict[Theorem, None] = {}

    def add(found: Iterable[Theorem]) -> None:
        new = dict.fromkeys(fact for fact in found if fact not in facts)
        facts.update(new)
        formulas.extend(fact.formula for fact in new)

    add(_definitions(formulas))
    add(_definitions(formulas))  # a density unfolds to a gain, which unfolds in turn
    add(_extensionality(conclusion))
    add(_instance("not_subset", *a.arguments) for a in _atoms(formulas, False) if a.head == subset)
    if any(_symbol(term) in ("member", "subset") for term in subterms(formulas)):
        add(_memberships(formulas, known_inclusions))
        add(_definitions(formulas))
    return list(facts)


@cache
def _instance(name: str, *values: Term) -> Theorem:
    return rules.instantiate(rules.axiom(name), values)


def _symbol(term: Term) -> str:
    return term.head.name if isinstance(term.head, Symbol) else ""


def _atoms(formulas: Iterable[Term], positive: bool) -> Iterator[Term]:
    """The atoms that the formulas may assert, or else those that they may deny."""
    for formula in formulas:
        if formula.head in ("and", "or", "not", "=>"):
            for position, part in enumerate(formula.arguments):
                flips = position == 0 and formula.head in ("not", "=>")
                yield from _atoms([part], positive != flips)
        elif positive:
            yield formula


def _definitions(formulas: Sequence[Term]) -> Iterator[Theorem]:
    for term in subterms(formulas):
        if name := _UNFOLDED.get(_symbol(term)):
            yield _instance(name, *term.arguments)
        if name == "inverse":
            yield _instance("signs", term.arguments[0], term)


def _extensionality(conclusion: Term) -> Iterator[Theorem]:
    """Two sets that the step says are equal are so if each includes the other."""
    for atom in _atoms([conclusion], True):
        if atom.head == "=" and atom.arguments[0].sort == "ItemSet":
            yield _instance("same_items", *atom.arguments)


def _memberships(formulas: Sequence[Term], inclusions: Sequence[Term]) -> Iterator[Theorem]:
    terms = list(subterms(formulas))
    items = [term for term in terms if term.sort == "Item"]
    for term in terms:
        name = "subset" if term in inclusions else _MEMBERSHIP.get(_symbol(term))
        if name:
            yield from (_instance(name, item, *term.arguments) for item in items)
