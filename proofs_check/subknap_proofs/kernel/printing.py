"""Formulas as a reader of the paper would write them."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

from subknap_proofs.kernel.names import NOTATION, Binding, Name, plain
from subknap_proofs.kernel.terms import INVERSE, And, Symbol, Term, Variable

_QUANTIFIER, _IMPLIES, _OR, _AND, _RELATION, _SUM, _PRODUCT, _ATOM = Binding
_OPERATORS = {
    "=>": (" ⟹ ", _IMPLIES),
    "and": (" ∧ ", _AND),
    "=": (" = ", _RELATION),
    "<": (" < ", _RELATION),
    "<=": (" ≤ ", _RELATION),
    ">": (" > ", _RELATION),
    ">=": (" ≥ ", _RELATION),
    "+": (" + ", _SUM),
    "-": (" − ", _SUM),
    "*": ("·", _PRODUCT),
}
_LETTERS = {
    "ell": "ℓ",
    "gamma": "γ",
    "gamma_2": "γ′",
    "theta": "θ",
    "theta_2": "θ′",
    "induction": "ν",
}

# A text, and how tightly it holds together.
_Piece: TypeAlias = tuple[str, int]


def spelt_out(term: Term) -> str:
    """The term as text, with every name spelt out."""
    return Printer().text(term)


class Printer:
    """Prints by name whatever has one of these names, and remembers what it has printed."""

    def __init__(self, names: Iterable[Name] = ()) -> None:
        self._names, self._notation = _by_head(names), _by_head(NOTATION)
        self._defining: Name | None = None
        self.names_used: dict[Name, None] = {}
        # The variables, and the bodies of the notation, for a glossary.
        self.terms_used: dict[Term, None] = {}

    def text(self, term: Term) -> str:
        return self._show(term)[0]

    def layout(self, formula: Term) -> tuple[tuple[str, ...], ...]:
        """The bound variables, the hypotheses and the conclusions."""
        variables: Sequence[Term] = ()
        given: list[_Piece] = []
        if formula.head == "forall" and not self._by_name(formula):
            *variables, formula = formula.arguments
        if formula.head == "=>" and not self._by_name(formula):
            given, formula = self._conjuncts(formula.arguments[0]), formula.arguments[1]
        texts = (tuple(text for text, _ in part) for part in (given, self._conjuncts(formula)))
        return tuple(map(self.text, variables)), *texts

    def definition(self, name: Name) -> tuple[str, str, tuple[str, ...]]:
        """The name with its parameters; and its body, whole and as a list of conjuncts."""
        self._defining = name
        body, parts = self.text(name.body), self._conjuncts(name.body)
        self._defining = None
        return self._filled(name.written, name.parameters), body, tuple(text for text, _ in parts)

    def _by_name(self, term: Term) -> _Piece | None:
        for name in self._names.get(term.head, ()):
            if name is not self._defining and (found := name.arguments_in(term)) is not None:
                self.names_used[name] = None
                return self._filled(name.written, found), _ATOM
        return None

    def _conjuncts(self, formula: Term) -> list[_Piece]:
        """A run of conjuncts that has a name counts as one."""
        parts = formula.arguments
        if formula.head != "and" or _is_range(parts):
            return [self._show(formula)]
        pieces, start = [], 0
        while start < len(parts):
            for end in range(len(parts), start + 1, -1):
                if piece := self._by_name(And(*parts[start:end])):
                    break
            else:
                end, piece = start + 1, self._show(parts[start])
            pieces.append(piece)
            start = end
        return pieces

    def _joined(self, parts: Iterable[Term], sign: str, strength: int) -> _Piece:
        return _chain(list(map(self._show, parts)), sign, strength)

    def _operand(self, term: Term, at_least: int) -> str:
        return _bracketed(self._show(term), at_least)

    def _show(self, term: Term) -> _Piece:
        head, parts = term.head, term.arguments
        if piece := self._by_name(term):
            return piece
        for known in self._notation.get(head, ()):
            if (found := known.arguments_in(term)) is not None:
                self.terms_used[known.body] = None
                return self._filled(known.written, found), known.binds
        if isinstance(head, Fraction):
            return str(head), _ATOM if head.denominator == 1 and head >= 0 else _PRODUCT
        if isinstance(head, Variable):
            self.terms_used[term] = None
            return _LETTERS.get(head.name, head.name), _ATOM
        if isinstance(head, Symbol):
            return self._filled(plain(head), parts), _ATOM
        if head == "to_real":
            return self._show(parts[0])
        if head == "forall":
            *bound, body = map(self.text, parts)
            return f"∀ {', '.join(bound)}: {body}", _QUANTIFIER
        if head == "not":
            return self._negation(parts[0])
        if head == "and" and _is_range(parts):
            return self._joined((parts[0].arguments[1], *parts[1].arguments), " ≤ ", _RELATION)
        if head == "and":
            return _chain(self._conjuncts(term), *_OPERATORS[head])
        if head == "=" and parts[0].sort == "Bool":
            return self._joined(parts, " ⟺ ", _IMPLIES)
        if head == "-" and parts[0].head == 0:
            return f"−{self._operand(parts[1], _PRODUCT)}", _PRODUCT
        if head == "*" and parts[1].head == INVERSE:
            divisor = parts[1].arguments[0]
            return f"{self._operand(parts[0], _PRODUCT)}/{self._operand(divisor, _ATOM)}", _PRODUCT
        if head == "or":  # a conjunction in it gets brackets, though it binds more tightly
            return " ∨ ".join(self._operand(part, _RELATION) for part in parts), _OR
        return self._joined(parts, *_OPERATORS[head])

    def _negation(self, inner: Term) -> _Piece:
        if inner.head == "=" and inner.arguments[0].sort != "Bool" and not self._by_name(inner):
            return self._joined(inner.arguments, " ≠ ", _RELATION)
        return f"¬{self._operand(inner, _ATOM)}", _RELATION

    def _filled(self, template: str, parts: Sequence[Term]) -> str:
        pieces = list(map(self._show, parts))
        forms = {}
        for place, (text, strength) in enumerate(pieces):
            forms[f"atom{place}"] = _bracketed((text, strength), _ATOM)
            forms[f"index{place}"] = text if re.fullmatch(r"\w′?", text) else f"({text})"
        return template.format(*(text for text, _ in pieces), **forms)


def _by_head(names: Iterable[Name]) -> dict[object, list[Name]]:
    """The names by the head of their body. One with fewer parameters says more, so comes first."""
    found: dict[object, list[Name]] = {}
    for name in sorted(names, key=lambda name: (len(name.parameters), name.written)):
        found.setdefault(name.body.head, []).append(name)
    return found


def _bracketed(piece: _Piece, at_least: int) -> str:
    text, strength = piece
    return text if strength >= at_least else f"({text})"


def _chain(pieces: Sequence[_Piece], sign: str, strength: int) -> _Piece:
    first = strength if sign in (" + ", " − ", "·", " ∧ ") else strength + 1
    later = strength if sign in (" + ", "·", " ∧ ") else strength + 1
    texts = [_bracketed(pieces[0], first), *(_bracketed(piece, later) for piece in pieces[1:])]
    return sign.join(texts), strength


def _is_range(parts: tuple[Term, ...]) -> bool:
    heads = [part.head for part in parts]
    return heads == [">=", "<="] and parts[0].arguments[0] is parts[1].arguments[0]
