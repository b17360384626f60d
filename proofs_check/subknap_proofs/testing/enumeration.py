"""Checks that need no search: a finite computation, or a predicate on one given instance."""

from itertools import islice
from typing import Any

from subknap.inputs.native import from_native, to_native
from subknap.instance import Instance
from subknap_proofs.claim import Computation, Predicate
from subknap_proofs.evidence import Evidence
from subknap_proofs.testing.specimen import ENUMERATED_ITEMS, Specimen, TooLarge
from subknap_proofs.testing.tally import Tally, cases_or_error, witness

INSTANCE_CASES = 1_000_000


def exact_evidence(computation: Computation) -> Evidence:
    tally = Tally()
    failure = tally.first_failure(cases_or_error(computation.cases))
    facts: dict[str, Any] = {"cases": tally.cases}
    if failure:
        raised = failure.at.get("error")
        detail = (
            f"the code raises {raised}" if raised else f"it is false that {computation.finding}"
        )
        return Evidence("exact", False, detail, witness=witness(failure), facts=facts)
    if not tally.nontrivial:
        return Evidence("exact", False, "undecided, since nothing was compared", facts=facts)
    if not computation.twins:
        return Evidence("exact", False, "undecided, since there is no false twin", facts=facts)
    twins = {words: Tally().first_failure(cases()) for words, cases in computation.twins.items()}
    facts["false_twins"] = [
        {"statement": words, "witness": found and witness(found)} for words, found in twins.items()
    ]
    if survivors := [words for words, found in twins.items() if not found]:
        detail = f"undecided, since the false twin ({survivors[0]}) was not refuted"
        return Evidence("exact", False, detail, facts=facts)
    detail = f"{computation.finding} ({tally.cases:,} checks)"
    return Evidence("exact", True, detail, complete=computation.complete, facts=facts)


def instance_evidence(predicate: Predicate, instance: Instance) -> Evidence:
    tally = Tally()
    try:
        cases = cases_or_error(predicate.cases, Specimen(instance))
        failure = tally.first_failure(islice(cases, INSTANCE_CASES + 1))
        if not failure and tally.cases > INSTANCE_CASES:
            raise TooLarge(f"its capacities and sets make more than {INSTANCE_CASES:,} cases")
    except TooLarge as reason:
        return skipped(str(reason))
    facts = {**tally.facts(), "instances": 1, "hypothesis": predicate.hypothesis}
    if failure:
        found = witness(failure, instance)
        return Evidence("property", False, "false on this instance", witness=found, facts=facts)
    if not tally.nontrivial:
        detail = f"not applicable: the instance never meets the hypothesis ({predicate.hypothesis})"
        return Evidence("property", True, detail, facts=facts)
    return Evidence("property", True, f"held on this instance: {tally}", facts=facts)


def skipped(reason: str) -> Evidence:
    facts = {**Tally().facts(), "skipped": reason}
    return Evidence("property", False, f"skipped for size: {reason}", facts=facts)


def beyond_all_limits(instance: Instance) -> str | None:
    """Why no claim can be tried on the instance, if that is plain from its size."""
    try:
        if instance.kind == "callable" and len(instance) > ENUMERATED_ITEMS:
            raise TooLarge(
                f"{len(instance):,} items, over the limit of {ENUMERATED_ITEMS}: "
                "a callable is first checked to be submodular on all 2^n sets"
            )
        Specimen(instance).require_orders()
    except TooLarge as reason:
        return str(reason)
    return None


def with_checked_function(instance: Instance) -> Instance:
    """A callable becomes a table. An f that is not submodular is bad input, and refutes nothing."""
    return from_native(to_native(instance)) if instance.kind == "callable" else instance
