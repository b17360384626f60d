"""Everything that the proofs take for granted: definitions and textbook facts.

Each axiom holds for all values of its variables. No step of the paper is among them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from subknap_proofs.kernel.names import named
from subknap_proofs.kernel.terms import INVERSE, And, Eq, ForAll, Implies, Or, Term
from subknap_proofs.kernel.vocabulary import *


@dataclass(frozen=True)
class Axiom:
    words: str
    formula: Term


def _axiom(words: str, variables: list[Term], *parts: Term) -> Axiom:
    return Axiom(words, ForAll(variables, And(*parts)))


def _cases(condition: Term, then: Term, otherwise: Term) -> Term:
    return And(Implies(condition, then), Implies(~condition, otherwise))


def _contains(words: str, variables: list[Term], items: Term, condition: Term) -> Axiom:
    return _axiom(words, [x, *variables], Eq(member(x, items), condition))


_NUMBERS = {
    "signs": _axiom(
        "The sign of a product.",
        [a, b],
        Implies(Or(Eq(a, 0), Eq(b, 0)), Eq(a * b, 0)),
        Implies(Or(And(a > 0, b > 0), And(a < 0, b < 0)), a * b > 0),
        Implies(Or(And(a > 0, b < 0), And(a < 0, b > 0)), a * b < 0),
    ),
    "inverse": _axiom("Division.", [a], Implies(~Eq(a, 0), Eq(a * INVERSE(a), 1))),
    "positive_part": _axiom(
        "The positive part.",
        [a],
        _cases(a >= 0, Eq(positive_part(a), a), Eq(positive_part(a), 0)),
    ),
    "exp_tangent": _axiom("exp lies above its tangent at 0.", [a], exp(a) >= 1 + a),
    "exp_positive": _axiom("exp is positive.", [a], exp(a) > 0),
    "exp_addition": _axiom("The addition law.", [a, b], Eq(exp(a + b), exp(a) * exp(b))),
    "lambert": _axiom(
        "Lambert's W inverts w·exp(w).",
        [a],
        Implies(a > 0, Eq(lambert(a) * exp(lambert(a)), a)),
    ),
    "growth": _axiom(
        "Γ(γ, z) is (1 − exp(−γz))/γ, and its limit z at γ = 0.",
        [gamma, z],
        _cases(
            Eq(gamma, 0),
            Eq(growth(gamma, z), z),
            Eq(gamma * growth(gamma, z), 1 - exp(-gamma * z)),
        ),
    ),
    "root": _axiom(
        "root(γ) names a solution of the equation of Theorem 3.6, if there is one.",
        [gamma, z],
        Implies(And(between(0, gamma, 1), is_root(gamma, z)), is_root(gamma, root(gamma))),
    ),
    "alpha": _axiom(
        "The guarantee α.",
        [gamma],
        Implies(between(0, gamma, 1), Eq(alpha(gamma), growth(gamma, root(gamma)))),
    ),
}

_SETS = {
    "in_ground_set": _axiom("N holds all items.", [x], member(x, N)),
    "in_empty": _axiom("The empty set.", [x], ~member(x, EMPTY)),
    "in_plus": _contains("Adding an item.", [A, y], plus(A, y), Or(member(x, A), Eq(x, y))),
    "in_union": _contains("Union.", [A, S], union(A, S), Or(member(x, A), member(x, S))),
    "in_common": _contains("Intersection.", [A, S], common(A, S), And(member(x, A), member(x, S))),
    "in_minus": _contains("Difference.", [A, S], minus(A, S), And(member(x, A), ~member(x, S))),
    "in_first": _contains("The items listed first.", [j], first(j), place(x) <= j),
    "in_up_to": _contains("The items up to a size.", [b], up_to(b), s(x) <= b),
    "in_smaller": _contains(
        "The items of a set below a size.", [A, b], smaller(A, b), And(member(x, A), s(x) < b)
    ),
    "subset": _axiom(
        "A superset has the subset's items.",
        [x, A, S],
        Implies(And(subset(A, S), member(x, A)), member(x, S)),
    ),
    "not_subset": _axiom(
        "What is no subset has an item outside.",
        [A, S],
        Or(subset(A, S), And(member(outside(A, S), A), ~member(outside(A, S), S))),
    ),
    "same_items": _axiom(
        "Sets with the same items are equal.",
        [A, S],
        Implies(And(subset(A, S), subset(S, A)), Eq(A, S)),
    ),
    "finite": _axiom("Sets are finite.", [A], count(A) >= 0, Eq(count(EMPTY), 0)),
    "count": _axiom(
        "Counting.", [A, x], Implies(~member(x, A), Eq(count(plus(A, x)), count(A) + 1))
    ),
    "place": _axiom(
        "Every item has its place in the list.",
        [x],
        between(1, place(x), count(N)),
        Eq(listed(place(x)), x),
    ),
    "listed": _axiom(
        "Every place in the list has its item.",
        [j],
        Implies(between(1, j, count(N)), Eq(place(listed(j)), j)),
    ),
}


def _last_gain(item: Term) -> Term:
    return gain(item, without(N, item))


_INSTANCE = {
    "size_positive": _axiom("Sizes are positive.", [x], s(x) > 0),
    "size": _axiom(
        "The size of a set is the sum of its items' sizes.",
        [A, x],
        Eq(size(EMPTY), 0),
        Implies(~member(x, A), Eq(size(plus(A, x)), size(A) + s(x))),
    ),
    "normalized": _axiom("f is normalized.", [], Eq(f(EMPTY), 0)),
    "monotone": _axiom("f is monotone.", [S, T], Implies(subset(S, T), f(S) <= f(T))),
    "submodular": _axiom(
        "f is submodular.", [S, T], f(S) + f(T) >= f(union(S, T)) + f(common(S, T))
    ),
    "valuable": _axiom("Items of value 0 have been dropped.", [x], f(single(x)) > 0),
    "gain": _axiom("The marginal gain.", [x, S], Eq(gain(x, S), f(plus(S, x)) - f(S))),
    "gains": _axiom(
        "The sum of the gains of a set's items.",
        [A, x, S],
        Eq(gains(EMPTY, S), 0),
        Implies(~member(x, A), Eq(gains(plus(A, x), S), gains(A, S) + gain(x, S))),
    ),
    "density": _axiom("Density is gain by size.", [x, S], Eq(s(x) * density(x, S), gain(x, S))),
    "curvature": _axiom(
        "1 − c is the least share of its value that an item keeps when it comes last.",
        [x],
        _last_gain(x) >= (1 - c) * f(single(x)),
        Eq(_last_gain(most_curved), (1 - c) * f(single(most_curved))),
    ),
}

_best = densest(A, S)
_before = grown(U, T, j - 1)
_fitting, _k = up_to(b), cutoff(b)
_prefix, _missed = G(_k, _fitting), i(_k + 1, _fitting)


def _prefix_or_item(words: str, result: Term, rival: Term) -> Axiom:
    keeps_prefix = Or(Eq(_k, count(_fitting)), f(_prefix) >= rival)
    returns = _cases(keeps_prefix, Eq(result, _prefix), Eq(result, single(_missed)))
    return _axiom(words, [b], Implies(b > 0, returns))


_GREEDY = {
    "densest": _axiom(
        "The greedy choice is a densest item; of equals, the one listed first.",
        [A, S, x],
        Implies(
            member(x, A),
            And(
                member(_best, A),
                density(x, S) <= density(_best, S),
                Implies(Eq(density(x, S), density(_best, S)), place(_best) <= place(x)),
            ),
        ),
    ),
    "greedy_order": _axiom(
        "The greedy order of U on top of T (Algorithm 5; elsewhere T is empty).",
        [U, T, j],
        Eq(grown(U, T, 0), T),
        Implies(
            j >= 1,
            And(
                Eq(chosen(U, T, j), densest(minus(U, _before), _before)),
                Eq(grown(U, T, j), plus(_before, chosen(U, T, j))),
            ),
        ),
    ),
    "cutoff": _axiom(
        "k is the length of the longest greedy prefix that fits.",
        [b, j],
        Implies(b > 0, And(between(0, _k, count(_fitting)), size(_prefix) <= b)),
        Implies(And(b > 0, between(0, j, count(_fitting)), size(G(j, _fitting)) <= b), j <= _k),
    ),
    "mgreedy": _prefix_or_item("Algorithm 1.", mgreedy(b), f(single(_missed))),
    "agreedy": _prefix_or_item("Algorithm 2.", agreedy(b), gain(_missed, _prefix)),
    "indispensable": _axiom(
        "Definition 4.1: at capacity b, AGreedy returns x in place of the greedy prefix.",
        [x, b],
        Eq(
            indispensable(x, b),
            And(b > 0, _k < count(_fitting), Eq(x, _missed), gain(x, _prefix) > f(_prefix)),
        ),
    ),
}

_drop = delta(ell - 1) - delta(ell)
_SECTION_3 = {
    "optimal_gains": _axiom(
        "The sum of the gains of the first j greedy items, over those that lie in S*.",
        [j],
        Eq(optimal_gains(0), 0),
        Implies(
            j >= 1,
            _cases(
                member(i(j), OPT),
                Eq(optimal_gains(j), optimal_gains(j - 1) + gain(i(j), G(j - 1))),
                Eq(optimal_gains(j), optimal_gains(j - 1)),
            ),
        ),
    ),
    "delta": _axiom(
        "δ_j, wherever its denominator is not 0.",
        [j],
        Implies(~Eq(room(j), 0), Eq(delta(j) * room(j), f(OPT) - optimal_gains(j))),
    ),
    "decay": _axiom(
        "The product of 1 − c·s(i_m)/B over m = ℓ + 1, …, j.",
        [ell, j],
        Eq(decay(ell, ell), 1),
        Implies(j > ell, Eq(decay(ell, j), decay(ell, j - 1) * (1 - c * s(i(j)) / B))),
    ),
    "omega": _axiom(
        "ω_(ℓ,j), which is 0 for ℓ = k + 1.",
        [ell, j],
        _cases(
            And(ell <= k, delta(ell) < delta(ell - 1)),
            Eq(omega(ell, j), decay(ell, j) * (B - size(G(j))) * _drop),
            Eq(omega(ell, j), 0),
        ),
    ),
    "omegas": _axiom(
        "The sum of ω_(ℓ,j) over ℓ = 1, …, m.",
        [m, j],
        Eq(omegas(0, j), 0),
        Implies(m >= 1, Eq(omegas(m, j), omegas(m - 1, j) + omega(m, j))),
    ),
    "reach": _axiom(
        "The factor of f(S*) in Lemma 3.4, and its limit at c = 0.",
        [j],
        _cases(Eq(c, 0), Eq(reach(j), size(G(j)) / B), Eq(c * reach(j), 1 - decay(0, j))),
    ),
}


@named(
    "state({0}: {1}, {2}, {3}, {4}, {5})",
    "The whole state of Algorithm 4 after t attempts.",
    t,
    A,
    S,
    U,
    T,
    j,
)
def _state(time: Term, *values: Term | int) -> Term:
    parts = (remaining, packed, plan_items, plan_base, cursor)
    return And(*(Eq(part(time), value) for part, value in zip(parts, values, strict=True)))


_swap = last_swap(U)
_left, _in, _tried = remaining(t), packed(t), attempt(t)
_items, _base, _j = plan_items(t), plan_base(t), cursor(t)
_after_miss = smaller(_left, s(_tried))
_POLICY = {
    "last_swap": _axiom(
        "The k of Algorithm 3: the last index at which line 5 applies, or 0.",
        [U, j],
        Or(Eq(_swap, 0), is_swap(_swap, U)),
        Implies(is_swap(j, U), j <= _swap),
    ),
    "starting": _axiom(
        "Algorithm 3 returns the greedy order with item k + 1 moved to the front.",
        [U, j],
        Eq(starting(U, 1), i(_swap + 1, U)),
        Implies(between(2, j, _swap + 1), Eq(starting(U, j), i(j - 1, U))),
        Implies(j > _swap + 1, Eq(starting(U, j), i(j, U))),
    ),
    "policy_start": _axiom(
        "Algorithm 4 begins with all items and an empty knapsack.",
        [t],
        Implies(Eq(t, 0), _state(t, N, EMPTY, N, EMPTY, 1)),
    ),
    "policy_attempt": _axiom(
        "Algorithm 4 tries Π(j). Π is held as the arguments of the call that made it: "
        "Algorithm 3 if nothing was packed then, else Algorithm 5.",
        [t],
        Implies(
            And(t >= 0, ~Eq(_left, EMPTY)),
            _cases(
                Eq(_base, EMPTY),
                Eq(_tried, starting(_items, _j)),
                Eq(_tried, chosen(_items, _base, _j)),
            ),
        ),
    ),
    "policy_step": _axiom(
        "In either loop, Algorithm 4 packs an item that fits and goes on; otherwise it discards "
        "the items at least as large and makes a new Π. It stops when no item remains.",
        [t],
        Implies(
            t >= 0,
            _cases(
                Eq(_left, EMPTY),
                _state(t + 1, _left, _in, _items, _base, _j),
                _cases(
                    size(_in) + s(_tried) <= B,
                    _state(t + 1, without(_left, _tried), plus(_in, _tried), _items, _base, _j + 1),
                    _state(t + 1, _after_miss, _in, _after_miss, _in, 1),
                ),
            ),
        ),
    ),
    "rounds_cost": _axiom(
        "A round of the greedy order evaluates f once for each of the m items that are left.",
        [m],
        Eq(rounds_cost(0), 0),
        Implies(m >= 1, Eq(rounds_cost(m), m + rounds_cost(m - 1))),
    ),
    "evaluations": _axiom(
        "Algorithm 4 evaluates f only to make Π: at the start, and after each miss. That takes one "
        "evaluation for each packed item, and the rounds for the items that remain.",
        [t],
        Implies(Eq(t, 0), Eq(evaluations(t), rounds_cost(count(N)))),
        Implies(
            t >= 0,
            _cases(
                Or(Eq(_left, EMPTY), size(_in) + s(_tried) <= B),
                Eq(evaluations(t + 1), evaluations(t)),
                Eq(
                    evaluations(t + 1),
                    evaluations(t) + count(_in) + rounds_cost(count(remaining(t + 1))),
                ),
            ),
        ),
    ),
}


def _phi_is(value: Term) -> Term:
    return _cases(member(MIDDLE, S), Eq(phi(S), value + worth(MIDDLE)), Eq(phi(S), value))


_is_small = place(x) <= tight_k
_TIGHTNESS = {
    "power": _axiom(
        "The powers of 1 − c′·z′/k′.",
        [j],
        Eq(power(0), 1),
        Implies(j >= 1, Eq(power(j), power(j - 1) * (1 - tight_c * small_size))),
    ),
    "worth": _axiom(
        "The values v of the tightness instance. It lists i_1, …, i_(k+1), then i_0.",
        [x],
        Implies(_is_small, Eq(worth(x), small_size * power(place(x) - 1))),
        Implies(
            Eq(place(x), tight_k + 1),
            Eq(worth(x), middle_size * (1 - tight_c * small_worth(first(tight_k)))),
        ),
        Implies(Eq(place(x), tight_k + 2), Eq(worth(x), 1)),
    ),
    "small_worth": _axiom(
        "The sum of v over those of i_1, …, i_k that lie in a set.",
        [A, x],
        Eq(small_worth(EMPTY), 0),
        Implies(
            ~member(x, A),
            _cases(
                _is_small,
                Eq(small_worth(plus(A, x)), small_worth(A) + worth(x)),
                Eq(small_worth(plus(A, x)), small_worth(A)),
            ),
        ),
    ),
    "phi": _axiom(
        "The function φ of the tightness instance.",
        [S],
        Implies(
            tight_k >= 1,
            _cases(
                member(BIG, S),
                _phi_is(worth(BIG) + (1 - tight_c) * small_worth(S)),
                _phi_is(small_worth(S)),
            ),
        ),
    ),
}

AXIOMS: Mapping[str, Axiom] = MappingProxyType(
    _NUMBERS | _SETS | _INSTANCE | _GREEDY | _SECTION_3 | _POLICY | _TIGHTNESS
)
