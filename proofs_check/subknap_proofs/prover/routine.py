"""Instances of the axioms that nearly every step needs, chosen from the terms in the step."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from subknap_proofs.kernel import rules
from subknap_proofs.kernel.rules import Theorem
from subknap_proofs.kernel.terms import Symbol, Term, subterms
from subknap_proofs.kernel.vocabulary import subset

# Symbols whose axiom is instantiated with the symbol's own arguments wherever it occurs.
_UNFOLDED = {
    "density": "density",
    "gain": "gain",
    "inverse": "inverse",
    "positive_part": "positive_part",
    "exp": "exp_positive",
    "count": "finite",
    "place": "place",
    "listed": "listed",
    "s": "size_positive",
}
_MEMBERSHIP = {
    "N": "in_ground_set",
    "empty": "in_empty",
    **{n: f"in_{n}" for n in ("plus", "union", "common", "minus", "first", "up_to", "smaller")},
}


@cache
def _instance(name: str, *values: Term) -> Theorem:
    return rules.instantiate(rules.axiom(name), values)


def routine_facts(premises: Sequence[Term], conclusion: Term) -> list[Theorem]:
    formulas = [*premises, ~conclusion]
    facts: dict[Theorem, None] = {}

    def add(found: Iterable[Theorem]) -> None:
        new = dict.fromkeys(fact for fact in found if fact not in facts)
        facts.update(new)
        formulas.extend(fact.formula for fact in new)

    add(_definitions(formulas))
    add(_definitions(formulas))  # a density unfolds to a gain, which unfolds in turn
    add(_witnesses(formulas))
    if any(_symbol(term) in ("member", "subset") for term in subterms(formulas)):
        add(_memberships(formulas))
        add(_definitions(formulas))
    return list(facts)


def _symbol(term: Term) -> str:
    return term.head.name if isinstance(term.head, Symbol) else ""


def _definitions(formulas: Sequence[Term]) -> Iterator[Theorem]:
    for term in subterms(formulas):
        if name := _UNFOLDED.get(_symbol(term)):
            yield _instance(name, *term.arguments)
        if name == "inverse":
            yield _instance("signs", term.arguments[0], term)


def _witnesses(formulas: Sequence[Term]) -> Iterator[Theorem]:
    """Where an inclusion or equation of sets may be false, name an item that shows it."""
    for atom in (atom for formula in formulas for atom in _may_be_false(formula, True)):
        if _symbol(atom) == "subset":
            yield _instance("not_subset", *atom.arguments)
        elif atom.head == "=" and atom.arguments[0].sort == "ItemSet":
            left, right = atom.arguments
            yield _instance("same_items", left, right)
            yield _instance("not_subset", left, right)
            yield _instance("not_subset", right, left)


def _may_be_false(formula: Term, asserted: bool) -> Iterator[Term]:
    parts = formula.arguments
    if formula.head in ("and", "or", "not", "=>"):
        for position, part in enumerate(parts):
            flips = position == 0 and formula.head in ("not", "=>")
            yield from _may_be_false(part, asserted != flips)
    elif not asserted:
        yield formula


def _memberships(formulas: Sequence[Term]) -> Iterator[Theorem]:
    terms = list(subterms(formulas))
    items = [term for term in terms if term.sort == "Item"]
    inclusions = {
        atom
        for formula in formulas
        for atom in _may_be_false(formula, False)
        if atom.head == subset
    }
    for term in terms:
        name = "subset" if term in inclusions else _MEMBERSHIP.get(_symbol(term))
        if name:
            yield from (_instance(name, item, *term.arguments) for item in items)
