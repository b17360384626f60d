"""A fixed set of instances with their right answers, for projects that cannot run Python."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from subknap.api import ALGORITHMS
from subknap.inputs.examples import example
from subknap.inputs.native import to_native
from subknap.instance import Instance
from subknap.numbers import Exact, text
from subknap.objectives.table import members, tabulate
from subknap.paper import greedy, policy
from subknap.paper.alpha import alpha, alpha_root
from subknap_proofs.drawing.instances import KINDS, documents_with_capacities
from subknap_proofs.drawing.sketches import FOR_EXACT_NUMBERS
from subknap_proofs.user_code.conformance.exercise import Exercise
from subknap_proofs.user_code.conformance.rounding import risk_to_listing

FORMAT = "subknap-vectors/1"

_PLACES = 100
_CURVATURES = ["0", "1/1000000", "1/100", "1/10", "1/4", "1/3", "1/2", "2/3", "4/5", "9/10", "1"]
_FIGURE_4_CAPACITIES = [4, 5, 10, 11, 12, 15, 20, 22, 27, 32]
_CAPACITIES_DRAWN = 5


def vectors() -> dict[str, Any]:
    """The test vectors. The listings give the answers, and trying all sets gives the optimum."""
    alphas = [
        {"curvature": c, "alpha": f"{alpha(c, _PLACES):f}", "root": f"{alpha_root(c, _PLACES):f}"}
        for c in _CURVATURES
    ]
    return {"format": FORMAT, "alpha": alphas, "instances": list(_entries())}


def vectors_text(document: dict[str, Any]) -> str:
    """The vectors as JSON with one entry a line, so that two files are easy to compare."""
    parts = [f'"format": {json.dumps(document["format"])}']
    for key in ("alpha", "instances"):
        parts.append(f'"{key}": [\n' + ",\n".join(map(json.dumps, document[key])) + "\n]")
    return "{\n" + ",\n".join(parts) + "\n}\n"


def _entries() -> Iterator[dict[str, Any]]:
    figure = example("figure-4")
    yield _entry("figure-4", to_native(figure), figure, _FIGURE_4_CAPACITIES)
    for seed, kind in enumerate(KINDS):
        fractions = kind in ("influence", "tightness")
        drawn = documents_with_capacities(seed, kind, FOR_EXACT_NUMBERS, fractions)
        count = len(FOR_EXACT_NUMBERS) * (3 if kind == "coverage" else 1)
        for number, (document, instance, capacity) in enumerate(islice(drawn, count), start=1):
            capacities = sorted({capacity() for _ in range(_CAPACITIES_DRAWN)})
            yield _entry(f"{kind}-{number}", document, instance, capacities)


def _entry(
    label: str, document: dict[str, Any], instance: Instance, capacities: Iterable[Exact]
) -> dict[str, Any]:
    problem = instance.problem
    values = tabulate(problem.f, len(instance))
    sizes = [problem.size(members(mask)) for mask in range(len(values))]

    def answers(capacity: Exact) -> dict[str, Any]:
        row: dict[str, Any] = {"capacity": text(capacity)}
        for case in (Exercise(document, instance, name, capacity) for name in ALGORITHMS):
            row[case.algorithm] = {
                "items": case.expected,
                "value": text(instance.value(case.expected)),
                "ties": case.has_ties,
                "near_ties": bool(risk_to_listing(case)),
            }
        best = max(value for value, size in zip(values, sizes, strict=True) if size <= capacity)
        return row | {"optimum": {"value": text(best)}}

    order = (step.item for step in greedy.greedy_order(problem, problem.items, ()))
    return {
        "id": label,
        "instance": document,
        "curvature": text(instance.curvature),
        "greedy_order": list(instance.named(order)),
        "starting_policy": list(instance.named(policy.starting_policy(problem, problem.items))),
        "indispensable": list(instance.named(greedy.indispensable(problem))),
        "cases": list(map(answers, capacities)),
    }
