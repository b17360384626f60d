"""The translated functions run inside Coq, on rationals, and must do what they do in Python."""

import json
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import get_args, get_origin, get_type_hints

import pytest

from coq import small_programs
from coq.listing_builds import failures
from subknap import from_native
from subknap.numbers import Number
from subknap.objectives.table import tabulate
from subknap.paper import greedy, policy, problem
from subknap_proofs.coq.translation import listings_file, translate

pytestmark = pytest.mark.coq

VECTORS = Path(__file__).parents[1] / "user_code" / "conformance" / "vectors.json"
HEADER = """
From Coq Require Import QArith List.
From SubKnap Require Import Python Listings.
Import ListNotations.
Open Scope Z_scope.

(* In lowest terms, so that equal numbers are equal terms. *)
Definition A : arithmetic Q := {|
  of_int := inject_Z;
  num_add := Qplus'; num_sub := Qminus'; num_mul := Qmult'; num_div x y := Qred (Qdiv x y);
  num_ltb x y := negb (Qle_bool y x); num_leb := Qle_bool; num_eqb := Qeq_bool
|}.
Definition table (values : list Q) : set_function Q :=
  fun items => subscript values (fold_right (fun i mask => 2 ^ i + mask) 0 items).
"""


def literal(value, hint):
    if hint is Number:
        return f"(Qmake ({Fraction(value).numerator}) {Fraction(value).denominator})"
    if hint in (int, bool):
        assert type(value) is hint
        return f"({value})".lower()
    if get_origin(hint) is tuple:
        return f"({', '.join(map(literal, value, get_args(hint)))})"
    return f"[{'; '.join(literal(element, *get_args(hint)) for element in value)}]"


def lemma(name, equations):
    goals = " /\\\n  ".join(f"({left}) = {right}" for left, right in equations)
    return f"Lemma {name} :\n  {goals}.\nProof. vm_compute. repeat split. Qed."


def against(folder, translation, lemmas):
    return failures(folder, "Runs", Listings=translation, Runs="\n".join([HEADER, *lemmas]))


def runs_of(function, choices):
    *hints, result = get_type_hints(function).values()
    for arguments in product(*choices):
        try:
            outcome = f"Ok {literal(function(*arguments), result)}"
        except (IndexError, ValueError, ZeroDivisionError) as error:
            outcome = f"Raise {type(error).__name__}"
        yield f"py_{function.__name__} A 40 {' '.join(map(literal, arguments, hints))}", outcome


@pytest.fixture(scope="module")
def programs():
    return translate({small_programs: [function.__name__ for function in small_programs.CHOICES]})


def test_each_construct_means_in_coq_what_it_means_in_python(programs, tmp_path):
    lemmas = [lemma(f.__name__ + "_runs", runs_of(f, c)) for f, c in small_programs.CHOICES.items()]
    lemmas.append(lemma("no_value_without_an_end", [("py_endless A 40 1", "Raise OutOfFuel")]))
    assert against(tmp_path, programs, lemmas) == []


def test_the_comparison_notices_the_last_of_equals(programs, tmp_path):
    function = small_programs.extremes_among_equals
    wrong = programs.replace("(fun x y => (y <? x))", "(fun x y => (y <=? x))")
    lemmas = [lemma("ties", runs_of(function, small_programs.CHOICES[function]))]
    [failure] = against(tmp_path, wrong, lemmas)
    assert "rejects ties" in failure


def runs_on(name, instance, capacities):
    """The definition of the instance in Coq, and what each listing gives on it in Python."""
    made = problem.without_worthless(instance.sizes, instance.function)
    sizes = literal(instance.sizes, list[Number])
    values = literal(tabulate(instance.function, len(instance)), list[Number])
    definition = f"Definition {name} := py_without_worthless A 40 {sizes} (table {values})."

    def ints(items):
        return literal(items, list[int])

    def call(listing, *arguments):
        return f"let* p := {name} in py_{listing} A 40 p {' '.join(arguments)}"

    steps = "Stop"
    for item, *numbers in reversed(list(greedy.greedy_order(made, made.items, ()))):
        fields = " ".join(literal(number, Number) for number in numbers)
        steps = f"Yield (py_Step_new Q {item} {fields}) ({steps})"
    packed, others = made.items[:1], made.items[:0:-1]
    equations = [
        (f"let* p := {name} in Ok (py_Problem_items Q p)", f"Ok {ints(made.items)}"),
        (call("curvature"), f"Ok {literal(problem.curvature(made), Number)}"),
        (call("greedy_order", ints(made.items), "[]"), steps),
        (
            call("starting_policy", ints(made.items)),
            f"Ok {ints(policy.starting_policy(made, made.items))}",
        ),
        (
            call("update_policy", ints(others), ints(packed)),
            f"Ok {ints(policy.update_policy(made, others, packed))}",
        ),
    ]
    for capacity in capacities:
        given = literal(capacity, Number)
        for listing in greedy.mgreedy, greedy.agreedy:
            equations.append((call(listing.__name__, given), f"Ok {ints(listing(made, capacity))}"))
        run = f"let* fits := {call('knapsack', given)} in "
        run += (
            f"let* (packed, used) := {call('adaptive_policy', 'fits')} in Ok (packed, asked used)"
        )
        both = literal(packed_and_asked(made, capacity), tuple[list[int], list[int]])
        equations.append((run, f"Ok {both}"))
    return f"{definition}\n{lemma(f'{name}_runs', equations)}"


def packed_and_asked(made, capacity):
    asked, fits = [], policy.knapsack(made, capacity)
    return policy.adaptive_policy(made, lambda item: asked.append(item) or fits(item)), asked


def test_the_listings_agree_on_the_test_vectors(tmp_path):
    lemmas = [
        runs_on(
            entry["id"].replace("-", "_"),
            from_native(entry["instance"]),
            [Fraction(case["capacity"]) for case in entry["cases"]],
        )
        for entry in json.loads(VECTORS.read_text("utf-8"))["instances"]
    ]
    assert len(lemmas) > 80
    assert against(tmp_path, listings_file(), lemmas) == []
