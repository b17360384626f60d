(* The statements about α, from the replayed theorems. *)

From Coq Require Import Reals Lra.
From SubKnap Require Import Statements Signature ModelNumbers Model Lawful Replayed Worlds.

Lemma alpha_root_solves c : 0 <= c <= 1 -> is_root c (root c).
Proof.
  replayed kernel_root_exists in some_world as Exists.
  intros Range. destruct (Exists c) as (Low & High & Equation); [lra|].
  split; [lra | exact Equation].
Qed.

Lemma alpha_root_unique c x : 0 <= c <= 1 -> is_root c x -> x = root c.
Proof.
  replayed kernel_root_unique in some_world as Unique.
  intros Range [Inside Equation]. apply (Unique c x); [lra|]. repeat split; (exact Equation || lra).
Qed.

Lemma alpha_is_alpha c : 0 <= c <= 1 -> is_alpha c (alpha c).
Proof. exists (root c). auto using alpha_root_solves. Qed.

Lemma alpha_unique c a : 0 <= c <= 1 -> is_alpha c a -> a = alpha c.
Proof. intros Range (x & Root & ->). now rewrite (alpha_root_unique c x). Qed.

Theorem alpha_root_holds : alpha_root.
Proof.
  split; [|split; [|split]].
  - intros c Range. exists (root c). split; [now apply alpha_root_solves|].
    intros x Root. symmetry. now apply alpha_root_unique.
  - replayed kernel_alpha_additive in some_world as Additive.
    rewrite <- (proj1 (Additive 0 eq_refl)). apply alpha_is_alpha. lra.
  - replayed kernel_alpha_wolsey in some_world as Wolsey.
    intros x ->%alpha_root_unique; [|lra]. now apply Wolsey.
  - replayed kernel_alpha_decreases in some_world as Decreases.
    intros c c' a a' Low Range ->%alpha_unique ->%alpha_unique; [apply Decreases|..]; lra.
Qed.

Theorem alpha_closed_form_holds : alpha_closed_form.
Proof.
  replayed kernel_closed_form in some_world as Closed.
  intros c Range. exists (lambert (exp (1 + c))). split; [apply lambert_spec, exp_pos|].
  destruct (Closed c) as (_ & _ & Form); [lra|]. unfold Rdiv. rewrite <- Form.
  apply alpha_is_alpha. lra.
Qed.
