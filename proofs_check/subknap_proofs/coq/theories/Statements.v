(* Klimm and Knaack, "Maximizing a Submodular Function with Bounded Curvature under an Unknown
   Knapsack Constraint" (arXiv:2209.09668), stated in Coq, in the paper's order and notation.

   This file only defines. A definition under a line "paper: ID" states the claim of that id, and
   `subknap certify` has Coq prove it. To believe the paper you need to trust Coq and to read this
   file, and no other. bridge/Bridge.v shows how the proofs fit together.

   Two claims are not here. The points of Figure 3 are checked by `subknap verify` alone. The rates
   at which the instances of `subknap tight` approach α(c) are certified only as formulas of the
   kernel (balanced-tightness).

   How to read it:
   - "forall x, P -> Q -> T" says: for all x, if P and Q, then T. /\ is and, \/ is or, ~ is not.
   - "f I A" applies f to I and A. Numbers are real, except for counts and indices (nat, %nat).
   - A set is a list: [] is empty, [i] is {i} and ++ is the union. "In i A" is i ∈ A, "incl A T" is
     A ⊆ T, and "NoDup A" says that A lists no item twice.
   - The paper's set S is called A, as Coq has S for the successor. Its optimum S* is called OPT.
   - "if Rle_dec x y" tests x <= y, and Rlt_dec, Rge_dec, Rgt_dec and Req_EM_T test <, >=, >, =. *)

From Coq Require Import Reals ZArith List.
Import ListNotations.
Open Scope R_scope.

(* Σ and Π over a list, and the list first, first + 1, ..., last. *)
Definition sum_over {X} (range : list X) term := fold_right (fun x rest => term x + rest) 0 range.
Definition product_over (range : list nat) term := fold_right (fun x rest => term x * rest) 1 range.
Definition from_to first last := seq first (last + 1 - first).

(** * Section 1.1: the factor α(c) *)

(* (1 - exp(-cz))/c, with its limit at c = 0. *)
Definition growth c z := if Req_EM_T c 0 then z else (1 - exp (- c * z)) / c.

(* Equation (2): x is the root for the curvature c, and a is α(c). *)
Definition is_root c x := 0 <= x <= 1 /\ growth c x = (1 - x) / (1 + c * (1 - x)).
Definition is_alpha c a := exists x, is_root c x /\ a = growth c x.

