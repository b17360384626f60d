"""Submodular maximization under an unknown knapsack capacity, after Klimm and Knaack.

The names in `__all__` are the public interface. Each is imported on first use, so that a
program pays only for the packages that it needs.
"""

from typing import TYPE_CHECKING

from subknap.exports import on_first_use

if TYPE_CHECKING:
    from subknap.algorithms import (
        Policy,
        agreedy,
        greedy_order,
        indispensable,
        mgreedy,
        starting_policy,
    )
    from subknap.analysis.best import best_policy
    from subknap.analysis.profiles import profile
    from subknap.errors import InputError, LimitError
    from subknap.formats import load, save
    from subknap.guarantee import alpha, alpha_root, at_least_alpha
    from subknap.instance import Instance
    from subknap.optima import Optimum, optimum
    from subknap.packing import Packing
    from subknap.tightness import tight
else:
    __getattr__ = on_first_use(
        globals(),
        {
            "subknap.algorithms": [
                "Policy",
                "agreedy",
                "greedy_order",
                "indispensable",
                "mgreedy",
                "starting_policy",
            ],
            "subknap.analysis.best": ["best_policy"],
            "subknap.analysis.profiles": ["profile"],
            "subknap.errors": ["InputError", "LimitError"],
            "subknap.formats": ["load", "save"],
            "subknap.guarantee": ["alpha", "alpha_root", "at_least_alpha"],
            "subknap.instance": ["Instance"],
            "subknap.optima": ["Optimum", "optimum"],
            "subknap.packing": ["Packing"],
            "subknap.tightness": ["tight"],
        },
    )

__all__ = [
    "InputError",
    "Instance",
    "LimitError",
    "Optimum",
    "Packing",
    "Policy",
    "agreedy",
    "alpha",
    "alpha_root",
    "at_least_alpha",
    "best_policy",
    "greedy_order",
    "indispensable",
    "load",
    "mgreedy",
    "optimum",
    "profile",
    "save",
    "starting_policy",
    "tight",
]
