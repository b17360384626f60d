(* The kernel's two sorts: the items of a ground set, and the sets of those items.

   The kernel quantifies over all items and compares sets by equality. So an element is a name
   with a proof that the ground set has it, and a set is a function from elements to booleans: two
   sets with the same elements are then equal, by functional extensionality. To count, to sum and to
   choose, we go through a set's elements in the order of the ground set, which also settles ties.
   [lists l A] connects a list of Statements.v with a set. *)

From Coq Require Import Reals ZArith List Bool Permutation Lra Lia.
From Coq Require Import Eqdep_dec FunctionalExtensionality.
From SubKnap Require Import Statements Basics.
Import ListNotations.

Record ground := { ids : list item; ids_distinct : NoDup ids; ids_not_empty : ids <> [] }.

Definition occurs i (l : list item) := existsb (Nat.eqb i) l.

Lemma occurs_In i l : occurs i l = true <-> In i l.
Proof.
  unfold occurs. rewrite existsb_exists. split.
  - now intros (j & Inside & ->%Nat.eqb_eq).
  - exists i. now rewrite Nat.eqb_refl.
Qed.

(* The proof is an equation of booleans, so an element is determined by its name. *)
Record element (g : ground) := { name : item; name_occurs : occurs name (ids g) = true }.
Arguments name {g}.

Definition set g := element g -> bool.

(* The place of i in l, counted from 1. *)
Fixpoint position (l : list item) i : Z :=
  match l with
  | [] => 1
  | j :: later => if Nat.eqb j i then 1 else 1 + position later i
  end.

