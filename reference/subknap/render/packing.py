"""A packing, and what is known of the optimum beside it, as rows of a table and as JSON."""

from typing import TYPE_CHECKING, Any

from subknap.numbers import text
from subknap.packing import Packing
from subknap.render.names import listed
from subknap.render.numbers import at_least, at_most, readable

if TYPE_CHECKING:
    from subknap.optima import Bound


def packing_rows(packing: Packing, most_names: int | None = None) -> list[tuple[str, str]]:
    return [
        ("items", listed(packing.items, most_names)),
        ("size", readable(packing.size)),
        ("value", readable(packing.value)),
    ]


def bound_rows(bound: "Bound") -> list[tuple[str, str]]:
    return [
        ("optimum", f"at most {at_most(bound.upper_bound)}"),
        ("ratio", f"at least {at_least(bound.ratio_at_least)}"),
    ]


def packing_json(packing: Packing) -> dict[str, Any]:
    items = list(map(str, packing.items))
    return {"items": items, "size": text(packing.size), "value": text(packing.value)}
