"""Places where the paper's text does not hold as printed. None makes a lemma or theorem false."""

from typing import get_args

from subknap_proofs.evidence import Erratum, Grade
from subknap_proofs.paper.errata import introduction, section_3, section_4, theorem_3_6
from subknap_proofs.paper.errata.entry import Entry

_AS_IN_THE_PAPER = (
    *introduction.ENTRIES,
    *section_3.LEMMAS,
    *theorem_3_6.ENTRIES,
    *section_3.TIGHTNESS,
    *section_4.ENTRIES,
)
# The gravest first.
ENTRIES: list[Entry] = sorted(_AS_IN_THE_PAPER, key=lambda e: get_args(Grade).index(e.grade))


def recompute_errata() -> list[Erratum]:
    return [entry.recompute() for entry in ENTRIES]


def errata_of(claim_id: str) -> list[Erratum]:
    return [entry.recompute() for entry in ENTRIES if claim_id in entry.claims]
