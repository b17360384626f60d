"""A claim's proof as named lines for a reader, with each symbol and name explained before use."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from subknap_proofs.kernel.axioms import AXIOMS
from subknap_proofs.kernel.names import NOTATION, Name, all_names
from subknap_proofs.kernel.printing import Printer, spelt_out
from subknap_proofs.kernel.statements import Goal
from subknap_proofs.kernel.terms import Term, Variable
from subknap_proofs.kernel.vocabulary import gain, gains, omega, omegas
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.paper.proofs import proofs_of
from subknap_proofs.prover.lemmas import Fact, Lemma, cited_lemmas, in_proof_order

_SORTS = {
    "Item": ("an item", "items"),
    "ItemSet": ("a set of items", "sets of items"),
    "Int": ("an integer", "integers"),
    "Real": ("a real number", "real numbers"),
}
# A sum is printed with its summand.
_SUMMANDS: dict[object, object] = {omegas: omega, gains: gain}


@dataclass(frozen=True)
class Notation:
    symbol: str
    words: str


def notation_for(terms: Collection[Term]) -> tuple[Notation, ...]:
    """An entry for each variable and notation among the terms that a `Printer` has used."""
    summands = {_SUMMANDS.get(term.head) for term in terms}
    needed = (one for one in NOTATION if one.body in terms or one.body.head in summands)
    entries = (Notation(spelt_out(one.body), one.words) for one in needed if one.words)
    return (*_variables(terms), *entries)


def _variables(terms: Collection[Term]) -> Iterator[Notation]:
    for sort, (one, several) in _SORTS.items():
        letters = {spelt_out(e) for e in terms if isinstance(e.head, Variable) and e.sort == sort}
        if letters:
            yield Notation(", ".join(sorted(letters)), several if len(letters) > 1 else one)


# A step up to this length is shown in one piece.
SHORT_STEP = 80


@dataclass(frozen=True)
class Line:
    """An axiom, a definition, a statement or a step, as one formula and as rows to read."""

    name: str
    words: str
    formula: str
    # Each has a label such as "if" or "then", and one hypothesis or conclusion.
    rows: tuple[tuple[str, str], ...]
    uses: tuple[str, ...] = ()


@dataclass(frozen=True)
class Passage:
    """A lemma and the steps that lead to it. What its last step cites are the lemma's `uses`."""

    lemma: Line
    steps: tuple[Line, ...] = ()


@dataclass(frozen=True)
class Preface:
    """The symbols and names that a part of the text is the first to use."""

    notation: tuple[Notation, ...]
    definitions: tuple[Line, ...]


@dataclass(frozen=True)
class Part:
    preface: Preface
    passages: tuple[Passage, ...]

    @property
    def lines(self) -> list[Line]:
        return [line for passage in self.passages for line in (passage.lemma, *passage.steps)]


@dataclass(frozen=True)
class Explanation:
    """A proof in reading order. The argument's preface also serves the statements and twins."""

    idea: str
    # The ids of the claims whose theorems the steps cite, by the names of those theorems.
    cited: dict[str, str]
    statements: tuple[Line, ...]
    argument: Part
    false_twins: tuple[Line, ...]
    general_lemmas: Part
    axioms: Part

    @property
    def rests_on(self) -> tuple[str, ...]:
        return tuple(claim for claim in CLAIMS if claim in self.cited.values())

    def to_json(self) -> dict[str, Any]:
        prefaces = [part.preface for part in (self.argument, self.general_lemmas, self.axioms)]
        lists: dict[str, Sequence[Line | Notation]] = {
            "notation": [entry for preface in prefaces for entry in preface.notation],
            "definitions": [line for preface in prefaces for line in preface.definitions],
            "statements": self.statements,
            "steps": [*self.argument.lines, *self.general_lemmas.lines],
            "false_twins": self.false_twins,
            "axioms": self.axioms.lines,
        }
        entries = {key: list(map(asdict, found)) for key, found in lists.items()}
        return {"idea": self.idea, **entries, "rests_on": list(self.rests_on)}


