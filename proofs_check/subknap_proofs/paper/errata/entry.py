"""How an erratum is declared."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from flint import arb, ctx

from subknap_proofs.evidence import Erratum, Grade


class Counterexample(NamedTuple):
    """Whether an example breaks the printed text and obeys the repair, and the example in words.

    Balls compare as True only when that is certain, so both answers are certified.
    """

    printed_fails: bool
    repair_holds: bool
    witness: str


@dataclass(frozen=True)
class Recomputable:
    """An erratum that is not yet confirmed, and the function that computes its counterexample."""

    erratum: Erratum
    find: Callable[[], Counterexample]

    def recompute(self) -> Erratum:
        with ctx.workprec(128):
            printed_fails, repair_holds, witness = self.find()
        return replace(self.erratum, witness=witness, confirmed=printed_fails and repair_holds)


def erratum(
    id: str, grade: Grade, claims: Sequence[str], *, where: str, printed: str, repair: str
) -> Callable[[Callable[[], Counterexample]], Recomputable]:
    """Declare an erratum. `printed` follows "The paper says", so it holds no inference of ours."""
    return partial(
        Recomputable, Erratum(id, where, printed, "", repair, False, grade, tuple(claims))
    )


def decimal(enclosure: arb, digits: int = 4) -> str:
    """The ball's midpoint to so many significant digits, for display."""
    return str(enclosure.str(digits, radius=False)).replace("-", "−")
