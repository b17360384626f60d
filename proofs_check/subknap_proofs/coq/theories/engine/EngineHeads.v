(* `_Heads`: after a walk, the last fork is the head of the starting policy, also after misses.

   The path is a trail, and the forks are its swap items. A walk stops when no item is left, or when
   no single value exceeds the value of the path; either way the trail is calm. For each fork, the
   queue and its record still hold a valid entry for every smaller item that was left at that place.
   A miss discards all else, so `rewind` gives a valid queue for the trail before the fork. *)

From Coq Require Import Reals ZArith List Sorted Permutation Lra Lia.
From SubKnap Require Import Python Listings Engine Statements CodeStatements EngineStatements.
From SubKnap Require Import Basics PythonFacts Endings Candidates CodeProblem Trails EngineSetting.
From SubKnap Require Import EngineKeys Stock EngineQueue EngineOrder.
Import ListNotations.

(* A change of one field writes all fields anew, so these must be worked out first, and at once. *)
Ltac open_heads :=
  lazy beta iota zeta delta [py__Heads_problem py__Heads_singles py__Heads_candidates py__Heads_path
    py__Heads_order py__Heads_forks py__Heads_most py__Heads_by_worth]; tidy.

Section Heads.
Context {W : setting} {K : keyed}.
Notation n := (length (N I)).
Notation heads_of := (py__Heads_new R problem singles).

(** * The forks *)

(* The trail, its forks, the size of the last swap item, and a bound on the marks. *)
Inductive forked U (es replaced : list entry) :
    list item -> list (Z * Z * R * Z) -> R -> nat -> Prop :=
| no_fork last : candidates I U [] -> forked U es replaced [] [] 0 last
| plain_step G forks fork last i :
    forked U es replaced G forks fork last -> best I G (outside G U) i -> gain I i G <= f I G ->
    forked U es replaced (G ++ [i]) forks fork last
| swap_step G forks fork mark last x :
    forked U es replaced G forks fork mark -> best I G (outside G U) x -> f I G < gain I x G ->
    (mark <= last)%nat ->
    stand_for G fork (outside G (under (Some (s I x)))) (saved (s I x) mark es replaced) ->
    forked U es replaced (G ++ [x]) (forks ++ [(Z.of_nat x, len (ints G), fork, Z.of_nat mark)])
      (s I x) last.

Lemma forked_trail {U es replaced G forks fork last} :
  forked U es replaced G forks fork last -> trail I U G.
Proof. induction 1; now constructor. Qed.

Lemma fork_is_smaller {U es replaced G forks fork last x} :
  forked U es replaced G forks fork last -> In x (outside G U) -> f I G < gain I x G ->
  0 <= fork < s I x.
Proof.
  intros Forked Hx Swaps. pose proof (forked_trail Forked) as Trail.
  pose proof (trail_open _ _ _ Trail) as Open.
  assert (fork = 0 \/ exists j, In j G /\ fork = s I j) as [->|(j & Hj & ->)].
  { clear - Forked. induction Forked as [|? ? ? ? ? _ [|(j & ? & ?)]|]; eauto 6 with datatypes. }
  - apply (candidates_In _ _ _ _ Open), (positive_size _ is_valid) in Hx. lra.
  - split; [|now apply (swap_item_is_larger _ is_valid U G)].
    now apply Rlt_le, (positive_size _ is_valid), (chosen_inside _ _ _ Open).
Qed.

(* The forks outlast any change of the queue that saves the same, and the loss of other items. *)
Lemma forked_anew {U es replaced es' replaced' G forks fork last} :
  forked U es replaced G forks fork last -> forall last' keep, (last <= last')%nat ->
  saves_the_same fork last es replaced es' replaced' -> (forall i, In i G -> keep i = true) ->
  forked (filter keep U) es' replaced' G forks fork last'.
