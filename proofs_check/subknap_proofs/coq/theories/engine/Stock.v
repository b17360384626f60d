(* The invariant of the queue, on plain lists of entries. No code occurs here.

   The entries that count are one for each item that is left, and none sorts after its item's exact
   entry. Taking an item out, putting one in and dropping an entry that no longer counts keep that.

   They also keep what a miss will need. A new entry is marked with the fork, so it does not count
   below any size up to the fork, and the entry that it replaces is recorded. So the entries that
   count below such a size, in the queue and in the record together, stay the same. *)

From Coq Require Import Reals ZArith List Permutation Lra Lia.
From SubKnap Require Import Python Statements Basics Endings Candidates Trails EngineSetting.
From SubKnap Require Import EngineKeys.
Import ListNotations.

(* A limit is the queue's `too_large`. *)
Definition below (limit : option R) x :=
  match limit with Some size => real_less x size | None => true end.

Lemma below_size size x : below (Some size) x = true <-> x < size.
Proof. cbn. destruct (real_less_spec x size); split; (easy || lra). Qed.

Lemma below_less limit x y : below limit y = true -> x <= y -> below limit x = true.
Proof. destruct limit; [rewrite !below_size; lra | easy]. Qed.

Section Stock.
Context {W : setting} {K : keyed}.

Definition counts limit (e : entry) :=
  (below limit (s I (owner e)) && below limit (fork_of e))%bool.
Definition known (e : entry) := snd (fst e) = Z.of_nat (owner e) /\ In (owner e) (N I).
Definition valid_on G fork (e : entry) :=
  at_most by_item (fst e) (exact_for G (owner e)) /\ fork_of e <= fork.

Lemma owner_is place i fork : owner (place, Z.of_nat i, fork) = i.
Proof. apply Nat2Z.id. Qed.

Lemma counts_if limit e :
  counts limit e = (below limit (s I (owner e)) && below limit (fork_of e))%bool.
Proof. reflexivity. Qed.

Lemma counts_more limit size e :
  below limit size = true -> counts (Some size) e = true -> counts limit e = true.
Proof.
  intros Smaller [Item%below_size Fork%below_size]%andb_prop. unfold counts.
  now rewrite !(below_less limit _ size) by (assumption || lra).
Qed.

Lemma counts_up_to size size' e :
  size <= size' -> counts (Some size) e = true -> counts (Some size') e = true.
Proof. unfold counts. rewrite !Bool.andb_true_iff, !below_size. lra. Qed.

(** * One valid entry for each item *)

Definition stand_for G fork U es := Permutation (map owner es) U /\ Forall (valid_on G fork) es.

Lemma stand_for_any_order G fork U es es' :
  Permutation es es' -> stand_for G fork U es -> stand_for G fork U es'.
Proof.
  intros Same [Owners Valid]. split; [now rewrite <- Same | now apply (Permutation_Forall Same)].
Qed.

Lemma stand_for_later G G' fork fork' U es :
  incl U (N I) -> incl G G' -> incl G' (N I) -> fork <= fork' ->
  stand_for G fork U es -> stand_for G' fork' U es.
Proof.
  intros Items Longer Inside Larger [Owners Valid]. split; [assumption|].
  rewrite Forall_forall in *. intros e He. destruct (Valid e He) as [Before Fork]. split; [|lra].
  apply (at_most_trans _ item_order _ _ _ Before), exact_moves_back; try assumption.
  now apply Items, (Permutation_in _ Owners), in_map.
Qed.

Lemma stand_for_smaller G fork U es i :
  fork < s I i -> stand_for G fork U es ->
  stand_for G fork (smaller_than I i U) (filter (counts (Some (s I i))) es).
Proof.
  intros Fork [Owners Valid]. split; [|eapply incl_Forall; [apply incl_filter | assumption]].
  eapply perm_trans; [|apply filter_Permutation, Owners]. clear Owners.
  induction Valid as [|e es [_ Marked] _ IH]; [constructor|]. cbn [map filter]. rewrite counts_if.
  rewrite (proj2 (below_size _ (fork_of e))) by lra. cbn [below]. unfold real_less.
  destruct Rlt_dec; cbn; auto.
