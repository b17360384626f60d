(* The facts about the greedy order on which the engine's shortcuts rest. No code occurs here.

   A trail is a beginning of the greedy order. It stays one when items outside it are discarded. A
   swap item gains more than the trail before it is worth. It is larger than each item of that
   trail, so its miss discards none of them. After a calm trail no swap item comes, so the last
   swap item of a calm trail leads the starting policy. *)

From Coq Require Import Reals Wf_nat List Sorted Permutation Lra Lia.
From SubKnap Require Import Statements Basics Candidates.
Import ListNotations.

(** * Filters *)

Lemma filter_filter {X} (p q : X -> bool) xs :
  filter p (filter q xs) = filter (fun x => q x && p x)%bool xs.
Proof. induction xs as [|x xs IH]; cbn; [|destruct (q x); cbn; rewrite IH]; reflexivity. Qed.

Lemma filter_commutes {X} (p q : X -> bool) xs : filter p (filter q xs) = filter q (filter p xs).
Proof. rewrite !filter_filter. apply filter_ext. intros x. apply Bool.andb_comm. Qed.

Lemma filter_stricter {X} (p q : X -> bool) xs :
  (forall x, In x xs -> p x = true -> q x = true) -> filter p (filter q xs) = filter p xs.
Proof.
  intros Stricter. rewrite filter_filter. apply filter_ext_in. intros x Hx.
  pose proof (Stricter x Hx) as Implies.
  destruct (p x); [now rewrite Implies | apply Bool.andb_false_r].
Qed.

Lemma filter_all {X} (p : X -> bool) xs : (forall x, In x xs -> p x = true) -> filter p xs = xs.
Proof.
  induction xs as [|x xs IH]; intros All; cbn; now rewrite ?All, ?IH by auto with datatypes.
Qed.

Lemma filter_Permutation {X} (p : X -> bool) xs ys :
  Permutation xs ys -> Permutation (filter p xs) (filter p ys).
Proof. induction 1; cbn; repeat destruct (p _); eauto using Permutation. Qed.

Lemma filter_shorter {X} (p : X -> bool) xs : (length (filter p xs) <= length xs)%nat.
Proof. induction xs as [|x xs IH]; cbn; [|destruct (p x); cbn]; lia. Qed.

Definition outside (G U : list item) := filter (fun i => negb (is_in i G)) U.

Lemma outside_In i G U : In i (outside G U) <-> In i U /\ ~ In i G.
Proof.
  unfold outside. now rewrite filter_In, Bool.negb_true_iff, <- Bool.not_true_iff_false, is_in_In.
Qed.

Lemma outside_nil U : outside [] U = U.
Proof. now apply filter_all. Qed.

Lemma outside_same G G' U : equal_sets G G' -> outside G U = outside G' U.
Proof.
  intros Same. apply filter_ext. intros i. f_equal. apply Bool.eq_iff_eq_true.
  now rewrite !is_in_In.
Qed.

Lemma outside_snoc G i U : without i (outside G U) = outside (G ++ [i]) U.
Proof.
  rewrite without_filter. unfold outside. rewrite filter_filter. apply filter_ext. intros j.
  rewrite <- Bool.negb_orb. f_equal. apply Bool.eq_iff_eq_true.
  rewrite Bool.orb_true_iff, !is_in_In, Nat.eqb_eq, in_app_iff. cbn. intuition congruence.
Qed.

Lemma outside_cons G i U : outside G (without i U) = outside (i :: G) U.
Proof.
  rewrite (outside_same (i :: G) (G ++ [i])) by (intros j; rewrite in_app_iff; cbn; tauto).
  rewrite <- outside_snoc, !without_filter. apply filter_commutes.
Qed.

Lemma smaller_than_In I i j U : In j (smaller_than I i U) <-> In j U /\ s I j < s I i.
Proof. unfold smaller_than. rewrite filter_In. destruct Rlt_dec; intuition discriminate. Qed.

Lemma smaller_than_without I i U : smaller_than I i (without i U) = smaller_than I i U.
Proof.
  rewrite without_filter. apply filter_stricter. intros j _.
  destruct (Nat.eqb_spec j i) as [->|]; [|easy]. now destruct Rlt_dec; [lra|].
Qed.

Lemma candidates_outside I U G :
  candidates I U [] -> NoDup G -> incl G (N I) -> candidates I (outside G U) G.