(* The root is unique. α(0) is 1/2, c = 1 gives Wolsey's equation, and α falls as c grows. *)
(* paper: alpha-root *)
Definition alpha_root :=
  (forall c, 0 <= c <= 1 -> exists! x, is_root c x) /\
  is_alpha 0 (1 / 2) /\
  (forall x, is_root 1 x -> exp x = 2 - x) /\
  (forall c c' a a', 0 <= c -> c < c' <= 1 -> is_alpha c a -> is_alpha c' a' -> a' < a).

(* A closed form that the paper does not give. w is Lambert's W at exp(1 + c). *)
(* paper: alpha-closed-form *)
Definition alpha_closed_form :=
  forall c, 0 < c <= 1 -> exists w, w * exp w = exp (1 + c) /\
  is_root c ((1 + c - w) / c) /\ is_alpha c ((1 - 1 / w) / c).

(* x, rounded to so many decimal places, has these digits. A tie goes to the even neighbour. *)
Definition rounds_to (x : R) (places : nat) (digits : Z) :=
  let error := Rabs (x * 10 ^ places - IZR digits) in
  error < 1 / 2 \/ error = 1 / 2 /\ Z.Even digits.

(* α(c), rounded in that way, has these digits. `subknap certify --alpha` proves this for any c. *)
Definition alpha_rounds_to c places digits :=
  (exists a, is_alpha c a) /\ forall a, is_alpha c a -> rounds_to a places digits.

(* The factors of the two policies of Kawase et al., as the paper quotes them. *)
Definition kawase_deterministic := 2 * (1 - 1 / exp 1) / 21.
Definition kawase_randomized := (1 - 1 / exp 1) / 2.

(* Figure 1, to the four places of its coordinates: the eleven points (c, α(c)) from (0, 0.5000)
   to (1, 0.3578), and the line at the height 0.0602. *)
(* paper: figure-1 *)
Definition figure_1 :=
  alpha_rounds_to 0   4 5000 /\ alpha_rounds_to 0.1 4 4818 /\ alpha_rounds_to 0.2 4 4647 /\
  alpha_rounds_to 0.3 4 4485 /\ alpha_rounds_to 0.4 4 4333 /\ alpha_rounds_to 0.5 4 4189 /\
  alpha_rounds_to 0.6 4 4053 /\ alpha_rounds_to 0.7 4 3925 /\ alpha_rounds_to 0.8 4 3803 /\
  alpha_rounds_to 0.9 4 3687 /\ alpha_rounds_to 1   4 3578 /\
  rounds_to kawase_deterministic 4 602.

(* The paper's headline: α(1) exceeds 0.35 and both those factors, which are about 0.06 and 0.32. *)
(* paper: figure-1 *)
Definition improves_on_kawase :=
  (exists a, is_alpha 1 a /\ a > 0.35 /\ a > kawase_deterministic /\ a > kawase_randomized) /\
  rounds_to kawase_deterministic 2 6 /\ rounds_to kawase_randomized 2 32.

(** * Section 2: instances, submodularity and curvature *)

Definition item := nat.

(* The ground set, the sizes and the objective. The order of N settles ties. *)
Record instance := { N : list item; s : item -> R; f : list item -> R }.

Definition is_in (i : item) A := if in_dec Nat.eq_dec i A then true else false.
Definition equal_sets (A T : list item) := forall i, In i A <-> In i T.
Definition without (i : item) (A : list item) := remove Nat.eq_dec i A.
Definition intersection (A T : list item) :=
  filter (fun i => if in_dec Nat.eq_dec i T then true else false) A.

(* s(A), and f(i | A). *)
Definition size I (A : list item) := fold_right (fun i total => s I i + total) 0 A.
Definition gain I i A := f I (A ++ [i]) - f I A.

(* A monotone f cannot depend on the order of a list, or on repeats in it. *)
Definition monotone I := forall A T, incl A T -> incl T (N I) -> f I A <= f I T.
Definition submodular I := forall A T, incl A (N I) -> incl T (N I) ->
  f I A + f I T >= f I (A ++ T) + f I (intersection A T).

(* Inequality (3). *)
Definition gains_diminish I := forall A T u, incl A T -> incl T (N I) -> In u (N I) -> ~ In u T ->
  gain I u A >= gain I u T.

(* The two definitions of submodularity agree, for any real function of the subsets of N. *)
(* paper: submodular-definitions *)
Definition submodular_definitions :=
  forall I, NoDup (N I) -> (forall A T, incl T (N I) -> equal_sets A T -> f I A = f I T) ->
  submodular I <-> gains_diminish I.

(* The sizes are positive, and f is normalized, monotone and submodular. *)
Definition admissible I :=
  NoDup (N I) /\ (forall i, In i (N I) -> s I i > 0) /\ f I [] = 0 /\ monotone I /\ submodular I.

(* The paper also sets aside the items that are worth nothing. *)
Definition valid I := admissible I /\ forall i, In i (N I) -> f I [i] > 0.

(* 1 less the least quotient. None exceeds 1, so to start at 1 only matters if there is no item. *)
Definition curvature I :=
  1 - fold_right Rmin 1 (map (fun j => gain I j (without j (N I)) / f I [j]) (N I)).

(* The curvature is 0 if and only if f is additive. *)
(* paper: curvature-additive *)
Definition curvature_additive :=
  forall I, valid I ->
  curvature I = 0 <-> forall A, NoDup A -> incl A (N I) -> f I A = sum_over A (fun i => f I [i]).

(* Lemma 2.1, (i) and (ii). *)
(* paper: lemma-2.1 *)
Definition lemma_2_1 :=
  forall I A, valid I -> incl A (N I) ->
  let c := curvature I in
  (forall j, In j (N I) -> ~ In j A -> gain I j A >= (1 - c) * f I [j]) /\
  (forall T, NoDup T -> incl T (N I) -> intersection A T = [] ->
     f I (A ++ T) >= f I A + (1 - c) * sum_over T (fun i => f I [i])).

Definition feasible I B A := NoDup A /\ incl A (N I) /\ size I A <= B.
Definition is_optimal I B A := feasible I B A /\ forall T, feasible I B T -> f I A >= f I T.

(** * Section 3: a known capacity B *)

Definition density I G i := gain I i G / s I i.

(* The arg max of the density over first :: others. Of equally dense items, the first wins. *)
Definition densest I G first others :=
  fold_left (fun best i => if Rlt_dec (density I G best) (density I G i) then i else best)
    others first.

(* Every loop of the paper removes an item in each round, so it gets as many rounds as items. *)
Fixpoint greedy_loop I rounds U G :=
  match rounds, U with
  | S later, first :: others =>
      let i := densest I G first others in i :: greedy_loop I later (without i U) (G ++ [i])
  | _, _ => []
  end.

(* The greedy order of U on top of G. This is also Algorithm 5. *)
Definition greedy_order I U G := greedy_loop I (length U) U G.

(* N_θ, the items of size at most θ. *)
Definition up_to I theta := filter (fun i => if Rle_dec (s I i) theta then true else false) (N I).

Fixpoint pack_until_miss I B G order :=
  match order with
  | [] => (G, None)
  | i :: later =>
      if Rle_dec (size I (G ++ [i])) B then pack_until_miss I B (G ++ [i]) later else (G, Some i)
  end.

(* The loop of Algorithms 1 and 2. It gives G_k, and i_(k+1) if there is one. *)
Definition greedy_prefix I B := pack_until_miss I B [] (greedy_order I (up_to I B) []).

(* Algorithm 1. *)
Definition mgreedy I B :=
  match greedy_prefix I B with
  | (G, None) => G
  | (G, Some i) => if Rge_dec (f I G) (f I [i]) then G else [i]
  end.

(* Algorithm 2. *)
Definition agreedy I B :=
  match greedy_prefix I B with
  | (G, None) => G
  | (G, Some i) => if Rge_dec (f I G) (gain I i G) then G else [i]
  end.

(* Proposition 3.1. *)
(* paper: prop-3.1 *)
Definition proposition_3_1 :=
  forall I B, valid I -> B > 0 -> f I (mgreedy I B) >= f I (agreedy I B).

(* The paper's n_θ, and its G_j, i_j and s_j in the greedy order of N_θ. In Section 3, θ is B. *)
Definition n_ I theta := length (up_to I theta).
Definition G_ I theta j := firstn j (greedy_order I (up_to I theta) []).
Definition i_ I theta j := nth (j - 1) (greedy_order I (up_to I theta) []) 0%nat.
Definition s_ I theta j := s I (i_ I theta j).

(* The k of Section 3: how many items are packed before the first miss. *)
Definition k_ I B := length (fst (greedy_prefix I B)).

(* What Lemmas 3.2 to 3.5 assume. With G_k = S* left out, no δ_j up to δ_k divides by 0. *)
Definition setting_of_section_3 I B OPT :=
  valid I /\ B > 0 /\ is_optimal I B OPT /\ ~ equal_sets (G_ I B (k_ I B)) OPT.

Definition Q_ I B OPT j := filter (fun l => is_in (i_ I B l) OPT) (from_to 1 j).

Definition delta_ I B OPT j :=
  (f I OPT - sum_over (Q_ I B OPT j) (fun l => gain I (i_ I B l) (G_ I B (l - 1)))) /
  (B - size I (intersection OPT (G_ I B j))).

(* ω_(l,j). The first case is the paper's ω_(k+1,k+1) = 0. *)
Definition omega_ I B OPT l j :=
  if (k_ I B <? l)%nat then 0
  else if Rlt_dec (delta_ I B OPT l) (delta_ I B OPT (l - 1)) then
    product_over (from_to (l + 1) j) (fun m => 1 - curvature I * s_ I B m / B) *
    (B - size I (G_ I B j)) * (delta_ I B OPT (l - 1) - delta_ I B OPT l)
  else 0.

(* Lemma 3.2. For j = k + 1 the item i_j must exist, which the paper leaves unsaid. *)
(* paper: lemma-3.2 *)
Definition lemma_3_2 :=
  forall I B OPT j, setting_of_section_3 I B OPT -> (1 <= j <= k_ I B + 1 /\ j <= n_ I B)%nat ->
  let c := curvature I in
  gain I (i_ I B j) (G_ I B (j - 1)) >=
  c * s_ I B j / B * (f I OPT - f I (G_ I B (j - 1))) +
  (1 - c) * s_ I B j * delta_ I B OPT (j - 1) + omega_ I B OPT j j.

(* Lemma 3.3. *)
(* paper: lemma-3.3 *)
Definition lemma_3_3 :=
  forall I B OPT j, setting_of_section_3 I B OPT -> (2 <= j <= k_ I B)%nat ->
  let c := curvature I in
  (1 - c * s_ I B j / B) * sum_over (from_to 1 (j - 1)) (fun l => omega_ I B OPT l (j - 1)) >=
  (1 - c) * s_ I B j * Rmax (delta_ I B OPT 0 - delta_ I B OPT (j - 1)) 0 +
  sum_over (from_to 1 (j - 1)) (fun l => omega_ I B OPT l j).

(* Lemma 3.4. At c = 0 the factor of the optimum is its limit. *)
(* paper: lemma-3.4 *)
Definition lemma_3_4 :=
  forall I B OPT j, setting_of_section_3 I B OPT -> (1 <= j <= k_ I B)%nat ->
  let c := curvature I in
  let factor := if Req_EM_T c 0 then size I (G_ I B j) / B
                else (1 - product_over (from_to 1 j) (fun l => 1 - c * s_ I B l / B)) / c in
  f I (G_ I B j) >= factor * f I OPT + sum_over (from_to 1 j) (fun l => omega_ I B OPT l j).

(* Lemma 3.5. *)
(* paper: lemma-3.5 *)
Definition lemma_3_5 :=
  forall I B OPT, setting_of_section_3 I B OPT ->
  let c := curvature I in
  let G_k := G_ I B (k_ I B) in
  f I G_k >=
  growth c (size I G_k / B) * f I OPT +
  (1 - c * (size I G_k / B)) * (B - size I G_k) *
  Rmax (delta_ I B OPT 0 - delta_ I B OPT (k_ I B)) 0.

(* The hypotheses of Lemmas 3.2 to 3.5 can be met, with an item that misses and an ω above 0. *)
(* paper: lemma-3.2 *)
Definition section_3_has_an_example :=
  exists I B OPT, setting_of_section_3 I B OPT /\ 0 < curvature I < 1 /\
  (2 <= k_ I B < n_ I B)%nat /\ omega_ I B OPT 1 1 > 0.

(* A is feasible, and is worth at least the share α(c) of every feasible set. *)
Definition reaches_alpha I c B A :=
  feasible I B A /\
  exists a, is_alpha c a /\ forall T, feasible I B T -> f I A >= a * f I T.

(* Theorem 3.6, for c = 0 too. *)
(* paper: theorem-3.6 *)
Definition theorem_3_6 :=
  forall I B, valid I -> B > 0 -> reaches_alpha I (curvature I) B (agreedy I B).

(* MGreedy has the same guarantee, as Section 1.1 says. *)
(* paper: guarantee-mgreedy *)
Definition guarantee_mgreedy :=
  forall I B, valid I -> B > 0 -> reaches_alpha I (curvature I) B (mgreedy I B).

(* The instance that ends Section 3. Item j is the paper's i_j. Item 0 is listed last, so that it
   loses every tie, as the paper's adversary decides. The three cases of f are written as one. *)
Definition tight_instance c k z epsilon :=
  let v j := z / INR k * (1 - c * (z / INR k)) ^ (j - 1) in
  let v_last := (1 - z + epsilon) * (1 - c * sum_over (from_to 1 k) v) in
  {| N := from_to 1 (k + 1) ++ [0%nat];
     s j := if (j =? 0)%nat then 1 else if (j =? k + 1)%nat then 1 - z + epsilon else z / INR k;
     f A := let small := sum_over (intersection (from_to 1 k) A) v in
            (if is_in 0%nat A then 1 + (1 - c) * small else small) +
            (if is_in (k + 1)%nat A then v_last else 0) |}.

(* At B = 1 it has the optimum 1, yet the algorithm gets at most α(c) + (z - x) + 1/k, where x is
   the root. That tends to α(c) as k grows, ε shrinks and z falls to x. *)
Definition is_tight_for (algorithm : instance -> R -> list item) :=
  forall c k z epsilon x, 0 <= c <= 1 -> (k >= 1)%nat -> is_root c x ->
  epsilon > 0 -> x + epsilon <= z < 1 ->
  let I := tight_instance c k z epsilon in
  valid I /\ curvature I = c /\ is_optimal I 1 [0%nat] /\ f I [0%nat] = 1 /\
  growth c x <= f I (algorithm I 1) <= growth c x + (z - x) + 1 / INR k.

(* paper: tightness *)
Definition tight_for_greedy := is_tight_for mgreedy /\ is_tight_for agreedy.

(** * Section 4: an unknown capacity *)

(* Whether i still fits. This answer is all that a policy learns of B. *)
Definition knapsack I B packed i := if Rle_dec (size I (packed ++ [i])) B then true else false.

(* What a policy packs in so many rounds. A policy is any function from the answers so far to the
   next try, or to None if it stops. So every decision tree of Section 1 is one. To try what is
   packed already, or is no item, changes nothing and gets the answer no. *)
Fixpoint packed_by I B (next_try : list bool -> option item) rounds answers packed :=
  match rounds, next_try answers with
  | S later, Some i =>
      if (is_in i (N I) && negb (is_in i packed) && knapsack I B packed i)%bool
      then packed_by I B next_try later (answers ++ [true]) (packed ++ [i])
      else packed_by I B next_try later (answers ++ [false]) packed
  | _, _ => packed
  end.

(* The seven elements of Figure 4, each with its weight and the items that cover it. *)
Definition figure_4_elements : list (R * list item) :=
  [(4, [1%nat]); (8, [1; 4]%nat); (3, [2%nat]); (4, [2; 4]%nat); (4, [4%nat]);
   (4, [3; 4]%nat); (8, [3%nat])].

Definition figure_4 := {|
  N := [1; 2; 3; 4]%nat;
  s i := nth i [0; 5; 5; 12; 10] 0;
  f A := fold_right Rplus 0
    (map (fun '(weight, items) => match intersection items A with [] => 0 | _ => weight end)
       figure_4_elements)
|}.

(* On Figure 4, every policy falls behind MGreedy at some capacity, however long it goes on. *)
(* paper: mgreedy-impossible *)
Definition mgreedy_impossible :=
  forall next_try, exists B, B > 0 /\
  forall rounds, f figure_4 (packed_by figure_4 B next_try rounds [] []) <
                 f figure_4 (mgreedy figure_4 B).

(** * Section 4.1: indispensable items *)

(* Definition 4.1: at the capacity B, or at some capacity, AGreedy returns i in place of G_k. *)
Definition indispensable_for I B i :=
  exists G, B > 0 /\ greedy_prefix I B = (G, Some i) /\ gain I i G > f I G.
Definition indispensable I i := exists B, indispensable_for I B i.

(* What Lemma 4.2 assumes: in the greedy order of N_θ, i_(k+1) gains more than G_k is worth. *)
Definition outgains_prefix I theta k :=
  (1 <= k < n_ I theta)%nat /\ gain I (i_ I theta (k + 1)) (G_ I theta k) > f I (G_ I theta k).

(* Lemma 4.2 (i). *)
(* paper: lemma-4.2-i *)
Definition lemma_4_2_i :=
  forall I theta k, valid I -> outgains_prefix I theta k ->
  s_ I theta (k + 1) > size I (G_ I theta k).

(* Lemma 4.2 (ii). *)
(* paper: lemma-4.2-ii *)
Definition lemma_4_2_ii :=
  forall I theta k, valid I -> outgains_prefix I theta k ->
  indispensable_for I (s_ I theta (k + 1)) (i_ I theta (k + 1)).

(* θ' is the smallest capacity above B at which the first j places of the greedy order change. *)
Definition next_change I B j theta' :=
  theta' > B /\ G_ I theta' j <> G_ I B j /\ forall b, B < b < theta' -> G_ I b j = G_ I B j.

(* m is the first place at which the greedy orders of N_θ' and N_θ differ. *)
Definition first_difference I theta' theta m :=
  (1 <= m <= n_ I theta' /\ m <= n_ I theta)%nat /\
  G_ I theta' (m - 1) = G_ I theta (m - 1) /\ i_ I theta' m <> i_ I theta m.

(* Lemma 4.2 (iii), with θ' for the paper's θ with a tilde. *)
(* paper: lemma-4.2-iii *)
Definition lemma_4_2_iii :=
  forall I theta k theta', valid I -> outgains_prefix I theta k ->
  next_change I (s_ I theta (k + 1)) (k + 1) theta' ->
  exists m, first_difference I theta' theta m /\
    (m = 1%nat \/ indispensable_for I theta' (i_ I theta' m)).

(* The hypotheses of all three parts can be met, with either outcome of part (iii). *)
(* paper: lemma-4.2-iii *)
Definition lemma_4_2_has_examples :=
  forall m, (m = 1 \/ m = 2)%nat ->
  exists I theta k theta', valid I /\ outgains_prefix I theta k /\
    next_change I (s_ I theta (k + 1)) (k + 1) theta' /\ first_difference I theta' theta m.

(** * Section 4.2: the policy *)

(* The k of Algorithm 3. At j = 1, G is empty and k stays 0, so no test for j >= 2 is needed. *)
Fixpoint last_swap I G order k :=
  match order with
  | [] => k
  | i :: later =>
      last_swap I (G ++ [i]) later (if Rgt_dec (gain I i G) (f I G) then length G else k)
  end.

(* Algorithm 3: i_(k+1), then i_1 to i_k, then the rest. *)
Definition starting_policy I U :=
  let order := greedy_order I U [] in
  let k := last_swap I [] order 0%nat in
  firstn 1 (skipn k order) ++ firstn k order ++ skipn (k + 1) order.

(* Lemma 4.3. The first item of the starting policy is larger than every other indispensable item
   of N_θ. It is indispensable itself if k >= 1, which is (ii), and not if k = 0, which is (i). *)
(* paper: lemma-4.3 *)
Definition lemma_4_3 :=
  forall I theta head rest, valid I -> starting_policy I (up_to I theta) = head :: rest ->
  (forall i, In i (up_to I theta) -> indispensable I i -> i <> head -> s I i < s I head) /\
  (indispensable I head <-> last_swap I [] (greedy_order I (up_to I theta) []) 0 <> 0%nat).

Definition smaller_than I i U :=
  filter (fun j => if Rlt_dec (s I j) (s I i) then true else false) U.

(* Algorithm 4, lines 9 to 17. It learns of the capacity only through [fits packed i].
   U is the listing's N, and [plan] is the part of Π from place j on. *)
Fixpoint second_loop I (fits : list item -> item -> bool) rounds U packed plan :=
  match rounds, plan with
  | S later, i :: rest =>
      if fits packed i then second_loop I fits later (without i U) (packed ++ [i]) rest
      else let U' := smaller_than I i U in
           second_loop I fits later U' packed (greedy_order I U' packed)
  | _, _ => packed
  end.

(* Algorithm 4, lines 1 to 8. If no item fits, the result is empty. *)
Fixpoint first_loop I (fits : list item -> item -> bool) rounds U :=
  match rounds, starting_policy I U with
  | S later, i :: rest =>
      if fits [] i then second_loop I fits later (without i U) [i] rest
      else first_loop I fits later (smaller_than I i U)
  | _, _ => []
  end.

(* What Algorithm 4 packs at the capacity B. *)
Definition policy I B := first_loop I (knapsack I B) (length (N I)) (N I).

(* Theorem 4.4. *)
(* paper: theorem-4.4 *)
Definition theorem_4_4 :=
  forall I B, valid I -> B > 0 ->
  feasible I B (policy I B) /\ f I (policy I B) >= f I (agreedy I B).

(* Theorem 4.5: Algorithm 4 reaches α(c) at every capacity. *)
(* paper: theorem-4.5 *)
Definition theorem_4_5 :=
  forall I B, valid I -> B > 0 -> reaches_alpha I (curvature I) B (policy I B).

(* Algorithm 4 is a policy in the sense above: one function serves for all capacities. *)
(* paper: theorem-4.5 *)
Definition algorithm_4_is_a_policy :=
  forall I, valid I -> exists next_try,
  forall B, packed_by I B next_try (length (N I)) [] [] = policy I B.

(* The instance that ends Section 3 is tight for the policy too, which the paper does not state. *)
(* paper: tightness *)
Definition tight_for_policy := is_tight_for policy.

(* So for none of the three algorithms, and at no curvature c, does a factor above α(c) hold. *)
(* paper: tightness *)
Definition tightness :=
  forall c a epsilon, 0 <= c <= 1 -> is_alpha c a -> epsilon > 0 ->
  exists I B T, valid I /\ curvature I = c /\ B > 0 /\ feasible I B T /\
    forall A, In A [mgreedy I B; agreedy I B; policy I B] -> f I A < (a + epsilon) * f I T.

(* Figure 4 meets the hypotheses of the theorems, and the three algorithms differ on it. *)
(* paper: figure-4 *)
Definition figure_4_is_an_instance :=
  valid figure_4 /\ curvature figure_4 = 4 / 5 /\
  mgreedy figure_4 11 = [4]%nat /\ agreedy figure_4 11 = [1; 2]%nat /\
  policy figure_4 20 = [1; 2; 4]%nat.

(** * The policy is polynomial, as Section 1.1 says *)

(* Costs are evaluations of f. A round of the greedy order with m items left evaluates f(G ∪ {i})
   for each of them; f(G) is known from the round before. Before the first round, f(G) is built up
   with one evaluation for each item of G. Algorithms 3 and 5 evaluate nothing else. *)
Fixpoint rounds_cost (m : nat) : nat := match m with O => O | S fewer => m + rounds_cost fewer end.
Definition order_cost (U G : list item) : nat := length G + rounds_cost (length U).

(* The two loops of Algorithm 4 again, with the cost of each attempt in place of its result. *)
Fixpoint second_loop_costs I (fits : list item -> item -> bool) rounds U packed plan :=
  match rounds, plan with
  | S later, i :: rest =>
      if fits packed i then O :: second_loop_costs I fits later (without i U) (packed ++ [i]) rest
      else let U' := smaller_than I i U in
           order_cost U' packed ::
           second_loop_costs I fits later U' packed (greedy_order I U' packed)
  | _, _ => []
  end.

Fixpoint first_loop_costs I (fits : list item -> item -> bool) rounds U :=
  match rounds, starting_policy I U with
  | S later, i :: rest =>
      order_cost U [] ::
      if fits [] i then second_loop_costs I fits later (without i U) [i] rest
      else first_loop_costs I fits later (smaller_than I i U)
  | _, _ => []
  end.

(* However many rounds it is allowed, the policy makes at most n attempts, and evaluates f at most
   n (n + 1) (n + 2) / 6 times. *)
(* paper: runtime-polynomial *)
Definition runtime_polynomial :=
  forall I B rounds, valid I -> B > 0 ->
  let n := length (N I) in
  let costs := first_loop_costs I (knapsack I B) rounds (N I) in
  (length costs <= n /\ 6 * list_sum costs <= n * (n + 1) * (n + 2))%nat.
