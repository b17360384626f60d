"""The worst case of an algorithm over all f, for given sizes, capacity and curvature."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from subknap.api import algorithm_named
from subknap.errors import InputError, LimitError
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
from subknap.user_algorithms import AlgorithmError, OwnAlgorithm, name_of
from subknap_proofs.processes.parcels import CannotTravel, Parcel
from subknap_proofs.processes.workers import Killed, Worker
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.user_code.worst_cases.least_ratio import (
    RUN_SECONDS,
    TOLERANCE,
    Infimum,
    Setup,
    advance,
    own_instance,
    packed_in_worker,
)

MOST_ITEMS = 5
MOST_DIGITS = 200
CALL_SECONDS = 120.0  # of processor time, for a few hundred paths


class UndecidedError(RuntimeError):
    """The search gave no answer that could be confirmed."""


@dataclass(frozen=True)
class WorstCase:
    """The infimum `ratio`, and an instance on which `packing` over `optimum` is within 1e-6."""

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
    algorithm: str | OwnAlgorithm = "policy",
    *,
    report: Callable[[int, int | None], None] = lambda done, total: None,
) -> WorstCase:
    """The lowest ratio to the optimum over all monotone submodular f of at most this curvature.

    `algorithm` is the name of one of ours, or a function `(instance, capacity)` of your own.

    >>> from subknap_proofs import worst_case
    >>> worst_case([1, 2], capacity=2, curvature="1/3").ratio
    Fraction(3, 4)
    """
    try:
        setup = _setup(sizes, capacity, curvature, algorithm)
        with Worker() as worker:
            if isinstance(setup.algorithm, Parcel):  # a plain fault shows soonest on plain numbers
                counts = [mask.bit_count() for mask in range(1 << setup.shape.items)]
                worker.run(packed_in_worker, (setup.algorithm, own_instance(setup, counts)), {})
            infimum = _answer(worker, setup, report)
            if isinstance(setup.algorithm, Parcel):
                instance = own_instance(setup, infimum.values)
                packing = worker.run(packed_in_worker, (setup.algorithm, instance), {})
            else:
                named = {str(i): size for i, size in enumerate(setup.shape.sizes or (), start=1)}
                instance = Instance.table(named, infimum.values, capacity=setup.capacity)
                packing = algorithm_named(algorithm).pack(instance)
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
    worst = WorstCase(infimum.ratio, instance, packing, optimum(instance), infimum.paths)
    excess = worst.witness_ratio - worst.ratio
    if not 0 <= excess <= TOLERANCE or instance.curvature > setup.shape.curvature:
        raise UndecidedError("the solver's witness does not replay in exact arithmetic")
    return worst


def _answer(worker: Worker, setup: Setup, report: Callable[[int, int | None], None]) -> Infimum:
    while isinstance(answer := worker.call(CALL_SECONDS, advance, setup), int):
        report(answer, None)
    if isinstance(answer, str):
        raise UndecidedError(answer)
    return answer


def _setup(
    sizes: Iterable[NumberLike],
    capacity: NumberLike,
    curvature: NumberLike,
    algorithm: str | OwnAlgorithm,
) -> Setup:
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
        return Setup(shape, known, algorithm)
    # For our algorithms a worthless item is a limit of others. A user's may treat it apart.
    return Setup(replace(shape, worthless=True, scalable=True), known, Parcel.of(algorithm))


def _short(read: Callable[[object, str], Exact], value: object, place: str) -> Exact:
    number = read(value, place)
    if max(number.numerator, number.denominator) >= 10**MOST_DIGITS:
        raise LimitError(
            f"{place}: needs more than {MOST_DIGITS} digits, the limit of this search; round it"
        )
    return number
