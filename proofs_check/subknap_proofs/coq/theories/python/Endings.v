(* Rules for code of which we know what its result satisfies, but not what it is, and the facts
   about `sorted`, `max` and heaps that rest on a total order. They know no function of the
   engine. *)

From Coq Require Import Reals ZArith List Sorted Permutation Lra Lia.
From SubKnap Require Import Python Statements CodeStatements Candidates PythonFacts.
Import ListNotations.

(** * Calls and loops *)

(* The call ends without an exception, and P holds of its result. *)
Definition ends {X} (call : result X) (P : X -> Prop) := exists x, call = Ok x /\ P x.

(* A method without a result ends, and P holds of its object. *)
Notation changes call P := (ends call (fun outcome : unit * _ => P (snd outcome))).

Lemma ends_Ok {X} (x : X) (P : X -> Prop) : P x -> ends (Ok x) P.
Proof. now exists x. Qed.

Lemma ends_in {X} (call : result X) x : ends call (eq x) -> call = Ok x.
Proof. now intros (y & -> & ->). Qed.

Lemma ends_weaken {X} call (P Q : X -> Prop) : ends call P -> (forall x, P x -> Q x) -> ends call Q.
Proof. intros (x & -> & Holds) Weaker. apply ends_Ok. auto. Qed.

Lemma ends_line {X Y} (first : result X) x (rest : X -> result Y) Q :
  first = Ok x -> ends (rest x) Q -> ends (bind first rest) Q.
Proof. now intros ->. Qed.

Lemma ends_bind {X Y} (P : X -> Prop) first (rest : X -> result Y) Q :
  ends first P -> (forall x, P x -> ends (rest x) Q) -> ends (bind first rest) Q.
Proof. intros (x & -> & Holds) Rest. now apply Rest. Qed.

(* [holds n state]: the invariant, with at most n rounds to come. *)
Lemma ends_while {V Y} (holds : nat -> V -> Prop) n fuel state body (Q : Y -> Prop) :
  holds n state -> (n < fuel)%nat ->
  (forall again n state, holds n state ->
     (forall m next, holds m next -> (m < n)%nat -> ends (again next) Q) ->
     ends (body again state) Q) ->
  ends (while_loop fuel state body) Q.
Proof.
  intros Holds Enough Round. revert n state Holds Enough.
  induction fuel as [|fuel IH]; intros n state Holds Enough; [lia|].
  apply (Round _ n _ Holds). intros m next Later Fewer. apply (IH m); [assumption | lia].
Qed.

(* [holds todo state]: the invariant, with these elements to come. *)
Lemma ends_for {W X V Y} (holds : list W -> V -> Prop) (g : W -> X) todo state body after
    (Q : Y -> Prop) :
  holds todo state ->
  (forall again x todo state, holds (x :: todo) state ->
     (forall next, holds todo next -> ends (again next) Q) -> ends (body (g x) again state) Q) ->
  (forall state, holds [] state -> ends (after state) Q) ->
  ends (for_loop (iterate (map g todo)) state body after) Q.
Proof.
  intros Holds Round After. revert state Holds.
  induction todo as [|x todo IH]; intros state Holds;
    [now apply After | now apply (Round _ x todo)].
Qed.

Lemma comprehension_of {X Y} (h : X -> Y) (keep : X -> bool) xs each :
  (forall x, In x xs -> each x = Ok (if keep x then Some (h x) else None)) ->
  comprehension (iterate xs) each = Ok (map h (filter keep xs)).
Proof.
  intros Each. rewrite <- (comprehension_filter (fun x => x) h keep xs each Each).
  now rewrite map_id.
Qed.

Lemma comprehension_keeps {X} (keep : X -> bool) xs each :
  (forall x, In x xs -> each x = Ok (if keep x then Some x else None)) ->
  comprehension (iterate xs) each = Ok (filter keep xs).
Proof. intros Each. now rewrite (comprehension_of (fun x => x) keep), map_id. Qed.

Lemma comprehension_all {X Y} (h : X -> Y) xs :
  comprehension (iterate xs) (fun x => Ok (Some (h x))) = Ok (map h xs).
Proof. unfold iterate. induction xs as [|x xs IH]; cbn; now rewrite ?IH. Qed.

Lemma comprehension_ends {X Y} (P : Y -> Prop) (xs : list X) each :
  (forall x, In x xs -> exists y, each x = Ok (Some y) /\ P y) ->
  ends (comprehension (iterate xs) each) (fun ys => length ys = length xs /\ Forall P ys).
