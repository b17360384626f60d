(* The listings of policy.py compute Algorithms 3 to 5, and the answers of a knapsack. *)

From Coq Require Import Reals ZArith List Permutation Lra Lia.
From SubKnap Require Import Python Listings Statements CodeStatements Basics PythonFacts Candidates.
From SubKnap Require Import Questions CodeProblem CodeGreedy.
Import ListNotations.

(* To lia, the lengths of a list of items and of a list of nat are unrelated. *)
Ltac count := unfold item in *; lia.

Section Policy.
Context I fuel p (Given : presents I fuel p).

(** * Algorithms 3 and 5 *)

Definition led_by k (order : list item) :=
  firstn 1 (skipn k order) ++ firstn k order ++ skipn (k + 1) order.

Lemma led_by_slices k G :
  slice (ints G) (Z.of_nat k) (Z.of_nat k + 1) ++ slice (ints G) 0 (Z.of_nat k) ++
  slice (ints G) (Z.of_nat k + 1) (len (ints G)) = ints (led_by k G).
Proof.
  rewrite (slice_ints G _ _ k (k + 1)), (slice_ints G _ _ 0 k) by lia.
  rewrite (slice_ints G _ _ (k + 1) (length G))
    by (unfold len, ints, item; rewrite ?length_map; lia).
  unfold led_by, ints. now rewrite firstn_all, firstn_skipn_comm, !map_app.
Qed.

