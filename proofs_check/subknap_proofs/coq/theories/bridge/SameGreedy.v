(* The greedy order and Algorithms 1 to 3 of Statements.v, on lists, are those of the model.

   The model defines i_j and G_j for every integer j by a recursion. Statements.v runs a loop over a
   shrinking list. They keep in step: before round j + 1 the loop's G lists the model's G_j, and its
   U is the rest of the items in the order of N. Both then take the first densest item. So the
   greedy order is the list i_1, ..., i_n. Algorithms 1 to 3 walk along that list, and each of their
   tests compares the same numbers as the model's. *)

From Coq Require Import Reals ZArith List Permutation Lra Lia.
From SubKnap Require Import Statements Basics ModelNumbers ModelSets ModelInstance ModelAlgorithms.
Import ListNotations.

(* The names of the n elements x j, x (j + 1), ... *)
Fixpoint stretch {g} (x : Z -> element g) (j : Z) n : list item :=
  match n with O => [] | S later => name (x j) :: stretch x (j + 1) later end.

Lemma stretch_length {g} (x : Z -> element g) j n : length (stretch x j n) = n.
Proof. revert j. induction n; intros j; cbn; auto. Qed.

Lemma stretch_app {g} (x : Z -> element g) j n m :
  stretch x j (n + m) = stretch x j n ++ stretch x (j + Z.of_nat n) m.
Proof.
  revert j. induction n as [|n IH]; intros j; cbn [stretch Nat.add app].
  - f_equal. lia.
  - rewrite IH. do 3 f_equal. lia.
Qed.

Lemma stretch_same {g} (x y : Z -> element g) j m n :
  (forall d, (0 <= d < Z.of_nat n)%Z -> x (j + d)%Z = y (m + d)%Z) -> stretch x j n = stretch y m n.
Proof.
  revert j m. induction n as [|n IH]; intros j m Same; [reflexivity|]. cbn [stretch]. f_equal.
  - f_equal. rewrite <- (Z.add_0_r j), <- (Z.add_0_r m). apply Same. lia.
  - apply IH. intros d Range. rewrite <- !Z.add_assoc. apply Same. lia.
Qed.

Lemma stretch_injective {g} (x y : Z -> element g) j n :
  stretch x j n = stretch y j n -> forall d, (0 <= d < Z.of_nat n)%Z -> x (j + d)%Z = y (j + d)%Z.
Proof.
  revert j. induction n as [|n IH]; intros j Same d Range; [lia|].
  injection Same as First%name_injective Later. destruct (Z.eq_dec d 0) as [->|].
  - now rewrite Z.add_0_r.
  - replace (j + d)%Z with (j + 1 + (d - 1))%Z by lia. apply IH; [assumption | lia].
Qed.

(* The last line of Algorithm 3 moves the item at place k + 1 to the front. *)
Lemma move_to_front (before after : list item) i k :
  length before = k -> let l := before ++ i :: after in
  firstn 1 (skipn k l) ++ firstn k l ++ skipn (k + 1) l = i :: before ++ after.
Proof.
  intros <- l. enough (skipn (length before) l = i :: after /\ firstn (length before) l = before /\
                       skipn (length before + 1) l = after) as (-> & -> & ->) by reflexivity.
  subst l. induction before as [|j before (? & ? & ?)]; repeat split; cbn;
    (assumption || congruence).
Qed.

Section Greedy.
  Context (p : setting).
  Implicit Types (U T : set p) (j : Z).
  Notation "'I'" := (instance_of p) (only parsing).

  (** * The greedy order *)

  (* Both go through the items in the order of N, and change only for a denser one. *)
  Lemma same_densest {U T G i others} :
    lists G T -> names U = i :: others -> densest I G i others = name (choice p U T).
  Proof.
    intros Lists. unfold names, choice, best, densest.
    destruct (elements U) as [|x xs]; [easy|]. intros [= <- <-]. revert x.
    induction xs as [|y xs IH]; intros x; [reflexivity|]. cbn [map fold_left].
    rewrite <- IH. f_equal.
    unfold density, better, density', s'. rewrite !(same_gain p _ Lists). now destruct Rlt_dec.
  Qed.

  Lemma choice_inside U T : (count U > 0)%Z -> U (choice p U T) = true.
  Proof.
    unfold count, names. destruct (elements U) as [|x xs] eqn:Elements; [easy|]. intros _.
    apply (best_spec _ U x), elements_In. rewrite Elements. now left.
  Qed.

  (* One round: the list G is G_j, and n + 1 items are left. *)
  Lemma greedy_round {U T G j n} :
    (j >= 0)%Z -> lists G (grown p U T j) -> count (except U (grown p U T j)) = Z.of_nat (S n) ->
    lists (G ++ [name (chosen p U T (j + 1))]) (grown p U T (j + 1)) /\
    count (except U (grown p U T (j + 1))) = Z.of_nat n.
  Proof.
    intros High Lists Count. rewrite grown_next by assumption.
    assert (except U (grown p U T j) (chosen p U T (j + 1)) = true) as Left.
    { unfold chosen. rewrite Z.add_simpl_r. apply choice_inside. lia. }
    split.
    - apply in_except in Left. now apply lists_add.
    - rewrite except_add, count_remove by assumption. lia.
  Qed.

  Lemma same_order_from U T n : forall G j,
    (j >= 0)%Z -> lists G (grown p U T j) -> count (except U (grown p U T j)) = Z.of_nat n ->
    greedy_loop I n (names (except U (grown p U T j))) G = stretch (chosen p U T) (j + 1) n.
  Proof.
    induction n as [|n IH]; intros G j High Lists Count; [reflexivity|].
    destruct (greedy_round High Lists Count) as [NextLists NextCount].
    cbn [greedy_loop stretch]. unfold count in Count.
    destruct (names (except U (grown p U T j))) as [|i others] eqn:Names; [easy|].
    rewrite (same_densest Lists Names), <- Names, names_without, <- except_add.
    replace (choice p _ _) with (chosen p U T (j + 1))
      by (unfold chosen; now rewrite Z.add_simpl_r).
    rewrite <- grown_next by assumption. f_equal. apply IH; (assumption || lia).
  Qed.

  (* The greedy order of U on top of a disjoint set is the model's i_1, ..., i_n. *)
  Lemma same_order {U T G} :
    lists G T -> except U T = U ->
    greedy_order I (names U) G = stretch (chosen p U T) 1 (length (names U)).
  Proof.
    intros Lists Disjoint. pose proof (same_order_from U T (length (names U)) G 0) as Same.
    change (grown p U T 0) with T in Same. rewrite Disjoint in Same.
    apply Same; [lia | exact Lists | reflexivity].
  Qed.

  (** * Algorithms 1 and 2 *)

  Lemma prefix_grows b j m : (0 <= j <= m)%Z -> size' p (prefix p b j) <= size' p (prefix p b m).
  Proof.
    intros [Low Range]. pattern m. revert m Range. apply upwards; [lra|]. intros m Range IH.
    eapply Rle_trans; [exact IH|]. unfold prefix. rewrite grown_next by lia. apply size_grows.
  Qed.

  Definition first_miss b :=
    if Z.eq_dec (cutoff p b) (count (up_to' p b)) then None else Some (name (missed p b)).

  (* The loop stops at the first miss, and the model takes the last prefix that fits. These agree
     because the prefixes only grow. *)
  Lemma same_prefix_from b n : b > 0 -> forall G j,
    (0 <= j <= cutoff p b)%Z -> (j + Z.of_nat n)%Z = count (up_to' p b) ->
    lists G (prefix p b j) -> count (except (up_to' p b) (prefix p b j)) = Z.of_nat n ->
    exists K, lists K (kept p b) /\
      pack_until_miss I b G (stretch (chosen p (up_to' p b) empty) (j + 1) n) = (K, first_miss b).
  Proof.
    intros [Range Fits]%(cutoff_fits p). unfold first_miss, missed, kept in *.
    induction n as [|n IH]; intros G j Index Rest Lists Count; cbn [stretch pack_until_miss].
    - exists G. replace (cutoff p b) with j by lia. destruct Z.eq_dec; [easy | lia].
    - assert (j >= 0)%Z as High by lia.
      destruct (greedy_round High Lists Count) as [NextLists NextCount].
      rewrite (same_size p NextLists). fold (prefix p b) in *. destruct Rle_dec as [Hit | Miss].
      + apply cutoff_longest in Hit; [|lia]. apply IH; (assumption || lia).
      + destruct (Z.eq_dec (cutoff p b) j) as [->|].
        * exists G. destruct (Z.eq_dec j _); [lia | easy].
        * destruct Miss. eapply Rle_trans; [apply prefix_grows | exact Fits]. lia.
  Qed.

  Lemma same_prefix b :
    b > 0 -> exists K, lists K (kept p b) /\ greedy_prefix I b = (K, first_miss b).
  Proof.
    intros Positive. unfold greedy_prefix.
    rewrite same_up_to, (same_order lists_empty (except_empty _)).
    apply (same_prefix_from b _ Positive [] 0%Z); [|reflexivity | apply lists_empty |].
    - pose proof (proj1 (cutoff_fits p b Positive)). lia.
    - exact (f_equal count (except_empty _)).
  Qed.

  Lemma same_mgreedy b : b > 0 -> lists (mgreedy I b) (mgreedy_set p b).
  Proof.
    intros (K & Lists & Prefix)%same_prefix. unfold mgreedy, mgreedy_set, kept_or_missed.
    rewrite Prefix. unfold first_miss. destruct Z.eq_dec; [assumption|].
    rewrite (same_value p Lists), (same_value p (lists_single _)).
    destruct Rge_dec; [assumption | apply lists_single].
  Qed.

  Lemma same_agreedy b : b > 0 -> lists (agreedy I b) (agreedy_set p b).
  Proof.
    intros (K & Lists & Prefix)%same_prefix. unfold agreedy, agreedy_set, kept_or_missed.
    rewrite Prefix. unfold first_miss. destruct Z.eq_dec; [assumption|].
    rewrite (same_value p Lists), (same_gain p _ Lists).
    destruct Rge_dec; [assumption | apply lists_single].
  Qed.

  (* G_k fits by its definition, and i_(k+1) because it is an item of N_b. *)
  Lemma kept_or_missed_fits b rival : b > 0 -> size' p (kept_or_missed p b rival) <= b.
  Proof.
    intros [Range Fits]%(cutoff_fits p). unfold kept_or_missed.
    destruct Z.eq_dec; [|destruct Rge_dec]; try assumption.
    assert (up_to' p b (missed p b) = true) as Fitting.
    { apply names_In. rewrite <- (greedy_order_Permutation I _ [] (names_distinct _)).
      rewrite (same_order lists_empty (except_empty _)). unfold count in *.
      set (all := length _) in *. set (k := Z.to_nat (cutoff p b)).
      replace all with (k + S (all - k - 1))%nat by lia. rewrite stretch_app.
      replace (1 + Z.of_nat k)%Z with (cutoff p b + 1)%Z by lia. apply in_elt. }
    rewrite <- (same_size p (lists_single _)). unfold up_to', s' in Fitting.
    cbn [size fold_right]. destruct Rle_dec; [lra | discriminate].
  Qed.

  Lemma same_indispensable_for b x : indispensable_for I b (name x) <-> replaces_prefix p x b.
  Proof.
    split.
    - intros (G & Positive & Prefix & Gains).
      destruct (same_prefix b Positive) as (K & Lists & Same).
      destruct (cutoff_fits p b Positive) as [Range _].
      rewrite Same in Prefix. unfold first_miss in Prefix. destruct Z.eq_dec; [discriminate|].
      injection Prefix as <- <-%name_injective.
      rewrite (same_value p Lists), (same_gain p _ Lists) in Gains.
      repeat split; (assumption || lia).
    - intros (Positive & Misses & -> & Gains).
      destruct (same_prefix b Positive) as (K & Lists & Same). exists K.
      rewrite (same_value p Lists), (same_gain p _ Lists), Same. unfold first_miss.
      destruct Z.eq_dec; [lia | easy].
  Qed.

  Lemma same_indispensable x : indispensable I (name x) <-> exists b, replaces_prefix p x b.
  Proof. split; intros [b Replaces]; exists b; now apply same_indispensable_for. Qed.

  (** * Algorithm 3 *)

  (* After j rounds, k is the last index below j that passes the test. *)
  Lemma same_swap_from U n : forall G j k,
    Z.of_nat (length G) = j -> Z.of_nat k = last_index (swap_test p U) (j - 1) ->
    lists G (grown p U empty j) -> count (except U (grown p U empty j)) = Z.of_nat n ->
    Z.of_nat (last_swap I G (stretch (chosen p U empty) (j + 1) n) k) =
    last_index (swap_test p U) (j + Z.of_nat n - 1).
  Proof.
    induction n as [|n IH]; intros G j k Length Last Lists Count; cbn [stretch last_swap].
    - rewrite Last. f_equal. lia.
    - assert (j >= 0)%Z as High by lia.
      destruct (greedy_round High Lists Count) as [NextLists NextCount].
      rewrite IH; [f_equal; lia | rewrite last_length; lia | | assumption..].
      rewrite (same_value p Lists), (same_gain p _ Lists), Z.add_simpl_r.
      fold (swap_test p U j). unfold last_index in *. destruct (Z.eq_dec j 0) as [->|].
      + now destruct swap_test.
      + rewrite recur_step by lia. now destruct swap_test.
  Qed.

  Lemma same_swap U : Z.of_nat (last_swap I [] (greedy_order I (names U) []) 0) = swap_index p U.
  Proof.
    rewrite (same_order lists_empty (except_empty _)).
    apply (same_swap_from U _ [] 0%Z); [reflexivity.. | apply lists_empty |].
    exact (f_equal count (except_empty _)).
  Qed.

  (* The starting policy, place by place. *)
  Lemma same_starting U : starting_policy I (names U) = stretch (starting p U) 1 (length (names U)).
  Proof.
    unfold starting_policy. generalize (same_swap U).
    generalize (last_swap I [] (greedy_order I (names U) []) 0). intros k Swap.
    rewrite (same_order lists_empty (except_empty _)).
    pose proof (swap_index_range p U) as Range. unfold count in Range.
    destruct (length (names U)) as [|n]; [now destruct k|].
    transitivity (stretch (starting p U) 1 (S (k + (n - k)))); [|f_equal; lia].
    replace (S n) with (k + S (n - k))%nat by lia. rewrite stretch_app. cbn [stretch].
    rewrite (move_to_front _ _ _ k (stretch_length _ _ _)), stretch_app. f_equal; [|f_equal].
    - change (starting p U 1) with (chosen p U empty (swap_index p U + 1)). do 2 f_equal. lia.
    - apply stretch_same. intros d Inside. rewrite (proj1 (starting_spec p U _)); [f_equal|]; lia.
    - apply stretch_same. intros d Inside. rewrite (proj2 (starting_spec p U _)); [f_equal|]; lia.
  Qed.
End Greedy.
