(* candidates.py: `take_densest` ends, and takes the greedy choice.

   Each round is one of the moves of Stock.v. An item is taken if its exact entry sorts before all
   others: those in the heap by `heapq`, and those that wait because they lie beyond the border.
   Each of them sorts before its own item's exact entry, so no item beats the one that is taken.

   The search ends because an entry is renewed at most twice: from a ceiling, and then exactly.
   Between two such steps, the heap is refilled at most once. *)

From Coq Require Import Reals ZArith List Permutation Lra Lia.
From SubKnap Require Import Python Listings Engine Statements CodeStatements EngineStatements.
From SubKnap Require Import Basics PythonFacts Endings Candidates Trails EngineSetting EngineKeys.
From SubKnap Require Import Stock.
Import ListNotations.

Section Queue.
Context {W : setting} {K : keyed}.

(** * The small methods *)

(* The Python object holds these entries. In a [fresh] one, all wait, whatever the border. *)
Inductive stores (fresh : Prop) limit fork border (es replaced : list entry) :
    py_Candidates R -> Prop :=
  stored heap waiting :
    Permutation (heap ++ waiting) es ->
    Forall (fun e : entry => key_of e <= border)%Z heap ->
    Forall (fun e : entry => border < key_of e)%Z waiting \/ fresh /\ heap = [] ->
    stores fresh limit fork border es replaced
      (py_Candidates_new R keys heap waiting border limit fork replaced).

Lemma stores_anyhow fresh limit fork border es replaced q :
  stores False limit fork border es replaced q -> stores fresh limit fork border es replaced q.
Proof. intros []. constructor; tauto. Qed.

Lemma fresh_queue (fresh : Prop) limit es :
  fresh -> stores fresh limit 0 0%Z es [] (py_Candidates_new R keys [] es 0%Z limit 0 []).
Proof. constructor; auto. Qed.

Lemma counts_runs limit e :
  known e -> py__counts numbers fuel e (py_Keys_sizes R keys) limit = Ok (counts limit e).
Proof.
  intros [Owner Item]. unfold py__counts, counts. destruct limit as [size|]; [|reflexivity].
  rewrite Owner, (keys_sizes _ keys_are_sound), size_of by assumption. cbn [below]. tidy.
  now destruct (real_less (s I (owner e)) size).
Qed.

Lemma counting_runs limit es :
  Forall known es ->
  py__counting numbers fuel es (py_Keys_sizes R keys) limit = Ok (filter (counts limit) es).
Proof.
  rewrite Forall_forall. intros Known. unfold py__counting.
  destruct limit; [|now rewrite filter_all].
  eapply bind_Ok; [apply comprehension_keeps | reflexivity].
  intros e He. rewrite counts_runs by auto. tidy. now destruct counts.
Qed.

Lemma push_runs limit fork border es replaced q e :
  stores False limit fork border es replaced q ->
  changes (py_Candidates__push numbers fuel q e)
    (stores False limit fork border (e :: es) replaced).
Proof.
  intros [heap waiting Same Low [High|[[]]]]. unfold py_Candidates__push. tidy.
  destruct (Z.leb_spec (key_of e) border); apply ends_Ok; constructor; auto.
  - now constructor.
  - now constructor.
  - now rewrite app_assoc, Permutation_app_comm, Same.
  - left. apply Forall_app. auto.
Qed.

Lemma push_each_runs limit fork border some es replaced q :
  stores False limit fork border es replaced q ->
  changes (for_loop (iterate some) q
            (fun e again q => let* (_, q) := py_Candidates__push numbers fuel q e in again q)
            (fun q => Ok (tt, q)))
    (stores False limit fork border (some ++ es) replaced).
Proof.
  revert es q. induction some as [|e some IH]; intros es q Stores; [now apply ends_Ok|].
  eapply ends_bind; [apply push_runs, Stores|]. intros [? pushed] Pushed.
  eapply ends_weaken; [apply IH, Pushed|]. intros [? last] [heap waiting Same Low High].
  constructor; try assumption. now rewrite Same, <- Permutation_middle.
Qed.

