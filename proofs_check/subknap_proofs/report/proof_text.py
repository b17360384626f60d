"""A claim and its proof for the terminal."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from subknap_proofs.claim import Claim
from subknap_proofs.coq.statements import statements_of
from subknap_proofs.evidence import Erratum
from subknap_proofs.report.explaining import Explanation, Line, Part, Preface

FALSE_TWIN = (
    "A false twin is a claim with one small change that makes it false, such as a larger constant "
    "or a hypothesis dropped. The check that accepts the claim must reject its twins, which shows "
    "that it can fail."
)
_FINITE = "This claim is finite, so `subknap verify` proves it by exact computation, with no axiom."
_LABEL = len("for all ")


class TextLine(NamedTuple):
    text: str
    is_heading: bool = False


def coverage_by_coq(claim: Claim) -> str:
    """Say how far `certify` covers the claim."""
    if statements_of(claim.id):
        return "`subknap certify` has Coq prove this, with the definitions of Statements.v:"
    if claim.theorems:
        return "Statements.v leaves this claim out. `subknap certify` checks its formal statement."
    return "Coq does not check this claim."


def proof_text(
    claim: Claim, proof: Explanation, errata: Sequence[Erratum], width: int
) -> Iterator[TextLine]:
    for piece in _pieces(claim, proof, errata):
        if isinstance(piece, TextLine):
            yield piece
        else:
            lead, text = piece
            margin = " " * len(lead)
            lines = textwrap.wrap(
                text, width, initial_indent=lead, subsequent_indent=margin, break_on_hyphens=False
            )
            yield from map(TextLine, lines)


# A row as it is, or what leads a paragraph and the paragraph.
_Piece = TextLine | tuple[str, str]
_GAP = TextLine("")


def _pieces(claim: Claim, proof: Explanation, errata: Sequence[Erratum]) -> Iterator[_Piece]:
    yield TextLine(claim.title, True)
    yield "", claim.statement
    yield from _heading("In Coq")
    yield "", coverage_by_coq(claim)
    for statement in statements_of(claim.id):
        yield from map(TextLine, ["", *textwrap.indent(statement.text, "  ").splitlines()])
    if errata:
        yield from _heading("Errata in the paper's text here. None makes the claim false")
    for erratum in errata:
        yield _GAP
        mark = "" if erratum.confirmed else ", NOT CONFIRMED"
        yield "  ", f"[{erratum.id}] {erratum.where} ({erratum.grade}{mark})"
        yield "      ", f"The paper says: {erratum.printed}"
        yield "      ", f"Witness: {erratum.witness}"
        yield "      ", f"Repair: {erratum.repair}"
    if not proof.statements:
        yield from (_GAP, ("", _FINITE))
        return
    yield from _heading("Idea")
    yield "", proof.idea
    if proof.rests_on:
        yield "", f"It cites these claims: {', '.join(proof.rests_on)}."
    yield from _preface(proof.argument.preface, "Notation", "Definitions")
    yield from _heading("Formal statement")
    yield from _lines(proof.statements)
    yield from _heading("Proof")
    yield from _passages(proof.argument)
    yield from _heading("False twins")
    yield "", FALSE_TWIN
    yield from _lines(proof.false_twins)
    for title, part in (
        ("General lemmas that the proof cites", proof.general_lemmas),
        ("Axioms that it rests on, those of the cited claims included", proof.axioms),
    ):
        if part.passages:
            yield from _heading(title)
            yield from _preface(part.preface, "Further notation", "Further definitions")
            yield from _passages(part)


def _heading(title: str) -> Iterator[_Piece]:
    yield from (_GAP, TextLine(title, True))


def _preface(preface: Preface, notation: str, definitions: str) -> Iterator[_Piece]:
    if preface.notation:
        yield from _heading(notation)
        column = min(max(len(entry.symbol) for entry in preface.notation), 20)
        yield from ((f"  {entry.symbol:<{column}}  ", entry.words) for entry in preface.notation)
    if preface.definitions:
        yield from _heading(definitions)
        yield from _lines(preface.definitions)


def _lines(lines: Iterable[Line]) -> Iterator[_Piece]:
    for line in lines:
        yield _GAP
        yield from _line(line, 2)


def _passages(part: Part) -> Iterator[_Piece]:
    for passage in part.passages:
        yield _GAP
        yield from _line(passage.lemma, 2)
        for step in passage.steps:
            yield from _line(step, 6)
            if step.uses:
                yield f"{'from ':>{8 + _LABEL}}", ", ".join(step.uses)
        if passage.lemma.uses:
            yield " " * 6, f"It follows from {', '.join(passage.lemma.uses)}."


def _line(line: Line, indent: int) -> Iterator[_Piece]:
    yield " " * indent, f"[{line.name}] {line.words}"
    for label, text in line.rows:
        yield f"{' ' * (indent + 2)}{label:>{_LABEL - 1}} ", text
