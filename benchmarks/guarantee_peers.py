"""apricot and submodlib in the guarantee mode, through the adapters of examples/libraries.py."""

import runpy
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from measuring import Row, require

import subknap
from subknap.numbers import text
from subknap.render.numbers import share_text
from subknap_proofs.user_code.conformance.checking import DEFAULT_CASES, Examination, Plan

HEADER = ["algorithm", "keeps α(c)", f"lowest ratio in {DEFAULT_CASES:,} cases"]
ADAPTERS = Path(__file__).resolve().parents[1] / "examples" / "libraries.py"


def rows() -> Iterator[Row]:
    adapters = runpy.run_path(str(ADAPTERS))
    solvers = {"AGreedy": lambda instance, capacity: subknap.agreedy(instance, capacity).items}
    for library in ("apricot", "submodlib"):
        solvers[library] = adapters[f"by_{library}"]
        solvers[f"{library}, or the best single item"] = partial(_or_best_item, solvers[library])
    for name, solve in solvers.items():
        found = _examined(solve, "alpha")
        # A run stops at its first violation, and none can violate a ratio of 0.
        whole = _examined(solve, 0) if found.failure else found
        require(whole.failure is None, f"{name} must answer each case with a feasible set")
        verdict = "in every case"
        if failure := found.failure:
            case = failure.case
            verdict = (
                f"no: {text(case.share(failure.got))} on {len(case.instance)} items "
                f"of curvature {text(case.instance.curvature)}"
            )
        met = failure is None if name == "AGreedy" else None
        yield Row([name, verdict, share_text(whole.lowest.ratio)], met)


def _examined(solve, guarantee) -> Examination:
    plan = Plan(["agreedy"], floats=True, guarantee=guarantee)
    return Examination(lambda case: list(solve(case.instance, case.capacity)), plan).run()


def _or_best_item(solve, instance, capacity):
    singles = [[name] for name in instance.names if instance.size([name]) <= capacity]
    return max([solve(instance, capacity), *singles], key=instance.value)