Proof.
  induction xs as [|x xs IH]; intros Each; [now apply ends_Ok|].
  destruct (Each x) as (y & Made & Holds); [now left|]. eapply ends_line; [exact Made|].
  eapply ends_bind; [apply IH; auto with datatypes|]. intros ys [Length All].
  apply ends_Ok. cbn. auto.
Qed.

(** * Lists *)

Lemma subscript_inside {X} (xs : list X) i :
  (0 <= i < len xs)%Z -> ends (subscript xs i) (fun x => In x xs).
Proof.
  unfold len. intros Range. destruct (nth_error xs (Z.to_nat i)) as [x|] eqn:Found.
  - exists x.
    split; [apply (subscript_nth _ _ (Z.to_nat i)); [lia|easy] | eauto using nth_error_In].
  - apply nth_error_None in Found. lia.
Qed.

Lemma place_last {X} (xs : list X) x : place (xs ++ [x]) (0 - 1) = length xs.
Proof.
  unfold place, len. rewrite length_app. cbn [length]. destruct (Z.ltb_spec (0 - 1) 0); lia.
Qed.

Lemma subscript_last {X} (xs : list X) x : subscript (xs ++ [x]) (0 - 1) = Ok x.
Proof.
  unfold subscript, len. rewrite place_last, nth_error_app2, Nat.sub_diag, length_app by lia.
  cbn [nth_error length]. now destruct (Z.ltb_spec (0 - 1) (- Z.of_nat (length xs + 1))); [lia|].
Qed.

Lemma firstn_all_of_first {X} (xs ys : list X) : firstn (length xs) (xs ++ ys) = xs.
Proof. induction xs; cbn; congruence. Qed.

Lemma slice_but_last {X} (xs : list X) x : slice (xs ++ [x]) 0 (0 - 1) = xs.
Proof. unfold slice. rewrite place_last. apply firstn_all_of_first. Qed.

Lemma slice_up_to {X} (xs : list X) k : slice xs 0 (Z.of_nat k) = firstn k xs.
Proof. unfold slice. now rewrite (place_from_start xs (Z.of_nat k)), Nat2Z.id by lia. Qed.

Lemma slice_from {X} (xs : list X) k : slice xs (Z.of_nat k) (len xs) = skipn k xs.
Proof. unfold slice, len. now rewrite !place_from_start, !Nat2Z.id, firstn_all by lia. Qed.

Lemma len_ints A : len (ints A) = Z.of_nat (length A).
Proof. unfold len, ints. now rewrite length_map. Qed.

Lemma slice_first A later : slice (ints (A ++ later)) 0 (len (ints A)) = ints A.
Proof.
  unfold len. rewrite slice_up_to. unfold ints. rewrite map_app. apply firstn_all_of_first.
Qed.

Lemma is_filled_snoc {X} (xs : list X) x : is_filled (xs ++ [x]) = true.
Proof. now destruct xs. Qed.

(** * Total orders *)

Definition at_most {X} (less : X -> X -> bool) a b := less b a = false.

Record is_order {X} (less : X -> X -> bool) := {
  less_at_most : forall a b, less a b = true -> at_most less a b;
  at_most_trans : forall a b c, at_most less a b -> at_most less b c -> at_most less a c;
  at_most_antisym : forall a b, at_most less a b -> at_most less b a -> a = b
}.

Lemma at_most_refl {X} less (a : X) : is_order less -> at_most less a a.
Proof. intros Order. destruct (less a a) eqn:Less; [now apply Order | exact Less]. Qed.

Definition real_less (x y : R) := if Rlt_dec x y then true else false.

Lemma real_less_spec x y : BoolSpec (x < y) (y <= x) (real_less x y).
Proof. unfold real_less. destruct Rlt_dec; constructor; lra. Qed.

Lemma real_at_most x y : at_most real_less x y <-> x <= y.
Proof. unfold at_most. destruct (real_less_spec y x); split; (easy || lra). Qed.

Lemma real_order : is_order real_less.
Proof.
  split; intros a b; [|intros c|]; rewrite ?real_at_most; [|lra..].
  destruct (real_less_spec a b); [lra | easy].
Qed.

Lemma int_order : is_order Z.ltb.
Proof. unfold at_most. split; unfold at_most; intros; rewrite ?Z.ltb_ge, ?Z.ltb_lt in *; lia. Qed.

Section Lexicographic.
Context {X Y} (less : X -> X -> bool) (then_less : Y -> Y -> bool) (First : is_order less).

Lemma lexicographic_at_most a b :
  at_most (lexicographic less then_less) a b <->
  at_most less (fst a) (fst b) /\ (fst a = fst b -> at_most then_less (snd a) (snd b)).
