"""`worst-case`: the lowest ratio of an algorithm over all f, for given sizes and capacity."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace

from subknap.analysis.user_algorithms import AlgorithmError, UserAlgorithm, name_of
from subknap.api import algorithm_named
from subknap.errors import InputError, InputWarning, LimitError
from subknap.numbers import Exact, NumberLike, in_unit_interval, non_negative, positive, shown
from subknap.progress import Progress, silent
from subknap_proofs.processes.parcels import CannotTravel
from subknap_proofs.processes.workers import Killed, Worker
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.user_code.least_ratio import (
    RUN_SECONDS,
    UndecidedError,
    WorstCase,
    WorstCaseQuery,
    advance,
    warning_on_names,
)
from subknap_proofs.user_code.purity import with_sources
from subknap_proofs.user_code.stand_ins import fatal_fault

MOST_ITEMS = 5
MOST_DIGITS = 200
CALL_SECONDS = 120.0  # of processor time, for a few hundred paths


def worst_case(
    sizes: Iterable[NumberLike],
    capacity: NumberLike,
    curvature: NumberLike,
    algorithm: str | UserAlgorithm = "policy",
    *,
    report: Progress = silent,
) -> WorstCase:
    """Find an algorithm's lowest ratio to the optimum over all f, for fixed sizes and capacity.

    The algorithm runs on symbolic values, down every path, and a linear program gives the lowest
    ratio on each. f ranges over all monotone submodular functions within the curvature.

    Parameters
    ----------
    sizes
        The sizes of up to 5 items.
    capacity
        The capacity, into which at least one item must fit.
    curvature
        The highest curvature that f may have.
    algorithm
        "policy", "agreedy", "mgreedy", or a function `(instance, capacity)` of your own that
        returns names or a `Packing`. Its items are called 1, 2, …, and the ratio holds for these
        names. Other names are tried on a few instances, with a warning if it does worse there.
    report
        Called as `report(paths, None)` to show progress.

    Returns
    -------
    A `WorstCase`, with the exact infimum and a witness that was replayed in exact arithmetic.

    Raises
    ------
    AlgorithmError
        If your algorithm raises, hangs or packs too much on some instance.
    UndecidedError
        If it does something that cannot be followed, or the solver gives no answer.

    Examples
    --------
    >>> from subknap_proofs import worst_case
    >>> worst_case([1, 2], capacity=2, curvature="1/3").ratio
    Fraction(3, 4)
    """
    try:
        query = _query(sizes, capacity, curvature, algorithm)
        with Worker() as worker:
            if callable(algorithm):  # an ordinary bug shows sooner on exact numbers
                worker.run(query.packing, [query.counting_instance], {})
            while isinstance(worst := worker.call(CALL_SECONDS, advance, query), int):
                report(worst, None)
            if callable(algorithm) and (why := worker.run(warning_on_names, (query, worst), {})):
                warnings.warn(why, InputWarning, stacklevel=2)
            return worst
    except CannotTravel as reason:
        raise UndecidedError(str(reason)) from None
    except Killed as killed:
        if killed.doing is None:
            words = "the solver was killed, at its time limit or from outside"
            raise UndecidedError(words) from None
        fault = f"{name_of(algorithm)} {fatal_fault(killed, RUN_SECONDS)}"
        raise AlgorithmError(fault, killed.doing, killed.doing.capacity) from None


def _query(
    sizes: Iterable[NumberLike],
    capacity: NumberLike,
    curvature: NumberLike,
    algorithm: str | UserAlgorithm,
) -> WorstCaseQuery:
    if not callable(algorithm):
        algorithm_named(algorithm)
    if isinstance(sizes, str | bytes | dict) or not isinstance(sizes, Iterable):
        raise InputError(f"sizes: expected a list of numbers, but got {shown(sizes)}")
    listed = list(sizes)
    if not listed:
        raise InputError("sizes: there are none; give one for each item")
    if len(listed) > MOST_ITEMS:
        raise LimitError(
            f"sizes: all f can be searched for at most {MOST_ITEMS} items, not {len(listed)}; "
            "use `subknap tight` for bad instances of any length, or `subknap profile` for one f"
        )
    read = tuple(_short(positive, size, f"size {i}") for i, size in enumerate(listed, start=1))
    known = _short(non_negative, capacity, "capacity")
    if known < min(read):
        raise InputError(
            f"capacity: no item fits into {shown(known)}, so there is no ratio; "
            f"give at least {shown(min(read))}"
        )
    shape = Shape(len(read), read, _short(in_unit_interval, curvature, "curvature"))
    if isinstance(algorithm, str):
        return WorstCaseQuery(shape, known, algorithm)
    # With our algorithms, nearly worthless items stand for worthless ones. With a user's, not.
    return WorstCaseQuery(
        replace(shape, worthless=True, scalable=True), known, with_sources(algorithm)
    )


def _short(read: Callable[[object, str], Exact], value: object, place: str) -> Exact:
    """Read a number, and refuse one that is too long for the solver."""
    number = read(value, place)
    if max(number.numerator, number.denominator) >= 10**MOST_DIGITS:
        raise LimitError(
            f"{place}: needs more than {MOST_DIGITS} digits, the limit of this search; round it"
        )
    return number
