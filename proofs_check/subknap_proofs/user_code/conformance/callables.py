"""Checking a Python callable from within a test."""

import json
from contextlib import suppress
from dataclasses import replace

from subknap.analysis.user_algorithms import AlgorithmError, UserAlgorithm, items_by
from subknap.inputs.native import from_native
from subknap.instance import Instance
from subknap.numbers import NumberLike, in_unit_interval, text
from subknap_proofs.drawing.instances import renamed
from subknap_proofs.user_code.conformance.checking import (
    DEFAULT_CASES,
    Examination,
    Guarantee,
    NoAnswerError,
    Plan,
)
from subknap_proofs.user_code.conformance.describing import describe, piped, success
from subknap_proofs.user_code.conformance.exercise import Exercise

_SPELLING = {"floats": "floats=True", "ties": "ties=False"}
_CASES_WITH_DEFAULT_NAMES = 100


def assert_conforms(
    solve: UserAlgorithm,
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
    """Test your implementation of one of the paper's algorithms against its listing.

    The cases have at most 12 items, called i1, i2, …, and aim at exact fits, ties and other hard
    places. The first 100 are then repeated with the default names 0, 1, …, unless `solve` cannot
    run on those. Capacity 0 and an instance without items are tried too: a wrong answer fails
    there, while an exception is only printed. A pass is a test, not a proof.

    Parameters
    ----------
    solve
        A function `(instance, capacity)` that returns the names of the packed items, or a
        `Packing`. It runs in your process, so nothing stops it if it hangs.
    algorithm
        "policy", "agreedy" or "mgreedy".
    guarantee
        If True, any feasible set will do that is worth α(c) of the optimum. A number such as "1/2"
        demands that share instead. The lowest ratio seen is then printed.
    floats
        Leave out the cases that rounding to double precision could decide.
    kind
        The kind of f: "additive", "coverage", "facility", "influence", "table" or "tightness".
    ties
        If False, leave out the cases with equal densities, for code with another tie rule.
    ordered
        Compare the order of packing too.
    fractions
        Also use sizes, probabilities and curvatures that are not whole numbers.
    seed, cases
        Which cases are drawn, and how many.

    Raises
    ------
    AssertionError
        With a shrunk counterexample, and a command that replays it on the reference.

    Examples
    --------
    >>> import subknap, subknap_proofs
    >>> subknap_proofs.assert_conforms(subknap.mgreedy, "mgreedy", cases=50)
    """
    __tracebackhide__ = True

    def packed(instance: Instance, case: Exercise) -> list[str]:
        try:
            return list(map(str, items_by(solve, instance, case.capacity)))
        except AlgorithmError as error:
            raise NoAnswerError(error.fault) from error

    def answer(case: Exercise) -> list[str]:
        # A copy, so that nothing that `solve` does to it can change the expected answer.
        return packed(from_native(case.document), case)

    def answer_by_default_names(case: Exercise) -> list[str]:
        """Code that was written for text names need not run on numbers, and gets the text."""
        names = {str(number): str(name) for number, name in enumerate(case.instance.names)}
        with suppress(NoAnswerError, KeyError):
            return [names[n] for n in packed(renamed(case.instance, range), case)]
        return answer(case)

    plan = Plan([algorithm], kind, ties, ordered, fractions, seed, cases, floats, _share(guarantee))
    outcome, condition = Examination(answer, plan).run(), ""
    if outcome.failure is None:
        fewer = replace(plan, cases=min(cases, _CASES_WITH_DEFAULT_NAMES))
        if (second := Examination(answer_by_default_names, fewer).run()).failure:
            outcome, condition = second, ", if the items below are called 0, 1, … in their order"
    if failure := outcome.failure:
        case = failure.case
        wanted, verdict = [algorithm, "--trace"], "disagrees with the reference"
        if plan.guarantee is not None:
            wanted, verdict = ["optimum"], "does not keep the guarantee"
        flags = ["--capacity", text(case.capacity), "--algorithm", *wanted]
        replay = piped(json.dumps(case.document), ["subknap", "solve", "-", *flags])
        raise AssertionError(
            f"the implementation {verdict}{condition}\n\n{describe(outcome, _SPELLING)}\n\n"
            f"Replay it on the reference:\n  {replay}"
        )
    if plan.guarantee is not None:
        print(success(outcome))
    for note in outcome.notes.values():
        print(note.encode("ascii", "backslashreplace").decode())


def _share(guarantee: bool | NumberLike | None) -> Guarantee | None:
    if guarantee is None or isinstance(guarantee, bool):
        return "alpha" if guarantee else None
    return in_unit_interval(guarantee, "guarantee")
