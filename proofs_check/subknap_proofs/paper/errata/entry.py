"""What an erratum consists of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, ctx

from subknap_proofs.evidence import Erratum, Grade


class Finding(NamedTuple):
    """Balls compare as True only when that is certain, so both flags are certified."""

    printed_fails: bool
    repair_holds: bool
    witness: str


@dataclass(frozen=True)
class Entry:
    """`printed` follows the words "The paper says", so it holds no inference of ours."""

    id: str
    grade: Grade
    claims: tuple[str, ...]
    where: str
    printed: str
    repair: str
    find: Callable[[], Finding]

    def recompute(self) -> Erratum:
        with ctx.workprec(128):
            found = self.find()
        return Erratum(
            id=self.id,
            grade=self.grade,
            claims=self.claims,
            where=self.where,
            printed=self.printed,
            witness=found.witness,
            repair=self.repair,
            confirmed=found.printed_fails and found.repair_holds,
        )


def erratum(
    id: str, grade: Grade, claims: Sequence[str], *, where: str, printed: str, repair: str
) -> Callable[[Callable[[], Finding]], Entry]:
    return lambda find: Entry(id, grade, tuple(claims), where, printed, repair, find)


def figure(enclosure: arb, digits: int = 4) -> str:
    """Significant digits, for display."""
    return str(enclosure.str(digits, radius=False)).replace("-", "−")
