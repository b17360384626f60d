(* Weighted coverage, which is the f of every example, is monotone and submodular.

   Both laws hold for a single element, which is worth its weight as soon as one of its items is
   packed. Both carry over to a sum. *)

From Coq Require Import Reals List Lra.
From SubKnap Require Import Statements Basics.
Import ListNotations.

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

Lemma coverage_valid items sizes elements :
  NoDup items -> Forall (fun element => 0 <= fst element) elements ->
  Forall (fun i => sizes i > 0 /\ coverage elements [i] > 0) items ->
  valid {| N := items; s := sizes; f := coverage elements |}.
Proof.
  intros Distinct Weights Positive. rewrite Forall_forall in Positive.
  split; [split; [|split; [|split; [|split]]]|].
  - exact Distinct.
  - apply Positive.
  - clear. cbn [f]. unfold coverage.
    induction elements as [|[weight covering] later IH]; cbn [map fold_right]; [reflexivity|].
    destruct (covered_cases weight covering []) as [[-> _] | (_ & i & _ & [])]. lra.
  - intros A T Subset _. now apply (coverage_laws _ A T Weights).
  - intros A T _ _. apply (coverage_laws _ A T Weights).
  - apply Positive.
Qed.
