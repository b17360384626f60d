"""Places where the paper's text does not hold as printed. None makes a lemma or theorem false."""

from typing import get_args

from subknap_proofs.evidence import Erratum, Grade
from subknap_proofs.paper.errata import introduction, section_3, section_4
from subknap_proofs.paper.errata.entry import Recomputable

_FOUND = (value for file in (introduction, section_3, section_4) for value in vars(file).values())
# The gravest first, and within a grade in the paper's order.
ENTRIES = sorted(
    (value for value in _FOUND if isinstance(value, Recomputable)),
    key=lambda entry: get_args(Grade).index(entry.erratum.grade),
)


def recompute_errata() -> list[Erratum]:
    return [entry.recompute() for entry in ENTRIES]


def errata_of(claim_id: str) -> list[Erratum]:
    return [entry.recompute() for entry in ENTRIES if claim_id in entry.erratum.claims]
