"""Running a check on exact numbers: a finite one, or a claim on random or given instances."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any, ParamSpec

from subknap.inputs.native import from_native, to_native
from subknap.instance import Instance
from subknap_proofs.claim import Case, Check, Predicate
from subknap_proofs.drawing.instances import random_instances
from subknap_proofs.drawing.shrinking import shrunk
from subknap_proofs.evidence import ExactEvidence, FalseTwin, PropertyEvidence
from subknap_proofs.testing.specimen import ENUMERATED_ITEMS, Specimen, TooLarge
from subknap_proofs.testing.tally import Tally, Verdict, judge

# A search ends once it has tried so many instances, and so many cases have met the hypothesis.
LEAST_INSTANCES = 100
THOROUGH_INSTANCES = 3000
NONTRIVIAL = 200
# It gives up, undecided, after so many more draws.
SPARE_DRAWS = 4000
INSTANCE_CASES = 1_000_000

P = ParamSpec("P")


def exact_evidence(check: Check[P], *arguments: P.args, **keywords: P.kwargs) -> ExactEvidence:
    """Go through all cases of a finite check. One of the code takes the seed as its argument."""

    def counted(cases: Callable[P, Iterable[Case]]) -> Tally:
        return Tally().count(partial(cases, *arguments, **keywords))

    tally = counted(check.cases)
    twins = _tried_twins(check.twins, counted, tally)
    verdict = judge(
        tally,
        _refuted(twins),
        held=f"{check.finding} ({tally.cases:,} checks)",
        failed_on=f"one case of the check that {check.finding}",
    )
    complete = verdict.passed and check.complete
    return ExactEvidence(*verdict, complete=complete, cases=tally.cases, false_twins=twins or None)


def property_evidence(predicate: Predicate, seed: str, thorough: bool = False) -> PropertyEvidence:
    """Search at random for a counterexample. The outcome depends on the seed alone."""
    least = THOROUGH_INSTANCES if thorough else LEAST_INSTANCES
    tally, instances, failed_on = Tally(), 0, ""
    shortfalls = partial(tally.shortfalls, NONTRIVIAL, predicate.branches)
    for instance in _distinct_instances(predicate, seed, least + SPARE_DRAWS):
        instances += 1
        tally.add(_tried(predicate.cases, instance))
        if tally.witness is not None:
            small = shrunk(instance, lambda one: _tried(predicate.cases, one).witness is not None)
            if (again := _tried(predicate.cases, small)).witness is not None:
                tally.witness, tally.error = again.witness, again.error
            failed_on = f"a random instance, shrunk to {len(small)} items"
            break
        if instances >= least and not shortfalls():
            break

    def first_failure(cases: Callable[[Specimen], Iterable[Case]]) -> Tally:
        trials = map(partial(_tried, cases), _distinct_instances(predicate, seed, SPARE_DRAWS))
        return next((trial for trial in trials if trial.witness is not None), Tally())

    twins = _tried_twins(predicate.twins, first_failure, tally)
    held = f"held on {instances:,} random instances: {tally}"
    verdict = judge(tally, _refuted(twins), held=held, failed_on=failed_on, shortfalls=shortfalls())
    return _property(verdict, tally, predicate, instances, twins)


def instance_evidence(predicate: Predicate, instance: Instance) -> PropertyEvidence:
    """Try a claim on one instance, at every capacity where anything changes."""

    def limited() -> Iterator[Case]:
        cases = iter(predicate.cases(Specimen(instance)))
        yield from islice(cases, INSTANCE_CASES)
        if next(cases, None) is not None:
            raise TooLarge(f"its capacities and sets make more than {INSTANCE_CASES:,} cases")

    try:
        tally = Tally().count(limited, instance)
    except TooLarge as reason:
        return skipped(str(reason))
    held = f"held on this instance: {tally}"
    if not tally.nontrivial:
        held = f"not applicable: the instance never meets the hypothesis ({predicate.hypothesis})"
    verdict = judge(tally, None, held=held, failed_on="this instance", shortfalls=())
    return _property(verdict, tally, predicate, 1, [])


def skipped(reason: str) -> PropertyEvidence:
    return PropertyEvidence(False, f"skipped for size: {reason}", skipped=reason)


def fit_for_workers(instance: Instance) -> Instance:
    """The instance with a callable f as a table. Raise TooLarge if no claim can be tried on it.

    The table is validated: an f that is not submodular is bad input, and refutes nothing.
    """
    if instance.kind != "callable":
        Specimen(instance).require_orders()
        return instance
    if len(instance) > ENUMERATED_ITEMS:
        raise TooLarge(
            f"{len(instance):,} items, over the limit of {ENUMERATED_ITEMS}: "
            "a callable is first checked to be submodular on all 2^n sets"
        )
    return from_native(to_native(instance))


def _distinct_instances(predicate: Predicate, seed: str, draws: int) -> Iterator[Instance]:
    """Random instances that differ from each other in a size, a single value or f(N)."""
    seen = set()
    for instance in islice(random_instances(seed, chains=predicate.needs_chains), draws):
        f, items = instance.function, range(len(instance))
        if (key := (*instance.sizes, *f.single_values(items), f.value(items))) not in seen:
            seen.add(key)
            yield instance


def _tried(cases: Callable[[Specimen], Iterable[Case]], instance: Instance) -> Tally:
    return Tally().count(lambda: cases(Specimen(instance)), instance)


def _tried_twins(
    twins: Mapping[str, Any], attempt: Callable[[Any], Tally], own: Tally
) -> list[FalseTwin]:
    """Each twin with its refutation, unless the check itself has failed."""
    if own.witness is not None:
        return []
    return [FalseTwin(statement=s, witness=attempt(c).refutation) for s, c in twins.items()]


def _refuted(twins: list[FalseTwin]) -> dict[str, bool]:
    return {twin["statement"]: twin["witness"] is not None for twin in twins}


def _property(
    verdict: Verdict, tally: Tally, predicate: Predicate, instances: int, twins: list[FalseTwin]
) -> PropertyEvidence:
    return PropertyEvidence(
        *verdict,
        cases=tally.cases,
        nontrivial=tally.nontrivial,
        branches=dict(sorted(tally.branches.items())),
        instances=instances,
        hypothesis=predicate.hypothesis,
        false_twins=twins or None,
    )
