"""The hand-written Coq files, and the statements in them, read without Coq.

A statement is a definition that follows a marker such as `(* paper: lemma-2.1 *)`. Nothing here
is trusted: Coq lists the propositions of each file itself, and `certify` compares the two lists.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

# Each file of statements, with the name of what it speaks of and the module that proves it.
STATEMENT_FILES = {
    "Statements": ("Paper", "Bridge"),
    "CodeStatements": ("Code", "CodeBridge"),
    "EngineStatements": ("Engine", "EngineBridge"),
}

_COMMENT = re.compile(r"\(\*(?:(?!\(\*).)*?\*\)", re.DOTALL)
_MARKER = re.compile(r"\(\*\s*(?:paper|code):\s*(\S+?)\s*\*\)\s*")
_DECLARATION = re.compile(
    r"\b(?:Definition|Fixpoint|Record|Inductive|Notation)\s+([\w']+).*?\.(?=\s|\Z) *", re.DOTALL
)
_WORD = re.compile(r"[\w']+")


@dataclass(frozen=True)
class Statement:
    """A marked definition. The generated theorem that proves it has the same name."""

    id: str
    name: str
    file: str
    # Its source with the comment above it, and likewise each definition that it rests on.
    text: str
    definitions: tuple[str, ...]


def hand_written() -> dict[str, str]:
    """The text of every file under theories/, by module."""
    found = (Path(__file__).parent / "theories").rglob("*.v")
    return {one.stem: one.read_text("utf-8") for one in sorted(found, key=lambda one: one.name)}


def statements_of(claim_id: str) -> list[Statement]:
    """What Coq proves of a claim. The list is empty for a claim that is not stated in Coq.

    >>> [(statement.file, statement.name) for statement in statements_of("theorem-4.4")]
    [('Statements.v', 'theorem_4_4')]
    """
    return [one for one in statements_in(hand_written()) if one.id == claim_id]


def statements_in(modules: Mapping[str, str]) -> Iterator[Statement]:
    """The marked definitions, in the order of their files."""
    texts: list[str] = []
    # For each name, the places in `texts` of its definition and of all that this rests on.
    places: dict[str, set[int]] = {}
    for module in STATEMENT_FILES:
        for name, text, code, ids in _declarations(modules.get(module, "")):
            used = set[int]().union(*(places.get(word, ()) for word in _WORD.findall(code)))
            for id in ids:
                definitions = tuple(texts[place] for place in sorted(used))
                yield Statement(id, name, f"{module}.v", text, definitions)
            places[name] = {*used, len(texts)}
            texts.append(text)


def _declarations(source: str) -> Iterator[tuple[str, str, str, list[str]]]:
    """Each declaration's name, its text with and without comments, and the markers above it."""
    code, start = source, 0
    # Comments nest, so the innermost go first. Blanks keep every other character in its place.
    while (fewer := _COMMENT.sub(lambda found: " " * len(found[0]), code)) != code:
        code = fewer
    for found in _DECLARATION.finditer(code):
        above = source[start : found.start()].rpartition("\n\n")[2]
        text = _MARKER.sub("", above + source[found.start() : found.end()])
        yield found[1], text.strip(), found[0], _MARKER.findall(source, start, found.end())
        start = found.end()
