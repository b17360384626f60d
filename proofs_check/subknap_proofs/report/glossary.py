"""What each symbol of the kernel stands for, in words. Only the axioms bind it to that."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from subknap_proofs.kernel import vocabulary as v
from subknap_proofs.kernel.names import Name
from subknap_proofs.kernel.printing import readable
from subknap_proofs.kernel.terms import INVERSE, Term, Variable, free_variables
from subknap_proofs.kernel.vocabulary import A, S, T, U, a, b, ell, gamma, j, m, t, x, z

_COMMON_KNOWLEDGE = {
    *(INVERSE, v.exp, v.EMPTY.head),
    *(v.member, v.subset, v.plus, v.union, v.common, v.minus),
}
_SORTS = {
    "Item": ("an item", "items"),
    "ItemSet": ("a set of items", "sets of items"),
    "Int": ("an integer", "integers"),
    "Real": ("a real number", "real numbers"),
}
# The words use no symbol but their own variables.
_MEANINGS = {
    v.N: "all items",
    v.count(A): "the number of items in A",
    v.outside(A, S): "some item of A that is not in S, if there is one",
    v.place(x): "the place of x in the list of all items, from 1; it settles ties",
    v.listed(j): "the item at place j of the list of all items",
    v.first(j): "the first j items in the list of all items",
    v.s(x): "the size of x",
    v.size(A): "the total size of A",
    v.f(A): "the value of A: normalized, monotone and submodular",
    v.g(A): "the value of A under any function from sets to reals; no axiom speaks of it",
    v.gain(x, S): "the gain of x: what it adds to the value of S",
    v.gains(A, S): "the sum of the gains of the items of A, each on top of S",
    v.density(x, S): "the gain of x on top of S, divided by its size",
    v.c: "the curvature",
    v.most_curved: "an item at which the minimum in the curvature is attained",
    v.B: "the capacity",
    v.OPT: "a set of items; it is optimal where a hypothesis says so",
    v.up_to(b): "the items of size at most b",
    v.smaller(A, b): "the items of A of size less than b",
    v.densest(A, S): "the densest item of A on top of S; of equals, the one listed first",
    v.i(j): "item j in the greedy order of the items that fit the capacity on their own",
    v.G(j): "the first j items in the greedy order of those that fit the capacity on their own",
    v.i(j, U): "item j in the greedy order of U, which always takes a densest item next",
    v.G(j, U): "the first j items in the greedy order of U",
    v.chosen(U, T, j): "item j in the greedy order of U on top of T (Algorithm 5)",
    v.grown(U, T, j): "T and the first j items in the greedy order of U on top of T",
    v.k: "the length of the longest greedy prefix that fits the capacity",
    v.cutoff(b): "the length of the longest greedy prefix that fits the capacity b",
    v.mgreedy(b): "what MGreedy (Algorithm 1) returns for the capacity b",
    v.agreedy(b): "what AGreedy (Algorithm 2) returns for the capacity b",
    v.indispensable(x, b): "for the capacity b, AGreedy returns x in place of its prefix",
    v.optimal_gains(j): "the sum of the first j greedy gains, over the items of the optimal set",
    v.delta(j): "the paper's δ_j: the optimum less what its items gained in the first j "
    "iterations, divided by the capacity less their size",
    v.decay(ell, j): "the product of 1 − curvature·size/capacity over the greedy items ℓ + 1 to j",
    v.omega(ell, j): "the paper's ω: what remains in iteration j of a fall of δ in iteration ℓ",
    v.omegas(m, j): "the sum of ω(ℓ, j) over ℓ = 1, …, m",
    v.reach(j): "the factor of the optimum in Lemma 3.4, and its limit at curvature 0",
    v.last_swap(U): "how many greedy items of U stand before the one that Algorithm 3 puts first",
    v.starting(U, j): "item j of the starting policy of U (Algorithm 3)",
    v.packed(t): "what Algorithm 4 has packed after t attempts",
    v.remaining(t): "the items that Algorithm 4 has neither packed nor discarded after t attempts",
    v.attempt(t): "the item that Algorithm 4 tries after t attempts",
    v.plan_items(t): "the items for which Algorithm 4 last made a plan, by Algorithm 3 or 5",
    v.plan_base(t): "what Algorithm 4 had packed when it last made a plan",
    v.cursor(t): "the place in the plan of the item that Algorithm 4 tries next",
    v.rounds_cost(m): "how often the greedy order of m items evaluates f",
    v.evaluations(
        t
    ): "how often Algorithm 4 has evaluated f after t attempts, its next plan included",
    v.POLICY: "the result of Algorithm 4: what it has packed after as many attempts as items",
    v.positive_part(a): "the larger of a and 0",
    v.lambert(a): "Lambert's function: the w with w·exp(w) = a",
    v.growth(gamma, z): "(1 − exp(−γz))/γ, and its limit z at γ = 0",
    v.root(gamma): "the z in [0, 1] with (1 − exp(−γz))/γ = (1 − z)/(1 + γ(1 − z))",
    v.alpha(
        gamma
    ): "the guarantee at curvature γ: both sides of the equation of Theorem 3.6 at its root",
    v.tight_c: "the parameter c of the tightness instance",
    v.tight_z: "the parameter z of the tightness instance: the total size of its small items",
    v.epsilon: "by how much the item after the small ones misses, in the tightness instance",
    v.tight_k: "the number of small items in the tightness instance: all but the last two listed",
    v.power(j): "the j-th power of the ratio between the values of two successive small items",
    v.worth(x): "the value of x on its own in the tightness instance",
    v.small_worth(A): "the sum of the own values of the small items of A",
    v.phi(A): "the value of A in the tightness instance",
}
# A sum is printed with its summand.
_SUMMANDS = {v.omegas(m, j): v.omega(ell, j), v.gains(A, S): v.gain(x, S)}
_PATTERNS = [
    Name(readable(term), words, tuple(free_variables(term)), term)
    for term, words in _MEANINGS.items()
]


@dataclass(frozen=True)
class Notation:
    symbol: str
    words: str


def notation_for(terms: Iterable[Term]) -> tuple[Notation, ...]:
    """An entry for each symbol and variable that heads one of the terms, and for no other."""
    terms = list(terms)
    needed = {
        _pattern_of(term)
        for term in terms
        if not isinstance(term.head, Variable) and term.head not in _COMMON_KNOWLEDGE
    }
    needed |= {_pattern_of(_SUMMANDS[one.body]) for one in needed if one.body in _SUMMANDS}
    entries = (Notation(one.written, one.words) for one in _PATTERNS if one in needed)
    return (*_variables(terms), *entries)


def _pattern_of(term: Term) -> Name:
    fitting = [one for one in _PATTERNS if one.arguments_in(term) is not None]
    if not fitting:
        raise LookupError(f"the glossary does not explain {readable(term)}")
    return min(fitting, key=lambda one: len(one.parameters))


def _variables(terms: list[Term]) -> Iterator[Notation]:
    for sort, (one, several) in _SORTS.items():
        letters = {readable(e) for e in terms if isinstance(e.head, Variable) and e.sort == sort}
        if letters:
            yield Notation(", ".join(sorted(letters)), several if len(letters) > 1 else one)
