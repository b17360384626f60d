"""The entry points that the public functions call. They also run on symbolic numbers."""

from subknap import greedy, policy
from subknap.fast.lazy import lazy_order
from subknap.numbers import Number
from subknap.problem import Problem


def mgreedy(problem: Problem, capacity: Number) -> list[int]:
    return greedy.mgreedy(problem, capacity, lazy_order)


def agreedy(problem: Problem, capacity: Number) -> list[int]:
    return greedy.agreedy(problem, capacity, lazy_order)


def run_policy(problem: Problem, fits: policy.Fits) -> list[int]:
    """Asks `fits` the same questions as the listing, in the same order."""
    return policy.adaptive_policy(problem, fits, lazy_order)


def pack_policy(problem: Problem, capacity: Number) -> list[int]:
    return run_policy(problem, policy.knapsack(problem, capacity))


def indispensable(problem: Problem) -> list[int]:
    return greedy.indispensable(problem)
