(* What `subknap certify` proves about the engine, which is the code that runs by default: for any
   number of items it ends without an exception, and does what the listings do.

   The terms are those of Statements.v, CodeStatements.v and Python.v. The code of f is not
   translated. It enters through the interface below, and through `prefix` in Python.v. *)

From Coq Require Import Reals ZArith List Sorted.
From SubKnap Require Import Statements Python Listings Engine CodeStatements.
Import ListNotations.
Open Scope R_scope.

(** * The interface *)

(* `as_integer_ratio`. Not every number needs a ratio, but the multiples of one that has it do. *)
Definition gives_ratios (as_ratio : R -> option (Z * Z)) :=
  forall x top bottom, as_ratio x = Some (top, bottom) ->
  (bottom > 0)%Z /\ x * IZR bottom = IZR top /\ forall k, as_ratio (x * IZR k) <> None.

(* If F says that it is exact, the number x has a ratio. *)
Definition roundable (as_ratio : R -> option (Z * Z)) (F : set_function R) x :=
  f_is_exact F = true -> as_ratio x <> None.

(* c, counted in F's unit, is at least x. *)
Definition is_ceiling as_ratio F c x := x * IZR (f_unit F) <= c /\ roundable as_ratio F c.

Definition is_subset I A := NoDup A /\ incl A (N I).

Definition is_common_denominator I D :=
  (D > 0)%Z /\ forall A, is_subset I A -> exists k, f I A * IZR D = IZR k.

(* All that the engine asks of the Python object F, which stands for the f of I. *)
Record keeps_to_the_interface as_ratio I (F : set_function R) : Prop := {
  values_are_right : forall A, is_subset I A -> F (ints A) = Ok (f I A);
  gains_are_roundable : forall i G, is_subset I (i :: G) -> roundable as_ratio F (gain I i G);
  denominator_is_common : forall D, f_denominator F = Some D -> is_common_denominator I D;
  unit_is_positive : (f_unit F > 0)%Z;
  singles_have_ceilings : exists c, f_single_ceilings F (len (N I)) = Ok (map c (N I)) /\
    forall i, In i (N I) -> is_ceiling as_ratio F (c i) (f I [i]) /\ (c i > 0 -> f I [i] > 0);
  gains_have_ceilings : forall i G, is_subset I (i :: G) -> f_screens F (ints G) = true ->
    exists c, f_ceiling F (ints G) (Z.of_nat i) = Ok c /\ is_ceiling as_ratio F c (gain I i G)
}.

(* Every instance has such an F, with all shortcuts on. Given a common denominator, F is exact and
   whole numbers have ratios, so the engine takes the integer keys for whole sizes. *)
(* code: engine-interface *)
Definition engine_interface_can_be_met :=
  forall I denominator, admissible I ->
  (forall D, denominator = Some D -> is_common_denominator I D) ->
  exists as_ratio F, gives_ratios as_ratio /\ keeps_to_the_interface as_ratio I F /\
    f_denominator F = denominator /\ (forall G, f_screens F G = true /\ f_batches F G = true) /\
    (denominator <> None -> f_is_exact F = true /\ forall k, as_ratio (IZR k) <> None).

(** * The theorems *)

(* The items are 0, ..., n - 1, and may be worthless. The engine and the listings make the same
   problem p of the sizes and F. No loop needs more than 6 (n + 1)² rounds. *)
Definition on_every_engine_input
    (claim : arithmetic R -> instance -> nat -> py_Problem R -> Prop) :=
  forall I n as_ratio F fuel, admissible I -> N I = seq 0 n ->
  gives_ratios as_ratio -> keeps_to_the_interface as_ratio I F ->
  (fuel >= 6 * (n + 1) * (n + 1))%nat ->
  let numbers := reals_with as_ratio in
  exists p, py_problem_of numbers fuel (map (s I) (N I)) F = Ok p /\
    py_without_worthless numbers fuel (map (s I) (N I)) F = Ok p /\ claim numbers I fuel p.

Definition both_give {X} (engine listing outcome : X) := engine = outcome /\ listing = outcome.

(* code: engine-greedy-order *)
Definition engine_greedy_order := on_every_engine_input (fun numbers I fuel p => forall chosen G,
  let U := filter chosen (N (valuable I)) in NoDup (G ++ U) -> incl G (N (valuable I)) ->
  both_give (py_lazy_order numbers fuel p (ints U) (ints G))
            (py_greedy_order numbers fuel p (ints U) (ints G))
            (steps I G (greedy_order I U G))).

(* code: engine-starting-policy *)
Definition engine_starting_policy := on_every_engine_input (fun numbers I fuel p =>
  let U := N (valuable I) in
  py_order_and_policy numbers fuel p = Ok (ints (greedy_order I U []), ints (starting_policy I U))).

(* code: engine-mgreedy *)
Definition engine_mgreedy := on_every_engine_input (fun numbers I fuel p => forall B,
  let A := mgreedy (valuable I) B in
  both_give (py_lazy_mgreedy numbers fuel p B) (py_mgreedy numbers fuel p B) (Ok (ints A)) /\
  (B > 0 -> reaches_alpha I (curvature (valuable I)) B A)).

(* code: engine-agreedy *)
Definition engine_agreedy := on_every_engine_input (fun numbers I fuel p => forall B,
  let A := agreedy (valuable I) B in
  both_give (py_lazy_agreedy numbers fuel p B) (py_agreedy numbers fuel p B) (Ok (ints A)) /\
  (B > 0 -> reaches_alpha I (curvature (valuable I)) B A)).

(* Whatever `fits` answers, both pack the same items and ask the same questions, each only once.
   [afterwards] holds the questions in their order. *)
(* code: engine-policy *)
Definition engine_policy := on_every_engine_input (fun numbers I fuel p => forall answer,
  let fits := {| reply earlier i := Ok (answer earlier i); asked := [] |} in
  exists A afterwards, NoDup (asked afterwards) /\
  both_give (py_run_policy numbers fuel p fits) (py_adaptive_policy numbers fuel p fits)
            (Ok (ints A, afterwards))).

(* In a knapsack of capacity B. `pack_policy` is told B, and leaves out the larger items. *)
(* code: engine-policy-in-knapsack *)
Definition engine_policy_in_knapsack := on_every_engine_input (fun numbers I fuel p => forall B,
  let A := policy (valuable I) B in
  exists fits afterwards, py_knapsack numbers fuel p B = Ok fits /\
  both_give (py_run_policy numbers fuel p fits) (py_adaptive_policy numbers fuel p fits)
            (Ok (ints A, afterwards)) /\
  py_pack_policy numbers fuel p B = Ok (ints A) /\
  (B > 0 -> f I A >= f I (agreedy (valuable I) B) /\ reaches_alpha I (curvature (valuable I)) B A)).

(* The items of Definition 4.1, in ascending order. *)
(* code: engine-indispensable *)
Definition engine_indispensable := on_every_engine_input (fun numbers I fuel p =>
  exists A, py_indispensable numbers fuel p = Ok (ints A) /\ StronglySorted lt A /\
  forall i, In i A <-> indispensable (valuable I) i).
