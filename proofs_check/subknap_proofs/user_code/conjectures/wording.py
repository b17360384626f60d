"""The result of `check` for people and as JSON."""

from textwrap import fill
from typing import TYPE_CHECKING, Any

from subknap.inputs.native import to_native
from subknap.numbers import Exact, text
from subknap.render.instance import instance_lines

if TYPE_CHECKING:
    from subknap_proofs.user_code.conjectures.results import Checked

_COUNTS = ("items", "instances", "cases", "cases_met", "paths", "paths_met")


def coverage(items: int, curvature: Exact, empty: bool, division: str | None) -> str:
    words = (
        f"every instance of {'at most' if empty else 'at least 1 and at most'} {items} "
        f"item{'s' * (items > 1)} called 1, 2, …: all positive "
        "sizes, every capacity above 0, and every monotone submodular f"
        + (f" of curvature at most {text(curvature)}" if curvature < 1 else "")
        + ", with ties and worthless items"
    )
    if division:
        words += (
            f". {division} divides with /, which rounds two ints to a float. So this covers only "
            "whole sizes, values and capacities, and only while the quotients and what they are "
            "compared with have numerators and denominators below 2^26. Fraction(a, b) lifts that"
        )
    return words


def checked_text(result: "Checked") -> str:
    rows = {"status": result.status, "reason": result.reason, "covers": result.covers}
    for label, count, what, met in (
        ("search", result.cases, f"capacities on {result.instances:,} instances", result.cases_met),
        ("symbolic", result.paths, "path" + "s" * (result.paths > 1), result.paths_met),
    ):
        meeting = f", of which {met:,} met the hypothesis" if result.has_hypothesis else ""
        rows[label] = f"{count:,} {what}{meeting}" if count else None
    lines = [
        fill(f"{label:<10}{words}", 100, subsequent_indent=" " * 10, break_on_hyphens=False)
        for label, words in rows.items()
        if words
    ]
    if result.instance is not None:
        lines += ["", *instance_lines(result.instance)]
    return "\n".join(lines)


def checked_json(result: "Checked") -> dict[str, Any]:
    return {
        "status": result.status,
        "reason": result.reason,
        "covers": result.covers,
        "instance": None if result.instance is None else to_native(result.instance),
        "capacity": None if result.capacity is None else text(result.capacity),
        **{key: getattr(result, key) for key in _COUNTS},
    }
