"""The list of notation that stands before a proof, from the kernel's declarations."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from subknap_proofs.kernel.names import NOTATION
from subknap_proofs.kernel.printing import readable
from subknap_proofs.kernel.terms import Term, Variable
from subknap_proofs.kernel.vocabulary import gain, gains, omega, omegas

_SORTS = {
    "Item": ("an item", "items"),
    "ItemSet": ("a set of items", "sets of items"),
    "Int": ("an integer", "integers"),
    "Real": ("a real number", "real numbers"),
}
# A sum is printed with its summand.
_SUMMANDS: dict[object, object] = {omegas: omega, gains: gain}


@dataclass(frozen=True)
class Notation:
    symbol: str
    words: str


def notation_for(terms: Collection[Term]) -> tuple[Notation, ...]:
    """An entry for each variable and notation among the terms that a `Printer` has used."""
    summands = {_SUMMANDS.get(term.head) for term in terms}
    needed = (one for one in NOTATION if one.body in terms or one.body.head in summands)
    entries = (Notation(readable(one.body), one.words) for one in needed if one.words)
    return (*_variables(terms), *entries)


def _variables(terms: Collection[Term]) -> Iterator[Notation]:
    for sort, (one, several) in _SORTS.items():
        letters = {readable(e) for e in terms if isinstance(e.head, Variable) and e.sort == sort}
        if letters:
            yield Notation(", ".join(sorted(letters)), several if len(letters) > 1 else one)
