"""What `check` found, for programs and for people."""

from dataclasses import dataclass
from textwrap import fill
from typing import Any, Literal

from subknap.inputs.native import to_native
from subknap.instance import Instance
from subknap.numbers import Exact, text
from subknap.render.instance import instance_lines

_COUNTS = ("items", "instances", "cases", "cases_met", "paths", "paths_met")


@dataclass(frozen=True)
class Checked:
    """The result of `check`. It is true if the status is "bounded" or "tested".

    Attributes
    ----------
    status, reason
        The verdict, and what happened or why the check got no further.
    instance, capacity
        Where the conjecture is false or, if the status is "unknown", where it raised or hung.
    items
        The conjecture held on every path for up to so many items.
    covers
        If the status is "bounded", exactly which instances that stands for, in words.
    instances, cases, cases_met
        The random search's instances, its pairs of an instance and a capacity, and those pairs
        that met the hypothesis.
    paths, paths_met
        The symbolic paths, and those that met the hypothesis.
    """

    status: Literal["refuted", "bounded", "tested", "unknown"]
    reason: str
    instance: Instance | None = None
    capacity: Exact | None = None
    items: int = 0
    covers: str | None = None
    instances: int = 0
    cases: int = 0
    cases_met: int = 0
    paths: int = 0
    paths_met: int = 0
    has_hypothesis: bool = False

    def __bool__(self) -> bool:
        return self.status in ("bounded", "tested")

    def __str__(self) -> str:
        rows = {"status": self.status, "reason": self.reason, "covers": self.covers}
        for label, count, what, met in (
            ("search", self.cases, f"capacities on {self.instances:,} instances", self.cases_met),
            ("symbolic", self.paths, "path" + "s" * (self.paths > 1), self.paths_met),
        ):
            meeting = f", of which {met:,} met the hypothesis" if self.has_hypothesis else ""
            rows[label] = f"{count:,} {what}{meeting}" if count else None
        lines = [
            fill(f"{label:<10}{words}", 100, subsequent_indent=" " * 10, break_on_hyphens=False)
            for label, words in rows.items()
            if words
        ]
        if self.instance is not None:
            lines += ["", *instance_lines(self.instance)]
        return "\n".join(lines)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def checked_json(result: Checked) -> dict[str, Any]:
    return {
        "status": result.status,
        "reason": result.reason,
        "covers": result.covers,
        "instance": None if result.instance is None else to_native(result.instance),
        "capacity": None if result.capacity is None else text(result.capacity),
        **{key: getattr(result, key) for key in _COUNTS},
    }
