(* Algorithm 4 of Statements.v is that of the model.

   The model is one machine that makes an attempt in each step. It keeps its plan as the sets that
   the plan was made from, and a cursor. Statements.v has two loops, and keeps the rest of the plan
   as a list. The relation [follows] ties that list to the machine's state. It holds of each new
   plan, and still holds after an item fits. So a round of either loop is one step of the machine,
   and after as many rounds as items both have packed the same set. *)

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

  Lemma follows_end {now} : follows [] now -> names (remaining now) = [].
  Proof. intros [Lists _]. now apply Permutation_nil. Qed.

  (* The head of the list is the model's next attempt. If it is packed, the tail follows on. *)
  Lemma follows_next {i plan now} :
    follows (i :: plan) now ->
    let x := attempt p now in
    i = name x /\ remaining now x = true /\
    forall packed, follows plan (Build_state p (except (remaining now) (single x)) packed
                                   (plan_items now) (plan_base now) (cursor now + 1)).
  Proof.
    intros [Lists Plan] x. cbn [length stretch] in Plan. injection Plan as -> Plan.
    change (lists (name x :: plan) (remaining now)) in Lists.
    pose proof (Permutation_in _ Lists (in_eq _ _)) as Inside.
    split; [reflexivity|]. split; [now apply names_In|]. split; [|exact Plan].
    unfold lists. cbn [remaining]. rewrite <- names_without.
    apply Permutation_cons_inv with (name x). eapply perm_trans; [exact Lists|].
    symmetry. apply without_Permutation; [apply names_distinct | exact Inside].
  Qed.

  (* The plans of Algorithms 3 and 5. The model tells them apart by whether anything is packed. *)
  Lemma follows_start U : follows (starting_policy I (names U)) (Build_state p U empty U empty 1).
  Proof.
    split; [apply starting_policy_Permutation, names_distinct|].
    rewrite same_starting, stretch_length. cbn [plan_items plan_base cursor].
    apply stretch_same. intros d _. unfold planned. now destruct empty_dec.
  Qed.

  Lemma follows_update U T G :
    lists G T -> T <> empty -> except U T = U ->
    follows (greedy_order I (names U) G) (Build_state p U T U T 1).
  Proof.
    intros Lists Packed Disjoint. split; [apply greedy_order_Permutation, names_distinct|].
    rewrite (same_order p Lists Disjoint), stretch_length. cbn [plan_items plan_base cursor].
    apply stretch_same. intros d _. unfold planned. now destruct empty_dec.
  Qed.

  (* The model's step turns on the same answer as the loop's. *)
  Lemma same_attempt {G now} :
    let x := attempt p now in
    let U := lighter p (remaining now) (weight p x) in
    lists G (inside now) -> remaining now x = true ->
    advance p B now =
    if knapsack I B G (name x)
    then Build_state p (except (remaining now) (single x)) (add (inside now) x)
           (plan_items now) (plan_base now) (cursor now + 1)
    else Build_state p U (inside now) U (inside now) 1.
  Proof.
    intros x U Lists Remains. unfold advance, knapsack. fold x.
    destruct empty_dec as [Empty|_]; [now rewrite Empty in Remains|].
    replace (size I (G ++ [name x])) with (load p (inside now) + weight p x);
      [now destruct Rle_dec|].
    rewrite size_app, (same_size p Lists). unfold weight. cbn [size fold_right]. lra.
  Qed.

  Lemma add_not_empty (A : set p) x : add A x <> empty.
  Proof.
    intros Empty. assert (add A x x = true) as Inside by (apply in_add; auto).
    now rewrite Empty in Inside.
  Qed.

  (* In the second loop something is packed, and none of it remains to be tried. *)
  Lemma same_second_loop rounds : forall now G plan,
    lists G (inside now) -> inside now <> empty -> follows plan now ->
    (forall x, remaining now x = true -> inside now x <> true) ->
    lists (second_loop I (knapsack I B) rounds (names (remaining now)) G plan)
      (inside (after rounds now)).
  Proof.
    induction rounds as [|rounds IH]; intros now G [|i plan] Lists Packed Follows Disjoint;
      try exact Lists.
    { now rewrite (after_the_end _ _ (follows_end Follows)). }
    destruct (follows_next Follows) as (-> & Remains & Next). cbn [second_loop after].
    rewrite (same_attempt Lists Remains). destruct knapsack.
    - rewrite names_without.
      apply (IH (Build_state p (except _ _) _ _ _ _)); cbn [inside remaining].
      + apply lists_add; auto.
      + apply add_not_empty.
      + apply Next.
      + intros y. rewrite in_except, in_single, in_add. specialize (Disjoint y). tauto.
    - rewrite same_smaller. set (U := lighter p _ _).
      assert (forall y, U y = true -> inside now y <> true) as StillDisjoint
        by (intros y [Inside _]%andb_true_iff; auto).
      apply (IH (Build_state p U _ _ _ _)); try assumption. apply follows_update; try assumption.
      apply same_set. intros y. rewrite in_except. specialize (StillDisjoint y). tauto.
  Qed.

  Lemma same_first_loop rounds : forall U,
    lists (first_loop I (knapsack I B) rounds (names U))
      (inside (after rounds (Build_state p U empty U empty 1))).
  Proof.
    induction rounds as [|rounds IH]; intros U; [apply lists_empty|].
    pose proof (follows_start U) as Follows. cbn [first_loop].
    destruct (starting_policy I (names U)) as [|i plan].
    { rewrite (after_the_end _ _ (follows_end Follows)). apply lists_empty. }
    destruct (follows_next Follows) as (-> & Remains & Next). cbn [after].
    rewrite (@same_attempt [] (Build_state p U empty U empty 1) lists_empty Remains).
    destruct knapsack; [|rewrite same_smaller; apply IH].
    rewrite names_without.
    apply (same_second_loop rounds (Build_state p (except _ _) _ _ _ _)); cbn [inside remaining].
    - apply lists_single.
    - apply add_not_empty.
    - apply Next.
    - now intros y [_ Other]%in_except.
  Qed.

  Lemma same_policy : lists (policy I B) (policy_set p B).
  Proof.
    unfold policy, policy_set, count. cbn [N instance_of]. rewrite <- names_everything.
    rewrite <- (after_state_at _ 0 : _ -> _ = state_at p B (Z.of_nat _)) by lia.
    apply same_first_loop.
  Qed.
End Policy.
