(* The statements of Section 2: the two definitions of submodularity, and the curvature.

   Statements.v speaks of lists and the kernel of sets. A list of items stands for the set of its
   members, and f has the same value on both, so each statement is the replayed theorem at the sets
   of its lists. The kernel assumes that there is an item; without one, every list is empty. *)

From Coq Require Import Reals ZArith List Permutation Lra.
From SubKnap Require Import Statements Basics Signature ModelSets ModelInstance Model Lawful.
From SubKnap Require Import Replayed Worlds.
Import ListNotations.

(** * Submodularity *)

Section AnyFunction.
  Context (g : ground) (sizes : item -> R) (values : list item -> R).
  Context (of_sets : forall A T, incl T (ids g) -> equal_sets A T -> values A = values T).
  Let I := {| N := ids g; s := sizes; f := values |}.
  Let worth (A : set g) := values (names A).
  Let plain_world := at_capacity (plain_setting g) 0 empty.

  Lemma worth_of_list l : incl l (ids g) -> values l = worth (of_list l).
  Proof. intros Known. apply of_sets; [apply names_incl|]. intros i. now apply names_of_list. Qed.

  Lemma submodular_on_sets :
    submodular I <-> forall A T, worth A + worth T >= worth (union A T) + worth (common A T).
  Proof.
    assert (forall l m, incl l (ids g) -> incl m (ids g) ->
              values (l ++ m) + values (intersection l m) =
              worth (union (of_list l) (of_list m)) + worth (common (of_list l) (of_list m)))
      as Same.
    { intros l m Left Right. rewrite <- of_list_app, <- of_list_intersection.
      rewrite <- !worth_of_list; auto using incl_app, intersection_incl. }
    unfold submodular. cbn [I N f]. split; intros Submodular A T.
    - specialize (Submodular _ _ (names_incl A) (names_incl T)).
      now rewrite Same, !of_list_names in Submodular by apply names_incl.
    - intros Left Right. rewrite Same, (worth_of_list A), (worth_of_list T) by assumption.
      apply Submodular.
  Qed.

  Lemma gains_diminish_on_sets :
    gains_diminish I <-> forall x A T, subset A T -> T x <> true ->
                         worth (add A x) - worth A >= worth (add T x) - worth T.
  Proof.
    assert (forall x l, incl l (ids g) ->
              gain I (name x) l = worth (add (of_list l) x) - worth (of_list l)) as Same.
    { intros x l Known. unfold gain. cbn [I f].
      rewrite !worth_of_list, of_list_app, of_list_single;
        eauto using incl_app, lists_incl, lists_single. }
    split; intros Diminish.
    - intros x A T Subset Outside. rewrite <- (of_list_names A), <- (of_list_names T).
      rewrite <- !Same by apply names_incl.
      apply Diminish; [|apply names_incl | apply name_In | now rewrite names_In].
      intros i Inside. destruct (named i (names_incl A i Inside)) as [y <-].
      now apply names_In, Subset, names_In.
    - intros A T u Subset Known [x <-]%named Outside. rewrite !Same by eauto using incl_tran.
      apply Diminish; [intros y|]; rewrite !in_of_list; auto.
  Qed.

  (* The kernel proves both directions for any function of sets, so the world's f plays no part. *)
  Lemma definitions_agree : submodular I <-> gains_diminish I.
  Proof.
    replayed kernel_gains_fall_if_submodular in plain_world as Forward.
    replayed kernel_submodular_if_gains_fall in plain_world as Backward.
    rewrite submodular_on_sets, gains_diminish_on_sets. split.
    - intros Submodular x A T Subset Outside. from (Forward worth x A T).
    - intros Diminish A T. apply Backward. intros x A' T' Given. apply Diminish; apply Given.
  Qed.
End AnyFunction.

Theorem submodular_definitions_holds : submodular_definitions.
Proof.
  intros [[|i others] sizes values] Distinct OfSets.
  - split; [now intros _ A T u|]. intros _ A T ->%incl_l_nil ->%incl_l_nil. apply Rge_refl.
  - assert (i :: others <> []) as NotEmpty by discriminate.
    exact (definitions_agree (Build_ground _ Distinct NotEmpty) sizes values OfSets).
Qed.

(** * Curvature *)

Lemma curvature_range I : valid I -> 0 <= curvature I <= 1.
Proof.
  intros [Empty | [p ->]]%empty_or_setting.
  - unfold curvature. rewrite Empty. cbn. lra.
  - replayed kernel_curvature_range in (at_capacity p 0 empty) as Range. from Range.
Qed.

(* The kernel writes the sum of the single values as the sum of the gains on the empty set. *)
Lemma same_single_values (p : setting) {l} {A : set p} :
  lists l A ->
  sum_over l (fun i => f (instance_of p) [i]) =
  total (fun x => gain' p x empty) A.
Proof.
  intros Lists. rewrite (sum_over_Permutation _ _ _ Lists). unfold sum_over, names, total.
  induction (elements A) as [|x xs IH]; [reflexivity|].
  cbn [map fold_right]. rewrite IH, (same_value p (lists_single x)).
  unfold gain', single. rewrite value_empty. lra.
Qed.

Theorem curvature_additive_holds : curvature_additive.
Proof.
  intros I Valid. destruct (empty_or_setting I Valid) as [Empty | [p ->]].
  - unfold curvature. rewrite Empty. split; [|cbn; lra].
    intros _ A _ ->%incl_l_nil. apply Valid.
  - replayed kernel_additive_if_uncurved in (at_capacity p 0 empty) as IsAdditive.
    replayed kernel_uncurved_if_additive in (at_capacity p 0 empty) as IsUncurved. split.
    + intros Uncurved A Distinct Inside. pose proof (lists_of_list A Distinct Inside) as Lists.
      rewrite (same_value p Lists), (same_single_values p Lists). now apply IsAdditive.
    + intros Additive. apply IsUncurved. intros T.
      rewrite <- (same_single_values p (Permutation_refl _)).
      exact (Additive _ (names_distinct T) (names_incl T)).
Qed.

Theorem lemma_2_1_holds : lemma_2_1.
Proof.
  intros I A [Empty | [p ->]]%empty_or_setting Known; cbv zeta.
  { rewrite Empty. split; [intros j []|]. intros T _ ->%incl_l_nil _. rewrite app_nil_r. cbn. lra. }
  replayed kernel_lemma_2_1_i in (at_capacity p 0 empty) as OneItem.
  replayed kernel_lemma_2_1_ii in (at_capacity p 0 empty) as ManyItems. split.
  - intros j [x <-]%named Outside. unfold gain.
    rewrite (same_value p (lists_single x)), !value_of_list, of_list_app, of_list_single
      by eauto using incl_app, lists_incl, lists_single.
    apply OneItem. now rewrite in_of_list.
  - intros T Distinct Inside Disjoint.
    rewrite (same_single_values p (lists_of_list T Distinct Inside)).
    rewrite !value_of_list, of_list_app by auto using incl_app.
    apply ManyItems. now rewrite <- of_list_intersection, Disjoint.
Qed.