Proof.
  induction 1 as [| G forks fork last i _ IH Best Plain
                  | G forks fork mark last x Forked IH Best Swaps Marks Stands];
    intros last' keep Later Saves Kept.
  - now apply no_fork, candidates_filter.
  - apply plain_step; auto using best_stays with datatypes.
  - pose proof (fork_is_smaller Forked (proj1 Best) Swaps). destruct Saves as [Length Saves].
    apply swap_step; [apply IH | apply best_stays | | lia |]; auto with datatypes.
    + split; [lia|]. intros size earlier Small Earlier. apply Saves; [lra | lia].
    + eapply stand_for_any_order; [apply Saves; [lra | assumption] | assumption].
Qed.

Lemma last_fork {U es replaced G forks fork last} :
  forked U es replaced G forks fork last -> calm I U G ->
  forks = [] /\ U = [] \/
  exists before x later earlier previous mark,
    G = before ++ later /\
    forks = earlier ++ [(Z.of_nat x, len (ints before), previous, Z.of_nat mark)] /\
    leads I U before x /\ forked U es replaced before earlier previous mark /\ (mark <= last)%nat /\
    stand_for before previous (outside before (under (Some (s I x))))
      (saved (s I x) mark es replaced).
Proof.
  induction 1 as [| G forks fork last i _ IH Best Plain
                  | G forks fork mark last x Forked _ Best Swaps Marks Stands];
    intros Calm.
  - left. split; [reflexivity | now apply (calm_from_the_start _ is_valid)].
  - destruct IH as [|(before & x & later & earlier & previous & mark & -> & Rest)];
      [now apply (calm_step _ _ _ i) | now left |].
    right. exists before, x, (later ++ [i]), earlier, previous, mark. now rewrite app_assoc.
  - right. exists G, x, [x], forks, fork, mark. eauto 9 using Build_leads, forked_trail.
Qed.

(** * The bound on the single values *)

Notation by_worth_order := (lexicographic real_less real_less).

Definition bounds_singles limit most := forall i, In i (under limit) -> single i <= most.

Definition ranks_singles limit (by_worth : list (R * R)) :=
  StronglySorted (at_most by_worth_order) by_worth /\ (length by_worth <= n)%nat /\
  forall i, In i (under limit) -> In (single i, s I i) by_worth.

Lemma under_In limit i : In i (under limit) <-> In i (N I) /\ below limit (s I i) = true.
Proof. apply filter_In. Qed.

Lemma lower_most_runs limit size q path order forks most by_worth :
  by_worth = [] \/ ranks_singles limit by_worth -> below limit size = true ->
  changes (py__Heads__lower_most numbers fuel (heads_of q path order forks most by_worth) size)
    (fun heads => exists most by_worth, heads = heads_of q path order forks most by_worth /\
       bounds_singles (Some size) most /\ ranks_singles (Some size) by_worth).
Proof.
  intros Ranked Small. cbv beta delta [py__Heads__lower_most].
  lazymatch goal with |- ends (if _ then _ else while_loop _ _ ?code) ?Q => set (body := code);
    assert (Loop : forall ranked, ranks_singles (Some size) ranked ->
      ends (while_loop fuel (heads_of q path order forks most ranked) body) Q) end.
  { intros ranked Ranks.
    apply (ends_while (fun rounds heads => exists ranked, length ranked = rounds /\
      heads = heads_of q path order forks most ranked /\
      ranks_singles (Some size) ranked) (length ranked));
      [eauto | pose proof (presents_fuel _ _ _ presented); destruct Ranks as (_ & Few & _); lia |].
    clear. intros again rounds heads (ranked & <- & -> & Ranks) Again. unfold body. open_heads.
    pose proof Ranks as (Ascends & Few & All).
    destruct ranked as [|[worth its] ranked _] using rev_ind.
    { apply ends_Ok. exists most, []. split; [reflexivity|].
      split; [now intros i []%All | assumption]. }
    rewrite is_filled_snoc, subscript_last, slice_but_last. tidy. rewrite length_app in *.
    cbn [length] in *.
    apply ascending_snoc in Ascends as [Ascends Last]. destruct (real_less_spec its size).
    - apply ends_Ok. do 2 eexists. split; [reflexivity|]. split; [|assumption].
      intros i [Before%Last|[[= -> _]|[]]]%All%in_app_or; [|lra].
      now apply (lexicographic_at_most _ _ real_order) in Before as [Before%real_at_most _].
    - apply (Again (length ranked)); [|lia]. exists ranked. repeat split; [assumption | lia |].
      intros i Hi. destruct (in_app_or _ _ _ (All i Hi)) as [|[[= _ ->]|[]]]; [assumption|].
      apply under_In in Hi as [_ Less%below_size]. lra. }
  clearbody body. open_heads. destruct by_worth as [|some by_worth]; tidy.
  - rewrite (presents_items _ _ _ presented).
    next by apply (comprehension_filter Z.of_nat (fun i => (single i, s I i))
      (fun i => below (Some size) (s I i))).
    { intros i Hi. rewrite size_of, (proj1 (single_given i Hi)) by assumption. cbn [below]. tidy.
      now destruct real_less. }
    apply Loop. split; [apply sorted_ascends, lexicographic_order; apply real_order|]. split.
    + rewrite <- sorted_Permutation, length_map. apply filter_shorter.
    + intros i Hi. now apply (Permutation_in _ (sorted_Permutation _ _)),
        (in_map (fun i => (single i, s I i))).
  - destruct Ranked as [[=]|(Ascends & Few & All)]. apply Loop. repeat split; [assumption..|].
    intros i [Hi Less%below_size]%under_In. apply All, under_In. split; [assumption|].
    apply (below_less _ _ _ Small). lra.
