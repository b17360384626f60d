(* What the replayed proofs are made of.

   Of the kernel's rules only induction is not built into Coq. A solver step is replayed as a
   refutation: its premises and its negated conclusion are split into combinations that cannot hold
   together, and resolution leads from those to False. Each combination is excluded by one tactic:
   tauto, congruence, lia, or [by_reals] below. *)

From Coq Require Export Reals ZArith Lra Lia Classical_Prop.

(* The kernel's rule `induct`. *)
Lemma induction_from (bound : Z) (P : Z -> Prop) :
  (forall n, (n < bound)%Z -> P n) -> (forall n, P (n - 1)%Z -> P n) -> forall n, P n.
Proof.
  intros below step n.
  assert (all : forall (k : nat) m, (m < bound + Z.of_nat k)%Z -> P m).
  { induction k as [|k earlier]; intros m small; [apply below | apply step, earlier]; lia. }
  apply (all (Z.to_nat (n + 1 - bound))); lia.
Qed.

Lemma whole_gap (a b : Z) : (a < b)%Z -> (IZR a + 1 <= IZR b)%R.
Proof. intro less. rewrite <- plus_IZR. apply IZR_le. lia. Qed.

(* Comparisons of integers carry over to the reals, the strict ones with a gap of 1. *)
Ltac by_reals :=
  intros;
  repeat match goal with
  | H : ~ (_ < _)%Z |- _ => apply Znot_lt_ge in H
  | H : ~ (_ <= _)%Z |- _ => apply Znot_le_gt in H
  | H : ~ (_ > _)%Z |- _ => apply Znot_gt_le in H
  | H : ~ (_ >= _)%Z |- _ => apply Znot_ge_lt in H
  | H : ~ @eq Z _ _ |- _ => apply not_Zeq in H; destruct H as [H | H]
  | H : (_ > _)%Z |- _ => apply Z.gt_lt in H
  | H : (_ >= _)%Z |- _ => apply Z.ge_le in H
  | H : (_ < _)%Z |- _ => apply whole_gap in H
  | H : (_ <= _)%Z |- _ => apply IZR_le in H
  | H : @eq Z _ _ |- _ => apply (f_equal IZR) in H
  end;
  repeat match goal with
  | H : context [IZR (?a + ?b)] |- _ => rewrite (plus_IZR a b) in H
  | H : context [IZR (?a - ?b)] |- _ => rewrite (minus_IZR a b) in H
  end;
  lra.
