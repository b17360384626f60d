"""The one writer of tables as text, and the one as HTML. Every cell is plain text."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple, TypeAlias

TextRows: TypeAlias = Sequence[Sequence[str]]

_LONGEST_CELL = 400
# Notebooks typeset what stands between dollar signs, unless it has one of these classes.
_NO_MATHEMATICS = "tex2jax_ignore mathjax_ignore"


class NotebookTable(NamedTuple):
    """A table in a notebook. Without a header, the first cell of each row names the row."""

    rows: TextRows
    header: Sequence[str] = ()


def aligned(rows: Iterable[Sequence[str]], *, right: bool = False) -> str:
    """The rows as lines, with two blanks between columns.

    Unless the cells are set to the right, a row's last cell may run across the columns after it.
    """
    listed = list(rows)
    widths: dict[int, int] = {}
    for row in listed:
        for column, cell in enumerate(row if right else row[:-1]):
            widths[column] = max(widths.get(column, 0), len(cell))
    pad = str.rjust if right else str.ljust
    lines = ("  ".join(pad(cell, widths.get(at, 0)) for at, cell in enumerate(r)) for r in listed)
    return "\n".join(map(str.rstrip, lines))


def notebook_bundle(blocks: Iterable[NotebookTable | str]) -> dict[str, str]:
    """Tables and text as HTML and as plain text. Text of several lines keeps its layout."""
    html, plain = [], []
    for block in filter(None, blocks):
        if isinstance(block, str):
            tag = "pre" if "\n" in block else "p"
            plain.append("\n".join(map(_cut, block.split("\n"))))
            html.append(f"<{tag}>{escape(plain[-1])}</{tag}>")
            continue
        head = [list(map(_cut, block.header))] if block.header else []
        rows = [list(map(_cut, row)) for row in block.rows]
        plain.append(aligned(head + rows))
        html.append(
            f'<table style="margin-left:0"><thead>{_html_rows(head, len(block.header))}</thead>'
            f"<tbody>{_html_rows(rows, 0 if head else 1)}</tbody></table>"
        )
    page = f'<div class="{_NO_MATHEMATICS}">{"".join(html)}</div>'
    return {"text/html": page, "text/plain": "\n".join(plain)}


def _html_rows(rows: TextRows, heading_cells: int) -> str:
    def cell(place: int, content: str) -> str:
        tag = "th" if place < heading_cells else "td"
        return f'<{tag} style="text-align:left">{escape(content)}</{tag}>'

    return "".join(f"<tr>{''.join(map(cell, range(len(row)), row))}</tr>" for row in rows)


def _cut(words: str) -> str:
    return words if len(words) <= _LONGEST_CELL else f"{words[:_LONGEST_CELL]}…"
