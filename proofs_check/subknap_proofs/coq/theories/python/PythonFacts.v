(* Rules for the constructs of Python.v, on lists of items. They know no listing. *)

From Coq Require Import Reals ZArith List Sorted Lra Lia.
From SubKnap Require Import Python Statements CodeStatements Basics.
Import ListNotations.

(** * Sequences and loops *)

Lemma bind_Ok {X Y} `{can_fail Y} (first : result X) x (rest : X -> Y) y :
  first = Ok x -> rest x = y -> bind first rest = y.
Proof. now intros ->. Qed.

(* [ends n state y]: from this state the loop gives y, after at most n more rounds. *)
Lemma while_rule {V Y} `{can_fail Y} (ends : nat -> V -> Y -> Prop) fuel n state body y :
  ends n state y -> (n < fuel)%nat ->
  (forall again n state y, ends n state y ->
     (forall m next z, ends m next z -> (m < n)%nat -> again next = z) -> body again state = y) ->
  while_loop fuel state body = y.
Proof.
  intros Ends Enough Round. revert n state y Ends Enough.
  induction fuel as [|fuel IH]; intros n state y Ends Enough; [lia|].
  apply (Round _ n _ _ Ends). intros m next z Later Fewer. apply (IH m); [assumption | lia].
Qed.

