"""What the three algorithms do on the tightness instance, and that their value tends to α."""

from subknap_proofs.paper.claims.tightness import (
    TIGHT_GREEDY,
    TIGHT_INSTANCE,
    TIGHT_LIMIT,
    TIGHT_OPTIMUM,
    TIGHT_ORDER,
    TIGHT_POLICY,
)
from subknap_proofs.paper.proofs.greedy_order import (
    empty_prefix,
    gains_by_density,
    order_definition,
    prefix_fits,
)
from subknap_proofs.paper.proofs.growth import (
    growth_bounds,
    growth_increases,
    step_stays_above,
    step_stays_close,
)
from subknap_proofs.paper.proofs.guarantee import alpha_facts
from subknap_proofs.paper.proofs.indispensable_items import last_swap_definition
from subknap_proofs.paper.proofs.submodularity import nemhauser
from subknap_proofs.paper.proofs.tight_function import (
    geometric_sum,
    list_step,
    phi_on,
    power_falls,
    small_size_range,
    tight_curvature,
    worth_positive,
)
from subknap_proofs.prover.language import *

_small = first(tight_k)


def _values(p: Proof, *sets: Term) -> list[Fact]:
    is_phi = p.hypothesis(F_IS_PHI)
    return [*map(is_phi, sets), *phi_on(*sets)]


@proves(TIGHT_INSTANCE)
def tight_instance(p: Proof) -> None:
    is_phi = p.hypothesis(F_IS_PHI)
    facts = [small_size_range(), p.hypothesis(SIZES)(outside(N, FITTING)), is_phi(N)]
    for item in (listed(1), most_curved):
        facts += [axiom("curvature", item), tight_curvature(item)]
        facts += [
            is_phi(single(item)),
            is_phi(without(N, item)),
            same(plus(without(N, item), item), N),
        ]
        facts += [times(c - tight_c, f(single(item)))]
        facts += [rewrite(f(single(item)), phi(single(item)), tight_c)]
    p.done(facts)


@lemma(
    "On top of the first j items, the next one ties with i_0 and none is denser.",
    [j, x],
    [*INSTANCE, between(0, j, tight_k), place(x) > j],
    density(x, first(j)) <= power(j),
    Implies(Eq(place(x), j + 1), Eq(density(x, first(j)), power(j))),
)
def tight_densities(p: Proof) -> None:
    is_small, expected = place(x) <= tight_k, power(place(x) - 1)
    gained = p.have(
        "The gain of each kind of item.",
        And(
            Implies(place(x) <= tight_k + 1, Eq(gain(x, first(j)), worth(x))),
            Implies(Eq(place(x), tight_k + 2), Eq(gain(x, first(j)), power(j))),
        ),
        _values(p, first(j), plus(first(j), x)),
        axiom("small_worth", first(j), x),
        geometric_sum(j),
    )
    dense = p.have(
        "Hence its density.",
        And(
            Implies(Or(is_small, Eq(place(x), tight_k + 1)), Eq(density(x, first(j)), expected)),
            Implies(Eq(place(x), tight_k + 2), Eq(density(x, first(j)), power(j))),
        ),
        gained,
        p.hypothesis(SIZES)(x),
        axiom("worth", x),
        worth_positive(x),
        times(s(x), density(x, first(j)) - expected),
        rewrite(s(x), small_size, expected),
        rewrite(s(x), middle_size, expected),
        rewrite(s(x), 1, density(x, first(j))),
    )
    p.done(dense, power_falls(j, place(x) - 1))


@proves(TIGHT_ORDER, induction=j)
def tight_order(p: Proof) -> None:
    before = first(j - 1)
    best = densest(minus(N, before), before)
    choice = p.have(
        "Of the densest remaining items, item j is listed first.",
        Implies(j >= 1, Eq(best, listed(j))),
        axiom("densest", minus(N, before), before, listed(j)),
        tight_densities(j - 1, best),
        tight_densities(j - 1, listed(j)),
    )
    p.done(choice, p.inductively(j - 1), order_definition(N, j), list_step(j))


