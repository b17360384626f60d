(* The worlds in which the bridge reads the replayed theorems. *)

From Coq Require Import Reals List Lra.
From SubKnap Require Import Statements Basics Signature ModelSets ModelInstance Model Lawful.
Import ListNotations.

(* Adds a replayed theorem, in the words of the model of W, as the hypothesis H. *)
Tactic Notation "replayed" constr(theorem) "in" constr(W) "as" ident(H) :=
  let parts := eval hnf in W in
  let proof := constr:(theorem (model parts) (lawful parts)) in
  let claim := type of proof in
  let plain := eval meanings in claim in
  pose proof (proof : plain) as H.

(* The world with capacity B and S* = OPT. The parameters of φ play no part in it. *)
Definition at_capacity p B OPT := Build_world p B OPT 0 0 0.

(** * An optimal set exists *)

Fixpoint subsets {g} (xs : list (element g)) : list (set g) :=
  match xs with
  | [] => [empty]
  | x :: others => subsets others ++ map (fun A => add A x) (subsets others)
  end.

Lemma subsets_complete {g} (A : set g) : In A (subsets listing).
Proof.
  rewrite <- (of_list_names A). unfold names, elements.
  induction listing as [|x xs IH]; [now left|]. cbn [subsets filter]. apply in_or_app.
  destruct (A x); [right | now left]. apply in_map_iff. eexists. split; [|exact IH].
  apply same_set. intros y. rewrite in_add, !in_of_list. cbn [map In].
  intuition (subst; auto using name_injective).
Qed.

Lemma optimum_exists p B :
  B > 0 -> exists OPT, load p OPT <= B /\ forall T, load p T <= B -> value p T <= value p OPT.
Proof.
  intros Positive.
  enough (forall sets, exists OPT, load p OPT <= B /\
            forall T, In T sets -> load p T <= B -> value p T <= value p OPT) as Among.
  { destruct (Among (subsets listing)) as (OPT & Fits & Best). eauto using subsets_complete. }
  induction sets as [|A sets (OPT & Fits & Best)].
  - exists empty. unfold load. rewrite total_empty. split; [lra | easy].
  - destruct (Rle_dec (load p A) B), (Rle_dec (value p OPT) (value p A));
      [exists A | exists OPT..]; (split; [assumption|]); intros T [<-|Inside] Small;
      try specialize (Best T Inside Small); lra.
Qed.

(** * A setting on any ground set, for the theorems that do not speak of f *)

(* Every set but the empty one is worth 1. *)
Definition plain_value (A : list item) := match A with [] => 0 | _ => 1 end.

Lemma plain_valid g : valid {| N := ids g; s _ := 1; f := plain_value |}.
Proof.
  repeat split; cbn; try (intros; lra).
  - apply ids_distinct.
  - intros [|i A] [|j T] Subset _; cbn; try lra. destruct (Subset i). now left.
  - intros A T _ _. cbn [f]. destruct (intersection A T) as [|i] eqn:Common.
    + destruct A, T; cbn; lra.
    + assert (In i (intersection A T)) as [? ?]%intersection_In by (rewrite Common; now left).
      destruct A, T; (contradiction || (cbn; lra)).
Qed.

Definition plain_setting g := Build_setting g _ _ (plain_valid g).

Definition numbers_up_to n : ground :=
  Build_ground (seq 0 (S n)) (seq_NoDup _ _) (not_eq_sym (@nil_cons _ _ _)).

Definition some_world := at_capacity (plain_setting (numbers_up_to 0)) 0 empty.
