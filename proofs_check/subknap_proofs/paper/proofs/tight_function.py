"""The function φ of the tightness instance is normalized, monotone, submodular and curved.

These proofs use no axiom about f, so they do not assume what they show. The instance has
k′ = |N| − 2 small items, and parameters c′, z′ and ε.
"""

from subknap_proofs.paper.claims.tightness import TIGHT_CURVATURE, TIGHT_MONOTONE, TIGHT_SUBMODULAR
from subknap_proofs.paper.proofs.sets import sum_not_negative, sum_splits
from subknap_proofs.prover.language import *

_ratio = 1 - tight_c * small_size


@lemma(
    "The size of a small item.",
    [],
    PARAMETERS,
    Eq(tight_k * small_size, tight_z),
    small_size > 0,
    small_size <= tight_z,
    _ratio > 0,
    _ratio <= 1,
)
def small_size_range(p: Proof) -> None:
    p.done(
        cancel(tight_k, tight_z),
        times(tight_k - 1, small_size),
        part_of(tight_c, small_size),
    )


@lemma(
    "The list grows by one item at a time.",
    [j],
    [between(1, j, count(N))],
    Eq(first(j), plus(first(j - 1), listed(j))),
    ~member(listed(j), first(j - 1)),
)
def list_step(p: Proof) -> None:
    p.done()


@lemma(
    "The powers fall and stay positive.",
    [m, j],
    [*PARAMETERS, between(0, m, j)],
    power(j) > 0,
    power(j) <= power(m),
    induction=j,
)
def power_falls(p: Proof) -> None:
    p.done(
        p.inductively(m, j - 1),
        p.inductively(0, j - 1),
        axiom("power", j),
        small_size_range(),
        part_of(_ratio, power(j - 1)),
    )


@lemma(
    "The geometric sum of the small items' values.",
    [j],
    [*PARAMETERS, between(0, j, tight_k)],
    Eq(power(j), 1 - tight_c * total(j)),
    between(j * small_size * power(j), total(j), j * small_size),
    Implies(j >= 1, Eq(total(j), total(j - 1) + small_size * power(j - 1))),
    Implies(Eq(j, 0), Eq(total(j), 0)),
    induction=j,
)
def geometric_sum(p: Proof) -> None:
    adds = Eq(total(j), total(j - 1) + small_size * power(j - 1))
    step = p.have(
        "Item j adds its value.",
        And(Implies(j >= 1, adds), Implies(Eq(j, 0), Eq(total(j), 0))),
        list_step(j),
        same(first(j), EMPTY),
        axiom("small_worth", first(j - 1), listed(j)),
        axiom("worth", listed(j)),
    )
    p.done(
        step,
        p.inductively(j - 1),
        axiom("power", j),
        small_size_range(),
        power_falls(0, j - 1),
        power_falls(j - 1, j),
        scaled(adds, tight_c),
        times(tight_c, total(j)),
        times(j, small_size),
        times(j * small_size, power(j - 1) - power(j)),
        times(j, small_size * power(j)),
        times(small_size, 1 - power(j - 1)),
    )


@lemma(
    "Every item has a positive value.",
    [x],
    PARAMETERS,
    worth(x) > 0,
    Eq(worth(MIDDLE), middle_size * power(tight_k)),
    Eq(worth(BIG), 1),
)
def worth_positive(p: Proof) -> None:
    p.done(
        [axiom("worth", item) for item in (x, MIDDLE, BIG)],
        small_size_range(),
        geometric_sum(tight_k),
        power_falls(0, place(x) - 1),
        times(small_size, power(place(x) - 1)),
        times(middle_size, power(tight_k)),
        times(middle_size, power(tight_k) - 1 + tight_c * total(tight_k)),
    )


small_worth_splits = sum_splits(small_worth)
small_worth_not_negative = sum_not_negative(small_worth, PARAMETERS, lambda x: [worth_positive(x)])


@lemma(
    "The small items of a subset are worth no more.",
    [S, T],
    [*PARAMETERS, subset(S, T)],
    between(0, small_worth(S), small_worth(T)),
)
def small_worth_monotone(p: Proof) -> None:
    p.done(
        small_worth_splits(T, S),
        same(common(T, S), S),
        small_worth_not_negative(minus(T, S)),
        small_worth_not_negative(S),
    )


@lemma("All small items are worth at most 1.", [S], PARAMETERS, between(0, small_worth(S), 1))
def small_worth_bounded(p: Proof) -> None:
    p.done(
        small_worth_monotone(S, first(tight_k + 2)),
        list_step(tight_k + 1),
        list_step(tight_k + 2),
        axiom("small_worth", first(tight_k), MIDDLE),
        axiom("small_worth", first(tight_k + 1), BIG),
        geometric_sum(tight_k),
        small_size_range(),
    )


def phi_on(*sets: Term) -> list[Fact]:
    return [worth_positive(MIDDLE), *(axiom("phi", items) for items in sets)]


@proves(TIGHT_MONOTONE)
def tight_monotone(p: Proof) -> None:
    p.done(
        phi_on(EMPTY, S, T),
        axiom("small_worth", S, x),
        small_worth_monotone(S, T),
        small_worth_bounded(T),
        times(1 - tight_c, small_worth(T) - small_worth(S)),
        times(tight_c, 1 - small_worth(T)),
    )


@proves(TIGHT_SUBMODULAR)
def tight_submodular(p: Proof) -> None:
    both, shared = union(S, T), common(S, T)
    modular = p.have(
        "The value of the small items is additive.",
        Eq(small_worth(S) + small_worth(T), small_worth(both) + small_worth(shared)),
        small_worth_splits(both, T),
        small_worth_splits(S, T),
        same(common(both, T), T),
        same(minus(both, T), minus(S, T)),
    )
    p.done(
        phi_on(S, T, both, shared),
        scaled(modular, tight_c),
        [small_worth_monotone(part, both) for part in (S, T)],
        [times(tight_c, small_worth(both) - small_worth(part)) for part in (S, T)],
    )


@proves(TIGHT_CURVATURE)
def tight_curvature(p: Proof) -> None:
    others = without(N, x)
    alone = p.have(
        "Alone, an item has its value.",
        Eq(phi(single(x)), worth(x)),
        phi_on(single(x)),
        axiom("small_worth", EMPTY, x),
        times(tight_c, small_worth(single(x))),
    )
    p.done(
        scaled(alone, tight_c),
        phi_on(N, others),
        worth_positive(x),
        same(plus(others, x), N),
        axiom("small_worth", others, x),
        small_worth_bounded(N),
        times(tight_c, small_worth(N) - small_worth(others) - worth(x)),
        times(tight_c, worth(x) - small_worth(N)),
    )
