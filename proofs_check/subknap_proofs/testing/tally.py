"""Counting a claim's cases, and writing down one that fails."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from subknap.inputs.native import to_native
from subknap.instance import Instance
from subknap.numbers import text
from subknap_proofs.claim import Case
from subknap_proofs.testing.specimen import Specimen, TooLarge


@dataclass
class Tally:
    cases: int = 0
    nontrivial: int = 0
    branches: Counter[str] = field(default_factory=Counter)

    def first_failure(self, cases: Iterable[Case]) -> Case | None:
        """Count cases up to and including the first that does not hold."""
        for case in cases:
            self.cases += 1
            if case.holds is not None:
                self.nontrivial += 1
                self.branches.update(case.branches)
                if not case.holds:
                    return case
        return None

    def facts(self) -> dict[str, Any]:
        branches = dict(sorted(self.branches.items()))
        return {"cases": self.cases, "nontrivial": self.nontrivial, "branches": branches}

    def __str__(self) -> str:
        counts = f"{self.nontrivial:,} of {self.cases:,} cases met the hypothesis"
        branches = [f"{count:,} {name}" for name, count in sorted(self.branches.items())]
        return f"{counts} ({', '.join(branches)})" if branches else counts


def cases_or_error(cases: Callable[..., Iterable[Case]], *arguments: Specimen) -> Iterator[Case]:
    """Code that raises on a valid instance has failed on it."""
    try:
        yield from cases(*arguments)
    except (TooLarge, MemoryError):
        raise
    except Exception as error:
        yield Case(False, {"error": f"{type(error).__name__}: {error}"})


def witness(case: Case, instance: Instance | None = None) -> dict[str, Any]:
    """Ready for JSON. The instance, if any, loads again, with the capacity at which it fails."""

    at = dict(case.at)
    instance = at.pop("instance", instance)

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
