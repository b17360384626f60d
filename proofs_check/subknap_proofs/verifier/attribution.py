"""Whose fault a failure is.

Every witness comes from running this package's code. So it refutes a claim only if the kernel has
not derived the claim, nothing raised an error, and all checks of the code passed.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from subknap_proofs.evidence import Evidence
from subknap_proofs.verifier.results import ClaimResult, CodeResult

_DERIVED = "the kernel derived the claim, so the fault is in this package"
_RAISED = "an error is a fault of this package"
_DOUBTED = "the code that found this did not pass its own checks"


def is_derived(evidence: Sequence[Evidence]) -> bool:
    return any(
        piece.kind == "proof" and piece.passed and "steps" in piece.facts for piece in evidence
    )


def attributed(
    found: Mapping[str, Sequence[Evidence]], code: Sequence[CodeResult], derived: Collection[str]
) -> tuple[list[ClaimResult], list[CodeResult]]:
    """Moves each failure that is not the paper's from its claim to the checks of the code."""

    def is_ours(claim: str, piece: Evidence) -> bool:
        return claim in derived or "error" in (piece.witness or {})

    failures = [(claim, piece) for claim in found for piece in found[claim] if piece.is_failure]
    is_trusted = all(check.passed for check in code) and not any(is_ours(*f) for f in failures)
    faults: dict[str, CodeResult] = {}
    kept: dict[str, list[Evidence]] = {claim: [] for claim in found}
    for claim, evidence in found.items():
        is_settled = any(piece.passed and piece.complete for piece in evidence)
        for piece in evidence:
            if is_trusted or not piece.is_failure:
                kept[claim].append(piece)
                continue
            reason = _DOUBTED
            if is_ours(claim, piece):
                name, reason = f"obeys-{claim}", _DERIVED if claim in derived else _RAISED
                fault = replace(piece, detail=f"{claim}: {piece.detail}; {reason}")
                faults.setdefault(name, CodeResult(name, fault))
            # A proof needs no run of the code, except the one that bears out its axioms.
            if piece.kind == "proof" or not is_settled:
                detail = f"undecided, since a case failed but {reason}"
                kept[claim].append(replace(piece, detail=detail, witness=None))
    claims = [ClaimResult(claim, tuple(evidence)) for claim, evidence in kept.items()]
    return claims, [*code, *faults.values()]
