(* The statements about what the algorithms achieve, from the replayed theorems. *)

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
  B > 0 -> lists l A -> load p A <= B ->
  (forall OPT, B > 0 /\ load p OPT <= B /\ (forall T, load p T <= B -> value p T <= value p OPT) ->
               value p A >= alpha (curvature (instance_of p)) * value p OPT) ->
  reaches_alpha (instance_of p) (curvature (instance_of p)) B l.
Proof.
  intros Positive Lists Fits Guarantee. split; [exact (lists_feasible p Lists Fits)|].
  pose proof (curvature_range (instance_of p) (setting_valid p)) as Range.
  set (c := curvature _) in *. exists (alpha c). split; [now apply alpha_is_alpha|].
  intros T (Distinct & Inside & Small). pose proof (lists_of_list T Distinct Inside) as ListsT.
  rewrite (same_size p ListsT) in Small. rewrite (same_value p Lists), (same_value p ListsT).
  destruct (optimum_exists p B Positive) as [OPT Optimal].
  specialize (Guarantee OPT (conj Positive Optimal)). apply Optimal in Small.
  replayed kernel_alpha_facts in some_world as Facts.
  assert (alpha c > 0) by (apply Facts; lra). nra.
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
    + intros OPT. replayed kernel_theorem_3_6 in (at_capacity p B OPT) as Guarantee.
      exact Guarantee.
Qed.

Theorem guarantee_mgreedy_holds : guarantee_mgreedy.
Proof.
  intros I B Valid Positive. destruct (empty_or_setting I Valid) as [Empty | [p ->]].
  - destruct (nothing_to_pack I B Empty) as (-> & _). now apply nothing_reaches_alpha.
  - apply (reaches_alpha_of_optimum p B _ _ Positive (same_mgreedy p B Positive)).
    + now apply kept_or_missed_fits.
    + intros OPT Optimal. replayed kernel_mgreedy_guarantee in (at_capacity p B OPT) as Guarantee.
      exact (proj1 (Guarantee Optimal)).
Qed.

Theorem lemma_4_3_holds : lemma_4_3.
Proof.
  intros I theta head rest [Empty | [p ->]]%empty_or_setting.
  { unfold up_to. now rewrite Empty. }
  replayed kernel_lemma_4_3_i in (at_capacity p 0 empty) as NoSwap.
  replayed kernel_lemma_4_3_ii in (at_capacity p 0 empty) as Swap.
  specialize (NoSwap theta). specialize (Swap theta). rewrite same_up_to. intros Starts.
  set (U := fitting p theta) in *. set (y := starting p U 1) in *.
  assert (In head (names U)) as Inside.
  { rewrite <- (starting_policy_Permutation (instance_of p) _ (names_distinct U)), Starts.
    now left. }
  assert (head = name y) as ->.
  { rewrite same_starting in Starts. destruct (length _); [easy | now injection Starts]. }
  apply names_In in Inside. pose proof (same_swap p U) as Index. split.
  - intros i (x & <- & Member%elements_In)%in_map_iff [b Replaces]%same_indispensable Other.
    destruct (Z.eq_dec (swap_index p U) 0); [now apply (NoSwap x b)|].
    apply (Swap x b); [lia|]. split; [|split]; (assumption || congruence).
  - rewrite same_indispensable. split.
    + intros [b Replaces] Zero. apply (Rlt_irrefl (weight p y)), (NoSwap y b). now split; [lia|].
    + intros Swaps. exists (weight p y). apply (Swap y 0). lia.
Qed.

Theorem theorem_4_4_holds : theorem_4_4.
Proof.
  intros I B [Empty | [p ->]]%empty_or_setting Positive.
  - destruct (nothing_to_pack I B Empty) as (_ & -> & ->).
    split; [now apply nothing_feasible | lra].
  - replayed kernel_theorem_4_4 in (at_capacity p B empty) as Matches.
    destruct (Matches Positive) as (Better & Fits & _).
    split; [exact (lists_feasible p (same_policy p B) Fits)|].
    now rewrite (same_value p (same_policy p B)), (same_value p (same_agreedy p B Positive)).
Qed.

Theorem theorem_4_5_holds : theorem_4_5.
Proof.
  intros I B Valid Positive. destruct (empty_or_setting I Valid) as [Empty | [p ->]].
  - destruct (nothing_to_pack I B Empty) as (_ & _ & ->). now apply nothing_reaches_alpha.
  - apply (reaches_alpha_of_optimum p B _ _ Positive (same_policy p B)).
    + rewrite <- (same_size p (same_policy p B)). now apply theorem_4_4_holds.
    + intros OPT Optimal. replayed kernel_theorem_4_5 in (at_capacity p B OPT) as Guarantee.
      exact (proj1 (Guarantee Optimal)).
Qed.
