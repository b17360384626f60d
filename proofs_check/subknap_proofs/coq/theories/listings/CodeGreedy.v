(* The listings of greedy.py compute the greedy order and Algorithms 1 and 2. *)

From Coq Require Import Reals ZArith List Permutation Lra Lia.
From SubKnap Require Import Python Listings Statements CodeStatements Basics PythonFacts Candidates.
From SubKnap Require Import CodeProblem.
Import ListNotations.

Section Greedy.
Context I fuel p (Given : presents I fuel p).

(* The loop's variables are the prefix and the remaining items. *)
Inductive ordering : nat -> prefix R * list Z -> stream (py_Step R) -> Prop :=
  ordering_state U G : candidates I U G ->
  ordering (length U) ((py_Problem_f R p, ints G), ints U) (steps I G (greedy_order I U G)).

Lemma greedy_order_listing U G :
  candidates I U G ->
  py_greedy_order reals fuel p (ints U) (ints G) = steps I G (greedy_order I U G).
Proof.
  intros Open. unfold py_greedy_order. run. rewrite sorted_ints by apply Open.
  eapply (while_rule ordering); [now constructor | |].
  { eapply Nat.le_lt_trans; [eapply candidates_length, Open | apply Given]. }
  clear U G Open. intros again n state y [U G Open] Again. run.
  destruct U as [|first others]; [reflexivity|]. run.
  line by apply (max_is_densest I G); [intros i Hi; now run|].
  pose proof (densest_In I G first others) as Inside. run.
  rewrite greedy_order_step by eauto with listings. cbn [steps]. f_equal. run.
  eapply Again; [constructor; eauto with listings|].
  apply Nat.le_succ_l, Nat.eq_le_incl, without_length; eauto with listings.
Qed.

Lemma greedy_order_listing_from_nothing U :
  candidates I U [] -> py_greedy_order reals fuel p (ints U) [] = steps I [] (greedy_order I U []).
Proof. apply (greedy_order_listing U []). Qed.

Definition prefix_and_miss (outcome : list item * option item) :=
  let (G, missed) := outcome in
  (ints G, option_map (fun i => py_Step_new R (Z.of_nat i) (gain I i G) (f I G)) missed).

(* The loop's variables are the prefix and its size. *)
Inductive packing B : stream (py_Step R) -> list Z * R -> result _ -> Prop :=
  packing_state G order used : incl order (N I) -> used = size I G ->
  packing B (steps I G order) (ints G, used) (Ok (prefix_and_miss (pack_until_miss I B G order))).

Lemma up_to_candidates B : candidates I (up_to I B) [].
Proof. apply candidates_filter, candidates_start, Given. Qed.

Lemma greedy_order_inside U G : candidates I U G -> incl (greedy_order I U G) (N I).
Proof.
  intros Open i Hi. apply (Permutation_in (l' := U)) in Hi;
    eauto using greedy_order_Permutation with listings.
Qed.

(* Algorithms 1 and 2 take the greedy order from any source. The engine brings its own. *)
Definition gives_the_order (source : py_Problem R -> list Z -> list Z -> stream (py_Step R)) :=
  forall U, candidates I U [] -> source p (ints U) [] = steps I [] (greedy_order I U []).

Lemma greedy_prefix_listing source B :
  gives_the_order source ->
  py_greedy_prefix_in_full reals fuel p B source = Ok (prefix_and_miss (greedy_prefix I B)).
Proof.
  intros Source. unfold py_greedy_prefix_in_full. run. rewrite Source by apply up_to_candidates.
  apply (for_rule (packing B)).
  { apply (packing_state B []); [apply greedy_order_inside, up_to_candidates | reflexivity]. }
  intros xs state y [G [|i order] used Inside ->]; [reflexivity|].
  apply incl_cons_inv in Inside as [Hi Later]. intros again Again. cbn [pack_until_miss].
  assert (Size : size I (G ++ [i]) = size I G + s I i) by (rewrite size_app; cbn; lra).
  run. cases; [|reflexivity]. apply Again. constructor; [assumption | lra].
Qed.

Lemma missed_inside B G i : greedy_prefix I B = (G, Some i) -> In i (N I).
Proof.
  unfold greedy_prefix. generalize (greedy_order_inside _ _ (up_to_candidates B)).
  generalize (greedy_order I (up_to I B) []). intros order. generalize (@nil item).
  induction order as [|j order IH]; [easy|]. intros before [Hj Later]%incl_cons_inv.
  cbn [pack_until_miss]. destruct Rle_dec; [now apply IH | congruence].
Qed.

Lemma mgreedy_listing_with source B :
  gives_the_order source -> py_mgreedy_in_full reals fuel p B source = Ok (ints (mgreedy I B)).
Proof.
  intros Source. unfold py_mgreedy_in_full, mgreedy. line by now apply greedy_prefix_listing.
  destruct (greedy_prefix I B) as [G [i|]] eqn:Prefix; [|reflexivity].
  apply missed_inside in Prefix. cbn [prefix_and_miss option_map]. run. now cases.
Qed.

Lemma agreedy_listing_with source B :
  gives_the_order source -> py_agreedy_in_full reals fuel p B source = Ok (ints (agreedy I B)).
Proof.
  intros Source. unfold py_agreedy_in_full, agreedy. line by now apply greedy_prefix_listing.
  destruct (greedy_prefix I B) as [G [i|]] eqn:Prefix; [|reflexivity].
  cbn [prefix_and_miss option_map]. run. now cases.
Qed.

Lemma mgreedy_listing B : py_mgreedy reals fuel p B = Ok (ints (mgreedy I B)).
Proof. exact (mgreedy_listing_with _ B greedy_order_listing_from_nothing). Qed.

Lemma agreedy_listing B : py_agreedy reals fuel p B = Ok (ints (agreedy I B)).
Proof. exact (agreedy_listing_with _ B greedy_order_listing_from_nothing). Qed.

End Greedy.
