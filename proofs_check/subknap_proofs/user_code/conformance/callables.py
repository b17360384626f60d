"""Checking a Python callable from within a test."""

import json
import traceback

from subknap.inputs.native import from_native
from subknap.numbers import NumberLike, in_unit_interval, text
from subknap.packing import Packing
from subknap.user_algorithms import OwnAlgorithm
from subknap_proofs.user_code.conformance.checking import (
    DEFAULT_CASES,
    Guarantee,
    NoAnswerError,
    Plan,
    examine,
)
from subknap_proofs.user_code.conformance.describing import describe, piped, success
from subknap_proofs.user_code.conformance.exercise import Exercise

_SETTINGS = {"floats": "floats=True", "ties": "ties=False"}


def assert_conforms(
    solve: OwnAlgorithm,
    algorithm: str = "policy",
    *,
    guarantee: bool | NumberLike | None = False,
    floats: bool = False,
    kind: str = "coverage",
    ties: bool = True,
    ordered: bool = False,
    fractions: bool = False,
    seed: int = 0,
    cases: int = DEFAULT_CASES,
) -> None:
    """Raise an AssertionError with a small counterexample unless `solve` agrees with the listing.

    `solve(instance, capacity)` returns the names of the packed items, or a `Packing`. Pass
    `floats=True` if it computes in double precision, `ties=False` if it has another tie rule,
    `ordered=True` to compare the order of packing too, and `fractions=True` for sizes,
    probabilities and curvatures that are not whole numbers.

    With `guarantee=True`, any feasible set will do that is worth α(c) of the optimum; with a
    number such as "1/2", that share of it. The lowest ratio seen is then printed.

    >>> import subknap, subknap_proofs
    >>> subknap_proofs.assert_conforms(subknap.mgreedy, "mgreedy", cases=50)
    """
    __tracebackhide__ = True

    def answer(case: Exercise) -> list[str]:
        # A copy, so that nothing that `solve` does to it can change the expected answer.
        instance = from_native(case.document)
        try:
            result = solve(instance, case.capacity)
            return list(map(str, result.items if isinstance(result, Packing) else result))
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            raise NoAnswerError(f"{error!r} at {place.filename}:{place.lineno}") from error

    plan = Plan([algorithm], kind, ties, ordered, fractions, seed, cases, floats, _share(guarantee))
    outcome = examine(answer, plan)
    if failure := outcome.failure:
        case = failure.case
        wanted, verdict = [algorithm, "--trace"], "disagrees with the reference"
        if plan.guarantee is not None:
            wanted, verdict = ["optimum"], "does not keep the guarantee"
        flags = ["--capacity", text(case.capacity), "--algorithm", *wanted]
        replay = piped(json.dumps(case.document), ["subknap", "solve", "-", *flags])
        raise AssertionError(
            f"the implementation {verdict}\n\n{describe(outcome, plan, _SETTINGS)}\n\n"
            f"Replay it on the reference:\n  {replay}"
        )
    if plan.guarantee is not None:
        print(success(outcome, plan))


def _share(guarantee: bool | NumberLike | None) -> Guarantee | None:
    if guarantee is None or isinstance(guarantee, bool):
        return "alpha" if guarantee else None
    return in_unit_interval(guarantee, "guarantee")
