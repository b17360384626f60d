(* Every axiom of the kernel holds in the model, so the replayed proofs assume nothing.

   `certify` writes the axiom X of kernel/axioms.py into Signature.v as law_X, and asks this file
   for X_holds. A failure is reported by the name of its lemma, so each axiom has one of its own, in
   the same order. Most proofs only unfold a definition: the model was made to fit the axioms. *)

From Coq Require Import Reals ZArith List Bool Permutation Lra Lia.
From SubKnap Require Import Statements Signature.
From SubKnap Require Import ModelNumbers ModelSets ModelInstance ModelAlgorithms Model.

(* Opens the statement of an axiom, with each symbol replaced by its meaning. *)
Ltac law :=
  red; match goal with |- ?claim => let plain := eval meanings in claim in change plain end.

(** * Numbers *)

Lemma signs_holds (W : world) : law_signs (model W).
Proof. law. intros a b. repeat split; intros [|]; nra. Qed.

Lemma inverse_holds (W : world) : law_inverse (model W).
Proof. law. exact Rinv_r. Qed.

Lemma positive_part_holds (W : world) : law_positive_part (model W).
Proof. law. intros a. now destruct Rge_dec. Qed.

Lemma exp_tangent_holds (W : world) : law_exp_tangent (model W).
Proof. law. intros a. apply Rle_ge, exp_ineq1_le. Qed.

Lemma exp_positive_holds (W : world) : law_exp_positive (model W).
Proof. law. exact exp_pos. Qed.

Lemma exp_addition_holds (W : world) : law_exp_addition (model W).
Proof. law. exact exp_plus. Qed.

Lemma lambert_holds (W : world) : law_lambert (model W).
Proof. law. exact lambert_spec. Qed.

Lemma growth_holds (W : world) : law_growth (model W).
Proof.
  law. intros c z. unfold growth. rewrite Rminus_0_l.
  split; intros Case; destruct Req_EM_T; (contradiction || now field).
Qed.

Lemma root_holds (W : world) : law_root (model W).
Proof.
  law. intros c z [Range _]. destruct (root_spec c); [lra|]. repeat split; (assumption || lra).
Qed.

Lemma alpha_holds (W : world) : law_alpha (model W).
Proof. law. reflexivity. Qed.

(** * Finite sets *)

Lemma in_ground_set_holds (W : world) : law_in_ground_set (model W).
Proof. law. reflexivity. Qed.

Lemma in_empty_holds (W : world) : law_in_empty (model W).
Proof. law. discriminate. Qed.

Lemma in_plus_holds (W : world) : law_in_plus (model W).
Proof. law. intros. apply in_add. Qed.

Lemma in_union_holds (W : world) : law_in_union (model W).
Proof. law. intros. apply orb_true_iff. Qed.

Lemma in_common_holds (W : world) : law_in_common (model W).
Proof. law. intros. apply andb_true_iff. Qed.

Lemma in_minus_holds (W : world) : law_in_minus (model W).
Proof. law. intros. apply in_except. Qed.

Lemma in_first_holds (W : world) : law_in_first (model W).
Proof. law. intros. apply Z.leb_le. Qed.

Lemma in_up_to_holds (W : world) : law_in_up_to (model W).
Proof. law. intros. unfold up_to'. now destruct Rle_dec. Qed.

Lemma in_smaller_holds (W : world) : law_in_smaller (model W).
Proof. law. intros. unfold smaller_than', common. rewrite andb_true_iff. now destruct Rlt_dec. Qed.

Lemma subset_holds (W : world) : law_subset (model W).
Proof. law. intros x A T [Subset Inside]. exact (Subset x Inside). Qed.

Lemma not_subset_holds (W : world) : law_not_subset (model W).
Proof.
  law. intros A T. pose proof (elements_In (except A T)) as Outside.
  destruct (elements (except A T)) as [|y]; [left | right].
  - intros x Inside. destruct (T x) eqn:Missing; [reflexivity|].
    exfalso. apply (Outside x), in_except. now rewrite Missing.
  - apply in_except, Outside. now left.
Qed.