(* The loop's variables are the sequence so far, and k. *)
Inductive scanning : stream (Z * py_Step R) -> list Z * Z -> result (list Z) -> Prop :=
  scanning_state G order k j place whole :
  j = (Z.of_nat (length G) + 1)%Z -> place = Z.of_nat k -> (k <= length G)%nat ->
  whole = G ++ order ->
  scanning (enumerate (steps I G order) j) (ints G, place)
    (Ok (ints (led_by (last_swap I G order k) whole))).

Lemma starting_policy_listing U :
  candidates I U [] ->
  py_starting_policy_in_full reals fuel p (ints U) (py_greedy_order reals fuel) =
  Ok (ints (starting_policy I U)).
Proof.
  intros Open. unfold py_starting_policy_in_full. run.
  rewrite (greedy_order_listing_from_nothing I) by assumption.
  apply (for_rule scanning); [now apply (scanning_state [] (greedy_order I U []) 0)|].
  intros xs state y [G [|i order] k j place whole -> -> Bound ->]; cbn [steps enumerate last_swap].
  - now rewrite app_nil_r, <- led_by_slices, app_assoc.
  - intros again Again. run.
    cases; apply Again; constructor; rewrite ?length_app, <- ?app_assoc; cbn [length];
      (reflexivity || count).
Qed.

Lemma update_policy_listing U G :
  candidates I U G ->
  py_update_policy_in_full reals fuel p (ints U) (ints G) (py_greedy_order reals fuel) =
  Ok (ints (greedy_order I U G)).
Proof.
  intros Open. unfold py_update_policy_in_full. rewrite (greedy_order_listing I) by assumption.
  run. line by idtac; [|reflexivity]. generalize (greedy_order I U G). intros order.
  clear Open. revert G. induction order as [|i order IH]; intros G; [reflexivity|].
  cbn [steps comprehension]. now run.
Qed.

(** * The knapsack *)

Lemma knapsack_listing B :
  exists replies, py_knapsack reals fuel p B = Ok {| reply := replies; asked := [] |} /\
  forall tried i, incl (i :: tried) (N I) ->
    replies (ints tried) (Z.of_nat i) = Ok (knapsack_answer I B tried i).
Proof.
  eexists. split; [reflexivity|]. intros tried i [Hi Inside]%incl_cons_inv.
  lazymatch goal with |- closure_reply _ ?code _ _ = _ => set (body := code) end.
  assert (Try : forall packed j, In j (N I) ->
    body (size I packed) (Z.of_nat j) =
    Ok (knapsack I B packed j, size I (if knapsack I B packed j then packed ++ [j] else packed))).
  { intros packed j Hj. unfold body, knapsack.
    assert (Size : size I (packed ++ [j]) = size I packed + s I j) by (rewrite size_app; cbn; lra).
    run. cases; do 2 f_equal; lra. }
  clearbody body. unfold knapsack_answer, contents. change (of_int reals 0) with (size I []).
  generalize (@nil item) at 1 3. induction tried as [|j tried IH]; intros packed.
  - cbn [ints map closure_reply]. now rewrite Try.
  - apply incl_cons_inv in Inside as [Hj Later]. cbn [ints map closure_reply].
    rewrite Try by assumption. now apply IH.
Qed.

(** * Algorithm 4 *)

Context (answer : list item -> item -> bool) (replies : list Z -> Z -> result bool).
Context (Replies : forall tried i, incl (i :: tried) (N I) ->
  replies (ints tried) (Z.of_nat i) = Ok (answer tried i)).

Definition fits_after tried := {| reply := replies; asked := ints tried |}.
Definition handed_back (outcome : list item * list item) :=
  Ok (ints (fst outcome), fits_after (snd outcome)).

Lemma ask_fits U tried i :
  candidates I U tried -> In i U ->
  ask (fits_after tried) (Z.of_nat i) = Ok (answer tried i, fits_after (tried ++ [i])).
Proof.
  intros Open Hi. unfold ask. cbn [fits_after reply asked].
  rewrite Replies, ints_snoc; [reflexivity|]. apply incl_cons; now apply Open.
Qed.

(* The variables of both loops are fits, N, Π and the packed items. The second also has j. *)
Inductive first_state : nat -> callback * list Z * list Z * list Z -> result _ -> Prop :=
| searching rounds U tried old_policy :
    candidates I U [] -> candidates I U tried -> (length U <= rounds < fuel)%nat ->
    first_state rounds (fits_after tried, ints U, old_policy, [])
      (handed_back (first_dialogue I answer rounds U tried))
| found rounds U tried i plan :
    candidates I U [i] -> candidates I U tried -> (length U <= rounds < fuel)%nat ->
    Permutation plan U ->
    first_state rounds (fits_after tried, ints U, ints (i :: plan), ints [i])
      (handed_back (second_dialogue I answer rounds U [i] plan tried)).

Inductive second_state : nat -> callback * list Z * list Z * list Z * Z -> result _ -> Prop :=
  packing_on rounds U tried packed done plan whole j :
    candidates I U packed -> candidates I U tried -> (length U <= rounds)%nat ->
    Permutation plan U -> whole = done ++ plan -> j = (Z.of_nat (length done) + 1)%Z ->
    second_state rounds (fits_after tried, ints U, ints whole, ints packed, j)
      (handed_back (second_dialogue I answer rounds U packed plan tried)).

#[local] Hint Resolve ask_fits starting_policy_listing update_policy_listing : listings.
#[local] Hint Resolve plan_tail candidates_miss greedy_order_Permutation : listings.

(* The facts about the head i of a plan that the next round needs. *)
Lemma plan_goes_on U G i rest :
  candidates I U G -> Permutation (i :: rest) U ->
  In i U /\ is_filled U = true /\ candidates I (smaller_than I i U) G /\
  S (length (without i U)) = length U /\ (length (smaller_than I i U) < length U)%nat.
Proof.
  intros Open Hi%plan_head. split; [assumption|]. split; [now destruct U|].
  split; [now apply candidates_filter|].
  split; eauto using without_length, smaller_than_length with listings.
Qed.

Ltac discard i :=
  line by apply (comprehension_filter Z.of_nat Z.of_nat
    (fun j => if Rlt_dec (s I j) (s I i) then true else false));
  [intros other Other; run; now cases | fold (smaller_than I i)].

Lemma adaptive_policy_listing :
  py_adaptive_policy reals fuel p (fits_after []) =
  handed_back (first_dialogue I answer (length (N I)) (N I) []).
Proof.
  unfold py_adaptive_policy, py_adaptive_policy_in_full. rewrite (presents_items _ _ _ Given). run.
  pose proof (candidates_start I (presents_ascending _ _ _ Given)) as Start.
  pose proof (presents_fuel _ _ _ Given) as Fuel.
  eapply (while_rule first_state); [now apply searching | assumption |]. clear Start Fuel.
  intros again n state y
    [rounds U tried old Open Untried Bound | rounds U tried first plan Open Untried Bound Plan]
    Again.
  - (* Lines 2 to 7. *)
    pose proof (starting_policy_Permutation I U (candidates_distinct _ _ _ Open)) as Plan.
    destruct (starting_policy I U) as [|i rest] eqn:Policy.
    { apply Permutation_nil in Plan as ->. now destruct rounds. }
    destruct (plan_goes_on _ _ _ _ Open Plan) as (Hi & Filled & Smaller & Shorter & Fewer).
    destruct rounds as [|later]; [count|]. cbn [first_dialogue].
    run. rewrite Filled. run. rewrite Policy. run. destruct (answer tried i); run.
    + pose proof (candidates_take I U [] i Open Hi).
      eapply Again; [apply found|]; eauto with listings; count.
    + discard i. eapply Again; [apply (searching later (smaller_than I i U))|];
        eauto with listings; count.
  - (* Lines 8 to 17. *)
    clear Again. run. run.
    eapply (while_rule second_state);
      [now apply (packing_on rounds U tried [first] [first]) | lia |].
    clear rounds U tried first plan Open Untried Bound Plan again n state y.
    intros again n state y
      [rounds U tried packed done plan whole j Open Untried Bound Plan -> ->] Again.
    destruct plan as [|i rest]; [apply Permutation_nil in Plan as ->; now destruct rounds|].
    destruct (plan_goes_on _ _ _ _ Open Plan) as (Hi & Filled & Smaller & Shorter & Fewer).
    destruct rounds as [|later]; [count|]. cbn [second_dialogue].
    run. rewrite Filled. line by apply subscript_after; [lia|]. run. destruct (answer tried i); run.
    + eapply Again; [apply packing_on with (done := done ++ [i])|];
        rewrite <- ?app_assoc, ?length_app; cbn [length]; eauto with listings; count.
    + discard i. line by apply (update_policy_listing (smaller_than I i U)); [assumption|].
      eapply Again; [apply (packing_on later (smaller_than I i U)) with (done := [])|];
        eauto with listings; count.
Qed.

End Policy.
