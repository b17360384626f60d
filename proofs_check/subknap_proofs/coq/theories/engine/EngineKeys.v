(* keys.py: exact entries sort as the greedy order chooses, and no other entry of an item sorts
   after its exact one.

   A key is a negated and scaled density, rounded down, so it never rises with the density. Where
   keys may tie for different densities, the density itself follows. Otherwise the scale is D L²,
   and two densities that differ do so by at least 1 once they are scaled. *)

From Coq Require Import Reals ZArith List Lra Lia.
From SubKnap Require Import Python Listings Engine Statements CodeStatements EngineStatements.
From SubKnap Require Import Basics PythonFacts Endings Candidates CodeProblem Trails EngineSetting.
Import ListNotations.

(** * Rounding down *)

Lemma floor_bounds x : IZR (Int_part x) <= x < IZR (Int_part x) + 1.
Proof. destruct (base_Int_part x). lra. Qed.

Lemma floor_at_least k x : IZR k <= x -> (k <= Int_part x)%Z.
Proof.
  intros Below. apply Z.lt_succ_r, lt_IZR. rewrite succ_IZR. pose proof (floor_bounds x). lra.
Qed.

Lemma floor_grows x y : x <= y -> (Int_part x <= Int_part y)%Z.
Proof. intros Below. apply floor_at_least. pose proof (floor_bounds x). lra. Qed.

Lemma floor_division top bottom x :
  (0 < bottom)%Z -> x * IZR bottom = IZR top -> floor_divide top bottom = Ok (Int_part x).
Proof.
  intros Positive Quotient. unfold floor_divide. destruct (Z.eqb_spec bottom 0); [lia|]. f_equal.
  pose proof (floor_bounds x). pose proof (IZR_lt _ _ Positive).
  assert (Int_part x * bottom <= top)%Z by (apply le_IZR; rewrite mult_IZR; nra).
  assert (top < (Int_part x + 1) * bottom)%Z by (apply lt_IZR; rewrite mult_IZR, plus_IZR; nra).
  symmetry. apply (Z.div_unique _ _ _ (top - Int_part x * bottom)); lia.
Qed.

(** * Entries *)

Notation entry := (Z * R * Z * R)%type.
Notation key_of e := (fst (fst (fst e))).
Notation fork_of e := (snd e) (only parsing).
Definition owner (e : entry) : item := Z.to_nat (snd (fst e)).

(* `<` on the key with its tie-break, then with the item, then on whole entries. *)
Notation by_rank := (lexicographic Z.ltb real_less).
Notation by_item := (lexicographic by_rank Z.ltb).
Notation by_entry := (lexicographic by_item real_less).

Lemma rank_order : is_order by_rank.
Proof. exact (lexicographic_order _ _ int_order real_order). Qed.
Lemma item_order : is_order by_item.
Proof. exact (lexicographic_order _ _ rank_order int_order). Qed.
Lemma entry_order : is_order by_entry.
Proof. exact (lexicographic_order _ _ item_order real_order). Qed.

Lemma rank_at_most a b :
  at_most by_rank a b <-> (fst a <= fst b)%Z /\ (fst a = fst b -> snd a <= snd b).
Proof.
  rewrite (lexicographic_at_most _ _ int_order), real_at_most. unfold at_most. now rewrite Z.ltb_ge.
Qed.

Lemma item_at_most a b :
  at_most by_item a b <-> at_most by_rank (fst a) (fst b) /\ (fst a = fst b -> (snd a <= snd b)%Z).
Proof. rewrite (lexicographic_at_most _ _ rank_order). now rewrite <- Z.ltb_ge. Qed.

Lemma entry_at_most (a b : entry) : at_most by_entry a b -> at_most by_item (fst a) (fst b).
Proof. now intros [First _]%(lexicographic_at_most _ _ item_order). Qed.

