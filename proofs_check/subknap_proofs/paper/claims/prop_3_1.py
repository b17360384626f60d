"""Proposition 3.1: MGreedy against AGreedy."""

from functools import partial

from subknap_proofs.claim import Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.dominance import HYPOTHESIS, STRICTLY, never_worse

PROPOSITION_3_1 = goal(
    "proposition_3_1",
    "Proposition 3.1: MGreedy is at least as good as AGreedy.",
    [b],
    [b > 0],
    f(mgreedy(b)) >= f(agreedy(b)),
)

CLAIM = Claim(
    id="prop-3.1",
    position=(3, 1),
    title="Proposition 3.1",
    summary="MGreedy is never worse than AGreedy",
    statement="At every capacity, MGreedy's result is worth at least as much as AGreedy's.",
    formulas=(r"f(\mathrm{MG}) \geq f(\mathrm{AG})",),
    theorems=[PROPOSITION_3_1],
    false_theorems=[
        PROPOSITION_3_1.concluding("the inequality flipped", f(agreedy(b)) >= f(mgreedy(b)))
    ],
    check=Predicate(
        partial(never_worse, "mgreedy", "agreedy"),
        HYPOTHESIS,
        twins={"AGreedy is never worse than MGreedy": partial(never_worse, "agreedy", "mgreedy")},
        branches={STRICTLY: 10},
        symbolic_in=("capacity",),
    ),
)
