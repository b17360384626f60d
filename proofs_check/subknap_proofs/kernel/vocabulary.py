"""Each symbol of the kernel, declared once. Nothing is asserted here.

A declaration gives the symbol's name, example variables for its arguments, the sort of its value,
how it is printed, and what it means in words. Only the axioms bind it to that meaning.

>>> from subknap_proofs.kernel.printing import spelt_out
>>> gain.parameters, gain.result
(('Item', 'ItemSet'), 'Real')
>>> spelt_out(gain(i(j + 1), union(S, T)))
'f(i_(j + 1) | S ∪ T)'

One instance is fixed throughout: the sort Item is its ground set N. The constants `B` and `OPT`,
and the parameters of the tightness instance, are arbitrary: no axiom restricts them.
"""

from subknap_proofs.kernel.names import Binding, name, named, notation, symbol
from subknap_proofs.kernel.terms import INVERSE, And, Eq, Operand, Term, variable

x, y = variable("x", "Item"), variable("y", "Item")
A, S, T, U, V = (variable(letter, "ItemSet") for letter in "ASTUV")
j, m, t, ell = (variable(letter, "Int") for letter in ("j", "m", "t", "ell"))
a, b, z, gamma, theta = (variable(letter, "Real") for letter in ("a", "b", "z", "gamma", "theta"))

# fmt: off
# Finite sets
N = symbol("N", [], "ItemSet", means="all items")()
EMPTY = symbol("empty", [], "ItemSet", "∅")()
member = symbol("member", [x, A], "Bool", "{0} ∈ {1}", Binding.RELATION)
subset = symbol("subset", [A, S], "Bool", "{0} ⊆ {1}", Binding.RELATION)
plus = symbol("plus", [A, x], "ItemSet", "{atom0} ∪ {{{1}}}", Binding.SUM)
union = symbol("union", [A, S], "ItemSet", "{atom0} ∪ {atom1}", Binding.SUM)
common = symbol("common", [A, S], "ItemSet", "{atom0} ∩ {atom1}", Binding.SUM)
minus = symbol("minus", [A, S], "ItemSet", "{atom0} ∖ {atom1}", Binding.SUM)
notation(~member(x, A), [x, A], "{0} ∉ {1}", Binding.RELATION)
notation(~subset(A, S), [A, S], "{0} ⊈ {1}", Binding.RELATION)
notation(plus(EMPTY, x), [x], "{{{0}}}")
count = symbol("count", [A], "Int", "|{0}|", means="the number of items in A")
outside = symbol("outside", [A, S], "Item",
    means="some item of A that is not in S, if there is one")
place = symbol("place", [x], "Int",
    means="the place of x in the list of all items, from 1; it settles ties")
listed = symbol("listed", [j], "Item", means="the item at place j of the list of all items")
first = symbol("first", [j], "ItemSet", means="the first j items in the list of all items")

# The instance
s = symbol("s", [x], "Real", means="the size of x")
size = symbol("size", [A], "Real", "s({0})", means="the total size of A")
f = symbol("f", [A], "Real", means="the value of A: normalized, monotone and submodular")
g = symbol("g", [A], "Real",
    means="the value of A under any function from sets to reals; no axiom speaks of it")
gain = symbol("gain", [x, S], "Real", "f({0} | {1})",
    means="the gain of x: what it adds to the value of S")
gains = symbol("gains", [A, S], "Real", "Σ[u ∈ {0}] f(u | {1})", Binding.PRODUCT,
    means="the sum of the gains of the items of A, each on top of S")
density = symbol("density", [x, S], "Real", "density({0} | {1})",
    means="the gain of x on top of S, divided by its size")
c = symbol("c", [], "Real", means="the curvature")()
most_curved = symbol("most_curved", [], "Item",
    means="an item at which the minimum in the curvature is attained")()
B = symbol("B", [], "Real", means="the capacity")()
OPT = symbol("OPT", [], "ItemSet", "S*",
    means="a set of items; it is optimal where a hypothesis says so")()
