(* What the algorithms achieve: Proposition 3.1, Theorem 3.6 and Theorem 4.4.

   Without items, every algorithm returns the empty set. With items, each algorithm of Statements.v
   returns a list of the set that the model's algorithm returns (SameGreedy.v, SamePolicy.v), so
   the replayed theorem about that set applies. Theorem 4.5 is in Bridge.v. *)

From Coq Require Import Reals ZArith List Permutation Lra Lia.
From SubKnap Require Import Statements Basics Signature ModelNumbers ModelSets ModelInstance.
From SubKnap Require Import ModelAlgorithms Model Lawful Replayed SameGreedy SamePolicy Worlds.
From SubKnap Require Import BridgeAlpha BridgeCurvature.
Import ListNotations.

Lemma nothing_reaches_alpha I B :
  valid I -> N I = [] -> B > 0 -> reaches_alpha I (curvature I) B [].
Proof.
  intros Valid Empty Positive. split; [now apply nothing_feasible|].
  exists (alpha (curvature I)). split; [now apply alpha_is_alpha, curvature_range|].
  intros T (_ & Inside & _). rewrite Empty in Inside. rewrite (incl_l_nil Inside).
  destruct Valid as [(_ & _ & -> & _) _]. lra.
Qed.

(* The kernel compares with one optimal set S*, and the statements with every feasible list. *)
Lemma reaches_alpha_of_optimum p B l A :
  B > 0 -> lists l A -> size' p A <= B ->
  (forall OPT, best_set p B OPT -> f' p A >= alpha (curvature (instance_of p)) * f' p OPT) ->
  reaches_alpha (instance_of p) (curvature (instance_of p)) B l.
Proof.
  intros Positive Lists Fits Guarantee. split; [exact (lists_feasible p Lists Fits)|].
  pose proof (curvature_range (instance_of p) (setting_valid p)) as Range.
  set (c := curvature _) in *. exists (alpha c). split; [now apply alpha_is_alpha|].
  intros T (Distinct & Inside & Small). pose proof (lists_of_list T Distinct Inside) as ListsT.
  rewrite (same_size p ListsT) in Small. rewrite (same_value p Lists), (same_value p ListsT).
  destruct (optimum_exists p B Positive) as [OPT Optimal].
  specialize (Guarantee OPT Optimal). apply Optimal in Small.
  pose proof (alpha_positive c Range). nra.
Qed.

Theorem proposition_3_1_holds : proposition_3_1.
Proof.
  intros I B [Empty | [p ->]]%empty_or_setting Positive.
  - destruct (nothing_to_pack I B Empty) as (-> & -> & _). lra.
  - replayed kernel_proposition_3_1 in (at_capacity p B empty) as Better.
    rewrite (same_value p (same_mgreedy p B Positive)), (same_value p (same_agreedy p B Positive)).
    now apply Better.
Qed.

Theorem theorem_3_6_holds : theorem_3_6.
Proof.
  intros I B Valid Positive. destruct (empty_or_setting I Valid) as [Empty | [p ->]].
  - destruct (nothing_to_pack I B Empty) as (_ & -> & _). now apply nothing_reaches_alpha.
  - apply (reaches_alpha_of_optimum p B _ _ Positive (same_agreedy p B Positive)).
    + now apply kept_or_missed_fits.
    + intros OPT [Fits Best]. replayed kernel_theorem_3_6 in (at_capacity p B OPT) as Guarantee.
      from Guarantee.
Qed.

Theorem guarantee_mgreedy_holds : guarantee_mgreedy.
Proof.
  intros I B Valid Positive. destruct (empty_or_setting I Valid) as [Empty | [p ->]].
  - destruct (nothing_to_pack I B Empty) as (-> & _). now apply nothing_reaches_alpha.
  - apply (reaches_alpha_of_optimum p B _ _ Positive (same_mgreedy p B Positive)).
    + now apply kept_or_missed_fits.
    + intros OPT [Fits Best].
      replayed kernel_mgreedy_guarantee in (at_capacity p B OPT) as Guarantee. from Guarantee.
Qed.

Theorem theorem_4_4_holds : theorem_4_4.
Proof.
  intros I B [Empty | [p ->]]%empty_or_setting Positive.
  - destruct (nothing_to_pack I B Empty) as (_ & -> & ->).
    split; [now apply nothing_feasible | lra].
  - replayed kernel_theorem_4_4 in (at_capacity p B empty) as Matches.
    rewrite (same_value p (same_policy p B)), (same_value p (same_agreedy p B Positive)).
    split; [apply (lists_feasible p (same_policy p B))|]; from Matches.
Qed.
