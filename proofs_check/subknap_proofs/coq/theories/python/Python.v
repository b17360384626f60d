(* The meaning of the Python that the listings and the engine use. Their translations, Listings.v
   and Engine.v, are written in these terms. A reader of the theorems about the code must trust
   this file. *)

From Coq Require Import ZArith List.
Import ListNotations.
Local Open Scope Z_scope.

(** * How a call ends *)

Inductive error := IndexError | ValueError | ZeroDivisionError | AttributeError | OutOfFuel.
Inductive result (X : Type) := Ok (x : X) | Raise (e : error).
Arguments Ok {X}. Arguments Raise {X}.

(* All that an iterator would do. Whoever abandons it never meets a later error. *)
Inductive stream (X : Type) := Stop | Yield (x : X) (rest : stream X) | Throw (e : error).
Arguments Stop {X}. Arguments Yield {X}. Arguments Throw {X}.

Class can_fail (Y : Type) := fail : error -> Y.
#[global] Instance result_can_fail X : can_fail (result X) := Raise.
#[global] Instance stream_can_fail X : can_fail (stream X) := Throw.

Definition bind {X Y} `{can_fail Y} (first : result X) (rest : X -> Y) : Y :=
  match first with Ok x => rest x | Raise e => fail e end.
Notation "'let*' x := first 'in' rest" := (bind first (fun x => rest))
  (at level 200, x pattern, right associativity).

(** * Loops. The state holds the variables that change; the body is told how to go on. *)

Fixpoint while_loop {V Y} `{can_fail Y} (fuel : nat) (state : V) (body : (V -> Y) -> V -> Y) :=
  match fuel with
  | O => fail OutOfFuel
  | S less => body (fun next => while_loop less next body) state
  end.

