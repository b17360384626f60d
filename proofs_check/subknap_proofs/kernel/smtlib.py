"""A solver step as SMT-LIB, in two forms. In both, a quantified formula is an opaque proposition.

`as_written` keeps the products. `linearised` multiplies them out and hides each monomial in an
uninterpreted function. That only forgets facts about multiplication, so `unsat` carries over, and
the query is decidable without a nonlinear engine.
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from hashlib import sha256
from typing import TypeAlias

from subknap_proofs.kernel.rules import SolverStep
from subknap_proofs.kernel.terms import Symbol, Term, Variable, subterms

# Coefficients by monomial; a monomial is its sorted factors.
Polynomial: TypeAlias = dict[tuple[str, ...], Fraction]
_DEGREE = 9


def as_written(step: SolverStep) -> str:
    return _query(step, "QF_UFNIRA", _written, [])


def linearised(step: SolverStep) -> str:
    products = [f"(declare-fun times{n} ({'Real ' * n}) Real)" for n in range(2, _DEGREE)]
    return _query(step, "QF_UFLIRA", _linear, products)


def _query(step: SolverStep, logic: str, write: Callable[[Term], str], extra: list[str]) -> str:
    formulas = [*step.premises, ~step.conclusion]
    declarations = set()
    for term in subterms(formulas):
        if isinstance(term.head, Symbol | Variable) or term.head == "forall":
            sorts = " ".join(term.head.parameters) if isinstance(term.head, Symbol) else ""
            declarations.add(f"(declare-fun {_name(term)} ({sorts}) {term.sort})")
    lines = [f"(set-logic {logic})", "(declare-sort Item 0)", "(declare-sort ItemSet 0)", *extra]
    lines += sorted(declarations)
    lines += [f"(assert {write(formula)})" for formula in formulas]
    return "\n".join([*lines, "(check-sat)", ""])


@cache
def _name(term: Term) -> str:
    if isinstance(term.head, Symbol):
        return f"|the {term.head.name}|"
    if isinstance(term.head, Variable):
        return f"|{term.sort} {term.head.name}|"
    if term.head == "forall":
        content = " ".join(map(_written, term.arguments))
        return f"|forall {sha256(content.encode()).hexdigest()}|"
    if isinstance(term.head, Fraction):
        return _numeral(term.head, ".0" if term.sort == "Real" else "")
    return term.head


def _numeral(number: Fraction, suffix: str) -> str:
    if number < 0:
        return f"(- {_numeral(-number, suffix)})"
    if number.denominator == 1:
        return f"{number.numerator}{suffix}"
    return f"(/ {number.numerator}.0 {number.denominator}.0)"


def _applied(term: Term, write: Callable[[Term], str]) -> str:
    if term.head == "forall" or not term.arguments:
        return _name(term)
    return f"({_name(term)} {' '.join(map(write, term.arguments))})"


@cache
def _written(term: Term) -> str:
    return _applied(term, _written)


@cache
def _linear(term: Term) -> str:
    if term.sort != "Real":
        return _applied(term, _linear)
    summands = []
    for factors, coefficient in sorted(_polynomial(term).items()):
        monomial = f"(times{len(factors)} {' '.join(factors)})" if factors[1:] else "".join(factors)
        summands.append(f"(* {_numeral(coefficient, '.0')} {monomial or '1.0'})")
    return f"(+ 0.0 {' '.join(summands)})" if summands else "0.0"


@cache
def _polynomial(term: Term) -> Polynomial:
    total: Polynomial = defaultdict(Fraction)
    if isinstance(term.head, Fraction):
        total[()] = term.head
    elif term.head == "to_real":
        return _polynomial(term.arguments[0])
    elif term.head in ("+", "-"):
        left, right = map(_polynomial, term.arguments)
        total.update(left)
        for factors, coefficient in right.items():
            total[factors] += coefficient if term.head == "+" else -coefficient
    elif term.head == "*":
        left, right = map(_polynomial, term.arguments)
        for factors, coefficient in left.items():
            for others, multiple in right.items():
                total[tuple(sorted(factors + others))] += coefficient * multiple
    else:
        atom = _applied(term, _linear)
        total[(atom if term.sort == "Real" else f"(to_real {atom})",)] = Fraction(1)
    return {factors: coefficient for factors, coefficient in total.items() if coefficient}
