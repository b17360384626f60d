(* The Taylor series of growth c z = (1 - exp(-cz))/c, and its sum in whole numbers.

   The series is z - cz²/2! + c²z³/3! - ... It does not divide by c, so c = 0 and a tiny c are no
   special cases. What is left of it from any term on lies between 0 and that term. So a sum that
   stops anywhere encloses growth c z, once the rounding of each term is allowed for. *)

From Coq Require Import Reals ZArith Lra Lia.
From SubKnap Require Import Statements.

(** * The series *)

Fixpoint term c k z :=
  match k with O => z | S j => term c j z * (c * z) / INR (S k) end.

(* term k - term (k + 1) + term (k + 2) - ... *)
Fixpoint rest c k z :=
  match k with O => growth c z | S j => term c j z - rest c j z end.

Lemma term_closed c k z : term c k z = c ^ k / INR (fact (S k)) * z ^ S k.
Proof.
  induction k as [|k IH]; [cbn; field|]. cbn [term]. rewrite IH, (fact_simpl (S k)), mult_INR.
  cbn [pow]. field. auto using not_0_INR, INR_fact_neq_0.
Qed.

Lemma slope_of h g z l m :
  derivable_pt_lim g z l -> (forall y, h y = g y) -> m = l -> derivable_pt_lim h z m.
Proof.
  intros Slope Same -> epsilon Positive. destruct (Slope epsilon Positive) as [delta Near].
  exists delta. intros step. rewrite !Same. apply Near.
Qed.

Lemma term_slope c k z : derivable_pt_lim (term c (S k)) z (c * term c k z).
Proof.
  eapply slope_of; [apply derivable_pt_lim_scal, (derivable_pt_lim_pow z (S (S k))) | |].
  - intros y. apply term_closed.
  - rewrite term_closed, (fact_simpl (S k)), mult_INR. cbn [pow Nat.pred].
    field. auto using not_0_INR, INR_fact_neq_0.
Qed.

Lemma growth_slope c z : derivable_pt_lim (growth c) z (exp (- c * z)).
Proof.
  unfold growth. destruct (Req_EM_T c 0) as [->|Nonzero].
  - rewrite Ropp_0, Rmult_0_l, exp_0. apply derivable_pt_lim_id.
  - apply slope_of with
      (g := mult_real_fct (/ c) (fct_cte 1 - comp exp (mult_real_fct (- c) id))%F)
      (l := / c * (0 - exp (- c * z) * (- c * 1))).
    + apply derivable_pt_lim_scal, derivable_pt_lim_minus; [apply derivable_pt_lim_const|].
      apply derivable_pt_lim_comp; [|apply derivable_pt_lim_exp].
      apply derivable_pt_lim_scal, derivable_pt_lim_id.
    + intros y. apply Rmult_comm.
    + now field.
Qed.

Lemma rest_slope c k z : derivable_pt_lim (rest c (S k)) z (c * rest c k z).
Proof.
  induction k as [|k IH].
  - pose proof (derivable_pt_lim_minus _ _ _ _ _ (derivable_pt_lim_id z) (growth_slope c z))
      as Slope.
    apply (slope_of _ _ _ _ _ Slope); [reflexivity|].
    cbn [rest]. unfold growth. destruct (Req_EM_T c 0) as [->|]; [|now field].
    rewrite Ropp_0, !Rmult_0_l, exp_0. ring.
  - pose proof (derivable_pt_lim_minus _ _ _ _ _ (term_slope c k z) IH) as Slope.
    apply (slope_of _ _ _ _ _ Slope); [reflexivity|]. cbn [rest]. ring.
Qed.

