"""Trying a predicate, and its false twins, on instances that Hypothesis draws."""

from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from hypothesis import Phase, Verbosity, find, settings
from hypothesis.errors import NoSuchExample

from subknap.instance import Instance
from subknap.objectives.table import tabulate
from subknap_proofs.claim import Case, Predicate
from subknap_proofs.evidence import Evidence
from subknap_proofs.strategies import instances
from subknap_proofs.testing.specimen import Specimen
from subknap_proofs.testing.tally import Tally, cases_or_error, witness

# A search goes on, in rounds, until enough cases have met the hypothesis.
NONTRIVIAL = 200
ROUND_INSTANCES = 100
ROUNDS = 3
MOST_ROUNDS = 40
THOROUGH_FACTOR = 10


def property_evidence(predicate: Predicate, seed: str, thorough: bool = False) -> Evidence:
    """The outcome depends on the seed alone, never on time."""
    factor = THOROUGH_FACTOR if thorough else 1
    search = RandomSearch(predicate.cases, predicate.needs_chains, seed)

    def shortfalls() -> list[str]:
        tally = search.tally
        counts = [("met the hypothesis", tally.nontrivial, NONTRIVIAL)]
        counts += [(b, tally.branches[b], least) for b, least in predicate.branches.items()]
        return [
            f"{got:,} cases {what} ({least} needed)" for what, got, least in counts if got < least
        ]

    failure = None
    while not failure and search.rounds < factor * MOST_ROUNDS:
        failure = search.next_round(shrink=True)
        if search.rounds >= factor * ROUNDS and not shortfalls():
            break
    facts = {
        **search.tally.facts(),
        "instances": len(search.seen),
        "hypothesis": predicate.hypothesis,
    }
    if failure:
        what = f"the code raises {failure['error']}" if "error" in failure else "false"
        detail = f"{what} on a random instance, shrunk to {len(failure['instance']['items'])} items"
        return Evidence("property", False, detail, witness=failure, facts=facts)
    if missing := shortfalls():
        return Evidence(
            "property", False, f"undecided, with only {'; '.join(missing)}", facts=facts
        )
    if not predicate.twins:
        return Evidence("property", False, "undecided, since there is no false twin", facts=facts)
    twins = {
        statement: _refutation(RandomSearch(cases, predicate.needs_chains, seed))
        for statement, cases in predicate.twins.items()
    }
    facts["false_twins"] = [{"statement": s, "witness": found} for s, found in twins.items()]
    if survivors := [statement for statement, found in twins.items() if not found]:
        detail = f"undecided, since the search did not refute the false twin ({survivors[0]})"
        return Evidence("property", False, detail, facts=facts)
    detail = f"held on {len(search.seen):,} random instances: {search.tally}"
    return Evidence("property", True, detail, facts=facts)


class RandomSearch:
    """Counts each instance once, however often it is drawn."""

    def __init__(
        self, cases: Callable[[Specimen], Iterator[Case]], needs_chains: bool, seed: str
    ) -> None:
        self.tally = Tally()
        self.seen: set[tuple[Any, ...]] = set()
        self.rounds = 0
        self._cases = cases
        self._seed = seed
        self._failed = False
        self._strategy = instances(min_items=2, max_items=5)
        if needs_chains:
            self._strategy |= instances(shapes=["spread"], min_items=4, max_items=6)

    def next_round(self, shrink: bool) -> dict[str, Any] | None:
        """A witness, if one of the next instances fails."""
        self.rounds += 1
        chosen = settings(
            max_examples=ROUND_INSTANCES,
            phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
            database=None,
            deadline=None,
            derandomize=False,
            verbosity=Verbosity.quiet,
        )
        random = Random(f"{self._seed}/{self.rounds}")
        try:
            instance = find(self._strategy, self._fails, settings=chosen, random=random)
        except NoSuchExample:
            return None
        failure = self._failure(instance, Tally())
        return None if failure is None else witness(failure, instance)

    def _fails(self, instance: Instance) -> bool:
        if self._failed:  # shrinking, which is not counted
            return self._failure(instance, Tally()) is not None
        key = (*instance.sizes, *tabulate(instance.function, len(instance)))
        if key not in self.seen:
            self.seen.add(key)
            self._failed = self._failure(instance, self.tally) is not None
        return self._failed

    def _failure(self, instance: Instance, tally: Tally) -> Case | None:
        return tally.first_failure(cases_or_error(self._cases, Specimen(instance)))


def _refutation(search: RandomSearch) -> dict[str, Any] | None:
    while search.rounds < MOST_ROUNDS:
        if found := search.next_round(shrink=False):
            return None if "error" in found else found
    return None
