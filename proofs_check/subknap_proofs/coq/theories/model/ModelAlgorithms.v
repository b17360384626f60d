(* Algorithms 1 to 5 on sets, by the recursions that the kernel's axioms describe.

   The kernel has no lists and no loops. It names item j of a greedy order, and the state of
   Algorithm 4 after t attempts, and its axioms lead from one index to the next. Here those
   equations become definitions, so the axioms hold almost by unfolding. That these are the
   algorithms of Statements.v is proved in bridge/SameGreedy.v and bridge/SamePolicy.v. *)

From Coq Require Import Reals ZArith Lra Lia.
From SubKnap Require Import Statements ModelNumbers ModelSets ModelInstance.

Section Algorithms.
  Context (p : setting).
  Implicit Types (U T : set p) (j : Z).

  (** * The greedy order of U on top of T *)

  Definition choice U T := best (density' p T) U.
  (* T with the first j items of the order; chosen is item j itself. *)
  Definition grown U T := recur T (fun _ G => add G (choice (except U G) G)).
  Definition chosen U T j := choice (except U (grown U T (j - 1))) (grown U T (j - 1)).

  Lemma grown_step U T j : (j >= 1)%Z -> grown U T j = add (grown U T (j - 1)) (chosen U T j).
  Proof. exact (recur_step _ _ j). Qed.

  Lemma grown_next U T j : (j >= 0)%Z -> grown U T (j + 1) = add (grown U T j) (chosen U T (j + 1)).
  Proof. intros High. rewrite grown_step by lia. now rewrite Z.add_simpl_r. Qed.

  (** * Algorithms 1 and 2 at capacity b *)

  Definition prefix b := grown (up_to' p b) empty.
  (* The paper's k. Then kept is G_k, and missed is i_(k+1). *)
  Definition cutoff b :=
    last_index (fun j => Rle_dec (size' p (prefix b j)) b) (count (up_to' p b)).
  Definition kept b := prefix b (cutoff b).
  Definition missed b := chosen (up_to' p b) empty (cutoff b + 1).

  (* MGreedy and AGreedy differ only in the number with which they compare f(G_k). *)
  Definition kept_or_missed b rival :=
    if Z.eq_dec (cutoff b) (count (up_to' p b)) then kept b
    else if Rge_dec (f' p (kept b)) rival then kept b else single (missed b).

  Definition mgreedy_set b := kept_or_missed b (f' p (single (missed b))).
  Definition agreedy_set b := kept_or_missed b (gain' p (missed b) (kept b)).

  (* Definition 4.1, at the capacity b. *)
  Definition replaces_prefix x b :=
    b > 0 /\ (cutoff b < count (up_to' p b))%Z /\ x = missed b /\
    gain' p x (kept b) > f' p (kept b).

  Lemma cutoff_fits b : b > 0 -> (0 <= cutoff b <= count (up_to' p b))%Z /\ size' p (kept b) <= b.
  Proof.
    intros Positive. unfold kept, cutoff.
    destruct (last_index_spec (fun j => Rle_dec (size' p (prefix b j)) b) (count (up_to' p b)))
      as [[->|[Range Fits]] _]; split; [unfold count; lia | | lia | assumption].
    change (total (s' p) empty <= b). rewrite total_empty. lra.
  Qed.

  Lemma cutoff_longest b j :
    (1 <= j <= count (up_to' p b))%Z -> size' p (prefix b j) <= b -> (j <= cutoff b)%Z.
  Proof.
    intros Range Fits.
    now destruct (proj2 (last_index_spec (fun j => Rle_dec (size' p (prefix b j)) b) _) j Range).
  Qed.

  (** * Algorithm 3 *)

  (* Line 5: item j + 1 gains more than the j items before it are worth. *)
  Definition swap_test U j :=
    Rgt_dec (gain' p (chosen U empty (j + 1)) (grown U empty j)) (f' p (grown U empty j)).
  Definition swap_index U := last_index (swap_test U) (count U - 1).

  (* Item j of the greedy order once item k + 1 has moved to the front. *)
  Definition starting U j :=
    chosen U empty
      (if j =? 1 then swap_index U + 1 else if j <=? swap_index U + 1 then j - 1 else j)%Z.

  Lemma swap_index_range U : (swap_index U = 0 \/ 1 <= swap_index U < count U)%Z.
  Proof.
    unfold swap_index. destruct (last_index_spec (swap_test U) (count U - 1)) as [[|[]] _]; lia.
  Qed.

  Lemma starting_spec U j :
    ((2 <= j <= swap_index U + 1)%Z -> starting U j = chosen U empty (j - 1)) /\
    ((j > swap_index U + 1)%Z -> starting U j = chosen U empty j).
  Proof.
    pose proof (swap_index_range U). unfold starting.
    destruct (Z.eqb_spec j 1), (Z.leb_spec j (swap_index U + 1)); split; intros; f_equal; lia.
  Qed.

  (** * Algorithm 4 at capacity B *)

  (* The plan Π is held as the two arguments of the call that made it, and cursor is the j of
     Π(j). *)
  Record state := {
    remaining : set p;
    inside : set p; (* what is packed *)
    plan_items : set p;
    plan_base : set p;
    cursor : Z
  }.

  (* Algorithm 3 makes the plan while nothing is packed, and Algorithm 5 from then on. *)
  Definition planned U T j := if empty_dec T then starting U j else chosen U T j.
  Definition attempt now := planned (plan_items now) (plan_base now) (cursor now).

  (* One attempt, in either loop. Once no item remains, nothing changes. *)
  Definition advance B now :=
    let x := attempt now in
    if empty_dec (remaining now) then now
    else if Rle_dec (size' p (inside now) + s' p x) B then
      Build_state (except (remaining now) (single x)) (add (inside now) x)
        (plan_items now) (plan_base now) (cursor now + 1)
    else
      let U := smaller_than' p (remaining now) (s' p x) in
      Build_state U (inside now) U (inside now) 1.

  Definition state_at B :=
    recur (Build_state everything empty everything empty 1) (fun _ => advance B).

  Lemma state_next B t : (t >= 0)%Z -> state_at B (t + 1) = advance B (state_at B t).
  Proof. exact (recur_next _ _ t). Qed.

  Definition policy_set B := inside (state_at B (count (@everything p))).

  (** * What Algorithm 4 costs, in evaluations of f *)

  Definition triangle := recur 0%Z (fun m fewer => m + fewer)%Z.

  (* Only a miss costs anything: the plan that is made after it. *)
  Definition attempt_cost B now :=
    if empty_dec (remaining now) then 0%Z
    else if Rle_dec (size' p (inside now) + s' p (attempt now)) B then 0%Z
    else (count (inside now) + triangle (count (remaining (advance B now))))%Z.

  Definition evaluations B :=
    recur (triangle (count (@everything p)))
      (fun t before => before + attempt_cost B (state_at B (t - 1)))%Z.

  Lemma evaluations_next B t :
    (t >= 0)%Z -> evaluations B (t + 1) = (evaluations B t + attempt_cost B (state_at B t))%Z.
  Proof. intros High. unfold evaluations. now rewrite recur_next, Z.add_simpl_r. Qed.
End Algorithms.

Arguments remaining {p}.
Arguments inside {p}.
Arguments plan_items {p}.
Arguments plan_base {p}.
Arguments cursor {p}.
