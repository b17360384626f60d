"""The instance that ends Section 3, as `subknap.tight` builds it, for several c and k."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product

from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact
from subknap.objectives.table import members, tabulate
from subknap.objectives.validity import check_table
from subknap.optima import optimum
from subknap.paper import greedy, policy
from subknap.paper.alpha import at_least_alpha
from subknap.paper.tightness import tight
from subknap_proofs.claim import Case, Check, Claim
from subknap_proofs.kernel.language import *
from subknap_proofs.testing.specimen import Specimen

CURVATURES = (Fraction(1), Fraction(9, 10), Fraction(1, 2), Fraction(1, 10), Fraction(1, 1000))
LENGTHS = (1, 2, 5, 20, 50)
LONGEST_TABULATED = 5


def cases(gap: Fraction = Fraction(3, 100)) -> Iterator[Case]:
    for curvature, length in product(CURVATURES, LENGTHS):
        instance = tight(curvature, length)
        specimen = Specimen(instance)
        problem = instance.problem
        place = {"c": curvature, "k": length}
        order = [step.item for step in greedy.greedy_order(problem, problem.items, ())]
        yield Case(
            order[: length + 1] == list(range(length + 1)), {**place, "about": "the greedy order"}
        )
        yield Case(instance.curvature == curvature, {**place, "about": "the curvature"})
        best = optimum(instance, 1)
        yield Case(best.is_optimal and best.value == 1, {**place, "about": "the optimum"})
        if length <= LONGEST_TABULATED:
            yield Case(
                _is_as_printed(instance, curvature, length), {**place, "about": "f on all sets"}
            )
        packings = {
            "MGreedy": greedy.mgreedy(problem, 1, specimen.order),
            "AGreedy": greedy.agreedy(problem, 1, specimen.order),
            "the policy": policy.adaptive_policy(
                problem, policy.knapsack(problem, 1), specimen.order
            ),
        }
        for name, packed in packings.items():
            value = specimen.value(packed)
            is_close = at_least_alpha(value, curvature) and not at_least_alpha(
                value - gap / length, curvature
            )
            yield Case(is_close, {**place, "about": f"the value of {name}"})


def _is_as_printed(instance: Instance, c: Exact, k: int) -> bool:
    """Sizes, values and f are the paper's for some z and ε, and f is monotone and submodular."""
    s, blocker = instance.sizes[0], instance.sizes[k]
    small = [s * (1 - c * s) ** j for j in range(k)]
    values = [*small, blocker * (1 - c * sum(small)), 1]

    def printed(items: list[int]) -> Exact:
        kept = 1 - c if k + 1 in items else 1
        return sum(values[item] * (kept if item < k else 1) for item in items)

    table = tabulate(instance.function, k + 2)
    try:
        check_table(table, instance.names)
    except InputError:
        return False
    return (
        list(instance.sizes) == [*[s] * k, blocker, 1]
        and k * s < 1 < k * s + blocker
        and table == [printed(members(mask)) for mask in range(len(table))]
    )


_last_gain = phi(N) - phi(without(N, x))

