(* `lazy_order` gives the steps of the greedy order, one search after another. So the listings of
   Algorithms 1 and 2 may draw on it, and `order_and_policy` finds Algorithm 3's result. *)

From Coq Require Import Reals ZArith List Permutation Lra Lia.
From SubKnap Require Import Python Listings Engine Statements CodeStatements EngineStatements.
From SubKnap Require Import Basics PythonFacts Endings Candidates CodeProblem CodeGreedy CodePolicy.
From SubKnap Require Import Trails EngineSetting EngineKeys Stock EngineQueue.
Import ListNotations.

Section Order.
Context {W : setting} {K : keyed}.

Lemma rounds_suffice U G : candidates I U G -> (length U < fuel)%nat.
Proof. intros Few%candidates_length. pose proof (presents_fuel _ _ _ presented). lia. Qed.

Lemma spare_suffices U G : candidates I U G -> (length U <= length (N I) * length (N I))%nat.
Proof. intros Few%candidates_length. nia. Qed.

(* The item that was found joins the prefix. *)
Lemma stock_after_adding {limit fork spare G U es replaced i} :
  candidates I U G -> In i U -> stock limit fork spare G (without i U) es replaced ->
  stock limit fork spare (G ++ [i]) (without i U) es replaced.
Proof.
  intros Open Hi Stock. apply (stock_later Stock);
    [now apply candidates_take | auto with datatypes | apply Rle_refl | apply Stock].
Qed.

Inductive ordering spare : nat -> prefix R * py_Candidates R -> stream (py_Step R) -> Prop :=
  ordering_state U G fresh border es replaced q :
    stores fresh None 0 border es replaced q -> stock None 0 spare G U es replaced ->
    ordering spare (length U) ((objective, ints G), q) (steps I G (greedy_order I U G)).

Theorem lazy_order_runs U G :
  candidates I U G ->
  py_lazy_order numbers fuel problem (ints U) (ints G) = steps I G (greedy_order I U G).
Proof.
  intros Open. unfold py_lazy_order. rewrite keys_made, (prefix_of U), singles_given by assumption.
  tidy.
  rewrite first_entries_runs by apply Open. cbn [py_candidates_of bind].
  pose proof (first_stock None (length U) G U eq_refl Open (Nat.le_add_r _ _)) as Stock.
  rewrite filter_all in Stock by reflexivity.
  pose proof (spare_suffices U G Open) as Spare.
  eapply (while_rule (ordering (length U))); [|apply (rounds_suffice U G Open)|].
  { econstructor; [now apply (fresh_queue True) | exact Stock]. }
  revert Spare. generalize (length U). clear U G Open Stock.
  intros spare Spare again n state y [U G fresh border es replaced q Stores Stock] Again.
  destruct (take_densest_runs Stores Stock Spare)
    as ([step q'] & -> & border' & es' & replaced' & Stores' & Found).
  destruct Stock as [_ Open _ _ _ _].
  destruct Found as [(-> & -> & _)|(i & Best & -> & Stock & _)]; [reflexivity|].
  rewrite (best_comes_first I U G i) by assumption. destruct Best as [Hi _].
  cbn [steps]. unfold step_of. tidy. rewrite (added U) by assumption. f_equal.
  eapply Again; [econstructor; eauto using stock_after_adding | now apply remove_length_lt].
Qed.

Lemma lazy_order_is_a_source : gives_the_order I problem (py_lazy_order numbers fuel).
Proof. intros U. apply (lazy_order_runs U []). Qed.

Theorem lazy_mgreedy_runs B : py_lazy_mgreedy numbers fuel problem B = Ok (ints (mgreedy I B)).
Proof.
  eapply bind_Ok; [exact (mgreedy_listing_with _ _ _ presented _ B lazy_order_is_a_source) | easy].
Qed.

Theorem lazy_agreedy_runs B : py_lazy_agreedy numbers fuel problem B = Ok (ints (agreedy I B)).
Proof.
  eapply bind_Ok; [exact (agreedy_listing_with _ _ _ presented _ B lazy_order_is_a_source) | easy].
Qed.

(* The loop's variables are the order so far, and k. *)
Inductive scanning : stream (py_Step R) -> list Z * Z -> result (list Z * list Z) -> Prop :=
  scanning_state G order k whole : whole = G ++ order ->
  scanning (steps I G order) (ints G, Z.of_nat k)
    (Ok (ints whole, ints (led_by (last_swap I G order k) whole))).

Theorem order_and_policy_runs :
  py_order_and_policy numbers fuel problem =
  Ok (ints (greedy_order I (N I) []), ints (starting_policy I (N I))).
Proof.
  unfold py_order_and_policy. rewrite (presents_items _ _ _ presented), lazy_order_is_a_source
    by apply all_candidates.
  apply (for_rule scanning); [now apply (scanning_state [] _ 0)|].
  intros xs state y [G [|i order] k whole ->]; cbn [steps last_swap].
  - now rewrite app_nil_r, <- led_by_slices, app_assoc.
  - intros again Again. tidy. rewrite ints_snoc, len_ints.
    destruct (real_less_spec (f I G) (gain I i G)), Rgt_dec; try lra;
      apply Again; constructor; now rewrite <- app_assoc.
Qed.

End Order.
