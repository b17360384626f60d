(* A valid instance with at least one item, seen through the sets of the model.

   Statements.v gives f and the sizes on lists of names, and the kernel wants them on sets. A set's
   value is f of the list of its names; since a monotone f ignores order, any other list of the same
   items has that value too. The lemmas same_* say so for each quantity. Validity then gives the
   kernel's axioms about f, and the minimum in the curvature is attained at some item.

   Both views occur in one proof. So each quantity keeps the name that Statements.v gives it, with a
   prime where it is taken on the model's sets: gain' is gain, and so on. *)

From Coq Require Import Reals ZArith List Permutation Lra.
From SubKnap Require Import Statements Basics ModelSets.
Import ListNotations.

Record setting := {
  ground_of :> ground;
  item_size : item -> R;
  list_value : list item -> R;
  setting_valid : valid {| N := ids ground_of; s := item_size; f := list_value |}
}.

Definition instance_of (p : setting) := {| N := ids p; s := item_size p; f := list_value p |}.

(* The kernel's sort of items cannot be empty, so each bridge treats that case by itself. *)
Lemma empty_or_setting I : valid I -> N I = [] \/ exists p, I = instance_of p.
Proof.
  destruct I as [[|i others] sizes values]; intros Valid; [now left | right].
  assert (i :: others <> []) as NotEmpty by easy.
  now exists (Build_setting (Build_ground _ (proj1 (proj1 Valid)) NotEmpty) sizes values Valid).
Qed.

Section Instance.
  Context (p : setting).
  Implicit Types (x : element p) (A T : set p).

  Definition s' x := s (instance_of p) (name x).
  Definition size' := total s'.
  Definition f' A := f (instance_of p) (names A).
  Definition gain' x A := f' (add A x) - f' A.
  Definition density' A x := gain' x A / s' x.
  Definition up_to' b : set p := fun x => if Rle_dec (s' x) b then true else false.
  Definition smaller_than' A b := common A (fun x => if Rlt_dec (s' x) b then true else false).

  Lemma s_positive x : s' x > 0.
  Proof. apply (setting_valid p), name_In. Qed.

  Lemma size_add A x : A x <> true -> size' (add A x) = size' A + s' x.
  Proof. apply total_add. Qed.

  Lemma size_grows A x : size' A <= size' (add A x).
  Proof.
    destruct (A x) eqn:Inside.
    - replace (add A x) with A; [lra|]. apply same_set. intros y. rewrite in_add.
      intuition congruence.
    - rewrite size_add by congruence. pose proof (s_positive x). lra.
  Qed.

  (** * Lists and sets have the same sizes and values *)

  Lemma value_of_list l : incl l (ids p) -> f (instance_of p) l = f' (of_list l).
  Proof.
    intros Known. apply f_same_items; [apply (setting_valid p) | apply names_incl |].
    intros i. now apply names_of_list.
  Qed.

  Lemma same_value {l A} : lists l A -> f (instance_of p) l = f' A.
  Proof. intros Lists. now rewrite value_of_list, (lists_set l A) by eauto using lists_incl. Qed.

  Lemma same_size {l A} : lists l A -> size (instance_of p) l = size' A.
  Proof.
    intros Lists. rewrite (size_Permutation _ _ _ Lists). unfold names, size', total, size.
    induction (elements A) as [|x xs IH]; [reflexivity|]. cbn [map fold_right]. now rewrite IH.
  Qed.

  Lemma same_gain {l A} x : lists l A -> gain (instance_of p) (name x) l = gain' x A.
  Proof.
    intros Lists. unfold gain, gain'. rewrite (same_value Lists), value_of_list.
    - now rewrite of_list_app, of_list_single, (lists_set l A Lists).
    - apply incl_app; eauto using lists_incl, lists_single.
  Qed.

  Lemma same_up_to b : up_to (instance_of p) b = names (up_to' b).
  Proof.
    unfold up_to. cbn [N instance_of]. rewrite <- names_everything. now apply names_filter.
  Qed.

  Lemma same_smaller x A :
    smaller_than (instance_of p) (name x) (names A) = names (smaller_than' A (s' x)).
  Proof. now apply names_filter. Qed.

  Lemma lists_feasible {l A B} : lists l A -> size' A <= B -> feasible (instance_of p) B l.
  Proof.
    intros Lists Fits. split; [|split].
    - exact (Permutation_NoDup (Permutation_sym Lists) (names_distinct A)).
    - exact (lists_incl l A Lists).
    - now rewrite (same_size Lists).
  Qed.

  (** * What validity says of sets *)

  Lemma value_empty : f' empty = 0.
  Proof. rewrite <- (same_value lists_empty). apply (setting_valid p). Qed.

  Lemma value_single x : f' (single x) > 0.
  Proof. rewrite <- (same_value (lists_single x)). apply (setting_valid p), name_In. Qed.

  Lemma value_submodular A T : f' A + f' T >= f' (union A T) + f' (common A T).
  Proof.
    replace (union A T) with (@of_list p (names A ++ names T))
      by now rewrite of_list_app, !of_list_names.
    replace (common A T) with (@of_list p (intersection (names A) (names T)))
      by now rewrite of_list_intersection, !of_list_names.
    rewrite <- !value_of_list.
    - apply (setting_valid p); apply names_incl.
    - intros i [Inside _]%intersection_In. exact (names_incl A i Inside).
    - apply incl_app; apply names_incl.
  Qed.

  (** * The item that determines the curvature *)

  (* The part of its own value that x still gains when it comes last. *)
  Definition share x := gain' x (except everything (single x)) / f' (single x).
  Definition most_curved := best (fun x => - share x) everything.

  Lemma share_times_value x :
    gain' x (except everything (single x)) = share x * f' (single x).
  Proof. unfold share. pose proof (value_single x). field. lra. Qed.

  Lemma share_least x : share most_curved <= share x.
  Proof. apply Ropp_le_cancel. now apply (best_spec (fun x => - share x) everything x). Qed.

  (* By submodularity. So it does no harm that Statements.v starts its minimum at 1. *)
  Lemma share_at_most_1 x : share x <= 1.
  Proof.
    pose proof (share_times_value x) as Share. set (others := except everything (single x)) in *.
    pose proof (value_submodular others (single x)) as Submodular.
    change (union others (single x)) with (add others x) in Submodular.
    replace (common others (single x)) with (@empty p) in Submodular.
    - unfold gain' in Share. pose proof value_empty. pose proof (value_single x). nra.
    - apply same_set. intros y. unfold common, others, except. now destruct (single x y).
  Qed.

  Lemma curvature_share : 1 - curvature (instance_of p) = share most_curved.
  Proof.
    unfold curvature. set (shares := map _ _).
    assert (shares = map share listing) as ->.
    { unfold shares. cbn [N instance_of]. rewrite <- (@listing_names p), map_map.
      apply map_ext. intros x. rewrite listing_names, <- names_everything, names_without.
      now rewrite (same_gain x (Permutation_refl _)), (same_value (lists_single x)). }
    enough (forall xs, let least := fold_right Rmin 1 (map share xs) in
              share most_curved <= least /\ (In most_curved xs -> least <= share most_curved))
      as Bounds.
    { destruct (Bounds listing) as [Low High]. specialize (High (listing_In _)). lra. }
    induction xs as [|x xs [Low High]]; cbn [map fold_right]; split.
    - apply share_at_most_1.
    - easy.
    - apply Rmin_glb; [apply share_least | assumption].
    - intros [->|Inside]; [apply Rmin_l | eapply Rle_trans; [apply Rmin_r | auto]].
  Qed.
End Instance.
