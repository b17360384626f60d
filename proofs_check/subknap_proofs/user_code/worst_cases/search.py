"""The worst case of an algorithm over all f, for given sizes, capacity and curvature."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from subknap.api import algorithm_named
from subknap.errors import InputError, InputWarning, LimitError
from subknap.instance import Instance
from subknap.numbers import (
    Exact,
    NumberLike,
    in_unit_interval,
    non_negative,
    positive,
    ratio,
    shown,
    simplest,
)
from subknap.optima import optimum
from subknap.packing import Packing
from subknap.user_algorithms import AlgorithmError, UserAlgorithm, name_of
from subknap_proofs.processes.parcels import CannotTravel, Parcel
from subknap_proofs.processes.workers import Killed, Worker
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.user_code.purity import with_sources
from subknap_proofs.user_code.worst_cases.least_ratio import (
    RUN_SECONDS,
    TOLERANCE,
    Infimum,
    Question,
    advance,
    packed_in_worker,
    worse_under_other_names,
)

MOST_ITEMS = 5
MOST_DIGITS = 200
CALL_SECONDS = 120.0  # of processor time, for a few hundred paths


class UndecidedError(RuntimeError):
    """`worst_case` found no answer that it could confirm. The message says why."""


@dataclass(frozen=True)
class WorstCase:
    """The result of `worst_case`.

    Attributes
    ----------
    ratio
        The exact infimum of the algorithm's value over the optimum.
    instance
        A witness, with its capacity. Its `witness_ratio` is at most 1e-6 above the infimum.
    packing, optimum
        What the algorithm packs on the witness, and an optimal set there.
    paths
        How many paths through the algorithm were followed.
    """

    ratio: Exact
    instance: Instance
    packing: Packing
    optimum: Packing
    paths: int

    @property
    def witness_ratio(self) -> Exact:
        return simplest(ratio(self.packing.value, self.optimum.value))


def worst_case(
    sizes: Iterable[NumberLike],
    capacity: NumberLike,
    curvature: NumberLike,
    algorithm: str | UserAlgorithm = "policy",
    *,
    report: Callable[[int, int | None], None] = lambda done, total: None,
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
        question = _question(sizes, capacity, curvature, algorithm)
        with Worker() as worker:
            if isinstance(question.algorithm, Parcel):
                infimum, packing = _of_user(worker, question, question.algorithm, report)
            else:
                infimum = _answer(worker, question, report)
                packing = algorithm_named(algorithm).pack(question.instance(infimum.values))
    except CannotTravel as reason:
        raise UndecidedError(str(reason)) from None
    except Killed as killed:
        if killed.doing is None:
            raise UndecidedError(
                "the solver was killed, at its time limit or from outside"
            ) from None
        fault = (
            f"hangs: no answer in {RUN_SECONDS:g} s" if killed.at_limit else f"crashes: {killed}"
        )
        where = killed.doing
        raise AlgorithmError(f"{name_of(algorithm)} {fault}", where, where.capacity) from None
    instance = question.instance(infimum.values)
    worst = WorstCase(infimum.ratio, instance, packing, optimum(instance), infimum.paths)
    excess = worst.witness_ratio - worst.ratio
    if not 0 <= excess <= TOLERANCE or instance.curvature > question.shape.curvature:
        raise UndecidedError("the solver's witness does not replay in exact arithmetic")
    return worst


def _of_user(
    worker: Worker, question: Question, parcel: Parcel, report: Callable[[int, int | None], None]
) -> tuple[Infimum, Packing]:
    # A plain fault shows soonest on plain numbers.
    counts = [mask.bit_count() for mask in range(1 << question.shape.items)]
    worker.run(packed_in_worker, (parcel, question.instance(counts)), {})
    infimum = _answer(worker, question, report)
    packing = worker.run(packed_in_worker, (parcel, question.instance(infimum.values)), {})
    if worse := worker.run(worse_under_other_names, (parcel, question, infimum), {}):
        lower, instance = worse
        warnings.warn(
            f"the algorithm depends on the names of the items: the ratio {shown(infimum.ratio)} "
            f"holds if they are called 1, 2, …, but with the names {list(instance.names)} it gets "
            f"as little as {shown(lower)}",
            InputWarning,
            stacklevel=3,
        )
    return infimum, packing


def _answer(
    worker: Worker, question: Question, report: Callable[[int, int | None], None]
) -> Infimum:
    while isinstance(answer := worker.call(CALL_SECONDS, advance, question), int):
        report(answer, None)
    if isinstance(answer, str):
        raise UndecidedError(answer)
    return answer


def _question(
    sizes: Iterable[NumberLike],
    capacity: NumberLike,
    curvature: NumberLike,
    algorithm: str | UserAlgorithm,
) -> Question:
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
        return Question(shape, known, algorithm)
    # For our algorithms a worthless item is a limit of others. A user's may treat it apart.
    return Question(replace(shape, worthless=True, scalable=True), known, with_sources(algorithm))


def _short(read: Callable[[object, str], Exact], value: object, place: str) -> Exact:
    """Read a number, and refuse one that is too long for the solver."""
    number = read(value, place)
    if max(number.numerator, number.denominator) >= 10**MOST_DIGITS:
        raise LimitError(
            f"{place}: needs more than {MOST_DIGITS} digits, the limit of this search; round it"
        )
    return number
