"""The outcome of a run. Every status and verdict is computed from the evidence."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from importlib import import_module
from typing import Any

from subknap.display import Displayed
from subknap.instance import Instance
from subknap_proofs.evidence import Erratum, Evidence
from subknap_proofs.kernel.status import Status, status_of
from subknap_proofs.paper.claims import CLAIMS

FORMAT = "subknap-report/1"


@dataclass(frozen=True)
class ClaimResult:
    id: str
    evidence: tuple[Evidence, ...]

    @property
    def statement(self) -> str:
        return CLAIMS[self.id].statement

    @property
    def status(self) -> Status:
        return status_of(self.evidence)

    @property
    def holds(self) -> bool:
        return self.status not in ("refuted", "unknown")

    @property
    def is_vacuous(self) -> bool:
        """Whether every check ran to its end without ever meeting the hypothesis."""
        pieces = self.evidence
        return bool(pieces) and all(p.passed and p.facts.get("nontrivial") == 0 for p in pieces)

    @property
    def is_skipped(self) -> bool:
        return bool(self.evidence) and all("skipped" in piece.facts for piece in self.evidence)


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
    claims: tuple[ClaimResult, ...]
    errata: tuple[Erratum, ...]
    seed: int
    versions: Mapping[str, str]
    thorough: bool = False
    # The bound on the number of items for the symbolic checks, if one was asked for.
    items: int | None = None
    instance: Instance | None = None
    code: tuple[CodeResult, ...] = ()

    @property
    def failed(self) -> bool:
        """Whether a claim was refuted, the code has a fault, or an erratum was not confirmed."""
        return (
            any(claim.status == "refuted" for claim in self.claims)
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

    def _repr_html_(self) -> str:
        return str(import_module("subknap_proofs.report.notebook").report_html(self))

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


def _instance_json(instance: Instance) -> dict[str, Any]:
    return {"name": instance.name, "kind": instance.kind, "items": len(instance)}


def _evidence_json(piece: Evidence) -> dict[str, Any]:
    fixed = {"kind": piece.kind, "passed": piece.passed, "detail": piece.detail}
    witness = {} if piece.witness is None else {"witness": dict(piece.witness)}
    return {**fixed, **piece.facts, **fixed, "complete": piece.complete, **witness}
