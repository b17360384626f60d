(* The statements about particular instances, by computation.

   Figure 4 meets the hypotheses of the theorems and of Section 3, and defeats every policy. Three
   items with additive values meet the hypotheses of Lemma 4.2. Each proof runs the algorithms step
   by step, or goes through the sixteen subsets of Figure 4. *)

From Coq Require Import Reals List Permutation Lra Lia.
From SubKnap Require Import Statements Basics Coverage Policies.
Import ListNotations.

(** * Running the algorithms

   Real numbers do not compute, so each comparison is decided by [lra]. *)

(* Computes all but the arithmetic, which it leaves to [lra]. *)
Ltac numbers := cbv -[IZR Rplus Rminus Rmult Rdiv Rlt Rle Rgt Rge Rmin]; lra.

Lemma test_passes {P X} (test : {P} + {~ P}) (yes no : X) : P -> (if test then yes else no) = yes.
Proof. now destruct test. Qed.

Lemma test_fails {P X} (test : {P} + {~ P}) (yes no : X) : ~ P -> (if test then yes else no) = no.
Proof. now destruct test. Qed.

(* Decides a comparison whose sides hold no further comparison. *)
Ltac compare :=
  match goal with |- context [if ?test ?a ?b then _ else _] =>
    lazymatch type of a with R => idtac end;
    lazymatch constr:((a, b)) with context [if _ then _ else _] => fail | _ => idtac end;
    (rewrite (test_passes (test a b)) by numbers) || (rewrite (test_fails (test a b)) by numbers)
  end.

Lemma greedy_loop_step I n G first others i order :
  densest I G first others = i ->
  greedy_loop I n (without i (first :: others)) (G ++ [i]) = order ->
  greedy_loop I (S n) (first :: others) G = i :: order.
Proof. now intros <- <-. Qed.

(* Proves that the greedy order of a list of items is a given list. *)
Ltac greedy :=
  unfold greedy_order; cbn [length];
  repeat (apply greedy_loop_step; [cbn [densest fold_left]; repeat compare; reflexivity|];
          lazymatch goal with |- greedy_loop _ _ ?U _ = _ =>
            let computed := eval cbv in U in change U with computed
          end);
  reflexivity.

(* Proves that the greedy order of N_θ is a given list. *)
Ltac greedy_up_to :=
  unfold up_to;
  lazymatch goal with |- context [N ?I] =>
    let items := eval cbv in (N I) in change (N I) with items
  end;
  cbn [filter]; repeat compare; greedy.

(* Proves that a coverage instance on the items 1, ..., n is valid. *)
Ltac valid_coverage n :=
  apply coverage_valid;
  [exact (seq_NoDup n 1) | repeat (apply Forall_cons; [numbers|]); constructor..].

(** * Figure 4 *)

Lemma figure_4_valid : valid figure_4.
Proof. valid_coverage 4%nat. Qed.

Lemma figure_4_curvature : curvature figure_4 = 4 / 5.
Proof.
  unfold curvature. replace (map _ _) with [1 / 3; 3 / 7; 2 / 3; 1 / 5].
  - cbn [fold_right]. rewrite (Rmin_left (1 / 5)), !(Rmin_right _ (1 / 5)); lra.
  - cbn [N figure_4 map]. repeat (apply f_equal2; [numbers|]). reflexivity.
Qed.

(* Item 3 has size 12. *)
Lemma figure_4_order B : B >= 12 -> greedy_order figure_4 (up_to figure_4 B) [] = [1; 2; 3; 4]%nat.
Proof. intros Large. greedy_up_to. Qed.

Lemma figure_4_prefixes :
  greedy_prefix figure_4 11 = ([1; 2], Some 4)%nat /\
  (forall B, 12 <= B < 22 -> greedy_prefix figure_4 B = ([1; 2], Some 3)%nat) /\
  greedy_prefix figure_4 22 = ([1; 2; 3], Some 4)%nat.