Lemma key_at_most a b : at_most by_item a b -> (fst (fst a) <= fst (fst b))%Z.
Proof. now intros [[First _]%rank_at_most _]%item_at_most. Qed.

Lemma smaller_key_first (a b : entry) : (key_of a < key_of b)%Z -> at_most by_entry a b.
Proof.
  intros Less%Z.ltb_lt. apply entry_order. unfold lexicographic. now rewrite Less.
Qed.

(** * Which keys are made *)

Section Making.
Context {W : setting}.

Definition numerators_up_to L U :=
  forall i, In i U -> exists top bottom, as_ratio (s I i) = Some (top, bottom) /\ (top <= L)%Z.

Record sound_keys (K : py_Keys R) := {
  keys_sizes : py_Keys_sizes R K = sizes;
  keys_unit : py_Keys_unit R K = f_unit objective;
  keys_scale : (0 <= py_Keys_scale R K)%Z;
  keys_round : py_Keys_scale R K <> 0%Z \/ py_Keys_whole R K = true ->
    f_is_exact objective = true /\ exists L, numerators_up_to L (N I);
  keys_separate : py_Keys_separates R K = true ->
    exists D L, is_common_denominator I D /\ numerators_up_to L (N I) /\
      (D * L * L <= py_Keys_scale R K)%Z
}.

Lemma keys_of_runs : ends (py_keys_of numbers fuel problem) sound_keys.
Proof.
  assert (Unrounded : sound_keys (py_Keys_new R sizes (f_unit objective) 0 false false)).
  { split; cbn; intuition (lia || discriminate). }
  unfold py_keys_of. destruct (f_is_exact objective) eqn:Exact; [|now apply ends_Ok].
  rewrite (presents_items _ _ _ presented). cbn [negb].
  apply (ends_for (fun todo L => (1 <= L)%Z /\ exists seen, N I = seen ++ todo /\
    numerators_up_to L seen)).
  - split; [lia|]. now exists [].
  - intros again i todo L (Positive & seen & Items & Bounded) Again.
    rewrite size_of by (rewrite Items; apply in_elt). unfold is_rational, integer_ratio.
    cbn [bind reals_with num_ratio].
    destruct (as_ratio (s I i)) as [[top bottom]|] eqn:Ratio; [|now apply ends_Ok].
    assert (Next : forall M, (L <= M /\ top <= M)%Z -> ends (again M) sound_keys).
    { intros M Above. apply Again. split; [lia|]. exists (seen ++ [i]).
      split; [now rewrite <- app_assoc|].
      intros j [(a & b & Found & Small)%Bounded|[<-|[]]]%in_app_or; do 2 eexists;
        (split; [eassumption | lia]). }
    tidy. destruct (Z.ltb_spec L top); apply Next; lia.
  - intros L (Positive & seen & Items & Bounded). rewrite app_nil_r in Items. subst seen.
    assert (Rounded : forall scale separates whole, (0 <= scale)%Z ->
      (separates = true -> exists D, is_common_denominator I D /\ (D * L * L <= scale)%Z) ->
      ends (Ok (py_Keys_new R sizes (f_unit objective) scale separates whole)) sound_keys).
    { intros scale separates whole Scale Separates. apply ends_Ok. split; cbn; eauto.
      intros (D & Common & Large)%Separates. eauto. }
    destruct (f_denominator objective) as [D|] eqn:Common; [|apply Rounded; [lia | easy]].
    apply denominator_given in Common. destruct Z.ltb; apply Rounded; try lia; try discriminate.
    + destruct Common. nia.
    + intros _. exists D. split; [assumption | nia].
Qed.

End Making.

Class keyed {W : setting} := {
  keys : py_Keys R;
  keys_made : py_keys_of numbers fuel problem = Ok keys;
  keys_are_sound : sound_keys keys
}.

Lemma keys_exist {W : setting} : inhabited keyed.
Proof. destruct keys_of_runs as (K & Made & Sound). constructor. now exists K. Qed.

