"""Taking a solver step apart, with z3's help, into conflicts that one Coq tactic closes each.

Applications and monomials count as unrelated constants, tied together by congruences. What is left
is equality, the integers and the reals, which share no constant. None of this is trusted.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import combinations, product
from operator import mul
from typing import TypeVar

import z3

from subknap_proofs.coq.replay.resolution import ByResolution, ByTactic, Literal, SatSolver, Theory
from subknap_proofs.kernel import smtlib
from subknap_proofs.kernel.rules import SolverStep
from subknap_proofs.kernel.terms import Eq, Symbol, Term, subterms

T = TypeVar("T")

_TACTICS = {"congruence": ("Item", "ItemSet"), "lia": ("Int",), "by_reals": ("Int", "Real")}
# How a comparison of left - right with 0 reads, negated or not, if the difference is whole.
_WHOLE = {
    ("<", True): "(<= {0} (- 1))",
    ("<", False): "(>= {0} 0)",
    ("<=", True): "(<= {0} 0)",
    ("<=", False): "(>= {0} 1)",
    (">", True): "(>= {0} 1)",
    (">", False): "(<= {0} 0)",
    (">=", True): "(>= {0} 0)",
    (">=", False): "(<= {0} (- 1))",
    ("=", True): "(= {0} 0)",
    ("=", False): "(or (<= {0} (- 1)) (>= {0} 1))",
}


class NotDecomposed(Exception):
    """The step does not hold, or not by the reasoning that Coq is given."""


def decompose(step: SolverStep) -> ByResolution:
    """A refutation of the premises that the step needs, followed by its negated conclusion."""
    premises = _needed_premises(step)
    given = [*((premise, True) for premise in premises), (step.conclusion, False)]
    if step.conclusion in premises:
        clash = ByTactic((given[-1], (step.conclusion, True)), "tauto")
        return ByResolution(tuple(given), (), clash)
    formulas = list(dict.fromkeys(part for formula, _ in given for part in _subformulas(formula)))
    meanings = [conflict for formula in formulas for conflict in _meaning(formula)]
    congruences = _needed_congruences(given, meanings, list(_congruences(formulas)))
    atoms = [*formulas, *(atom for one in congruences for atom, _ in one.literals)]
    return SatSolver(given, [*meanings, *congruences]).refutation(_theories(atoms))


def _parts(formula: Term) -> tuple[Term, ...]:
    """The formulas that its outermost connective joins. An atom has none."""
    is_connective = formula.head in ("and", "or", "=>", "not", "=")
    return formula.arguments if is_connective and formula.arguments[0].sort == "Bool" else ()


def _subformulas(formula: Term) -> list[Term]:
    return [formula, *(inner for part in _parts(formula) for inner in _subformulas(part))]


def _meaning(formula: Term) -> list[ByTactic]:
    """The conflicts that tie the formula's truth to that of its parts."""
    if not (parts := _parts(formula)):
        return []
    if formula.head == "=":
        rows = product((True, False), repeat=2)
        wrong = [[(formula, p != q), (parts[0], p), (parts[1], q)] for p, q in rows]
    else:
        # "and" is true in just one case of its parts, and each other connective is false in one.
        whole, first = formula.head == "and", formula.head != "or"
        case = [(parts[0], first), *((part, whole) for part in parts[1:])]
        wrong = [[(formula, whole), (part, not truth)] for part, truth in case]
        wrong.append([(formula, not whole), *case])
    return [ByTactic(tuple(literals), "tauto", (formula,)) for literals in wrong]


def _needed_premises(step: SolverStep) -> list[Term]:
    """Asks the kernel's own query, with a switch in place of the assertion of each premise."""
    solver = _Solver()
    lines = smtlib.linearised(step).splitlines()[1:-1]
    count = len(step.premises)
    asserted = [line.removeprefix("(assert ")[:-1] for line in lines[-count - 1 : -1]]
    solver.say(*(line for line in lines[: -count - 1] if "declare-sort" not in line), lines[-1])
    switches = {solver.switch(text): one for text, one in zip(asserted, step.premises, strict=True)}
    if (core := solver.core(switches)) is None:
        raise NotDecomposed("its conclusion does not follow from its premises")
    return list(dict.fromkeys(core))


def _needed_congruences(
    given: Sequence[Literal], meanings: Sequence[ByTactic], candidates: Sequence[ByTactic]
) -> list[ByTactic]:
    solver = _Solver()
    literals = [*given, *(literal for one in (*meanings, *candidates) for literal in one.literals)]

    def holds(literal: Literal) -> str:
        name = solver.constant(literal[0], "Bool")
        return name if literal[1] else f"(not {name})"

    def excluded(conflict: ByTactic) -> str:
        return f"(not (and {' '.join(map(holds, conflict.literals))}))"

    facts = [*map(holds, given), *map(excluded, meanings)]
    for literal in _comparisons(atom for atom, _ in literals):
        facts.append(f"(=> {holds(literal)} {solver.constraint(literal)})")
    solver.say(*(f"(assert {fact})" for fact in facts))
    core = solver.core({solver.switch(excluded(one)): one for one in candidates})
    if core is None:
        raise NotDecomposed("it mixes integers and reals beyond comparisons that it spells out")
    return core


