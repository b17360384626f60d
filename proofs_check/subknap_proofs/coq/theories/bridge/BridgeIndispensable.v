(* Lemmas 4.2 and 4.3, on indispensable items.

   Parts (i) and (ii) of Lemma 4.2, and Lemma 4.3, are the replayed theorems once their notation is
   rewritten into the model's. In part (iii) the kernel is given a first place m at which the order
   differs, and Statements.v says that there is one. There is: the order at θ' differs within its
   first k + 1 places from the order at s_(k+1), and there that order agrees with the one at θ. *)

From Coq Require Import Reals ZArith List Permutation Lra Lia.
From SubKnap Require Import Statements Basics Signature ModelSets ModelInstance ModelAlgorithms.
From SubKnap Require Import Model Lawful Replayed SameGreedy SameNotation Worlds.
Import ListNotations.

(** * Lemma 4.2 *)

Lemma outgains_in_the_model I theta k :
  valid I -> outgains_prefix I theta k ->
  exists p, I = instance_of p /\ (1 <= k < n_ I theta)%nat /\
    let G := prefix p theta (Z.of_nat k) in
    gain' p (greedy_item p theta (Z.of_nat k + 1)) G > f' p G.
Proof.
  intros [Empty | [p ->]]%empty_or_setting [Range Gains].
  { unfold n_, up_to in Range. rewrite Empty in Range. cbn in Range. lia. }
  rewrite same_greedy_gain, same_f_G, Nat2Z.inj_add in Gains by lia. now exists p.
Qed.

