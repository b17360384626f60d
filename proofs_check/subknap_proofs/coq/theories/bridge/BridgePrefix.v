(* Lemmas 3.2 to 3.5, which bound the value of the greedy prefixes.

   The setting of Section 3 gives a world in which the kernel's setting holds. There each quantity
   of a statement is rewritten into the model's (SameNotation.v), and what is left is the replayed
   lemma. *)

From Coq Require Import Reals ZArith List Permutation Lra Lia.
From SubKnap Require Import Statements Basics Signature ModelSets ModelInstance ModelAlgorithms.
From SubKnap Require Import Model Lawful Replayed SameGreedy SameNotation Worlds.
Import ListNotations.

(* There is an item, since otherwise G_k and S* would both be empty. *)
Lemma setting_in_the_model I B OPT :
  setting_of_section_3 I B OPT ->
  exists p optimum, I = instance_of p /\ B > 0 /\ lists OPT optimum /\ best_set p B optimum /\
    kept p B <> optimum.
Proof.
  intros ([Empty | [p ->]]%empty_or_setting & Positive & [(Distinct & Inside & Fits) Best] & Other).
  { destruct Other. rewrite Empty in Inside. unfold G_, up_to.
    now rewrite (incl_l_nil Inside), Empty, firstn_nil. }
  pose proof (lists_of_list OPT Distinct Inside) as Lists. exists p, (of_list OPT).
  repeat apply conj; [reflexivity | assumption | assumption | | |].
  - now rewrite <- (same_size p Lists).
  - intros T Small. rewrite <- (same_value p Lists).
    exact (Rge_le _ _ (Best _ (lists_feasible p (Permutation_refl _) Small))).
  - intros Same. apply Other. intros i. destruct (same_k p B Positive) as [Cutoff Range].
    pose proof (same_G p B _ Range) as Kept. rewrite <- Cutoff in Kept.
    unfold kept, lists in *. rewrite Same, <- Lists in Kept. now rewrite Kept.
Qed.

(* The kernel writes the positive part with a test. *)
Lemma positive_part x : Rmax x 0 = if Rge_dec x 0 then x else 0.
Proof. unfold Rmax. destruct Rle_dec, Rge_dec; lra. Qed.

Theorem lemma_3_2_holds : lemma_3_2.
Proof.
  intros I B OPT j (p & optimum & -> & Positive & Lists & [Fits Best] & Other)%setting_in_the_model.
  intros Range. cbv zeta. destruct (same_k p B Positive) as [Cutoff Short].
  rewrite same_greedy_gain, same_s, same_f_G, (same_value p Lists), (same_delta p B Lists),
    (same_omega p B Positive Lists), Nat2Z.inj_sub by lia.
  replayed kernel_lemma_3_2 in (at_capacity p B optimum) as Bound.
  pose proof (same_n p B). from (Bound (Z.of_nat j)).
Qed.

Theorem lemma_3_3_holds : lemma_3_3.
Proof.
  intros I B OPT j (p & optimum & -> & Positive & Lists & [Fits Best] & Other)%setting_in_the_model.
  intros Range. cbv zeta. destruct (same_k p B Positive) as [Cutoff Short].
  rewrite same_s, !(same_delta p B Lists), !(same_omegas p B Positive Lists), positive_part,
    Nat2Z.inj_sub by lia.
  replayed kernel_lemma_3_3 in (at_capacity p B optimum) as Bound. from (Bound (Z.of_nat j)).
Qed.

Theorem lemma_3_4_holds : lemma_3_4.
Proof.
  intros I B OPT j (p & optimum & -> & Positive & Lists & [Fits Best] & Other)%setting_in_the_model.
  intros Range. cbv zeta. destruct (same_k p B Positive) as [Cutoff Short].
  rewrite same_f_G, same_s_G, (same_value p Lists), (same_omegas p B Positive Lists),
    (same_decay p B 0 j : _ -> product_over (from_to 1 j) _ = _) by lia.
  replayed kernel_lemma_3_4 in (at_capacity p B optimum) as Bound. from (Bound (Z.of_nat j)).
Qed.

Theorem lemma_3_5_holds : lemma_3_5.
Proof.
  intros I B OPT (p & optimum & -> & Positive & Lists & [Fits Best] & Other)%setting_in_the_model.
  cbv zeta. destruct (same_k p B Positive) as [Cutoff Short].
  rewrite same_f_G, same_s_G, (same_value p Lists), !(same_delta p B Lists), positive_part,
    <- Cutoff by lia.
  replayed kernel_lemma_3_5 in (at_capacity p B optimum) as Bound. from Bound.
Qed.
