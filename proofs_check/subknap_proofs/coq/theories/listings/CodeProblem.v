(* The listings of problem.py, and the tactics that run a listing line by line. *)

From Coq Require Import Reals ZArith List Sorted Lra Lia.
From SubKnap Require Import Python Listings Statements CodeStatements Basics PythonFacts Worthless.
From SubKnap Require Import Candidates.
Import ListNotations.

(* The Python object p stands for the instance I. *)
Record presents I fuel (p : py_Problem R) := {
  presents_valid : valid I;
  presents_ascending : StronglySorted lt (N I);
  presents_fuel : (length (N I) < fuel)%nat;
  presents_items : py_Problem_items R p = ints (N I);
  presents_sizes :
    forall i, In i (N I) -> subscript (py_Problem_sizes R p) (Z.of_nat i) = Ok (s I i);
  presents_f : forall A, NoDup A -> incl A (N I) -> py_Problem_f R p (ints A) = Ok (f I A)
}.

(** * Tactics *)

(* What calls return, and their conditions. *)
Create HintDb listings discriminated.
#[global] Hint Constants Opaque : listings.
#[global] Hint Transparent item prefix : listings.
#[global] Hint Resolve presents_sizes list_remove_ints subscript_head : listings.
#[global] Hint Resolve candidates_In candidates_distinct candidates_take : listings.

Ltac simplify :=
  cbn [bind negb app is_filled py_Step_item py_Step_gain py_Step_prefix_value];
  rewrite ?ints_snoc, ?is_filled_ints.

(* One `let*`, whose result the tactic finds. *)
Tactic Notation "line" "by" tactic3(find) := eapply bind_Ok; [find | simplify].

(* All lines up to the next test, loop or unknown call. *)
Ltac run := simplify; repeat (line by solve [eauto with listings]).

(* Goes through the outcomes of the tests, of the code and of the definitions alike. *)
Ltac cases :=
  cbn [reals reals_with of_int num_add num_sub num_ltb num_leb num_eqb];
  repeat match goal with
  | |- context [Z.leb ?x ?y] => destruct (Z.leb_spec x y)
  | |- context [Z.ltb ?x ?y] => destruct (Z.ltb_spec x y)
  | |- context [if ?test then _ else _] =>
      lazymatch type of test with sumbool _ _ => destruct test end
  end;
  try (exfalso; lra); run.

(** * The interface of f *)

Section Interface.
Context I fuel p (Given : presents I fuel p).
Notation "'F'" := (py_Problem_f R p).

Lemma single_value i : In i (N I) -> F [Z.of_nat i] = Ok (f I [i]).
Proof.
  intros. apply (presents_f _ _ _ Given [i]); [repeat constructor; easy | now intros j [<-|[]]].
Qed.

Lemma chosen_value U G : candidates I U G -> prefix_value (F, ints G) = Ok (f I G).
Proof. intros []. now apply Given. Qed.

Lemma chosen_prefix U G : candidates I U G -> new_prefix F (ints G) = Ok (F, ints G).
Proof. intros Open. unfold new_prefix. now line by apply (chosen_value U). Qed.

Lemma chosen_add U G i :
  candidates I U G -> In i U -> prefix_add (F, ints G) (Z.of_nat i) = Ok (F, ints (G ++ [i])).
Proof. intros. cbn [prefix_add]. rewrite ints_snoc. eauto using chosen_prefix, candidates_take. Qed.

Lemma chosen_gain U G i :
  candidates I U G -> In i U -> prefix_gain reals (F, ints G) (Z.of_nat i) = Ok (gain I i G).
Proof.
  intros. cbn [prefix_gain]. line by now apply (chosen_value U).
  now line by now apply (chosen_value (without i U)), candidates_take.
Qed.

Lemma size_positive i : In i (N I) -> s I i > 0.
Proof. apply Given. Qed.

Lemma single_positive i : In i (N I) -> f I [i] > 0.
Proof. apply Given. Qed.

End Interface.

Lemma ratio_listing fuel x y : y > 0 -> py_ratio reals fuel x y = Ok (x / y).
Proof. apply quotient_positive. Qed.

#[global] Hint Resolve single_value chosen_value chosen_prefix chosen_add chosen_gain : listings.
#[global] Hint Resolve ratio_listing size_positive single_positive : listings.

(** * The listings *)

Lemma subscript_seq {X} (g : item -> X) n i :
  In i (seq 0 n) -> subscript (map g (seq 0 n)) (Z.of_nat i) = Ok (g i).
