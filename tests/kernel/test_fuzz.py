"""Whatever random applications of the rules establish must be true in finite models.

Symbols take few values and cannot tell integers beyond ±2 apart, and a comparison has at most one
variable outside a symbol. So a short range of integers decides every quantifier.
"""

import operator
from fractions import Fraction
from functools import cache
from itertools import product
from random import Random

import pytest
import z3

from subknap_proofs.kernel import rules, smtlib, terms
from subknap_proofs.kernel.terms import (
    And,
    Eq,
    ForAll,
    Implies,
    KernelError,
    Or,
    Symbol,
    Variable,
    coerce,
    free_variables,
    substitute,
    variable,
)

DOMAINS = {"Bool": (False, True), "Item": range(3), "ItemSet": range(2), "Int": range(-7, 8)}
RESULTS = DOMAINS | {"Int": (-1, 0, 1), "Real": (-1, Fraction(1, 2), 1)}
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "not": operator.not_,
    "=>": operator.le,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "to_real": operator.pos,
}
# All share their names with others, as a careless encoding would confuse them.
X, Y, N = variable("x", "Item"), variable("y", "Item"), variable("x", "Int")
VARIABLES = [X, Y, N, variable("x", "ItemSet")]


def value(term, tables, values):
    head, parts = term.head, term.arguments
    if isinstance(head, Variable):
        return values[term]
    if isinstance(head, Fraction):
        return head
    if head == "forall":
        *bound, body = parts
        choices = product(*(DOMAINS[one.sort] for one in bound))
        return all(value(body, tables, values | dict(zip(bound, c, strict=True))) for c in choices)
    arguments = [value(part, tables, values) for part in parts]
    if isinstance(head, Symbol):
        return tables(head, *(max(-2, min(2, one)) for one in arguments))
    return OPERATORS[head](*arguments)


def random_term(random, sort):
    constant = Symbol("x", (), sort)()
    if sort == "Int":
        return random.choice([N, N, N - 1, coerce(random.randint(-1, 1), "Int"), constant])
    return random.choice([constant, *(one for one in VARIABLES * 2 if one.sort == sort)])


def random_formula(random, result, depth=2):
    """The same seed with another `result` gives the same text about a namesake."""
    kind = random.randrange(9 if depth else 4)
    item, other, whole = (random_term(random, sort) for sort in ("Item", "Item", "Int"))
    if kind == 0:
        function = Symbol("h", ("Item",), result)
        return Eq(function(item), function(other))
    if kind == 1:
        return random.choice([Eq(item, other), Symbol("p", ("Int",), "Bool")(whole)])
    if kind == 2:
        return Symbol("p", ("Item", "ItemSet"), "Bool")(item, random_term(random, "ItemSet"))
    if kind == 3:
        u, v = Symbol("p", ("Item",), "Real")(item), Symbol("p", ("Int",), "Real")(whole)
        sides = [u * v, (u - 1) * (v + u), v * u + 1, u, coerce(0, "Int")]
        left, right = random.choice([whole, whole, *sides]), random.choice(sides)
        return random.choice([operator.lt, operator.le, operator.gt, operator.ge, Eq])(left, right)
    one, two = (random_formula(random, result, depth - 1) for _ in range(2))
    bound = random.sample(VARIABLES, random.randint(1, 2))
    return [~one, And(one, two), Or(one, two), Implies(one, two), ForAll(bound, one)][kind - 4]


@cache
def length(term):
    weight = 8 if term.head == "forall" or (term.head == "-" and term.sort == "Int") else 1
    return weight + sum(map(length, term.arguments))


def assumed(theorem):
    return sorted(theorem.assumptions, key=smtlib._written)