TIGHT_MONOTONE = goal(
    "tight_monotone",
    "φ is normalized and monotone.",
    [S, T],
    PARAMETERS,
    Eq(phi(EMPTY), 0),
    Implies(subset(S, T), phi(S) <= phi(T)),
)
TIGHT_SUBMODULAR = goal(
    "tight_submodular",
    "φ is submodular.",
    [S, T],
    PARAMETERS,
    phi(S) + phi(T) >= phi(union(S, T)) + phi(common(S, T)),
)
TIGHT_CURVATURE = goal(
    "tight_curvature",
    "φ has curvature c′: every item keeps the share 1 − c′ of its value, and i_1 no more.",
    [x],
    PARAMETERS,
    phi(single(x)) > 0,
    _last_gain >= (1 - tight_c) * phi(single(x)),
    Implies(Eq(place(x), 1), Eq(_last_gain, (1 - tight_c) * phi(single(x)))),
)
TIGHT_INSTANCE = goal(
    "tight_instance",
    "The instance has curvature c′, and every item fits.",
    [],
    INSTANCE,
    Eq(c, tight_c),
    Eq(FITTING, N),
)
TIGHT_ORDER = goal(
    "tight_order",
    "The greedy order is i_1, …, i_(k+1), i_0: the tie rule plays the adversary.",
    [j],
    [*INSTANCE, between(0, j, count(N))],
    Eq(G(j, N), first(j)),
    Implies(j >= 1, Eq(i(j, N), listed(j))),
)
TIGHT_OPTIMUM = goal(
    "tight_optimum",
    "The optimum is i_0 alone, of value 1.",
    [A],
    INSTANCE,
    Eq(size(single(BIG)), B),
    Eq(f(single(BIG)), 1),
    Implies(size(A) <= B, f(A) <= 1),
)
TIGHT_GREEDY = goal(
    "tight_greedy",
    "Both greedy algorithms return the better of G_k and i_(k+1).",
    [],
    INSTANCE,
    Eq(k, tight_k),
    Eq(agreedy(B), mgreedy(B)),
    Implies(PREFIX_WINS, Eq(f(mgreedy(B)), total(tight_k))),
    Implies(~PREFIX_WINS, Eq(f(mgreedy(B)), worth(MIDDLE))),
)
TIGHT_POLICY = goal(
    "tight_policy",
    "The policy returns G_k too: after i_(k+1) misses, it discards i_0.",
    [],
    [*INSTANCE, PREFIX_WINS],
    Eq(POLICY, first(tight_k)),
    Eq(f(POLICY), total(tight_k)),
)
TIGHT_LIMIT = goal(
    "tight_limit",
    "Tightness: for z′ at least ε above the root, all three algorithms get the same value, "
    "within z′ − root + 1/k′ of α. So it tends to α as k′ grows and z′ falls to the root.",
    [],
    [*INSTANCE, tight_z >= root(tight_c) + epsilon],
    Eq(f(mgreedy(B)), f(POLICY)),
    Eq(f(agreedy(B)), f(POLICY)),
    between(alpha(c), f(POLICY), alpha(c) + (tight_z - root(c)) + 1 / tight_k),
)

CLAIM = Claim(
    id="tightness",
    position=(3, 7),
    title="Tightness (Section 3)",
    summary="The factor α(c) is tight for all three algorithms",
    statement=(
        "For every c in (0, 1] and every k, the instance that ends Section 3 is monotone and "
        "submodular with curvature c and has optimum 1, yet the values of MGreedy and AGreedy "
        "tend to α(c) as k grows, ε shrinks and z falls to the root x. So does that of the "
        "adaptive policy, which the paper does not state."
    ),
    formulas=(
        r"f(S^*) = 1, \quad f(\mathrm{MG}),\ f(\mathrm{AG}),\ f(\Pi) \longrightarrow \alpha(c)"
        r" \quad (k \rightarrow \infty,\ x + \varepsilon \leq z \rightarrow x)",
    ),
    theorems=[
        TIGHT_MONOTONE,
        TIGHT_SUBMODULAR,
        TIGHT_CURVATURE,
        TIGHT_INSTANCE,
        TIGHT_ORDER,
        TIGHT_OPTIMUM,
        TIGHT_GREEDY,
        TIGHT_POLICY,
        TIGHT_LIMIT,
    ],
    false_theorems=[
        TIGHT_LIMIT.concluding("α(c) is attained at a finite k", f(POLICY) <= alpha(c)),
        TIGHT_SUBMODULAR.concluding(
            "φ is supermodular", phi(S) + phi(T) <= phi(union(S, T)) + phi(common(S, T))
        ),
    ],
    check=Check(
        cases,
        finding=(
            f"for {len(CURVATURES)} curvatures and k up to {max(LENGTHS)}, the shipped instance "
            "has the stated order, curvature and optimum, and all three algorithms end within "
            "0.03/k above α(c)"
        ),
        twins={"they end within 0.02/k": partial(cases, gap=Fraction(2, 100))},
    ),
)
