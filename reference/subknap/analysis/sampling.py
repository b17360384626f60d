"""A profile at chosen capacities, for instances with too many breakpoints to list."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from itertools import accumulate, islice, takewhile
from time import monotonic

from subknap import optima
from subknap.analysis.baselines import single_valuable, skipping_greedy
from subknap.analysis.segments import Segment
from subknap.analysis.user_algorithms import UserAlgorithm
from subknap.analysis.user_columns import user_values
from subknap.api import ALGORITHMS, agreedy
from subknap.engine.algorithms import lazy_order
from subknap.instance import Instance
from subknap.numbers import Exact, simplest
from subknap.progress import Progress

SAMPLE_SIZE = 24
# The whole greedy order of a callable can take n²/2 calls.
CALLABLE_STEPS = 200
# Kawase et al.'s policy needs optima. This is the total time for searching them.
KAWASE_SECONDS = 20


def sample_capacities(instance: Instance) -> list[Exact]:
    """Choose the capacities of a sample: the instance's own, and a geometric series of round ones.

    The series runs from the smallest size to where the greedy order has gained all there is. For a
    callable it ends after CALLABLE_STEPS items at the latest.
    """
    problem = instance.problem
    useful = takewhile(lambda step: step.gain > 0, lazy_order(problem, problem.items, ()))
    steps = CALLABLE_STEPS if problem.f.is_costly else None
    low = min(problem.sizes[item] for item in problem.items)
    high = problem.size(step.item for step in islice(useful, steps))
    with localcontext(Context(Emin=MIN_EMIN, Emax=MAX_EMAX)) as context:
        first, last = (Decimal(end.numerator) / end.denominator for end in (low, high))
        row = [
            first * (last / first) ** (Decimal(j) / (SAMPLE_SIZE - 1)) for j in range(SAMPLE_SIZE)
        ]
        context.prec = 2
        rounded = [simplest(Fraction(+capacity)) for capacity in row[1:-1]]
    if all(problem.sizes[item].denominator == 1 for item in problem.items):
        rounded = [round(capacity) for capacity in rounded]
    stated = [] if instance.capacity is None else [instance.capacity]
    return sorted({low, simplest(high), *stated, *(c for c in rounded if low < c < high)})


def sampled_segments(
    instance: Instance,
    capacities: Sequence[Exact],
    baselines: bool,
    algorithms: Mapping[str, UserAlgorithm],
    report: Progress,
    time_limit: Exact | None = None,
) -> list[Segment]:
    problem = instance.problem
    report(0, len(capacities))
    first_tries = _single_valuable(instance) if baselines else None
    segments = []
    for capacity in capacities:
        values = {name: one.pack(instance, capacity).value for name, one in ALGORITHMS.items()}
        if baselines:
            values["greedy"] = simplest(problem.f.value(skipping_greedy(problem, capacity)))
        if first_tries is not None:
            packed = skipping_greedy(problem, capacity, first_tries)
            values["kawase"] = simplest(problem.f.value(packed))
        own = user_values(algorithms, instance, capacity)
        reached = max([*values.values(), *dict(own).values()])
        bound = optima.upper_bound(instance, capacity)
        if time_limit and reached < bound:
            found = optima.optimum(instance, capacity, time_limit=time_limit)
            reached, bound = max(reached, found.value), min(bound, found.upper_bound)
        known = bound if reached == bound else None
        segments.append(Segment(capacity, optimum=known, optimum_at_most=bound, own=own, **values))
        report(len(segments), len(capacities))
    return segments


class _Undecided(Exception):
    """An optimum was not pinned down in time."""


def _single_valuable(instance: Instance) -> list[int] | None:
    """The first tries of Kawase et al.'s policy; None if they need an optimum out of reach."""
    problem = instance.problem
    by_size = sorted(problem.items, key=problem.sizes.__getitem__)
    sizes = [problem.sizes[item] for item in by_size]
    best_single = [0, *accumulate(map(problem.single_values.__getitem__, by_size), max)]
    deadline = monotonic() + KAWASE_SECONDS

    def optimum_exceeds(capacity: Exact, value: Exact) -> bool:
        if best_single[bisect_right(sizes, capacity)] > value:
            return True
        if agreedy(instance, capacity).value > value:
            return True
        if optima.upper_bound(instance, capacity) <= value:
            return False
        if (left := deadline - monotonic()) > 0:
            found = optima.optimum(instance, capacity, time_limit=left)
            if found.value > value or found.upper_bound <= value:
                return found.value > value
        raise _Undecided

    try:
        return single_valuable(problem, optimum_exceeds)
    except _Undecided:
        return None
