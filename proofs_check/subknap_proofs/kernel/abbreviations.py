"""Hypotheses and terms that the statements of several claims use. Nothing is asserted here."""

from fractions import Fraction

from subknap_proofs.kernel.names import hypotheses, name, named
from subknap_proofs.kernel.terms import And, Eq, ForAll, Implies, Operand, Term, coerce, variable
from subknap_proofs.kernel.vocabulary import *

# The paper's k in Lemma 4.2, and a second curvature.
n, higher = variable("n", "Int"), variable("gamma_2", "Real")
HALF = coerce(Fraction(1, 2), "Real")
CURVATURE = between(0, gamma, 1)

NONE_BETTER = name(
    "none_better",
    "No set that fits is worth more than S*.",
    ForAll([T], Implies(size(T) <= B, f(T) <= f(OPT))),
)
OPTIMAL = hypotheses(
    "optimal", "S* is an optimal solution for the capacity B.", [B > 0, size(OPT) <= B, NONE_BETTER]
)
SETTING = hypotheses(
    "setting",
    "The setting of Section 3. It leaves out G_k = S*, where δ_k may divide by 0.",
    [*OPTIMAL, ~Eq(G(k), OPT)],
)


@named("used({0})", "The share of the capacity that G_j takes.", j)
def used(index: Operand) -> Term:
    return size(G(index)) / B


@named("fallen({0})", "How far δ has fallen by iteration j.", j)
def fallen(index: Operand) -> Term:
    return positive_part(delta(0) - delta(index))


@named("head({0})", "The first item of the starting policy of U.", U)
def head(items: Term) -> Term:
    return starting(items, 1)


@named("total({0})", "The value of the first j small items of the tightness instance.", j)
def total(index: Operand) -> Term:
    return small_worth(first(index))


PARAMETERS = hypotheses(
    "parameters",
    "The ranges of the parameters of the tightness instance.",
    [tight_k >= 1, between(0, tight_c, 1), epsilon > 0, epsilon <= tight_z, tight_z < 1],
)
F_IS_PHI = ForAll([T], Eq(f(T), phi(T)))
SIZES = name(
    "tight_sizes",
    "The sizes are those of the tightness instance.",
    ForAll(
        [y],
        And(
            Implies(place(y) <= tight_k, Eq(s(y), small_size)),
            Implies(Eq(place(y), tight_k + 1), Eq(s(y), middle_size)),
            Implies(Eq(place(y), tight_k + 2), Eq(s(y), 1)),
        ),
    ),
)
INSTANCE = hypotheses(
    "is_tight",
    "The instance at hand is the tightness instance.",
    [*PARAMETERS, F_IS_PHI, SIZES, Eq(B, 1)],
)
PREFIX_WINS = name(
    "prefix_wins",
    "The small items together are worth at least as much as i_(k+1).",
    worth(MIDDLE) <= total(tight_k),
)
