"""Slips in the paper's text. None of them makes a lemma or theorem false."""

from subknap_proofs.errata import introduction, section_3, section_4, theorem_3_6
from subknap_proofs.errata.slip import Slip
from subknap_proofs.evidence import Erratum

SLIPS: tuple[Slip, ...] = (
    *introduction.SLIPS,
    *section_3.LEMMAS,
    *theorem_3_6.SLIPS,
    *section_3.TIGHTNESS,
    *section_4.SLIPS,
)


def recompute_errata() -> list[Erratum]:
    return [slip.recompute() for slip in SLIPS]
