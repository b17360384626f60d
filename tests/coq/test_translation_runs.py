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
from subknap.engine import algorithms
from subknap.numbers import Number
from subknap.objectives.table import tabulate
from subknap.paper import greedy, policy, problem
from subknap_proofs.coq.translation import TRANSLATED_FILES, translate

pytestmark = pytest.mark.coq

VECTORS = Path(__file__).parents[1] / "user_code" / "conformance" / "vectors.json"
HEADER = """
From Coq Require Import QArith List.
From SubKnap Require Import Python Listings Engine.
Import ListNotations.
Open Scope Z_scope.

(* In lowest terms, so that equal numbers are equal terms. *)
Definition A : arithmetic Q := {|
  of_int := inject_Z;
  num_add := Qplus'; num_sub := Qminus'; num_mul := Qmult'; num_div x y := Qred (Qdiv x y);
  num_ltb x y := negb (Qle_bool y x); num_leb := Qle_bool; num_eqb := Qeq_bool;
  num_ratio x := Some (Qnum x, Zpos (Qden x))
|}.

(* The exact gains serve as ceilings. With `shortcuts`, the engine uses all of the interface. *)
Definition table (values : list Q) denominator (shortcuts : bool) : set_function Q :=
  let f items := subscript values (fold_right (fun i mask => 2 ^ i + mask) 0 items) in {|
  f_value := f; f_is_exact := true; f_denominator := denominator; f_unit := 1;
  f_single_ceilings n :=
    comprehension (iterate (range n)) (fun j => let* x := f [j] in Ok (Some x));
  f_batches _ := shortcuts; f_screens _ := shortcuts;
  f_ceiling G i := let* before := f G in let* after := f (i :: G) in Ok (Qminus' after before)
|}.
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


def against(folder, lemmas, listings, engine=""):
    runs = "\n".join([HEADER, *lemmas])
    return failures(folder, "Runs", Listings=listings, Engine=engine, Runs=runs)


def runs_of(function, choices):
    """One equation between the list of all calls and that of their outcomes in Python."""
    *hints, result = get_type_hints(function).values()
    del hints[len(choices) :]  # the others have defaults
    calls, outcomes = [], []
    for arguments in product(*choices):
        try:
            outcome = f"Ok {literal(function(*arguments), result)}"
        except (IndexError, ValueError, ZeroDivisionError) as error:
            outcome = f"Raise {type(error).__name__}"
        calls.append(f"py_{function.__name__} A 40 {' '.join(map(literal, arguments, hints))}")
        outcomes.append(outcome)
    return [(f"[{'; '.join(calls)}]", f"[{'; '.join(outcomes)}]")]


@pytest.fixture(scope="module")
def programs():
    names = [function.__name__ for function in small_programs.CHOICES]
    return translate({small_programs: names}).text


def test_each_construct_means_in_coq_what_it_means_in_python(programs, tmp_path):
    lemmas = [lemma(f.__name__ + "_runs", runs_of(f, c)) for f, c in small_programs.CHOICES.items()]
    lemmas.append(lemma("no_value_without_an_end", [("py_endless A 40 1", "Raise OutOfFuel")]))
    assert against(tmp_path, lemmas, programs) == []


def test_the_comparison_notices_the_last_of_equals(programs, tmp_path):
    function = small_programs.extremes_among_equals
    wrong = programs.replace("(fun x y => (y <? x))", "(fun x y => (y <=? x))")
    lemmas = [lemma("ties", runs_of(function, small_programs.CHOICES[function]))]
    [failure] = against(tmp_path, lemmas, wrong)
    assert "rejects ties" in failure


def runs_on(name, instance, capacities, shortcuts):
    """The definition of the instance in Coq, and what each function gives on it in Python."""
    made = problem.without_worthless(instance.sizes, instance.function)
    sizes = literal(instance.sizes, list[Number])
    values = literal(tabulate(instance.function, len(instance)), list[Number])
    common = instance.function.denominator
    denominator = "None" if shortcuts or common is None else f"(Some {common})"
    f = f"(table {values} {denominator} {literal(shortcuts, bool)})"
    definition = f"Definition {name} := py_without_worthless A 40 {sizes} {f}."

    def ints(items):
        return literal(items, list[int])

    def call(listing, *arguments):
        return f"let* p := {name} in py_{listing} A 400 p {' '.join(arguments)}"

    steps = "Stop"
    for item, *numbers in reversed(list(greedy.greedy_order(made, made.items, ()))):
        fields = " ".join(literal(number, Number) for number in numbers)
        steps = f"Yield (py_Step_new Q {item} {fields}) ({steps})"
    packed, others = made.items[:1], made.items[:0:-1]
    equations = [
        (f"let* p := {name} in Ok (py_Problem_items Q p)", f"Ok {ints(made.items)}"),
        (
            f"let* p := py_problem_of A 40 {sizes} {f} in Ok (py_Problem_items Q p)",
            f"Ok {ints(made.items)}",
        ),
        (call("lazy_order", ints(made.items), "[]"), steps),
        (call("indispensable"), f"Ok {ints(algorithms.indispensable(made))}"),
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
        for function in greedy.mgreedy, greedy.agreedy, algorithms.pack_policy:
            packed = ints(function(made, capacity))
            equations.append((call(function.__name__, given), f"Ok {packed}"))
        for function in policy.adaptive_policy, algorithms.run_policy:
            run = f"let* fits := {call('knapsack', given)} in let* (packed, used) := "
            run += f"{call(function.__name__, 'fits')} in Ok (packed, asked used)"
            both = literal(packed_and_asked(function, made, capacity), tuple[list[int], list[int]])
            equations.append((run, f"Ok {both}"))
    return f"{definition}\n{lemma(f'{name}_runs', equations)}"


def packed_and_asked(run, made, capacity):
    asked, fits = [], policy.knapsack(made, capacity)
    return run(made, lambda item: asked.append(item) or fits(item)), asked


def test_the_listings_and_the_engine_agree_on_test_vectors(tmp_path):
    entries = json.loads(VECTORS.read_text("utf-8"))["instances"][::4]
    instances = {entry["id"]: from_native(entry["instance"]) for entry in entries}
    lemmas = [
        runs_on(
            entry["id"].replace("-", "_"),
            instances[entry["id"]],
            [Fraction(case["capacity"]) for case in entry["cases"][::2]],
            shortcuts=place % 2 == 1,
        )
        for place, entry in enumerate(entries)
        if len(instances[entry["id"]]) <= 8  # Coq gets f as a table of all subsets
    ]
    assert len(lemmas) > 20
    listings, engine = (translated().text for translated in TRANSLATED_FILES.values())
    assert against(tmp_path, lemmas, listings, engine) == []
