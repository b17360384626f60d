"""The sentences that all forms of a report share."""

from collections import Counter
from collections.abc import Iterable, Iterator

from subknap.render.numbers import counted
from subknap_proofs.evidence import (
    Erratum,
    Evidence,
    ExactEvidence,
    Grade,
    ProofEvidence,
    PropertyEvidence,
    SymbolicEvidence,
)
from subknap_proofs.kernel.status import MEANINGS
from subknap_proofs.paper.claims import ABOUT_INSTANCES, CLAIMS
from subknap_proofs.verifier.results import ClaimResult, Report

PAPER = (
    "Klimm and Knaack, “Maximizing a Submodular Function with Bounded Curvature under an Unknown "
    "Knapsack Constraint”"
)
ERRATA_NOTE = "Flaws in the paper's text. None of them makes one of its claims false."
GRADES: dict[Grade, str] = {
    "error": "needs a new argument",
    "slip": "false as printed, and mended in a few symbols",
    "omission": "an edge case that a reader fills in",
    "typo": "a wrong symbol, where the meaning is plain",
}
CODE_NOTE = "These checks are about this package's code. A failure says nothing against the paper."


def verdict(report: Report) -> str:
    def outcome(claim: ClaimResult) -> str:
        if claim.is_skipped:
            return "skipped for size"
        return "not applicable" if claim.is_vacuous else claim.status

    counts = Counter(map(outcome, report.claims))
    order = [*MEANINGS, "skipped for size", "not applicable"]
    parts = ", ".join(f"{counts[name]} {name}" for name in order if name in counts)
    word = "OK" if report.ok else "FAILED" if report.failed else "UNDECIDED"
    where = "" if report.instance is None else " on this instance"
    sentences = [f"of {counted(len(report.claims), 'claim')}{where}, {parts}."]
    if faults := sum(check.failed for check in report.code):
        checks = f"{faults} of {counted(len(report.code), 'check')} of it failed"
        sentences = [f"this package's code has a fault ({checks}).", f"The paper: {sentences[0]}"]
    elif undecided := sum(not check.passed for check in report.code):
        sentences.append(f"{counted(undecided, 'check')} of the code undecided.")
    elif report.code:
        sentences.append(f"{counted(len(report.code), 'check')} of the code passed.")
    if doubtful := sum(erratum.is_failure for erratum in report.errata):
        sentences.append(f"{counted(doubtful, 'erratum', 'errata')} NOT CONFIRMED.")
    elif not all(erratum.recomputed for erratum in report.errata):
        sentences.append("The errata are undecided.")
    elif report.errata:
        sentences.append(f"{counted(len(report.errata), 'erratum', 'errata')} confirmed.")
    return f"{word}: {' '.join(sentences)}"


def by_grade(errata: Iterable[Erratum]) -> str:
    counts = Counter(erratum.grade for erratum in errata)
    return ", ".join(counted(counts[grade], grade) for grade in GRADES if counts[grade])


def evidence_in_brief(claim: ClaimResult) -> str:
    """What the status rests on, or what stood in its way."""
    if claim.is_skipped:
        return "skipped for size"
    if claim.is_vacuous:
        return "hypothesis never met"
    if claim.holds:
        words = (brief for p in claim.evidence if p.passed and (brief := _in_brief(p)))
    else:
        words = (f"{p.kind} check {outcome_of(p)}" for p in claim.evidence if not p.passed)
    return ", ".join(dict.fromkeys(words))


def _in_brief(piece: Evidence) -> str | None:
    match piece:
        case ProofEvidence(steps=steps):
            return f"{steps}-step proof"
        case SymbolicEvidence(sizes="all", items=items):
            return f"all n ≤ {items}"
        case PropertyEvidence(nontrivial=nontrivial):
            return counted(nontrivial, "case")
        case ExactEvidence(cases=cases):
            return counted(cases, "exact check")
    return None


def legend(report: Report) -> Iterator[str]:
    """The words of the table that this report uses."""
    statuses = {claim.status for claim in report.claims}
    yield from (f"{status}: {words}" for status, words in MEANINGS.items() if status in statuses)
    briefs = " ".join(map(evidence_in_brief, report.claims))
    if "-step proof" in briefs:
        yield "proof: every step, from the axioms up, was closed by z3, and by cvc5 as well"
    if "all n" in briefs:
        yield "all n ≤ m: the listings, run symbolically on every instance of up to m items"
    if "case" in briefs:
        source = f"from random instances (seed {report.seed})"
        if report.instance is not None:
            source = "over this instance's capacities and sets"
        yield f"cases: those that met the hypothesis, {source}"


def outcome_of(piece: Evidence) -> str:
    if isinstance(piece, PropertyEvidence) and piece.skipped:
        return "skipped"
    if piece.passed:
        return "vacuous" if piece.is_vacuous else "passed"
    return "undecided" if piece.witness is None else "failed"


def _written(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(
            f"{key}{':' if isinstance(entry, dict) else ' ='} {_written(entry)}"
            for key, entry in value.items()
        )
    return f"[{', '.join(map(_written, value))}]" if isinstance(value, list) else str(value)


def evidence_lines(piece: Evidence, label: str = "") -> Iterator[str]:
    outcome = "" if piece.passed else f", {outcome_of(piece).upper()}"
    yield f"{label or piece.kind}{outcome}: {piece.detail}"
    # The witness's instance belongs in a file.
    if values := {key: value for key, value in (piece.witness or {}).items() if key != "instance"}:
        yield f"witness: {_written(values)}"
    if isinstance(piece, ExactEvidence | PropertyEvidence):
        for twin in piece.false_twins or ():
            if twin["witness"] is not None:
                yield f"false twin refuted: {twin['statement']}"


def slip(erratum: Erratum) -> str:
    return f"{erratum.where.rstrip('.')}. The paper says: {erratum.printed}"


def is_everything(report: Report) -> bool:
    ids = [claim.id for claim in report.claims]
    return ids == list(CLAIMS if report.instance is None else ABOUT_INSTANCES)


def command_line(report: Report) -> str:
    """The command that gives this report again."""
    words = ["subknap verify", *(() if is_everything(report) else (c.id for c in report.claims))]
    if report.instance is not None:
        return " ".join([*words, "--instance FILE"])
    words.append(f"--seed {report.seed}")
    if report.thorough:
        words.append("--thorough")
    if report.items is not None:
        words.append(f"--items {report.items}")
    return " ".join(words)