Proof.
  assert (greedy_order figure_4 (up_to figure_4 11) [] = [1; 2; 4]%nat) as Order by greedy_up_to.
  unfold greedy_prefix. split; [|split; [intros B Range|]];
    (rewrite Order || rewrite figure_4_order by lra); cbn [pack_until_miss]; now repeat compare.
Qed.

Lemma figure_4_policy : policy figure_4 20 = [1; 2; 4]%nat.
Proof.
  assert (starting_policy figure_4 [1; 2; 3; 4] = [1; 2; 3; 4])%nat as Start.
  { unfold starting_policy.
    replace (greedy_order _ _ _) with [1; 2; 3; 4]%nat by (symmetry; greedy).
    cbn [last_swap]. now repeat compare. }
  assert (knapsack figure_4 20 [] 1 = true /\ knapsack figure_4 20 [1] 2 = true /\
          knapsack figure_4 20 [1; 2] 3 = false /\ knapsack figure_4 20 [1; 2] 4 = true)%nat
    as (First & Second & Third & Fourth) by (unfold knapsack; now repeat compare).
  assert (smaller_than figure_4 3 [3; 4] = [4])%nat as Smaller
    by (cbn [smaller_than filter]; now repeat compare).
  unfold policy. change (N figure_4) with [1; 2; 3; 4]%nat.
  cbn -[figure_4 starting_policy smaller_than].
  rewrite Start, First. cbn -[figure_4 smaller_than].
  unfold item in *. rewrite Second, Third, Smaller. cbn -[figure_4]. now rewrite Fourth.
Qed.

Theorem figure_4_is_an_instance_holds : figure_4_is_an_instance.
Proof.
  split; [exact figure_4_valid|]. split; [exact figure_4_curvature|].
  unfold mgreedy, agreedy. rewrite (proj1 figure_4_prefixes), figure_4_policy. now repeat compare.
Qed.

(* A feasible set is, up to its order, one of the sixteen subsets. *)
Lemma figure_4_subsets {B T} :
  feasible figure_4 B T ->
  let subset := filter (fun i => is_in i T) [1; 2; 3; 4]%nat in
  size figure_4 subset <= B /\ f figure_4 T = f figure_4 subset.
Proof.
  intros (Distinct & Inside & Fits) subset.
  assert (equal_sets T subset) as Same.
  { intros i. unfold subset. rewrite filter_In, is_in_In. specialize (Inside i). tauto. }
  split.
  - rewrite <- (size_Permutation _ T); [assumption|].
    exact (NoDup_Permutation Distinct (NoDup_filter _ (seq_NoDup 4 1)) Same).
  - apply f_same_items; [apply figure_4_valid | apply incl_filter | exact Same].
Qed.

(* Checks a bound on the value of the feasible set T on each subset. *)
Ltac each_subset T Feasible :=
  let Fits := fresh in
  destruct (figure_4_subsets Feasible) as [Fits ->]; revert Fits; cbn [filter];
  destruct (is_in 1%nat T), (is_in 2%nat T), (is_in 3%nat T), (is_in 4%nat T);
  (discriminate || numbers).

