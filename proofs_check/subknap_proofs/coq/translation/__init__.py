"""Translates the installed listings into Coq functions, in the terms of theories/Python.v.

The theorems about the code rest on this package. What it does not know, it refuses.
"""

from collections.abc import Iterable, Mapping
from types import ModuleType

from subknap.paper import greedy, policy, problem
from subknap_proofs.coq.translation.definitions import Definitions
from subknap_proofs.coq.translation.source import Untranslatable, function_called

__all__ = ["LISTINGS", "Untranslatable", "listings_file", "translate"]

# Whatever these call is translated with them.
LISTINGS = {
    problem: ["without_worthless", "curvature"],
    greedy: ["greedy_order", "mgreedy", "agreedy"],
    policy: ["starting_policy", "update_policy", "adaptive_policy", "knapsack"],
}

_HEADER = """\
(* Translated from Python. A function NAME is py_NAME here, and a variable NAME is NAME'.
   A is the arithmetic of the numbers, and each `while` loop may take `fuel` rounds. *)

From Coq Require Import ZArith List.
From SubKnap Require Import Python.
Import ListNotations.
Local Open Scope Z_scope."""


def listings_file() -> str:
    """The text of Listings.v."""
    return translate(LISTINGS)


def translate(functions: Mapping[ModuleType, Iterable[str]]) -> str:
    definitions = Definitions()
    for module, names in functions.items():
        for name in names:
            definitions.define(function_called(module, name))
    return "\n\n".join([_HEADER, *definitions.texts]) + "\n"
