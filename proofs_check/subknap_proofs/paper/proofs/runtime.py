"""The policy is polynomial: its attempts, and its evaluations of f by a potential."""

from subknap_proofs.paper.claims.runtime_polynomial import ATTEMPTS_BOUNDED, EVALUATIONS_BOUNDED
from subknap_proofs.paper.proofs.adaptive import attempt_removes, policy_terminates
from subknap_proofs.prover.language import *


@proves(
    ATTEMPTS_BOUNDED,
    idea="The item tried is always one that remains, by the invariant on_plan. Whether it is "
    "packed or discarded, it remains no longer.",
)
def attempts_bounded(p: Proof) -> None:
    p.done(policy_terminates())


@lemma(
    "The rounds of a greedy order cost 1 + 2 + … + m.",
    [m],
    [m >= 0],
    Eq(2 * rounds_cost(m), m * (m + 1)),
    induction=m,
)
def rounds_cost_summed(p: Proof) -> None:
    p.done(p.inductively(m - 1), axiom("rounds_cost", m), times(m, m))


@named(
    "budget({0}, {1})",
    "Six times the cost of new plans for m − 1, m − 2, …, 0 items, each on top of j packed ones. "
    "That is what is still to pay if m items remain and each miss discards only one.",
    m,
    j,
)
def budget(left: Term, inside: Operand) -> Term:
    return (left - 1) * left * (left + 1) + 6 * (left * inside)


@lemma(
    "The budget grows with both of its arguments.",
    [m, n, j, ell],
    [between(0, m, n), between(0, j, ell)],
    budget(m, j) <= budget(n, ell),
)
def budget_monotone(p: Proof) -> None:
    cubes = times(n - m, n * n + n * m + m * m - 1)
    cubic = (m - 1) * m * (m + 1) <= (n - 1) * n * (n + 1)
    rises = p.have(
        "The cubic part rises between integers.",
        Implies(m < n, cubic),
        cubes,
        times(n - 1, n + 1),
        times(n + m, m),
    )
    p.done(rises, cubes, times(n - m, j), times(n, ell - j))


@lemma(
    "An item that is packed makes each later plan dearer by 1, but saves the dearest of them.",
    [m, j],
    [m >= 1, j >= 0],
    budget(m - 1, j + 1) <= budget(m, j),
)
def packing_pays(p: Proof) -> None:
    several = p.have("With several items left.", Implies(m >= 2, p.lemma.then), times(m - 1, m - 2))
    p.done(several, times(m - 1, m))


def _left(time: Term) -> Term:
    return count(remaining(time))


def _inside(time: Term) -> Term:
    return count(packed(time))


@named(
    "foreseen({0})", "Six times the evaluations after t attempts, and the budget for the rest.", t
)
def foreseen(time: Term) -> Term:
    return 6 * evaluations(time) + budget(_left(time), _inside(time))


@lemma("No attempt raises what is foreseen.", [t], [t >= 0], foreseen(t + 1) <= foreseen(t))
def foreseen_falls(p: Proof) -> None:
    left, inside, later_left, later_inside = _left(t), _inside(t), _left(t + 1), _inside(t + 1)
    running, fits = ~Eq(remaining(t), EMPTY), size(packed(t)) + s(attempt(t)) <= B
    step = [axiom("policy_step", t), axiom("evaluations", t), attempt_removes(t)]
    falls = p.lemma.then
    stopped = p.have(
        "Once the algorithm has stopped, nothing changes.",
        Implies(~running, falls),
        step,
        budget_monotone(later_left, left, later_inside, inside),
    )
    hit = p.have(
        "An item that fits costs nothing.",
        Implies(And(running, fits), falls),
        step,
        axiom("count", packed(t), attempt(t)),
        budget_monotone(later_left, left - 1, later_inside, inside + 1),
        packing_pays(left, inside),
    )
    miss = p.have(
        "After a miss, the new plan and its budget are the budget for one item more.",
        Implies(And(running, ~fits), falls),
        step,
        rounds_cost_summed(later_left),
        budget_monotone(later_left + 1, left, later_inside, inside),
    )
    p.done(stopped, hit, miss)


@lemma(
    "What is foreseen never exceeds its value at the start.",
    [t],
    [t >= 0],
    foreseen(t) <= budget(count(N) + 1, 0),
    induction=t,
)
def foreseen_bounded(p: Proof) -> None:
    start = p.have(
        "The first plan is made for all items.",
        Implies(Eq(t, 0), p.lemma.then),
        axiom("policy_start", t),
        axiom("evaluations", t),
        rounds_cost_summed(count(N)),
        budget_monotone(_left(t), count(N), _inside(t), 0),
    )
    p.done(start, p.inductively(t - 1), foreseen_falls(t - 1))


@proves(
    EVALUATIONS_BOUNDED,
    idea="Only a new plan evaluates f, and only a miss, which discards an item, calls for one. At "
    "worst there are plans for n, n − 1, …, 1 items, and one for m items costs m(m + 1)/2. An item "
    "that is packed adds 1 to each later plan, but takes a larger term out of that sum.",
)
def evaluations_bounded(p: Proof) -> None:
    p.done(foreseen_bounded(t), budget_monotone(0, _left(t), 0, _inside(t)))
