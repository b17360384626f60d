"""What an erratum consists of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, ctx

from subknap_proofs.evidence import Erratum


class Finding(NamedTuple):
    """Balls compare as True only when that is certain, so both flags are certified."""

    printed_fails: bool
    repair_holds: bool
    witness: str


@dataclass(frozen=True)
class Slip:
    id: str
    where: str
    printed: str
    repair: str
    find: Callable[[], Finding]

    def recompute(self) -> Erratum:
        with ctx.workprec(128):
            found = self.find()
        confirmed = found.printed_fails and found.repair_holds
        return Erratum(self.id, self.where, self.printed, found.witness, self.repair, confirmed)


def slip(id: str, where: str, printed: str, repair: str) -> Callable[[Callable[[], Finding]], Slip]:
    return lambda find: Slip(id, where, printed, repair, find)


def figure(enclosure: arb) -> str:
    """Four significant digits, for display."""
    return str(enclosure.str(4, radius=False)).replace("-", "−")
