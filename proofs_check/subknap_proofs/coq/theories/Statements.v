(* What `subknap certify` proves about Klimm and Knaack, "Maximizing a Submodular Function with
   Bounded Curvature under an Unknown Knapsack Constraint" (arXiv:2209.09668).

   This file only defines. Each definition under a line "(* paper: ID *)" or "(* code: ID *)" is a
   statement, and the files Certified*.v prove exactly these. *)

From Coq Require Import Reals ZArith List.
Import ListNotations.
Open Scope R_scope.

(** * Instances (Section 2) *)

Definition item := nat.

(* A set is a list. The order of the ground set N settles ties. *)
Record instance := { N : list item; s : item -> R; f : list item -> R }.

Definition without (i : item) (A : list item) := remove Nat.eq_dec i A.
Definition intersection (A T : list item) :=
  filter (fun i => if in_dec Nat.eq_dec i T then true else false) A.

Definition size I (A : list item) := fold_right (fun i total => s I i + total) 0 A.
Definition gain I i A := f I (A ++ [i]) - f I A. (* f(i | A) *)

(* `incl` is inclusion of sets, so a monotone f cannot depend on order or repetition. *)
Definition monotone I := forall A T, incl A T -> incl T (N I) -> f I A <= f I T.
Definition submodular I := forall A T, incl A (N I) -> incl T (N I) ->
  f I A + f I T >= f I (A ++ T) + f I (intersection A T).

Definition admissible I :=
  NoDup (N I) /\ (forall i, In i (N I) -> s I i > 0) /\ f I [] = 0 /\ monotone I /\ submodular I.

(* The paper also sets aside the items that are worth nothing. *)
Definition valid I := admissible I /\ forall i, In i (N I) -> f I [i] > 0.

(* No share exceeds 1, so to start the minimum at 1 only matters if there is no item. *)
Definition curvature I :=
  1 - fold_right Rmin 1 (map (fun j => gain I j (without j (N I)) / f I [j]) (N I)).

Definition feasible I B A := NoDup A /\ incl A (N I) /\ size I A <= B.

(** * The greedy order, and Algorithms 1 and 2 *)

Definition density I G i := gain I i G / s I i.

(* Of equally dense items, the first wins. *)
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

Definition up_to I theta := filter (fun i => if Rle_dec (s I i) theta then true else false) (N I).

Fixpoint pack_until_miss I B G order :=
  match order with
  | [] => (G, None)
  | i :: later =>
      if Rle_dec (size I (G ++ [i])) B then pack_until_miss I B (G ++ [i]) later else (G, Some i)
  end.

(* G_k, and i_(k+1) if there is one. *)
Definition greedy_prefix I B := pack_until_miss I B [] (greedy_order I (up_to I B) []).

Definition mgreedy I B :=
  match greedy_prefix I B with
  | (G, None) => G
  | (G, Some i) => if Rge_dec (f I G) (f I [i]) then G else [i]
  end.

Definition agreedy I B :=
  match greedy_prefix I B with
  | (G, None) => G
  | (G, Some i) => if Rge_dec (f I G) (gain I i G) then G else [i]
  end.

(* Definition 4.1: at some capacity AGreedy returns i in place of G_k. *)
Definition indispensable I i :=
  exists B G, B > 0 /\ greedy_prefix I B = (G, Some i) /\ gain I i G > f I G.

(** * The policy: Algorithms 3 and 4 *)

(* The k of Algorithm 3. At j = 1, G is empty and k stays 0, so no test for j >= 2 is needed. *)
Fixpoint last_swap I G order k :=
  match order with
  | [] => k
  | i :: later =>
      last_swap I (G ++ [i]) later (if Rgt_dec (gain I i G) (f I G) then length G else k)
  end.

Definition starting_policy I U :=
  let order := greedy_order I U [] in
  let k := last_swap I [] order 0%nat in
  firstn 1 (skipn k order) ++ firstn k order ++ skipn (k + 1) order.

Definition smaller_than I i U :=
  filter (fun j => if Rlt_dec (s I j) (s I i) then true else false) U.

(* Algorithm 4 learns of the capacity only through [fits packed i].
   Lines 9 to 17: [plan] is the part of Π from place j on. *)
Fixpoint second_loop I (fits : list item -> item -> bool) rounds U packed plan :=
  match rounds, plan with
  | S later, i :: rest =>
      if fits packed i then second_loop I fits later (without i U) (packed ++ [i]) rest
      else let U' := smaller_than I i U in
           second_loop I fits later U' packed (greedy_order I U' packed)
  | _, _ => packed
  end.