up_to = symbol("up_to", [b], "ItemSet", "N_{index0}", means="the items of size at most b")
smaller = symbol("smaller", [A, b], "ItemSet", means="the items of A of size less than b")
FITTING = up_to(B)

# The greedy algorithms
densest = symbol("densest", [A, S], "Item", "densest({0} | {1})",
    means="the densest item of A on top of S; of equals, the one listed first")
chosen = symbol("chosen", [U, T, j], "Item", "i_{index2}[{0} | {1}]",
    means="item j in the greedy order of U on top of T (Algorithm 5)")
grown = symbol("grown", [U, T, j], "ItemSet", "G_{index2}[{0} | {1}]",
    means="T and the first j items in the greedy order of U on top of T")
notation(chosen(FITTING, EMPTY, j), [j], "i_{index0}",
    means="item j in the greedy order of the items that fit the capacity on their own")
notation(grown(FITTING, EMPTY, j), [j], "G_{index0}",
    means="the first j items in the greedy order of those that fit the capacity on their own")
notation(chosen(U, EMPTY, j), [j, U], "i_{index0}[{1}]",
    means="item j in the greedy order of U, which always takes a densest item next")
notation(grown(U, EMPTY, j), [j, U], "G_{index0}[{1}]",
    means="the first j items in the greedy order of U")
cutoff = symbol("cutoff", [b], "Int", "k({0})",
    means="the length of the longest greedy prefix that fits the capacity b")
k = notation(cutoff(B), [], "k",
    means="the length of the longest greedy prefix that fits the capacity")
mgreedy = symbol("mgreedy", [b], "ItemSet", "MG({0})",
    means="what MGreedy (Algorithm 1) returns for the capacity b")
agreedy = symbol("agreedy", [b], "ItemSet", "AG({0})",
    means="what AGreedy (Algorithm 2) returns for the capacity b")
indispensable = symbol("indispensable", [x, b], "Bool",
    means="for the capacity b, AGreedy returns x in place of its prefix")

# The quantities of Section 3
optimal_gains = symbol("optimal_gains", [j], "Real",
    means="the sum of the first j greedy gains, over the items of the optimal set")
delta = symbol("delta", [j], "Real", "δ_{index0}",
    means="the paper's δ_j: the optimum less what its items gained in the first j iterations, "
    "divided by the capacity less their size")
decay = symbol("decay", [ell, j], "Real", "P({0}, {1})",
    means="the product of 1 − curvature·size/capacity over the greedy items ℓ + 1 to j")
omega = symbol("omega", [ell, j], "Real", "ω({0}, {1})",
    means="the paper's ω: what remains in iteration j of a fall of δ in iteration ℓ")
omegas = symbol("omegas", [m, j], "Real", "Σ[ℓ ≤ {0}] ω(ℓ, {1})", Binding.PRODUCT,
    means="the sum of ω(ℓ, j) over ℓ = 1, …, m")
reach = symbol("reach", [j], "Real",
    means="the factor of the optimum in Lemma 3.4, and its limit at curvature 0")

# The policy, and the state of Algorithm 4 after t attempts
last_swap = symbol("last_swap", [U], "Int",
    means="how many greedy items of U stand before the one that Algorithm 3 puts first")
starting = symbol("starting", [U, j], "Item", "Π[{0}]({1})",
    means="item j of the starting policy of U (Algorithm 3)")
packed = symbol("packed", [t], "ItemSet", means="what Algorithm 4 has packed after t attempts")
remaining = symbol("remaining", [t], "ItemSet",
    means="the items that Algorithm 4 has neither packed nor discarded after t attempts")
attempt = symbol("attempt", [t], "Item", means="the item that Algorithm 4 tries after t attempts")
plan_items = symbol("plan_items", [t], "ItemSet",
    means="the items for which Algorithm 4 last made a plan, by Algorithm 3 or 5")
plan_base = symbol("plan_base", [t], "ItemSet",
    means="what Algorithm 4 had packed when it last made a plan")
cursor = symbol("cursor", [t], "Int",
    means="the place in the plan of the item that Algorithm 4 tries next")
rounds_cost = symbol("rounds_cost", [m], "Int",
    means="how often the greedy order of m items evaluates f")