Lemma for_rule {X V Y} `{can_fail Y} (ends : stream X -> V -> Y -> Prop) xs state body after y :
  ends xs state y ->
  (forall xs state y, ends xs state y ->
     match xs with
     | Stop => after state = y
     | Yield x rest =>
         forall again, (forall next z, ends rest next z -> again next = z) -> body x again state = y
     | Throw _ => False
     end) ->
  for_loop xs state body after = y.
Proof.
  intros Ends Round. revert state y Ends.
  induction xs as [|x rest IH|e]; intros state y Ends; apply Round in Ends; cbn; auto. easy.
Qed.

Lemma comprehension_filter {W X Y} (g : W -> X) (h : W -> Y) (keep : W -> bool) U each :
  (forall i, In i U -> each (g i) = Ok (if keep i then Some (h i) else None)) ->
  comprehension (iterate (map g U)) each = Ok (map h (filter keep U)).
Proof.
  induction U as [|i U IH]; intros Each; [reflexivity|]. cbn. fold (iterate (map g U)).
  rewrite Each, IH by auto with datatypes. cbn. now destruct (keep i).
Qed.

Lemma comprehension_map {W X Y} (g : W -> X) (h : W -> Y) U each :
  (forall i, In i U -> each (g i) = Ok (Some (h i))) ->
  comprehension (iterate (map g U)) each = Ok (map h U).
Proof.
  intros Each. rewrite (comprehension_filter g h (fun _ => true)) by assumption.
  do 2 f_equal. clear. induction U; cbn; congruence.
Qed.

Lemma enumerate_seq {X} (g : item -> X) n : forall start,
  enumerate (iterate (map g (seq start n))) (Z.of_nat start) =
  iterate (map (fun i => (Z.of_nat i, g i)) (seq start n)).
Proof.
  unfold iterate. induction n as [|n IH]; intros start; [reflexivity|].
  cbn [seq map fold_right enumerate]. rewrite <- IH. do 2 f_equal. lia.
Qed.

Lemma strict_zip_map {W X Y} (g : W -> X) (h : W -> Y) U :
  strict_zip (map g U) (map h U) = iterate (map (fun i => (g i, h i)) U).
Proof. induction U as [|i U IH]; [reflexivity|]. cbn. now rewrite IH. Qed.

(** * Lists *)

Lemma ints_snoc A i : ints A ++ [Z.of_nat i] = ints (A ++ [i]).
Proof. unfold ints. now rewrite map_app. Qed.

Lemma ints_NoDup A : NoDup A -> NoDup (ints A).
Proof.
  induction 1 as [|i A New _ IH]; constructor; [|assumption].
  intros (j & ->%Nat2Z.inj & Inside)%in_map_iff. contradiction.
Qed.

Lemma is_filled_ints A : is_filled (ints A) = is_filled A.
Proof. now destruct A. Qed.

Lemma place_from_start {X} (xs : list X) i : (0 <= i)%Z -> place xs i = Z.to_nat i.
Proof. intros. unfold place. destruct (Z.ltb_spec i 0); lia. Qed.

Lemma subscript_nth {X} (xs : list X) i k x :
  i = Z.of_nat k -> nth_error xs k = Some x -> subscript xs i = Ok x.
Proof.
  intros -> Found. unfold subscript, len. rewrite place_from_start, Nat2Z.id, Found by lia.
  now destruct (Z.ltb_spec (Z.of_nat k) (- Z.of_nat (length xs))); [lia|].
Qed.

Lemma subscript_after done i rest j :
  j = Z.of_nat (length done) -> subscript (ints (done ++ i :: rest)) j = Ok (Z.of_nat i).
Proof.
  intros Place. apply (subscript_nth _ _ _ _ Place), map_nth_error.
  now rewrite nth_error_app2, Nat.sub_diag.
Qed.

Lemma subscript_head i rest : subscript (ints (i :: rest)) 0 = Ok (Z.of_nat i).
Proof. reflexivity. Qed.

Lemma slice_ints A start stop a b :
  start = Z.of_nat a -> stop = Z.of_nat b ->
  slice (ints A) start stop = ints (skipn a (firstn b A)).
Proof.
  intros -> ->. unfold slice, ints.
  now rewrite !place_from_start, !Nat2Z.id, firstn_map, skipn_map by lia.
Qed.

Lemma list_remove_ints U i :
  NoDup U -> In i U -> list_remove (ints U) (Z.of_nat i) = Ok (ints (without i U)).
Proof.
  unfold ints, without. induction 1 as [|j U New _ IH]; [easy|]. intros Inside. cbn.
  destruct (Z.eqb_spec (Z.of_nat j) (Z.of_nat i)), (Nat.eq_dec i j); try lia.
  - subst. now rewrite notin_remove.
  - rewrite IH; [reflexivity|]. destruct Inside; congruence.
Qed.

Lemma sorted_ints U : StronglySorted lt U -> sorted Z.ltb (ints U) = ints U.
Proof.
  unfold sorted, ints. induction 1 as [|i U _ IH Least]; [reflexivity|]. cbn. rewrite IH.
  destruct Least as [|j U Less]; [reflexivity|]. cbn.
  now destruct (Z.ltb_spec (Z.of_nat j) (Z.of_nat i)); [lia|].
Qed.

(** * Numbers *)

Lemma quotient_positive x y : y > 0 -> quotient reals x y = Ok (x / y).
Proof. intros. unfold quotient. cbn. now destruct Req_EM_T; [lra|]. Qed.

Lemma max_is_densest I G first others key :
  (forall i, In i (first :: others) -> key (Z.of_nat i) = Ok (density I G i)) ->
  extreme (ints (first :: others)) None (fun x y => num_ltb reals y x) key =
  Ok (Z.of_nat (densest I G first others)).
Proof.
  intros Key. cbn. rewrite Key by now left. cbn.
  pose proof (fun i Inside => Key i (or_intror Inside)) as Later. clear Key. revert first.
  unfold densest. induction others as [|i others IH]; intros first; [reflexivity|].
  cbn. rewrite Later by now left. cbn. destruct Rlt_dec; apply IH; intros; apply Later; now right.
Qed.

Lemma min_below_default xs default :
  (forall x, In x xs -> x <= default) ->
  extreme xs (Some default) (num_ltb reals) Ok = Ok (fold_right Rmin default xs).
Proof.
  destruct xs as [|best xs]; intros Below; [reflexivity|]. cbn.
  specialize (Below best (or_introl eq_refl)). revert best Below.
  induction xs as [|x xs IH]; intros best Below; cbn; [now rewrite Rmin_left|].
  rewrite Rmin_assoc. destruct Rlt_dec; rewrite IH by lra; do 2 f_equal; symmetry.
  - apply Rmin_right. lra.
  - apply Rmin_left. lra.
Qed.