Lemma discard_runs {limit fork border es replaced q size} :
  stores False limit fork border es replaced q -> below limit size = true ->
  changes (py_Candidates_discard_from numbers fuel q size)
    (stores False (Some size) fork border es replaced).
Proof.
  intros [heap waiting Same Low High] Small. unfold py_Candidates_discard_from. tidy.
  destruct limit as [before|]; [|now apply ends_Ok]. apply below_size in Small.
  cbn [extreme leader bind]. destruct (real_less_spec before size); [lra | now apply ends_Ok].
Qed.

Lemma rewind_runs limit fork border es replaced q earlier mark :
  stores False limit fork border es replaced q -> Forall known (skipn mark replaced) ->
  changes (py_Candidates_rewind numbers fuel q earlier (Z.of_nat mark))
    (stores False limit earlier border
       (filter (counts limit) (skipn mark replaced) ++ es) (firstn mark replaced)).
Proof.
  intros [heap waiting Same Low High] Known. unfold py_Candidates_rewind. tidy.
  rewrite slice_from, slice_up_to. next by now apply counting_runs. now apply push_each_runs.
Qed.

Lemma next_border_runs (waiting : list entry) :
  waiting <> [] ->
  ends (py__next_border numbers fuel waiting)
    (fun border => exists e, In e waiting /\ (key_of e <= border)%Z).
Proof.
  intros Filled. unfold py__next_border. destruct Z.leb eqn:Few.
  - next by apply comprehension_all.
    call (apply (max_is_largest _ int_order); now left) as border Largest. apply ends_Ok.
    destruct waiting as [|e others]; [easy|]. exists e. split; [now left|].
    apply Z.ltb_ge, Largest. right. now left.
  - apply Z.leb_gt in Few. next by reflexivity.
    call (apply (comprehension_ends (fun key => exists e, In e waiting /\ (key_of e <= key)%Z)))
      as sample [Length Sampled].
    { intros j (k & <- & Range%in_seq)%in_map_iff.
      edestruct (subscript_inside waiting) as (e & -> & He); [Z.div_mod_to_equations; lia|].
      eexists. split; [reflexivity|]. now exists e. }
    unfold range in Length.
    rewrite length_map, length_seq, (sorted_Permutation Z.ltb sample) in Length.
    next by reflexivity. call (apply subscript_inside) as border Inside.
    { unfold len in *. Z.div_mod_to_equations. lia. }
    apply ends_Ok. rewrite Forall_forall in Sampled.
    now apply Sampled, (Permutation_in _ (Permutation_sym (sorted_Permutation Z.ltb sample))).
Qed.

(** * One search *)

Section Search.
Context (limit : option R) (fork : R) (spare : nat) (G U : list item) (es0 replaced0 : list entry).
Notation prefix := (objective, ints G).
Notation kept := (kept_up limit fork spare G es0 replaced0).

(* How often an entry can still come to the top of the heap. *)
Definition turns (e : entry) : nat :=
  let is_stale :=
    match f_screens objective (ints G), f_ceiling objective (ints G) (Z.of_nat (owner e)) with
    | true, Ok c => (key_of e <? rounded (c / s I (owner e)))%Z
    | _, _ => false
    end in
  if is_stale then 3 else if by_entry e (exact_for G (owner e), fork) then 2 else 1.

Fixpoint work (es : list entry) : nat :=
  match es with [] => 0 | e :: others => turns e + work others end.

Lemma turns_range e : (1 <= turns e <= 3)%nat.
Proof. unfold turns. destruct (if f_screens _ _ then _ else _); [|destruct lexicographic]; lia. Qed.

Lemma exact_has_one_turn i : candidates I U G -> In i U -> turns (exact_for G i, fork) = 1%nat.
Proof.
  intros Open Hi. unfold turns. rewrite (owner_is _ i fork : owner (exact_for G i, fork) = i).
  rewrite (at_most_refl _ _ entry_order). destruct f_screens eqn:Screens; [|reflexivity].
  destruct (ceilings_given i G) as (c & -> & Ceiling & _); eauto using candidate_subset.
  apply rough_before_exact, key_at_most, Z.ltb_ge in Ceiling; [|now apply Open].
  cbn [rough_for fst] in *. now rewrite Ceiling.
Qed.

