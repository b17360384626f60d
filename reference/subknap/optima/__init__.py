"""The exact optimum, or certified bounds on it when time runs out."""

from subknap.optima.solving import Optimum, optimum, upper_bound

__all__ = ["Optimum", "optimum", "upper_bound"]
