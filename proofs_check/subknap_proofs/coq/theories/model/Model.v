(* The meaning of each symbol of the kernel.

   The kernel's proofs are replayed over an arbitrary signature: two types, for items and for sets,
   and a function the_X for each symbol X of kernel/vocabulary.py. This file fills that signature
   for every "world", which is a valid instance together with the constants that the axioms leave
   open. ModelLaws.v proves the axioms there, so every replayed theorem holds in every world. The
   files in bridge/ then choose a world and restate the theorem in the words of Statements.v.

   Most meanings come from the other Model files. Those of Section 3 and of the tightness instance
   need no lemmas of their own, and are defined here. *)

From Coq Require Import Reals ZArith List.
From SubKnap Require Import Statements Signature.
From SubKnap Require Import ModelNumbers ModelSets ModelInstance ModelAlgorithms.

(** * The quantities of Section 3 *)

Section Analysis.
  Context (p : setting) (B : R) (OPT : set p).
  Let c := curvature (instance_of p).
  Let G := prefix p B.
  Let i := chosen p (up_to' p B) empty.

  (* What the items of S* among i_1, ..., i_j gained when they were taken. *)
  Definition optimal_gains :=
    recur 0 (fun j sum => if OPT (i j) then sum + gain' p (i j) (G (j - 1)) else sum).
  Definition delta j := (f' p OPT - optimal_gains j) / (B - size' p (common OPT (G j))).
  (* The product of 1 - c s(i_m) / B over m = l + 1, ..., j. *)
  Definition decay l j :=
    recur 1 (fun m product => product * (1 - c * s' p (i (l + m)) / B)) (j - l).
  Definition omega l j :=
    if Z_le_dec l (cutoff p B) then
      if Rlt_dec (delta l) (delta (l - 1))
      then decay l j * (B - size' p (G j)) * (delta (l - 1) - delta l) else 0
    else 0.
  (* The sum of omega l j over l = 1, ..., m. *)
  Definition omegas m j := recur 0 (fun l sum => sum + omega l j) m.
  (* The factor of the optimum in Lemma 3.4, with its limit at c = 0. *)
  Definition reach j := if Req_EM_T c 0 then size' p (G j) / B else (1 - decay 0 j) / c.
End Analysis.

(** * The function φ of the tightness instance, on any ground set *)

Section Tightness.
  Context (g : ground) (c z epsilon : R).
  Let k := (count (@everything g) - 2)%Z.

  Definition power := recur 1 (fun _ product => product * (1 - c * (z / IZR k))).
  Definition small_item_worth (x : element g) := z / IZR k * power (place x - 1).
  Definition small_worth := total (fun x => if Z_le_dec (place x) k then small_item_worth x else 0).
  (* The k small items are listed first, then the one that just misses, then the big one. *)
  Definition worth x :=
    if Z_le_dec (place x) k then small_item_worth x
    else if Z.eq_dec (place x) (k + 1)
    then (1 - z + epsilon) * (1 - c * small_worth (first_listed k)) else 1.
  Definition phi (A : set g) :=
    let middle := listed (k + 1) in
    let big := listed (k + 2) in
    let others := if A big then worth big + (1 - c) * small_worth A else small_worth A in
    if A middle then others + worth middle else others.
End Tightness.

(** * The model *)

(* No axiom restricts the capacity, S* or the parameters of φ, so nothing does here. *)
Record world := {
  setting_of :> setting;
  world_B : R;
  world_OPT : set setting_of;
  world_c : R;
  world_z : R;
  world_epsilon : R
}.

Definition model (W : world) : signature := {|
  Item := element W;
  ItemSet := set W;
  some_item := any_element;
  some_set := empty;

  the_inverse := Rinv;
  the_positive_part a := if Rge_dec a 0 then a else 0;
  the_exp := exp;
  the_lambert := lambert;
  the_growth := growth;
  the_root := root;
  the_alpha := alpha;

  the_N := everything;
  the_empty := empty;
  the_member x A := A x = true;
  the_subset := subset;
  the_outside A T := hd any_element (elements (except A T));
  the_plus := add;
  the_union := union;
  the_common := common;
  the_minus := except;
  the_count := count;
  the_place := place;
  the_listed := listed;
  the_first := first_listed;

  the_s := s' W;
  the_size := size' W;
  the_up_to := up_to' W;
  the_smaller := smaller_than' W;
  the_f := f' W;
  the_gain := gain' W;
  the_gains A T := total (fun x => gain' W x T) A;
  the_density x A := density' W A x;
  the_c := curvature (instance_of W);
  the_most_curved := most_curved W;

  the_densest := choice W;
  the_chosen := chosen W;
  the_grown := grown W;
  the_cutoff := cutoff W;
  the_mgreedy := mgreedy_set W;
  the_agreedy := agreedy_set W;
  the_indispensable := replaces_prefix W;

  the_B := world_B W;
  the_OPT := world_OPT W;
  the_optimal_gains := optimal_gains W (world_B W) (world_OPT W);
  the_delta := delta W (world_B W) (world_OPT W);
  the_decay := decay W (world_B W);
  the_omega := omega W (world_B W) (world_OPT W);
  the_omegas := omegas W (world_B W) (world_OPT W);
  the_reach := reach W (world_B W);

  the_last_swap := swap_index W;
  the_starting := starting W;
  the_remaining t := remaining (state_at W (world_B W) t);
  the_packed t := inside (state_at W (world_B W) t);
  the_plan_items t := plan_items (state_at W (world_B W) t);
  the_plan_base t := plan_base (state_at W (world_B W) t);
  the_cursor t := cursor (state_at W (world_B W) t);
  the_attempt t := attempt W (state_at W (world_B W) t);
  the_rounds_cost := triangle;
  the_evaluations := evaluations W (world_B W);

  the_tight_c := world_c W;
  the_tight_z := world_z W;
  the_epsilon := world_epsilon W;
  the_power := power W (world_c W) (world_z W);
  the_worth := worth W (world_c W) (world_z W) (world_epsilon W);
  the_small_worth := small_worth W (world_c W) (world_z W);
  the_phi := phi W (world_c W) (world_z W) (world_epsilon W)
|}.

(* Replaces each symbol by its meaning, and unfolds nothing else. *)
Declare Reduction meanings := cbn beta iota delta [
  model setting_of world_B world_OPT world_c world_z world_epsilon Item ItemSet
  the_inverse the_positive_part the_exp the_lambert the_growth the_root the_alpha
  the_N the_empty the_member the_subset the_outside the_plus the_union the_common the_minus
  the_count the_place the_listed the_first
  the_s the_size the_up_to the_smaller the_f the_gain the_gains the_density the_c the_most_curved
  the_densest the_chosen the_grown the_cutoff the_mgreedy the_agreedy the_indispensable
  the_B the_OPT the_optimal_gains the_delta the_decay the_omega the_omegas the_reach
  the_last_swap the_starting the_remaining the_packed the_plan_items the_plan_base the_cursor
  the_attempt the_rounds_cost the_evaluations
  the_tight_c the_tight_z the_epsilon the_power the_worth the_small_worth the_phi].