Section Sets.
  Context {g : ground}.
  Implicit Types (x y : element g) (A T : set g).

  (** * The elements, in their order *)

  Lemma name_injective x y : name x = name y -> x = y.
  Proof. destruct x, y. cbn. intros ->. f_equal. apply UIP_dec, bool_dec. Qed.

  Lemma name_In x : In (name x) (ids g).
  Proof. apply occurs_In, name_occurs. Qed.

  Lemma named i : In i (ids g) -> {x : element g | name x = i}.
  Proof. intros Inside%occurs_In. now exists (Build_element g i Inside). Qed.

  Lemma all_named l : incl l (ids g) -> {xs : list (element g) | map name xs = l}.
  Proof.
    induction l as [|i l IH]; [now exists []|]. intros [Head Tail]%incl_cons_inv.
    destruct (named i Head) as [x <-], (IH Tail) as [xs <-]. now exists (x :: xs).
  Qed.

  (* All elements, in the order of the ground set. *)
  Definition listing := proj1_sig (all_named (ids g) (incl_refl _)).

  Lemma listing_names : map name listing = ids g.
  Proof. exact (proj2_sig (all_named _ _)). Qed.

  Lemma listing_distinct : NoDup listing.
  Proof. apply (NoDup_map_inv name). rewrite listing_names. apply ids_distinct. Qed.

  Lemma listing_In x : In x listing.
  Proof.
    pose proof (name_In x) as Inside. rewrite <- listing_names in Inside.
    now apply in_map_iff in Inside as (y & ->%name_injective & Inside).
  Qed.

  (* The value of a choice from the empty set, about which no axiom says anything. *)
  Lemma any_element : element g.
  Proof.
    pose proof listing_names. destruct listing as [|x]; [|exact x]. now destruct (ids_not_empty g).
  Qed.

  Definition place x := position (ids g) (name x).
  Definition listed j := nth (Z.to_nat (j - 1)) listing any_element.

  Lemma place_split before x after :
    listing = before ++ x :: after -> place x = (1 + Z.of_nat (length before))%Z.
  Proof.
    intros Split. pose proof listing_distinct as Distinct. unfold place.
    rewrite <- listing_names. rewrite Split in *. clear Split.
    induction before as [|y before IH]; cbn [app map position length] in *.
    - now rewrite Nat.eqb_refl.
    - apply NoDup_cons_iff in Distinct as [Fresh Distinct].
      destruct (Nat.eqb_spec (name y) (name x)) as [->%name_injective|].
      + destruct Fresh. apply in_elt.
      + rewrite IH by assumption. lia.
  Qed.

  (* The elements stand in the order of their places. *)
  Fixpoint ascending (xs : list (element g)) :=
    match xs with
    | [] => True
    | x :: later => (forall y, In y later -> (place x < place y)%Z) /\ ascending later
    end.

  Lemma listing_ascending : ascending listing.
  Proof.
    enough (forall after before, listing = before ++ after -> ascending after) as Suffix
      by now apply (Suffix _ []).
    induction after as [|x after IH]; intros before Split; split.
    - intros y (between & later & ->)%in_split.
      rewrite (place_split _ _ _ Split), (place_split (before ++ x :: between) y later).
      + clear. induction before; cbn [app length]; lia.
      + now rewrite <- app_assoc.
    - apply (IH (before ++ [x])). now rewrite <- app_assoc.
  Qed.

  (** * Sets *)

  Definition everything : set g := fun _ => true.
  Definition empty : set g := fun _ => false.
  Definition add A y : set g := fun x => A x || Nat.eqb (name x) (name y).
  Definition single := add empty.
  Definition union A T : set g := fun x => A x || T x.
  Definition common A T : set g := fun x => A x && T x.
  Definition except A T : set g := fun x => A x && negb (T x).
  Definition first_listed j : set g := fun x => (place x <=? j)%Z.
  Definition subset A T := forall x, A x = true -> T x = true.

  Definition elements A := filter A listing.
  Definition names A := map name (elements A).
  Definition of_list l : set g := fun x => occurs (name x) l.
  Definition count A := Z.of_nat (length (names A)).

  Lemma same_set A T : (forall x, A x = true <-> T x = true) -> A = T.
  Proof. intros Same. apply functional_extensionality. intros x. apply eq_true_iff_eq, Same. Qed.

  Lemma in_add A y x : add A y x = true <-> A x = true \/ x = y.
  Proof.
    unfold add. rewrite orb_true_iff, Nat.eqb_eq.
    split; (intros [|Same]; [now left | right]); [now apply name_injective | now rewrite Same].
  Qed.

  Lemma in_single y x : single y x = true <-> x = y.
  Proof. unfold single. rewrite in_add. intuition discriminate. Qed.

  Lemma in_except A T x : except A T x = true <-> A x = true /\ T x <> true.
  Proof. unfold except. now rewrite andb_true_iff, negb_true_iff, not_true_iff_false. Qed.

  Lemma except_empty A : except A empty = A.
  Proof. apply same_set. intros x. rewrite in_except. intuition discriminate. Qed.

  Lemma except_add A T y : except A (add T y) = except (except A T) (single y).
  Proof. apply same_set. intros x. rewrite !in_except, in_add, in_single. tauto. Qed.

  Lemma elements_In A x : In x (elements A) <-> A x = true.
  Proof. unfold elements. rewrite filter_In. pose proof (listing_In x). tauto. Qed.

  Lemma elements_empty : elements empty = [].
  Proof. unfold elements. now induction listing. Qed.

  Lemma elements_everything : elements everything = listing.
  Proof. unfold elements. induction listing; cbn; congruence. Qed.

  Lemma elements_add A x : A x <> true -> Permutation (elements (add A x)) (x :: elements A).
  Proof.
    intros Fresh. apply NoDup_Permutation.
    - apply NoDup_filter, listing_distinct.
    - constructor; [now rewrite elements_In | apply NoDup_filter, listing_distinct].
    - intros y. cbn [In]. rewrite !elements_In, in_add. intuition congruence.
  Qed.

  Lemma elements_ascending A : ascending (elements A).
  Proof.
    unfold elements. generalize listing_ascending. induction listing as [|x xs IH]; [easy|].
    intros [Least Later]. cbn [filter]. destruct (A x); [split|]; auto.
    intros y [Inside _]%filter_In. auto.
  Qed.

  Lemma empty_dec A : {A = empty} + {A <> empty}.
  Proof.
    destruct (elements A) eqn:Elements; [left | right].
    - apply same_set. intros x. now rewrite <- elements_In, Elements.
    - intros ->. now rewrite elements_empty in Elements.
  Qed.

  (** * Sets and lists of names *)

  Lemma names_In A x : In (name x) (names A) <-> A x = true.
  Proof.
    rewrite <- elements_In. split; [|apply in_map].
    now intros (y & ->%name_injective & Inside)%in_map_iff.
  Qed.

  Lemma names_incl A : incl (names A) (ids g).
  Proof. intros i (x & <- & _)%in_map_iff. apply name_In. Qed.

  Lemma names_empty : names empty = [].
  Proof. unfold names. now rewrite elements_empty. Qed.

  Lemma names_everything : names everything = ids g.
  Proof. unfold names. rewrite elements_everything. apply listing_names. Qed.

  Lemma names_filter test A T :
    (forall x, T x = A x && test (name x)) -> filter test (names A) = names T.
  Proof.
    intros Test. unfold names, elements. induction listing as [|x xs IH]; [reflexivity|].
    cbn [filter]. rewrite Test. destruct (A x); cbn; [destruct (test _); cbn|]; congruence.
  Qed.

  Lemma names_distinct A : NoDup (names A).
  Proof.
    rewrite <- (names_filter (fun i => occurs i (names A)) everything A).
    - rewrite names_everything. apply NoDup_filter, ids_distinct.
    - intros x. apply eq_true_iff_eq. cbn [everything andb]. now rewrite occurs_In, names_In.
  Qed.

  Lemma names_without A x : without (name x) (names A) = names (except A (single x)).
  Proof. rewrite without_filter. now apply names_filter. Qed.

  Lemma in_of_list l x : of_list l x = true <-> In (name x) l.
  Proof. apply occurs_In. Qed.

  Lemma of_list_names A : of_list (names A) = A.
  Proof. apply same_set. intros x. now rewrite in_of_list, names_In. Qed.

  Lemma of_list_single x : of_list [name x] = single x.
  Proof. apply functional_extensionality. intros y. apply orb_false_r. Qed.

  Lemma of_list_app l m : of_list (l ++ m) = union (of_list l) (of_list m).
  Proof. apply functional_extensionality. intros x. apply existsb_app. Qed.

  Lemma of_list_intersection l m : of_list (intersection l m) = common (of_list l) (of_list m).
  Proof.
    apply same_set. intros x. unfold common.
    now rewrite andb_true_iff, !in_of_list, intersection_In.
  Qed.

  Lemma names_of_list l i : incl l (ids g) -> In i l <-> In i (names (of_list l)).
  Proof.
    intros Known. split; intros Inside.
    - destruct (named i (Known i Inside)) as [x <-]. now apply names_In, in_of_list.
    - destruct (named i (names_incl _ i Inside)) as [x <-]. now apply in_of_list, names_In.
  Qed.

  (* l has each item of A once, in any order. *)
  Definition lists l A := Permutation l (names A).

  Lemma lists_empty : lists [] empty.
  Proof. unfold lists. now rewrite names_empty. Qed.

  Lemma lists_add l A x : lists l A -> A x <> true -> lists (l ++ [name x]) (add A x).
  Proof.
    unfold lists, names. intros Lists Fresh. rewrite (elements_add A x Fresh), Lists.
    symmetry. apply Permutation_cons_append.
  Qed.

  Lemma lists_single x : lists [name x] (single x).
  Proof. now apply (lists_add [] empty x lists_empty). Qed.

  Lemma lists_of_list l : NoDup l -> incl l (ids g) -> lists l (of_list l).
  Proof. intros. apply NoDup_Permutation; auto using names_distinct, names_of_list. Qed.

  Lemma lists_incl l A : lists l A -> incl l (ids g).
  Proof. intros Lists i Inside. apply (names_incl A). now rewrite <- Lists. Qed.

  Lemma lists_set l A : lists l A -> of_list l = A.
  Proof.
    unfold lists. intros Lists. apply same_set. intros x. now rewrite in_of_list, Lists, names_In.
  Qed.

  (** * Counting and summing *)

  Lemma count_empty : count empty = 0%Z.
  Proof. unfold count. now rewrite names_empty. Qed.

  Lemma count_everything : count everything = Z.of_nat (length listing).
  Proof.
    unfold count, names. rewrite elements_everything. f_equal. induction listing; cbn; congruence.
  Qed.

  Lemma count_remove A x : A x = true -> count (except A (single x)) = (count A - 1)%Z.
  Proof.
    intros Inside%names_In. unfold count.
    rewrite <- names_without, <- (without_length _ _ (names_distinct A) Inside).
    unfold item. lia.
  Qed.

  (* The sum of the terms of the elements of A. *)
  Definition total (term : element g -> R) A :=
    fold_right (fun x rest => term x + rest) 0 (elements A).

  Lemma total_empty term : total term empty = 0.
  Proof. unfold total. now rewrite elements_empty. Qed.

  Lemma total_add term A x : A x <> true -> total term (add A x) = total term A + term x.
  Proof.
    intros Fresh%elements_add. rewrite Rplus_comm. unfold total.
    change (term x + fold_right ?h 0 ?xs) with (fold_right h 0 (x :: xs)).
    induction Fresh; cbn; lra.
  Qed.

  (** * The first element with the highest score *)

  Definition better (score : element g -> R) x y := if Rlt_dec (score x) (score y) then y else x.

  Definition best score A :=
    match elements A with [] => any_element | x :: others => fold_left (better score) others x end.

  (* The best element is in A, no element of A scores higher, and none that ties stands earlier. *)
  Lemma best_spec score A x :
    A x = true ->
    A (best score A) = true /\ score x <= score (best score A) /\
    (score x = score (best score A) -> (place (best score A) <= place x)%Z).
  Proof.
    rewrite <- !elements_In. unfold best. generalize (elements_ascending A).
    destruct (elements A) as [|y others]; [easy|]. revert x y.
    induction others as [|z others IH]; intros x y Ascending Inside; cbn [fold_left].
    - destruct Inside as [->|[]]. split; [now left | split; [lra | lia]].
    - destruct Ascending as (Least & Next & Later).
      change (better score y z) with (if Rlt_dec (score y) (score z) then z else y).
      destruct (Rlt_dec (score y) (score z)).
      + destruct Inside as [<-|Inside].
        * destruct (IH z z (conj Next Later)) as (? & ? & _); [now left|].
          split; [now right | split; [|intros; exfalso]; lra].
        * destruct (IH x z (conj Next Later) Inside). split; [now right | assumption].
      + assert (ascending (y :: others)) as Ascending by (split; auto using in_cons).
        destruct (IH y y Ascending (in_eq _ _)) as (Found & Higher & Earlier).
        split; [cbn [In] in *; tauto|]. destruct Inside as [<-|[<-|Inside]]; [easy | |].
        * split; [lra|]. intros Tie. specialize (Least z (in_eq _ _)).
          apply Z.le_trans with (place y); [apply Earlier; lra | lia].
        * apply (IH x y Ascending). now right.
  Qed.
End Sets.