Proof.
  intros Open Distinct Inside. split; try assumption; [apply ascending_filter, Open | |];
    intros i [Hi New]%outside_In; [now apply Open | assumption].
Qed.

Section Trails.
Context I (Valid : valid I).

(** * Gains and densities *)

Lemma value_grows A T : incl A T -> incl T (N I) -> f I A <= f I T.
Proof. apply Valid. Qed.

Lemma empty_value : f I [] = 0.
Proof. apply Valid. Qed.

Lemma positive_size i : In i (N I) -> s I i > 0.
Proof. apply Valid. Qed.

Lemma first_gain i : gain I i [] = f I [i].
Proof. unfold gain. rewrite empty_value. cbn. lra. Qed.

Lemma snoc_inside G i : incl G (N I) -> In i (N I) -> incl (G ++ [i]) (N I).
Proof. auto using incl_app, incl_cons, incl_nil_l. Qed.

Lemma gain_falls i A T : In i (N I) -> incl A T -> incl T (N I) -> gain I i T <= gain I i A.
Proof.
  intros Hi Part Inside. pose proof (snoc_inside A i (incl_tran Part Inside) Hi) as Added.
  destruct Valid as [(_ & _ & _ & _ & Submodular) _]. specialize (Submodular _ _ Added Inside).
  assert (f I (T ++ [i]) <= f I ((A ++ [i]) ++ T)).
  { apply value_grows; [|now apply incl_app]. intros j. rewrite !in_app_iff. tauto. }
  assert (f I A <= f I (intersection (A ++ [i]) T)).
  { apply value_grows; [|now apply intersection_incl].
    intros j Hj. apply intersection_In. auto with datatypes. }
  unfold gain. lra.
Qed.

Lemma density_falls i A T :
  In i (N I) -> incl A T -> incl T (N I) -> density I T i <= density I A i.
Proof.
  intros Hi Part Inside. apply Rmult_le_compat_r; [|now apply gain_falls].
  now apply Rlt_le, Rinv_0_lt_compat, positive_size.
Qed.

Lemma gain_by_density G i : In i (N I) -> gain I i G = density I G i * s I i.
Proof. intros Positive%positive_size. unfold density. field. lra. Qed.

Lemma size_at_least G : incl G (N I) -> 0 <= size I G /\ forall j, In j G -> s I j <= size I G.
Proof.
  unfold size. induction G as [|i G IH]; cbn; [split; [lra | easy]|].
  intros [Positive%positive_size [Sum Each]%IH]%incl_cons_inv. split; [lra|].
  intros j [<-|Hj%Each]; lra.
Qed.

(** * The greedy choice *)

Definition beats G i j :=
  density I G j < density I G i \/ density I G j = density I G i /\ (i <= j)%nat.
Definition best G U i := In i U /\ forall j, In j U -> beats G i j.

Lemma densest_best G others : forall first,
  StronglySorted lt (first :: others) -> best G (first :: others) (densest I G first others).
Proof.
  intros first Ascending. split; [apply densest_In|]. revert first Ascending. unfold densest, beats.
  induction others as [|i others IH]; intros first Ascending; [intros j [<-|[]]; now right|].
  apply StronglySorted_inv in Ascending as [Later [Earlier Least]%Forall_cons_iff].
  cbn [fold_left]. destruct Rlt_dec as [Denser|NotDenser].
  - intros j [<-|Hj]; [|now apply IH]. left. destruct (IH i Later i) as [|[]]; [now left | lra..].
  - assert (Rest : StronglySorted lt (first :: others)) by now constructor; [inversion Later|].
    intros j [<-|[<-|Hj]]; [apply IH; auto with datatypes | | apply IH; auto with datatypes].
    destruct (IH first Rest first) as [|[]]; [now left | left; lra |].
    destruct (Req_dec (density I G i) (density I G first)); [right; split; [lra|lia] | left; lra].
Qed.

Lemma best_exists U G : candidates I U G -> U = [] \/ exists i, best G U i.
Proof. intros Open. destruct U; [now left|]. right. eexists. apply densest_best, Open. Qed.

Lemma best_comes_first U G i :
  candidates I U G -> best G U i ->
  greedy_order I U G = i :: greedy_order I (without i U) (G ++ [i]).
