"""Checking a Python callable from within a test."""

import json
import traceback
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from subknap.formats.native import from_native
from subknap.instance import Instance
from subknap.numbers import text
from subknap.packing import Packing
from subknap_proofs.conformance.case import Case
from subknap_proofs.conformance.checking import DEFAULT_CASES, NoAnswerError, Plan, check
from subknap_proofs.conformance.describing import describe, piped


def assert_conforms(
    solve: Callable[[Instance, Any], Packing | Iterable[Hashable]],
    algorithm: str = "policy",
    *,
    kind: str = "coverage",
    ties: bool = True,
    ordered: bool = False,
    fractions: bool = False,
    seed: int = 0,
    cases: int = DEFAULT_CASES,
) -> None:
    """Raise an AssertionError with a small counterexample unless `solve` agrees with the listing.

    `solve(instance, capacity)` returns the names of the packed items, or a `Packing`. Pass
    `ties=False` if it has another tie rule, `ordered=True` to compare the order of packing too,
    and `fractions=True` for sizes, probabilities and curvatures that are not whole numbers.
    """
    __tracebackhide__ = True

    def answer(case: Case) -> list[str]:
        # A copy, so that nothing that `solve` does to it can change the expected answer.
        instance = from_native(case.document)
        try:
            result = solve(instance, case.capacity)
            return list(map(str, result.items if isinstance(result, Packing) else result))
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            raise NoAnswerError(f"{error!r} at {place.filename}:{place.lineno}") from error

    plan = Plan([algorithm], kind, ties, ordered, fractions, seed, cases)
    if failure := check(answer, plan).failure:
        case = failure.case
        flags = ["--capacity", text(case.capacity), "--algorithm", algorithm, "--trace"]
        replay = piped(json.dumps(case.document), ["subknap", "solve", "-", *flags])
        raise AssertionError(
            f"the implementation disagrees with the reference\n\n{describe(failure)}\n\n"
            f"Replay it on the reference:\n  {replay}"
        )