(** * What the keys say *)

Section Keys.
Context {W : setting} {K : keyed}.
Notation scale := (py_Keys_scale R keys).
Notation unit := (IZR (f_unit objective)).

Definition rounded x := Int_part (- x * IZR scale).
Definition rank d :=
  if py_Keys_separates R keys then (rounded (d * unit), 0) else ((rounded (d * unit) + 1)%Z, - d).

(* The first three parts of the entry of i: made from its gain on top of G, or from a ceiling. *)
Definition exact_for G (i : item) := (rank (density I G i), Z.of_nat i).
Definition rough_for c (i : item) := (rounded (c / s I i), 0, Z.of_nat i).

Lemma unit_at_least_1 : 1 <= unit.
Proof. apply IZR_le. pose proof unit_given. lia. Qed.

Lemma rounded_falls x y : x <= y -> (rounded y <= rounded x)%Z.
Proof.
  intros Below. apply floor_grows. pose proof (IZR_le _ _ (keys_scale _ keys_are_sound)). nra.
Qed.

Lemma size_ratio i top bottom :
  In i (N I) -> as_ratio (s I i) = Some (top, bottom) ->
  (0 < top)%Z /\ (0 < bottom)%Z /\ IZR top = s I i * IZR bottom.
Proof.
  intros Positive%(positive_size _ is_valid) (Bottom%Z.gt_lt & Ratio & _)%ratios_given.
  repeat split; [|easy..]. apply lt_IZR. apply IZR_lt in Bottom. nra.
Qed.

Lemma rounded_runs i x factor :
  In i (N I) -> roundable as_ratio objective x ->
  py_Keys_rounded numbers fuel keys (Z.of_nat i) x factor = Ok (rounded (x * IZR factor / s I i)).
Proof.
  intros Hi Roundable. unfold py_Keys_rounded, rounded.
  destruct (Z.eqb_spec scale 0) as [->|Scaled].
  { apply (floor_division 0 1); [lia | lra]. }
  destruct (keys_round _ keys_are_sound) as [Exact%Roundable [L Sizes]]; [now left|].
  destruct (Sizes i Hi) as (c & d & Size & _).
  rewrite (keys_sizes _ keys_are_sound), size_of by easy.
  unfold integer_ratio. cbn [bind reals_with num_ratio]. rewrite Size.
  destruct (as_ratio x) as [[a b]|] eqn:Amount; [|easy]. cbn [bind].
  apply ratios_given in Amount as (Bottom & Amount & _).
  apply size_ratio in Size as (Top & _ & Size); [|easy].
  apply (positive_size _ is_valid) in Hi. line by apply floor_division; [nia | | reflexivity].
  rewrite !mult_IZR, minus_IZR, <- Amount, Size. field. lra.
Qed.

(* The same key without a call of `rounded`. *)
Lemma whole_key_runs i x factor :
  py_Keys_whole R keys = true -> In i (N I) -> roundable as_ratio objective x ->
  floor_quotient numbers (x * IZR factor) (s I i) = Ok (Int_part (x * IZR factor / s I i)).
Proof.
  intros Whole Hi Roundable.
  destruct (keys_round _ keys_are_sound) as [Exact%Roundable [L Sizes]]; [now right|].
  destruct (Sizes i Hi) as (c & d & Size & _). destruct (as_ratio x) as [[a b]|] eqn:Own; [|easy].
  apply ratios_given in Own as (_ & _ & Multiples). specialize (Multiples factor).
  unfold floor_quotient, integer_ratio. cbn [bind reals_with num_ratio]. rewrite Size.
  destruct (as_ratio (x * _)) as [[top bottom]|] eqn:Amount; [|easy]. cbn [bind].
  apply ratios_given in Amount as (Bottom & Amount & _).
  apply size_ratio in Size as (Top & _ & Size); [|easy]. apply (positive_size _ is_valid) in Hi.
  apply floor_division; [nia|]. rewrite !mult_IZR, <- Amount, Size. field. lra.