Theorem lemma_4_2_i_holds : lemma_4_2_i.
Proof.
  intros I theta k Valid (p & -> & Range & Gains)%(outgains_in_the_model _ _ _ Valid).
  rewrite same_s, same_s_G, Nat2Z.inj_add by lia. pose proof (same_n p theta).
  replayed kernel_lemma_4_2_i in (at_capacity p 0 empty) as Larger.
  from (Larger (up_to' p theta) (Z.of_nat k)).
Qed.

Theorem lemma_4_2_ii_holds : lemma_4_2_ii.
Proof.
  intros I theta k Valid (p & -> & Range & Gains)%(outgains_in_the_model _ _ _ Valid).
  rewrite same_s, same_i, same_indispensable_for, Nat2Z.inj_add by lia. pose proof (same_n p theta).
  replayed kernel_lemma_4_2_ii in (at_capacity p 0 empty) as Replaces.
  from (Replaces theta (Z.of_nat k)).
Qed.

Lemma n_grows I b b' : b <= b' -> (n_ I b <= n_ I b')%nat.
Proof.
  intros Larger. unfold n_, up_to. induction (N I) as [|i items IH]; cbn [filter]; [lia|].
  destruct (Rle_dec (s I i) b), (Rle_dec (s I i) b'); cbn [length]; (lia || lra).
Qed.

(* No item of G_(k+1) is larger than i_(k+1), so at that size the order begins in the same way. *)
Lemma same_order_at_own_size p theta k :
  let I := instance_of p in
  let own := s_ I theta (k + 1) in
  outgains_prefix I theta k -> (k + 1 <= n_ I own)%nat /\ G_ I own (k + 1) = G_ I theta (k + 1).
Proof.
  cbv zeta. intros [Range Gains].
  rewrite same_greedy_gain, same_f_G in Gains by lia. rewrite same_s by lia.
  rewrite Nat2Z.inj_add in *. change (Z.of_nat 1) with 1%Z in *. pose proof (same_n p theta).
  set (n := Z.of_nat k) in *. set (x := greedy_item p theta (n + 1)) in *. set (own := s' p x).
  replayed kernel_iteration in (at_capacity p 0 empty) as Iteration.
  replayed kernel_swap_persists in (at_capacity p 0 empty) as Persists.
  replayed kernel_prefix_items in (at_capacity p 0 empty) as PrefixItems.
  replayed kernel_nested in (at_capacity p 0 empty) as Nested.
  replayed kernel_restriction in (at_capacity p 0 empty) as Restriction.
  assert (subset (up_to' p own) (up_to' p theta)) as Fewer.
  { assert (up_to' p theta x = true) as Fits by from (Iteration (up_to' p theta) (n + 1)%Z).
    intros y. revert Fits. unfold up_to', own. repeat destruct Rle_dec; (easy || lra). }
  assert (s' p x <= own) as Fits by apply Rle_refl.
  assert ((n < count (up_to' p own))%Z /\ prefix p own (n + 1) = prefix p theta (n + 1))
    as [Enough Same] by from (Persists (up_to' p theta) n own).
  pose proof (same_n p own). split; [lia|]. apply same_beginning; [lia|]. intros l Place.
  assert (subset (prefix p theta l) (up_to' p own)) as Within.
  { intros y Inside. apply (PrefixItems (up_to' p own) (n + 1)%Z); [lia|].
    fold (prefix p own). rewrite Same. apply (Nested _ l); [lia | exact Inside]. }
  apply (Restriction (up_to' p theta) (up_to' p own) l); from_context.
Qed.

Lemma first_difference_exists p theta' theta j :
  let I := instance_of p in
  (j <= n_ I theta' /\ j <= n_ I theta)%nat -> G_ I theta' j <> G_ I theta j ->
  exists m, (m <= j)%nat /\ first_difference I theta' theta m.
Proof.
  intros I. induction j as [|j IH]; intros Range Differs; [now destruct Differs|].
  destruct (list_eq_dec Nat.eq_dec (G_ I theta' j) (G_ I theta j)) as [Same | Earlier].
  - exists (S j). unfold first_difference. replace (S j - 1)%nat with j by lia.
    split; [lia|]. split; [lia|]. split; [exact Same|].
    intros SameItem. apply Differs. subst I. now rewrite !G_next, Same, SameItem by lia.
  - destruct IH as (m & Before & First); [lia | assumption |]. exists m. split; [lia | assumption].
Qed.

Theorem lemma_4_2_iii_holds : lemma_4_2_iii.
Proof.
  intros I theta k theta' Valid Outgains (Larger & Changes & Stays).
  destruct (outgains_in_the_model _ _ _ Valid Outgains) as (p & -> & Range & Gains).
  destruct (same_order_at_own_size p theta k Outgains) as [Enough Own].
  rewrite same_s, Nat2Z.inj_add in * by lia. change (Z.of_nat 1) with 1%Z in *.
  set (own := s' p _) in *. pose proof (n_grows (instance_of p) own theta' (Rlt_le _ _ Larger)).
  destruct (first_difference_exists p theta' theta (k + 1)) as (m & Early & First);
    [lia | now rewrite <- Own |].
  exists m. split; [exact First|]. destruct First as (Place & Before & Differs).
  (* The kernel's hypotheses, one by one. The place that changes is m. *)
  rewrite same_beginning in Own, Before by lia. rewrite !same_i in * by lia.
  assert (greedy_item p theta' (Z.of_nat m) <> greedy_item p theta (Z.of_nat m)) by congruence.
  assert (greedy_item p theta' (Z.of_nat m) <> greedy_item p own (Z.of_nat m))
    by now rewrite Own by lia.
  pose proof (same_n p theta).
  replayed kernel_lemma_4_2_iii in (at_capacity p 0 empty) as Newcomer.
  destruct (Newcomer theta (Z.of_nat k) theta' (Z.of_nat m) (Z.of_nat m)) as [Leads | Replaces].
  - repeat lazymatch goal with |- _ /\ _ => split end;
      lazymatch goal with
      | |- forall b : R, _ =>
          intros b l Given; change (s' p _) with own in Given;
          assert (n_ (instance_of p) own <= n_ (instance_of p) b)%nat by (apply n_grows; lra);
          apply (same_beginning p b own (k + 1)); [lia | apply Stays; lra | lia]
      | |- forall l : Z, _ => intros l Given; apply Before; lia
      | _ => from_context
      end.
  - left. lia.
  - right. now apply same_indispensable_for.
Qed.

(** * Lemma 4.3 *)

Theorem lemma_4_3_holds : lemma_4_3.
Proof.
  intros I theta head rest [Empty | [p ->]]%empty_or_setting.
  { unfold up_to. now rewrite Empty. }
  replayed kernel_lemma_4_3_i in (at_capacity p 0 empty) as NoSwap.
  replayed kernel_lemma_4_3_ii in (at_capacity p 0 empty) as Swap.
  specialize (NoSwap theta). specialize (Swap theta). rewrite same_up_to. intros Starts.
  set (U := up_to' p theta) in *. set (y := starting p U 1) in *.
  assert (In head (names U)) as Inside.
  { rewrite <- (starting_policy_Permutation (instance_of p) _ (names_distinct U)), Starts.
    now left. }
  assert (head = name y) as ->.
  { rewrite same_starting in Starts. destruct (length _); [easy | now injection Starts]. }
  apply names_In in Inside. pose proof (same_swap p U) as Index. split.
  - intros i (x & <- & Member%elements_In)%in_map_iff [b Replaces]%same_indispensable Other.
    destruct (Z.eq_dec (swap_index p U) 0); [apply (NoSwap x b); from_context|].
    assert (x <> y) by congruence. apply (Swap x b); from_context.
  - rewrite same_indispensable. split.
    + intros [b Replaces] Zero. apply (Rlt_irrefl (s' p y)), (NoSwap y b). from_context.
    + intros Swaps. exists (s' p y). from (Swap y 0).
Qed.
