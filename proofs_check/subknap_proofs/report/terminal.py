"""The table of claims, with the errata under it. No text is ever read as markup."""

import sys
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from subknap_proofs.evidence import Erratum, Evidence
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.report import wording
from subknap_proofs.report.counterexamples import counterexample
from subknap_proofs.verifier.results import ClaimResult, CodeResult, Report

STYLES = {
    "proved": "green",
    "bounded": "cyan",
    "tested": "cyan",
    "refuted": "bold red",
    "unknown": "bold yellow",
}
GAP = 2
PROSE_WIDTH = 100
LEAST_TEXT_WIDTH = 20
LEAST_TABLE_WIDTH = 55  # so that no id is cut short


def print_report(report: Report, console: Console, details: bool = False) -> None:
    """Print the report. With `details`, all evidence and every erratum are written out."""
    width = min(console.width, PROSE_WIDTH)
    untried = [claim for claim in report.claims if claim.is_skipped or claim.is_vacuous]
    in_full = [c for c in report.claims if c not in untried and (details or not c.holds)]
    style = "bold green" if report.ok else "bold red" if report.failed else "bold yellow"
    blocks = [
        _table(report.claims, console),
        _legend(report, width),
        _reasons(untried, width),
        *(_in_full(claim, width) for claim in in_full),
        _code(report, width, details),
        _errata(report, width, details),
        [Text(wording.verdict(report), style)],  # unwrapped, so that it is the last line
    ]
    paragraphs = [Text("\n").join(lines) for block in blocks if (lines := list(block))]
    console.print(Text("\n\n").join(paragraphs), soft_wrap=True)


def _table(claims: Sequence[ClaimResult], console: Console) -> Iterator[Text]:
    """One line for each claim if that fits. If not, the evidence stands under the statement."""
    style: dict[str, Any] = {"box": None, "pad_edge": False, "header_style": "bold"}
    wide = Table("Claim", "Statement", "Status", "Evidence", **style)
    whole = (Column(heading, no_wrap=True) for heading in ("Claim", "Status"))
    narrow = Table(*whole, Column("Statement and evidence", overflow="fold"), **style)
    for claim in claims:
        summary, evidence = CLAIMS[claim.id].summary, wording.evidence_in_brief(claim)
        status = Text(claim.status, STYLES[claim.status])
        wide.add_row(claim.id, Text(summary), status, Text(evidence))
        narrow.add_row(claim.id, status, Text.assemble(summary, (f"\n  {evidence}", "dim")))
    needed = console.measure(wide, options=console.options.update_width(sys.maxsize)).maximum
    options = console.options.update_width(max(console.width, LEAST_TABLE_WIDTH))
    for segments in console.render_lines(wide if needed <= console.width else narrow, options):
        line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
        line.rstrip()
        yield line


def _legend(report: Report, width: int) -> Iterator[Text]:
    for entry in wording.legend(report):
        yield from _wrapped(entry, width, 0, GAP, style="dim")


def _reasons(claims: Sequence[ClaimResult], width: int) -> Iterator[Text]:
    """Why claims were not tried; each reason once."""
    ids_by_reason = defaultdict(list)
    for claim in claims:
        ids_by_reason[claim.evidence[0].detail].append(claim.id)
    for reason, ids in ids_by_reason.items():
        yield from _wrapped(", ".join(ids), width, style="bold")
        yield from _wrapped(reason, width, GAP, GAP)


def _in_full(claim: ClaimResult, width: int) -> Iterator[Text]:
    yield Text.assemble(
        (f"{CLAIMS[claim.id].title}: ", "bold"), (claim.status, STYLES[claim.status])
    )
    yield from _wrapped(claim.statement, width, GAP, GAP)
    for piece in claim.evidence:
        yield from _piece(claim, piece, width, "" if piece.passed else STYLES[claim.status])


def _piece(
    owner: ClaimResult | CodeResult, piece: Evidence, width: int, style: str, label: str = ""
) -> Iterator[Text]:
    first, *rest = wording.evidence_lines(piece, label)
    yield from _wrapped(f"- {first}", width, GAP, 2 * GAP, style)
    for line in rest:
        yield from _wrapped(line, width, 2 * GAP, 3 * GAP)
    if file := counterexample(owner, piece):
        yield from _wrapped(f"instance: {file.name}", width, 2 * GAP, 3 * GAP)


def _code(report: Report, width: int, details: bool) -> Iterator[Text]:
    if listed := [check for check in report.code if details or not check.passed]:
        yield from _wrapped(f"The code. {wording.CODE_NOTE}", width, style="bold")
    for check in listed:
        style = "" if check.passed else STYLES["refuted" if check.failed else "unknown"]
        yield from _piece(check, check.evidence, width, style, check.id)


def _errata(report: Report, width: int, details: bool) -> Iterator[Text]:
    """The errata that touch the report's claims: errors in full, and lesser flaws counted."""
    ids, is_everything = {claim.id for claim in report.claims}, wording.is_everything(report)
    touching = [e for e in report.errata if is_everything or not e.confirmed or ids & {*e.claims}]
    in_full = [e for e in touching if details or e.grade == "error" or not e.confirmed]
    if touching:
        yield from _wrapped(f"Errata. {wording.ERRATA_NOTE}", width, style="bold")
    for erratum in in_full:
        yield from _erratum(erratum, width)
    if rest := wording.by_grade(erratum for erratum in touching if erratum not in in_full):
        words = f"- {'Also ' if in_full else ''}{rest}. Add --details to see each."
        yield from _wrapped(words, width, 0, GAP)
    if others := wording.by_grade(erratum for erratum in report.errata if erratum not in touching):
        yield from _wrapped(f"Errata elsewhere in the paper: {others}.", width)


def _erratum(erratum: Erratum, width: int) -> Iterator[Text]:
    if not erratum.recomputed:
        yield from _wrapped(
            f"- {erratum.where}: {erratum.witness}", width, 0, GAP, STYLES["unknown"]
        )
        return
    mark, style = (
        ("", "") if erratum.confirmed else ("NOT CONFIRMED in this run. ", STYLES["refuted"])
    )
    grade = f"{erratum.grade.capitalize()} ({wording.GRADES[erratum.grade]})"
    yield from _wrapped(f"- {mark}{grade}: {wording.slip(erratum)}", width, 0, GAP, style)
    yield from _wrapped(f"Witness: {erratum.witness}", width, 2 * GAP, 2 * GAP)
    yield from _wrapped(f"Repair: {erratum.repair}", width, 2 * GAP, 2 * GAP)


def _wrapped(
    words: str, width: int, first: int = 0, later: int = 0, style: str = ""
) -> Iterator[Text]:
    printable = "".join(c if c.isprintable() or c.isspace() else ascii(c)[1:-1] for c in words)
    lines = textwrap.wrap(
        printable,
        max(width, later + LEAST_TEXT_WIDTH),
        initial_indent=" " * first,
        subsequent_indent=" " * later,
        break_on_hyphens=False,
    )
    return (Text(line, style) for line in lines)