Fixpoint for_loop {X V Y} `{can_fail Y} (xs : stream X) (state : V)
    (body : X -> (V -> Y) -> V -> Y) (after : V -> Y) :=
  match xs with
  | Stop => after state
  | Yield x rest => body x (fun next => for_loop rest next body after) state
  | Throw e => fail e
  end.

(* A list comprehension. [each] gives None where the condition fails. *)
Fixpoint comprehension {X Y} (xs : stream X) (each : X -> result (option Y)) : result (list Y) :=
  match xs with
  | Stop => Ok []
  | Yield x rest =>
      let* kept := each x in let* ys := comprehension rest each in
      Ok (match kept with Some y => y :: ys | None => ys end)
  | Throw e => Raise e
  end.

Definition iterate {X} (xs : list X) : stream X := fold_right Yield Stop xs.

Fixpoint enumerate {X} (xs : stream X) (start : Z) : stream (Z * X) :=
  match xs with
  | Stop => Stop
  | Yield x rest => Yield (start, x) (enumerate rest (start + 1))
  | Throw e => Throw e
  end.

Fixpoint strict_zip {X Y} (xs : list X) (ys : list Y) : stream (X * Y) :=
  match xs, ys with
  | [], [] => Stop
  | x :: xs, y :: ys => Yield (x, y) (strict_zip xs ys)
  | _, _ => Throw ValueError
  end.

(** * Numbers. An `int` that counts is a Z. A `Number` is exact: an `int` or a `Fraction`. *)

Record arithmetic (T : Type) := {
  of_int : Z -> T;
  num_add : T -> T -> T; num_sub : T -> T -> T; num_mul : T -> T -> T; num_div : T -> T -> T;
  num_ltb : T -> T -> bool; num_leb : T -> T -> bool; num_eqb : T -> T -> bool;
  num_ratio : T -> option (Z * Z) (* the numerator and the denominator, if there are any *)
}.
Arguments of_int {T}. Arguments num_add {T}. Arguments num_sub {T}. Arguments num_mul {T}.
Arguments num_div {T}. Arguments num_ltb {T}. Arguments num_leb {T}. Arguments num_eqb {T}.
Arguments num_ratio {T}.

Definition quotient {T} (A : arithmetic T) (x y : T) : result T :=
  if num_eqb A y (of_int A 0) then Raise ZeroDivisionError else Ok (num_div A x y).

Definition is_rational {T} (A : arithmetic T) x := if num_ratio A x then true else false.
Definition integer_ratio {T} (A : arithmetic T) x :=
  match num_ratio A x with Some both => Ok both | None => Raise AttributeError end.

Definition floor_divide (x y : Z) := if y =? 0 then Raise ZeroDivisionError else Ok (x / y).
Definition floor_quotient {T} (A : arithmetic T) x y :=
  let* (a, b) := integer_ratio A x in let* (c, d) := integer_ratio A y in
  floor_divide (a * d) (b * c).

(** * Lists *)

Definition len {X} (xs : list X) : Z := Z.of_nat (length xs).
Definition is_filled {X} (xs : list X) : bool := match xs with [] => false | _ => true end.
Definition range (stop : Z) : list Z := map Z.of_nat (seq 0 (Z.to_nat stop)).

(* A negative place counts from the end. What lies before the start becomes 0. *)
Definition place {X} (xs : list X) (i : Z) : nat := Z.to_nat (if i <? 0 then len xs + i else i).

Definition slice {X} (xs : list X) (start stop : Z) : list X :=
  skipn (place xs start) (firstn (place xs stop) xs).

Definition subscript {X} (xs : list X) (i : Z) : result X :=
  match nth_error xs (place xs i) with
  | Some x => if i <? - len xs then Raise IndexError else Ok x
  | None => Raise IndexError
  end.

Fixpoint list_remove (xs : list Z) (x : Z) : result (list Z) :=
  match xs with
  | [] => Raise ValueError
  | y :: rest => if y =? x then Ok rest else let* kept := list_remove rest x in Ok (y :: kept)
  end.

(* `<` on tuples. To Coq, (a, b, c) is ((a, b), c). *)
Definition lexicographic {X Y} (less : X -> X -> bool) (then_less : Y -> Y -> bool) (a b : X * Y) :=
  if less (fst a) (fst b) then true
  else if less (fst b) (fst a) then false else then_less (snd a) (snd b).

(* Here and for heaps, [less] is `<` on numbers or on tuples of them. Two elements of which neither
   is less are equal, so it does not matter which of them comes first. *)
Fixpoint insert_sorted {X} (less : X -> X -> bool) x xs :=
  match xs with
  | [] => [x]
  | y :: rest => if less y x then y :: insert_sorted less x rest else x :: xs
  end.
Definition sorted {X} (less : X -> X -> bool) xs := fold_right (insert_sorted less) [] xs.

(* `max` and `min`. The leader stays until a later key beats its own. *)
Fixpoint leader {X K} (beats : K -> K -> bool) (key : X -> result K) (best : X) (its : K) xs :=
  match xs with
  | [] => Ok best
  | x :: rest =>
      let* k := key x in
      if beats k its then leader beats key x k rest else leader beats key best its rest
  end.

Definition extreme {X K} (xs : list X) (default : option X) beats (key : X -> result K) :=
  match xs, default with
  | x :: rest, _ => let* k := key x in leader beats key x k rest
  | [], Some x => Ok x
  | [], None => Raise ValueError
  end.

(** * `heapq`. The translation never looks at the places in a heap, only at its least element. *)

Definition heappush {X} (heap : list X) (x : X) := x :: heap.

Fixpoint heappop {X} (less : X -> X -> bool) (heap : list X) : result (X * list X) :=
  match heap with
  | [] => Raise IndexError
  | x :: rest =>
      match heappop less rest with
      | Ok (y, others) => if less y x then Ok (y, x :: others) else Ok (x, rest)
      | Raise _ => Ok (x, [])
      end
  end.

Definition heap_top {X} less (heap : list X) := let* (x, _) := heappop less heap in Ok x.

(** * The interface of f. The listings use only `value`, and `prefix` with `gain` and `add`. *)

(* The last three belong to the prefix with the given items. *)
Record set_function (T : Type) := {
  f_value :> list Z -> result T;
  f_is_exact : bool; f_denominator : option Z; f_unit : Z;
  f_single_ceilings : Z -> result (list T);
  f_batches : list Z -> bool; f_screens : list Z -> bool; f_ceiling : list Z -> Z -> result T
}.
Arguments f_value {T}. Arguments f_is_exact {T}. Arguments f_denominator {T}. Arguments f_unit {T}.
Arguments f_single_ceilings {T}. Arguments f_batches {T}. Arguments f_screens {T}.
Arguments f_ceiling {T}.

Definition prefix (T : Type) : Type := set_function T * list Z.

Definition new_prefix {T} (f : set_function T) (G : list Z) : result (prefix T) :=
  let* _ := f G in Ok (f, G).
Definition prefix_value {T} (p : prefix T) : result T := let (f, G) := p in f G.
Definition prefix_add {T} (p : prefix T) (i : Z) := let (f, G) := p in new_prefix f (G ++ [i]).
Definition prefix_gain {T} (A : arithmetic T) (p : prefix T) (i : Z) : result T :=
  let (f, G) := p in let* before := f G in let* after := f (G ++ [i]) in
  Ok (num_sub A after before).

Definition prefix_batches {T} (p : prefix T) := f_batches (fst p) (snd p).
Definition prefix_screens {T} (p : prefix T) := f_screens (fst p) (snd p).
Definition prefix_ceiling {T} (p : prefix T) := f_ceiling (fst p) (snd p).
Definition prefix_gains {T} A (p : prefix T) (items : list Z) :=
  comprehension (iterate items) (fun i => let* gain := prefix_gain A p i in Ok (Some gain)).

(* The kinds of f believe the gain that they are told. Here a wrong one is an error, so a theorem
   shows that none is told. The same goes for a length that the path does not have. *)
Definition prefix_add_with_gain {T} A (p : prefix T) (i : Z) (told : T) :=
  let* gain := prefix_gain A p i in
  if num_eqb A told gain then prefix_add p i else Raise ValueError.

Definition new_path {T} (f : set_function T) := new_prefix f [].
Definition prefix_shorten {T} (p : prefix T) (k : Z) :=
  let (f, G) := p in
  if andb (0 <=? k) (k <=? len G) then new_prefix f (slice G 0 k) else Raise ValueError.

(** * A callback such as `fits`. Its reply may depend on all that it was asked before. *)

Record callback := { reply : list Z -> Z -> result bool; asked : list Z }.

Definition ask (c : callback) (i : Z) : result (bool * callback) :=
  let* answer := reply c (asked c) i in
  Ok (answer, {| reply := reply c; asked := asked c ++ [i] |}).

(* A nested function. Its state holds the `nonlocal` variables. *)
Fixpoint closure_reply {V} (state : V) (body : V -> Z -> result (bool * V)) earlier i :=
  match earlier with
  | [] => let* (answer, _) := body state i in Ok answer
  | j :: later => let* (_, next) := body state j in closure_reply next body later i
  end.

Definition closure {V} (state : V) body := {| reply := closure_reply state body; asked := [] |}.
