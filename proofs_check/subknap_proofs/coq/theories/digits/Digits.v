(* A computation that proves digits of α(c).

   In the paper's equation the left side, growth c z, rises with z, and the right side falls. They
   meet at the height α. So at *any* z in [0, 1], α lies between the two sides. Given a z close to
   the root, which need not be trusted, one sum of the series therefore encloses α closely. If the
   whole enclosure rounds to the same digits, they are those of α.

   All numbers are multiples of 2^-bits, so that the work does not grow with the length of c. *)

From Coq Require Import Reals ZArith QArith Qreals List Lra Lia.
From SubKnap Require Import Statements ModelNumbers Series.
Open Scope R_scope.

(** * α lies between the two sides of the equation *)

Definition share c z := (1 - z) / (1 + c * (1 - z)).

Lemma share_spec c z : 0 <= c -> z <= 1 -> share c z * (1 + c * (1 - z)) = 1 - z.
Proof. intros. unfold share. field. nra. Qed.

Lemma share_falls c x y : 0 <= c -> x <= y <= 1 -> share c y <= share c x.
Proof.
  intros Range Ordered. assert (0 < 1 + c * (1 - x) /\ 0 < 1 + c * (1 - y)) as [] by (split; nra).
  replace (share c x) with (share c y + (y - x) * / ((1 + c * (1 - x)) * (1 + c * (1 - y))))
    by (unfold share; field; lra).
  assert (0 < / ((1 + c * (1 - x)) * (1 + c * (1 - y)))) by (apply Rinv_0_lt_compat; nra). nra.
Qed.

Lemma alpha_between c z a :
  0 <= c -> z <= 1 -> is_alpha c a -> growth c z <= a <= share c z \/ share c z <= a <= growth c z.
Proof.
  intros Range Point (x & (Inside & Equation) & ->). fold (share c x) in Equation.
  destruct (Rle_dec z x); [left | right]; split.
  - now apply growth_rises.
  - rewrite Equation. apply share_falls; lra.
  - rewrite Equation. apply share_falls; lra.
  - apply growth_rises. lra.
Qed.

Lemma alpha_exists c : 0 <= c -> exists a, is_alpha c a.
Proof. intros Range. exists (growth c (root c)), (root c). auto using root_spec. Qed.

(** * The enclosure *)

(* Here c and z are in units of 2^-bits, and w stands for 1 - z. *)
Definition share_bounds bits c w :=
  (let quotient := Z.shiftl w bits / (2 ^ bits + product bits c w) in
   (quotient - 3, quotient + 1))%Z.

Lemma share_enclosed bits m n c z :
  (0 <= bits)%Z -> 0 <= c -> 0 <= z <= 1 -> near bits m 2 c -> near bits n 0 (1 - z) ->
  within bits (share_bounds bits m n) (share c z).