def explanation(claim_id: str) -> Explanation:
    """Write out a claim's proof, without running a solver. A finite claim has an empty one."""
    proofs = proofs_of(claim_id)
    elsewhere = {
        t: other for other in CLAIMS if other != claim_id for t in proofs_of(other).theorems
    }
    lemmas = in_proof_order(proofs.theorems, frozenset(elsewhere))
    homes = {theorem.script.__module__ for theorem in proofs.theorems}
    argument = [lemma for lemma in lemmas if lemma.script.__module__ in homes]
    used = frozenset().union(*(theorem.proof.theorem.axioms for theorem in proofs.theorems))
    by_sympy = [Line("sympy", i.words, i.formula, (("", i.formula),)) for i in proofs.identities]
    writer = _Writer()
    return Explanation(
        idea=" ".join(theorem.idea for theorem in proofs.theorems if theorem.idea),
        cited={c.name: elsewhere[c] for one in lemmas for c in cited_lemmas(one) if c in elsewhere},
        statements=tuple(map(writer.goal, proofs.theorems)),
        false_twins=tuple(map(writer.goal, proofs.twins)),
        argument=writer.part([*map(writer.passage, argument), *map(Passage, by_sympy)]),
        general_lemmas=writer.part([writer.passage(one) for one in lemmas if one not in argument]),
        axioms=writer.axioms(used),
    )


def axioms_explained(names: Iterable[str]) -> Part:
    """These axioms as a text of their own."""
    return _Writer().axioms(frozenset(names))


class _Writer:
    """Writes lines, and remembers which symbols and names it has explained."""

    def __init__(self) -> None:
        self._printer = Printer(all_names())
        self._defined: set[Name] = set()
        self._terms: set[Term] = set()
        self._notation: set[Notation] = set()

    def goal(self, goal: Goal) -> Line:
        return self._line(goal.name, goal.words, goal.statement)

    def passage(self, lemma: Lemma) -> Passage:
        *earlier, last = lemma.proof.written_steps
        words = lemma.words
        if lemma.induction is not None:
            words += f" By induction on {self._printer.text(lemma.induction)}."
        return Passage(
            self._line(lemma.name, words, lemma.statement, last.cites),
            tuple(
                self._line(step.name, step.words, step.query.conclusion, step.cites, SHORT_STEP)
                for step in earlier
            ),
        )

    def axioms(self, names: frozenset[str]) -> Part:
        lines = (self._line(n, a.words, a.formula) for n, a in AXIOMS.items() if n in names)
        return self.part(list(map(Passage, lines)))

    def part(self, passages: Sequence[Passage]) -> Part:
        """Put before the passages the notation and the definitions that are new in them."""
        definitions = [d for name in list(self._printer.names_used) for d in self._define(name)]
        terms = self._printer.terms_used.keys() - self._terms
        notation = [entry for entry in notation_for(terms) if entry not in self._notation]
        self._terms.update(terms)
        self._notation.update(notation)
        return Part(Preface(tuple(notation), tuple(definitions)), tuple(passages))

    def _define(self, name: Name) -> Iterator[Line]:
        """The definition of a name, after those of the names that it uses."""
        if name in self._defined:
            return
        self._defined.add(name)
        inner = Printer(all_names())
        written, body, parts = inner.definition(name)
        self._printer.terms_used.update(inner.terms_used)
        for other in inner.names_used:
            yield from self._define(other)
        sign, label = (":⟺", "means") if name.body.sort == "Bool" else (":=", "is")
        yield Line(written, name.words, f"{written} {sign} {body}", _labelled(label, parts))

    def _line(
        self, name: str, words: str, formula: Term, cites: Iterable[Fact] = (), whole_up_to: int = 0
    ) -> Line:
        text = self._printer.text(formula)
        variables, given, then = self._printer.layout(formula)
        rows = (
            *([("for all", ", ".join(variables))] if variables else []),
            *_labelled("if", given),
            *_labelled("then" if given else "", then),
        )
        uses = tuple(dict.fromkeys(fact.name for fact in cites if fact.name))
        return Line(name, words, text, (("", text),) if len(text) <= whole_up_to else rows, uses)


def _labelled(label: str, parts: Sequence[str]) -> tuple[tuple[str, str], ...]:
    return tuple(("and" if place else label, part) for place, part in enumerate(parts))
