(* The instance that ends Section 3, as Statements.v defines it, is that of the model.

   Statements.v names the items as the paper does: 1, ..., k + 1 and 0. The model knows an item only
   by its place in the ground set, where item 0 has the place k + 2 and every other item its own
   number. With that, sizes and values agree item by item, and so f is the model's φ. *)

From Coq Require Import Reals ZArith List Lra Lia.
From SubKnap Require Import Statements Basics ModelNumbers ModelSets Model.
Import ListNotations.

(** * Places and sums *)

Lemma position_seq n later i : forall first,
  position (seq first n ++ later) i =
  (if (first <=? i) && (i <? first + n) then Z.of_nat (i - first + 1)
   else Z.add (Z.of_nat n) (position later i))%bool%nat.
Proof.
  induction n as [|n IH]; intros first; cbn [seq app position]; [|rewrite IH].
  - destruct (Nat.leb_spec first i), (Nat.ltb_spec i (first + 0)); cbn [andb]; lia.
  - destruct (Nat.eqb_spec first i), (Nat.leb_spec first i), (Nat.leb_spec (S first) i),
      (Nat.ltb_spec i (S first + n)), (Nat.ltb_spec i (first + S n)); cbn [andb]; lia.
Qed.

Lemma listed_place {g} (x : element g) : listed (place x) = x.
Proof.
  destruct (in_split _ _ (listing_In x)) as (before & after & Split).
  unfold listed. rewrite (place_split _ _ _ Split), Split, Z.add_simpl_l, Nat2Z.id.
  apply nth_middle.
Qed.

(* A sum over a set of the model is a sum over the names, with 0 for those outside the set. *)
Lemma total_by_name {g} (A : set g) summand term :
  (forall x, term (name x) = if A x then summand x else 0) ->
  total summand A = sum_over (ids g) term.
Proof.
  intros Same. rewrite <- listing_names. unfold total, elements, sum_over.
  induction listing as [|x xs IH]; [reflexivity|]. cbn [filter map fold_right].
  rewrite Same, <- IH. destruct (A x); cbn [fold_right]; lra.
Qed.

Section Instance.
  Context (c : R) (k : nat) (z epsilon : R).
  Let I := tight_instance c k z epsilon.

  Lemma tight_items_In i : In i (N I) <-> (i <= k + 1)%nat.
  Proof. cbn [I tight_instance N]. rewrite in_app_iff, from_to_In. cbn [In]. lia. Qed.

  Lemma tight_items_distinct : NoDup (N I).
  Proof.
    apply (Permutation.Permutation_NoDup (Permutation.Permutation_cons_append _ _)).
    exact (seq_NoDup (S (k + 1 + 1 - 1)) 0).
  Qed.

  Definition tight_ground :=
    Build_ground (N I) tight_items_distinct (not_eq_sym (app_cons_not_nil _ _ _)).
  Notation "'g'" := tight_ground (only parsing).

  (* The kernel's k is the number of items less 2. *)
  Lemma same_tight_k : (count (@everything g) - 2)%Z = Z.of_nat k.
  Proof.
    unfold count. rewrite names_everything. cbn [ids tight_ground I tight_instance N].
    rewrite last_length. unfold item. rewrite from_to_length. lia.
  Qed.

  Lemma tight_place (x : element g) :
    name x = 0%nat /\ place x = (Z.of_nat k + 2)%Z \/
    (1 <= name x <= k + 1)%nat /\ place x = Z.of_nat (name x).
  Proof.
    pose proof (proj1 (tight_items_In _) (name_In x)) as Range.
    unfold place. cbn [ids tight_ground I tight_instance N]. unfold from_to. rewrite position_seq.
    destruct (name x) as [|j]; [left; cbn [Nat.leb andb position Nat.eqb]; lia | right].
    destruct (Nat.ltb_spec (S j) (1 + (k + 1 + 1 - 1))); cbn [Nat.leb andb]; lia.
  Qed.

  (* The paper's i_(k+1) and i_0. *)
  Lemma tight_listed :
    name (@listed g (Z.of_nat k + 1)) = (k + 1)%nat /\ name (@listed g (Z.of_nat k + 2)) = 0%nat.
  Proof.
    destruct (@named g (k + 1)%nat) as [x Middle]; [now apply tight_items_In|].
    destruct (@named g 0%nat) as [y Big]; [apply tight_items_In; lia|].
    replace (Z.of_nat k + 1)%Z with (place x) by (destruct (tight_place x); lia).
    replace (Z.of_nat k + 2)%Z with (place y) by (destruct (tight_place y); lia).
    now rewrite !listed_place.
  Qed.

  Lemma same_tight_sizes (x : element g) :
    let last_small := (count (@everything g) - 2)%Z in
    ((place x <= last_small)%Z -> s I (name x) = z / IZR last_small) /\
    (place x = (last_small + 1)%Z -> s I (name x) = 1 - z + epsilon) /\
    (place x = (last_small + 2)%Z -> s I (name x) = 1).
  Proof.
    cbv zeta. rewrite same_tight_k, <- INR_IZR_INZ. cbn [I tight_instance s].
    pose proof (tight_place x).
    destruct (Nat.eqb_spec (name x) 0), (Nat.eqb_spec (name x) (k + 1));
      repeat split; intros; (reflexivity || lia).
  Qed.

  Lemma same_power j : power g c z (Z.of_nat j) = (1 - c * (z / INR k)) ^ j.
  Proof.
    unfold power. rewrite same_tight_k, <- INR_IZR_INZ. induction j as [|j IH]; [reflexivity|].
    rewrite Nat2Z.inj_succ, <- Z.add_1_r, recur_next, IH by lia. cbn [pow]. ring.
  Qed.

  (* What the items 1, ..., k in l are worth. *)
  Lemma same_small_worth l :
    small_worth g c z (of_list l) =
    sum_over (intersection (from_to 1 k) l) (fun j => z / INR k * (1 - c * (z / INR k)) ^ (j - 1)).
  Proof.
    set (v j := z / INR k * _ ^ (j - 1)).
    rewrite (sum_over_within (N I));
      [|apply NoDup_filter, seq_NoDup | apply tight_items_distinct |].
    2: { intros j [Small%from_to_In _]%intersection_In. apply tight_items_In. lia. }
    apply (@total_by_name g). intros x. unfold small_item_worth, is_in.
    rewrite same_tight_k, <- INR_IZR_INZ. pose proof (tight_place x) as Place.
    destruct in_dec as [[Small%from_to_In ->%in_of_list]%intersection_In | Outside].
    - replace (place x - 1)%Z with (Z.of_nat (name x - 1)) by lia. rewrite same_power.
      destruct Z_le_dec; [reflexivity | lia].
    - destruct (of_list l x) eqn:Inside; [destruct Z_le_dec|]; try reflexivity.
      destruct Outside. apply intersection_In.
      split; [apply from_to_In; lia | now apply in_of_list].
  Qed.

  Lemma same_tight_value l : f I l = phi g c z epsilon (of_list l).
  Proof.
    assert (forall x : element g, of_list l x = is_in (name x) l) as Member.
    { intros x. apply Bool.eq_true_iff_eq. now rewrite in_of_list, is_in_In. }
    assert (@first_listed g (Z.of_nat k) = of_list (from_to 1 k)) as AllSmall.
    { apply same_set. intros x. unfold first_listed. rewrite Z.leb_le, in_of_list, from_to_In.
      pose proof (tight_place x). lia. }
    unfold phi, worth. rewrite same_tight_k, AllSmall, !Member, !same_small_worth.
    rewrite (intersection_all (from_to 1 k) (from_to 1 k)) by apply incl_refl.
    destruct tight_listed as [Middle Big]. rewrite Middle, Big.
    pose proof (tight_place (listed (Z.of_nat k + 1))).
    pose proof (tight_place (listed (Z.of_nat k + 2))).
    repeat (destruct Z_le_dec; [lia|]). repeat (destruct Z.eq_dec; try lia).
    cbn [I tight_instance f]. destruct (is_in 0%nat l), (is_in (k + 1)%nat l); ring.
  Qed.
End Instance.
