(* Tightness, by the instance that ends Section 3.

   The kernel calls that instance's objective φ. Its theorems about φ hold in every world, so they
   are first read in one whose f plays no part. They show that φ is normalized, monotone and
   submodular, and so φ can be the f of a second world. There the kernel shows that the curvature is
   c, that the optimum is 1, and that all three algorithms get at most α(c) + (z - x) + 1/k, where x
   is the root. To beat any larger factor, it remains to take z close to x, and k large. *)

From Coq Require Import Reals ZArith List Lra Lia.
From SubKnap Require Import Statements Basics Signature ModelNumbers ModelSets ModelInstance.
From SubKnap Require Import ModelAlgorithms Model Lawful Replayed SameGreedy SamePolicy Worlds.
From SubKnap Require Import SameTightness BridgeAlpha.
Import ListNotations.

Section Instance.
  Context (c : R) (k : nat) (z epsilon : R).
  Context (some_small_items : (k >= 1)%nat) (ranges : 0 <= c <= 1 /\ 0 < epsilon <= z /\ z < 1).
  Notation "'g'" := (tight_ground c k z epsilon) (only parsing).
  Notation "'I'" := (tight_instance c k z epsilon) (only parsing).
  Let plain_world := Build_world (plain_setting g) 0 empty c z epsilon.

  Lemma enough_items : (count (@everything g) - 2 >= 1)%Z.
  Proof. rewrite same_tight_k. lia. Qed.

  Lemma tight_instance_valid : valid I.
  Proof.
    replayed kernel_tight_monotone in plain_world as Monotone.
    replayed kernel_tight_submodular in plain_world as Submodular.
    replayed kernel_tight_curvature in plain_world as Curved.
    pose proof enough_items.
    unfold valid, admissible, monotone, submodular. repeat apply conj.
    - apply tight_items_distinct.
    - intros i _. cbn [s tight_instance]. destruct (i =? 0)%nat, (i =? k + 1)%nat; try lra.
      apply Rdiv_lt_0_compat; [lra | apply lt_0_INR; lia].
    - rewrite same_tight_value, (lists_set _ _ lists_empty). from (Monotone empty empty).
    - intros A T Subset _. rewrite !same_tight_value.
      apply (Monotone (of_list A) (of_list T)); [from_context|].
      intros x. rewrite !in_of_list. apply Subset.
    - intros A T _ _. rewrite !same_tight_value, of_list_app, of_list_intersection.
      apply Submodular. from_context.
    - intros i [x <-]%(@named g). rewrite same_tight_value, of_list_single. from (Curved x).
  Qed.

  Let p := Build_setting g (s I) (f I) tight_instance_valid.
  Let tight_world := Build_world p 1 empty c z epsilon.

  (* The rate for given k, z and ε, at the capacity 1. *)
  Lemma tight_rate :
    z >= root c + epsilon ->
    curvature I = c /\ is_optimal I 1 [0%nat] /\ f I [0%nat] = 1 /\
    forall algorithm, In algorithm [mgreedy; agreedy; policy] ->
    alpha c <= f I (algorithm I 1) <= alpha c + (z - root c) + 1 / INR k.
  Proof.
    intros Above. change I with (instance_of p).
    (* The kernel's hypotheses: f is φ, and each size is as its place requires. *)
    pose proof (same_tight_k c k z epsilon) as Count. pose proof enough_items.
    assert (forall T, f' p T = phi g c z epsilon T) as Values.
    { intros T. rewrite <- (of_list_names T), <- same_tight_value. now rewrite of_list_names. }
    pose proof (same_tight_sizes c k z epsilon) as Sizes.
    replayed kernel_tight_instance in tight_world as Instance.
    replayed kernel_tight_optimum in tight_world as Optimum.
    replayed kernel_tight_limit in tight_world as Limit.
    assert (curvature (instance_of p) = c) as Curved by from Instance. rewrite Curved in Limit.
    assert (lists [0%nat] (single (@listed p (count (@everything g) - 2 + 2)))) as Item0.
    { rewrite Count, <- (proj2 (tight_listed c k z epsilon)). apply lists_single. }
    assert (f (instance_of p) [0%nat] = 1) as Worth
      by (rewrite (same_value p Item0); from (Optimum empty)).
    split; [exact Curved|]. split; [split | split; [exact Worth|]].
    - apply (lists_feasible p Item0), Req_le. from (Optimum empty).
    - intros T (Distinct & Inside & Fits). pose proof (@lists_of_list p T Distinct Inside) as Lists.
      rewrite (same_size p Lists) in Fits. rewrite Worth, (same_value p Lists).
      apply Rle_ge. from (Optimum (of_list T)).
    - rewrite INR_IZR_INZ, <- Count.
      assert (f' p (mgreedy_set p 1) = f' p (policy_set p 1) /\
              f' p (agreedy_set p 1) = f' p (policy_set p 1) /\
              f' p (policy_set p 1) >= alpha c /\
              f' p (policy_set p 1) <= alpha c + (z - root c) + 1 / IZR (count (@everything g) - 2))
        as Results by from Limit.
      intros algorithm [<-|[<-|[<-|[]]]].
      + rewrite (same_value p (same_mgreedy p 1 Rlt_0_1)). lra.
      + rewrite (same_value p (same_agreedy p 1 Rlt_0_1)). lra.
      + rewrite (same_value p (same_policy p 1)). lra.
  Qed.
End Instance.

Lemma tight_for_each algorithm : In algorithm [mgreedy; agreedy; policy] -> is_tight_for algorithm.
Proof.
  intros Known c k z epsilon x Range Many Root Positive Above. cbv zeta.
  assert (0 <= c <= 1 /\ 0 < epsilon <= z /\ z < 1) as Ranges by (destruct Root; lra).
  apply (alpha_root_unique c x Range) in Root as ->.
  destruct (tight_rate c k z epsilon Many Ranges) as (Curved & Optimal & Worth & Rate); [lra|].
  pose proof (tight_instance_valid c k z epsilon Many Ranges). specialize (Rate _ Known). tauto.
Qed.

Theorem tight_for_greedy_holds : tight_for_greedy.
Proof. split; apply tight_for_each; cbn [In]; auto. Qed.

Theorem tight_for_policy_holds : tight_for_policy.
Proof. apply tight_for_each. cbn [In]. auto. Qed.

Theorem tightness_holds : tightness.
Proof.
  intros c a gap Range ->%alpha_unique Positive; [|assumption].
  replayed kernel_alpha_facts in some_world as Facts.
  assert (0 < root c < 1) as Inside by from (Facts c). clear Facts.
  assert (exists epsilon, 0 < epsilon <= gap / 2 /\ root c + epsilon < 1) as [epsilon Small].
  { destruct (Rlt_dec (root c + gap / 2) 1); [exists (gap / 2) | exists ((1 - root c) / 2)]; lra. }
  destruct (archimed_cor1 (gap / 2)) as (k & Large & Many); [lra|].
  set (z := root c + epsilon).
  assert (0 <= c <= 1 /\ 0 < epsilon <= z /\ z < 1) as Ranges by (unfold z; lra).
  destruct (tight_rate c k z epsilon Many Ranges (Rge_refl _))
    as (Curved & [Feasible _] & Worth & Rate).
  exists (tight_instance c k z epsilon), 1, [0%nat].
  split; [now apply tight_instance_valid|]. split; [exact Curved|]. split; [lra|].
  split; [exact Feasible|]. intros A Result. rewrite Worth.
  apply (in_map_iff (fun algorithm => algorithm _ 1) [mgreedy; agreedy; policy]) in Result
    as (algorithm & <- & Bounds%Rate).
  eapply Rle_lt_trans; [apply Bounds|]. unfold z. lra.
Qed.
