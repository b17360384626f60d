"""The guarantee α(c) of Theorems 3.6 and 4.5, and the root x that defines it."""

from subknap.paper.alpha.expression import alpha_expression
from subknap.paper.alpha.rounding import (
    alpha,
    alpha_and_root,
    alpha_bounds,
    alpha_root,
    at_least_alpha,
    root_bounds,
)

__all__ = [
    "alpha",
    "alpha_and_root",
    "alpha_bounds",
    "alpha_expression",
    "alpha_root",
    "at_least_alpha",
    "root_bounds",
]
