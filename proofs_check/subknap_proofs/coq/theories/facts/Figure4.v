(* The example of Figure 4, by computation. *)

From Coq Require Import Reals List Lra.
From SubKnap Require Import Statements Basics.
Import ListNotations.

(** * Weighted coverage is monotone and submodular *)

Definition covered weight items A := match intersection items A with [] => 0 | _ => weight end.

Lemma covered_cases weight items A :
  covered weight items A = 0 /\ (forall i, In i items -> ~ In i A) \/
  covered weight items A = weight /\ exists i, In i items /\ In i A.
Proof.
  unfold covered. pose proof (fun i => intersection_In i items A) as Common.
  destruct (intersection items A) as [|i]; [left | right]; (split; [reflexivity|]).
  - intros i Covers Inside. now apply (Common i).
  - exists i. apply Common. now left.
Qed.

Lemma covered_monotone weight items A T :
  0 <= weight -> incl A T -> covered weight items A <= covered weight items T.
Proof.
  intros Positive Subset.
  destruct (covered_cases weight items A) as [[-> _] | (-> & i & Covers & Inside)],
           (covered_cases weight items T) as [[-> Bare] | [-> _]]; try lra.
  destruct (Bare i); auto.
Qed.

Lemma covered_submodular weight items A T :
  0 <= weight ->
  covered weight items A + covered weight items T >=
  covered weight items (A ++ T) + covered weight items (intersection A T).
Proof.
  intros Positive.
  assert (incl (intersection A T) A /\ incl (intersection A T) T) as [InA InT]
    by (split; now intros i [? ?]%intersection_In).
  apply (covered_monotone weight items _ _ Positive) in InA, InT.
  destruct (covered_cases weight items (A ++ T)) as [[-> _] | (-> & i & Covers & Inside)].
  - destruct (covered_cases weight items A) as [[Value _] | [Value _]]; lra.
  - apply in_app_or in Inside as [Inside | Inside];
      [destruct (covered_cases weight items A) as [[_ Bare] | [Value _]] |
       destruct (covered_cases weight items T) as [[_ Bare] | [Value _]]];
      (lra || now destruct (Bare i)).
Qed.

Definition coverage (elements : list (R * list item)) A :=
  fold_right Rplus 0 (map (fun '(weight, items) => covered weight items A) elements).

Lemma coverage_laws elements A T :
  Forall (fun element => 0 <= fst element) elements ->
  (incl A T -> coverage elements A <= coverage elements T) /\
  coverage elements A + coverage elements T >=
  coverage elements (A ++ T) + coverage elements (intersection A T).
Proof.
  unfold coverage.
  induction 1 as [|[weight items] later Positive _ [Monotone Submodular]]; cbn [map fold_right].
  - split; intros; lra.
  - split; [intros; apply Rplus_le_compat; auto using covered_monotone|].
    pose proof (covered_submodular weight items A T Positive). lra.
Qed.

(** * Running the algorithms

   Real numbers do not compute, so each comparison is decided by [lra]. *)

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

Ltac greedy :=
  unfold greedy_order; cbn [length];
  repeat (apply greedy_loop_step; [cbn [densest fold_left]; repeat compare; reflexivity|];
          cbn -[greedy_loop figure_4]);
  reflexivity.

Lemma figure_4_valid : valid figure_4.
Proof.
  assert (Forall (fun element => 0 <= fst element) figure_4_elements) as Positive
    by (repeat (apply Forall_cons; [numbers|]); constructor).
  repeat apply conj.
  - exact (seq_NoDup 4 1).
  - intros i [<-|[<-|[<-|[<-|[]]]]]; numbers.
  - numbers.
  - intros A T Subset _. now apply (coverage_laws _ A T Positive).
  - intros A T _ _. apply (coverage_laws _ A T Positive).
  - intros i [<-|[<-|[<-|[<-|[]]]]]; numbers.
Qed.

Lemma figure_4_curvature : curvature figure_4 = 4 / 5.
Proof.
  unfold curvature. replace (map _ _) with [1 / 3; 3 / 7; 2 / 3; 1 / 5].
  - cbn [fold_right]. rewrite (Rmin_left (1 / 5)), !(Rmin_right _ (1 / 5)); lra.
  - cbn [N figure_4 map]. repeat (apply f_equal2; [numbers|]). reflexivity.
Qed.

Lemma figure_4_prefix : greedy_prefix figure_4 11 = ([1; 2], Some 4)%nat.
Proof.
  unfold greedy_prefix, up_to. change (N figure_4) with [1; 2; 3; 4]%nat. cbn [filter].
  repeat compare. replace (greedy_order _ _ _) with [1; 2; 4]%nat by (symmetry; greedy).
  cbn [pack_until_miss]. now repeat compare.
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
  unfold mgreedy, agreedy. rewrite figure_4_prefix, figure_4_policy. now repeat compare.
Qed.