Lemma same_items_holds (W : world) : law_same_items (model W).
Proof. law. intros A T [Forth Back]. apply same_set. split; [apply Forth | apply Back]. Qed.

Lemma finite_holds (W : world) : law_finite (model W).
Proof. law. split; [unfold count; lia | apply count_empty]. Qed.

Lemma count_holds (W : world) : law_count (model W).
Proof.
  law. intros A x Fresh. unfold count, names. rewrite (elements_add A x Fresh).
  cbn [map length]. lia.
Qed.

Lemma place_holds (W : world) : law_place (model W).
Proof.
  law. intros x. destruct (in_split _ _ (listing_In x)) as (before & after & Split).
  unfold listed. rewrite count_everything, (place_split _ _ _ Split), Split. split.
  - clear. induction before; cbn [app length]; lia.
  - rewrite Z.add_simpl_l, Nat2Z.id. apply nth_middle.
Qed.

Lemma listed_holds (W : world) : law_listed (model W).
Proof.
  law. intros j. rewrite count_everything. intros Range. unfold listed.
  destruct (@nth_split _ (Z.to_nat (j - 1)) (@listing W) any_element)
    as (before & after & Split & Length); [lia|].
  rewrite (place_split _ _ _ Split). lia.
Qed.

(** * The instance *)

Lemma size_positive_holds (W : world) : law_size_positive (model W).
Proof. law. apply s_positive. Qed.

Lemma size_holds (W : world) : law_size (model W).
Proof. law. split; [apply total_empty | apply size_add]. Qed.

Lemma normalized_holds (W : world) : law_normalized (model W).
Proof. law. apply value_empty. Qed.

Lemma monotone_holds (W : world) : law_monotone (model W).
Proof.
  law. intros A T Subset. apply (setting_valid W); [|apply names_incl].
  apply incl_map. intros x. rewrite !elements_In. apply Subset.
Qed.

Lemma submodular_holds (W : world) : law_submodular (model W).
Proof. law. apply value_submodular. Qed.

Lemma valuable_holds (W : world) : law_valuable (model W).
Proof. law. apply value_single. Qed.

Lemma gain_holds (W : world) : law_gain (model W).
Proof. law. reflexivity. Qed.

