(* Policies as functions from the answers so far to the next try.

   Whatever a policy tries, it packs a feasible set. Until it tries an item of N, every answer is
   no, at every capacity. So the first item that it tries does not depend on the capacity, and it is
   stuck with that item wherever it fits. This is what defeats every policy on Figure 4.

   Algorithm 4 is such a function: run it on the answers so far, and see what it tries next. *)

From Coq Require Import Reals Arith List Permutation Lra Classical.
From SubKnap Require Import Statements Basics.
Import ListNotations.

(** * Any policy *)

Section AnyPolicy.
  Context (I : instance) (next_try : list bool -> option item).

  Lemma packed_by_feasible B rounds : forall answers packed,
    feasible I B packed -> feasible I B (packed_by I B next_try rounds answers packed).
  Proof.
    induction rounds as [|rounds IH]; intros answers packed Feasible; cbn [packed_by];
      [assumption|].
    destruct (next_try answers) as [i|]; [|assumption]. unfold is_in, knapsack.
    destruct (in_dec Nat.eq_dec i (N I)), (in_dec Nat.eq_dec i packed), Rle_dec;
      apply IH; try exact Feasible.
    destruct Feasible as (Distinct & Inside & _). split; [|split; [|assumption]].
    - apply (Permutation_NoDup (Permutation_cons_append packed i)). now constructor.
    - apply incl_app; [assumption | now intros j [<-|[]]].
  Qed.

  Lemma packed_by_keeps B i rounds : forall answers packed,
    In i packed -> In i (packed_by I B next_try rounds answers packed).
  Proof.
    induction rounds as [|rounds IH]; intros answers packed Inside; cbn [packed_by]; [assumption|].
    destruct (next_try answers); [destruct (_ && _)%bool|]; auto using in_or_app.
  Qed.

  (* After these answers and n more times no, the policy tries an item of N. *)
  Let tries_item answers n := exists i, next_try (answers ++ repeat false n) = Some i /\ In i (N I).

  (* From these answers on, the policy packs i wherever i fits, unless it packs nothing. *)
  Let opens_with answers i := forall B rounds, s I i <= B ->
    let A := packed_by I B next_try rounds answers [] in A = [] \/ In i A.

  Lemma no_item_tried B rounds : forall answers,
    (forall n, ~ tries_item answers n) -> packed_by I B next_try rounds answers [] = [].
  Proof.
    unfold tries_item. induction rounds as [|rounds IH]; intros answers Never; [reflexivity|].
    cbn [packed_by]. destruct (next_try answers) as [i|] eqn:Try; [|reflexivity].
    unfold is_in. destruct (in_dec Nat.eq_dec i (N I)).
    - destruct (Never O). exists i. cbn [repeat]. now rewrite app_nil_r.
    - apply IH. intros m. rewrite <- app_assoc. exact (Never (S m)).
  Qed.

  Lemma some_item_tried n : forall answers,
    tries_item answers n -> exists i, In i (N I) /\ opens_with answers i.
  Proof.
    assert (forall answers i, next_try answers = Some i -> In i (N I) -> opens_with answers i)
      as AtOnce.
    { intros answers i Try Item%is_in_In B [|rounds] Fits; [now left | right].
      cbn [packed_by]. rewrite Try, Item. unfold knapsack.
      destruct Rle_dec as [|[]]; [apply packed_by_keeps; now left | cbn; lra]. }
    induction n as [|n IH]; intros answers (i & Later & Item).
    { cbn [repeat] in Later. rewrite app_nil_r in Later. eauto. }
    destruct (next_try answers) as [j|] eqn:Try.
    2: { exists i. split; [assumption|]. intros B [|rounds] _; left; cbn; now rewrite ?Try. }
    destruct (is_in j (N I)) eqn:Known; [apply is_in_In in Known; eauto|].
    destruct (IH (answers ++ [false])) as (first & First & Opens).
    { exists i. now rewrite <- app_assoc. }
    exists first. split; [assumption|]. intros B [|rounds] Fits; [now left|].
    cbn [packed_by]. rewrite Try, Known. now apply Opens.
  Qed.

  (* A policy that never tries an item opens with any item, as it packs nothing. *)
  Lemma first_item any : In any (N I) -> exists i, In i (N I) /\ opens_with [] i.
  Proof.
    intros Item. destruct (classic (exists n, tries_item [] n)) as [[n Tries] | Never].
    - exact (some_item_tried n [] Tries).
    - exists any. split; [assumption|]. intros B rounds _. left. apply no_item_tried. eauto.
  Qed.
