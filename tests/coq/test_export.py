"""The export on theorems that it has never seen."""

from fractions import Fraction
from itertools import combinations

import pytest

from coq.listing_builds import failures
from subknap_proofs.coq.replay.decomposition import NotDecomposed, decompose
from subknap_proofs.coq.replay.derivations import ReplayFile, solver_steps
from subknap_proofs.coq.replay.formulas import signature_file
from subknap_proofs.coq.replay.steps import StepFile
from subknap_proofs.kernel import rules
from subknap_proofs.kernel.rules import SolverStep
from subknap_proofs.kernel.terms import And, Eq, Implies, Or, Symbol, variable
from subknap_proofs.kernel.vocabulary import A, S, a, b, exp, j, m, member, plus, x, y, z

NAMESAKE = Symbol("exp", ("Item",), "Bool")
HOLES = [[variable(f"p{i}_{k}", "Bool") for k in range(3)] for i in range(4)]
STEPS = [
    ([a < b], a < b),
    ([a < b, ~(a < b)], member(x, A)),
    ([], Eq(A, A)),
    ([], Eq(exp(a * b + 1) * z, z * exp(1 + b * a))),
    ([Eq(a, b), Eq(j, m)], Eq(a * j * z, z * m * b)),
    ([j < m + Fraction(1, 2)], j <= m),
    ([~Eq(j, m), j >= m, a >= j], a >= m + 1),
    ([Eq(j + j, m + m + 1)], a > a),
    ([Eq(a, Fraction(-2, 3))], Eq(3 * a + 2, 0)),
    ([Eq(plus(A, x), A)], Eq(plus(plus(A, x), x), A)),
    ([Eq(member(x, A), NAMESAKE(x)), Eq(x, y), Eq(A, S), NAMESAKE(y)], member(y, S)),
    # Its conjunctive normal form has 2^20 clauses.
    ([Or(*(And(a > k, b > k) for k in range(20)))], a + b > 0),
    (
        [Or(*row) for row in HOLES],
        Or(*(And(p[k], q[k]) for p, q in combinations(HOLES, 2) for k in range(3))),
    ),
]


def theorems():
    for premises, conclusion in STEPS:
        theorem = rules.solve(conclusion, list(map(rules.assume, premises)))
        for premise in premises:
            theorem = rules.discharge(premise, theorem)
        yield theorem
    # Through a variable and a symbol that the result does not mention.
    stray = Symbol("stray", ("Item",), "Real")(x)
    tangent = rules.instantiate(rules.axiom("exp_tangent"), [stray - stray])
    yield rules.solve(exp(0) >= 1, [tangent])
    claim = Implies(j >= 2, j + j > 3)
    below = rules.solve(Implies(j < 2, claim), [])
    step = rules.solve(Implies(Implies(j - 1 >= 2, j - 1 + (j - 1) > 3), claim), [])
    yield rules.generalise([j], rules.induct(j, 2, below, step))


@pytest.mark.coq
def test_coq_accepts_every_rule_and_every_kind_of_step(tmp_path):
    file, lemmas, listed = StepFile(), {}, list(theorems())
    for number, step in enumerate(s for one in listed for s in solver_steps(one, set())):
        file.add(f"step_{number}", refutation := decompose(step))
        lemmas[step] = f"step_{number}", [formula for formula, _ in refutation.literals[:-1]]
    replay = ReplayFile(lemmas, ["Steps"])
    for number, theorem in enumerate(listed):
        replay.add(f"theorem_{number}", theorem.formula, theorem)
    texts = {"Steps": "\n".join(file.sentences), "Replayed": "\n".join(replay.sentences)}
    assert not failures(tmp_path, "Replayed", Signature=signature_file(), **texts)


def test_a_step_keeps_only_the_premises_that_it_needs():
    refutation = decompose(SolverStep((a < b, member(x, A), b < z), a < z))
    assert refutation.literals == ((a < b, True), (b < z, True), (a < z, False))


def test_a_false_step_is_refused():
    with pytest.raises(NotDecomposed, match="does not follow"):
        decompose(SolverStep((a < b,), a + 1 <= b))