Lemma gains_holds (W : world) : law_gains (model W).
Proof.
  law. intros A x T. split; [apply total_empty | apply (total_add (fun y => gain' W y T))].
Qed.

Lemma density_holds (W : world) : law_density (model W).
Proof. law. intros x A. unfold density'. pose proof (s_positive W x). field. lra. Qed.

Lemma curvature_holds (W : world) : law_curvature (model W).
Proof.
  law. intros x. fold (@single W). rewrite curvature_share, !share_times_value.
  pose proof (share_least W x). pose proof (value_single W x). split; [nra | reflexivity].
Qed.

(** * The greedy algorithms *)

Lemma densest_holds (W : world) : law_densest (model W).
Proof. law. intros A T x. apply best_spec. Qed.

Lemma greedy_order_holds (W : world) : law_greedy_order (model W).
Proof. law. repeat split. now apply grown_step. Qed.

Lemma cutoff_holds (W : world) : law_cutoff (model W).
Proof.
  law. intros b j. split.
  - intros [Range Fits]%(cutoff_fits W). split; [lia | exact Fits].
  - intros ([Range _]%(cutoff_fits W) & Index & Fits).
    destruct (Z.eq_dec j 0); [lia|]. apply cutoff_longest; [lia | exact Fits].
Qed.

Lemma mgreedy_holds (W : world) : law_mgreedy (model W).
Proof.
  law. intros b _. unfold mgreedy_set, kept_or_missed, kept, missed, prefix, single.
  destruct Z.eq_dec; [|destruct Rge_dec]; tauto.
Qed.

Lemma agreedy_holds (W : world) : law_agreedy (model W).
Proof.
  law. intros b _. unfold agreedy_set, kept_or_missed, kept, missed, prefix, single.
  destruct Z.eq_dec; [|destruct Rge_dec]; tauto.
Qed.

Lemma indispensable_holds (W : world) : law_indispensable (model W).
Proof. law. reflexivity. Qed.

(** * The quantities of Section 3 *)

Lemma optimal_gains_holds (W : world) : law_optimal_gains (model W).
Proof.
  law. intros j. split; [reflexivity|]. intros High. unfold optimal_gains.
  rewrite (recur_step _ _ j High). now destruct (world_OPT W _).
Qed.

Lemma delta_holds (W : world) : law_delta (model W).
Proof. law. intros j Room. unfold delta, prefix. now field. Qed.

Lemma decay_holds (W : world) : law_decay (model W).
Proof.
  law. intros l j. unfold decay. split; [apply recur_start; lia|]. intros Later.
  rewrite recur_step, Zplus_minus by lia. now replace (j - l - 1)%Z with (j - 1 - l)%Z by lia.
Qed.

Lemma omega_holds (W : world) : law_omega (model W).
Proof. law. intros l j. unfold omega, prefix. destruct Z_le_dec; [destruct Rlt_dec|]; tauto. Qed.

Lemma omegas_holds (W : world) : law_omegas (model W).
Proof. law. intros m j. split; [reflexivity | exact (recur_step _ _ m)]. Qed.

Lemma reach_holds (W : world) : law_reach (model W).
Proof.
  law. intros j. unfold reach, prefix.
  split; intros Case; destruct Req_EM_T; (contradiction || reflexivity || now field).
Qed.

(** * The policy *)

Lemma last_swap_holds (W : world) : law_last_swap (model W).
Proof.
  law. intros U j. destruct (last_index_spec (swap_test W U) (count U - 1)) as [Passes Last].
  fold (swap_index W U) in *. split.
  - destruct Passes as [|[]]; [now left | right]. repeat split; (assumption || lia).
  - intros (Low & High & Swaps). destruct (Last j); [lia | assumption | contradiction].
Qed.

Lemma starting_holds (W : world) : law_starting (model W).
Proof.
  law. intros U j. split; [reflexivity|]. split; intros Range; apply starting_spec; lia.
Qed.

Lemma policy_start_holds (W : world) : law_policy_start (model W).
Proof. law. intros t ->. repeat split. Qed.

Lemma policy_attempt_holds (W : world) : law_policy_attempt (model W).
Proof. law. intros t _. unfold attempt, planned. destruct empty_dec; tauto. Qed.

Lemma policy_step_holds (W : world) : law_policy_step (model W).
Proof.
  law. intros t High. rewrite (state_next _ _ t High). generalize (state_at W (world_B W) t).
  intros now. unfold advance. destruct empty_dec; [|destruct Rle_dec]; repeat split; contradiction.
Qed.

Lemma rounds_cost_holds (W : world) : law_rounds_cost (model W).
Proof. law. intros m. split; [reflexivity | exact (recur_step _ _ m)]. Qed.

Lemma evaluations_holds (W : world) : law_evaluations (model W).
Proof.
  law. intros t. split; [now intros -> | intros High].
  rewrite (evaluations_next _ _ t High), (state_next _ _ t High). unfold attempt_cost.
  destruct empty_dec; [|destruct Rle_dec]; split; intros Case; (tauto || lia).
Qed.

(** * The tightness instance *)

Lemma power_holds (W : world) : law_power (model W).
Proof. law. intros j. split; [reflexivity | exact (recur_step _ _ j)]. Qed.

Lemma worth_holds (W : world) : law_worth (model W).
Proof.
  law. intros x. unfold worth.
  destruct Z_le_dec; [|destruct Z.eq_dec]; repeat split; intros; exfalso; lia.
Qed.

Lemma small_worth_holds (W : world) : law_small_worth (model W).
Proof.
  law. intros A x. split; [apply total_empty|]. intros Fresh. unfold worth, small_worth.
  rewrite (total_add _ A x Fresh). split; intros Case; destruct Z_le_dec; (contradiction || lra).
Qed.

Lemma phi_holds (W : world) : law_phi (model W).
Proof. law. intros A _. unfold phi. now destruct (A (listed (_ + 1))), (A (listed (_ + 2))). Qed.