Qed.

(** * Walks and misses *)

Inductive walking limit spare G : py__Heads R -> Prop :=
  walking_state q forks most by_worth fork border es replaced :
    stores (forks = []) limit fork border es replaced q ->
    stock limit fork spare G (outside G (under limit)) es replaced ->
    forked (under limit) es replaced G forks fork (length replaced) ->
    bounds_singles limit most -> by_worth = [] \/ ranks_singles limit by_worth ->
    walking limit spare G (heads_of q (objective, ints G) (ints G) forks most by_worth).

(* Each miss discards an item, and leaves at most n more entries that no longer count. *)
Definition at_head limit heads :=
  exists spare G, walking limit spare G heads /\ calm I (under limit) G /\
    (spare + n * length (under limit) <= n * n)%nat.

Lemma early_stop limit most G :
  bounds_singles limit most -> incl G (N I) -> most <= f I G * IZR (f_unit objective) ->
  calm I (under limit) G.
Proof.
  intros Bound Inside Enough. apply calm_end. intros j [Hj _]%outside_In. specialize (Bound j Hj).
  apply under_In in Hj as [Hj _]. destruct (single_given j Hj) as (_ & Ceiling & _).
  apply Rle_trans with (gain I j []); [now apply (gain_falls _ is_valid)|].
  rewrite (first_gain _ is_valid). pose proof unit_at_least_1. nra.
Qed.

Lemma walk_runs limit spare G heads :
  walking limit spare G heads -> (spare + n * length (under limit) <= n * n)%nat ->
  changes (py__Heads_walk numbers fuel heads) (at_head limit).
