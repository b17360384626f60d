(* How the whole development fits together, and the paper's main theorem put together from it.

   The goal is a theorem X_holds for each statement X of Statements.v. The mathematics was done
   once, in the proof kernel that `subknap verify` runs, and is not done again here. Coq repeats the
   kernel's derivations, and the hand-written files carry the results over to Statements.v. Coq
   checks every step of this, so none of it has to be trusted.

   1. The kernel's theory. `subknap certify` writes these files in each run.
      Signature.v      the kernel's symbols as a record M, and its axioms as the record [laws M]
      Steps*.v         each step that a solver closed, proved again by Coq
      Replayed.v       each theorem NAME of the kernel as kernel_NAME, for any M that obeys the laws

   2. A model of that theory, in model/. The axioms could be false or contradict each other, so
      each symbol gets a meaning and each axiom a proof.
      Model.v          [model W] for a world W: a valid instance, a capacity and a set S*
      ModelLaws.v      each axiom holds there; the generated Lawful.v collects this as [lawful W]

   3. The model computes what Statements.v defines. The model has sets and recursions over the
      integers, as the kernel does. Statements.v has lists and loops, as the paper does.
      SameGreedy.v     the greedy order, and Algorithms 1 to 3
      SamePolicy.v     Algorithm 4
      SameNotation.v   G_j, i_j, k, δ and ω
      SameTightness.v  the instance that ends Section 3

   4. Each statement is then a replayed theorem, read in a suitable world (Worlds.v).
      BridgeAlpha.v           α
      BridgeCurvature.v       Section 2
      BridgePrefix.v          Lemmas 3.2 to 3.5
      BridgeGuarantees.v      Proposition 3.1, and Theorems 3.6 and 4.4
      BridgeTightness.v       tightness
      BridgeIndispensable.v   Lemmas 4.2 and 4.3
      BridgeRuntime.v         the policy is polynomial

   5. What needs no kernel is proved from the definitions, in facts/.
      Policies.v       policies as functions of the answers, of which Algorithm 4 is one
      Examples.v       no policy matches MGreedy on Figure 4; the hypotheses can be met

   6. Digits of α are proved by computation, in digits/. That too needs no kernel.
      Digits.v         a sign at each of two points encloses the root, and so α
      Figure1.v        Figure 1, and the comparison with Kawase et al.

   The statements about the installed Python build on these results, and nothing here depends on
   them. `subknap certify` translates the Python into the terms of python/Python.v. Then listings/
   proves that the listings compute the algorithms of Statements.v (CodeStatements.v), and engine/
   that the engine does (EngineStatements.v).

   Last, the generated Certified*.v files restate each theorem against its statement and print what
   it assumes. In Listed*.v Coq lists the propositions of each file of statements, so that none can
   go without its theorem. *)

From Coq Require Import Reals.
From SubKnap Require Import Statements Basics ModelInstance Model Lawful Replayed SamePolicy Worlds.
From SubKnap Require Export BridgeAlpha BridgeCurvature BridgePrefix BridgeGuarantees.
From SubKnap Require Export BridgeTightness BridgeIndispensable BridgeRuntime.
From SubKnap Require Export Policies Examples Figure1.

(* Theorem 4.5, through all four stages. *)
Theorem theorem_4_5_holds : theorem_4_5.
Proof.
  intros I B Valid Positive.
  (* The kernel assumes that there is an item. Without one, the policy packs nothing. *)
  destruct (empty_or_setting I Valid) as [Empty | [p ->]].
  { destruct (nothing_to_pack I B Empty) as (_ & _ & ->). now apply nothing_reaches_alpha. }
  (* Stage 3: the list that Algorithm 4 packs is the set that the model packs. *)
  pose proof (same_policy p B) as Same.
  (* That set must fit, and be worth α(c) of an optimal set, which makes a world with p and B. *)
  apply (reaches_alpha_of_optimum p B _ _ Positive Same).
  { rewrite <- (same_size p Same). now apply theorem_4_4_holds. }
  intros OPT [Fits Best].
  (* Stages 1 and 2: the model of that world obeys the laws, so the kernel's theorem holds in it. *)
  replayed kernel_theorem_4_5 in (at_capacity p B OPT) as Guarantee.
  (* Stage 4: in the words of the model, that theorem is the goal. *)
  from Guarantee.
Qed.
