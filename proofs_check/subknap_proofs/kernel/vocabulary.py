"""The symbols that the axioms define, and abbreviations of them. Nothing is asserted here.

One instance is fixed throughout: the sort Item is its ground set N. The constants `B` and `OPT`,
and the parameters of the tightness instance, are arbitrary: no axiom restricts them.
"""

from subknap_proofs.kernel.names import name, named
from subknap_proofs.kernel.terms import And, Eq, Operand, Symbol, Term, variable

x, y = variable("x", "Item"), variable("y", "Item")
A, S, T, U, V = (variable(name, "ItemSet") for name in "ASTUV")
j, m, t, ell = (variable(name, "Int") for name in ("j", "m", "t", "ell"))
a, b, z, gamma, theta = (variable(name, "Real") for name in ("a", "b", "z", "gamma", "theta"))

# Numbers
positive_part = Symbol("positive_part", ("Real",), "Real")
exp = Symbol("exp", ("Real",), "Real")
lambert = Symbol("lambert", ("Real",), "Real")
growth = Symbol("growth", ("Real", "Real"), "Real")
root = Symbol("root", ("Real",), "Real")
alpha = Symbol("alpha", ("Real",), "Real")

# Finite sets
N = Symbol("N", (), "ItemSet")()
EMPTY = Symbol("empty", (), "ItemSet")()
member = Symbol("member", ("Item", "ItemSet"), "Bool")
subset = Symbol("subset", ("ItemSet", "ItemSet"), "Bool")
outside = Symbol("outside", ("ItemSet", "ItemSet"), "Item")
plus = Symbol("plus", ("ItemSet", "Item"), "ItemSet")
union = Symbol("union", ("ItemSet", "ItemSet"), "ItemSet")
common = Symbol("common", ("ItemSet", "ItemSet"), "ItemSet")
minus = Symbol("minus", ("ItemSet", "ItemSet"), "ItemSet")
count = Symbol("count", ("ItemSet",), "Int")
place = Symbol("place", ("Item",), "Int")
listed = Symbol("listed", ("Int",), "Item")
first = Symbol("first", ("Int",), "ItemSet")

# The instance
s = Symbol("s", ("Item",), "Real")
size = Symbol("size", ("ItemSet",), "Real")
up_to = Symbol("up_to", ("Real",), "ItemSet")
smaller = Symbol("smaller", ("ItemSet", "Real"), "ItemSet")
f = Symbol("f", ("ItemSet",), "Real")
gain = Symbol("gain", ("Item", "ItemSet"), "Real")
gains = Symbol("gains", ("ItemSet", "ItemSet"), "Real")
density = Symbol("density", ("Item", "ItemSet"), "Real")
c = Symbol("c", (), "Real")()
most_curved = Symbol("most_curved", (), "Item")()

# Any set function: no axiom speaks of it
g = Symbol("g", ("ItemSet",), "Real")

# The greedy algorithms
densest = Symbol("densest", ("ItemSet", "ItemSet"), "Item")
chosen = Symbol("chosen", ("ItemSet", "ItemSet", "Int"), "Item")
grown = Symbol("grown", ("ItemSet", "ItemSet", "Int"), "ItemSet")
cutoff = Symbol("cutoff", ("Real",), "Int")
mgreedy = Symbol("mgreedy", ("Real",), "ItemSet")
agreedy = Symbol("agreedy", ("Real",), "ItemSet")
indispensable = Symbol("indispensable", ("Item", "Real"), "Bool")

# The quantities of Section 3
B = Symbol("B", (), "Real")()
OPT = Symbol("OPT", (), "ItemSet")()
optimal_gains = Symbol("optimal_gains", ("Int",), "Real")
delta = Symbol("delta", ("Int",), "Real")
decay = Symbol("decay", ("Int", "Int"), "Real")
omega = Symbol("omega", ("Int", "Int"), "Real")
omegas = Symbol("omegas", ("Int", "Int"), "Real")
reach = Symbol("reach", ("Int",), "Real")

# The policy, and the state of Algorithm 4 after t attempts
last_swap = Symbol("last_swap", ("ItemSet",), "Int")
starting = Symbol("starting", ("ItemSet", "Int"), "Item")
remaining = Symbol("remaining", ("Int",), "ItemSet")
packed = Symbol("packed", ("Int",), "ItemSet")
plan_items = Symbol("plan_items", ("Int",), "ItemSet")
plan_base = Symbol("plan_base", ("Int",), "ItemSet")
cursor = Symbol("cursor", ("Int",), "Int")
attempt = Symbol("attempt", ("Int",), "Item")
rounds_cost = Symbol("rounds_cost", ("Int",), "Int")
evaluations = Symbol("evaluations", ("Int",), "Int")

# The tightness instance: its parameters c, z and ε, and its function
tight_c, tight_z, epsilon = (Symbol(n, (), "Real")() for n in ("tight_c", "tight_z", "epsilon"))
power = Symbol("power", ("Int",), "Real")
worth = Symbol("worth", ("Item",), "Real")
small_worth = Symbol("small_worth", ("ItemSet",), "Real")
phi = Symbol("phi", ("ItemSet",), "Real")

FITTING = up_to(B)
k = cutoff(B)
POLICY = packed(count(N))
tight_k = count(N) - 2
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
