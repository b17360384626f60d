(* Algorithm 4 with a record of its questions, on which the answers may depend. *)

From Coq Require Import Reals ZArith List Permutation.
From SubKnap Require Import Statements CodeStatements Basics Candidates.
Import ListNotations.

Section Dialogue.
Context (I : instance) (answer : list item -> item -> bool).

(* Both give the packed items and the tried ones. *)
Fixpoint second_dialogue rounds U packed plan tried :=
  match rounds, plan with
  | S later, i :: rest =>
      if answer tried i
      then second_dialogue later (without i U) (packed ++ [i]) rest (tried ++ [i])
      else let U' := smaller_than I i U in
           second_dialogue later U' packed (greedy_order I U' packed) (tried ++ [i])
  | _, _ => (packed, tried)
  end.

Fixpoint first_dialogue rounds U tried :=
  match rounds, starting_policy I U with
  | S later, i :: rest =>
      if answer tried i then second_dialogue later (without i U) [i] rest (tried ++ [i])
      else first_dialogue later (smaller_than I i U) (tried ++ [i])
  | _, _ => ([], tried)
  end.

Lemma second_dialogue_asks_once rounds : forall U packed plan tried,
  candidates I U tried -> Permutation plan U ->
  NoDup (snd (second_dialogue rounds U packed plan tried)).
Proof.
  induction rounds as [|later IH]; intros U packed [|i rest] tried Open Plan; try apply Open.
  cbn [second_dialogue]. destruct answer; apply IH;
    eauto 6 using candidates_take, candidates_miss, candidates_distinct, plan_head, plan_tail,
      greedy_order_Permutation.
Qed.

Lemma first_dialogue_asks_once rounds : forall U tried,
  candidates I U tried -> NoDup (snd (first_dialogue rounds U tried)).
Proof.
  induction rounds as [|later IH]; intros U tried Open; [apply Open|]. cbn [first_dialogue].
  pose proof (starting_policy_Permutation I U (candidates_distinct _ _ _ Open)) as Plan.
  destruct starting_policy as [|i rest]; [apply Open|].
  destruct answer; [apply second_dialogue_asks_once | apply IH];
    eauto using candidates_take, candidates_miss, candidates_distinct, plan_head, plan_tail.
Qed.

End Dialogue.

Definition knapsack_answer I B tried := knapsack I B (contents I B tried).

Lemma contents_snoc I B tried i :
  contents I B (tried ++ [i]) =
  if knapsack_answer I B tried i then contents I B tried ++ [i] else contents I B tried.
Proof. unfold contents. now rewrite fold_left_app. Qed.

Lemma second_dialogue_with_knapsack I B rounds : forall U packed plan tried,
  contents I B tried = packed ->
  fst (second_dialogue I (knapsack_answer I B) rounds U packed plan tried) =
  second_loop I (knapsack I B) rounds U packed plan.
Proof.
  induction rounds as [|later IH]; intros U packed [|i rest] tried <-; try reflexivity.
  cbn [second_dialogue second_loop]. fold (knapsack_answer I B tried).
  pose proof (contents_snoc I B tried i). destruct (knapsack_answer I B tried i); now apply IH.
Qed.

Lemma first_dialogue_with_knapsack I B rounds : forall U tried,
  contents I B tried = [] ->
  fst (first_dialogue I (knapsack_answer I B) rounds U tried) =
  first_loop I (knapsack I B) rounds U.
Proof.
  induction rounds as [|later IH]; intros U tried Empty; [reflexivity|].
  cbn [first_dialogue first_loop]. destruct starting_policy as [|i rest]; [reflexivity|].
  pose proof (contents_snoc I B tried i) as Next. revert Next.
  change (knapsack_answer I B tried i) with (knapsack I B (contents I B tried) i). rewrite Empty.
  destruct (knapsack I B [] i); [apply second_dialogue_with_knapsack | apply IH].
Qed.
