"""Users' own algorithms in a profile: their names, and the capacities at which they run."""

from collections.abc import Iterable, Mapping
from math import lcm
from typing import TypeAlias

from subknap.analysis.segments import Segment
from subknap.analysis.steps import Steps
from subknap.analysis.subsets import Subsets
from subknap.analysis.user_algorithms import UserAlgorithm, UserPolicy, name_of, packing_by
from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact, ratio, shown, simplest
from subknap.progress import Progress

UserAlgorithms: TypeAlias = UserAlgorithm | Iterable[UserAlgorithm] | Mapping[str, UserAlgorithm]


def by_column(algorithms: UserAlgorithms) -> dict[str, UserAlgorithm]:
    """Give each algorithm the name of its column. A name that is taken gets a number."""
    if isinstance(algorithms, Mapping):
        named = list(algorithms.items())
    elif isinstance(algorithms, Iterable) and not isinstance(algorithms, str):
        named = [(name_of(algorithm), algorithm) for algorithm in algorithms]
    else:
        named = [(name_of(algorithms), algorithms)]
    columns: dict[str, UserAlgorithm] = {}
    for name, algorithm in named:
        if not callable(algorithm):
            raise InputError(
                f"algorithms: {shown(algorithm)} is not a function of an instance and a capacity"
            )
        if not isinstance(name, str) or not name.isidentifier() or name.startswith("_"):
            raise InputError(f"algorithms: {shown(name)} cannot head a column; use one like mine_1")
        column, number = name, 1
        while column in columns or column == "from" or hasattr(Segment, column):
            column = f"{name}_{(number := number + 1)}"
        columns[column] = algorithm
    return columns


def user_steps(
    algorithm: UserAlgorithm,
    instance: Instance,
    subsets: Subsets,
    sizes: list[Exact],
    report: Progress,
) -> Steps:
    """Run the algorithm at each of the sizes, and record its value as a step function.

    That is exact for a policy, whose answers change only where some set begins to fit. Any other
    algorithm may do more with the capacity, so it also runs just below each size.
    """
    capacities = set(sizes)
    if not isinstance(algorithm, UserPolicy):
        unit = ratio(1, lcm(*(size.denominator for size in instance.sizes)))
        capacities |= {simplest(size - unit) for size in sizes if size > unit}
    steps = Steps()
    for done, capacity in enumerate(sorted(capacities)):
        report(done, len(capacities))
        value = packing_by(algorithm, instance, capacity).value
        steps.append(subsets.scaled_size(capacity), subsets.scaled_value(value))
    return steps


def user_values(
    algorithms: Mapping[str, UserAlgorithm], instance: Instance, capacity: Exact
) -> tuple[tuple[str, Exact], ...]:
    return tuple((name, packing_by(a, instance, capacity).value) for name, a in algorithms.items())