Lemma rises g g' x y :
  (forall z, derivable_pt_lim g z (g' z)) -> (forall z, x < z -> 0 <= g' z) -> x <= y -> g x <= g y.
Proof.
  intros Slope Upwards [Less | ->]; [|lra].
  destruct (MVT_cor2 g g' x y Less (fun z _ => Slope z)) as (z & Mean & Inside).
  specialize (Upwards z (proj1 Inside)). nra.
Qed.

Lemma growth_rises c x y : x <= y -> growth c x <= growth c y.
Proof. apply (rises _ _ x y (growth_slope c)). intros z _. left. apply exp_pos. Qed.

Lemma rest_at_0 c k : rest c k 0 = 0.
Proof.
  induction k as [|k IH]; cbn [rest].
  - unfold growth. destruct Req_EM_T; [reflexivity|]. rewrite Rmult_0_r, exp_0. now field.
  - rewrite IH, term_closed. cbn [pow]. ring.
Qed.

(* Each rest starts at 0, and its slope is c times the rest before it. *)
Lemma rest_nonnegative c k : 0 <= c -> forall z, 0 <= z -> 0 <= rest c k z.
Proof.
  intros Range. induction k as [|k IH]; intros z Positive.
  - rewrite <- (rest_at_0 c 0). now apply growth_rises.
  - rewrite <- (rest_at_0 c (S k)). apply (rises _ _ 0 z (rest_slope c k)); [|assumption].
    intros y Later. apply Rmult_le_pos, IH; lra.
Qed.

(** * Whole numbers that stand for multiples of 2^-bits *)

Definition scale (bits : Z) := IZR (2 ^ bits).

(* n is x·2^bits, rounded down by at most e. *)
Definition near bits (n : Z) (e : R) x := 0 <= IZR n /\ IZR n <= x * scale bits <= IZR n + e.

Definition within bits (bounds : Z * Z) x :=
  IZR (fst bounds) <= x * scale bits <= IZR (snd bounds).

Lemma scale_positive bits : (0 <= bits)%Z -> 0 < scale bits.
Proof. intros Range. apply IZR_lt. lia. Qed.

Lemma quotient_spec n d :
  0 <= IZR n -> 0 < IZR d ->
  0 <= IZR (n / d) /\ IZR (n / d) * IZR d <= IZR n /\ IZR n + 1 <= (IZR (n / d) + 1) * IZR d.
Proof.
  intros Top%le_IZR Bottom%lt_IZR. rewrite <- !plus_IZR, <- !mult_IZR.
  pose proof (Z.div_mod n d). pose proof (Z.mod_pos_bound n d). pose proof (Z.div_pos n d).
  repeat split; apply IZR_le; lia.
Qed.

Definition product bits m n := Z.shiftr (m * n) bits.

Lemma product_near bits m n d e x y :
  (0 <= bits)%Z -> near bits m d x -> near bits n e y -> y <= 1 -> e = 0 \/ x <= 1 ->
  near bits (product bits m n) (d + e + 1) (x * y).
Proof.
  intros Bits (? & ?) (? & ?) Small Other. pose proof (scale_positive bits Bits) as Positive.
  unfold near, product. rewrite Z.shiftr_div_pow2 by assumption.
  destruct (quotient_spec (m * n) (2 ^ bits)) as (Sign & Low & High);
    [rewrite mult_IZR; nra | assumption |].
  rewrite mult_IZR in *. fold (scale bits) in *. set (u := scale bits) in *.
  assert (IZR m * IZR n <= (x * u) * (y * u)) by (apply Rmult_le_compat; lra).
  assert ((x * u - IZR m) * (y * u) <= d * u) by (apply Rmult_le_compat; nra).
  assert (IZR m * (y * u - IZR n) <= u * e) by (destruct Other; [nra | apply Rmult_le_compat; nra]).
  repeat split; [assumption | apply Rmult_le_reg_r with u; lra ..].
Qed.

(* Bounds on the rest from k on, where n stands for term k, and t for c·z. *)
Fixpoint rest_bounds bits t fuel k n : Z * Z :=
  match fuel, n with
  | S later, Z.pos _ =>
      let (low, high) := rest_bounds bits t later (S k) (product bits n t / Z.of_nat (S (S k))) in
      (n - high, n + 12 - low)
  | _, _ => (0, n + 12)
  end%Z.

(* A term that is 12 too small leaves the next at most (12 + 3 + 1)/2 + 1 too small. *)
Lemma rest_enclosed bits t c z :
  (0 <= bits)%Z -> 0 <= c -> 0 <= z -> c * z <= 1 -> near bits t 3 (c * z) ->
  forall fuel k n, term c k z <= 1 -> near bits n 12 (term c k z) ->
  within bits (rest_bounds bits t fuel k n) (rest c k z).
Proof.
  intros Bits Curvature Point Small T. pose proof (scale_positive bits Bits) as Positive.
  assert (forall k n, near bits n 12 (term c k z) -> within bits (0, n + 12)%Z (rest c k z))
    as Stop.
  { intros k n (_ & Near). unfold within. cbn [fst snd]. rewrite plus_IZR.
    pose proof (rest_nonnegative c k Curvature z Point).
    pose proof (rest_nonnegative c (S k) Curvature z Point) as Next. cbn [rest] in Next. nra. }
  induction fuel as [|fuel IH]; intros k n Below Near; [now apply Stop|].
  destruct n as [|p|p]; [now apply Stop | | now apply Stop]. cbn [rest_bounds].
  set (n := Z.pos p) in *.
  destruct (product_near bits n t 12 3 _ _ Bits Near T Small (or_intror Below)) as (Sign & Product).
  assert (2 <= INR (S (S k))) as Divisor by (rewrite !S_INR; pose proof (pos_INR k); lra).
  assert (term c (S k) z * INR (S (S k)) = term c k z * (c * z)) as Next
    by (cbn [term]; field; lra).
  rewrite <- Next in Product.
  destruct (quotient_spec (product bits n t) (Z.of_nat (S (S k)))) as (Sign' & Quotient);
    rewrite <- ?INR_IZR_INZ in *; [lra.. |].
  specialize (IH (S k) (product bits n t / Z.of_nat (S (S k)))%Z).
  destruct rest_bounds as [low high]. unfold within, near in *. cbn [fst snd rest] in *.
  rewrite !minus_IZR, plus_IZR. destruct IH; [| | lra].
  - assert (0 <= c * z) by nra. assert (term c k z * (c * z) <= 1) by nra. nra.
  - repeat split; [assumption | apply Rmult_le_reg_r with (INR (S (S k))); lra ..].
Qed.
