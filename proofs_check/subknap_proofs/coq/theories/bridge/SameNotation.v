(* The paper's n, G_j, i_j, k, δ and ω, as Statements.v defines them, are those of the model.

   Statements.v reads G_j and i_j off the greedy order, a list, and counts with natural numbers. The
   model defines them by a recursion over the integers. SameGreedy.v shows that the list is the
   model's i_1, ..., i_n, so the two agree for indices up to n. Beyond n both are arbitrary, which
   is why each lemma has a range. The sums and products then agree term by term. *)

From Coq Require Import Reals ZArith List Permutation Lra Lia.
From SubKnap Require Import Statements Basics ModelNumbers ModelSets ModelInstance ModelAlgorithms.
From SubKnap Require Import Model SameGreedy.
Import ListNotations.

Lemma lists_common {g l m} {A T : set g} :
  lists l A -> lists m T -> lists (intersection l m) (common A T).
Proof.
  intros Left Right. rewrite <- (lists_set l A Left), <- (lists_set m T Right).
  rewrite <- of_list_intersection. apply lists_of_list.
  - exact (NoDup_filter _ (Permutation_NoDup (Permutation_sym Left) (names_distinct A))).
  - exact (intersection_incl l m _ (lists_incl l A Left)).
Qed.

Section Order.
  Context (p : setting) (theta : R).
  Notation "'I'" := (instance_of p) (only parsing).

  (* The model's i_j in the greedy order of N_θ. *)
  Definition greedy_item := chosen p (up_to' p theta) empty.

  Lemma same_n : count (up_to' p theta) = Z.of_nat (n_ I theta).
  Proof. unfold n_. now rewrite same_up_to. Qed.

  Lemma order_splits j :
    (j <= n_ I theta)%nat -> greedy_order I (up_to I theta) [] =
    stretch greedy_item 1 j ++ stretch greedy_item (1 + Z.of_nat j) (n_ I theta - j).
  Proof.
    unfold n_. rewrite <- stretch_app, same_up_to, (same_order p lists_empty (except_empty _)).
    intros Range. unfold greedy_item. f_equal. lia.
  Qed.

  Lemma G_stretch j : (j <= n_ I theta)%nat -> G_ I theta j = stretch greedy_item 1 j.
  Proof.
    intros Range. unfold G_. rewrite (order_splits j Range).
    rewrite firstn_app, stretch_length, Nat.sub_diag, firstn_all2 by now rewrite stretch_length.
    apply app_nil_r.
  Qed.

  Lemma same_i j : (1 <= j <= n_ I theta)%nat -> i_ I theta j = name (greedy_item (Z.of_nat j)).
  Proof.
    intros Range. unfold i_. rewrite (order_splits (j - 1)), app_nth2; rewrite ?stretch_length;
      [|lia..].
    replace (n_ I theta - (j - 1))%nat with (S (n_ I theta - j)) by lia.
    rewrite Nat.sub_diag. cbn [stretch nth]. do 2 f_equal. lia.
  Qed.

  Lemma same_s j : (1 <= j <= n_ I theta)%nat -> s_ I theta j = s' p (greedy_item (Z.of_nat j)).
  Proof. intros Range. unfold s_. now rewrite same_i. Qed.

  Lemma G_next j : (j < n_ I theta)%nat -> G_ I theta (S j) = G_ I theta j ++ [i_ I theta (S j)].
  Proof.
    intros Range. rewrite same_i, !G_stretch, <- Nat.add_1_r, stretch_app by lia.
    cbn [stretch]. do 4 f_equal. lia.
  Qed.

  Lemma same_G j : (j <= n_ I theta)%nat -> lists (G_ I theta j) (prefix p theta (Z.of_nat j)).
  Proof.
    intros Range.
    enough (lists (G_ I theta j) (prefix p theta (Z.of_nat j)) /\
            count (except (up_to' p theta) (prefix p theta (Z.of_nat j))) =
            Z.of_nat (n_ I theta - j)) as [Lists _] by exact Lists.
    induction j as [|j IH].
    - split; [apply lists_empty|]. rewrite Nat.sub_0_r, <- same_n. f_equal. apply except_empty.
    - destruct IH as [Lists Count]; [lia|]. rewrite G_next, same_i, Nat2Z.inj_succ by lia.
      apply greedy_round; [lia | exact Lists | unfold prefix in Count; lia].
  Qed.

  Lemma same_f_G j :
    (j <= n_ I theta)%nat -> f I (G_ I theta j) = f' p (prefix p theta (Z.of_nat j)).
  Proof. intros Range. now apply same_value, same_G. Qed.

  Lemma same_s_G j :
    (j <= n_ I theta)%nat -> size I (G_ I theta j) = size' p (prefix p theta (Z.of_nat j)).
  Proof. intros Range. now apply same_size, same_G. Qed.

  Lemma same_greedy_gain j m :
    (1 <= j <= n_ I theta /\ m <= n_ I theta)%nat ->
    gain I (i_ I theta j) (G_ I theta m) =
    gain' p (greedy_item (Z.of_nat j)) (prefix p theta (Z.of_nat m)).
  Proof. intros Range. rewrite same_i by lia. apply same_gain, same_G. lia. Qed.
End Order.

(* Two greedy orders begin alike if and only if the model chooses the same items in both. *)
Lemma same_beginning p theta theta' j :
  let I := instance_of p in
  (j <= n_ I theta /\ j <= n_ I theta')%nat ->
  G_ I theta j = G_ I theta' j <->
  forall l, (1 <= l <= Z.of_nat j)%Z -> greedy_item p theta l = greedy_item p theta' l.
Proof.
  intros I Range. subst I. rewrite !G_stretch by lia. split.
  - intros Same l Place. replace l with (1 + (l - 1))%Z by lia.
    apply (stretch_injective _ _ _ _ Same). lia.
  - intros Same. apply stretch_same. intros d Place. apply Same. lia.
Qed.

Section Analysis.
  Context (p : setting) (B : R) (positive : B > 0).
  Notation "'I'" := (instance_of p) (only parsing).

  (* The items that the loop keeps are G_j for j = cutoff, so there are j of them. *)
  Lemma same_k : cutoff p B = Z.of_nat (k_ I B) /\ (k_ I B <= n_ I B)%nat.
  Proof.
    destruct (cutoff_fits p B positive) as [Range _]. rewrite same_n in Range.
    enough (k_ I B = Z.to_nat (cutoff p B)) by lia.
    unfold k_. destruct (same_prefix p B positive) as (K & Kept & ->). cbn [fst].
    pose proof (same_G p B (Z.to_nat (cutoff p B))) as Lists.
    rewrite G_stretch, Z2Nat.id in Lists by lia.
    rewrite (Permutation_length Kept). unfold kept.
    rewrite <- (Permutation_length (Lists ltac:(lia))). apply stretch_length.
  Qed.

  Lemma same_decay l j :
    (l <= j <= n_ I B)%nat ->
    product_over (from_to (l + 1) j) (fun m => 1 - curvature I * s_ I B m / B) =
    decay p B (Z.of_nat l) (Z.of_nat j).
  Proof.
    intros [Low High]. unfold decay. induction Low as [|j Low IH].
    - now rewrite from_to_none, recur_start by lia.
    - rewrite from_to_next, product_over_app, IH, (recur_step _ _ (Z.of_nat (S j) - _)) by lia.
      cbn [product_over fold_right]. rewrite same_s, Rmult_1_r, Zplus_minus by lia.
      do 2 f_equal. lia.
  Qed.

  Context {OPT : list item} {optimum : set p} (listed : lists OPT optimum).

  Lemma same_optimal_gains j :
    (j <= n_ I B)%nat ->
    sum_over (Q_ I B OPT j) (fun l => gain I (i_ I B l) (G_ I B (l - 1))) =
    optimal_gains p B optimum (Z.of_nat j).
  Proof.
    unfold Q_, optimal_gains. induction j as [|j IH]; intros Range; [reflexivity|].
    rewrite from_to_next, filter_app, sum_over_app, IH, (recur_step _ _ (Z.of_nat (S j))) by lia.
    replace (Z.of_nat (S j) - 1)%Z with (Z.of_nat j) by lia. fold (greedy_item p B). cbn [filter].
    replace (is_in (i_ I B (S j)) OPT) with (optimum (greedy_item p B (Z.of_nat (S j)))).
    - destruct (optimum _); cbn [sum_over fold_right]; [|ring].
      replace (S j - 1)%nat with j by lia. rewrite same_greedy_gain by lia. ring.
    - apply Bool.eq_true_iff_eq.
      now rewrite is_in_In, same_i, <- in_of_list, (lists_set _ _ listed) by lia.
  Qed.

  Lemma same_delta j : (j <= n_ I B)%nat -> delta_ I B OPT j = delta p B optimum (Z.of_nat j).
  Proof.
    intros Range. unfold delta_, delta. rewrite same_optimal_gains, (same_value p listed) by lia.
    now rewrite (same_size p (lists_common listed (same_G p B j Range))).
  Qed.

  Lemma same_omega l j :
    (1 <= l <= j /\ j <= n_ I B)%nat ->
    omega_ I B OPT l j = omega p B optimum (Z.of_nat l) (Z.of_nat j).
  Proof.
    intros Range. unfold omega_, omega. destruct same_k as [-> _].
    rewrite !same_delta, same_decay, same_s_G, Nat2Z.inj_sub by lia.
    destruct (Nat.ltb_spec (k_ I B) l), Z_le_dec; (reflexivity || lia).
  Qed.

  Lemma same_omegas m j :
    (m <= j <= n_ I B)%nat ->
    sum_over (from_to 1 m) (fun l => omega_ I B OPT l j) =
    omegas p B optimum (Z.of_nat m) (Z.of_nat j).
  Proof.
    unfold omegas. induction m as [|m IH]; intros Range; [reflexivity|].
    rewrite from_to_next, sum_over_app, IH, (recur_step _ _ (Z.of_nat (S m))) by lia.
    cbn [sum_over fold_right]. rewrite same_omega, Rplus_0_r by lia. do 2 f_equal. lia.
  Qed.
End Analysis.
