(* For each statement X about the code, the theorem X_holds: the listings compute the algorithms
   on the valuable items, and the paper's theorems speak of those. *)

From Coq Require Import Reals ZArith List.
From SubKnap Require Import Python Listings Statements CodeStatements Basics Bridge PythonFacts.
From SubKnap Require Import Worthless Candidates Questions CodeProblem CodeGreedy CodePolicy.
Import ListNotations.

Lemma for_presented (claim : instance -> nat -> py_Problem R -> Prop) :
  (forall I fuel p, admissible I -> presents (valuable I) fuel p -> claim I fuel p) ->
  on_every_input claim.
Proof.
  intros Claim I n F fuel Admissible Items Fuel Values.
  destruct (without_worthless_listing I n F fuel) as (p & Made & Given); eauto.
Qed.

(* Only the ground set tells the two instances apart, and these do not look at it. *)
Lemma valuable_steps I order : forall G, steps (valuable I) G order = steps I G order.
Proof. induction order as [|i order IH]; intros G; cbn [steps]; now rewrite ?IH. Qed.

Lemma valuable_order I U G : greedy_order (valuable I) U G = greedy_order I U G.
Proof.
  unfold greedy_order. generalize (length U). intros rounds. revert U G.
  induction rounds as [|later IH]; intros [|first others] G; cbn [greedy_loop]; now rewrite ?IH.
Qed.

Lemma valuable_last_swap I order : forall G k,
  last_swap (valuable I) G order k = last_swap I G order k.
Proof. induction order as [|i order IH]; intros G k; cbn [last_swap]; now rewrite ?IH. Qed.

Theorem listing_without_worthless_holds : listing_without_worthless.
Proof. apply for_presented. intros I fuel p _ Given. split; apply Given. Qed.

Theorem listing_curvature_holds : listing_curvature.
Proof. apply for_presented. intros I fuel p _. apply curvature_listing. Qed.

Theorem listing_greedy_order_holds : listing_greedy_order.
Proof.
  apply for_presented. intros I fuel p _ Given chosen G U Distinct Inside.
  rewrite <- valuable_steps, <- valuable_order. apply greedy_order_listing; [assumption|].
  apply candidates_beside; [apply Given | assumption..].
Qed.

Theorem listing_update_policy_holds : listing_update_policy.
Proof.
  apply for_presented. intros I fuel p _ Given chosen G U Distinct Inside.
  rewrite <- valuable_order. apply update_policy_listing; [assumption|].
  apply candidates_beside; [apply Given | assumption..].
Qed.

Theorem listing_starting_policy_holds : listing_starting_policy.
Proof.
  apply for_presented. intros I fuel p _ Given chosen U. unfold starting_policy.
  rewrite <- valuable_last_swap, <- valuable_order.
  apply (starting_policy_listing (valuable I)); [assumption|].
  apply candidates_filter, candidates_start, Given.
Qed.

Theorem listing_mgreedy_holds : listing_mgreedy.
Proof.
  apply for_presented. intros I fuel p Admissible Given B Positive.
  split; [now apply mgreedy_listing|]. apply reaches_alpha_of_all_items; [assumption|].
  apply guarantee_mgreedy_holds; [apply Given | assumption].
Qed.

Theorem listing_agreedy_holds : listing_agreedy.
Proof.
  apply for_presented. intros I fuel p Admissible Given B Positive.
  split; [now apply agreedy_listing|]. apply reaches_alpha_of_all_items; [assumption|].
  apply theorem_3_6_holds; [apply Given | assumption].
Qed.

Theorem listing_knapsack_holds : listing_knapsack.
Proof.
  apply for_presented. intros I fuel p _ Given B.
  destruct (knapsack_listing _ _ _ Given B) as (replies & Made & Replies).
  eexists. split; [exact Made|]. split; [reflexivity | exact Replies].
Qed.

Lemma policy_asks_once I fuel p answer :
  presents I fuel p -> NoDup (ints (snd (first_dialogue I answer (length (N I)) (N I) []))).
Proof. intros Given. apply ints_NoDup, first_dialogue_asks_once, candidates_start, Given. Qed.

Theorem listing_adaptive_policy_holds : listing_adaptive_policy.
Proof.
  apply for_presented. intros I fuel p Admissible Given B Positive A.
  destruct (knapsack_listing _ _ _ Given B) as (replies & Made & Replies).
  pose proof (adaptive_policy_listing _ _ _ Given _ _ Replies) as Run.
  unfold handed_back in Run. rewrite first_dialogue_with_knapsack in Run by reflexivity.
  pose proof (presents_valid _ _ _ Given) as Valid.
  do 2 eexists. split; [exact Made|]. split; [exact Run|].
  split; [eapply policy_asks_once, Given|]. split.
  - now apply (theorem_4_4_holds (valuable I)).
  - now apply reaches_alpha_of_all_items, theorem_4_5_holds.
Qed.

Theorem listing_asks_once_holds : listing_asks_once.
Proof.
  apply for_presented. intros I fuel p _ Given answer fits. do 2 eexists. split.
  - now apply (adaptive_policy_listing _ _ _ Given (fun A i => answer (ints A) (Z.of_nat i))).
  - eapply policy_asks_once, Given.
Qed.
