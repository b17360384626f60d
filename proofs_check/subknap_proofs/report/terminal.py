"""The table of claims, with the errata under it. No text is ever read as markup."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.text import Text

from subknap_proofs.claims import CLAIMS
from subknap_proofs.evidence import Erratum
from subknap_proofs.report import wording
from subknap_proofs.report.counterexamples import counterexample
from subknap_proofs.verification.results import ClaimResult, Report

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


def print_report(report: Report, console: Console, details: bool = False) -> None:
    """With `details`, all evidence and each erratum's witness and repair are written out."""
    width = min(console.width, PROSE_WIDTH)
    untried = [claim for claim in report.claims if claim.is_skipped or claim.is_vacuous]
    in_full = [c for c in report.claims if c not in untried and (details or not c.holds)]
    style = "bold green" if report.ok else "bold red" if report.failed else "bold yellow"
    blocks = [
        _table(report.claims, console.width),
        _legend(report, width),
        _reasons(untried, width),
        *(_in_full(claim, width) for claim in in_full),
        _errata(report, width, details),
        _wrapped(wording.verdict(report), width, style=style),
    ]
    paragraphs = [Text("\n").join(lines) for block in blocks if (lines := list(block))]
    console.print(Text("\n\n").join(paragraphs), soft_wrap=True)


def _table(claims: Sequence[ClaimResult], width: int) -> Iterator[Text]:
    """One line for each claim if that fits. If not, the evidence stands under the statement."""
    heading = ("Claim", "Statement", "Status", "Evidence")
    rows = [(c.id, CLAIMS[c.id].summary, c.status, wording.evidence_in_brief(c)) for c in claims]
    widths = [max(map(len, column)) + GAP for column in zip(heading, *rows, strict=True)]
    id_width, summary_width, status_width, _ = widths
    is_wide = sum(widths) - GAP <= width
    for row in (heading, *rows):
        name, summary, status, evidence = row
        marked = (status.ljust(status_width), STYLES.get(status, ""))
        style = "bold" if row is heading else ""
        if is_wide:
            cells = (name.ljust(id_width), summary.ljust(summary_width))
            yield Text.assemble(*cells, marked, evidence, style=style)
            continue
        indent = id_width + status_width
        words = "Statement and evidence" if row is heading else summary
        first, *rest = _wrapped(words, width, indent, indent)
        yield Text.assemble(name.ljust(id_width), marked, first[indent:], style=style)
        yield from rest
        if row is not heading:
            yield from _wrapped(evidence, width, indent + GAP, indent + GAP, style="dim")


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
        first, *rest = wording.evidence_lines(piece)
        style = "" if piece.passed else STYLES[claim.status]
        yield from _wrapped(f"- {first}", width, GAP, 2 * GAP, style)
        for line in rest:
            yield from _wrapped(line, width, 2 * GAP, 3 * GAP)
        if file := counterexample(claim.id, piece):
            yield from _wrapped(f"instance: {file.name}", width, 2 * GAP, 3 * GAP)


def _errata(report: Report, width: int, details: bool) -> Iterator[Text]:
    """Beside some of the claims, only the errata that name one of them."""
    listed = [
        erratum
        for erratum in report.errata
        if wording.is_everything(report)
        or not erratum.confirmed
        or any(_is_about(erratum, claim) for claim in report.claims)
    ]
    if listed:
        hint = "" if details else " Add --details for the witness and the repair of each."
        yield from _wrapped(f"Errata. {wording.ERRATA_NOTE}{hint}", width, style="bold")
    for erratum in listed:
        mark = "" if erratum.confirmed else "NOT CONFIRMED in this run. "
        style = "" if erratum.confirmed else STYLES["refuted"]
        yield from _wrapped(f"- {mark}{wording.slip(erratum)}", width, 0, GAP, style)
        if details or not erratum.confirmed:
            yield from _wrapped(f"Witness: {erratum.witness}", width, 2 * GAP, 2 * GAP)
        if details:
            yield from _wrapped(f"Repair: {erratum.repair}", width, 2 * GAP, 2 * GAP)
    if others := len(report.errata) - len(listed):
        count = wording.counted(others, "erratum", "errata")
        yield from _wrapped(
            f"A run of all claims lists {count} from elsewhere in the paper.", width
        )


def _is_about(erratum: Erratum, claim: ClaimResult) -> bool:
    number = re.search(r"\d\.\d", claim.id)
    return (number[0] if number else claim.id.replace("-", " ")) in erratum.where.lower()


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