Proof.
  pose proof (at_most_antisym _ First (fst a) (fst b)) as Same.
  pose proof (at_most_refl _ (fst a) First) as Reflexive. unfold at_most, lexicographic in *.
  destruct (less (fst b) (fst a)); [easy|].
  destruct (less (fst a) (fst b)) eqn:Less; intuition congruence.
Qed.

Lemma lexicographic_order : is_order then_less -> is_order (lexicographic less then_less).
Proof.
  intros Second. split.
  - intros a b. unfold at_most, lexicographic. destruct (less (fst a) (fst b)) eqn:Less.
    + now rewrite (less_at_most _ First _ _ Less).
    + destruct (less (fst b) (fst a)); [easy | apply Second].
  - intros a b c. rewrite !lexicographic_at_most. intros [AB TiedAB] [BC TiedBC].
    split; [now apply (at_most_trans _ First _ (fst b))|]. intros Same.
    assert (fst a = fst b) by (apply First; congruence).
    apply (at_most_trans _ Second _ (snd b)); [auto | apply TiedBC; congruence].
  - intros [a a'] [b b']. rewrite !lexicographic_at_most. cbn. intros [AB TiedAB] [BA TiedBA].
    assert (a = b) by now apply First. f_equal; [assumption | apply Second; auto].
Qed.

End Lexicographic.

Section Ordered.
Context {X} (less : X -> X -> bool) (Order : is_order less).

Lemma below_all a b xs :
  at_most less a b -> Forall (at_most less b) xs -> Forall (at_most less a) xs.
Proof. intros Least. apply Forall_impl. intros c. now apply Order. Qed.

Lemma heappop_least heap :
  heap <> [] -> exists x rest,
  heappop less heap = Ok (x, rest) /\ Permutation heap (x :: rest) /\ Forall (at_most less x) rest.
Proof.
  induction heap as [|x heap IH]; [easy|]. intros _. cbn [heappop].
  destruct heap as [|next heap]; [now exists x, []|].
  destruct IH as (y & rest & -> & Same & Least); [easy|]. destruct (less y x) eqn:Less.
  - exists y, (x :: rest). split; [reflexivity|]. split; [rewrite Same; apply perm_swap|].
    constructor; [now apply Order | assumption].
  - exists x, (next :: heap). repeat split; [reflexivity|].
    apply (Permutation_Forall (Permutation_sym Same)). eauto using below_all.
Qed.

Lemma insert_Permutation x xs : Permutation (x :: xs) (insert_sorted less x xs).
Proof.
  induction xs as [|y xs IH]; cbn; [|destruct (less y x)]; try reflexivity.
  rewrite <- IH. apply perm_swap.
Qed.

Lemma sorted_Permutation xs : Permutation xs (sorted less xs).
Proof. induction xs; [reflexivity|]. cbn. rewrite <- insert_Permutation. now constructor. Qed.

Lemma sorted_ascends xs : StronglySorted (at_most less) (sorted less xs).
Proof.
  induction xs as [|x xs IH]; [constructor|]. cbn. fold (sorted less xs).
  induction IH as [|y ys Ascends IH Least]; cbn; [repeat constructor|].
  destruct (less y x) eqn:Less; constructor; eauto using SSorted_cons, below_all.
  apply (Permutation_Forall (insert_Permutation x ys)). constructor; [now apply Order | assumption].
Qed.

Lemma max_is_largest xs default :
  xs <> [] \/ default <> None ->
  ends (extreme xs default (fun x y => less y x) (fun x => Ok x))
    (fun most => forall x, In x xs -> at_most less x most).
Proof.
  destruct xs as [|best xs]; [destruct default; [intros _; now apply ends_Ok | tauto]|].
  intros _. cbn [extreme bind]. revert best. induction xs as [|y xs IH]; intros best.
  { apply ends_Ok. intros x [<-|[]]. now apply at_most_refl. }
  cbn [leader bind]. destruct (less best y) eqn:Less; (eapply ends_weaken; [apply IH|]);
    intros most Largest x [<-|[<-|Later]]; auto with datatypes.
  - apply (at_most_trans _ Order _ y); [now apply Order | auto with datatypes].
  - apply (at_most_trans _ Order _ best); auto with datatypes.
Qed.

End Ordered.

Lemma ascending_snoc {X} (before : X -> X -> Prop) xs x :
  StronglySorted before (xs ++ [x]) -> StronglySorted before xs /\ forall y, In y xs -> before y x.
Proof.
  induction xs as [|z xs IH]; [now repeat constructor|].
  intros [[Ascends Last]%IH [Least Below%Forall_inv]%Forall_app]%StronglySorted_inv.
  split; [now constructor|]. intros y [<-|Later]; auto.
Qed.