Lemma work_app es es' : work (es ++ es') = (work es + work es')%nat.
Proof. induction es; cbn [app work]; lia. Qed.

Lemma work_any_order es es' : Permutation es es' -> work es = work es'.
Proof. induction 1; cbn [work]; lia. Qed.

Lemma work_filter keep es : (work (filter keep es) <= work es)%nat.
Proof. induction es as [|e es IH]; cbn [filter]; [|destruct (keep e)]; cbn [work]; lia. Qed.

Lemma work_at_most es : (work es <= 3 * length es)%nat.
Proof. induction es as [|e es IH]; cbn [work length]; [|pose proof (turns_range e)]; lia. Qed.

(* The invariant, with at most so many rounds to come. *)
Definition searching rounds q :=
  exists border es replaced, stores True limit fork border es replaced q /\ kept U es replaced /\
  (2 * work es + (if is_filled (py_Candidates_heap R q) then 0 else 1) <= rounds)%nat.

Lemma still_searching border es replaced q :
  stores True limit fork border es replaced q -> kept U es replaced ->
  searching (2 * work es + 1) q.
Proof. exists border, es, replaced. destruct is_filled; auto with arith. Qed.

Lemma heap_is_filled border es replaced q e rounds :
  stores False limit fork border es replaced q -> kept U es replaced ->
  In e es -> (key_of e <= border)%Z -> (2 * work es <= rounds)%nat -> searching rounds q.
Proof.
  intros Stores Kept He Within Rounds. exists border, es, replaced.
  split; [now apply stores_anyhow|]. split; [assumption|].
  destruct Stores as [[|top heap] waiting Same _ [High|[[]]]];
    [|cbn [py_Candidates_heap is_filled]; lia].
  rewrite <- Same in He. rewrite Forall_forall in High. apply High in He. lia.
Qed.

Lemma gains_of (es : list entry) :
  candidates I U G -> (forall e, In e es -> known e /\ In (owner e) U) ->
  prefix_gains numbers prefix (map (fun e => snd (fst e)) es) =
  Ok (map (fun e => gain I (owner e) G) es).
Proof.
  intros Open Owners. apply comprehension_map. intros e [[-> _] Hi]%Owners. now rewrite (gain_of U).
Qed.

Lemma refill_runs border waiting replaced :
  waiting <> [] -> kept U waiting replaced ->
  changes (py_Candidates__refill numbers fuel
    (py_Candidates_new R keys [] waiting border limit fork replaced) prefix)
    (searching (2 * work waiting)).
Proof.
  intros Filled Kept. pose proof Kept as [[_ Open Known _ _ _] _]. unfold py_Candidates__refill.
  tidy.
  destruct waiting as [|first others] eqn:Waiting; [easy|]. next by reflexivity.
  next by apply counts_runs, (Forall_inv Known). destruct (counts limit first) eqn:Counts; tidy.
  2: { next by now apply counting_runs. apply ends_Ok.
    exists border, (filter (counts limit) (first :: others) ++ []), replaced.
    split; [constructor; auto; now rewrite app_nil_r|].
    split; [apply drop_entries; now rewrite app_nil_r|].
    rewrite app_nil_r. cbn [filter work]. rewrite Counts. tidy.
    pose proof (work_filter (counts limit) others). pose proof (turns_range first). lia. }
  rewrite <- Waiting in *. clear first others Waiting Counts border.
  call (now apply next_border_runs) as border (low & Inside & Low%Z.leb_le).
  set (within := fun e : entry => (key_of e <=? border)%Z).
  set (beyond := fun e : entry => (border <? key_of e)%Z).
  next by apply (comprehension_keeps within).
  { intros e _. unfold within. now destruct (key_of e <=? border)%Z. }
  next by apply (comprehension_keeps beyond).
  { intros e _. unfold beyond. now destruct (border <? _)%Z. }
  assert (Parts : Permutation waiting (filter within waiting ++ filter beyond waiting)).
  { clear. induction waiting as [|e waiting IH]; [constructor|]. cbn [filter].
    replace (beyond e) with (negb (within e)) by (symmetry; apply Z.ltb_antisym).
    destruct (within e); [now constructor | now apply Permutation_cons_app]. }
  set (later := filter beyond waiting) in *.
  assert (Stores : stores False limit fork border later replaced
    (py_Candidates_new R keys [] later border limit fork replaced)).
  { constructor; auto. left. apply Forall_forall. now intros e [_ High%Z.ltb_lt]%filter_In. }
  assert (Turn : exists first turn, filter within waiting = first :: turn /\
    (key_of first <= border)%Z).
  { pose proof (fun e => filter_In within e waiting) as Members.
    destruct (filter within waiting) as [|first turn]; [now destruct (proj2 (Members low))|].
    exists first, turn. split; [reflexivity|]. apply Z.leb_le, Members. now left. }
  destruct Turn as (first & turn & Turn & First). rewrite Turn in *.
  rewrite (work_any_order _ _ Parts).
  apply (kept_up_any_order Parts) in Kept. clearbody later.
  clear Known Filled low Inside Low Turn Parts waiting. destruct prefix_batches.
  2: { eapply ends_weaken; [apply push_each_runs, Stores|]. intros outcome Pushed.
    apply (heap_is_filled _ _ _ _ first _ Pushed); auto. now left. }
  (* The gains of a whole turn at once. *)
  next by reflexivity. call (apply push_runs, Stores) as [? q] Pushed.
  replace (py_Candidates_keys R q) with keys by now destruct Pushed.
  replace (py_Candidates_too_large R q) with limit by now destruct Pushed.
  rewrite (slice_from _ 1 : slice _ 1 _ = _). cbn [skipn app].
  rewrite (work_any_order _ _ (Permutation_middle turn later first)).
  apply (kept_up_any_order (Permutation_middle turn later first)) in Kept.
  pose proof Kept as [[_ _ [Turn _]%Forall_app _ _ _] _].
  next by now apply counting_runs. apply drop_entries in Kept.
  pose proof (fun e He => proj2 (proj1 (filter_In (counts limit) e turn) He)) as Counting.
  pose proof (work_filter (counts limit) turn) as Less.
  set (stale := filter (counts limit) turn) in *.
  next by apply comprehension_all. next by apply gains_of.
  { assumption. }
  { intros e He. destruct Kept as [[_ _ Known _ [Owners _] _] _]. rewrite Forall_forall in Known.
    split; [auto with datatypes|]. apply (Permutation_in _ Owners), in_map, filter_In.
    auto with datatypes. }
  replace (strict_zip stale _) with (iterate (map (fun e => (e, gain I (owner e) G)) stale))
    by now rewrite <- strict_zip_map, map_id.
  apply (ends_for (fun todo q => exists es replaced,
    stores False limit fork border es replaced q /\ kept U (todo ++ es) replaced /\ In first es /\
    incl todo stale /\ (work todo + work es <= work (turn ++ first :: later))%nat)).
  - exists (first :: later), replaced. rewrite work_app. repeat (split; [auto with datatypes|]).
    lia.
  - clear q Pushed Kept Stores replaced.
    intros again e todo q (es & replaced & Stores & Kept & Inside & Todo & Work) Again.
    destruct Stores as [heap waiting Same Low High].
    apply incl_cons_inv in Todo as [Counts%Counting Later].
    pose proof (counting_owner Kept Counts) as Hi.
    pose proof Kept as [[_ _ [Owner _]%Forall_inv _ _ _] _].
    apply (renew_entry (rank (density I G (owner e)))) in Kept;
      [|assumption | apply (at_most_refl _ _ item_order)].
    unfold recorded in Kept. tidy. rewrite Owner, (exact_entry_runs U) by assumption. tidy.
    destruct (real_less 0 fork);
      (call (apply push_runs; constructor; eassumption) as [? q'] Pushed); apply Again;
      do 2 eexists; (split; [exact Pushed|]);
      (split; [exact (kept_up_any_order (Permutation_middle _ _ _) Kept)|]);
      repeat (split; [auto with datatypes|]); cbn [work] in *;
      rewrite exact_has_one_turn by assumption; pose proof (turns_range e); lia.
  - intros last (es & replaced' & Last & Kept' & Inside & _ & Work). apply ends_Ok.
    eapply (heap_is_filled _ _ _ _ first); eauto. cbn [work] in Work. lia.
Qed.

Definition step_of i := py_Step_new R (Z.of_nat i) (gain I i G) (f I G).

(* How a search ends. *)
Definition found (outcome : option (py_Step R) * py_Candidates R) :=
  let (step, q) := outcome in
  exists border es replaced, stores False limit fork border es replaced q /\
  (U = [] /\ step = None /\ kept U es replaced \/
   exists i, best I G U i /\ step = Some (step_of i) /\ kept (without i U) es replaced).

Lemma leader_is_best e es replaced :
  kept U (e :: es) replaced -> counts limit e = true ->
  Forall (at_most by_entry (exact_for G (owner e), fork)) es -> best I G U (owner e).
Proof.
  intros Kept Counts Leads. pose proof (counting_owner Kept Counts) as Hi.
  split; [assumption|]. intros j Hj. destruct Kept as [Stock _].
  apply (exact_entries_sort U); [apply Stock | assumption..|].
  destruct (stock_has_entry Stock Hj) as (other & [<-|Other] & _ & <- & Before).
  - apply (at_most_refl _ _ item_order).
  - rewrite Forall_forall in Leads. apply Leads, entry_at_most in Other.
    exact (at_most_trans _ item_order _ _ _ Other Before).
Qed.

Lemma search_runs rounds q :
  searching rounds q -> (rounds < fuel)%nat ->
  ends (py_Candidates_take_densest numbers fuel q prefix) found.
Proof.
  intros Start Enough. apply (ends_while searching rounds); [assumption..|].
  clear rounds q Start Enough.
  intros again rounds q
    (border & es & replaced & [heap waiting Same Low High] & Kept & Rounds) Again.
  clear q.
  rewrite <- (work_any_order _ _ Same) in Rounds.
  apply (kept_up_any_order (Permutation_sym Same)) in Kept. clear es Same. revert Rounds. tidy.
  destruct heap as [|some heap]; tidy; intros Rounds.
  { destruct waiting as [|some waiting]; tidy.
    - apply ends_Ok. exists border, [], replaced. split; [constructor; auto|]. left.
      split; [|easy]. apply Permutation_nil, Kept.
    - call (now apply refill_runs) as [? q] Refilled. apply (Again _ _ Refilled).
      cbn [app] in Rounds. lia. }
  destruct High as [High|[_ [=]]].
  destruct (heappop_least _ entry_order (some :: heap)) as (old & rest & Popped & Same & Least);
    [easy|].
  next by exact Popped. apply (Permutation_Forall Same), Forall_cons_iff in Low as [Within Low].
  apply (Permutation_app_tail waiting) in Same. rewrite (work_any_order _ _ Same) in Rounds.
  apply (kept_up_any_order Same) in Kept. clear some heap Popped Same.
  cbn [app work] in Kept, Rounds. pose proof Kept as [[_ Open Known%Forall_inv _ _ _] _].
  assert (Stores : forall replaced, stores False limit fork border (rest ++ waiting) replaced
    (py_Candidates_new R keys rest waiting border limit fork replaced)) by (constructor; auto).
  apply (ends_line _ (negb (counts limit old)));
    [rewrite counts_runs by assumption; now destruct limit|].
  destruct (counts limit old) eqn:Counts; tidy.
  2: { apply (drop_entries [old]) in Kept. cbn [filter] in Kept. rewrite Counts in Kept.
    eapply Again; [eapply still_searching; [apply stores_anyhow, Stores | exact Kept]|].
    pose proof (turns_range old). lia. }
  (* Both branches of the test of the fork go on alike, each with its own record. *)
  lazymatch goal with |- ends (if _ then _ else ?code) _ =>
    lazymatch eval pattern replaced in code with ?going_on _ =>
      enough (Either : ends (going_on (recorded fork old replaced)) found)
        by (unfold recorded in Either; destruct (real_less 0 fork); exact Either) end end.
  cbv beta. rewrite (proj1 Known). pose proof (counting_owner Kept Counts) as Hi.
  assert (Renew : forall place,
    at_most by_item (place, Z.of_nat (owner old)) (exact_for G (owner old)) ->
    (turns (place, Z.of_nat (owner old), fork) < turns old)%nat ->
    ends (let* (_, q) := py_Candidates__push numbers fuel
      (py_Candidates_new R keys rest waiting border limit fork (recorded fork old replaced))
      (place, Z.of_nat (owner old), fork) in again q) found).
  { intros place Before Fewer. call (apply push_runs, Stores) as [? q] Pushed.
    eapply Again; [eapply still_searching; [apply stores_anyhow, Pushed | now apply renew_entry]|].
    cbn [work]. lia. }
  lazymatch goal with |- ends (if _ then _ else ?code) _ => assert (Exactly : ends code found) end.
  { next by now apply (gain_of U). next by now apply (exact_entry_runs U).
    set (exact := (exact_for G (owner old), fork)).
    apply (ends_bind (fun leads : bool =>
      if leads then Forall (at_most by_entry exact) (rest ++ waiting)
      else by_entry old exact = true)).
    - destruct (Z.leb_spec (fst (fst (exact_for G (owner old)))) border) as [Inside|Beyond].
      2: { apply ends_Ok. destruct lexicographic eqn:Before; [reflexivity|].
        apply entry_at_most, key_at_most in Before. cbn [exact fst] in Before. lia. }
      assert (Waiting : Forall (at_most by_entry exact) waiting).
      { eapply Forall_impl; [|exact High]. cbv beta. intros e Later. apply smaller_key_first.
        cbn [exact fst]. lia. }
      destruct rest as [|some heap]; [now apply ends_Ok|]. unfold heap_top.
      destruct (heappop_least _ entry_order (some :: heap)) as (top & others & -> & Same & Top);
        [easy|].
      tidy. apply ends_Ok. destruct (by_entry top exact) eqn:Before; cbn [negb].
      + apply (Permutation_Forall Same), Forall_inv in Least.
        destruct (by_entry old exact) eqn:After; [reflexivity|].
        now rewrite (at_most_trans _ entry_order exact old top After Least) in Before.
      + apply Forall_app. split; [|assumption]. apply (Permutation_Forall (Permutation_sym Same)).
        constructor; [assumption | now apply (below_all _ entry_order _ top)].
    - intros [] Leads.
      + next by now apply (value_of U). apply ends_Ok. do 3 eexists. split; [apply Stores|].
        right. exists (owner old). eauto using leader_is_best, take_entry.
      + apply Renew; [apply (at_most_refl _ _ item_order)|].
        fold (exact_for G (owner old)). rewrite exact_has_one_turn by assumption.
        unfold turns. fold exact. rewrite Leads. destruct (if f_screens _ _ then _ else _); lia. }
  unfold prefix_screens, prefix_ceiling. tidy. destruct f_screens eqn:Screens; [|exact Exactly].
  destruct (ceilings_given (owner old) G) as (c & Made & Ceiling & Roundable);
    eauto using candidate_subset.
  next by exact Made. next by (apply rough_key_runs; [apply Known | assumption]).
  destruct (key_of old <? _)%Z eqn:Stale; [|exact Exactly].
  apply Renew; [apply rough_before_exact; [apply Known | assumption]|].
  unfold turns. rewrite owner_is, Screens, Made, Stale. cbn [fst]. rewrite Z.ltb_irrefl.
  destruct lexicographic; lia.
Qed.

End Search.

(* The queue gives up the greedy choice, and keeps its invariant and all that a miss will need. *)
Theorem take_densest_runs {fresh limit fork spare G U border es replaced q} :
  stores fresh limit fork border es replaced q -> stock limit fork spare G U es replaced ->
  (spare <= length (N I) * length (N I))%nat ->
  ends (py_Candidates_take_densest numbers fuel q (objective, ints G))
    (found limit fork spare G U es replaced).
Proof.
  intros Stores Stock Spare. eapply search_runs.
  - apply (still_searching _ _ _ _ _ _ _ border es replaced);
      [destruct Stores; constructor; tauto|].
    now split.
  - pose proof (work_at_most fork G es). pose proof enough_fuel.
    destruct Stock as [_ Few%candidates_length _ _ _ Length]. lia.
Qed.

End Queue.
