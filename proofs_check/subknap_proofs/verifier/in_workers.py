"""What the workers run. Each task is killed at a limit on its processor time."""

import os

from subknap.instance import Instance
from subknap_proofs.claim import Predicate
from subknap_proofs.evidence import Erratum, Evidence
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.processes.workers import killed_after
from subknap_proofs.self_checks.concrete import CODE_CHECKS
from subknap_proofs.testing import enumeration

TASK_SECONDS = 120
THOROUGH_TASK_SECONDS = 900


def own_evidence(claim_id: str, seed: int, thorough: bool) -> Evidence:
    """The check that stands in the claim's own file."""
    from hypothesis.configuration import set_hypothesis_home_dir

    from subknap_proofs.testing.random_search import property_evidence

    # Hypothesis would leave a cache in the user's working directory.
    set_hypothesis_home_dir(os.devnull)
    check = CLAIMS[claim_id].check
    with killed_after(THOROUGH_TASK_SECONDS if thorough else TASK_SECONDS):
        if isinstance(check, Predicate):
            return property_evidence(check, f"{claim_id}/{seed}", thorough)
        return enumeration.exact_evidence(check)


def instance_evidence(claim_id: str, instance: Instance) -> Evidence:
    check = CLAIMS[claim_id].check
    assert isinstance(check, Predicate)
    with killed_after(TASK_SECONDS):
        return enumeration.instance_evidence(check, instance)


def code_evidence(check_id: str, seed: int) -> Evidence:
    with killed_after(TASK_SECONDS):
        return enumeration.exact_evidence(CODE_CHECKS[check_id].computation(seed))


def errata() -> list[Erratum]:
    from subknap_proofs.paper.errata import recompute_errata

    with killed_after(TASK_SECONDS):
        return recompute_errata()
