"""Translates the installed listings and engine into Coq functions, in the terms of Python.v.

The theorems about the code rest on this package. What it does not know, it refuses.
"""

from collections.abc import Callable, Iterable, Mapping
from types import ModuleType
from typing import NamedTuple, TypeAlias

from subknap.engine import algorithms
from subknap.paper import greedy, policy, problem
from subknap_proofs.coq.translation.definitions import Definitions
from subknap_proofs.coq.translation.source import Untranslatable, function_called

__all__ = ["TRANSLATED_FILES", "Translation", "Untranslatable", "translate"]

Functions: TypeAlias = Mapping[ModuleType, Iterable[str]]

# Whatever these call is translated with them.
LISTINGS: Functions = {
    problem: ["without_worthless", "curvature"],
    greedy: ["greedy_order", "mgreedy", "agreedy"],
    policy: ["starting_policy", "update_policy", "adaptive_policy", "knapsack"],
}
ENGINE: Functions = {algorithms: algorithms.__all__}

_HEADER = """\
(* Translated from Python. A function NAME is py_NAME here, and a variable NAME is NAME'.
   A is the arithmetic of the numbers, and each `while` loop may take `fuel` rounds. *)

From Coq Require Import ZArith List.
From SubKnap Require Import {}.
Import ListNotations.
Local Open Scope Z_scope."""


class Translation(NamedTuple):
    text: str  # of a Coq file
    functions: list[str]  # each as MODULE.QUALIFIED_NAME


def translate(functions: Functions, *, on_listings: bool = False) -> Translation:
    """The functions and all that they call, less what Listings.v has if `on_listings`."""
    definitions = Definitions()
    for wanted in [LISTINGS, functions] if on_listings else [functions]:
        definitions.texts, definitions.functions = [], []
        for module, names in wanted.items():
            for name in names:
                definitions.define(function_called(module, name))
    header = _HEADER.format("Python Listings" if on_listings else "Python")
    return Translation("\n\n".join([header, *definitions.texts]) + "\n", definitions.functions)


TRANSLATED_FILES: Mapping[str, Callable[[], Translation]] = {
    "Listings": lambda: translate(LISTINGS),
    "Engine": lambda: translate(ENGINE, on_listings=True),
}