Proof.
  intros Open [Hi Beats]. destruct U as [|first others]; [easy|].
  rewrite greedy_order_step by eapply candidates_distinct, Open.
  destruct (densest_best G others first) as [Chosen%Beats Beaten]; [apply Open|].
  replace (densest I G first others) with i; [reflexivity|].
  destruct Chosen as [|[]], (Beaten i Hi) as [|[]]; (lra || now apply Nat.le_antisymm).
Qed.

Lemma best_of_fewer G U V i : best G U i -> incl V U -> In i V -> best G V i.
Proof. intros [_ Beats] Fewer Hi. split; auto. Qed.

Lemma best_is_densest G U i j : best G U i -> In j U -> density I G j <= density I G i.
Proof. intros [_ Beats] [|[]]%Beats; lra. Qed.

(* Induction along the greedy order. *)
Lemma along_the_order (P : list item -> list item -> Prop) :
  (forall G, P [] G) ->
  (forall U G i, candidates I U G -> best G U i -> P (without i U) (G ++ [i]) -> P U G) ->
  forall U G, candidates I U G -> P U G.
Proof.
  intros Empty Step U. induction U as [U IH] using (induction_ltof1 _ (@length item)).
  intros G Open.
  destruct (best_exists U G Open) as [->|[i Best]]; [apply Empty|].
  apply (Step U G i Open Best), IH; [|apply candidates_take; [assumption | apply Best]].
  apply remove_length_lt, Best.
Qed.

(* It does not matter in which order the items of G were packed. *)
Lemma order_on_same_items U G :
  candidates I U G -> forall G', candidates I U G' -> equal_sets G G' ->
  greedy_order I U G = greedy_order I U G'.
