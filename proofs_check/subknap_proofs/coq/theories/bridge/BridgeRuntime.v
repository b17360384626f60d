(* The policy is polynomial, from the replayed theorems.

   Statements.v lists the cost of each attempt along the two loops of Algorithm 4. The model has one
   state after each attempt, and SamePolicy.v shows that a round of either loop is one step from
   state to state. We follow the loops once more, and show that their list of costs is covered by
   the model's run: it is no longer than the run, and its sum is at most what the model charges.
   The kernel bounds both. *)

From Coq Require Import Reals ZArith List Bool Lra Lia.
From SubKnap Require Import Statements Basics Signature ModelNumbers ModelSets ModelInstance.
From SubKnap Require Import ModelAlgorithms Model Lawful Replayed SameGreedy SamePolicy Worlds.
Import ListNotations.

Lemma same_rounds_cost m : Z.of_nat (rounds_cost m) = triangle (Z.of_nat m).
Proof.
  induction m as [|m IH]; [reflexivity|]. cbn [rounds_cost].
  replace (Z.of_nat (S m)) with (Z.of_nat m + 1)%Z by lia.
  unfold triangle in *. rewrite recur_next; lia.
Qed.

Lemma same_order_cost {g} (U : set g) {T : set g} {G} :
  lists G T -> Z.of_nat (order_cost (names U) G) = (count T + triangle (count U))%Z.
Proof.
  intros Lists%Permutation.Permutation_length. unfold order_cost, count.
  rewrite <- same_rounds_cost. unfold item in *. lia.
Qed.

Section Costs.
  Context (p : setting) (B : R).
  Notation "'I'" := (instance_of p) (only parsing).

  (* What the model charges for the next attempts. *)
  Fixpoint charged rounds now : Z :=
    match rounds with
    | O => 0
    | S later => attempt_cost p B now + charged later (advance p B now)
    end.

  Lemma charged_evaluations rounds : forall t,
    (t >= 0)%Z ->
    (evaluations p B t + charged rounds (state_at p B t))%Z = evaluations p B (t + Z.of_nat rounds).
  Proof.
    induction rounds as [|rounds IH]; intros t High; cbn [charged].
    - now rewrite !Z.add_0_r.
    - rewrite Z.add_assoc, <- evaluations_next, <- state_next, IH by lia. f_equal. lia.
  Qed.

  Lemma charged_not_negative rounds : forall now, (0 <= charged rounds now)%Z.
  Proof.
    induction rounds as [|rounds IH]; intros now; cbn [charged]; [lia|].
    apply Z.add_nonneg_nonneg; [|apply IH]. unfold attempt_cost, count.
    rewrite <- same_rounds_cost. destruct empty_dec; [|destruct Rle_dec]; lia.
  Qed.

  (* The attempts with these costs start at [now]. Each finds an item left, and together they cost
     at most the [credit] and what the model charges. *)
  Definition covered (costs : list nat) credit rounds now :=
    (forall t, (t < length costs)%nat -> remaining (after p B t now) <> empty) /\
    (Z.of_nat (list_sum costs) <= credit + charged rounds now)%Z.

  Lemma covered_nil credit rounds now : (0 <= credit)%Z -> covered [] credit rounds now.
  Proof.
    intros Credit. pose proof (charged_not_negative rounds now). split; cbn [length]; [lia|].
    change (list_sum []) with O. lia.
  Qed.

  Lemma covered_cons {cost costs credit rounds now} later_credit :
    remaining now <> empty ->
    covered costs later_credit rounds (advance p B now) ->
    (Z.of_nat cost + later_credit <= credit + attempt_cost p B now)%Z ->
    covered (cost :: costs) credit (S rounds) now.
  Proof.
    intros Remains [Running Sum] Paid. split.
    - intros [|t] Within; cbn [after length] in *; [assumption | apply Running; lia].
    - change (list_sum (cost :: costs)) with (cost + list_sum costs)%nat. cbn [charged]. lia.
  Qed.

  (* An item that fits costs nothing, and one that misses costs the next plan. *)
  Lemma same_attempt_cost {U G i plan now} :
    tracks p U G (i :: plan) now ->
    remaining now <> empty /\
    attempt_cost p B now =
    if knapsack I B G i then 0%Z else Z.of_nat (order_cost (smaller_than I i U) G).
  Proof.
    intros Tracks. destruct (same_attempt p B Tracks) as (-> & _ & Running & ->).
    destruct Tracks as (-> & Lists & _). split; [assumption|].
    unfold attempt_cost, advance. rewrite same_smaller, (same_order_cost _ Lists).
    destruct empty_dec; [contradiction | now destruct Rle_dec].
  Qed.

  Lemma second_loop_covered rounds : forall U first G plan now,
    tracks p U (first :: G) plan now ->
    covered (second_loop_costs I (knapsack I B) rounds U (first :: G) plan) 0 rounds now.
  Proof.
    induction rounds as [|rounds IH]; intros U first G plan now Tracks; [now apply covered_nil|].
    destruct plan as [|i plan]; [now apply covered_nil|]. cbn [second_loop_costs].
    destruct (same_attempt_cost Tracks) as [Running Cost]. apply (tracks_next p B) in Tracks.
    destruct knapsack; (apply (covered_cons 0 Running); [exact (IH _ _ _ _ _ Tracks) | lia]).
  Qed.

  (* The model pays for a plan when it is made, and the first loop only in the attempt that uses it.
     So the first loop starts with the cost of its plan as credit. *)
  Lemma first_loop_covered rounds : forall U now,
    tracks p U [] (starting_policy I U) now ->
    covered (first_loop_costs I (knapsack I B) rounds U) (Z.of_nat (order_cost U [])) rounds now.
  Proof.
    induction rounds as [|rounds IH]; intros U now Tracks; [apply covered_nil; lia|].
    cbn [first_loop_costs]. destruct (starting_policy I U) as [|i plan]; [apply covered_nil; lia|].
    destruct (same_attempt_cost Tracks) as [Running Cost]. apply (tracks_next p B) in Tracks.
    destruct knapsack.
    - apply (covered_cons 0 Running); [exact (second_loop_covered _ _ _ _ _ _ Tracks) | lia].
    - apply (covered_cons (attempt_cost p B now) Running);
        [rewrite Cost; exact (IH _ _ Tracks) | lia].
  Qed.
End Costs.

Theorem runtime_polynomial_holds : runtime_polynomial.
Proof.
  intros I B rounds [Empty | [p ->]]%empty_or_setting Positive.
  { rewrite Empty. destruct rounds; cbn; lia. }
  replayed kernel_attempts_bounded in (at_capacity p B empty) as Stops.
  replayed kernel_evaluations_bounded in (at_capacity p B empty) as Bounded.
  destruct (first_loop_covered p B rounds _ _ (tracks_start p B)) as [Running Sum].
  cbn [N instance_of] in *. rewrite <- names_everything in *. set (n := length (names everything)).
  change (count (@everything p)) with (Z.of_nat n) in *. split.
  - apply Nat.nlt_ge. intros Longer. apply (Running n Longer).
    rewrite after_state_at by lia. from Stops.
  - rewrite (same_order_cost _ lists_empty), count_empty in Sum.
    change (0 + triangle _)%Z with (evaluations p B 0) in Sum.
    rewrite charged_evaluations in Sum by lia.
    specialize (Bounded (0 + Z.of_nat rounds)%Z ltac:(lia)).
    rewrite <- !mult_IZR in Bounded. apply le_IZR in Bounded. lia.
Qed.