Proof.
  intros Start Spare. cbv beta delta [py__Heads_walk].
  eapply (ends_while (fun rounds heads =>
    exists G, length (outside G (under limit)) = rounds /\ walking limit spare G heads));
    [eauto | destruct Start as [? ? ? ? ? ? ? ? _ []]; eauto using rounds_suffice |].
  clear G heads Start. intros again rounds heads (G & <- & Walking) Again.
  pose proof Walking as Stays. revert Stays.
  destruct Walking
    as [q forks most by_worth fork border es replaced Stores Stock Forked Bound Ranked].
  intros Stays. open_heads. pose proof Stock as [_ Open _ _ _ _]. next by apply (value_of _ _ Open).
  destruct (real_less_spec (f I G * IZR (f_unit objective)) most).
  2: { apply ends_Ok. exists spare, G. eauto using early_stop, chosen_inside. }
  call (eapply take_densest_runs; [exact Stores | exact Stock | lia])
    as [step q'] (border' & es' & replaced' & Stores' & Found).
  assert (Forked' : saves_the_same fork (length replaced) es replaced es' replaced' ->
                    forked (under limit) es' replaced' G forks fork (length replaced')).
  { intros Saves. rewrite <- (filter_all (fun _ => true) (under limit)) by reflexivity.
    apply (forked_anew Forked); [apply Saves | assumption | reflexivity]. }
  destruct Found
    as [(Empty & -> & Stock' & Saves%Forked')|(i & Best & -> & Stock' & Saves%Forked')].
  { apply ends_Ok. exists spare, G. split; [econstructor; eauto using stores_anyhow|].
    split; [|assumption]. apply calm_end. now rewrite Empty. }
  pose proof (proj1 Best) as Hi. pose proof (stock_below Stock Hi) as Small.
  assert (Next : forall heads, walking limit spare (G ++ [i]) heads ->
    changes (again heads) (at_head limit)).
  { intros next Walking. eapply Again; [eauto|]. rewrite <- outside_snoc.
    now apply remove_length_lt. }
  destruct Stores' as [heap waiting Same Low [High|[[]]]]. unfold step_of. tidy.
  rewrite size_of, (added _ _ _ Open), ints_snoc by eauto using candidates_In. tidy.
  pose proof (stock_after_adding Open Hi Stock') as Later. rewrite outside_snoc in Later.
  destruct (real_less_spec (f I G) (gain I i G)) as [Swaps|Plain]; apply Next.
  - destruct (fork_is_smaller Saves Hi Swaps) as [_ Larger].
    econstructor; try assumption; [constructor; eauto | |].
    + apply (stock_later Later); [apply Later | apply incl_refl | lra | assumption].
    + apply swap_step; auto.
      rewrite saved_at_the_end, <- (left_after_miss limit), <- smaller_than_without by auto.
      eapply stock_stands, (stock_after_miss (spare' := length es')); eauto. lia.
  - econstructor; try eassumption; [constructor; eauto | now apply plain_step].
Qed.

Lemma miss_runs limit spare before later x forks previous mark most by_worth
    q fork border es replaced :
  stores False limit fork border es replaced q ->
  stock limit fork spare (before ++ later) (outside (before ++ later) (under limit)) es replaced ->
  leads I (under limit) before x -> forked (under limit) es replaced before forks previous mark ->
  (mark <= length replaced)%nat ->
  stand_for before previous (outside before (under (Some (s I x))))
    (saved (s I x) mark es replaced) ->
  by_worth = [] \/ ranks_singles limit by_worth ->
  (spare + n * length (under limit) <= n * n)%nat ->
  changes (py__Heads_miss numbers fuel
            (heads_of q (objective, ints (before ++ later)) (ints (before ++ later))
               (forks ++ [(Z.of_nat x, len (ints before), previous, Z.of_nat mark)]) most by_worth))
    (at_head (Some (s I x))).
Proof.
  intros Stores [_ Few%candidates_length Known Record _ Length].
  intros Leads Forked Marks Stands Ranked Spare.
  destruct (leads_inside _ is_valid _ _ _ Leads) as (Hx & _ & _ & Smaller).
  destruct Leads as [Trail [Left _] Swaps _].
  pose proof (trail_open _ _ _ Trail) as Open. pose proof Hx as [Item Small]%under_In.
  pose proof (fork_is_smaller Forked Left Swaps) as Previous.
  rewrite <- (firstn_skipn mark replaced) in Record. apply Forall_app in Record as [Stays Returns].
  cbv beta delta [py__Heads_miss]. open_heads. rewrite subscript_last. tidy.
  rewrite slice_but_last, slice_first, (shortened _ _ _ Open), size_of by assumption. tidy.
  call (eapply discard_runs; eassumption) as [? discarded] Discarded.
  call (eapply rewind_runs; eassumption) as [? rewound] Rewound.
  call (apply (lower_most_runs limit); assumption)
    as [? heads] (most' & by_worth' & -> & Bound & Ranks).
  destruct (rewinding_saves_the_same (s I x) mark es replaced Marks) as [Cut Saves].
  set (returned := filter _ (skipn mark replaced)) in *.
  assert (Open' : candidates I (outside before (under (Some (s I x)))) before).
  { rewrite <- (left_after_miss limit) by assumption. now apply candidates_filter. }
  call (apply (walk_runs (Some (s I x)) (spare + n) before)) as [? heads] AtHead;
    [| |now apply ends_Ok].
  - econstructor; [apply stores_anyhow, Rewound | | | assumption | now right].
    + split; try assumption; [rewrite below_size; lra | | |].
      * apply Forall_app. split; [eapply incl_Forall; [apply incl_filter|] |]; assumption.
      * rewrite <- (saved_at_the_end _ mark _ (firstn mark replaced)) by apply firstn_le_length.
        eapply stand_for_any_order; [apply Saves; [lra | lia] | assumption].
      * destruct Stands as [Owners%Permutation_length _]. unfold saved in Owners.
        rewrite length_map, filter_app, length_app in Owners. fold returned in Owners.
        rewrite length_app. lia.
    + rewrite <- (under_smaller limit) by assumption. apply (forked_anew Forked); [assumption | |].
      * split; [assumption|]. intros size earlier Size Earlier. apply Saves; [lra | assumption].
      * intros j Less%Smaller. now destruct Rlt_dec.
  - rewrite <- (under_smaller limit) by assumption. pose proof (smaller_than_length I x _ Hx). nia.
Qed.

(** * What the policy sees of this *)

(* Either no item is left, or the last fork is the head, and its miss leads to the next. *)
Theorem head_is_known limit heads :
  at_head limit heads ->
  py__Heads_forks R heads = [] /\ under limit = [] \/
  exists before x earlier previous mark, leads I (under limit) before x /\
    py__Heads_forks R heads = earlier ++ [(Z.of_nat x, len (ints before), previous, mark)] /\
    slice (py__Heads_order R heads) 0 (len (ints before)) = ints before /\
    py_Candidates_too_large R (py__Heads_candidates R heads) = limit /\
    changes (py__Heads_miss numbers fuel heads) (at_head (Some (s I x))).
Proof.
  intros (spare & G & Walking & Calm & Spare).
  destruct Walking as [q forks most by_worth fork border es replaced Stores Stock Forked _ Ranked].
  destruct (last_fork Forked Calm) as [|Last]; [now left|].
  destruct Last as (before & x & later & earlier & previous & mark & -> & -> & Leads & Rest).
  destruct Rest as (Earlier & Marks & Stands).
  right. exists before, x, earlier, previous, (Z.of_nat mark).
  split; [assumption|]. split; [reflexivity|]. split; [apply slice_first|].
  split; [now destruct Stores|].
  eapply miss_runs; try eassumption. destruct Stores as [heap waiting Same Low [High|[Empty _]]].
  - constructor; auto.
  - now destruct earlier.
Qed.

Definition start := py__Start_new R problem keys singles (map first_entry (N I)).

Lemma start_runs : py__start_of numbers fuel problem = Ok start.
Proof.
  unfold py__start_of. rewrite keys_made, singles_given, (presents_items _ _ _ presented). tidy.
  now rewrite first_entries_runs by apply incl_refl.
Qed.

Theorem first_walk_runs :
  ends (py__heads_of numbers fuel start)
    (fun heads => changes (py__Heads_walk numbers fuel heads) (at_head None)).
Proof.
  unfold py__heads_of, start. tidy. rewrite (presents_items _ _ _ presented).
  next by apply (comprehension_map Z.of_nat single);
    [intros i Hi; now rewrite (proj1 (single_given i Hi))|].
  call (apply (max_is_largest _ real_order); now right) as most Largest.
  next by reflexivity. next by apply (prefix_of _ _ all_candidates).
  apply ends_Ok, (walk_runs None 0 []); [|now rewrite under_nothing].
  econstructor; [now apply fresh_queue | | apply no_fork, under_candidates | | now left].
  - rewrite outside_nil. apply first_stock; [reflexivity | apply all_candidates |].
    fold (under None). now rewrite under_nothing.
  - intros i [Hi _]%under_In. now apply real_at_most, Largest, in_map.
Qed.

End Heads.