def _congruences(formulas: Sequence[Term]) -> Iterator[ByTactic]:
    """The congruences between applications of one symbol, and between monomials of one degree."""
    terms = list(subterms(formulas))
    known = set(terms)
    alike: dict[object, dict[Term, tuple[Term, ...]]] = defaultdict(dict)
    for term in terms:
        if isinstance(term.head, Symbol) and term.arguments:
            alike[term.head][term] = term.arguments
        if isinstance(term.head, Symbol) or _compared(term):
            for number in (part for part in term.arguments if part.sort == "Real"):
                for factors in (factors for factors in smtlib.polynomial(number) if factors[1:]):
                    alike[len(factors)][reduce(mul, factors)] = factors

    def equal(left: Term, right: Term) -> Term:
        return Eq(right, left) if Eq(right, left) in known else Eq(left, right)

    for group in alike.values():
        for (one, ones), (other, others) in combinations(group.items(), 2):
            pairs = zip(ones, others, strict=True)
            same = dict.fromkeys((equal(p, q), True) for p, q in pairs if p is not q)
            if one.sort == "Bool":
                yield ByTactic((*same, (one, True), (other, False)), "congruence", (one, other))
                yield ByTactic((*same, (other, True), (one, False)), "congruence", (one, other))
            else:
                yield ByTactic((*same, (equal(one, other), False)), "congruence", (one, other))


def _compared(formula: Term) -> str | None:
    """The sort of the two sides, if the formula is a comparison."""
    is_comparison = (formula.head, True) in _WHOLE and not _parts(formula)
    return formula.arguments[0].sort if is_comparison else None


def _comparisons(formulas: Iterable[Term]) -> list[Literal]:
    """Each comparison among the formulas, once as true and once as false."""
    return list(product(filter(_compared, dict.fromkeys(formulas)), (True, False)))


def _theories(atoms: Sequence[Term]) -> Theory:
    solver = _Solver()
    switches = {one: solver.switch(solver.constraint(one)) for one in _comparisons(atoms)}

    def conflict(truth: Mapping[Term, bool]) -> ByTactic:
        holding = [literal for literal in switches if truth[literal[0]] is literal[1]]
        for tactic, sorts in _TACTICS.items():
            own = {switches[one]: one for one in holding if _compared(one[0]) in sorts}
            if own and (core := solver.core(own)):
                return ByTactic(tuple(core), tactic)
        raise NotDecomposed("z3 gave answers that contradict each other")

    return conflict


class _Solver:
    """z3, spoken to in text, which is far quicker than its Python objects."""

    def __init__(self) -> None:
        self.context = z3.Context()
        self.names: dict[object, str] = {}
        self.unsaid = [
            "(set-option :produce-unsat-cores true)",
            "(set-option :smt.core.minimize true)",
            "(declare-sort Item 0) (declare-sort ItemSet 0)",
        ]

    def say(self, *commands: str) -> None:
        self.unsaid += commands

    def ask(self, command: str) -> str:
        text, self.unsaid = "\n".join([*self.unsaid, command]), []
        return str(z3.Z3_eval_smtlib2_string(self.context.ref(), text)).strip()

    def constant(self, key: object, sort: str) -> str:
        if (key, sort) not in self.names:
            name = self.names[key, sort] = f"c{len(self.names)}"
            self.say(f"(declare-const {name} {sort})")
        return self.names[key, sort]

    def switch(self, formula: str) -> str:
        """A name under which the formula can be assumed."""
        name = self.constant(object(), "Bool")
        self.say(f"(assert (=> {name} {formula}))")
        return name

    def core(self, switches: Mapping[str, T]) -> list[T] | None:
        """Few of the choices that contradict what was asserted; None if all together do not."""
        if self.ask(f"(check-sat-assuming ({' '.join(switches)}))") != "unsat":
            return None
        needed = set(self.ask("(get-unsat-core)").strip("()").split())
        return [choice for name, choice in switches.items() if name in needed]

    def constraint(self, literal: Literal) -> str:
        atom, truth = literal
        left, right = atom.arguments
        if left.sort == "Int":
            whole = _WHOLE[str(atom.head), truth]
            readings = (whole.format(self.sum(left - right, sort)) for sort in ("Int", "Real"))
            return f"(and {' '.join(readings)})"
        if left.sort == "Real":
            text = f"({atom.head} {self.sum(left - right, 'Real')} 0.0)"
        else:
            text = f"(= {self.constant(left, left.sort)} {self.constant(right, left.sort)})"
        return text if truth else f"(not {text})"

    def sum(self, number: Term, sort: str) -> str:
        suffix = ".0" if sort == "Real" else ""
        summands = [f"0{suffix}"] * 2
        for factors, coefficient in smtlib.polynomial(number).items():
            multiple = smtlib.numeral(coefficient, suffix)
            summands.append(
                f"(* {multiple} {self.constant(factors, sort)})" if factors else multiple
            )
        return f"(+ {' '.join(summands)})"