Qed.

Lemma exact_entry_runs U G i fork :
  candidates I U G -> In i U ->
  py_Keys_entry numbers fuel keys (Z.of_nat i) (gain I i G) fork = Ok (exact_for G i, fork).
Proof.
  intros Open Hi. pose proof (candidates_In _ _ _ _ Open Hi) as Item.
  pose proof (gains_given i G (candidate_subset U G i Open Hi)) as Roundable.
  pose proof (positive_size _ is_valid i Item) as Positive. unfold py_Keys_entry, exact_for, rank.
  rewrite rounded_runs, (keys_unit _ keys_are_sound), (keys_sizes _ keys_are_sound), size_of
    by easy.
  replace (gain I i G * unit / s I i) with (density I G i * unit) by (unfold density; field; lra).
  destruct py_Keys_separates.
  - destruct py_Keys_whole eqn:Whole; [|reflexivity]. tidy. rewrite whole_key_runs by easy. tidy.
    unfold rounded, density. do 5 f_equal. rewrite mult_IZR, minus_IZR. field. lra.
  - apply (bind_Ok _ false); [now destruct py_Keys_whole|]. tidy.
    line by now apply (ratio_listing fuel). do 4 f_equal. unfold density. field. lra.
Qed.

Lemma rough_key_runs i c :
  In i (N I) -> roundable as_ratio objective c ->
  py_Keys_rough numbers fuel keys (Z.of_nat i) c = Ok (rounded (c / s I i)).
Proof.
  intros Hi Roundable. unfold py_Keys_rough. destruct py_Keys_whole eqn:Whole.
  - rewrite (keys_sizes _ keys_are_sound), size_of by easy. tidy. rewrite whole_key_runs by easy.
    unfold rounded. tidy. do 2 f_equal.
    apply (positive_size _ is_valid) in Hi. rewrite minus_IZR. field. lra.
  - now rewrite rounded_runs, Rmult_1_r.
Qed.

Definition first_entry i : entry := (rough_for (single i) i, 0).

Lemma first_entries_runs U :
  incl U (N I) -> py_Keys_first_entries numbers fuel keys (ints U) singles = Ok (map first_entry U).
Proof.
  intros Inside. unfold py_Keys_first_entries.
  destruct py_Keys_whole eqn:Whole; (line by apply comprehension_map; [|reflexivity]);
    intros i Hi%Inside; destruct (single_given i Hi) as (-> & _ & Roundable); tidy.
  - rewrite (keys_sizes _ keys_are_sound), size_of by easy. tidy. rewrite whole_key_runs by easy.
    unfold first_entry, rough_for, rounded. tidy. do 6 f_equal.
    apply (positive_size _ is_valid) in Hi. rewrite minus_IZR. field. lra.
  - now rewrite rough_key_runs.
Qed.

Lemma rough_before_exact G i c :
  In i (N I) -> gain I i G * unit <= c -> at_most by_item (rough_for c i) (exact_for G i).
Proof.
  intros Positive%(positive_size _ is_valid) Ceiling.
  assert (rounded (c / s I i) <= rounded (density I G i * unit))%Z.
  { apply rounded_falls. apply Rinv_0_lt_compat in Positive. unfold density, Rdiv. nra. }
  apply item_at_most. split; [|easy]. apply rank_at_most. unfold exact_for, rank.
  destruct py_Keys_separates; cbn [rough_for fst snd]; split; intros; (lia || lra).
Qed.

