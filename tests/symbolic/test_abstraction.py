"""No real instance may escape the paths, and nothing false may be assumed of densities."""

import random
from fractions import Fraction
from itertools import product
from math import factorial

import pytest
import z3

from subknap import InputError, Instance
from subknap.paper import greedy
from subknap_proofs.processes.workers import Worker
from subknap_proofs.symbolic import densities, paths, space
from subknap_proofs.symbolic.densities import Density, follows, lemmas_hold, outweighs
from subknap_proofs.symbolic.forms import ONE
from subknap_proofs.symbolic.paths import Explorer, LinearGroup, OrderedGroup, Unsettled
from subknap_proofs.symbolic.portions import Exploration
from subknap_proofs.symbolic.space import Inputs, Shape, shortcuts
from subknap_proofs.verifier.symbolic import CHECKS


def small_instances(step):
    """Every so-manyth three-item instance with tiny numbers, most of them full of ties."""
    tables = []
    for values in product(range(1, 4), range(1, 4), range(1, 6), range(1, 5), *[range(1, 7)] * 3):
        a, b, ab, c, ac, bc, abc = values
        if max(a, b) <= ab <= a + b and max(ab, ac, bc) <= abc <= ab + c:
            try:
                Instance.table([1, 1, 1], (0, *values))
            except InputError:
                continue
            tables.append((0, *values))
    everything = list(product(tables, product((1, 2, 3), repeat=3)))
    return [Instance.table(sizes, table) for table, sizes in everything[::step]]


def symbol_values(algebra, case):
    known = {ONE: 1, "B": case.capacity, "theta": case.threshold, "k": case.k}
    known |= {f"s{i}": size for i, size in enumerate(case.problem.sizes)}
    known |= {f"f{mask}": value for mask, value in enumerate(case.problem.f.values)}
    for name, (top, bottom) in algebra.quotients.items():
        known[name] = Fraction(evaluate(top, known), evaluate(bottom, known))
    return known


def evaluate(form, known):
    return sum(coefficient * known[name] for name, coefficient in form)


@pytest.fixture(scope="module")
def cases():
    return [
        Inputs(instance.problem, 1 + number % 5, 1 + number % 3, number % 7 - 1)
        for number, instance in enumerate(small_instances(41))
    ]


@pytest.mark.parametrize(
    "name", ["prop-3.1", "lemma-4.2-iii", "lemma-4.3", "theorem-4.4", "fast-policy"]
)
def test_each_real_instance_takes_exactly_one_path_and_gets_its_verdicts(name, cases):
    explorer = Explorer(Shape(3))
    twin, algebra = Exploration(name, CHECKS[name], Shape(3), True), explorer.space.algebra
    explored = [
        (sum(1 << i for i in explorer.literals()), explorer.literals(), verdicts)
        for verdicts in explorer.walk(lambda: twin.holds(explorer.inputs), [""])
    ]
    conflicts = paths.Conflicts(explorer)
    assert len(cases) > 200
    for case in cases:
        known = symbol_values(algebra, case)
        true = sum(1 << 2 * a.number + (evaluate(a.form, known) > 0) for a in algebra.atoms)
        [(literals, said)] = [rest for mask, *rest in explored if mask & true == mask]
        assert said == twin.holds(case)
        assert not conflicts.excludes(literals)


def test_everything_assumed_holds_on_real_instances(cases):
    explorer = Explorer(Shape(3))
    assumed = z3.And(*explorer.known, *explorer.space.facts[space.DENSITIES])
    for case in cases[::3]:
        known = symbol_values(explorer.space.algebra, case)
        pairs = [(z3.Real(name), z3.RealVal(str(x))) for name, x in known.items() if name]
        assert z3.is_true(z3.simplify(z3.substitute(assumed, *pairs)))


