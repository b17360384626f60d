(* What all proofs about the engine assume, gathered once, and the calls of f under it.

   The instance here holds just the items of the Python problem. So one setting serves for all
   valuable items, and another for those that `pack_policy` keeps. *)

From Coq Require Import Reals ZArith List Lra Lia.
From SubKnap Require Import Python Listings Engine Statements CodeStatements EngineStatements.
From SubKnap Require Import Basics PythonFacts Endings Candidates CodeProblem.
Import ListNotations.

Class setting := {
  as_ratio : R -> option (Z * Z);
  I : instance;
  fuel : nat;
  problem : py_Problem R;
  singles : list R;
  single : item -> R;
  presented : presents I fuel problem;
  enough_fuel : (fuel >= 6 * (length (N I) + 1) * (length (N I) + 1))%nat;
  ratios_given : gives_ratios as_ratio;
  unit_given : (f_unit (py_Problem_f R problem) > 0)%Z;
  denominator_given :
    forall D, f_denominator (py_Problem_f R problem) = Some D -> is_common_denominator I D;
  gains_given :
    forall i G, is_subset I (i :: G) -> roundable as_ratio (py_Problem_f R problem) (gain I i G);
  singles_given :
    f_single_ceilings (py_Problem_f R problem) (len (py_Problem_sizes R problem)) = Ok singles;
  single_given : forall i, In i (N I) -> subscript singles (Z.of_nat i) = Ok (single i) /\
    is_ceiling as_ratio (py_Problem_f R problem) (single i) (f I [i]);
  ceilings_given : forall i G, is_subset I (i :: G) ->
    f_screens (py_Problem_f R problem) (ints G) = true ->
    exists c, f_ceiling (py_Problem_f R problem) (ints G) (Z.of_nat i) = Ok c /\
      is_ceiling as_ratio (py_Problem_f R problem) c (gain I i G)
}.

Notation numbers := (reals_with as_ratio).
Notation objective := (py_Problem_f R problem).
Notation sizes := (py_Problem_sizes R problem).

(* Works out the fields of records that are written out, and the operations on numbers. *)
Ltac tidy :=
  cbn [bind negb fst snd is_filled heappush reals_with of_int num_add num_sub num_mul
    py_Step_item py_Step_gain py_Step_prefix_value
    py_Candidates_keys py_Candidates_heap py_Candidates_waiting py_Candidates_border
    py_Candidates_too_large py_Candidates_fork py_Candidates_replaced
    py__Start_problem py__Start_keys py__Start_singles py__Start_entries];
  try change (num_ltb (reals_with ?any)) with real_less.

(* One `let*`. The tactic finds its result, or with `call` what holds of that. *)
Tactic Notation "next" "by" tactic3(find) := eapply ends_line; [find | tidy].
Tactic Notation "call" tactic3(find) "as" simple_intropattern(x) simple_intropattern(Holds) :=
  eapply ends_bind; [find | intros x; cbn [fst snd]; intros Holds; tidy].

Section Calls.
Context {W : setting}.

Lemma is_valid : valid I.
Proof. apply presented. Qed.

Lemma all_candidates : candidates I (N I) [].
Proof. apply candidates_start, presented. Qed.

Lemma candidate_subset U G i : candidates I U G -> In i U -> is_subset I (i :: G).
Proof. intros [] Hi. split; [constructor | apply incl_cons]; auto. Qed.

Lemma size_of i : In i (N I) -> subscript sizes (Z.of_nat i) = Ok (s I i).
Proof. apply presented. Qed.

Lemma gain_of U G i :
  candidates I U G -> In i U -> prefix_gain numbers (objective, ints G) (Z.of_nat i) =
  Ok (gain I i G).
Proof. exact (chosen_gain _ _ _ presented U G i). Qed.

Lemma value_of U G : candidates I U G -> prefix_value (objective, ints G) = Ok (f I G).
Proof. exact (chosen_value _ _ _ presented U G). Qed.

Lemma prefix_of U G : candidates I U G -> new_prefix objective (ints G) = Ok (objective, ints G).
Proof. exact (chosen_prefix _ _ _ presented U G). Qed.

Lemma added U G i :
  candidates I U G -> In i U ->
  prefix_add_with_gain numbers (objective, ints G) (Z.of_nat i) (gain I i G) =
  Ok (objective, ints (G ++ [i])).
Proof.
  intros Open Hi. unfold prefix_add_with_gain. rewrite (gain_of U) by assumption.
  cbn [bind reals_with num_eqb]. destruct Req_EM_T; [|easy].
  now apply (chosen_add _ _ _ presented U).
Qed.

Lemma shortened U G later :
  candidates I U G ->
  prefix_shorten (objective, ints (G ++ later)) (len (ints G)) = Ok (objective, ints G).
Proof.
  intros Open. cbn [prefix_shorten]. rewrite slice_first, !len_ints, length_app.
  rewrite !(proj2 (Z.leb_le _ _)) by lia. now apply (prefix_of U).
Qed.

End Calls.
