(* What `subknap certify` proves about the installed Python, in the terms of Statements.v. *)

(* py_NAME is the translation of the installed function NAME, with its default arguments.
   It gives [Ok] only if it ends, and without an exception. Python.v defines these terms. *)
From Coq Require Import Reals ZArith List.
From SubKnap Require Import Statements Python Listings.
Import ListNotations.
Open Scope R_scope.

(* The listings never ask for a numerator, so they also run on numbers that have none. *)
Definition reals_with as_ratio : arithmetic R := {|
  of_int := IZR; num_add := Rplus; num_sub := Rminus; num_mul := Rmult; num_div := Rdiv;
  num_ltb x y := if Rlt_dec x y then true else false;
  num_leb x y := if Rle_dec x y then true else false;
  num_eqb x y := if Req_EM_T x y then true else false;
  num_ratio := as_ratio
|}.
Definition reals := reals_with (fun _ => None).

Definition ints (A : list item) := map Z.of_nat A.

Definition valuable I := {|
  N := filter (fun i => if Rlt_dec 0 (f I [i]) then true else false) (N I); s := s I; f := f I
|}.

(* The items are 0, ..., n - 1, and may be worthless. The code gets their sizes and any F that
   gives f on distinct items; on other lists F may raise. No loop needs more than n + 1 rounds. *)
Definition on_every_input (claim : instance -> nat -> py_Problem R -> Prop) :=
  forall I n (F : set_function R) fuel, admissible I -> N I = seq 0 n -> (fuel > n)%nat ->
  (forall A, NoDup A -> incl A (N I) -> F (ints A) = Ok (f I A)) ->
  exists p, py_without_worthless reals fuel (map (s I) (N I)) F = Ok p /\ claim I fuel p.

(* code: listing-without-worthless *)
Definition listing_without_worthless := on_every_input (fun I fuel p =>
  py_Problem_items R p = ints (N (valuable I)) /\ valid (valuable I)).

(* code: listing-curvature *)
Definition listing_curvature := on_every_input (fun I fuel p =>
  py_curvature reals fuel p = Ok (curvature (valuable I))).

(* Each item of the order, with its gain and the value of all before it. *)
Fixpoint steps I G order :=
  match order with
  | [] => Stop
  | i :: later => Yield (py_Step_new R (Z.of_nat i) (gain I i G) (f I G)) (steps I (G ++ [i]) later)
  end.

(* code: listing-greedy-order *)
Definition listing_greedy_order := on_every_input (fun I fuel p => forall chosen G,
  let U := filter chosen (N (valuable I)) in NoDup (G ++ U) -> incl G (N (valuable I)) ->
  py_greedy_order reals fuel p (ints U) (ints G) = steps I G (greedy_order I U G)).

(* code: listing-update-policy *)
Definition listing_update_policy := on_every_input (fun I fuel p => forall chosen G,
  let U := filter chosen (N (valuable I)) in NoDup (G ++ U) -> incl G (N (valuable I)) ->
  py_update_policy reals fuel p (ints U) (ints G) = Ok (ints (greedy_order I U G))).

(* code: listing-starting-policy *)
Definition listing_starting_policy := on_every_input (fun I fuel p => forall chosen,
  let U := filter chosen (N (valuable I)) in
  py_starting_policy reals fuel p (ints U) = Ok (ints (starting_policy I U))).

(* Here and below, the rivals of the result are the feasible sets of I: of all items. *)
(* code: listing-mgreedy *)
Definition listing_mgreedy := on_every_input (fun I fuel p => forall B, B > 0 ->
  let A := mgreedy (valuable I) B in
  py_mgreedy reals fuel p B = Ok (ints A) /\ reaches_alpha I (curvature (valuable I)) B A).

(* code: listing-agreedy *)
Definition listing_agreedy := on_every_input (fun I fuel p => forall B, B > 0 ->
  let A := agreedy (valuable I) B in
  py_agreedy reals fuel p B = Ok (ints A) /\ reaches_alpha I (curvature (valuable I)) B A).

(* What is in the knapsack after these items were tried. *)
Definition contents I B tried :=
  fold_left (fun packed i => if knapsack I B packed i then packed ++ [i] else packed) tried [].

(* code: listing-knapsack *)
Definition listing_knapsack := on_every_input (fun I fuel p => forall B,
  exists fits, py_knapsack reals fuel p B = Ok fits /\ asked fits = [] /\
  forall tried i, incl (i :: tried) (N (valuable I)) ->
    reply fits (ints tried) (Z.of_nat i) = Ok (knapsack I B (contents I B tried) i)).

(* code: listing-adaptive-policy *)
Definition listing_adaptive_policy := on_every_input (fun I fuel p => forall B, B > 0 ->
  let A := policy (valuable I) B in
  exists fits afterwards, py_knapsack reals fuel p B = Ok fits /\
    py_adaptive_policy reals fuel p fits = Ok (ints A, afterwards) /\ NoDup (asked afterwards) /\
    f I A >= f I (agreedy (valuable I) B) /\ reaches_alpha I (curvature (valuable I)) B A).

(* Whatever `fits` answers, even if no capacity explains it. *)
(* code: listing-asks-once *)
Definition listing_asks_once := on_every_input (fun I fuel p => forall answer,
  let fits := {| reply earlier i := Ok (answer earlier i); asked := [] |} in
  exists A afterwards,
    py_adaptive_policy reals fuel p fits = Ok (ints A, afterwards) /\ NoDup (asked afterwards)).