Qed.

(** * The whole queue, with the record of replaced entries *)

(* [spare] bounds the entries that no longer count, and so the rounds of a search. *)
Record stock limit fork spare G U (es replaced : list entry) := {
  stock_fork : 0 <= fork /\ below limit fork = true;
  stock_items : candidates I U G;
  stock_known : Forall known es;
  record_known : Forall known replaced;
  stock_stands : stand_for G fork U (filter (counts limit) es);
  stock_length : (length es <= spare + length U)%nat
}.

Lemma stock_any_order limit fork spare G U es es' replaced :
  Permutation es es' -> stock limit fork spare G U es replaced ->
  stock limit fork spare G U es' replaced.
Proof.
  intros Same []. split; eauto using stand_for_any_order, filter_Permutation.
  - now apply (Permutation_Forall Same).
  - now rewrite <- Same.
Qed.

Lemma stock_has_entry {limit fork spare G U es replaced j} :
  stock limit fork spare G U es replaced -> In j U ->
  exists e, In e es /\ counts limit e = true /\ owner e = j /\
  at_most by_item (fst e) (exact_for G j).
Proof.
  intros [_ _ _ _ [Owners Valid] _]
    (e & <- & He)%(Permutation_in _ (Permutation_sym Owners))%in_map_iff.
  rewrite Forall_forall in Valid. destruct (Valid e He). apply filter_In in He as []. eauto.
Qed.

Lemma stock_below {limit fork spare G U es replaced j} :
  stock limit fork spare G U es replaced -> In j U -> below limit (s I j) = true.
Proof. intros Stock (e & _ & [Small _]%andb_prop & <- & _)%(stock_has_entry Stock). easy. Qed.

Lemma stock_later {limit fork fork' spare G G' U es replaced} :
  stock limit fork spare G U es replaced -> candidates I U G' -> incl G G' ->
  fork <= fork' -> below limit fork' = true -> stock limit fork' spare G' U es replaced.
Proof.
  intros [[Positive _]] Open Longer Larger Small. split; try assumption; [split; [lra | easy]|].
  apply (stand_for_later G _ fork); (assumption || apply Open).
Qed.

Definition under limit := filter (fun i => below limit (s I i)) (N I).

Lemma under_candidates limit : candidates I (under limit) [].
Proof. apply candidates_filter, all_candidates. Qed.

Lemma under_nothing : under None = N I.
Proof. now apply filter_all. Qed.

Lemma under_smaller limit i :
  below limit (s I i) = true -> smaller_than I i (under limit) = under (Some (s I i)).
Proof.
  intros Small. apply filter_stricter. intros j _ Less%(below_size (s I i)).
  apply (below_less _ _ _ Small). lra.
Qed.

Lemma left_after_miss limit i G :
  below limit (s I i) = true ->
  smaller_than I i (outside G (under limit)) = outside G (under (Some (s I i))).
Proof. intros Small. rewrite <- (under_smaller limit) by assumption. apply filter_commutes. Qed.

Lemma first_stock limit spare G V :
  let U := filter (fun i => below limit (s I i)) V in
  below limit 0 = true -> candidates I V G -> (length V <= spare + length U)%nat ->
  stock limit 0 spare G U (map first_entry V) [].
