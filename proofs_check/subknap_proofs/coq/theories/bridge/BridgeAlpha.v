(* The statements about α.

   Statements.v describes α(c) by a relation: a is the growth at some root x. The kernel has the
   functions [root] and [alpha]. The replayed theorems say that [root c] solves the equation and
   that nothing else in [0, 1] does. So [is_alpha c a] holds of a = alpha c alone, and each fact
   about the function becomes one about the relation. None of this speaks of an instance. *)

From Coq Require Import Reals Lra.
From SubKnap Require Import Statements Signature ModelNumbers Model Lawful Replayed Worlds.

Lemma alpha_root_solves c : 0 <= c <= 1 -> is_root c (root c).
Proof.
  replayed kernel_root_exists in some_world as Exists.
  intros Range. unfold is_root. from (Exists c).
Qed.

Lemma alpha_root_unique c x : 0 <= c <= 1 -> is_root c x -> x = root c.
Proof.
  replayed kernel_root_unique in some_world as Unique.
  intros Range [Inside Equation]. apply (Unique c x); from_context.
Qed.

Lemma alpha_is_alpha c : 0 <= c <= 1 -> is_alpha c (alpha c).
Proof. exists (root c). auto using alpha_root_solves. Qed.

Lemma alpha_unique c a : 0 <= c <= 1 -> is_alpha c a -> a = alpha c.
Proof. intros Range (x & Root & ->). now rewrite (alpha_root_unique c x). Qed.

Lemma alpha_positive c : 0 <= c <= 1 -> alpha c > 0.
Proof. replayed kernel_alpha_facts in some_world as Facts. intros Range. from (Facts c). Qed.

Theorem alpha_root_holds : alpha_root.
Proof.
  split; [|split; [|split]].
  - intros c Range. exists (root c). split; [now apply alpha_root_solves|].
    intros x Root. symmetry. now apply alpha_root_unique.
  - replayed kernel_alpha_additive in some_world as Additive.
    replace (1 / 2) with (alpha 0) by from (Additive 0). apply alpha_is_alpha. lra.
  - replayed kernel_alpha_wolsey in some_world as Wolsey.
    intros x ->%alpha_root_unique; [from (Wolsey 1) | lra].
  - replayed kernel_alpha_decreases in some_world as Decreases.
    intros c c' a a' Low Range ->%alpha_unique ->%alpha_unique; [from (Decreases c c') | lra..].
Qed.

Theorem alpha_closed_form_holds : alpha_closed_form.
Proof.
  replayed kernel_closed_form in some_world as Closed.
  intros c Range. exists (lambert (exp (1 + c))). split; [apply lambert_spec, exp_pos|].
  split.
  - replace (_ / c) with (root c) by from (Closed c). apply alpha_root_solves. lra.
  - replace (_ / c) with (alpha c) by from (Closed c). apply alpha_is_alpha. lra.
Qed.
