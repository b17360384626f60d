(* Facts about the definitions of Statements.v that need neither the model nor the kernel.

   The main one is that the greedy order and the starting policy list each item once: a round takes
   its densest item from among those that are left, and removes it. The others say that lists behave
   as sets, and settle the instance without items, which the kernel leaves out. *)

From Coq Require Import Reals Arith List Permutation Lra Lia.
From SubKnap Require Import Statements.
Import ListNotations.

(** * Lists as sets *)

Lemma without_In i j U : In j (without i U) <-> In j U /\ j <> i.
Proof. split; [apply in_remove | intros []; now apply in_in_remove]. Qed.

Lemma without_filter i U : without i U = filter (fun j => negb (Nat.eqb j i)) U.
Proof.
  induction U as [|j U IH]; [reflexivity|]. cbn. rewrite <- IH.
  destruct (Nat.eq_dec i j), (Nat.eqb_spec j i); (reflexivity || congruence).
Qed.

Lemma without_NoDup i U : NoDup U -> NoDup (without i U).
Proof. rewrite without_filter. apply NoDup_filter. Qed.

Lemma without_Permutation i U : NoDup U -> In i U -> Permutation (i :: without i U) U.
Proof.
  intros Distinct Inside. apply NoDup_Permutation; [|assumption|].
  - constructor; [rewrite without_In; tauto | now apply without_NoDup].
  - intros j. cbn [In]. rewrite without_In. destruct (Nat.eq_dec j i); intuition congruence.
Qed.

Lemma without_length i U : NoDup U -> In i U -> S (length (without i U)) = length U.
Proof.
  intros Distinct Inside. exact (Permutation_length (without_Permutation i U Distinct Inside)).
Qed.

Lemma intersection_In i A T : In i (intersection A T) <-> In i A /\ In i T.
Proof.
  unfold intersection. rewrite filter_In. destruct (in_dec Nat.eq_dec i T); intuition discriminate.
Qed.

Lemma intersection_incl A T U : incl A U -> incl (intersection A T) U.
Proof. intros Subset i [Inside _]%intersection_In. auto. Qed.

Lemma intersection_all A T : incl A T -> intersection A T = A.
Proof.
  induction A as [|i A IH]; [reflexivity|]. intros [Head Tail%IH]%incl_cons_inv.
  unfold intersection in *. cbn [filter]. destruct in_dec; [now rewrite Tail | contradiction].
Qed.

Lemma is_in_In i A : is_in i A = true <-> In i A.
Proof. unfold is_in. destruct in_dec; intuition discriminate. Qed.

Lemma size_app I A T : size I (A ++ T) = size I A + size I T.
Proof. unfold size. induction A; cbn; lra. Qed.

Lemma size_Permutation I A T : Permutation A T -> size I A = size I T.
Proof. unfold size. induction 1; cbn; lra. Qed.

Lemma f_same_items I A T :
  monotone I -> incl T (N I) -> (forall i, In i A <-> In i T) -> f I A = f I T.
Proof.
  intros Monotone Inside Same.
  apply Rle_antisym; apply Monotone; intros i Hi; try apply Inside; (assumption || now apply Same).
Qed.

(** * The orders list each item once *)

Lemma densest_In I G first others : In (densest I G first others) (first :: others).
Proof.
  unfold densest. revert first. induction others as [|i others IH]; intros first; [now left|].
  cbn [fold_left]. destruct Rlt_dec; [right; apply IH|]. destruct (IH first); cbn [In]; tauto.
Qed.

Lemma greedy_order_step I G first others :
  NoDup (first :: others) ->
  let i := densest I G first others in
  greedy_order I (first :: others) G = i :: greedy_order I (without i (first :: others)) (G ++ [i]).
Proof.
  intros Distinct i. unfold greedy_order.
  now rewrite <- (without_length i _ Distinct (densest_In I G first others)).
Qed.

Lemma greedy_order_Permutation I U G : NoDup U -> Permutation (greedy_order I U G) U.
Proof.
  remember (length U) as n eqn:Length. revert U G Length.
  induction n as [|n IH]; intros [|first others] G Length Distinct;
    [constructor | discriminate | discriminate |].
  rewrite greedy_order_step by assumption. pose proof (densest_In I G first others) as Inside.
  eapply perm_trans; [apply perm_skip, IH | now apply without_Permutation].
  - apply eq_add_S. rewrite Length. symmetry. now apply without_length.
  - now apply without_NoDup.
Qed.

Lemma starting_policy_Permutation I U : NoDup U -> Permutation (starting_policy I U) U.
Proof.
  intros Distinct. eapply perm_trans; [|exact (greedy_order_Permutation I U [] Distinct)].
  unfold starting_policy. generalize (last_swap I [] (greedy_order I U []) 0). intros k.
  generalize (greedy_order I U []). induction k as [|k IH]; intros [|i order]; try reflexivity.
  symmetry. apply (Permutation_cons_app (firstn 1 (skipn k order))). symmetry. apply IH.
Qed.

(** * Sums and products *)

Lemma from_to_In j first last : In j (from_to first last) <-> (first <= j <= last)%nat.
Proof. unfold from_to. rewrite in_seq. lia. Qed.

Lemma from_to_length last : length (from_to 1 last) = last.
Proof. unfold from_to. rewrite Nat.add_sub. generalize 1%nat. induction last; cbn; auto. Qed.

Lemma from_to_next first last :
  (first <= S last)%nat -> from_to first (S last) = from_to first last ++ [S last].
Proof.
  intros Range. unfold from_to. replace (S last + 1 - first)%nat with (S (last + 1 - first)) by lia.
  rewrite seq_S. do 2 f_equal. lia.
Qed.

Lemma from_to_none last : from_to (last + 1) last = [].
Proof. unfold from_to. now rewrite Nat.sub_diag. Qed.

Lemma sum_over_app {X} (l m : list X) term :
  sum_over (l ++ m) term = sum_over l term + sum_over m term.
Proof. unfold sum_over. induction l; cbn; lra. Qed.

Lemma sum_over_Permutation {X} (l m : list X) term :
  Permutation l m -> sum_over l term = sum_over m term.
Proof. unfold sum_over. induction 1; cbn [fold_right]; lra. Qed.

(* A sum over A is one over any larger set U, with 0 for each item outside A. *)
Lemma sum_over_within U A term :
  NoDup A -> NoDup U -> incl A U ->
  sum_over A term = sum_over U (fun i => if is_in i A then term i else 0).
Proof.
  intros Distinct All Subset. transitivity (sum_over (intersection U A) term).
  - apply sum_over_Permutation, NoDup_Permutation; [assumption | now apply NoDup_filter |].
    intros i. rewrite intersection_In. specialize (Subset i). tauto.
  - clear. unfold sum_over, intersection, is_in. induction U as [|i U IH]; [reflexivity|].
    cbn [filter fold_right]. rewrite <- IH. destruct in_dec; cbn [fold_right]; lra.
Qed.

Lemma product_over_app l m term :
  product_over (l ++ m) term = product_over l term * product_over m term.
Proof. unfold product_over. induction l as [|x l IH]; cbn; [|rewrite IH]; ring. Qed.

(** * The instance without items *)

Lemma nothing_to_pack I B : N I = [] -> mgreedy I B = [] /\ agreedy I B = [] /\ policy I B = [].
Proof. intros Empty. unfold mgreedy, agreedy, policy, greedy_prefix, up_to. now rewrite Empty. Qed.

Lemma nothing_feasible I B : B > 0 -> feasible I B [].
Proof. intros Positive. split; [constructor | split; [easy | cbn; lra]]. Qed.
