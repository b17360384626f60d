"""Counting the cases of a check, and judging it by that count and by its false twins."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from subknap.inputs.native import to_native
from subknap.instance import Instance
from subknap.numbers import text
from subknap_proofs.claim import Case
from subknap_proofs.evidence import Witness
from subknap_proofs.testing.specimen import TooLarge


@dataclass
class Tally:
    """What the cases of a check have shown so far. In a symbolic run, each path is a case."""

    cases: int = 0
    # Those that met the hypothesis, in all and by branch.
    nontrivial: int = 0
    branches: Counter[str] = field(default_factory=Counter)
    # Those for which a checkpoint vouches.
    resumed: int = 0
    # The first case that failed, and the exception if it raised one.
    witness: Witness | None = None
    error: str | None = None
    # Why some case could not be decided.
    undecided: str | None = None

    def count(
        self, cases: Callable[[], Iterable[Case]], instance: Instance | None = None, **at: Any
    ) -> "Tally":
        """Count the cases up to the first that fails. Its witness gets the instance and `at`."""
        try:
            failure = next(filter(self._fails, cases()), None)
        except (TooLarge, MemoryError):
            raise
        except Exception as error:  # code that raises on a valid instance has failed on it
            self.error = f"{type(error).__name__}: {error}"
            self._fails(failure := Case(False, {"error": self.error}))
        if failure is not None:
            self.witness = _written({"instance": instance, **at, **failure.at})
        return self

    def _fails(self, case: Case) -> bool:
        self.cases += 1
        if not case.meets_hypothesis:
            return False
        if case.holds is None:
            self.undecided = "the arithmetic was not precise enough to decide a case"
            return False
        self.nontrivial += 1
        self.branches.update(case.branches)
        return not case.holds

    def add(self, later: "Tally") -> None:
        self.cases += later.cases
        self.nontrivial += later.nontrivial
        self.branches += later.branches
        self.resumed += later.resumed
        self.undecided = self.undecided or later.undecided
        if self.witness is None:
            self.witness, self.error = later.witness, later.error

    @property
    def refutation(self) -> Witness | None:
        """The witness, unless it is an exception, which does not show that a twin is false."""
        return None if self.error else self.witness

    def shortfalls(self, nontrivial: int, branches: Mapping[str, int]) -> list[str]:
        """In words, each of these quotas that has not been reached."""
        counts = [("met the hypothesis", self.nontrivial, nontrivial)]
        counts += [(name, self.branches[name], least) for name, least in branches.items()]
        return [
            f"{got:,} cases {what} ({least} needed)" for what, got, least in counts if got < least
        ]

    def __str__(self) -> str:
        counts = f"{self.nontrivial:,} of {self.cases:,} cases met the hypothesis"
        branches = [f"{count:,} {name}" for name, count in sorted(self.branches.items())]
        return f"{counts} ({', '.join(branches)})" if branches else counts


class Verdict(NamedTuple):
    """The first four arguments of any `Evidence`."""

    passed: bool
    detail: str
    witness: Witness | None = None
    raised: bool = False


def judge(
    tally: Tally,
    refuted: Mapping[str, bool] | None,
    *,
    held: str,
    failed_on: str,
    shortfalls: Iterable[str] | None = None,
) -> Verdict:
    """A check passes if its cases held, enough met the hypothesis, and each twin was refuted.

    `refuted` has an entry for each false twin. It is None only for a user's instance, on which a
    twin need not fail. `held` is the detail of a pass, and `failed_on` ends that of a failure.
    Without `shortfalls` of its own, a check needs one case that meets the hypothesis.
    """
    if tally.witness is not None:
        what = f"the code raises {tally.error}" if tally.error else "false"
        return Verdict(False, f"{what} on {failed_on}", tally.witness, tally.error is not None)
    if tally.undecided:
        reason = tally.undecided
    elif missing := "; ".join(tally.shortfalls(1, {}) if shortfalls is None else shortfalls):
        reason = f"there were only {missing}"
    elif refuted is not None and not refuted:
        reason = "there is no false twin"
    elif survivors := [twin for twin, fell in (refuted or {}).items() if not fell]:
        reason = f"the false twin ({survivors[0]}) was not refuted"
    else:
        return Verdict(True, held)
    return Verdict(False, f"undecided, since {reason}")


def _written(at: dict[str, Any]) -> Witness:
    """A failed case as JSON. Its instance loads again, with the capacity at which it fails."""
    instance = at.pop("instance")

    def written(value: Any) -> Any:
        if instance is not None and isinstance(value, tuple):
            return [str(name) for name in instance.named(value)]
        return value if isinstance(value, str) else text(value)

    found = {key: written(value) for key, value in at.items()}
    if instance is not None:
        found["instance"] = to_native(instance)
        if capacity := found.get("capacity", found.get("threshold")):
            found["instance"]["capacity"] = capacity
    return found