@lemma(
    "The size and value of the first j small items.",
    [j],
    [*INSTANCE, between(0, j, tight_k)],
    Eq(size(first(j)), j * small_size),
    size(first(j)) <= tight_z,
    Eq(f(first(j)), total(j)),
    induction=j,
)
def tight_prefix(p: Proof) -> None:
    p.done(
        p.inductively(j - 1),
        list_step(j),
        same(first(j), EMPTY),
        axiom("size", first(j - 1), listed(j)),
        p.hypothesis(SIZES)(listed(j)),
        _values(p, first(j)),
        small_size_range(),
        times(j, small_size),
        times(tight_k - j, small_size),
    )


@proves(TIGHT_OPTIMUM)
def tight_optimum(p: Proof) -> None:
    best = density(i(1, N), G(0, N))
    unit = p.have(
        "No density exceeds 1.",
        Eq(best, 1),
        tight_order(0),
        tight_order(1),
        tight_densities(0, listed(1)),
        axiom("power", 0),
    )
    bounded = p.have(
        "So no set is worth more than its size.",
        f(A) <= size(A),
        scaled(unit, size(A)),
        empty_prefix(N),
        nemhauser(EMPTY, A),
        same(minus(A, EMPTY), A),
        gains_by_density(N, 1, A),
    )
    p.done(
        bounded,
        _values(p, single(BIG)),
        p.hypothesis(SIZES)(BIG),
        axiom("size", EMPTY, BIG),
        axiom("small_worth", EMPTY, BIG),
        times(tight_c, small_worth(single(BIG))),
    )


@lemma(
    "i_(k+1) just misses, and gains its whole value.",
    [],
    INSTANCE,
    size(_small) + s(MIDDLE) > B,
    s(MIDDLE) <= s(BIG),
    Eq(gain(MIDDLE, _small), worth(MIDDLE)),
    Eq(f(single(MIDDLE)), worth(MIDDLE)),
)
def tight_miss(p: Proof) -> None:
    sizes = p.hypothesis(SIZES)
    p.done(
        sizes(MIDDLE),
        sizes(BIG),
        tight_prefix(tight_k),
        small_size_range(),
        _values(p, _small, plus(_small, MIDDLE), single(MIDDLE)),
        axiom("small_worth", _small, MIDDLE),
        axiom("small_worth", EMPTY, MIDDLE),
    )


@proves(TIGHT_GREEDY)
def tight_greedy(p: Proof) -> None:
    facts = [tight_instance(), tight_miss(), tight_prefix(tight_k)]
    facts += [tight_order(tight_k), tight_order(tight_k + 1)]
    stops = p.have(
        "The prefix consists of the small items.",
        Eq(k, tight_k),
        facts,
        axiom("cutoff", B, tight_k),
        prefix_fits(B, tight_k + 1),
        list_step(tight_k + 1),
        axiom("size", _small, MIDDLE),
    )
    p.done(facts, stops, axiom("mgreedy", B), axiom("agreedy", B))


@lemma(
    "If G_k is the better one, the starting policy swaps nothing.",
    [j],
    [*INSTANCE, PREFIX_WINS],
    ~is_swap(j, N),
)
def tight_no_swap(p: Proof) -> None:
    order = [tight_order(j), tight_order(j + 1)]
    small = p.have(
        "A small item gains no more than the first one.",
        Implies(j < tight_k, ~is_swap(j, N)),
        order,
        tight_prefix(j),
        tight_prefix(j + 1),
        list_step(j + 1),
        geometric_sum(j),
        geometric_sum(j + 1),
        small_size_range(),
        power_falls(0, j),
        times(small_size, power(j)),
        times(j - 1, small_size * power(j)),
    )
    middle = p.have(
        "i_(k+1) gains no more than G_k.",
        Implies(Eq(j, tight_k), ~is_swap(j, N)),
        order,
        tight_miss(),
        tight_prefix(tight_k),
    )
    before = first(tight_k + 1)
    big = p.have(
        "i_0 gains no more than the items before it.",
        gain(BIG, before) <= f(before),
        _values(p, before, plus(before, BIG)),
        list_step(tight_k + 1),
        axiom("small_worth", _small, MIDDLE),
        axiom("small_worth", before, BIG),
        geometric_sum(tight_k),
        rewrite(tight_k * small_size, tight_z, power(tight_k)),
        small_size_range(),
        times(epsilon, power(tight_k)),
    )
    p.done(order, small, middle, big)


