"""The exact optimum, or certified bounds on it when time runs out."""

from subknap.optima.solving import Bound, Optimum, bound, optimum, upper_bound

__all__ = ["Bound", "Optimum", "bound", "optimum", "upper_bound"]