(* The paper's three cases: for each first item, a capacity at which every set with it loses. *)
Lemma figure_4_defeats i :
  In i (N figure_4) -> exists B, B >= s figure_4 i /\
  forall T, feasible figure_4 B T -> T = [] \/ In i T ->
  f figure_4 T < f figure_4 (mgreedy figure_4 B).
Proof.
  destruct figure_4_prefixes as (At11 & Between & At22). unfold mgreedy.
  intros [<-|[<-|[<-|[<-|[]]]]];
    [exists 11; rewrite At11 | exists 11; rewrite At11 | exists 12; rewrite Between by lra |
     exists 22; rewrite At22];
    compare; (split; [numbers|]); (intros T Feasible [-> | Inside%is_in_In]; [numbers|]);
    each_subset T Feasible.
Qed.

Theorem mgreedy_impossible_holds : mgreedy_impossible.
Proof.
  intros next_try. destruct (first_item figure_4 next_try 1%nat (in_eq _ _)) as (i & Item & Opens).
  destruct (figure_4_defeats i Item) as (B & Fits & Loses).
  assert (s figure_4 i > 0) as Positive by now apply figure_4_valid.
  exists B. split; [lra|]. intros rounds.
  apply Loses; [apply packed_by_feasible, nothing_feasible | apply Opens]; lra.
Qed.

(* At B = 20, G_k is {1, 2} and S* is {1, 2, 4}. δ falls from 27/20 to 1 with the first item. *)
Theorem section_3_has_an_example_holds : section_3_has_an_example.
Proof.
  exists figure_4, 20, [1; 2; 4]%nat.
  assert (k_ figure_4 20 = 2%nat) as Cutoff.
  { unfold k_. now rewrite (proj1 (proj2 figure_4_prefixes)) by lra. }
  assert (n_ figure_4 20 = 4%nat) as Count.
  { unfold n_, up_to. change (N figure_4) with [1; 2; 3; 4]%nat. cbn [filter]. now repeat compare. }
  unfold setting_of_section_3, omega_, delta_, Q_, s_, i_, G_.
  rewrite Cutoff, Count, figure_4_curvature, figure_4_order by lra.
  split; [|split; [lra | split; [lia|]]].
  - split; [exact figure_4_valid|]. split; [lra|]. split; [split; [split; [|split]|]|].
    + repeat constructor; cbn; lia.
    + intros i. cbn. tauto.
    + numbers.
    + intros T Feasible. each_subset T Feasible.
    + intros Same. specialize (Same 4%nat). cbn in Same. lia.
  - cbv -[IZR Rplus Rminus Rmult Rdiv Rgt Rlt_dec]. destruct Rlt_dec; lra.
Qed.

(** * Lemma 4.2 *)

(* Sizes 1, 3 and 4, with the values 2, 5 and v. Item 2 gains more than item 1 is worth. At the
   capacity 4, item 3 comes first if v = 9, and second if v = 7. *)
Definition three_items v := {|
  N := [1; 2; 3]%nat;
  s i := nth i [0; 1; 3; 4] 0;
  f := coverage [(2, [1%nat]); (5, [2%nat]); (v, [3%nat])]
|}.

Lemma three_items_below_4 v b :
  3 <= b < 4 -> greedy_order (three_items v) (up_to (three_items v) b) [] = [1; 2]%nat.
Proof. intros Range. greedy_up_to. Qed.

Theorem lemma_4_2_has_examples_holds : lemma_4_2_has_examples.
Proof.
  intros m Place.
  assert (exists v, v > 0 /\ greedy_order (three_items v) (up_to (three_items v) 4) [] =
                             if (m =? 1)%nat then [3; 1; 2]%nat else [1; 3; 2]%nat)
    as (v & Positive & Changed).
  { destruct Place as [-> | ->]; [exists 9 | exists 7]; (split; [lra|]);
      cbn [Nat.eqb]; greedy_up_to. }
  assert (n_ (three_items v) 3 = 2 /\ n_ (three_items v) 4 = 3)%nat as [Before After].
  { unfold n_, up_to. cbn [N three_items filter]. now repeat compare. }
  exists (three_items v), 3, 1%nat, 4. split; [valid_coverage 3%nat|].
  unfold outgains_prefix, next_change, first_difference, s_, i_, G_.
  rewrite Before, After, Changed, (three_items_below_4 v 3) by lra.
  change (s _ (nth _ _ _)) with 3. rewrite (three_items_below_4 v 3) by lra.
  split; [split; [lia | numbers]|]. split; [split; [lra | split]|].
  - destruct Place as [-> | ->]; discriminate.
  - intros b Range. now rewrite three_items_below_4 by lra.
  - split; [lia|]. now destruct Place as [-> | ->].
Qed.
