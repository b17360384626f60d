(* The interface can be met. F looks up the values of f, and the gains are their own ceilings. If
   all values are multiples of 1/D, each such multiple is given the denominator D. *)

From Coq Require Import Reals ZArith List Lra Lia.
From SubKnap Require Import Python Statements CodeStatements EngineStatements Basics Trails.
From SubKnap Require Import EngineKeys.
Import ListNotations.

Definition over (denominator : option Z) x :=
  match denominator with
  | Some D =>
      let top := Int_part (x * IZR D) in
      if Req_EM_T (x * IZR D) (IZR top) then Some (top, D) else None
  | None => None
  end.

Lemma multiple_has_a_ratio D x k : x * IZR D = IZR k -> over (Some D) x <> None.
Proof.
  intros Multiple. cbn. rewrite Multiple. destruct Req_EM_T as [|Other]; [easy|]. destruct Other.
  apply Rle_antisym; [now apply IZR_le, floor_at_least, Rle_refl | apply floor_bounds].
Qed.

Definition looked_up I (denominator : option Z) : set_function R := {|
  f_value A := Ok (f I (map Z.to_nat A));
  f_is_exact := if denominator then true else false; f_denominator := denominator; f_unit := 1;
  f_single_ceilings _ := Ok (map (fun i => f I [i]) (N I));
  f_batches _ := true; f_screens _ := true;
  f_ceiling G i := Ok (gain I (Z.to_nat i) (map Z.to_nat G))
|}.

Lemma items_of_ints A : map Z.to_nat (ints A) = A.
Proof. induction A as [|i A IH]; cbn; [|rewrite Nat2Z.id; f_equal]; easy. Qed.

Theorem engine_interface_can_be_met_holds : engine_interface_can_be_met.
Proof.
  intros I denominator (_ & _ & Empty & Monotone & _) Common.
  exists (over denominator), (looked_up I denominator).
  assert (Gains : forall i G, is_subset I (i :: G) ->
    roundable (over denominator) (looked_up I denominator) (gain I i G)).
  { intros i G [Distinct Inside] Exact. destruct denominator as [D|]; [|easy].
    destruct (Common D eq_refl) as [_ Multiples].
    destruct (Multiples (i :: G)) as [after After]; [now split|].
    destruct (Multiples G) as [before Before];
      [split; [now inversion Distinct | now apply incl_cons_inv in Inside]|].
    apply (multiple_has_a_ratio _ _ (after - before)). unfold gain.
    rewrite minus_IZR, (f_same_items I _ (i :: G)); [lra | assumption.. |]. intros j.
    rewrite in_app_iff. cbn. tauto. }
  split; [|split; [|do 2 (split; [easy|])]].
  - intros x top bottom Ratio. destruct denominator as [D|]; [|easy]. cbn in Ratio.
    destruct Req_EM_T as [Multiple|]; [|easy]. injection Ratio as <- <-. split; [now apply Common|].
    split; [assumption|]. intros k. apply (multiple_has_a_ratio _ _ (Int_part (x * IZR D) * k)).
    rewrite mult_IZR, <- Multiple. ring.
  - split; try easy.
    + intros A _. cbn. now rewrite items_of_ints.
    + exists (fun i => f I [i]). split; [reflexivity|]. intros i Hi.
      repeat split; [cbn; lra | | easy].
      replace (f I [i]) with (gain I i []) by (unfold gain; cbn; lra).
      apply Gains. split; [now repeat constructor | now intros j [<-|[]]].
    + intros i G Subset _. exists (gain I i G). cbn. rewrite items_of_ints, Nat2Z.id.
      repeat split; [cbn; lra | auto].
  - destruct denominator as [D|]; [|easy]. split; [reflexivity|]. intros k.
    apply (multiple_has_a_ratio _ _ (k * D)). now rewrite mult_IZR.
Qed.
