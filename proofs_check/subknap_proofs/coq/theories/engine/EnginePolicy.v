(* `run_policy` holds the dialogue of Algorithm 4, and `indispensable` lists Definition 4.1's items.

   The first loop asks for each head in turn. Once one fits, the starting policy goes on with the
   items before it, and then with the greedy order on top of all these. That order is also what
   Algorithm 5 makes after a miss, so one queue serves to the end. *)

From Coq Require Import Reals ZArith List Sorted Permutation Lra Lia.
From SubKnap Require Import Python Listings Engine Statements CodeStatements EngineStatements.
From SubKnap Require Import Basics PythonFacts Endings Candidates Questions CodeProblem CodePolicy.
From SubKnap Require Import Trails EngineSetting EngineKeys Stock EngineQueue EngineOrder.
From SubKnap Require Import EngineHeads.
Import ListNotations.

Section Policy.
Context {W : setting} {K : keyed}.
Context (answer : list item -> item -> bool) (replies : list Z -> Z -> result bool).
Context (Replies : forall tried i, incl (i :: tried) (N I) ->
  replies (ints tried) (Z.of_nat i) = Ok (answer tried i)).
Notation fits := (fits_after replies).

Lemma asking tried i :
  incl tried (N I) -> In i (N I) ->
  ask (fits tried) (Z.of_nat i) = Ok (answer tried i, fits (tried ++ [i])).
Proof.
  intros. unfold ask. cbn [fits_after reply asked].
  now rewrite Replies, ints_snoc by now apply incl_cons.
Qed.

(** * The second loop *)

Inductive filling : nat -> callback * list Z * prefix R * py_Candidates R -> result _ -> Prop :=
  filling_state rounds spare U G tried fresh limit border es replaced q :
    stores fresh limit 0 border es replaced q -> stock limit 0 spare G U es replaced ->
    (spare + length U <= length (N I))%nat -> (length U <= rounds)%nat -> incl tried (N I) ->
    filling (length U) (fits tried, ints G, (objective, ints G), q)
      (handed_back replies (second_dialogue I answer rounds U G (greedy_order I U G) tried)).

Lemma other_entries G :
  comprehension (iterate (map first_entry (N I)))
    (fun e : entry =>
       if negb (negb (existsb (Z.eqb (snd (fst e))) (ints G))) then Ok None else Ok (Some e)) =
  Ok (map first_entry (outside G (N I))).
Proof.
  apply comprehension_filter. intros i _. cbn [first_entry rough_for fst snd].
  replace (existsb _ _) with (is_in i G); [now destruct is_in|].
  apply Bool.eq_iff_eq_true. rewrite is_in_In, existsb_exists. split.
  - exists (Z.of_nat i). split; [now apply in_map | apply Z.eqb_refl].
  - now intros (z & (j & <- & Hj)%in_map_iff & ->%Z.eqb_eq%Nat2Z.inj).
Qed.

Lemma fill_runs limit rounds G tried :
  let U := outside G (under limit) in
  candidates I U G -> below limit 0 = true -> (length U <= rounds)%nat -> incl tried (N I) ->
  py__fill numbers fuel start (ints G) limit (fits tried) =
  handed_back replies (second_dialogue I answer rounds U G (greedy_order I U G) tried).
