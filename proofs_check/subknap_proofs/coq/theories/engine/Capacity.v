(* In a known knapsack, Algorithm 4 packs the same if the items above the capacity are left out.

   Such an item can only miss, and its miss discards no item within the capacity. In the second loop
   that is all. In the first, a head within the capacity is also the head without the large items:
   the items before it are smaller, and no swap item appears after it. For where a large item left
   the trail calm, a smaller one that is no denser gains no more. *)

From Coq Require Import Reals Wf_nat List Permutation Lra Lia.
From SubKnap Require Import Statements Basics Candidates Trails.
Import ListNotations.

(** * An instance on fewer items *)

Definition on_items I V := {| N := V; s := s I; f := f I |}.

Lemma on_items_valid I V : valid I -> NoDup V -> incl V (N I) -> valid (on_items I V).
Proof.
  intros [(_ & Positive & Empty & Monotone & Submodular) Worth] Distinct Inside.
  repeat split; cbn [on_items N s f]; auto.
  - intros A T HA HT. apply Monotone; eauto using incl_tran.
  - intros A T HA HT. apply Submodular; eauto using incl_tran.
Qed.

Lemma on_items_order I V U G : greedy_order (on_items I V) U G = greedy_order I U G.
Proof.
  unfold greedy_order. generalize (length U). intros rounds. revert U G.
  induction rounds as [|later IH]; intros [|first others] G; cbn [greedy_loop]; now rewrite ?IH.
Qed.

Lemma on_items_starting_policy I V U : starting_policy (on_items I V) U = starting_policy I U.
Proof.
  assert (Swap : forall order G k, last_swap (on_items I V) G order k = last_swap I G order k).
  { induction order as [|i order IH]; intros G k; cbn [last_swap]; now rewrite ?IH. }
  unfold starting_policy. now rewrite Swap, on_items_order.
Qed.

Lemma on_items_first_loop I V fits rounds U :
  first_loop (on_items I V) fits rounds U = first_loop I fits rounds U.
Proof.
  assert (Second : forall rounds U packed plan,
    second_loop (on_items I V) fits rounds U packed plan = second_loop I fits rounds U packed plan).
  { clear. induction rounds as [|later IH]; intros U packed [|i rest]; cbn [second_loop];
      now rewrite ?IH, ?on_items_order. }
  revert U. induction rounds as [|later IH]; intros U; [reflexivity|]. cbn [first_loop].
  rewrite on_items_starting_policy. destruct starting_policy; now rewrite ?Second, ?IH.
Qed.

(** * Leaving out the large items *)

Section Capacity.
Context I (Valid : valid I) (B : R).
Notation is_small := (fun i => if Rle_dec (s I i) B then true else false).
Notation small := (filter is_small).
Notation second := (second_loop I (knapsack I B)).

Lemma small_In i U : In i (small U) <-> In i U /\ s I i <= B.
Proof. rewrite filter_In. destruct Rle_dec; intuition discriminate. Qed.

Lemma small_without i U : without i (small U) = small (without i U).
Proof. rewrite !without_filter. apply filter_commutes. Qed.

Lemma small_smaller i U : smaller_than I i (small U) = small (smaller_than I i U).
Proof. apply filter_commutes. Qed.

Lemma large_misses U G i :
  candidates I U G -> B < s I i -> knapsack I B G i = false /\ small (smaller_than I i U) = small U.
Proof.
  intros [_ _ _ _ [Used _]%(size_at_least _ Valid)] Large. split.
  - unfold knapsack. rewrite size_app.
    destruct Rle_dec as [Fits|]; [cbn in Fits; lra | reflexivity].
  - apply filter_stricter. intros j _. destruct Rle_dec, Rlt_dec; (easy || lra).
Qed.

(* Both ways of going on after item i leave fewer items. *)
Lemma fewer_left i U rounds :
  In i U -> (length U <= rounds)%nat ->
  exists later, rounds = S later /\ (length (without i U) <= later)%nat /\
  (length (smaller_than I i U) <= later)%nat.
Proof.
  intros Hi Rounds. exists (pred rounds). pose proof (smaller_than_length I i U Hi).
  pose proof (remove_length_lt Nat.eq_dec U i Hi). unfold without, item in *. lia.
Qed.

