(* How the bridge reads a replayed theorem.

   A replayed theorem holds in every world: a valid instance with at least one item, a capacity,
   a set S* and the parameters of the tightness instance. To use one, the bridge picks a world and
   replaces each symbol of the kernel by its meaning there. A theorem that assumes S* optimal needs
   an optimal set, which exists because there are finitely many sets. A theorem that does not speak
   of f needs just some world, so this file also builds one on any ground set. *)

From Coq Require Import Reals ZArith List Lra Lia.
From SubKnap Require Import Statements Basics Signature ModelSets ModelInstance Model Lawful.
Import ListNotations.

(** * Using a replayed theorem

   Its hypotheses form one conjunction, and so do its conclusions. The export chooses their order,
   so these tactics find each part by its shape and never by its position. *)

(* Adds a replayed theorem, in the words of the model of W, as the hypothesis H. *)
Tactic Notation "replayed" constr(theorem) "in" constr(W) "as" ident(H) :=
  let parts := eval hnf in W in
  let proof := constr:(theorem (model parts) (lawful parts)) in
  let claim := type of proof in
  let plain := eval meanings in claim in
  pose proof (proof : plain) as H.

(* Proves each part of a conjunction from the context, or fails. *)
Ltac from_context :=
  lazymatch goal with
  | |- _ /\ _ => split; from_context
  | |- forall _, _ => assumption || (intro; from_context)
  | _ => solve [assumption | lia | lra | auto 2]
  end.

(* Proves the hypotheses of a theorem from the context, and adds each conclusion to it. *)
Ltac learn theorem :=
  let rec add proof :=
    lazymatch type of proof with
    | _ /\ _ => add (proj1 proof); add (proj2 proof)
    | _ => pose proof proof
    end in
  lazymatch type of theorem with
  | ?hypotheses -> _ =>
      let Met := fresh in assert hypotheses as Met by from_context; add (theorem Met); clear Met
  | _ => add theorem
  end.

(* Proves the goal from the conclusions of a theorem. *)
Tactic Notation "from" constr(theorem) := learn theorem; from_context.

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

Definition best_set p B OPT :=
  size' p OPT <= B /\ forall T, size' p T <= B -> f' p T <= f' p OPT.

(* Go through all subsets, and keep the best one so far that fits. *)
Lemma optimum_exists p B : B > 0 -> exists OPT, best_set p B OPT.
Proof.
  intros Positive. unfold best_set.
  enough (forall sets, exists OPT, size' p OPT <= B /\
            forall T, In T sets -> size' p T <= B -> f' p T <= f' p OPT) as Among.
  { destruct (Among (subsets listing)) as (OPT & Fits & Best). eauto using subsets_complete. }
  induction sets as [|A sets (OPT & Fits & Best)].
  - exists empty. unfold size'. rewrite total_empty. split; [lra | easy].
  - destruct (Rle_dec (size' p A) B), (Rle_dec (f' p OPT) (f' p A));
      [exists A | exists OPT..]; (split; [assumption|]); intros T [<-|Inside] Small;
      try specialize (Best T Inside Small); lra.
Qed.

(** * A setting on any ground set, for the theorems that do not speak of f *)

(* Every set but the empty one is worth 1. *)
Definition plain_value (A : list item) := match A with [] => 0 | _ => 1 end.

Lemma plain_valid g : valid {| N := ids g; s _ := 1; f := plain_value |}.
Proof.
  split; [split; [|split; [|split; [|split]]]|]; cbn.
  - apply ids_distinct.
  - intros; lra.
  - reflexivity.
  - intros [|i A] [|j T] Subset _; cbn; try lra. destruct (Subset i). now left.
  - intros A T _ _. cbn [f]. destruct (intersection A T) as [|i] eqn:Common.
    + destruct A, T; cbn; lra.
    + assert (In i (intersection A T)) as [? ?]%intersection_In by (rewrite Common; now left).
      destruct A, T; (contradiction || (cbn; lra)).
  - intros; lra.
Qed.

Definition plain_setting g := Build_setting g _ _ (plain_valid g).

Definition one_item : ground := Build_ground [0%nat] (seq_NoDup 1 0) (not_eq_sym (@nil_cons _ _ _)).

Definition some_world := at_capacity (plain_setting one_item) 0 empty.