Proof.
  intros U Positive Open Length. subst U.
  pose proof (fun i => owner_is (fst (fst (first_entry i))) i 0) as Owner.
  change (forall i, owner (first_entry i) = i) in Owner.
  split; [split; [lra | easy] | now apply candidates_filter | | constructor | split |
    now rewrite length_map].
  - apply Forall_forall. intros e (i & <- & Hi%Open)%in_map_iff. unfold known. now rewrite Owner.
  - clear Open Length. induction V as [|i V IH]; [constructor|]. cbn [map filter].
    rewrite counts_if.
    rewrite Owner. cbn [first_entry snd]. rewrite Positive.
    destruct (below limit (s I i)); cbn [andb map]; rewrite ?Owner; auto.
  - apply Forall_forall. intros e [(i & <- & Hi)%in_map_iff _]%filter_In.
    apply (candidates_In _ _ _ _ Open) in Hi. split; [|apply Rle_refl]. rewrite Owner.
    destruct (single_given i Hi) as (_ & Ceiling & _).
    rewrite <- (first_gain _ is_valid) in Ceiling.
    apply (at_most_trans _ item_order _ (exact_for [] i)); [now apply rough_before_exact|].
    apply exact_moves_back; [assumption | apply incl_nil_l | apply Open].
Qed.