(* Lines 1 to 8. If no item fits, the result is empty. *)
Fixpoint first_loop I (fits : list item -> item -> bool) rounds U :=
  match rounds, starting_policy I U with
  | S later, i :: rest =>
      if fits [] i then second_loop I fits later (without i U) [i] rest
      else first_loop I fits later (smaller_than I i U)
  | _, _ => []
  end.

Definition knapsack I B packed i := if Rle_dec (size I (packed ++ [i])) B then true else false.

Definition policy I B := first_loop I (knapsack I B) (length (N I)) (N I).

(** * The guarantee α(c) *)

(* (1 - exp(-cz))/c, with its limit at c = 0. *)
Definition growth c z := if Req_EM_T c 0 then z else (1 - exp (- c * z)) / c.

Definition is_root c x := 0 <= x <= 1 /\ growth c x = (1 - x) / (1 + c * (1 - x)).
Definition is_alpha c a := exists x, is_root c x /\ a = growth c x.

(* x, rounded to so many decimal places, has these digits. A tie goes to the even neighbour. *)
Definition rounds_to (x : R) (places : nat) (digits : Z) :=
  let error := Rabs (x * 10 ^ places - IZR digits) in
  error < 1 / 2 \/ error = 1 / 2 /\ Z.Even digits.

Definition alpha_rounds_to c places digits :=
  (exists a, is_alpha c a) /\ forall a, is_alpha c a -> rounds_to a places digits.

(* A is feasible, and is worth at least the share α(c) of every feasible set. *)
Definition reaches_alpha I c B A :=
  feasible I B A /\
  exists a, is_alpha c a /\ forall T, feasible I B T -> f I A >= a * f I T.

(** * The paper's results *)

(* paper: curvature-additive *)
Definition curvature_additive :=
  forall I, valid I ->
  curvature I = 0 <->
  forall A, NoDup A -> incl A (N I) -> f I A = fold_right (fun i total => f I [i] + total) 0 A.

(* paper: alpha-root *)
Definition alpha_root :=
  (forall c, 0 <= c <= 1 -> exists! x, is_root c x) /\
  is_alpha 0 (1 / 2) /\
  (forall x, is_root 1 x -> exp x = 2 - x) /\
  (forall c c' a a', 0 <= c -> c < c' <= 1 -> is_alpha c a -> is_alpha c' a' -> a' < a).

(* w is Lambert's W at exp(1 + c). *)
(* paper: alpha-closed-form *)
Definition alpha_closed_form :=
  forall c, 0 < c <= 1 -> exists w, w * exp w = exp (1 + c) /\ is_alpha c ((1 - 1 / w) / c).

(* paper: prop-3.1 *)
Definition proposition_3_1 :=
  forall I B, valid I -> B > 0 -> f I (mgreedy I B) >= f I (agreedy I B).

(* paper: theorem-3.6 *)
Definition theorem_3_6 :=
  forall I B, valid I -> B > 0 -> reaches_alpha I (curvature I) B (agreedy I B).

(* paper: guarantee-mgreedy *)
Definition guarantee_mgreedy :=
  forall I B, valid I -> B > 0 -> reaches_alpha I (curvature I) B (mgreedy I B).

(* paper: tightness *)
Definition tightness :=
  forall c a epsilon, 0 <= c <= 1 -> is_alpha c a -> epsilon > 0 ->
  exists I B T, valid I /\ curvature I = c /\ B > 0 /\ feasible I B T /\
    forall A, In A [mgreedy I B; agreedy I B; policy I B] -> f I A < (a + epsilon) * f I T.

(* paper: lemma-4.3 *)
Definition lemma_4_3 :=
  forall I theta head rest, valid I -> starting_policy I (up_to I theta) = head :: rest ->
  (forall i, In i (up_to I theta) -> indispensable I i -> i <> head -> s I i < s I head) /\
  (indispensable I head <-> last_swap I [] (greedy_order I (up_to I theta) []) 0 <> 0%nat).

(* paper: theorem-4.4 *)
Definition theorem_4_4 :=
  forall I B, valid I -> B > 0 ->
  feasible I B (policy I B) /\ f I (policy I B) >= f I (agreedy I B).

(* paper: theorem-4.5 *)
Definition theorem_4_5 :=
  forall I B, valid I -> B > 0 -> reaches_alpha I (curvature I) B (policy I B).

(** * The hypotheses can be met: Figure 4 *)

(* The seven elements, each with its weight and the items that cover it. *)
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

(* paper: figure-4 *)
Definition figure_4_is_an_instance :=
  valid figure_4 /\ curvature figure_4 = 4 / 5 /\
  mgreedy figure_4 11 = [4]%nat /\ agreedy figure_4 11 = [1; 2]%nat /\
  policy figure_4 20 = [1; 2; 4]%nat.