Proof.
  intros Range%in_seq. apply (subscript_nth _ _ i), (map_nth_error g); [reflexivity|].
  rewrite (nth_error_nth' _ 0%nat), seq_nth; [reflexivity | | rewrite length_seq]; lia.
Qed.

Lemma without_worthless_listing I n (F : set_function R) fuel :
  admissible I -> N I = seq 0 n -> (fuel > n)%nat ->
  (forall A, NoDup A -> incl A (N I) -> F (ints A) = Ok (f I A)) ->
  exists p, py_without_worthless reals fuel (map (s I) (N I)) F = Ok p /\
            presents (valuable I) fuel p.
Proof.
  intros Admissible Items Fuel Values.
  exists (py_Problem_new R (map (s I) (N I)) F (ints (N (valuable I)))). split.
  - unfold py_without_worthless, range, len. cbn [valuable N].
    rewrite length_map, Nat2Z.id. rewrite Items in *. rewrite length_seq. run.
    line by apply (comprehension_map Z.of_nat (fun i => f I [i])).
    { intros i Hi. line by apply (Values [i]); [repeat constructor; easy | now intros j [<-|[]] |].
      reflexivity. }
    line by idtac; [|reflexivity]. unfold py_valuable. rewrite (enumerate_seq _ n 0).
    line by idtac; [|reflexivity]. apply comprehension_filter. intros i Hi. now cases.
  - assert (Ascending : StronglySorted lt (N (valuable I))).
    { apply ascending_filter. rewrite Items. apply ascending_seq. }
    split; auto using valuable_is_valid.
    + apply Nat.le_lt_trans with (length (N I)); [|now rewrite Items, length_seq].
      auto using NoDup_incl_length, ascending_NoDup, valuable_incl.
    + intros i Hi%valuable_incl. cbn [py_Problem_sizes]. rewrite Items in *.
      now apply (subscript_seq (s I)).
    + intros A Distinct Inside. apply Values; eauto using incl_tran, valuable_incl.
Qed.

Lemma up_to_listing I fuel p B :
  presents I fuel p -> py_Problem_up_to reals fuel p B = Ok (ints (up_to I B)).
Proof.
  intros Given. unfold py_Problem_up_to. rewrite (presents_items _ _ _ Given). run.
  line by idtac; [|reflexivity]. apply comprehension_filter. intros i Hi. run. now cases.
Qed.

Lemma curvature_listing I fuel p :
  presents I fuel p -> py_curvature reals fuel p = Ok (curvature I).
Proof.
  intros Given. pose proof (presents_valid _ _ _ Given) as [Admissible Worth].
  pose proof Admissible as (Distinct & _ & _ & Monotone & _).
  assert (Others : forall j, incl (without j (N I)) (N I)) by now intros j i ?%without_In.
  unfold py_curvature. rewrite (presents_items _ _ _ Given). run.
  line by apply Given; auto using incl_refl.
  line by apply (comprehension_map (W := item) Z.of_nat (fun j => gain I j (without j (N I)))).
  { intros j Hj.
    line by apply
      (comprehension_filter (W := item) Z.of_nat Z.of_nat (fun i => negb (Nat.eqb i j))).
    { intros i Hi. destruct Z.eqb eqn:Same, (Nat.eqb_spec i j); (reflexivity || lia). }
    rewrite <- without_filter. line by apply Given; auto using without_NoDup.
    unfold gain. rewrite (f_same_items I (_ ++ [j]) (N I)); auto using incl_refl.
    intros i. rewrite in_app_iff, without_In. cbn.
    destruct (Nat.eq_dec i j); intuition congruence. }
  line by apply (comprehension_map Z.of_nat (fun j => f I [j])); [intros j Hj; now run|].
  line by idtac; [|reflexivity]. unfold py__curvature. rewrite strict_zip_map.
  line by apply (comprehension_map _ (fun j => gain I j (without j (N I)) / f I [j])).
  { intros j Hj. now run. }
  line by apply min_below_default; [|reflexivity].
  intros x (j & <- & Hj)%in_map_iff. specialize (Worth j Hj).
  apply Rmult_le_reg_r with (f I [j]); [assumption|]. cbn [reals reals_with of_int].
  field_simplify; [|lra].
  pose proof (gain_at_most_single I j _ Admissible Hj (Others j)). lra.
Qed.

#[global] Hint Resolve up_to_listing : listings.
