(* The invariant of the algorithms: U are items that can still be added to G. *)

From Coq Require Import Reals ZArith List Sorted Permutation Lra Lia.
From SubKnap Require Import Statements Basics.
Import ListNotations.

(* The library has these under names that differ from version to version. *)
Lemma length_app {X} (xs ys : list X) : length (xs ++ ys) = (length xs + length ys)%nat.
Proof. induction xs; cbn; congruence. Qed.

Lemma length_map {X Y} (g : X -> Y) xs : length (map g xs) = length xs.
Proof. induction xs; cbn; congruence. Qed.

Lemma length_seq n : forall start, length (seq start n) = n.
Proof. induction n; cbn; congruence. Qed.

Record candidates I (U G : list item) := {
  candidates_ascend : StronglySorted lt U;
  candidates_inside : incl U (N I);
  candidates_new : forall i, In i U -> ~ In i G;
  chosen_distinct : NoDup G;
  chosen_inside : incl G (N I)
}.

Lemma ascending_NoDup U : StronglySorted lt U -> NoDup U.
Proof.
  induction 1 as [|i U _ IH Least]; constructor; [|assumption].
  intros Inside. rewrite Forall_forall in Least. apply Least in Inside. lia.
Qed.

Lemma ascending_filter keep U : StronglySorted lt U -> StronglySorted lt (filter keep U).
Proof.
  induction 1 as [|i U _ IH Least]; [constructor|]. cbn. destruct (keep i); [|assumption].
  constructor; [assumption|]. eapply incl_Forall; [apply incl_filter | assumption].
Qed.

Lemma ascending_seq n : forall start, StronglySorted lt (seq start n).
Proof.
  induction n as [|n IH]; constructor; [apply IH|]. apply Forall_forall. intros i ?%in_seq. lia.
Qed.

Lemma candidates_distinct I U G : candidates I U G -> NoDup U.
Proof. intros []. now apply ascending_NoDup. Qed.

Lemma candidates_In I U G i : candidates I U G -> In i U -> In i (N I).
Proof. intros []. auto. Qed.

Lemma candidates_length I U G : candidates I U G -> (length U <= length (N I))%nat.
Proof. intros Open. apply NoDup_incl_length; [eapply candidates_distinct|]; apply Open. Qed.

Lemma candidates_start I : StronglySorted lt (N I) -> candidates I (N I) [].
Proof. split; auto using incl_refl, incl_nil_l, NoDup_nil. Qed.

Lemma candidates_filter I U G keep : candidates I U G -> candidates I (filter keep U) G.
Proof. intros []. split; auto using ascending_filter; intros i [Hi _]%filter_In; auto. Qed.

Lemma candidates_beside I keep G :
  StronglySorted lt (N I) -> NoDup (G ++ filter keep (N I)) -> incl G (N I) ->
  candidates I (filter keep (N I)) G.
Proof.
  intros Ascending Distinct Inside. split; auto using ascending_filter, incl_filter.
  - intros i (before & after & Split)%in_split Hi. rewrite Split, app_assoc in Distinct.
    apply NoDup_remove_2 in Distinct. rewrite !in_app_iff in Distinct. tauto.
  - induction (filter keep (N I)); [now rewrite app_nil_r in Distinct|].
    apply NoDup_remove_1 in Distinct. auto.
Qed.

(* Item i joins G, and it leaves U along with any others. *)
Lemma candidates_next I U G i keep :
  candidates I U G -> In i U -> keep i = false -> candidates I (filter keep U) (G ++ [i]).
Proof.
  intros Open Hi Gone. destruct (candidates_filter I U G keep Open) as [? ? New ? ?].
  split; try assumption.
  - intros j Hj [Old|[<-|[]]]%in_app_or; [now apply New in Hj|].
    apply filter_In in Hj as [_ Kept]. congruence.
  - apply (Permutation_NoDup (Permutation_cons_append G i)). constructor; [now apply Open | easy].
  - apply incl_app; [assumption|]. intros j [<-|[]]. now apply Open.
Qed.

Lemma candidates_take I U G i :
  candidates I U G -> In i U -> candidates I (without i U) (G ++ [i]).
Proof. intros. rewrite without_filter. apply candidates_next; auto. now rewrite Nat.eqb_refl. Qed.

Lemma candidates_miss I U G i :
  candidates I U G -> In i U -> candidates I (smaller_than I i U) (G ++ [i]).
Proof. intros. apply candidates_next; auto. now destruct Rlt_dec; [lra|]. Qed.

Lemma smaller_than_length I i U : In i U -> (length (smaller_than I i U) < length U)%nat.
Proof.
  assert (Filter : forall keep (A : list item), (length (filter keep A) <= length A)%nat).
  { induction A as [|j A IH]; cbn; [|destruct (keep j); cbn]; lia. }
  intros (before & after & ->)%in_split. unfold smaller_than. rewrite filter_app, !length_app.
  cbn [filter length]. destruct (Rlt_dec (s I i) (s I i)); [lra|].
  apply Nat.add_le_lt_mono; [|apply Nat.lt_succ_r]; apply Filter.
Qed.

(* A plan lists the items of U. *)
Lemma plan_head (i : item) rest U : Permutation (i :: rest) U -> In i U.
Proof. intros Plan. apply (Permutation_in _ Plan). now left. Qed.

Lemma plan_tail i rest U : NoDup U -> Permutation (i :: rest) U -> Permutation rest (without i U).
Proof.
  intros Distinct Plan. apply (Permutation_cons_inv (a := i)).
  rewrite without_Permutation; eauto using plan_head.
Qed.
