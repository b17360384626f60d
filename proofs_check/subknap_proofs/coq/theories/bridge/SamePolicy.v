(* Algorithm 4 of Statements.v is that of the model.

   The model is one machine that makes an attempt in each step. It keeps its plan as the sets that
   the plan was made from, and a cursor. Statements.v has two loops, and keeps the rest of the plan
   as a list. The relation [tracks] ties the variables of either loop to the machine's state. It
   holds at the start, after an item fits, and after one misses. So a round of either loop is one
   step of the machine, and after as many rounds as items both have packed the same set. *)

From Coq Require Import Reals ZArith List Bool Permutation Lra Lia.
From SubKnap Require Import Statements Basics ModelNumbers ModelSets ModelInstance ModelAlgorithms.
From SubKnap Require Import SameGreedy.
Import ListNotations.

Section Policy.
  Context (p : setting) (B : R).
  Notation "'I'" := (instance_of p) (only parsing).

  (* The model's state, so many attempts later. *)
  Fixpoint after rounds now :=
    match rounds with O => now | S later => after later (advance p B now) end.

  Lemma after_state_at rounds : forall t,
    (t >= 0)%Z -> after rounds (state_at p B t) = state_at p B (t + Z.of_nat rounds).
  Proof.
    induction rounds as [|rounds IH]; intros t High; cbn [after].
    - f_equal. lia.
    - rewrite <- state_next, IH by lia. f_equal. lia.
  Qed.

  Lemma after_the_end rounds now : names (remaining now) = [] -> after rounds now = now.
  Proof.
    intros Done. induction rounds as [|rounds IH]; [reflexivity|]. cbn [after]. unfold advance.
    destruct empty_dec as [|[]]; [exact IH|]. now rewrite <- (of_list_names (remaining now)), Done.
  Qed.

  (* The list [plan] is what is left of the model's plan, and has each remaining item once. *)
  Definition follows plan (now : state p) :=
    lists plan (remaining now) /\
    plan = stretch (planned p (plan_items now) (plan_base now)) (cursor now) (length plan).

  (* The plan of Algorithm 3 while nothing is packed, and that of Algorithm 5 from then on. *)
  Definition new_plan U G := match G with [] => starting_policy I U | _ => greedy_order I U G end.

  Lemma follows_new_plan U T G :
    lists G T -> except U T = U -> follows (new_plan (names U) G) (Build_state p U T U T 1).
  Proof.
    intros Lists Disjoint. unfold follows, planned. cbn [remaining plan_items plan_base cursor].
    destruct G as [|i G]; cbn [new_plan].
    - split; [apply starting_policy_Permutation, names_distinct|].
      rewrite same_starting, stretch_length, <- (lists_set _ _ Lists).
      destruct empty_dec as [|[]]; reflexivity.
    - split; [apply greedy_order_Permutation, names_distinct|].
      rewrite (same_order p Lists Disjoint), stretch_length.
      destruct empty_dec as [->|]; [|reflexivity].
      unfold lists in Lists. rewrite names_empty in Lists. now apply Permutation_length in Lists.
  Qed.

  (* A loop with the items U left, G packed and this plan is in the state [now] of the model. *)
  Definition tracks U G plan (now : state p) :=
    U = names (remaining now) /\ lists G (inside now) /\ follows plan now /\
    forall x, remaining now x = true -> inside now x <> true.

  Lemma tracks_start : tracks (N I) [] (starting_policy I (N I)) (state_at p B 0).
  Proof.
    cbn [N instance_of]. rewrite <- names_everything.
    split; [reflexivity|]. split; [apply lists_empty|]. split; [|discriminate].
    exact (follows_new_plan everything empty [] lists_empty (except_empty _)).
  Qed.

  Lemma tracks_end {U G now} rounds : tracks U G [] now -> lists G (inside (after rounds now)).
  Proof.
    intros (_ & Lists & [Empty%Permutation_nil _] & _). now rewrite (after_the_end _ _ Empty).
  Qed.

  (* The head of the plan is the model's next attempt, and both get the same answer. *)
  Lemma same_attempt {U G i plan now} :
    tracks U G (i :: plan) now ->
    i = name (attempt p now) /\ remaining now (attempt p now) = true /\ remaining now <> empty /\
    knapsack I B G i =
    if Rle_dec (size' p (inside now) + s' p (attempt p now)) B then true else false.
  Proof.
    intros (_ & Lists & [Left Plan] & _). injection Plan as Head _.
    change (i = name (attempt p now)) in Head. subst i.
    pose proof (proj1 (names_In _ _) (Permutation_in _ Left (in_eq _ _))) as Remains.
    repeat split; [assumption | intros Empty; now rewrite Empty in Remains |].
    unfold knapsack. rewrite size_app, (same_size p Lists). cbn [size fold_right].
    now rewrite Rplus_0_r.
  Qed.

  Lemma tracks_next {U G i plan now} :
    tracks U G (i :: plan) now ->
    if knapsack I B G i then tracks (without i U) (G ++ [i]) plan (advance p B now)
    else tracks (smaller_than I i U) G (new_plan (smaller_than I i U) G) (advance p B now).
  Proof.
    intros Tracks. destruct (same_attempt Tracks) as (-> & Remains & Running & ->).
    destruct Tracks as (-> & Lists & [Left Plan] & Disjoint).
    unfold advance. destruct empty_dec; [contradiction|]. set (x := attempt p now) in *.
    destruct Rle_dec; unfold tracks; cbn [remaining inside].
    - split; [apply names_without|]. split; [apply lists_add; auto|]. split; [split|].
      + unfold lists in *. cbn [remaining]. rewrite <- names_without.
        apply Permutation_cons_inv with (name x).
        now rewrite without_Permutation by (apply names_distinct || now apply names_In).
      + now injection Plan.
      + intros y. rewrite in_except, in_single, in_add. specialize (Disjoint y). tauto.
    - rewrite same_smaller. set (T := smaller_than' p _ _).
      assert (forall y, T y = true -> inside now y <> true) as StillDisjoint
        by (intros y [Inside _]%andb_true_iff; auto).
      split; [reflexivity|]. split; [assumption|]. split; [|assumption].
      apply follows_new_plan; [assumption|].
      apply same_set. intros y. rewrite in_except. specialize (StillDisjoint y). tauto.
  Qed.

  (* In the second loop something is packed, so each new plan is a greedy order. *)
  Lemma same_second_loop rounds : forall U first G plan now,
    tracks U (first :: G) plan now ->
    lists (second_loop I (knapsack I B) rounds U (first :: G) plan) (inside (after rounds now)).
  Proof.
    induction rounds as [|rounds IH]; intros U first G plan now Tracks; [apply Tracks|].
    destruct plan as [|i plan]; [exact (tracks_end _ Tracks)|].
    apply tracks_next in Tracks. cbn [second_loop after].
    destruct knapsack; exact (IH _ _ _ _ _ Tracks).
  Qed.

  Lemma same_first_loop rounds : forall U now,
    tracks U [] (starting_policy I U) now ->
    lists (first_loop I (knapsack I B) rounds U) (inside (after rounds now)).
  Proof.
    induction rounds as [|rounds IH]; intros U now Tracks; [apply Tracks|]. cbn [first_loop].
    destruct (starting_policy I U) as [|i plan]; [exact (tracks_end _ Tracks)|].
    apply tracks_next in Tracks.
    destruct knapsack; [exact (same_second_loop _ _ _ _ _ _ Tracks) | exact (IH _ _ Tracks)].
  Qed.

  Lemma same_policy : lists (policy I B) (policy_set p B).
  Proof.
    unfold policy, policy_set, count. rewrite names_everything.
    rewrite <- (after_state_at _ 0 : _ -> _ = state_at p B (Z.of_nat _)) by lia.
    apply same_first_loop, tracks_start.
  Qed.
End Policy.
