(* The range of the curvature, and when it is 0, from the replayed theorems. *)

From Coq Require Import Reals List Permutation Lra.
From SubKnap Require Import Statements Signature ModelSets ModelInstance Model Lawful.
From SubKnap Require Import Replayed Worlds.
Import ListNotations.

Lemma curvature_range I : valid I -> 0 <= curvature I <= 1.
Proof.
  intros [Empty | [p ->]]%empty_or_setting.
  - unfold curvature. rewrite Empty. cbn. lra.
  - replayed kernel_curvature_range in (at_capacity p 0 empty) as Range. lra.
Qed.

Lemma same_single_values (p : setting) {l} {A : set p} :
  lists l A ->
  sum_over l (fun i => f (instance_of p) [i]) =
  total (fun x => marginal p x empty) A.
Proof.
  intros Lists. unfold sum_over. set (sum := fold_right _ 0). transitivity (sum (names A)).
  - unfold sum. induction Lists; cbn [fold_right]; lra.
  - unfold sum, names, total. induction (elements A) as [|x xs IH]; [reflexivity|].
    cbn [map fold_right]. rewrite IH, (same_value p (lists_single x)).
    unfold marginal, single. rewrite value_empty. lra.
Qed.

Theorem curvature_additive_holds : curvature_additive.
Proof.
  intros I Valid. destruct (empty_or_setting I Valid) as [Empty | [p ->]].
  - unfold curvature. rewrite Empty. split; [|cbn; lra].
    intros _ A _ ->%incl_l_nil. apply Valid.
  - replayed kernel_additive_if_uncurved in (at_capacity p 0 empty) as IsAdditive.
    replayed kernel_uncurved_if_additive in (at_capacity p 0 empty) as IsUncurved. split.
    + intros Uncurved A Distinct Inside. pose proof (lists_of_list A Distinct Inside) as Lists.
      rewrite (same_value p Lists), (same_single_values p Lists). now apply IsAdditive.
    + intros Additive. apply IsUncurved. intros T.
      rewrite <- (same_single_values p (Permutation_refl _)).
      exact (Additive _ (names_distinct T) (names_incl T)).
Qed.