def apply_a_rule(random, pool):
    theorem, seed = random.choice(pool), random.random()
    formula, namesake = (
        random_formula(Random(seed), sort) for sort in random.sample(sorted(RESULTS), 2)
    )
    known = [part for one in random.choices(pool, k=3) for part in (one.formula, *assumed(one))]
    match random.randrange(8):
        case 0:
            return rules.assume(formula)
        case 1:
            return rules.discharge(random.choice([formula, *assumed(theorem) * 3]), theorem)
        case 2:
            return rules.generalise(random.sample(VARIABLES, 1), theorem)
        case 3:
            general = random.choice([one for one in pool if one.formula.head == "forall"])
            bound = general.formula.arguments[:-1]
            return rules.instantiate(general, [random_term(random, one.sort) for one in bound])
        case 4:
            bound = random.randint(-1, 1)
            start = Implies(random.choice([bound > N, bound > N, bound < N]), formula)
            step = Implies(substitute(formula, {N: random.choice([N - 1, N - 1, N + 1])}), formula)
            general = [
                rules.instantiate(rules.assume(ForAll([N], one)), [N]) for one in (start, step)
            ]
            return rules.induct(
                N, bound, *random.choice([general, map(rules.assume, (start, step))])
            )
        case 5:
            return rules.solve(ForAll([X, Y], namesake), [rules.assume(ForAll([X, Y], formula))])
    conclusion = random.choice([formula, Or(formula, *known[:2]), ~random.choice(known)])
    return rules.solve(conclusion, [theorem, *random.choices(pool, k=2)])


def is_unsat(step):
    solver = z3.SimpleSolver()
    solver.from_string(smtlib.linearised(step))
    return solver.check() == z3.unsat


def established(seed, rounds):
    random = Random(seed)
    p = Symbol("p", ("Item", "Item"), "Bool")
    pool = [rules.assume(ForAll([X], ~ForAll([Y], Eq(X, Y)))), rules.assume(ForAll([X], p(X, Y)))]
    checked = set()
    for _ in range(rounds):
        try:
            theorem = apply_a_rule(random, pool)
        except KernelError:
            continue
        short = all(length(one) < 70 for one in (theorem.formula, *theorem.assumptions))
        if short and len(theorem.assumptions) < 3 and all(map(is_unsat, theorem.steps - checked)):
            checked |= theorem.steps
            pool.append(theorem)
            yield theorem


def is_refuted(theorem, random):
    assumptions = assumed(theorem)
    for _ in range(8):
        tables = cache(lambda symbol, *_: random.choice(RESULTS[symbol.result]))
        values = {one: random.choice(RESULTS[one.sort]) for one in VARIABLES}
        holds = value(theorem.formula, tables, values)
        if not holds and all(value(one, tables, values) for one in assumptions):
            return True
    return False


# Enough to find out each of the unsound kernels below.
SEEDS = range(7)


def falsehoods(seeds):
    for seed in seeds:
        random = Random(seed)
        yield from (one for one in established(seed, 150) if is_refuted(one, random))


def test_nothing_false_is_established():
    assert not [theorem.formula for theorem in falsehoods(SEEDS)]


def test_every_rule_takes_part():
    theorems = list(established(0, 300))
    used = {theorem.derivation.rule for theorem in theorems}
    assert used == {"assume", "discharge", "generalise", "instantiate", "induct", "solve"}
    assert any(free_variables(theorem.formula) for theorem in theorems)


def without_sorts(name):
    @cache
    def sloppy(term):
        if term.head != "forall":
            return name(term)
        text = name.__wrapped__(term)
        for sort in sorted(RESULTS, reverse=True):
            text = text.replace(f"h:Item->{sort}", "h")
        return text

    return sloppy


def capturing(term, values):
    if term in values:
        return values[term]
    if term.head == "forall":
        values = {name: new for name, new in values.items() if name not in term.arguments[:-1]}
    return terms._term(term.head, tuple(capturing(p, values) for p in term.arguments), term.sort)


@pytest.mark.parametrize(
    ("module", "name", "fault"),
    [
        (smtlib, "_name", without_sorts(smtlib._name)),
        (rules, "_require_arbitrary", lambda variables, assumptions: None),
        (rules, "substitute", capturing),
    ],
)
def test_an_unsound_kernel_is_found_out(monkeypatch, module, name, fault):
    for cached in ("_written", "_linear", "_factor"):
        monkeypatch.setattr(smtlib, cached, cache(getattr(smtlib, cached).__wrapped__))
    monkeypatch.setattr(module, name, fault)
    assert next(falsehoods(SEEDS), None)
