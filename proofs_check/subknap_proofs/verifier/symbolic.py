"""The symbolic evidence for claims, and for the code that they speak of."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import replace

from subknap.errors import InputError
from subknap.numbers import shown
from subknap_proofs.claim import Predicate
from subknap_proofs.evidence import Evidence
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.self_checks.every_path import CODE_PROGRAMS
from subknap_proofs.symbolic.evidence import path_evidence
from subknap_proofs.symbolic.programs import program_of

_PREDICATES = {
    claim.id: claim.check
    for claim in CLAIMS.values()
    if isinstance(claim.check, Predicate) and claim.check.symbolic_in
}
CLAIM_PROGRAMS = {
    name: program_of(name, CLAIMS[name].summary, predicate)
    for name, predicate in _PREDICATES.items()
}
PROGRAMS = CLAIM_PROGRAMS | {p.name: p for group in CODE_PROGRAMS.values() for p in group}


def symbolic_evidence(
    claim_ids: str | Iterable[str],
    *,
    executor: Executor,
    seed: int,
    thorough: bool = False,
    items: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    report: Callable[[int, int], None] = lambda done, total: None,
) -> dict[str, list[Evidence]]:
    """Run the library on all instances of up to `items` items; claims it does not cover are absent.

    `report(done, total)` counts tasks, and the total grows as they split.

    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from subknap_proofs import symbolic_evidence
    >>> with ThreadPoolExecutor(1) as executor:
    ...     found = symbolic_evidence("prop-3.1", executor=executor, seed=0, items=2)
    >>> [piece.facts["check"] for piece in found["prop-3.1"] if piece.passed]
    ['prop-3.1', 'greedy-feasible', 'fast-order', 'fast-greedy']
    """
    wanted = _covered([claim_ids] if isinstance(claim_ids, str) else list(claim_ids))
    of_code = [program for claim in wanted for program in CODE_PROGRAMS.get(claim, ())]
    found = path_evidence(
        [*(CLAIM_PROGRAMS[claim] for claim in wanted), *of_code],
        [CLAIM_PROGRAMS[claim] for claim in wanted if _PREDICATES[claim].samples_sizes],
        executor=executor,
        seed=seed,
        thorough=thorough,
        items=items,
        checkpoint=checkpoint,
        report=report,
    )
    return {
        claim: [
            replace(piece, facts={**piece.facts, "about": "claim" if name == claim else "code"})
            for program in (CLAIM_PROGRAMS[claim], *CODE_PROGRAMS.get(claim, ()))
            for name in program.properties
            for piece in found[name]
        ]
        for claim in wanted
    }


def _covered(ids: list[str]) -> list[str]:
    for name in ids:
        if not isinstance(name, str) or name not in CLAIMS:
            raise InputError(f"claim {shown(name)}: no such id; the ids are {', '.join(CLAIMS)}")
    if covered := [claim for claim in CLAIM_PROGRAMS if claim in ids]:
        return covered
    raise InputError(
        f"claims: none with a symbolic check is named; choose from {', '.join(CLAIM_PROGRAMS)}"
    )