@named(
    "on_first_plan({0})",
    "Algorithm 4 has packed the first t listed items, and still follows its first plan.",
    t,
)
def _on_first_plan(time: Term) -> Term:
    return And(
        Eq(packed(time), first(time)),
        Eq(remaining(time), minus(N, first(time))),
        Eq(plan_items(time), N),
        Eq(plan_base(time), EMPTY),
        Eq(cursor(time), time + 1),
    )


@lemma(
    "The policy packs the small items one by one.",
    [t],
    [*INSTANCE, PREFIX_WINS, between(0, t, tight_k)],
    _on_first_plan(t),
    Eq(attempt(t), listed(t + 1)),
    induction=t,
)
def tight_policy_packs(p: Proof) -> None:
    state = p.have(
        "The item tried before fitted.",
        _on_first_plan(t),
        p.inductively(t - 1),
        axiom("policy_start", t),
        axiom("policy_step", t - 1),
        list_step(t),
        tight_prefix(t),
        axiom("size", first(t - 1), listed(t)),
    )
    p.done(
        state,
        tight_no_swap(last_swap(N)),
        last_swap_definition(N),
        axiom("policy_attempt", t),
        axiom("starting", N, t + 1),
        tight_order(t + 1),
    )


@proves(TIGHT_POLICY)
def tight_policy(p: Proof) -> None:
    ends = p.have(
        "The miss leaves no item.",
        And(Eq(remaining(tight_k + 1), EMPTY), Eq(packed(tight_k + 1), _small)),
        tight_policy_packs(tight_k),
        tight_miss(),
        axiom("policy_step", tight_k),
    )
    p.done(ends, axiom("policy_step", tight_k + 1), tight_prefix(tight_k))


@lemma(
    "The value of the small items follows Γ closely.",
    [j],
    [*PARAMETERS, between(0, j, tight_k)],
    between(0, total(j) - growth(tight_c, j * small_size), j * small_size * small_size),
    induction=j,
)
def total_near_growth(p: Proof) -> None:
    reached = (j - 1) * small_size
    p.done(
        p.inductively(j - 1),
        geometric_sum(j),
        geometric_sum(j - 1),
        small_size_range(),
        rewrite(power(j - 1), 1 - tight_c * total(j - 1), small_size),
        times(j - 1, small_size),
        times(j, small_size),
        times(j, small_size * small_size),
        growth_bounds(tight_c, j * small_size),
        step_stays_above(tight_c, total(j - 1), reached, small_size),
        step_stays_close(tight_c, total(j - 1), reached, small_size),
    )


@lemma(
    "The value of G_k is close to Γ.",
    [],
    PARAMETERS,
    between(0, total(tight_k) - growth(tight_c, tight_z), 1 / tight_k),
)
def prefix_near_growth(p: Proof) -> None:
    p.done(
        small_size_range(),
        total_near_growth(tight_k),
        rewrite(tight_k * small_size, tight_z, small_size),
        times(1 - tight_z, small_size),
        times(1 - tight_z, 1 / tight_k),
    )


@proves(
    TIGHT_LIMIT,
    idea="First φ is shown to be monotone and submodular with curvature c′, from no axiom "
    "about f; only then is it taken as f. Each small item ties with i_0 in density and is "
    "listed before it, so the greedy order takes them all, and then i_(k+1) just misses. "
    "Their value is a geometric sum within 1/k′ of Γ. For z′ above the root they are "
    "worth more than i_(k+1), so all three algorithms return them, while i_0 alone is "
    "worth 1.",
)
def tight_limit(p: Proof) -> None:
    point, value, reached = root(tight_c), alpha(tight_c), total(tight_k)
    facts = [alpha_facts(tight_c), small_size_range()]
    close = p.have(
        "The value of G_k.",
        between(value, reached, value + (tight_z - point) + 1 / tight_k),
        facts,
        prefix_near_growth(),
        growth_increases(tight_c, point, tight_z),
    )
    wins = p.have(
        "i_(k+1) is worth at most α.",
        PREFIX_WINS,
        facts,
        close,
        worth_positive(MIDDLE),
        geometric_sum(tight_k),
        power_falls(0, tight_k),
        times(tight_c, reached - value),
        times(1 - point - middle_size, power(tight_k)),
        times(1 - point, 1 - tight_c * value - power(tight_k)),
    )
    p.done(close, wins, tight_instance(), tight_greedy(), tight_policy())
