"""What `check` found."""

from dataclasses import dataclass
from typing import Any, Literal

from subknap.instance import Instance
from subknap.numbers import Exact


@dataclass(frozen=True)
class Checked:
    """`refuted` and `unknown` are false as truth values, so `assert check(…)` is a test."""

    status: Literal["refuted", "bounded", "tested", "unknown"]
    # What happened, or why the check got no further.
    reason: str
    # Where it is false or, if unknown, where it raised or hung.
    instance: Instance | None = None
    capacity: Exact | None = None
    # Every path held for up to so many items, and in words which instances those are.
    items: int = 0
    covers: str | None = None
    # The search: instances, pairs of an instance and a capacity, and those that met the hypothesis.
    instances: int = 0
    cases: int = 0
    cases_met: int = 0
    paths: int = 0
    paths_met: int = 0
    has_hypothesis: bool = False

    def __bool__(self) -> bool:
        return self.status in ("bounded", "tested")

    def __str__(self) -> str:
        from subknap_proofs.user_code.conjectures.wording import checked_text

        return checked_text(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))
