"""Submodular maximization under an unknown knapsack capacity, after Klimm and Knaack.

The names in `__all__` are the public interface. Each is imported on first use, so that a
program pays only for the packages that it needs.
"""

from typing import TYPE_CHECKING

from subknap.exports import on_first_use

if TYPE_CHECKING:
    from subknap.analysis.best import best_policy
    from subknap.analysis.profiles import profile
    from subknap.analysis.trees import policy_tree
    from subknap.api import (
        Policy,
        agreedy,
        greedy_order,
        indispensable,
        mgreedy,
        starting_policy,
    )
    from subknap.errors import InputError, LimitError
    from subknap.inputs.loading import InputWarning, load, save
    from subknap.inputs.native import from_native, to_native
    from subknap.instance import Instance
    from subknap.optima import Bound, Optimum, bound, optimum
    from subknap.packing import Packing
    from subknap.paper.alpha import (
        alpha,
        alpha_bounds,
        alpha_expression,
        alpha_root,
        at_least_alpha,
    )
    from subknap.paper.tightness import tight
    from subknap.user_algorithms import AlgorithmError, as_policy
else:
    __getattr__ = on_first_use(
        globals(),
        {
            "subknap.api": [
                "Policy",
                "agreedy",
                "greedy_order",
                "indispensable",
                "mgreedy",
                "starting_policy",
            ],
            "subknap.analysis.best": ["best_policy"],
            "subknap.analysis.profiles": ["profile"],
            "subknap.analysis.trees": ["policy_tree"],
            "subknap.errors": ["InputError", "LimitError"],
            "subknap.inputs.loading": ["InputWarning", "load", "save"],
            "subknap.inputs.native": ["from_native", "to_native"],
            "subknap.paper.alpha": [
                "alpha",
                "alpha_bounds",
                "alpha_expression",
                "alpha_root",
                "at_least_alpha",
            ],
            "subknap.instance": ["Instance"],
            "subknap.optima": ["Bound", "Optimum", "bound", "optimum"],
            "subknap.user_algorithms": ["AlgorithmError", "as_policy"],
            "subknap.packing": ["Packing"],
            "subknap.paper.tightness": ["tight"],
        },
    )

__all__ = [
    "AlgorithmError",
    "Bound",
    "InputError",
    "InputWarning",
    "Instance",
    "LimitError",
    "Optimum",
    "Packing",
    "Policy",
    "agreedy",
    "alpha",
    "alpha_bounds",
    "alpha_expression",
    "alpha_root",
    "as_policy",
    "at_least_alpha",
    "best_policy",
    "bound",
    "from_native",
    "greedy_order",
    "indispensable",
    "load",
    "mgreedy",
    "optimum",
    "policy_tree",
    "profile",
    "save",
    "starting_policy",
    "tight",
    "to_native",
]
