(* Tightness, by the instance that ends Section 3.

   The kernel calls that instance's objective φ. Its theorems about φ hold in every world, so they
   are first read in one whose f plays no part. They show that φ is normalized, monotone and
   submodular, and so φ can be the f of a second world. There the kernel shows that the curvature is
   c, that the optimum is 1, and that all three algorithms get at most α(c) + (z - x) + 1/k, where x
   is the root. It remains to take z close to x, and k large. *)

From Coq Require Import Reals ZArith List Lra Lia.
From SubKnap Require Import Statements Basics Signature ModelNumbers ModelSets ModelInstance.
From SubKnap Require Import ModelAlgorithms Model Lawful Replayed SameGreedy SamePolicy Worlds.
From SubKnap Require Import BridgeAlpha.
Import ListNotations.

Section Instance.
  Context (g : ground) (c z epsilon : R).
  Notation "'k'" := (count (@everything g) - 2)%Z (only parsing).
  Context (some_small_items : (k >= 1)%Z) (ranges : 0 <= c <= 1 /\ 0 < epsilon <= z /\ z < 1).

  (* The items in their order: k small ones, the paper's i_(k+1), and its i_0. *)
  Definition tight_size i :=
    if Z_le_dec (position (ids g) i) k then z / IZR k
    else if Z.eq_dec (position (ids g) i) (k + 1) then 1 - z + epsilon else 1.
  Definition tight_value l := phi g c z epsilon (of_list l).
  Let plain_world := Build_world (plain_setting g) 0 empty c z epsilon.

  Lemma tightness_valid : valid {| N := ids g; s := tight_size; f := tight_value |}.
  Proof.
    replayed kernel_tight_monotone in plain_world as Monotone.
    replayed kernel_tight_submodular in plain_world as Submodular.
    replayed kernel_tight_curvature in plain_world as Curved.
    unfold valid, admissible, monotone, submodular, tight_value. cbn [N s f]. repeat apply conj.
    - apply ids_distinct.
    - intros i _. unfold tight_size. destruct Z_le_dec; [|destruct Z.eq_dec; lra].
      apply Rdiv_lt_0_compat; [lra | apply IZR_lt; lia].
    - from (Monotone empty empty).
    - intros A T Subset _. apply (Monotone (of_list A) (of_list T)); [from_context|].
      intros x. rewrite !in_of_list. apply Subset.
    - intros A T _ _. rewrite of_list_app, of_list_intersection.
      apply Submodular. from_context.
    - intros i [x <-]%named. rewrite of_list_single. from (Curved x).
  Qed.

  Definition tight_setting := Build_setting g _ _ tightness_valid.
  Notation "'I'" := (instance_of tight_setting) (only parsing).
  Let tight_world := Build_world tight_setting 1 empty c z epsilon.

  (* The rate for given k, z and ε, at the capacity 1. *)
  Lemma tightness_at_k :
    z >= root c + epsilon ->
    curvature I = c /\ exists T, feasible I 1 T /\ f I T = 1 /\
    forall A, In A [mgreedy I 1; agreedy I 1; policy I 1] ->
    f I A <= alpha c + (z - root c) + 1 / IZR k.
  Proof.
    intros Above. set (p := tight_setting).
    assert (forall T, value p T = phi g c z epsilon T) as Values
      by (intros T; exact (f_equal _ (of_list_names T))).
    assert ((forall x : element g, (place x <= k)%Z -> weight p x = z / IZR k) /\
            (forall x : element g, place x = (k + 1)%Z -> weight p x = 1 - z + epsilon) /\
            (forall x : element g, place x = (k + 2)%Z -> weight p x = 1))
      as (Small & Middle & Big).
    { repeat apply conj; intros x; change (weight p x) with (tight_size (name x));
        unfold tight_size; fold (place x); (destruct Z_le_dec; [|destruct Z.eq_dec]);
        intros; (reflexivity || lia). }
    replayed kernel_tight_instance in tight_world as Instance.
    replayed kernel_tight_optimum in tight_world as Optimum.
    replayed kernel_tight_limit in tight_world as Limit.
    assert (curvature I = c) as Curved by from Instance. rewrite Curved in Limit.
    split; [exact Curved|]. exists [name (@listed g (k + 2))]. split; [|split].
    - apply (lists_feasible p (lists_single _)), Req_le. from (Optimum empty).
    - rewrite (same_value p (lists_single _)). from (Optimum empty).
    - assert (value p (mgreedy_set p 1) = value p (policy_set p 1) /\
              value p (agreedy_set p 1) = value p (policy_set p 1) /\
              value p (policy_set p 1) <= alpha c + (z - root c) + 1 / IZR k) as Results
        by from Limit.
      intros A [<-|[<-|[<-|[]]]].
      + rewrite (same_value p (same_mgreedy p 1 Rlt_0_1)). lra.
      + rewrite (same_value p (same_agreedy p 1 Rlt_0_1)). lra.
      + rewrite (same_value p (same_policy p 1)). lra.
  Qed.
End Instance.

Lemma count_numbers n : count (@everything (numbers_up_to n)) = Z.of_nat (S n).
Proof.
  unfold count. rewrite names_everything. f_equal. cbn [ids numbers_up_to]. generalize O.
  induction (S n); intros start; cbn; auto.
Qed.

Theorem tightness_holds : tightness.
Proof.
  intros c a gap Range ->%alpha_unique Positive; [|assumption].
  replayed kernel_alpha_facts in some_world as Facts.
  assert (0 < root c < 1) as Inside by from (Facts c). clear Facts.
  assert (exists epsilon, 0 < epsilon <= gap / 2 /\ root c + epsilon < 1) as [epsilon Small].
  { destruct (Rlt_dec (root c + gap / 2) 1); [exists (gap / 2) | exists ((1 - root c) / 2)]; lra. }
  destruct (archimed_cor1 (gap / 2)) as (k & Large & Many); [lra|]. rewrite INR_IZR_INZ in Large.
  set (g := numbers_up_to (S k)).
  assert (count (@everything g) - 2 = Z.of_nat k)%Z as Count
    by (unfold g; rewrite count_numbers; lia).
  unshelve epose proof (tightness_at_k g c (root c + epsilon) epsilon _ _ (Rge_refl _))
    as (Curved & T & Feasible & Worth & Limit); [lia | lra |].
  eexists _, 1, T. split; [|split; [exact Curved | split; [lra | split; [exact Feasible|]]]].
  - apply setting_valid.
  - intros A Result%Limit. rewrite Worth. eapply Rle_lt_trans; [exact Result|]. rewrite Count. lra.
Qed.