def test_the_order_of_densities_is_decided_as_z3_decides_it():
    explorer = Explorer(Shape(3))
    everything = explorer.space
    names = {name for fact in everything.density_order for name in fact[:2]} - {space.ZERO}
    numbers = [0, *map(everything.algebra.symbol, sorted(names))]
    ours = OrderedGroup(everything.density_order, everything.algebra.atoms)
    theirs = LinearGroup(everything.facts[space.DENSITIES], explorer.formula)
    draw, answers = random.Random(0), []
    for _ in range(60):
        literals = []
        for _ in range(15):
            left, right = draw.sample(numbers, 2)
            new = 2 * everything.algebra.positive(left - right).number + draw.randrange(2)
            answers.append(ours.allows([*literals, new]))
            assert answers[-1] == theirs.allows([*literals, new])
            literals += [new] * answers[-1]
    assert min(answers.count(True), answers.count(False)) > 100


def test_a_false_shortcut_is_never_taken(monkeypatch):
    def without_premises(everything):
        return {
            literal: [shortcut._replace(densities=()) for shortcut in listed]
            for literal, listed in shortcuts(everything).items()
        }

    monkeypatch.setattr(paths, "shortcuts", without_premises)
    explorer = Explorer(Shape(2))
    _, first, second, _ = explorer.space.values
    with pytest.raises(Unsettled, match="shortcut"):
        list(explorer.walk(lambda: first > second, [""]))


def test_every_greedy_order_occurs():
    explorer = Explorer(Shape(4))
    problem = explorer.inputs.problem
    orders = explorer.walk(
        lambda: tuple(step.item for step in greedy.greedy_order(problem, problem.items, ())), [""]
    )
    assert len(set(orders)) == factorial(4)


def test_the_lemmas_are_proved_up_to_the_largest_bound():
    assert lemmas_hold(6)


@pytest.mark.parametrize("parts", [1, 2])
def test_a_second_solver_confirms_the_lemma_with_real_products(parts):
    d, s = z3.RealVector("d", parts + 1), z3.RealVector("s", parts + 1)
    other, *rest = (Density(x * y, y, x) for x, y in zip(d, s, strict=True))
    query = z3.Solver()
    query.add(*(y > 0 for y in s), *(x * y >= 0 for x, y in zip(d, s, strict=True)))
    query.add(z3.Not(z3.And(outweighs(rest, other), densities.sign(other))))
    script = "(set-logic QF_NRA)\n" + query.to_smt2()
    with Worker() as worker:
        assert worker.call(3600, cvc5_answer, script) == "unsat"


def cvc5_answer(script):
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer += command.invoke(solver, parser.getSymbolManager())
    return answer.strip()


def denser_gains_more(parts, other):
    return z3.Implies(parts[0].density >= other.density, parts[0].gain >= other.gain)


def larger_gains_strictly_more(parts, other):
    premise = z3.And(parts[0].density >= other.density, parts[0].size > other.size)
    return z3.Implies(premise, parts[0].gain > other.gain)


@pytest.mark.parametrize(
    "false_lemma", [denser_gains_more, larger_gains_strictly_more, lambda _, one: one.density > 0]
)
def test_a_false_lemma_is_not_proved(false_lemma):
    assert not follows(false_lemma, 1)


def test_nothing_is_explored_on_an_unproved_lemma(monkeypatch):
    monkeypatch.setattr(densities, "outweighs", denser_gains_more)
    with pytest.raises(Unsettled, match="not proved"):
        Explorer(Shape(2))


def test_forgetting_changes_no_path(monkeypatch):
    def explored():
        explorer = Explorer(Shape(2))
        twin = Exploration("", CHECKS["theorem-4.4"], explorer.space.shape, True)
        walk = explorer.walk(lambda: twin.holds(explorer.inputs), [""])
        return [(explorer.path, verdicts) for verdicts in walk]

    remembering = explored()
    monkeypatch.setattr(paths, "MOST_REMEMBERED", 0)
    assert explored() == remembering


def test_a_negated_gain_gives_the_negated_density():
    everything = space.Space(Shape(4))
    for item, mask in product(range(4), range(16)):
        if not mask >> item & 1:
            gain, size, density = everything.terms(item, mask)
            assert everything.group(density.form) == space.DENSITIES
            assert density.form[0][1] == 1
            assert (-gain / size).form == (-density).form