Proof.
  intros Bits Range Point Curvature Rest. pose proof (scale_positive bits Bits) as Positive.
  destruct (product_near bits m n 2 0 c (1 - z) Bits Curvature Rest) as (Sign & Product); [lra.. |].
  unfold within, share_bounds. cbn [fst snd]. rewrite Z.shiftl_mul_pow2 by assumption.
  destruct Rest as (_ & Rest). assert (IZR n = (1 - z) * scale bits) as Exact by lra.
  destruct (quotient_spec (n * 2 ^ bits) (2 ^ bits + product bits m n)) as (Sign' & Low & High);
    rewrite ?minus_IZR, ?plus_IZR, ?mult_IZR, ?Exact in *; fold (scale bits) in *.
  { apply Rmult_le_pos; nra. } { lra. }
  set (u := scale bits) in *. set (p := IZR (product bits m n)) in *. set (q := IZR (_ / _)) in *.
  set (d := u + c * (1 - z) * u). assert (u + p <= d <= u + p + 3) by (unfold d; lra).
  assert (share c z * u * d = (1 - z) * u * u) by (unfold share, d; field; nra).
  assert (q <= u) by (apply Rmult_le_reg_r with u; nra).
  split; apply Rmult_le_reg_r with d; nra.
Qed.

Definition alpha_bounds bits c z :=
  let (low, high) := rest_bounds bits (product bits c z) (Z.to_nat bits) 0 z in
  let (low', high') := share_bounds bits c (2 ^ bits - z) in
  (Z.min low low', Z.max high high').

Lemma alpha_enclosed bits m n c a :
  (0 <= bits)%Z -> 0 <= c -> near bits m 2 c ->
  (0 <= n <= 2 ^ bits)%Z -> (product bits m n + 3 <= 2 ^ bits)%Z ->
  is_alpha c a -> within bits (alpha_bounds bits m n) a.
Proof.
  intros Bits Range Curvature [Low%IZR_le High%IZR_le] Small%IZR_le Alpha.
  pose proof (scale_positive bits Bits) as Positive.
  rewrite plus_IZR in Small. fold (scale bits) in High, Small.
  assert (exists z, IZR n = z * scale bits) as [z Exact]
    by (exists (IZR n / scale bits); field; lra).
  assert (0 <= z <= 1) as Point by (split; nra).
  assert (near bits (product bits m n) 3 (c * z)) as Product.
  { replace 3 with (2 + 0 + 1) by ring. apply product_near; auto; unfold near; lra. }
  assert (within bits (rest_bounds bits (product bits m n) (Z.to_nat bits) 0 n) (rest c 0 z))
    as Left.
  { apply rest_enclosed; auto; unfold near in *; cbn [term]; try lra. nra. }
  assert (within bits (share_bounds bits m (2 ^ bits - n)) (share c z)) as Right.
  { apply share_enclosed; auto. unfold near. rewrite minus_IZR. fold (scale bits). lra. }
  unfold alpha_bounds. destruct rest_bounds as [low high], share_bounds as [low' high'].
  unfold within in *. cbn [fst snd rest] in *.
  pose proof (IZR_le _ _ (Z.le_min_l low low')). pose proof (IZR_le _ _ (Z.le_min_r low low')).
  pose proof (IZR_le _ _ (Z.le_max_l high high')). pose proof (IZR_le _ _ (Z.le_max_r high high')).
  destruct (alpha_between c z a Range (proj2 Point) Alpha); split; nra.
Qed.

(** * Rounding *)

(* Whether all between the bounds is less than half a last place away from these digits. *)
Definition all_round bits (bounds : Z * Z) places digits :=
  (let power := 10 ^ Z.of_nat places in
   (Z.shiftl (2 * digits - 1) bits <? 2 * (power * fst bounds)) &&
   (2 * (power * snd bounds) <? Z.shiftl (2 * digits + 1) bits))%Z%bool.

Lemma all_round_spec bits bounds places digits x :
  (0 <= bits)%Z -> within bits bounds x -> all_round bits bounds places digits = true ->
  rounds_to x places digits.
Proof.
  intros Bits Within [Low%Z.ltb_lt%IZR_lt High%Z.ltb_lt%IZR_lt]%andb_prop.
  pose proof (scale_positive bits Bits) as Positive. unfold within, scale in *.
  rewrite Z.shiftl_mul_pow2 in Low, High by assumption.
  repeat rewrite ?mult_IZR, ?minus_IZR, ?plus_IZR in *. rewrite <- (pow_IZR 10) in Low, High.
  assert (0 < 10 ^ places) by (apply pow_lt; lra).
  left. apply Rabs_def1; apply Rmult_lt_reg_r with (IZR (2 ^ bits)); nra.
Qed.

Definition in_units bits (q : Q) := (Z.shiftl (Qnum q) bits / Z.pos (Qden q))%Z.

(* The whole computation, for a curvature between low and high, and a guess at the root. *)
Definition confirms (low high guess : Q) bits places digits :=
  (let c := in_units bits low in
   let z := in_units bits guess in
   (0 <=? bits) && (0 <=? Qnum low) &&
   (Z.shiftl (Qnum high) bits <=? (c + 2) * Z.pos (Qden high)) &&
   (0 <=? z) && (z <=? 2 ^ bits) && (product bits c z + 3 <=? 2 ^ bits) &&
   all_round bits (alpha_bounds bits c z) places digits)%Z%bool.

Lemma as_fraction q : Q2R q * IZR (Z.pos (Qden q)) = IZR (Qnum q) /\ 0 < IZR (Z.pos (Qden q)).
Proof. assert (0 < IZR (Z.pos (Qden q))) by now apply IZR_lt. unfold Q2R. split; [field|]; lra. Qed.

Theorem confirmed low high guess bits c places digits :
  Q2R low <= c <= Q2R high -> confirms low high guess bits places digits = true ->
  alpha_rounds_to c places digits.
Proof.
  intros Between. unfold confirms. rewrite !Bool.andb_true_iff, !Z.leb_le.
  intros ((((((Bits & Sign%IZR_le) & Narrow%IZR_le) & ?) & ?) & Small) & Rounds).
  pose proof (scale_positive bits Bits) as Positive.
  destruct (as_fraction low) as [Low ?], (as_fraction high) as [High ?].
  assert (0 <= c) as Range by nra.
  assert (near bits (in_units bits low) 2 c) as Curvature.
  { destruct (quotient_spec (Z.shiftl (Qnum low) bits) (Z.pos (Qden low))) as (? & Down & _);
      fold (in_units bits low) in *;
      rewrite ?Z.shiftl_mul_pow2, ?mult_IZR, ?plus_IZR in * by assumption;
      fold (scale bits) in *; [nra | assumption |].
    rewrite <- Low in Down. rewrite <- High in Narrow.
    assert (IZR (in_units bits low) <= Q2R low * scale bits) by nra.
    assert (Q2R high * scale bits <= IZR (in_units bits low) + 2) by nra.
    repeat split; [assumption | nra ..]. }
  split; [now apply alpha_exists|]. intros a Alpha.
  apply (all_round_spec _ _ _ _ _ Bits) with (2 := Rounds). now apply alpha_enclosed with c.
Qed.

(* Proves the first premise where c is a numeral or a quotient of two. *)
Ltac as_written := unfold Q2R; cbn [Qnum Qden]; lra.

(* No enclosure settles this case: α(0) = 1/2 is a tie, and for a tiny c it is all but one. *)
Theorem to_no_places low high c :
  Q2R low <= c <= Q2R high -> (0 <=? Qnum low)%Z = true -> alpha_rounds_to c 0 0.
Proof.
  intros Between Sign%Z.leb_le%IZR_le. destruct (as_fraction low). assert (0 <= c) as Range by nra.
  split; [now apply alpha_exists|]. intros a Alpha.
  pose proof (rest_nonnegative c 0 Range (1 / 2)) as Above.
  pose proof (rest_nonnegative c 1 Range (1 / 2)) as Below. cbn [rest term] in Above, Below.
  pose proof (share_spec c (1 / 2) Range) as Share.
  assert (0 <= share c (1 / 2) <= 1 / 2) by (split; nra).
  assert (0 <= a <= 1 / 2) by (destruct (alpha_between c (1 / 2) a); auto; lra).
  unfold rounds_to. cbn [pow]. rewrite Rabs_right by lra.
  destruct (Req_dec a (1 / 2)); [right; split; [lra | now exists 0%Z] | left; lra].
Qed.

(** * Long fractions

   Coq reads a numeral in quadratic time. So a long one is written as its leading digits and then,
   behind the point, blocks of 50. Only the leading digits take part in the computation. *)

Definition behind_the_point := fold_right (fun block later => (IZR block + later) / 10 ^ 50) 0.

Definition are_blocks :=
  let base := (10 ^ 50)%Z in forallb (fun b => (0 <=? b) && (b <? base))%Z%bool.

Lemma blocks_are_small blocks : are_blocks blocks = true -> 0 <= behind_the_point blocks <= 1.
Proof.
  unfold behind_the_point. induction blocks as [|block blocks IH]; [cbn [fold_right]; lra|].
  intros [[Low%Z.leb_le High%Z.ltb_lt]%andb_prop Later%IH]%andb_prop. cbn [fold_right].
  assert (0 <= IZR block /\ IZR block + 1 <= 10 ^ 50); [|lra].
  rewrite (pow_IZR 10 50), <- plus_IZR. split; apply IZR_le; lia.
Qed.

Lemma long_fraction n d tops bottoms :
  ((0 <=? n)%Z && are_blocks tops && are_blocks bottoms)%bool = true ->
  Q2R (n # d + 1) <= (IZR n + behind_the_point tops) / (IZR (Z.pos d) + behind_the_point bottoms)
  <= Q2R (n + 1 # d).
Proof.
  intros [[Sign%Z.leb_le%IZR_le Top%blocks_are_small]%andb_prop Bottom%blocks_are_small]%andb_prop.
  assert (0 < IZR (Z.pos d)) by now apply IZR_lt.
  unfold Q2R. cbn [Qnum Qden]. rewrite Pos2Z.inj_add, !plus_IZR.
  split; apply Rmult_le_compat; try lra;
    (apply Rinv_le_contravar || (left; apply Rinv_0_lt_compat)); lra.
Qed.
