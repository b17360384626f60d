(* For each statement X about the engine, the theorem X_holds.

   EngineKeys, Stock and EngineQueue show that one search finds the greedy choice. EngineOrder
   repeats it. Trails has the facts behind the policy's shortcuts, which EngineHeads and
   EnginePolicy follow through the code, and EnginePacking adds a known capacity. All end in the
   algorithms of Statements.v, as the listings do, so the paper's theorems apply. *)

From Coq Require Import Reals ZArith List Sorted Lra Lia.
From SubKnap Require Import Python Listings Engine Statements CodeStatements EngineStatements.
From SubKnap Require Import Basics Bridge PythonFacts Worthless Candidates Questions CodeProblem.
From SubKnap Require Import CodeGreedy CodePolicy CodeBridge Trails Capacity EngineSetting.
From SubKnap Require Import EngineKeys EngineOrder EnginePolicy EnginePacking.
From SubKnap Require Export EngineExample.
Import ListNotations.

Lemma for_settings (claim : arithmetic R -> instance -> nat -> py_Problem R -> Prop) :
  (forall whole (W : setting) (K : keyed), admissible whole -> I = valuable whole ->
     claim numbers whole fuel problem) ->
  on_every_engine_input claim.
Proof.
  intros Claim whole n ratio F rounds Admissible Items Ratios
    [Values Gains Denominator Unit (c & Singles & Single) Ceilings] Fuel.
  destruct (without_worthless_listing whole n F rounds) as (p & Made & Given);
    [assumption.. | nia | now intros; apply Values |].
  assert (Problem : p = py_Problem_new R (map (s whole) (N whole)) F (ints (N (valuable whole)))).
  { rewrite <- (presents_items _ _ _ Given). revert Made. unfold py_without_worthless.
    destruct comprehension; [|easy]. cbn [bind]. destruct py_valuable; [|easy]. now intros [= <-]. }
  assert (Length : len (map (s whole) (N whole)) = len (N whole))
    by (unfold len; now rewrite length_map).
  assert (Subset : forall A, is_subset (valuable whole) A -> is_subset whole A)
    by (intros A []; split; eauto using incl_tran, valuable_incl).
  exists p. split; [|split; [exact Made|]]; subst p.
  - unfold py_problem_of. rewrite Length, Singles. eapply bind_Ok; [reflexivity|].
    eapply bind_Ok; [|reflexivity].
    unfold py_valuable. cbn [valuable N]. rewrite Items in *. rewrite (enumerate_seq _ n 0).
    eapply bind_Ok; [apply comprehension_filter | reflexivity]. intros i [[Ceiling _] Worth]%Single.
    apply Z.gt_lt, IZR_lt in Unit. cbn.
    repeat destruct Rlt_dec; (reflexivity || exfalso; auto; nra).
  - unshelve epose (W := {|
      I := valuable whole; as_ratio := ratio; fuel := rounds; singles := map c (N whole);
      single := c; presented := Given; ratios_given := Ratios; unit_given := Unit
    |}); cbn [py_Problem_f py_Problem_sizes].
    + assert (Few : (length (N (valuable whole)) <= length (N whole))%nat) by apply filter_shorter.
      rewrite Items, length_seq in Few. nia.
    + intros D [Positive Multiples]%Denominator. split; [assumption|]. intros A Within%Subset.
      now apply Multiples.
    + intros i G Within%Subset. now apply Gains.
    + now rewrite Length.
    + intros i Hi%valuable_incl. split; [|now apply Single]. rewrite Items in *.
      now apply subscript_seq.
    + intros i G Within%Subset. now apply Ceilings.
    + destruct (@keys_exist W) as [K]. exact (Claim whole W K Admissible eq_refl).
Qed.

Theorem engine_greedy_order_holds : engine_greedy_order.
Proof.
  apply for_settings. intros whole W K _ Valuable chosen G U Distinct Inside. subst U.
  rewrite <- valuable_steps, <- valuable_order, <- Valuable in *.
  pose proof (candidates_beside I chosen G (presents_ascending _ _ _ presented) Distinct Inside)
    as Open.
  split; [now apply lazy_order_runs | exact (greedy_order_listing _ _ _ presented _ _ Open)].
Qed.

Theorem engine_starting_policy_holds : engine_starting_policy.
Proof.
  apply for_settings. intros whole W K _ Valuable. cbv zeta.
  rewrite <- valuable_order, <- (on_items_starting_policy whole (N (valuable whole))).
  change (on_items _ _) with (valuable whole). rewrite <- Valuable. apply order_and_policy_runs.
Qed.

Theorem engine_mgreedy_holds : engine_mgreedy.
Proof.
  apply for_settings. intros whole W K Admissible Valuable B. split.
  - rewrite <- Valuable.
    split; [apply lazy_mgreedy_runs | exact (mgreedy_listing _ _ _ presented B)].
  - intros Positive. apply reaches_alpha_of_all_items, guarantee_mgreedy_holds;
      auto using valuable_is_valid.
Qed.

Theorem engine_agreedy_holds : engine_agreedy.
Proof.
  apply for_settings. intros whole W K Admissible Valuable B. split.
  - rewrite <- Valuable.
    split; [apply lazy_agreedy_runs | exact (agreedy_listing _ _ _ presented B)].
  - intros Positive. apply reaches_alpha_of_all_items, theorem_3_6_holds;
      auto using valuable_is_valid.
Qed.

Lemma same_dialogue {W : setting} {K : keyed} answer replies :
  (forall tried i, incl (i :: tried) (N I) ->
     replies (ints tried) (Z.of_nat i) = Ok (answer tried i)) ->
  both_give (py_run_policy numbers fuel problem (fits_after replies []))
            (py_adaptive_policy numbers fuel problem (fits_after replies []))
            (handed_back replies (first_dialogue I answer (length (N I)) (N I) [])).
Proof.
  intros Replies. split;
    [now apply run_policy_runs | exact (adaptive_policy_listing _ _ _ presented _ _ Replies)].
Qed.

Theorem engine_policy_holds : engine_policy.
Proof.
  apply for_settings. intros whole W K _ _ answer fits. do 2 eexists. split; cycle 1.
  - now apply (same_dialogue (fun A i => answer (ints A) (Z.of_nat i))).
  - eapply policy_asks_once, presented.
Qed.

Theorem engine_policy_in_knapsack_holds : engine_policy_in_knapsack.
Proof.
  apply for_settings. intros whole W K Admissible Valuable B. cbv zeta.
  destruct (knapsack_listing _ _ _ presented B) as (replies & Made & Run%same_dialogue).
  unfold handed_back in Run. rewrite first_dialogue_with_knapsack in Run by reflexivity.
  do 2 eexists. split; [exact Made|]. split; [rewrite <- Valuable; exact Run|].
  split; [rewrite <- Valuable; apply pack_policy_runs|]. intros Positive.
  pose proof (valuable_is_valid _ Admissible). split.
  - now apply (theorem_4_4_holds (valuable whole)).
  - now apply reaches_alpha_of_all_items, theorem_4_5_holds.
Qed.

Theorem engine_indispensable_holds : engine_indispensable.
Proof.
  apply for_settings. intros whole W K _ <-.
  destruct (indispensable_runs lemma_4_3_holds) as (found & -> & A & -> & Listed). now exists A.
Qed.