End AnyPolicy.

(** * Algorithm 4 *)

(* The next try of either loop, after it has had these answers. *)
Fixpoint second_loop_try I U packed plan answers :=
  match answers, plan with
  | _, [] => None
  | [], i :: _ => Some i
  | true :: later, i :: rest => second_loop_try I (without i U) (packed ++ [i]) rest later
  | false :: later, i :: _ =>
      let U' := smaller_than I i U in second_loop_try I U' packed (greedy_order I U' packed) later
  end.

Fixpoint first_loop_try I U answers :=
  match answers, starting_policy I U with
  | _, [] => None
  | [], i :: _ => Some i
  | true :: later, i :: rest => second_loop_try I (without i U) [i] rest later
  | false :: later, i :: _ => first_loop_try I (smaller_than I i U) later
  end.

Section Algorithm4.
  Context (I : instance) (B : R) (next_try : list bool -> option item).

  (* The items of U are distinct items of N, and none is packed. So each try is a proper one. *)
  Let untried U packed := NoDup U /\ forall i, In i U -> In i (N I) /\ ~ In i packed.

  Lemma proper_try {U packed i rest} :
    untried U packed -> Permutation (i :: rest) U ->
    (is_in i (N I) && negb (is_in i packed))%bool = true /\
    Permutation rest (without i U) /\ untried (without i U) (packed ++ [i]) /\
    untried (smaller_than I i U) packed.
  Proof.
    intros [Distinct Fresh] Plan. pose proof (Permutation_in _ Plan (in_eq _ _)) as Inside.
    split; [|split; [|split; split]].
    - unfold is_in. destruct (Fresh i Inside). now repeat destruct in_dec.
    - apply Permutation_cons_inv with i. now rewrite without_Permutation.
    - now apply without_NoDup.
    - intros j [Left%Fresh Other]%without_In. rewrite in_app_iff. cbn [In]. intuition congruence.
    - now apply NoDup_filter.
    - intros j [Left _]%filter_In. auto.
  Qed.

  Lemma second_loop_follows rounds : forall U packed plan answers,
    untried U packed -> Permutation plan U ->
    (forall later, next_try (answers ++ later) = second_loop_try I U packed plan later) ->
    packed_by I B next_try rounds answers packed =
    second_loop I (knapsack I B) rounds U packed plan.
  Proof.
    induction rounds as [|rounds IH]; intros U packed plan answers Untried Plan Tries;
      [reflexivity|].
    pose proof (Tries []) as Try. rewrite app_nil_r in Try. cbn [packed_by second_loop].
    rewrite Try. destruct plan as [|i rest]; [reflexivity|]. cbn [second_loop_try].
    destruct (proper_try Untried Plan) as (-> & Rest & AfterHit & AfterMiss).
    destruct knapsack; apply IH.
    - exact AfterHit.
    - exact Rest.
    - intros later. now rewrite <- app_assoc, Tries.
    - exact AfterMiss.
    - apply greedy_order_Permutation, AfterMiss.
    - intros later. now rewrite <- app_assoc, Tries.
  Qed.

  Lemma first_loop_follows rounds : forall U answers,
    untried U [] -> (forall later, next_try (answers ++ later) = first_loop_try I U later) ->
    packed_by I B next_try rounds answers [] = first_loop I (knapsack I B) rounds U.
  Proof.
    induction rounds as [|rounds IH]; intros U answers Untried Tries; [reflexivity|].
    pose proof (Tries []) as Try. rewrite app_nil_r in Try. cbn [packed_by first_loop].
    rewrite Try. pose proof (starting_policy_Permutation I U (proj1 Untried)) as Plan.
    cbn [first_loop_try].
    destruct (starting_policy I U) as [|i rest] eqn:Starts; [reflexivity|].
    destruct (proper_try Untried Plan) as (Proper & Rest & AfterHit & AfterMiss).
    unfold item in *. rewrite Proper.
    destruct knapsack;
      [apply (second_loop_follows _ _ _ _ _ AfterHit Rest) | apply (IH _ _ AfterMiss)];
      intros later; rewrite <- app_assoc, Tries; cbn [app first_loop_try]; now rewrite Starts.
  Qed.
End Algorithm4.

Theorem algorithm_4_is_a_policy_holds : algorithm_4_is_a_policy.
Proof.
  intros I Valid. exists (first_loop_try I (N I)). intros B.
  apply first_loop_follows; [split; [apply Valid | auto] | reflexivity].
Qed.
