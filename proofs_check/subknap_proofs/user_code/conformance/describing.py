"""The result of `conform` in words. A success is in ASCII, which every test runner can print."""

import shlex
from collections.abc import Mapping

from subknap.analysis.trace import trace
from subknap.analysis.user_algorithms import infeasibility
from subknap.inputs.native import dumps
from subknap.numbers import text
from subknap.paper.alpha import alpha
from subknap.render.names import listed
from subknap.render.numbers import readable, share_text
from subknap.render.packing import trace_table
from subknap.render.tables import aligned
from subknap_proofs.user_code.conformance.checking import (
    Examination,
    LowestRatio,
    Plan,
    WrongAnswer,
)
from subknap_proofs.user_code.conformance.exercise import Exercise
from subknap_proofs.user_code.conformance.rounding import Risk

_NAMES_SHOWN = 20


def success(outcome: Examination) -> str:
    plan = outcome.plan
    if plan.guarantee is None:
        return f"ok: {outcome.cases:,} cases agree ({', '.join(plan.algorithms)}; {plan.kind})"
    demand = "alpha(c)" if plan.guarantee == "alpha" else text(plan.guarantee)
    kept = f"ok: {outcome.cases:,} cases reach {demand} of the optimum ({plan.kind})"
    return f"{kept}\n{_lowest(outcome.lowest)}"


def describe(outcome: Examination, spelling: Mapping[str, str]) -> str:
    """Describe a failure. `spelling` says how the user asks for "floats", and for no "ties"."""
    failure, plan = outcome.failure, outcome.plan
    assert failure is not None
    case = failure.case
    parts = [aligned(_rows(failure, plan).items()), dumps(case.instance).rstrip()]
    if plan.guarantee is None:
        events = trace(case.instance, case.capacity, case.algorithm).events
        parts.append(f"The reference's trace:\n{trace_table(events)}")
    elif outcome.lowest:
        parts.append(_lowest(outcome.lowest))
    if is_near_tie(failure, plan):
        parts.append(
            "Rounding is the likely cause: this case has a comparison that is too close for "
            f"double precision.\nFor code that computes in floats, pass {spelling['floats']}."
        )
    elif failure.fault == "disagreement" and case.has_ties:
        parts.append(
            "This case has equal densities, where the item listed first must win.\n"
            f"For a program with another tie rule, pass {spelling['ties']}."
        )
        if plan.risk(case):
            parts[-1] += f"\nIf floats may have made them unequal, pass {spelling['floats']}."
    return "\n\n".join(parts)


def is_near_tie(failure: WrongAnswer, plan: Plan) -> bool:
    return failure.got is not None and plan.risk(failure.case) == Risk.NEAR_TIE


def piped(line: str, command: list[str]) -> str:
    """A shell command that feeds one line to a program."""
    return f"echo {shlex.quote(line)} | {shlex.join(command)}"


def _rows(failure: WrongAnswer, plan: Plan) -> dict[str, str]:
    case, got = failure.case, failure.got
    rows = {"algorithm": case.algorithm} if plan.guarantee is None else {}
    rows["capacity"] = readable(case.capacity)
    if plan.guarantee is None:
        rows["expected"] = _packing(case, case.expected)
    else:
        rows["optimum"] = _packing(case, list(map(str, case.optimum.items)))
    if got is not None:
        rows["got"] = _packing(case, got)
    if failure.fault == "ratio" and (share := case.share(got or [])) is not None:
        curvature = case.instance.curvature
        rows["ratio"] = share_text(share)
        if plan.guarantee == "alpha":
            rows["demanded"] = f"α(c) ≈ {alpha(curvature, 6)}, at curvature {readable(curvature)}"
        elif plan.guarantee is not None:
            rows["demanded"] = share_text(plan.guarantee)
    if failure.error is not None:
        rows["error"] = failure.error
    return rows


def _lowest(lowest: LowestRatio | None) -> str:
    if lowest is None:
        return "No ratio was seen: nothing of value fitted in any case."
    share, curvature = lowest.ratio, lowest.case.instance.curvature
    decimal = "" if share.denominator == 1 else f" (about {float(share):.4f})"
    return f"The lowest ratio seen: {text(share)}{decimal}, at curvature {text(curvature)}."


def _packing(case: Exercise, names: list[str]) -> str:
    if flaw := infeasibility(case.instance, names, case.capacity):
        return f"{listed(names, _NAMES_SHOWN)}, {flaw}"
    size, value = case.instance.size(names), case.instance.value(names)
    return f"{listed(names, _NAMES_SHOWN)} (size {readable(size)}, value {readable(value)})"
