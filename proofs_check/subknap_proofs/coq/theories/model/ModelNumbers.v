(* Recursion over the integers, and the two real functions that name a solution of an equation.

   The kernel indexes by integers, so the model defines its sequences by [recur] and not by
   recursion on nat. The kernel also has symbols for Lambert's W and for the root of the equation of
   Theorem 3.6. Each is the zero of a continuous function that changes its sign on an interval. *)

From Coq Require Import Reals ZArith Lra Lia.
From SubKnap Require Import Statements.

(** * Recursion from 0 upwards *)

Section Recursion.
  Context {X : Type} (start : X) (step : Z -> X -> X).

  Definition recur (j : Z) : X :=
    nat_rect (fun _ => X) start (fun n => step (Z.of_nat (S n))) (Z.to_nat j).

  Lemma recur_start j : (j <= 0)%Z -> recur j = start.
  Proof. intros Low. unfold recur. now replace (Z.to_nat j) with O by lia. Qed.

  Lemma recur_step j : (j >= 1)%Z -> recur j = step j (recur (j - 1)).
  Proof.
    intros High. unfold recur. replace (Z.to_nat j) with (S (Z.to_nat (j - 1))) by lia.
    cbn [nat_rect]. f_equal. lia.
  Qed.

  Lemma recur_next j : (j >= 0)%Z -> recur (j + 1) = step (j + 1) (recur j).
  Proof. intros High. rewrite recur_step by lia. now rewrite Z.add_simpl_r. Qed.
End Recursion.

(* Induction over the integers from low upwards. *)
Lemma upwards (P : Z -> Prop) low :
  P low -> (forall j, (low <= j)%Z -> P j -> P (j + 1)%Z) -> forall j, (low <= j)%Z -> P j.
Proof. intros Start Step. apply Z.le_ind; [now intros ? ? -> | exact Start | exact Step]. Qed.

(* The last of 1, ..., n that passes the test, or 0. *)
Definition last_index {P Q : Z -> Prop} (test : forall j, {P j} + {Q j}) : Z -> Z :=
  recur 0%Z (fun j k => if test j then j else k).

(* The result passes the test unless it is 0, and every later index up to n fails it. *)
Lemma last_index_spec {P Q} (test : forall j, {P j} + {Q j}) n :
  let k := last_index test n in
  (k = 0 \/ 1 <= k <= n /\ P k)%Z /\ forall j, (1 <= j <= n)%Z -> (j <= k)%Z \/ Q j.
Proof.
  unfold last_index. destruct (Z_le_gt_dec 0 n) as [High | Low].
  2: { rewrite recur_start by lia. split; [now left | lia]. }
  pattern n. revert n High. apply upwards; [split; [now left | lia]|].
  intros n High [Passes Last]. rewrite recur_next by lia. destruct (test (n + 1)%Z); split.
  - right. split; [lia | assumption].
  - left. lia.
  - destruct Passes as [|[]]; [now left | right; split; [lia | assumption]].
  - intros j Range. destruct (Z.eq_dec j (n + 1)) as [->|]; [now right | apply Last; lia].
Qed.

(** * Solutions of equations

   Without an axiom of choice, only the intermediate value theorem can name a solution. *)

(* A zero of h in [0, high] if h changes its sign there, and otherwise 0. *)
Definition zero_of h (continuous : continuity h) high : R :=
  match Rle_dec 0 high, Rle_dec (h 0 * h high) 0 with
  | left ordered, left crosses => proj1_sig (IVT_cor h 0 high continuous ordered crosses)
  | _, _ => 0
  end.

Lemma zero_of_spec h continuous high :
  0 <= high -> h 0 <= 0 <= h high ->
  0 <= zero_of h continuous high <= high /\ h (zero_of h continuous high) = 0.
Proof.
  intros Ordered Signs. unfold zero_of. destruct (Rle_dec 0 high); [|lra].
  destruct (Rle_dec (h 0 * h high) 0); [|nra]. now destruct IVT_cor.
Qed.

Lemma lambert_continuous a : continuity (fun w => w * exp w - a).
Proof. reg. Qed.

Definition lambert a := zero_of _ (lambert_continuous a) a.

Lemma lambert_spec a : a > 0 -> lambert a * exp (lambert a) = a.
Proof.
  intros Positive. apply Rminus_diag_uniq, (zero_of_spec _ (lambert_continuous a) a); [lra|].
  pose proof (exp_ineq1_le a). nra.
Qed.

Lemma root_continuous c : continuity (fun z => growth c z * (1 + c * (1 - z)) - (1 - z)).
Proof. unfold growth, Rdiv. destruct Req_EM_T; [|generalize (/ c); intro]; reg. Qed.

Definition root c := zero_of _ (root_continuous c) 1.
Definition alpha c := growth c (root c).

(* With the denominator cleared, the left side less the right is -1 at 0 and positive at 1. *)
Lemma root_spec c : 0 <= c -> is_root c (root c).
Proof.
  intros Range. destruct (zero_of_spec _ (root_continuous c) 1) as [Inside Zero]; [lra | |].
  - unfold growth. destruct Req_EM_T; [lra|]. rewrite Rmult_0_r, exp_0.
    assert (exp (- c * 1) < exp 0) as Falls by (apply exp_increasing; lra). rewrite exp_0 in Falls.
    assert (0 < / c) by (apply Rinv_0_lt_compat; lra). unfold Rdiv. nra.
  - fold (root c) in *. split; [assumption|].
    apply Rmult_eq_reg_r with (1 + c * (1 - root c)); [|nra].
    unfold Rdiv. rewrite Rmult_assoc, Rinv_l by nra. lra.
Qed.
