"""The outcome of a run. Every status and verdict is computed from the evidence."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from subknap.display import Displayed
from subknap.instance import Instance
from subknap_proofs.evidence import Erratum, Evidence, PropertyEvidence
from subknap_proofs.kernel.status import Status, status_of
from subknap_proofs.paper.claims import CLAIMS

FORMAT = "subknap-report/1"
_DERIVED = "the kernel derived the claim, so the fault is in this package"
_RAISED = "an error is a fault of this package"
_DOUBTED = "this refutes nothing, since the code that found it did not pass its own checks"


@dataclass(frozen=True)
class ClaimResult:
    """One claim of the paper, by its `id`, with all the `evidence` that the run found on it.

    Its `status` is "proved", "bounded", "tested", "refuted" or "unknown". A failure counts
    against the claim only if `code_is_sound`, which means that all checks of the code passed.
    """

    id: str
    evidence: tuple[Evidence, ...]
    code_is_sound: bool = True

    @property
    def statement(self) -> str:
        return CLAIMS[self.id].statement

    @property
    def status(self) -> Status:
        return status_of(self.evidence, self.code_is_sound)

    @property
    def holds(self) -> bool:
        return self.status not in ("refuted", "unknown")

    @property
    def failed(self) -> bool:
        return self.status == "refuted"

    @property
    def is_vacuous(self) -> bool:
        """Whether every check ran to its end without ever meeting the hypothesis."""
        return bool(self.evidence) and all(piece.is_vacuous for piece in self.evidence)

    @property
    def is_skipped(self) -> bool:
        """Whether the given instance was too large for the claim's check."""
        return any(isinstance(p, PropertyEvidence) and p.skipped for p in self.evidence)


@dataclass(frozen=True)
class CodeResult:
    """One check of the shipped code. If it neither passed nor failed, it is undecided."""

    id: str
    evidence: Evidence

    @property
    def passed(self) -> bool:
        return self.evidence.passed

    @property
    def failed(self) -> bool:
        return self.evidence.is_failure

    @property
    def detail(self) -> str:
        return self.evidence.detail


@dataclass(frozen=True)
class Report(Displayed):
    """What `verify` found. In a notebook it shows as a table.

    Attributes
    ----------
    claims
        A result for each claim, with `id`, `statement`, `status` and `evidence`.
    code
        A result for each check of this package's code, with `id`, `passed`, `failed`, `detail`
        and `evidence`.
    errata
        The slips in the paper's text, each with a witness that was recomputed.
    seed, thorough, items, instance
        The arguments of the run.
    versions
        Those of Python and of the packages on which the result depends.
    """

    _drawn_by = "subknap_proofs.report.notebook"

    claims: tuple[ClaimResult, ...]
    errata: tuple[Erratum, ...]
    seed: int
    versions: Mapping[str, str]
    thorough: bool = False
    items: int | None = None
    instance: Instance | None = None
    code: tuple[CodeResult, ...] = ()

    @property
    def failed(self) -> bool:
        """Whether a claim was refuted, the code has a fault, or an erratum was not confirmed."""
        return (
            any(claim.failed for claim in self.claims)
            or any(check.failed for check in self.code)
            or any(erratum.is_failure for erratum in self.errata)
        )

    @property
    def ok(self) -> bool:
        """Whether all checks passed. On a given instance, only the claims that apply count."""
        applicable = [c for c in self.claims if self.instance is None or not c.is_vacuous]
        return (
            bool(applicable)
            and all(claim.holds for claim in applicable)
            and all(check.passed for check in self.code)
            and all(erratum.confirmed for erratum in self.errata)
        )

    def to_json(self) -> dict[str, Any]:
        """What `subknap verify --json` prints."""
        return {
            "format": FORMAT,
            "ok": self.ok,
            "seed": self.seed,
            "thorough": self.thorough,
            "versions": dict(self.versions),
            "instance": None if self.instance is None else _instance_json(self.instance),
            "claims": [
                {
                    "id": claim.id,
                    "title": CLAIMS[claim.id].title,
                    "statement": claim.statement,
                    "status": claim.status,
                    "evidence": list(map(_evidence_json, claim.evidence)),
                }
                for claim in self.claims
            ],
            "code": [
                {"id": check.id, "failed": check.failed, **_evidence_json(check.evidence)}
                for check in self.code
            ],
            "errata": [{**asdict(one), "claims": list(one.claims)} for one in self.errata],
        }


def attributed(
    found: Mapping[str, Sequence[Evidence]], code: Mapping[str, Evidence], derived: Collection[str]
) -> tuple[tuple[ClaimResult, ...], tuple[CodeResult, ...]]:
    """The results for the claims and for the code, given which claims the kernel has derived.

    A failure that cannot be the paper's also fails the code, under the id `obeys-CLAIM`. It stays
    in its claim's evidence, with a word on whose fault it is.
    """
    faults = {}
    for claim, evidence in found.items():
        ours = (
            piece for piece in evidence if piece.is_failure and (piece.raised or claim in derived)
        )
        if piece := next(ours, None):
            reason = _DERIVED if claim in derived else _RAISED
            faults[f"obeys-{claim}"] = replace(piece, detail=f"{claim}: {piece.detail}; {reason}")
    checks = tuple(CodeResult(*entry) for entry in {**code, **faults}.items())
    is_sound = all(check.passed for check in checks)

    def explained(piece: Evidence) -> Evidence:
        is_doubted = piece.is_failure and not is_sound
        return replace(piece, detail=f"{piece.detail}; {_DOUBTED}") if is_doubted else piece

    claims = (ClaimResult(id, tuple(map(explained, found[id])), is_sound) for id in found)
    return tuple(claims), checks


def _instance_json(instance: Instance) -> dict[str, Any]:
    return {"name": instance.name, "kind": instance.kind, "items": len(instance)}


def _evidence_json(piece: Evidence) -> dict[str, Any]:
    common = {"kind": piece.kind, "passed": piece.passed, "detail": piece.detail}
    witness = {} if piece.witness is None else {"witness": dict(piece.witness)}
    return {**common, **piece.facts, "complete": piece.complete, **witness}
