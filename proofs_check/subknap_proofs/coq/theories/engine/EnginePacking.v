(* `pack_policy` is `run_policy` on the items within the capacity, which form a setting of their
   own. By Capacity.v, the result is that of Algorithm 4 on all items. *)

From Coq Require Import Reals ZArith List Lia.
From SubKnap Require Import Python Listings Engine Statements CodeStatements EngineStatements.
From SubKnap Require Import PythonFacts Candidates Questions CodeProblem CodePolicy.
From SubKnap Require Import Trails Capacity EngineSetting EngineKeys EnginePolicy.
Import ListNotations.

Definition fewer_items (W : setting) (keep : item -> bool) : setting.
Proof.
  set (V := filter keep (N I)). pose proof (incl_filter keep (N I) : incl V (N I)) as Inside.
  pose proof (filter_shorter keep (N I) : (length V <= length (N I))%nat) as Fewer.
  assert (Subset : forall A, is_subset (on_items I V) A -> is_subset I A)
    by (intros A []; split; eauto using incl_tran).
  refine {|
    I := on_items I V; problem := py_Problem_new R sizes objective (ints V);
    as_ratio := as_ratio; fuel := fuel; singles := singles; single := single;
    ratios_given := ratios_given; unit_given := unit_given; singles_given := singles_given
  |}.
  - destruct presented as [Valid Ascending%(ascending_filter keep) Fuel _ Sizes Values].
    split; cbn [on_items N];
      [apply on_items_valid | | lia | | intros; apply Sizes | intros; apply Values];
      eauto using ascending_NoDup, incl_tran.
  - pose proof enough_fuel. cbn [on_items N]. nia.
  - intros D [Positive Multiples]%denominator_given. split; [assumption|].
    intros A Within%Subset. now apply Multiples.
  - intros i G Within%Subset. now apply gains_given.
  - intros i Hi%Inside. now apply single_given.
  - intros i G Within%Subset. now apply ceilings_given.
Defined.

Theorem pack_policy_runs (W : setting) B :
  py_pack_policy numbers fuel problem B = Ok (ints (policy I B)).
Proof.
  destruct (knapsack_listing _ _ _ presented B) as (replies & Made & Replies).
  eapply bind_Ok; [exact (up_to_listing _ _ _ B presented)|]. eapply bind_Ok; [exact Made|].
  pose (within := fewer_items W (fun i => if Rle_dec (s I i) B then true else false)).
  destruct (@keys_exist within) as [K]. eapply bind_Ok.
  - refine (@run_policy_runs within K (knapsack_answer (@I within) B) replies _).
    intros tried i Inside. apply Replies, (incl_tran Inside), incl_filter.
  - rewrite <- (large_items_do_not_matter _ (@is_valid W) B (@all_candidates W)). cbn [fst].
    do 2 f_equal. now apply (first_dialogue_with_knapsack (@I within)).
Qed.
