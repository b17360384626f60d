"""Tightness where f(G_k) and f(i_(k+1)) balance: exactly, as in the paper, or as in `tight`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product

from flint import ctx

from subknap.paper.tightness import tight
from subknap_proofs.claim import Case, Check, Claim
from subknap_proofs.kernel.language import *
from subknap_proofs.kernel.printing import spelt_out
from subknap_proofs.testing.models.evaluation import Evaluator
from subknap_proofs.testing.models.interpretation import BITS, Interpretation, tight_parameters

CURVATURES = [Fraction(thousandths, 1000) for thousandths in (0, 1, 100, 500, 900, 1000)]
LENGTHS = (1, 2, 3, 5, 20, 100)

NEARLY_BALANCED = total(tight_k) - worth(MIDDLE) + epsilon <= 1 / tight_k
_SAME_VALUE = [Eq(f(mgreedy(B)), f(POLICY)), Eq(f(agreedy(B)), f(POLICY))]

TIGHT_BALANCED = goal(
    "tight_balanced",
    "The paper's choice: if G_k and i_(k+1) are worth the same, then all three algorithms get "
    "the same value, within ε + 1/k′ of α.",
    [],
    [*INSTANCE, Eq(total(tight_k), worth(MIDDLE))],
    *_SAME_VALUE,
    between(alpha(c), f(POLICY), alpha(c) + epsilon + 1 / tight_k),
)
TIGHT_BUILT = goal(
    "tight_built",
    "The choice of `subknap tight`, whose z′ is rational: if G_k is worth at least as much as "
    "i_(k+1), and at most 1/k′ − ε more, then that value is within 1/k′ of α.",
    [],
    [*INSTANCE, PREFIX_WINS, NEARLY_BALANCED],
    *_SAME_VALUE,
    between(alpha(c), f(POLICY), alpha(c) + 1 / tight_k),
)


def cases(hypotheses: Sequence[Term] = TIGHT_BUILT.given) -> Iterator[Case]:
    """The formal hypotheses themselves, evaluated on what `tight` returns."""
    for curvature, length in product(CURVATURES, LENGTHS):
        built = tight(curvature, length)
        parameters = tight_parameters(built)
        meaning = Interpretation(built.problem, built.capacity or 0, frozenset(), *parameters)
        evaluator = Evaluator(meaning)
        for hypothesis in hypotheses:
            with ctx.workprec(BITS):
                # There are too many sets to compare f and φ on each, but they are one object.
                holds = (
                    built.function == meaning.tight_function
                    if hypothesis is F_IS_PHI
                    else evaluator.value(hypothesis, {})
                )
            yield Case(holds, {"c": curvature, "k": length, "about": spelt_out(hypothesis)})


CLAIM = Claim(
    id="balanced-tightness",
    position=(3, 8),
    title="Tightness, balanced (Section 3)",
    summary="What tight builds ends within 1/k of α(c)",
    statement=(
        "In the instance that ends Section 3, choose z so that G_k and i_(k+1) are worth the same, "
        "as the paper does. Then MGreedy, AGreedy and the policy get between α(c) and "
        "α(c) + ε + 1/k of the optimum. If G_k is worth up to 1/k − ε more, as in the instances of "
        "`subknap tight`, they get between α(c) and α(c) + 1/k."
    ),
    formulas=(
        r"0 \leq f(G_k) - f(i_{k+1}) \leq \dfrac{1}{k} - \varepsilon \ \Longrightarrow\ "
        r"\alpha(c) \leq f(\mathrm{MG}) = f(\mathrm{AG}) = f(\Pi) \leq \alpha(c) + \dfrac{1}{k}",
    ),
    theorems=[TIGHT_BALANCED, TIGHT_BUILT],
    false_theorems=[
        TIGHT_BALANCED.concluding("the balance attains α(c)", f(POLICY) <= alpha(c)),
        TIGHT_BUILT.without("however far from the balance", NEARLY_BALANCED),
    ],
    check=Check(
        cases,
        finding=(
            f"for {len(CURVATURES)} curvatures and k up to {max(LENGTHS)}, the instance that "
            "`tight` builds meets each hypothesis of tight_built"
        ),
        twins={"its z lies ε above the root": partial(cases, [tight_z >= root(tight_c) + epsilon])},
    ),
)