Proof.
  revert U G. apply (along_the_order (fun U G => forall G', _ -> _ -> _ = _)); [reflexivity|].
  intros U G i Open Best IH G' Open' Same.
  assert (Added : forall j, equal_sets (G ++ [j]) (G' ++ [j])).
  { intros j k. now rewrite !in_app_iff, (Same k). }
  assert (Dense : forall j, In j U -> density I G' j = density I G j).
  { intros j Hj. unfold density, gain.
    rewrite (f_same_items I G G'), (f_same_items I (G ++ [j]) (G' ++ [j]));
      try apply Valid; try apply Added; try apply snoc_inside; (easy || now apply Open'). }
  assert (Best' : best G' U i).
  { split; [apply Best|]. intros j Hj. unfold beats. rewrite !Dense; now try apply Best. }
  rewrite (best_comes_first U G i), (best_comes_first U G' i) by assumption.
  f_equal. apply IH; [apply candidates_take; [assumption | apply Best] | apply Added].
Qed.

(** * Trails *)

Inductive trail U : list item -> Prop :=
| trail_start : candidates I U [] -> trail U []
| trail_step G i : trail U G -> best G (outside G U) i -> trail U (G ++ [i]).

Lemma trail_open U G : trail U G -> candidates I (outside G U) G.
Proof.
  induction 1 as [Open|G i _ IH [Hi _]]; [now rewrite outside_nil|].
  rewrite <- outside_snoc. now apply candidates_take.
Qed.

Lemma trail_inside U G : trail U G -> candidates I U [] /\ incl G U.
Proof.
  induction 1 as [|G i _ [Open IH] [[Hi _]%outside_In _]];
    auto using incl_app, incl_cons, incl_nil_l.
Qed.

Lemma trail_goes_on U G i :
  trail U G -> best G (outside G U) i ->
  greedy_order I (outside G U) G = i :: greedy_order I (outside (G ++ [i]) U) (G ++ [i]).
Proof. intros Open%trail_open Best. rewrite <- outside_snoc. now apply best_comes_first. Qed.

Lemma trail_order U G : trail U G -> greedy_order I U [] = G ++ greedy_order I (outside G U) G.
Proof.
  induction 1 as [|G i Trail IH Best]; [now rewrite outside_nil|].
  now rewrite IH, (trail_goes_on U G i), <- app_assoc.
Qed.

Lemma best_stays G U keep i :
  best G (outside G U) i -> keep i = true -> best G (outside G (filter keep U)) i.
Proof.
  intros Best Kept. unfold outside. rewrite filter_commutes.
  apply (best_of_fewer _ _ _ _ Best); [apply incl_filter|]. apply filter_In.
  now split; [apply Best|].
Qed.

Lemma trail_stays U keep G :
  trail U G -> (forall i, In i G -> keep i = true) -> trail (filter keep U) G.
Proof.
  induction 1 as [|G i _ IH Best]; intros Kept; constructor;
    auto using candidates_filter, best_stays with datatypes.
Qed.

Lemma trail_is_dense U G :
  trail U G -> forall j, In j (outside G U) -> density I G j * size I G <= f I G.
Proof.
  induction 1 as [|G i Trail IH Best]; intros j Hj; [rewrite empty_value; cbn; lra|].
  rewrite <- outside_snoc in Hj. apply without_In in Hj as [Hj _].
  destruct (trail_open U G Trail) as [_ Items _ _ Inside]. pose proof (Items i (proj1 Best)) as Hi.
  pose proof (snoc_inside G i Inside Hi) as Longer.
  apply Rle_trans with (density I G i * size I (G ++ [i])).
  - apply Rmult_le_compat_r; [now apply size_at_least|].
    apply Rle_trans with (density I G j); [|now apply (best_is_densest _ _ _ _ Best)].
    apply density_falls; auto with datatypes.
  - specialize (IH i (proj1 Best)). pose proof (gain_by_density G i Hi) as Gain.
    unfold gain in Gain. rewrite size_app. cbn. lra.
Qed.

(* Lemma 4.2 (i), for any item that is left. *)
Lemma swap_item_is_larger U G x j :
  trail U G -> In x (outside G U) -> f I G < gain I x G -> In j G -> s I j < s I x.
Proof.
  intros Trail Hx Swaps Hj. pose proof (trail_is_dense U G Trail x Hx) as Dense.
  destruct (trail_open U G Trail) as [_ Items _ _ Inside]. apply Items in Hx.
  pose proof (value_grows [] G (incl_nil_l G) Inside) as Worth. rewrite empty_value in Worth.
  rewrite gain_by_density in Swaps by assumption. apply positive_size in Hx.
  apply (size_at_least G Inside) in Hj. assert (0 < density I G x) by nra. nra.
Qed.

(** * The head of the starting policy *)

Inductive calm U : list item -> Prop :=
| calm_end G : (forall j, In j (outside G U) -> gain I j G <= f I G) -> calm U G
| calm_step G i : best G (outside G U) i -> gain I i G <= f I G -> calm U (G ++ [i]) -> calm U G.

Lemma calm_from_the_start U : candidates I U [] -> calm U [] -> U = [].
Proof.
  intros Open Calm.
  assert (Swaps : forall j, In j (outside [] U) -> ~ gain I j [] <= f I []).
  { intros j [Hj%Open%Valid _]%outside_In. rewrite first_gain, empty_value. lra. }
  inversion Calm as [G Small|G i [Hi _] Small _]; [|now apply Swaps in Hi].
  rewrite outside_nil in *. destruct U as [|j U]; [reflexivity|].
  destruct (Swaps j); auto with datatypes.
Qed.

(* The early stop: gains only fall, and the value only grows. *)
Lemma no_swap_to_come k U G :
  candidates I U G -> (forall j, In j U -> gain I j G <= f I G) ->
  last_swap I G (greedy_order I U G) k = k.
Proof.
  revert U G. apply (along_the_order (fun U G => _ -> _ = _)); [reflexivity|].
  intros U G i Open Best IH Small. rewrite (best_comes_first U G i) by assumption. cbn [last_swap].
  destruct Best as [Hi _]. destruct Rgt_dec; [apply Small in Hi; lra|].
  apply IH. intros j [Hj _]%without_In. specialize (Small j Hj).
  assert (Longer : incl (G ++ [i]) (N I)) by (apply snoc_inside; now apply Open).
  assert (gain I j (G ++ [i]) <= gain I j G)
    by (apply gain_falls; eauto using candidates_In with datatypes).
  assert (f I G <= f I (G ++ [i])) by (apply value_grows; auto with datatypes). lra.
Qed.

Lemma calm_has_no_swap U G k :
  calm U G -> trail U G -> last_swap I G (greedy_order I (outside G U) G) k = k.
Proof.
  induction 1 as [G Small|G i Best Small _ IH]; intros Trail.
  - apply no_swap_to_come; auto using trail_open.
  - rewrite (trail_goes_on U G i) by assumption. cbn [last_swap].
    destruct Rgt_dec; [lra|]. apply IH. now constructor.
Qed.

(* x is the last swap item of the greedy order of U, and the items of G come before it. *)
Record leads U G x := {
  leads_trail : trail U G;
  leads_best : best G (outside G U) x;
  leads_swaps : f I G < gain I x G;
  leads_calm : calm U (G ++ [x])
}.

Lemma leads_exists U : candidates I U [] -> U = [] \/ exists G x, leads U G x.
Proof.
  intros Open.
  assert (Found : forall V G, candidates I V G -> V = outside G U -> trail U G ->
    calm U G \/ exists G x, leads U G x).
  { apply (along_the_order (fun V G => _ -> _ -> _ \/ _)).
    - intros G Empty _. left. apply calm_end. now rewrite <- Empty.
    - intros V G i _ Best IH -> Trail.
      destruct IH as [Calm|]; [apply outside_snoc | now constructor | | now right].
      destruct (Rlt_or_le (f I G) (gain I i G)); [right; now exists G, i|].
      left. now apply (calm_step U G i). }
  destruct (Found U [] Open); auto using outside_nil, trail_start, calm_from_the_start.
Qed.

Lemma last_swap_app A later : forall G k,
  last_swap I G (A ++ later) k = last_swap I (G ++ A) later (last_swap I G A k).
Proof.
  induction A as [|i A IH]; intros G k; [now rewrite app_nil_r|].
  cbn [app last_swap]. now rewrite IH, <- app_assoc.
Qed.

Lemma leads_place U G x : leads U G x -> last_swap I [] (greedy_order I U []) 0 = length G.
Proof.
  intros [Trail Best Swaps Calm].
  rewrite (trail_order U G), last_swap_app, (trail_goes_on U G x) by assumption.
  cbn [app last_swap]. destruct Rgt_dec; [|lra]. apply calm_has_no_swap; [|constructor]; assumption.
Qed.

(* What the second loop of Algorithm 4 means to try: first the items that were passed over. *)
Definition plan U packed passed := passed ++ greedy_order I (outside passed U) (packed ++ passed).

Lemma plan_nil U packed : plan U packed [] = greedy_order I U packed.
Proof. unfold plan. now rewrite outside_nil, app_nil_r. Qed.

Lemma plan_cons U packed i passed :
  plan U packed (i :: passed) = i :: plan (without i U) (packed ++ [i]) passed.
Proof. unfold plan. now rewrite outside_cons, <- app_assoc. Qed.

Lemma leads_policy U G x : leads U G x -> starting_policy I U = x :: plan (without x U) [x] G.
Proof.
  intros Leads. unfold starting_policy, plan. rewrite (leads_place U G x Leads).
  destruct Leads as [Trail Best _ _].
  pose proof (trail_open _ _ (trail_step _ _ _ Trail Best)) as Open.
  assert (Turned : Permutation (G ++ [x]) (x :: G)) by apply Permutation_app_comm.
  assert (Same : equal_sets (G ++ [x]) (x :: G)) by now split; apply Permutation_in.
  rewrite (trail_order U G), (trail_goes_on U G x), outside_cons by assumption.
  rewrite <- (outside_same _ _ U Same), (order_on_same_items _ _ Open (x :: G)); [| |assumption].
  - cbn [app]. generalize (greedy_order I (outside (G ++ [x]) U) (x :: G)). clear.
    intros later. rewrite !skipn_app, (firstn_app (length G)), skipn_all, firstn_all, Nat.sub_diag.
    rewrite (skipn_all2 G) by lia. replace (length G + 1 - length G)%nat with 1%nat by lia.
    cbn. now rewrite app_nil_r.
  - rewrite (outside_same _ _ U Same). apply candidates_outside; [now apply (trail_inside U G) | |].
    + apply (Permutation_NoDup Turned), Open.
    + intros j Hj%Same. now apply (chosen_inside _ _ _ Open).
Qed.

Lemma leads_inside U G x :
  leads U G x -> In x U /\ NoDup G /\ incl G (without x U) /\ forall j, In j G -> s I j < s I x.
Proof.
  intros [Trail [Hx _] Swaps _]. pose proof Hx as [Inside New]%outside_In.
  repeat split; [assumption | apply (trail_open U G Trail) | | eauto using swap_item_is_larger].
  intros j Hj. apply without_In. split; [now apply (trail_inside U G) | congruence].
Qed.

End Trails.
