(* Figure 1, and the comparison with Kawase et al.

   Each point of the curve is one run of the computation of Digits.v. The factors of Kawase et al.
   are multiples of 1 - 1/e = growth 1 1, which two partial sums of the series enclose. *)

From Coq Require Import Reals ZArith QArith List Lra.
From SubKnap Require Import Statements Series Digits.
Open Scope R_scope.

(* The point at the curvature c, from a guess at the root. *)
Ltac point c guess :=
  apply (confirmed c c guess 40); [as_written | vm_compute; reflexivity].

Lemma one_minus_1_over_e : 0.6321 <= 1 - 1 / exp 1 <= 0.6322.
Proof.
  assert (growth 1 1 = 1 - 1 / exp 1) as <-.
  { unfold growth. destruct Req_EM_T; [lra|]. rewrite Rmult_1_r, exp_Ropp.
    field. apply Rgt_not_eq, exp_pos. }
  pose proof (rest_nonnegative 1 8 Rle_0_1 1 Rle_0_1) as Above.
  pose proof (rest_nonnegative 1 9 Rle_0_1 1 Rle_0_1) as Below.
  cbn [rest term INR] in Above, Below. lra.
Qed.

Lemma alpha_at_1 : alpha_rounds_to 1 4 3578.
Proof. point 1%Q 0.442854%Q. Qed.

Theorem figure_1_holds : figure_1.
Proof.
  split; [point 0%Q 0.500000%Q|].
  split; [point 0.1%Q 0.493802%Q|].
  split; [point 0.2%Q 0.487711%Q|].
  split; [point 0.3%Q 0.481726%Q|].
  split; [point 0.4%Q 0.475849%Q|].
  split; [point 0.5%Q 0.470081%Q|].
  split; [point 0.6%Q 0.464420%Q|].
  split; [point 0.7%Q 0.458868%Q|].
  split; [point 0.8%Q 0.453424%Q|].
  split; [point 0.9%Q 0.448086%Q|].
  split; [exact alpha_at_1|].
  pose proof one_minus_1_over_e. unfold kawase_deterministic. left. apply Rabs_def1; lra.
Qed.

Theorem improves_on_kawase_holds : improves_on_kawase.
Proof.
  unfold improves_on_kawase, kawase_deterministic, kawase_randomized.
  pose proof one_minus_1_over_e. split; [|split; left; apply Rabs_def1; lra].
  destruct alpha_at_1 as [[a Alpha] Rounds]. exists a. split; [exact Alpha|].
  assert (Rabs (a * 10 ^ 4 - 3578) <= 1 / 2) as Close by (destruct (Rounds a Alpha); lra).
  unfold Rabs in Close. destruct Rcase_abs; lra.
Qed.