Proof.
  intros U Open Positive Rounds Tried. unfold py__fill, start. tidy.
  rewrite (prefix_of U) by assumption.
  tidy. eapply bind_Ok; [apply other_entries|]. cbn [py_candidates_of bind].
  assert (Others : candidates I (outside G (N I)) G)
    by (apply candidates_outside; [apply all_candidates | apply Open..]).
  pose proof (first_stock limit (length (N I) - length U) G _ Positive Others) as Stock.
  replace (filter _ (outside G (N I))) with U in Stock by apply filter_commutes.
  pose proof (candidates_length _ _ _ Others). pose proof (candidates_length _ _ _ Open).
  eapply (while_rule filling); [|apply (rounds_suffice U G Open)|].
  { econstructor; [now apply (fresh_queue True) | apply Stock; lia | lia | assumption..]. }
  clear - Replies.
  intros again m state y
    [rounds spare U G tried fresh limit border es replaced q Stores Stock Length Rounds Tried].
  intros Again. assert (Spare : (spare <= length (N I) * length (N I))%nat) by nia.
  destruct (take_densest_runs Stores Stock Spare)
    as ([step q'] & -> & border' & es' & replaced' & Stores' & Found).
  pose proof Stock as [_ Open _ _ _ _].
  destruct Found as [(-> & -> & _)|(i & Best & -> & Stock' & _)]; [now destruct rounds|].
  rewrite (best_comes_first I U G i) by assumption. destruct Best as [Hi _].
  pose proof (candidates_In _ _ _ _ Open Hi) as Item. pose proof (snoc_inside I tried i Tried Item).
  pose proof (remove_length_lt Nat.eq_dec U i Hi : (length (without i U) < length U)%nat) as Fewer.
  pose proof (smaller_than_length I i U Hi). destruct rounds as [|later]; [count|].
  unfold step_of. tidy. rewrite asking by assumption. cbn [second_dialogue]. tidy. destruct answer.
  - rewrite (added U), ints_snoc by assumption.
    eapply Again; [econstructor; eauto using stock_after_adding|]; count.
  - rewrite size_of by assumption. pose proof (stock_below Stock Hi) as Small. tidy.
    destruct (discard_runs Stores' Small) as ([? discarded] & -> & Discarded).
    eapply Again; [|eassumption].
    set (spare' := (length (N I) - length (smaller_than I i U))%nat).
    eapply (filling_state later spare'); [exact Discarded | | count | count | assumption].
    rewrite <- smaller_than_without.
    apply (stock_after_miss Stock' Small); [now apply (positive_size _ is_valid)|].
    rewrite smaller_than_without. destruct Stock'. count.
Qed.

Inductive passing limit : stream Z -> callback * list Z -> result _ -> Prop :=
  passing_state rounds U G passed tried :
    U = outside G (under limit) -> candidates I U G -> NoDup passed -> incl passed U ->
    (length U <= rounds)%nat -> incl tried (N I) ->
    passing limit (iterate (ints passed)) (fits tried, ints G)
      (handed_back replies (second_dialogue I answer rounds U G (plan I U G passed) tried)).

Lemma second_loop_runs limit rounds passed x tried :
  let U := without x (under limit) in
  leads I (under limit) passed x -> (length U <= rounds)%nat -> incl tried (N I) ->
  py__second_loop numbers fuel start (Z.of_nat x) (ints passed) limit (fits tried) =
  handed_back replies (second_dialogue I answer rounds U [x] (plan I U [x] passed) tried).
Proof.
  intros U (Hx & Distinct & Inside & _)%(leads_inside _ is_valid) Rounds Tried.
  assert (Positive : below limit 0 = true).
  { apply under_In in Hx as [Size%(positive_size _ is_valid) Small]. apply (below_less _ _ _ Small).
    lra. }
  apply (for_rule (passing limit)).
  { apply (passing_state limit rounds U [x]); try assumption.
    - now rewrite <- (outside_cons [] x), outside_nil.
    - apply (candidates_take I _ []); [apply under_candidates | assumption]. }
  clear - Replies Positive.
  intros xs state y [rounds U G [|i passed] tried Left Open Distinct Inside Rounds Tried].
  { cbn [ints map iterate fold_right]. subst U. now rewrite plan_nil, (fill_runs limit rounds). }
  intros again Again. apply incl_cons_inv in Inside as [Hi Inside].
  apply NoDup_cons_iff in Distinct as [New Distinct].
  pose proof (candidates_In _ _ _ _ Open Hi) as Item. pose proof (snoc_inside I tried i Tried Item).
  pose proof (remove_length_lt Nat.eq_dec U i Hi : (length (without i U) < length U)%nat) as Fewer.
  pose proof (smaller_than_length I i U Hi) as Smaller. destruct rounds as [|later]; [count|].
  unfold start. tidy. fold start. rewrite plan_cons, asking by assumption. cbn [second_dialogue].
  tidy. destruct answer; tidy.
  - rewrite ints_snoc. apply Again.
    constructor; auto using candidates_take; [subst U; apply outside_snoc | | count].
    intros j Hj. apply without_In. split; [auto | congruence].
  - pose proof (candidates_filter I U G _ Open : candidates I (smaller_than I i U) G) as Open'.
    subst U. apply outside_In in Hi as [[_ Small]%under_In _].
    rewrite left_after_miss in * by assumption.
    eapply bind_Ok; [now apply size_of|]. rewrite (fill_runs _ later); try easy; [|count].
    now apply below_size, (positive_size _ is_valid).
Qed.

(** * The first loop *)

Inductive trying : nat -> callback * py__Heads R -> result _ -> Prop :=
  trying_state rounds limit heads tried :
    at_head limit heads -> (length (under limit) <= rounds)%nat -> incl tried (N I) ->
    trying (length (under limit)) (fits tried, heads)
      (handed_back replies (first_dialogue I answer rounds (under limit) tried)).

Theorem run_policy_runs :
  py_run_policy numbers fuel problem (fits []) =
  handed_back replies (first_dialogue I answer (length (N I)) (N I) []).
Proof.
  unfold py_run_policy. rewrite start_runs. tidy.
  destruct first_walk_runs as (unwalked & -> & [? first] & Walked & AtHead). tidy.
  rewrite Walked, <- under_nothing. tidy.
  eapply (while_rule trying); [now apply trying_state | eapply rounds_suffice, under_candidates |].
  clear - Replies. intros again m state y [rounds limit heads tried AtHead Rounds Tried] Again.
  destruct (head_is_known _ _ AtHead)
    as [[-> ->]|(before & x & earlier & previous & mark & Leads & -> & Order & -> & Miss)];
    [now destruct rounds|].
  destruct (leads_inside _ is_valid _ _ _ Leads) as [Hx _]. pose proof Hx as [Item Small]%under_In.
  pose proof (snoc_inside I tried x Tried Item).
  pose proof (remove_length_lt Nat.eq_dec _ x Hx : (length (without x _) < _)%nat) as Fewer.
  pose proof (smaller_than_length I x _ Hx) as Smaller. destruct rounds as [|later]; [count|].
  rewrite is_filled_snoc, subscript_last. tidy. rewrite asking, Order by assumption.
  cbn [first_dialogue]. rewrite (leads_policy _ is_valid _ _ _ Leads). tidy. destruct answer.
  - rewrite (second_loop_runs limit later); [reflexivity | assumption | count | assumption].
  - destruct Miss as ([? next] & -> & Next). rewrite under_smaller in * by assumption.
    eapply Again; [constructor|]; (assumption || count).
Qed.

End Policy.

(** * Definition 4.1 *)

Section Indispensable.
Context {W : setting} {K : keyed} (Lemma_4_3 : lemma_4_3).

(* Finitely many sizes below a limit are all at most some θ below it. *)
Lemma under_is_up_to limit : exists theta, under limit = up_to I theta.
Proof.
  assert (Found : forall U, exists theta, forall i, In i U ->
    (below limit (s I i) = true <-> s I i <= theta)).
  { destruct limit as [size|].
    - enough (Below : forall U, exists theta, theta < size /\ forall i, In i U -> s I i < size ->
        s I i <= theta).
      { intros U. destruct (Below U) as (theta & Less & All). exists theta. intros i Hi.
        rewrite below_size. split; [auto | lra]. }
      induction U as [|j U (theta & Less & All)]; [exists (size - 1); split; [lra | easy]|].
      destruct (Rlt_or_le theta (s I j)), (Rlt_or_le (s I j) size);
        [exists (s I j) | exists theta..];
        (split; [assumption|]); intros i [<-|Hi] Small; try specialize (All i Hi Small); lra.
    - intros U. exists (fold_right (fun i => Rmax (s I i)) 0 U). intros i Hi.
      split; [intros _ | reflexivity].
      induction U as [|j U IH]; [easy|]. apply Rmax_Rle.
      destruct Hi as [<-|Hi]; [left; lra | auto]. }
  destruct (Found (N I)) as [theta Same]. exists theta. apply filter_ext_in. intros i Hi.
  specialize (Same i Hi).
  destruct below, Rle_dec; intuition congruence.
Qed.

Lemma indispensable_is_an_item i : indispensable I i -> In i (N I).
Proof.
  intros (B & G & _ & Missed & _). exact (CodeGreedy.missed_inside _ _ _ presented B G i Missed).
Qed.

Lemma sorted_items A :
  NoDup A -> exists A', sorted Z.ltb (ints A) = ints A' /\ StronglySorted lt A' /\
  forall i, In i A' <-> In i A.
Proof.
  intros Distinct. pose proof (sorted_ascends _ int_order (ints A)) as Ascends.
  destruct (Permutation_map_inv _ _ (Permutation_sym (sorted_Permutation Z.ltb (ints A))))
    as (A' & Sorted & Same).
  exists A'. split; [assumption|]. split; [|now split; apply Permutation_in].
  apply (Permutation_NoDup Same) in Distinct. rewrite Sorted in Ascends. clear Sorted Same.
  induction Distinct as [|i A' New _ IH]; [constructor|].
  apply StronglySorted_inv in Ascends as [Later Least].
  constructor; [auto|]. rewrite Forall_forall in *. intros j Hj.
  assert (i <> j) by congruence. apply (in_map Z.of_nat), Least, Z.ltb_ge in Hj. unfold item in *.
  lia.
Qed.

Definition lists_the_indispensable found :=
  exists A, found = ints A /\ StronglySorted lt A /\ forall i, In i A <-> indispensable I i.

(* By Lemma 4.3, the head is the only indispensable item that its miss can discard. *)
Theorem indispensable_runs : ends (py_indispensable numbers fuel problem) lists_the_indispensable.
Proof.
  unfold py_indispensable. next by apply start_runs. call (apply first_walk_runs) as unwalked Walk.
  call (exact Walk) as [? first] AtHead.
  apply (ends_while (fun rounds state => exists limit A,
    length (under limit) = rounds /\ at_head limit (fst state) /\ snd state = ints A /\ NoDup A /\
    forall i, In i A <-> indispensable I i /\ ~ In i (under limit)) (length (under None))).
  { exists None, []. do 4 (split; [easy || constructor|]). rewrite under_nothing. intros i.
    pose proof (indispensable_is_an_item i). cbn. tauto. }
  { eapply rounds_suffice, under_candidates. }
  clear - Lemma_4_3.
  intros again rounds [heads swapped] (limit & A & <- & AtHead & Swapped & Distinct & Found) Again.
  cbn [fst snd] in *. subst swapped.
  destruct (head_is_known _ _ AtHead)
    as [[-> Empty]|(before & x & earlier & previous & mark & Leads & -> & _ & _ & Miss)].
  { apply ends_Ok. destruct (sorted_items A Distinct) as (A' & Sorted & Ascends & Same). exists A'.
    repeat (split; [assumption|]). intros i. rewrite Same, Found, Empty. cbn. tauto. }
  destruct (leads_inside _ is_valid _ _ _ Leads) as [Hx _]. pose proof Hx as [_ Small]%under_In.
  destruct (under_is_up_to limit) as [theta UpTo].
  pose proof (leads_policy _ is_valid _ _ _ Leads) as Policy.
  rewrite UpTo in Policy. apply (Lemma_4_3 _ _ _ _ is_valid) in Policy as [Others Head].
  rewrite <- UpTo in *. rewrite (leads_place _ is_valid _ _ _ Leads) in Head.
  assert (Next : forall A', NoDup A' ->
    (forall i, In i A' <-> In i A \/ i = x /\ indispensable I x) ->
    forall next, at_head (Some (s I x)) next ->
    ends (again (next, ints A')) lists_the_indispensable).
  { intros A' Distinct' Members next Next. apply (Again (length (under (Some (s I x))))).
    - exists (Some (s I x)), A'. repeat (split; [easy|]). intros i.
      rewrite Members, Found, <- (under_smaller limit x), smaller_than_In by assumption.
      specialize (Others i). destruct (Nat.eq_dec i x) as [->|]; [pose proof (Rlt_irrefl (s I x))|];
        tauto.
    - rewrite <- (under_smaller limit) by assumption. now apply smaller_than_length. }
  rewrite is_filled_snoc, subscript_last, len_ints. tidy.
  destruct (Z.ltb_spec 0 (Z.of_nat (length before))); call (exact Miss) as [? next] AtNext;
    rewrite ?ints_snoc; apply Next; try assumption.
  - apply (Permutation_NoDup (Permutation_cons_append A x)).
    constructor; [rewrite Found; tauto | assumption].
  - intros i. rewrite in_app_iff, Head. cbn. intuition lia.
  - intros i. rewrite Head. intuition lia.
Qed.

End Indispensable.
