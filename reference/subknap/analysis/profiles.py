"""How good each algorithm is on one instance, over all capacities."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import lru_cache, partial

from subknap.analysis.baselines import single_valuable
from subknap.analysis.sampling import sample_capacities, sampled_segments
from subknap.analysis.segments import Profile, Robustness, Segment
from subknap.analysis.steps import (
    Steps,
    algorithm_steps,
    lowest_ratio,
    optimum_steps,
    skipping_steps,
)
from subknap.analysis.subsets import Subsets, require_a_valuable_item, set_sizes
from subknap.analysis.user_algorithms import UserPolicy
from subknap.analysis.user_columns import UserAlgorithms, by_column, user_steps, user_values
from subknap.api import ALGORITHMS
from subknap.errors import InputError, LimitError
from subknap.instance import Instance
from subknap.numbers import Exact, NumberLike, non_negative, shown, simplest
from subknap.progress import Progress, silent

PROFILE_ITEMS = 20
PROFILE_CAPACITIES = 10_000
_BASELINES = ("greedy", "kawase")


def profile(
    instance: Instance,
    capacities: Iterable[NumberLike] | None = None,
    *,
    algorithms: UserAlgorithms = (),
    baselines: bool = False,
    time_limit: NumberLike | None = None,
    report: Progress = silent,
) -> Profile:
    """Compare the policy, AGreedy and MGreedy with the optimum at every capacity.

    Your own f is called once on each set, and is checked unless it has `validate="off"`.

    Parameters
    ----------
    capacities
        Look only at these. The result is then a sample, as it is for more than 20 items: it has a
        certified lower bound on the ratio at each capacity, and no robustness factor.
    algorithms
        Your own functions of an instance and a capacity, in a list or by name. Each runs at the
        size of every set, so more than 10,000 such sizes give a sample too.
    baselines
        Add the skipping greedy, as `greedy`, and the policy of Kawase et al., as `kawase`.
    time_limit
        Seconds of search for each optimum of a sample, which tighten its bounds.

    Returns
    -------
    Profile
        It has the JSON keys of `subknap profile` as attributes; a segment has `capacity` in place
        of `from`, and a `ratio`. Each of `factors` has a `factor` and a `capacity`. `lowest` is the
        worst segment, `algorithms` names the columns, and `policies` those that never see B.

    Examples
    --------
    >>> import subknap
    >>> found = subknap.profile(subknap.load("example:figure-4"))
    >>> found.robustness, found.worst_capacity
    (Fraction(19, 24), 15)
    """
    require_a_valuable_item(instance)
    chosen = None if capacities is None else _read_capacities(capacities)
    users = by_column(algorithms)
    sizes = set_sizes(instance, PROFILE_CAPACITIES) if users and not chosen else []
    if sizes is None:
        chosen = sample_capacities(instance)
    factors = {}
    seconds = None if time_limit is None else non_negative(time_limit, "time limit")
    subsets = None
    if len(instance.problem.items) <= PROFILE_ITEMS:
        # Chosen capacities can do without a table whose numbers are too long.
        with suppress(LimitError) if chosen else nullcontext():
            subsets = Subsets(instance, report)
    if subsets is None:
        chosen = chosen or sample_capacities(instance)
        segments = sampled_segments(instance, chosen, baselines, users, report, seconds)
    else:
        optimum = optimum_steps(subsets)
        steps = _steps_by_column(subsets, optimum, baselines, report)
        if chosen is None:
            for name, one in users.items():
                steps[name] = user_steps(one, instance, subsets, sizes or [], report)
            for name, earned in steps.items():
                factor, start = lowest_ratio(earned, optimum)
                factors[name] = Robustness(simplest(factor), subsets.true_size(start))
            starts = sorted({s for each in (optimum, *steps.values()) for s in each.starts} - {0})
            places = [(start, subsets.true_size(start)) for start in starts]
        else:
            places = [(subsets.scaled_size(capacity), capacity) for capacity in chosen]
        segments = _segments(subsets, optimum, steps, places, report)
        if chosen and users:
            segments = [replace(s, own=user_values(users, instance, s.capacity)) for s in segments]
    baselines_run = [name for name in _BASELINES if getattr(segments[0], name) is not None]
    return Profile(
        tuple(segments),
        sampled=chosen is not None,
        algorithms=(*ALGORITHMS, *baselines_run, *users),
        factors=factors,
        policies=(
            *(name for name, one in ALGORITHMS.items() if one.is_policy),
            *baselines_run,
            *(name for name, one in users.items() if isinstance(one, UserPolicy)),
        ),
        source=instance.curvature if chosen is None else instance,
    )


def _read_capacities(capacities: Iterable[NumberLike]) -> list[Exact]:
    if isinstance(capacities, str) or not isinstance(capacities, Iterable):
        raise InputError(f"capacities: expected a list of numbers, but got {shown(capacities)}")
    found = set()
    for place, capacity in enumerate(capacities, start=1):
        if place > PROFILE_CAPACITIES:
            raise LimitError(
                f"capacities: there are more than {PROFILE_CAPACITIES:,}; give fewer at a time"
            )
        found.add(non_negative(capacity, f"capacities, number {place}"))
    if not found:
        raise InputError("capacities: the list is empty; give at least one, or leave it out")
    return sorted(found)


def _steps_by_column(
    subsets: Subsets, optimum: Steps, baselines: bool, report: Progress
) -> dict[str, Steps]:
    def kawase() -> Steps:
        first_tries = single_valuable(subsets.problem, lambda at, value: optimum.at(at) > value)
        return skipping_steps(subsets, first_tries)

    makers: dict[str, Callable[[], Steps]] = {
        name: partial(algorithm_steps, subsets, one) for name, one in ALGORITHMS.items()
    }
    if baselines:
        makers |= {"greedy": lambda: skipping_steps(subsets), "kawase": kawase}
    steps: dict[str, Steps] = {}
    for name, make in makers.items():
        report(len(steps), len(makers))
        steps[name] = make()
    return steps


def _segments(
    subsets: Subsets,
    optimum: Steps,
    steps: dict[str, Steps],
    places: Sequence[tuple[Exact, Exact]],
    report: Progress,
) -> list[Segment]:
    """One segment for each of the `places`, which are pairs of a scaled and a true capacity."""
    # Most values last for many segments, and reducing a long fraction is dear.
    true_value = lru_cache(maxsize=64)(subsets.true_value)
    theirs = [name for name in steps if name not in (*ALGORITHMS, *_BASELINES)]
    segments: list[Segment] = []
    for scaled, capacity in places:
        if len(segments) % 4096 == 0:
            report(len(segments), len(places))
        best = true_value(optimum.at(scaled))
        values = {name: true_value(earned.at(scaled)) for name, earned in steps.items()}
        own = tuple([(name, values.pop(name)) for name in theirs]) if theirs else ()
        segments.append(Segment(capacity, optimum=best, optimum_at_most=best, own=own, **values))
    return segments