Lemma filling_is_the_same rounds : forall rounds' U G,
  candidates I U G -> (length U <= rounds)%nat -> (length (small U) <= rounds')%nat ->
  second rounds U G (greedy_order I U G) = second rounds' (small U) G (greedy_order I (small U) G).
Proof.
  induction rounds as [rounds IH] using lt_wf_ind. intros rounds' U G Open Rounds Rounds'.
  destruct (best_exists I U G Open) as [->|[i Best]]; [now destruct rounds, rounds'|].
  rewrite (best_comes_first I U G i) by assumption. pose proof (proj1 Best) as Hi.
  destruct (fewer_left i U rounds Hi Rounds) as (later & -> & Without & Smaller). cbn [second_loop].
  destruct (Rle_or_lt (s I i) B) as [Small|Large].
  - assert (Hi' : In i (small U)) by now apply small_In.
    rewrite (best_comes_first I (small U) G i)
      by eauto using candidates_filter, best_of_fewer, incl_filter.
    destruct (fewer_left i _ rounds' Hi' Rounds') as (later' & -> & Without' & Smaller').
    cbn [second_loop].
    rewrite small_without, small_smaller in *.
    destruct (knapsack I B G i); apply IH; auto using candidates_take. now apply candidates_filter.
  - destruct (large_misses U G i Open Large) as [-> Same]. rewrite <- Same in *.
    apply IH; auto. now apply candidates_filter.
Qed.

Lemma passing_is_the_same passed : forall rounds rounds' U G,
  candidates I U G -> NoDup passed -> incl passed (small U) ->
  (length U <= rounds)%nat -> (length (small U) <= rounds')%nat ->
  second rounds U G (plan I U G passed) = second rounds' (small U) G (plan I (small U) G passed).
Proof.
  induction passed as [|i passed IH]; intros rounds rounds' U G Open.
  { rewrite !plan_nil. auto using filling_is_the_same. }
  intros [New Distinct]%NoDup_cons_iff [Hi' Inside]%incl_cons_inv Rounds Rounds'.
  pose proof Hi' as [Hi _]%small_In.
  destruct (fewer_left i U rounds Hi Rounds) as (later & -> & Without & Smaller).
  destruct (fewer_left i _ rounds' Hi' Rounds') as (later' & -> & Without' & Smaller').
  rewrite !plan_cons. cbn [second_loop]. rewrite small_without, small_smaller in *.
  destruct (knapsack I B G i).
  - apply IH; auto using candidates_take. rewrite <- small_without.
    intros j Hj. apply without_In. split; [auto | congruence].
  - apply filling_is_the_same; [apply candidates_filter|..]; assumption.
Qed.

Lemma calm_stays U G : calm I U G -> trail I U G -> calm I (small U) G.
Proof.
  assert (Left : forall G j, In j (outside G (small U)) -> In j (outside G U) /\ s I j <= B).
  { intros A j. rewrite !outside_In, small_In. tauto. }
  induction 1 as [G Plain|G i Best Plain _ IH]; intros Trail.
  { apply calm_end. intros j [Hj _]%Left. auto. }
  destruct (Rle_dec (s I i) B) as [Small|Large].
  - apply (calm_step _ _ _ i); auto using trail_step.
    apply best_stays; [assumption | now destruct Rle_dec].
  - apply calm_end. intros j [Hj Small]%Left.
    pose proof (best_is_densest _ _ _ _ _ Best Hj) as Sparser.
    destruct (trail_open _ _ _ Trail) as [_ Items _ _ Inside]. destruct Best as [Hi%Items _].
    apply Items in Hj.
    pose proof (value_grows _ Valid [] G (incl_nil_l G) Inside) as Worth.
    rewrite (empty_value _ Valid) in Worth.
    rewrite (gain_by_density _ Valid) in * by assumption. apply (positive_size _ Valid) in Hj.
    destruct (Rle_or_lt (density I G j) 0); nra.
Qed.

Lemma small_head_leads U G x : leads I U G x -> s I x <= B -> leads I (small U) G x.
Proof.
  intros Leads Small. destruct (leads_inside _ Valid _ _ _ Leads) as (_ & _ & _ & Smaller).
  destruct Leads as [Trail Best Swaps Calm]. split; auto using calm_stays, trail_step.
  - apply trail_stays; [assumption|]. intros j Less%Smaller. destruct Rle_dec; [reflexivity | lra].
  - apply best_stays; [assumption | now destruct Rle_dec].
Qed.

Lemma first_loop_is_the_same rounds : forall rounds' U,
  candidates I U [] -> (length U <= rounds)%nat -> (length (small U) <= rounds')%nat ->
  first_loop I (knapsack I B) rounds U = first_loop I (knapsack I B) rounds' (small U).
Proof.
  induction rounds as [rounds IH] using lt_wf_ind. intros rounds' U Open Rounds Rounds'.
  destruct (leads_exists _ Valid U Open) as [->|(G & x & Leads)]; [now destruct rounds, rounds'|].
  destruct (leads_inside _ Valid _ _ _ Leads) as [Hx _].
  destruct (fewer_left x U rounds Hx Rounds) as (later & -> & Without & Smaller). cbn [first_loop].
  rewrite (leads_policy _ Valid _ _ _ Leads). destruct (Rle_or_lt (s I x) B) as [Small|Large].
  - apply small_head_leads in Leads; [|assumption].
    destruct (leads_inside _ Valid _ _ _ Leads) as (Hx' & Distinct & Inside & _).
    destruct (fewer_left x _ rounds' Hx' Rounds') as (later' & -> & Without' & Smaller').
    cbn [first_loop].
    rewrite (leads_policy _ Valid _ _ _ Leads). rewrite small_without, small_smaller in *.
    destruct (knapsack I B [] x).
    + apply passing_is_the_same; try assumption. now apply (candidates_take I U []).
    + apply IH; auto. now apply candidates_filter.
  - destruct (large_misses U [] x Open Large) as [-> Same]. rewrite <- Same in *.
    apply IH; auto. now apply candidates_filter.
Qed.

Theorem large_items_do_not_matter :
  candidates I (N I) [] -> policy (on_items I (up_to I B)) B = policy I B.
Proof.
  intros Open. unfold policy. rewrite on_items_first_loop. symmetry.
  now apply first_loop_is_the_same.
Qed.

End Capacity.
