"""A packing, the bounds beside it and the trace that led to it, as table rows and as JSON."""

from collections.abc import Iterable, Sequence
from typing import Any

from subknap.analysis.trace import Event
from subknap.numbers import text
from subknap.optima import Bound
from subknap.packing import Packing
from subknap.render.names import listed, printable
from subknap.render.numbers import at_least, at_most, readable
from subknap.render.tables import aligned


def packing_rows(packing: Packing, most_names: int | None = None) -> list[tuple[str, str]]:
    return [
        ("items", listed(packing.items, most_names)),
        ("size", readable(packing.size)),
        ("value", readable(packing.value)),
    ]


def bound_rows(bound: Bound) -> list[tuple[str, str]]:
    return [
        ("optimum", f"at most {at_most(bound.upper_bound)}"),
        ("ratio", f"at least {at_least(bound.ratio_at_least)}"),
    ]


def packing_json(packing: Packing) -> dict[str, Any]:
    items = list(map(str, packing.items))
    return {"items": items, "size": text(packing.size), "value": text(packing.value)}


_COLUMNS = ("step", "item", "gain", "size", "density", "reason")
_NAMES_SHOWN = 8


def reason_text(event: Event) -> str:
    words, *facts = event.reason
    return words.format(
        *(
            listed(fact, _NAMES_SHOWN) if isinstance(fact, tuple) else readable(fact)
            for fact in facts
        )
    )


def trace_table(events: Iterable[Event]) -> str:
    rows: list[Sequence[str]] = [_COLUMNS]
    for event in events:
        numbers = [readable(n) for n in (event.gain, event.size, event.density) if n is not None]
        rivals = ", ".join(f"{printable(n)} {readable(d)}" for n, d in event.rivals.items())
        reason = reason_text(event) + (f" (others: {rivals})" if rivals else "")
        about = [printable(event.item), *numbers] if numbers else []
        rows.append([event.action, *about, reason])
    return aligned(rows)


def trace_json(events: Iterable[Event]) -> list[dict[str, Any]]:
    steps = []
    for event in events:
        step: dict[str, Any] = {"action": event.action, "reason": reason_text(event)}
        numbers = {"gain": event.gain, "size": event.size, "density": event.density}
        if known := {key: text(number) for key, number in numbers.items() if number is not None}:
            rivals = {str(name): text(density) for name, density in event.rivals.items()}
            step |= {"item": str(event.item), **known, "rivals": rivals}
        steps.append(step)
    return steps