Lemma rank_falls d d' : d <= d' -> at_most by_rank (rank d') (rank d).
Proof.
  intros Below. pose proof unit_at_least_1.
  assert (rounded (d' * unit) <= rounded (d * unit))%Z by (apply rounded_falls; nra).
  apply rank_at_most. unfold rank. destruct py_Keys_separates; cbn [fst snd]; split; intros;
    (lia || lra).
Qed.

(* So an entry stays valid as the prefix grows. *)
Lemma exact_moves_back G G' i :
  In i (N I) -> incl G G' -> incl G' (N I) -> at_most by_item (exact_for G i) (exact_for G' i).
Proof.
  intros. apply item_at_most. split; [|easy]. now apply rank_falls, (density_falls _ is_valid).
Qed.

Lemma density_as_fraction D L U G i :
  is_common_denominator I D -> numerators_up_to L (N I) -> candidates I U G -> In i U ->
  exists top bottom, (0 < bottom <= L)%Z /\ density I G i * IZR D * IZR bottom = IZR top.
Proof.
  intros [_ Multiples] Sizes Open Hi. pose proof (candidates_In _ _ _ _ Open Hi) as Item.
  destruct (Sizes i Item) as (a & b & (Top & _ & Size)%size_ratio & Small); [|assumption].
  destruct (Multiples G) as [before Before]; [split; apply Open|].
  destruct (Multiples (G ++ [i])) as [after After]; [split; now apply (candidates_take I U)|].
  exists ((after - before) * b)%Z, a. split; [lia|]. apply (positive_size _ is_valid) in Item.
  rewrite mult_IZR, minus_IZR, <- Before, <- After, Size. unfold density, gain. field. lra.
Qed.

Lemma ranks_differ U G i j :
  candidates I U G -> In i U -> In j U -> density I G i < density I G j ->
  rank (density I G i) <> rank (density I G j).
Proof.
  intros Open Hi Hj Less. unfold rank. destruct py_Keys_separates eqn:Separates; intros [= Same];
    [|lra].
  destruct (keys_separate _ keys_are_sound Separates) as (D & L & Common & Sizes & Large).
  destruct (density_as_fraction D L U G i) as (a & b & Small & Lower); try assumption.
  destruct (density_as_fraction D L U G j) as (a' & b' & Small' & Higher); try assumption.
  destruct Common as [Positive _]. set (gap := density I G j - density I G i).
  assert (Gap : gap * IZR (D * b * b') = IZR (a' * b - a * b')).
  { rewrite minus_IZR, !mult_IZR, <- Lower, <- Higher. unfold gap. ring. }
  assert (0 < gap) by (unfold gap; lra).
  assert (0 < IZR (D * b * b')) by (apply IZR_lt; repeat apply Z.mul_pos_pos; lia).
  assert (1 <= IZR (a' * b - a * b')) by (apply IZR_le, (Z.le_succ_l 0), lt_IZR; nra).
  assert (IZR (D * b * b') <= IZR scale).
  { apply IZR_le, Z.le_trans with (2 := Large). repeat apply Z.mul_le_mono_nonneg; nia. }
  assert (Apart : 1 <= gap * IZR scale) by nra.
  assert (1 <= gap * IZR scale * unit) by (pose proof unit_at_least_1; nra).
  pose proof (floor_bounds (- (density I G i * unit) * IZR scale)) as Floor.
  pose proof (floor_bounds (- (density I G j * unit) * IZR scale)).
  unfold rounded in Same. rewrite Same in Floor. unfold gap in *. lra.
Qed.

Lemma exact_entries_sort U G i j :
  candidates I U G -> In i U -> In j U ->
  at_most by_item (exact_for G i) (exact_for G j) -> beats I G i j.
Proof.
  intros Open Hi Hj [Ranks Tied]%item_at_most. cbn [exact_for fst snd] in *.
  destruct (Rtotal_order (density I G j) (density I G i)) as [|[Same|Less]]; [now left | |].
  - right. split; [assumption|]. apply Nat2Z.inj_le, Tied. now rewrite Same.
  - destruct (ranks_differ U G i j); try assumption. apply rank_order; [assumption|].
    apply rank_falls. lra.
Qed.

End Keys.