evaluations = symbol("evaluations", [t], "Int",
    means="how often Algorithm 4 has evaluated f after t attempts, its next plan included")
POLICY = notation(packed(count(N)), [], "Policy(B)",
    means="the result of Algorithm 4: what it has packed after as many attempts as items")

# Numbers
notation(INVERSE(a), [a], "1/{atom0}", Binding.PRODUCT)
exp = symbol("exp", [a], "Real")
positive_part = symbol("positive_part", [a], "Real", "({0})⁺", means="the larger of a and 0")
lambert = symbol("lambert", [a], "Real", "W({0})",
    means="Lambert's function: the w with w·exp(w) = a")
growth = symbol("growth", [gamma, z], "Real", "Γ({0}, {1})",
    means="(1 − exp(−γz))/γ, and its limit z at γ = 0")
root = symbol("root", [gamma], "Real",
    means="the z in [0, 1] with (1 − exp(−γz))/γ = (1 − z)/(1 + γ(1 − z))")
alpha = symbol("alpha", [gamma], "Real", "α({0})",
    means="the guarantee at curvature γ: both sides of the equation of Theorem 3.6 at its root")

# The tightness instance
tight_c = symbol("tight_c", [], "Real", "c′", means="the parameter c of the tightness instance")()
tight_z = symbol("tight_z", [], "Real", "z′",
    means="the parameter z of the tightness instance: the total size of its small items")()
epsilon = symbol("epsilon", [], "Real", "ε",
    means="by how much the item after the small ones misses, in the tightness instance")()
tight_k = notation(count(N) - 2, [], "k′",
    means="the number of small items in the tightness instance: all but the last two listed")
power = symbol("power", [j], "Real",
    means="the j-th power of the ratio between the values of two successive small items")
worth = symbol("worth", [x], "Real", "v({0})",
    means="the value of x on its own in the tightness instance")
small_worth = symbol("small_worth", [A], "Real",
    means="the sum of the own values of the small items of A")
phi = symbol("phi", [A], "Real", "φ({0})", means="the value of A in the tightness instance")
# fmt: on

small_size = name(
    "small_size", "The size of each of i_1, …, i_k in the tightness instance.", tight_z / tight_k
)
middle_size = name(
    "middle_size", "The size of i_(k+1) in the tightness instance.", 1 - tight_z + epsilon
)
MIDDLE = name(
    "middle", "The item i_(k+1) of the tightness instance, which just misses.", listed(tight_k + 1)
)
BIG = name(
    "big", "The item i_0 of the tightness instance, which fills the knapsack.", listed(tight_k + 2)
)


def between(low: Operand, term: Term, high: Operand) -> Term:
    return And(term >= low, term <= high)


def single(item: Term) -> Term:
    return plus(EMPTY, item)


def without(items: Term, item: Term) -> Term:
    return minus(items, single(item))


def G(index: Operand, items: Term = FITTING) -> Term:
    """G_j in the greedy order of the items."""
    return grown(items, EMPTY, index)


def i(index: Operand, items: Term = FITTING) -> Term:
    """i_j in the greedy order of the items."""
    return chosen(items, EMPTY, index)


@named("room({0})", "The denominator of δ_j.", j)
def room(index: Operand) -> Term:
    return B - size(common(OPT, G(index)))


@named(
    "is_swap({0}, {1})",
    "Item j + 1 of the greedy order of U gains more than the j items before it are worth. "
    "This is the test in line 5 of Algorithm 3.",
    j,
    U,
)
def is_swap(index: Term, items: Term) -> Term:
    prefix = G(index, items)
    return And(index >= 1, index < count(items), gain(i(index + 1, items), prefix) > f(prefix))


@named(
    "is_root({0}, {1})",
    "z lies in [0, 1] and solves the equation of Theorem 3.6 for the curvature γ.",
    gamma,
    z,
)
def is_root(curvature: Term, point: Term) -> Term:
    right_side = (1 - point) / (1 + curvature * (1 - point))
    return And(point >= 0, point <= 1, Eq(growth(curvature, point), right_side))
