(* To drop the worthless items leaves a valid instance, and loses no value. *)

From Coq Require Import Reals ZArith List Lra.
From SubKnap Require Import Statements CodeStatements Basics.
Import ListNotations.

Lemma valuable_incl I : incl (N (valuable I)) (N I).
Proof. apply incl_filter. Qed.

Lemma valuable_is_valid I : admissible I -> valid (valuable I).
Proof.
  intros (Distinct & Positive & Empty & Monotone & Submodular).
  pose proof (valuable_incl I) as Inside. repeat split.
  - now apply NoDup_filter.
  - intros i Hi. now apply Positive, Inside.
  - exact Empty.
  - intros A T HA HT. apply Monotone; eauto using incl_tran.
  - intros A T HA HT. apply Submodular; eauto using incl_tran.
  - intros i [_ Worth]%filter_In. now destruct Rlt_dec in Worth.
Qed.

Lemma gain_at_most_single I i A :
  admissible I -> In i (N I) -> incl A (N I) -> gain I i A <= f I [i].
Proof.
  intros (_ & _ & Empty & Monotone & Submodular) Hi HA. unfold gain.
  assert (Single : incl [i] (N I)) by now intros j [<-|[]].
  specialize (Submodular A [i] HA Single).
  enough (f I [] <= f I (intersection A [i])) by lra.
  apply Monotone; [easy|]. intros j [Hj _]%intersection_In. auto.
Qed.

Lemma worthless_add_nothing I T : admissible I -> forall K, incl (K ++ T) (N I) ->
  f I (K ++ T) = f I (K ++ filter (fun i => if Rlt_dec 0 (f I [i]) then true else false) T).
Proof.
  intros Admissible. pose proof Admissible as (_ & _ & _ & Monotone & _).
  induction T as [|i T IH]; intros K Inside; [reflexivity|]. cbn [filter]. destruct Rlt_dec.
  - specialize (IH (K ++ [i])). rewrite <- !app_assoc in IH. now apply IH.
  - assert (Fewer : incl (K ++ T) (K ++ i :: T)) by auto with datatypes.
    assert (Rest : incl (K ++ T) (N I)) by eauto using incl_tran.
    rewrite <- IH by assumption. apply Rle_antisym; [|now apply Monotone].
    pose proof (gain_at_most_single I i _ Admissible (Inside i (in_elt _ _ _)) Rest) as Gain.
    unfold gain in Gain. rewrite (f_same_items I _ (K ++ i :: T)) in Gain; [lra | easy.. |].
    intros j. rewrite !in_app_iff. cbn. tauto.
Qed.

Lemma size_filter I keep T : admissible I -> incl T (N I) -> size I (filter keep T) <= size I T.
Proof.
  intros (_ & Positive & _). unfold size. induction T as [|i T IH]; cbn; [lra|].
  intros [Hi%Positive HT%IH]%incl_cons_inv. destruct (keep i); cbn; lra.
Qed.

Lemma reaches_alpha_of_all_items I c B A :
  admissible I -> reaches_alpha (valuable I) c B A -> reaches_alpha I c B A.
Proof.
  intros Admissible ((Distinct & Inside & Fits) & a & Alpha & Best). split.
  - repeat split; eauto using incl_tran, valuable_incl.
  - exists a. split; [assumption|]. intros T (DistinctT & InsideT & FitsT).
    pose proof (worthless_add_nothing I T Admissible [] InsideT) as Same. cbn [app] in Same.
    rewrite Same. apply Best. repeat split.
    + now apply NoDup_filter.
    + intros i [Hi Worth]%filter_In. apply filter_In. auto.
    + eapply Rle_trans; [now apply (size_filter I) | assumption].
Qed.
