(* Tightness, from the replayed theorems. Those about φ hold in every world, so they are read in
   one whose f plays no part. They show that φ is valid, and so it can be the f of a second. *)

From Coq Require Import Reals ZArith List Lra Lia.
From SubKnap Require Import Statements Basics Signature ModelNumbers ModelSets ModelInstance.
From SubKnap Require Import ModelAlgorithms Model Lawful Replayed SameGreedy SamePolicy Worlds.
From SubKnap Require Import BridgeAlpha.
Import ListNotations.

Section Instance.
  Context (g : ground) (c z epsilon : R).
  Notation "'k'" := (count (@everything g) - 2)%Z (only parsing).
  Context (parameters : (k >= 1)%Z /\ (c >= 0 /\ c <= 1) /\ epsilon > 0 /\ epsilon <= z /\ z < 1).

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
    - exact (proj1 (Monotone empty empty parameters)).
    - intros A T Subset _. apply (Monotone _ _ parameters).
      intros x. rewrite !in_of_list. apply Subset.
    - intros A T _ _. rewrite of_list_app, of_list_intersection. exact (Submodular _ _ parameters).
    - intros i [x <-]%named. rewrite of_list_single. exact (proj1 (Curved x parameters)).
  Qed.

  Definition tight_setting := Build_setting g _ _ tightness_valid.
  Notation "'I'" := (instance_of tight_setting) (only parsing).
  Let tight_world := Build_world tight_setting 1 empty c z epsilon.

  Lemma tightness_at_k :
    z >= root c + epsilon ->
    curvature I = c /\ exists T, feasible I 1 T /\ f I T = 1 /\
    forall A, In A [mgreedy I 1; agreedy I 1; policy I 1] ->
    f I A <= alpha c + (z - root c) + 1 / IZR k.
  Proof.
    intros Above. set (p := tight_setting).
    assert (forall T, value p T = phi g c z epsilon T) as Values
      by (intros T; exact (f_equal _ (of_list_names T))).
    assert (forall x : element g, ((place x <= k)%Z -> weight p x = z / IZR k) /\
              (place x = (k + 1)%Z -> weight p x = 1 - z + epsilon) /\
              (place x = (k + 2)%Z -> weight p x = 1)) as Sizes.
    { intros x. change (weight p x) with (tight_size (name x)). unfold tight_size. fold (place x).
      destruct Z_le_dec; [|destruct Z.eq_dec]; repeat split; intros; exfalso; lia. }
    pose proof parameters as (Many & Range & Positive & Small & Below).
    replayed kernel_tight_instance in tight_world as Curved.
    replayed kernel_tight_optimum in tight_world as Optimum.
    replayed kernel_tight_limit in tight_world as Limit.
    destruct Curved as [Curved _]; [now repeat (assumption || apply conj)|].
    destruct (Optimum empty) as (Fits & Worth & _); [now repeat (assumption || apply conj)|].
    destruct Limit as (MGreedy & AGreedy & _ & Limit); [now repeat (assumption || apply conj)|].
    rewrite Curved in Limit. split; [exact Curved|]. eexists. split; [|split].
    - exact (lists_feasible p (lists_single _) (Req_le _ _ Fits)).
    - rewrite (same_value p (lists_single _)). exact Worth.
    - intros A [<-|[<-|[<-|[]]]].
      + rewrite (same_value p (same_mgreedy p 1 Rlt_0_1)). unfold p. now rewrite MGreedy.
      + rewrite (same_value p (same_agreedy p 1 Rlt_0_1)). unfold p. now rewrite AGreedy.
      + now rewrite (same_value p (same_policy p 1)).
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
  destruct (Facts c) as (_ & _ & Low & High & _); [lra|]. clear Facts.
  assert (exists epsilon, 0 < epsilon <= gap / 2 /\ root c + epsilon < 1) as [epsilon Small].
  { destruct (Rlt_dec (root c + gap / 2) 1); [exists (gap / 2) | exists ((1 - root c) / 2)]; lra. }
  destruct (archimed_cor1 (gap / 2)) as (k & Large & Many); [lra|]. rewrite INR_IZR_INZ in Large.
  set (g := numbers_up_to (S k)).
  assert (count (@everything g) - 2 = Z.of_nat k)%Z as Count
    by (unfold g; rewrite count_numbers; lia).
  unshelve epose proof (tightness_at_k g c (root c + epsilon) epsilon _ (Rge_refl _))
    as (Curved & T & Feasible & Worth & Limit).
  { split; [lia | lra]. }
  eexists _, 1, T. split; [|split; [exact Curved | split; [lra | split; [exact Feasible|]]]].
  - apply setting_valid.
  - intros A Result%Limit. rewrite Worth. eapply Rle_lt_trans; [exact Result|]. rewrite Count. lra.
Qed.