Lemma stock_after_miss {limit fork spare spare' G U es replaced i} :
  stock limit fork spare G U es replaced -> below limit (s I i) = true -> fork < s I i ->
  (length es <= spare' + length (smaller_than I i U))%nat ->
  stock (Some (s I i)) fork spare' G (smaller_than I i U) es replaced.
Proof.
  intros [[Positive _]] Small Fork Length.
  split; try assumption; [now rewrite below_size | now apply candidates_filter |].
  rewrite <- (filter_stricter _ (counts limit)) by eauto using counts_more.
  now apply stand_for_smaller.
Qed.

(** * What a miss will need *)

Definition saved size mark (es replaced : list entry) :=
  filter (counts (Some size)) (es ++ skipn mark replaced).

(* Up to this fork and this mark, the second queue has saved the same as the first. *)
Definition saves_the_same fork last es replaced es' replaced' :=
  (last <= length replaced')%nat /\
  forall size mark, 0 < size <= fork -> (mark <= last)%nat ->
  Permutation (saved size mark es replaced) (saved size mark es' replaced').

Lemma skipn_within {X} mark (xs ys : list X) :
  (mark <= length xs)%nat -> skipn mark (xs ++ ys) = skipn mark xs ++ ys.
Proof. intros Within. rewrite skipn_app. now replace (mark - length xs)%nat with 0%nat by lia. Qed.

Lemma rewinding_saves_the_same size last es replaced :
  (last <= length replaced)%nat ->
  saves_the_same size last es replaced
    (filter (counts (Some size)) (skipn last replaced) ++ es) (firstn last replaced).
Proof.
  intros Within%firstn_length_le. split; [lia|]. intros smaller mark [_ Smaller] Earlier.
  unfold saved.
  replace (skipn mark replaced) with (skipn mark (firstn last replaced) ++ skipn last replaced)
    by now rewrite <- skipn_within, firstn_skipn by lia.
  rewrite !filter_app, filter_stricter by eauto using counts_up_to.
  rewrite app_assoc, <- (app_assoc _ (filter _ es)). apply Permutation_app_comm.
Qed.

Lemma saved_at_the_end size mark es replaced :
  (length replaced <= mark)%nat -> saved size mark es replaced = filter (counts (Some size)) es.
Proof. intros End. unfold saved. now rewrite skipn_all2, app_nil_r. Qed.

(** * The moves of one search, which began with the entries es0 and the record replaced0 *)

Definition kept_up limit fork spare G es0 replaced0 U es replaced :=
  stock limit fork spare G U es replaced /\
  saves_the_same fork (length replaced0) es0 replaced0 es replaced.

Definition recorded fork (e : entry) replaced :=
  if real_less 0 fork then replaced ++ [e] else replaced.

Section Moves.
Context {limit : option R} {fork : R} {spare : nat} {G U : list item} {es0 replaced0 : list entry}.
Notation kept := (kept_up limit fork spare G es0 replaced0).

Lemma kept_up_any_order {es es' replaced} :
  Permutation es es' -> kept U es replaced -> kept U es' replaced.
Proof.
  intros Same [Stock [Length Saves]]. split; [eauto using stock_any_order|]. split; [assumption|].
  intros size mark Small Earlier. rewrite Saves by assumption.
  now apply filter_Permutation, Permutation_app_tail.
Qed.

Lemma drop_entries some {es replaced} :
  kept U (some ++ es) replaced -> kept U (filter (counts limit) some ++ es) replaced.
Proof.
  intros [[Fork Open [Known Others]%Forall_app Record Stands Spare] [Length Saves]].
  split; split; try assumption.
  - apply Forall_app. split; [eapply incl_Forall; [apply incl_filter|] |]; assumption.
  - rewrite filter_app in *. now rewrite filter_stricter.
  - rewrite length_app in *. pose proof (filter_shorter (counts limit) some). lia.
  - intros size mark Small Earlier. rewrite Saves by assumption. unfold saved.
    rewrite !filter_app, filter_stricter; [reflexivity|]. intros e _.
    apply counts_more, (below_less _ _ fork); [apply Fork | apply Small].
Qed.

Lemma counting_owner {e es replaced} :
  kept U (e :: es) replaced -> counts limit e = true -> In (owner e) U.
Proof.
  intros [[_ _ _ _ [Owners _] _] _] Counts. cbn [filter] in Owners. rewrite Counts in Owners.
  now apply plan_head in Owners.
Qed.

Lemma take_entry {e es replaced} :
  kept U (e :: es) replaced -> counts limit e = true ->
  kept (without (owner e) U) es (recorded fork e replaced).
Proof.
  intros Kept Counts. pose proof (counting_owner Kept Counts) as Inside.
  destruct Kept
    as [[Fork Open [Known Others]%Forall_cons_iff Record [Owners Valid] Spare] [Length Saves]].
  cbn [filter] in *. rewrite Counts in *. pose proof (candidates_distinct _ _ _ Open) as Distinct.
  unfold recorded. split; split; try assumption.
  - rewrite without_filter. now apply candidates_filter.
  - destruct real_less; [apply Forall_app|]; auto.
  - split; [now apply plan_tail | now apply Forall_inv_tail in Valid].
  - rewrite <- (without_length (owner e) U) in Spare by assumption. cbn [length] in Spare.
    unfold item in *. lia.
  - destruct real_less; rewrite ?length_app; lia.
  - intros size mark Small Earlier. rewrite Saves by assumption.
    destruct (real_less_spec 0 fork); [|lra]. apply filter_Permutation.
    rewrite skipn_within, app_assoc by lia. apply Permutation_cons_append.
Qed.

Lemma renew_entry {e es replaced} place :
  kept U (e :: es) replaced -> counts limit e = true ->
  at_most by_item (place, Z.of_nat (owner e)) (exact_for G (owner e)) ->
  kept U ((place, Z.of_nat (owner e), fork) :: es) (recorded fork e replaced).
Proof.
  intros Kept Counts Before. pose proof (counting_owner Kept Counts) as Inside.
  destruct (take_entry Kept Counts) as [[Fork _ Known Record [Owners Valid] _] [Length Saves]].
  destruct Kept as [[_ Open _ _ _ Spare] _]. apply andb_prop in Counts as [Small _].
  split; split; try assumption.
  - constructor; [|assumption]. unfold known. rewrite owner_is. eauto using candidates_In.
  - cbn [filter]. rewrite counts_if. rewrite owner_is, Small. cbn [snd]. rewrite (proj2 Fork).
    split.
    + cbn [andb map]. rewrite owner_is, Owners.
      eauto using without_Permutation, candidates_distinct.
    + constructor; [|assumption]. split; [now rewrite owner_is | apply Rle_refl].
  - intros size mark Fork' Earlier. rewrite Saves by assumption. unfold saved. cbn [app filter].
    destruct (counts (Some size) (place, _, _)) eqn:Counts; [|reflexivity].
    apply andb_prop in Counts as [_ Less%below_size]. cbn [snd] in Less. lra.
Qed.

End Moves.
End Stock.
