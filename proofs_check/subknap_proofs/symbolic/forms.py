"""Symbolic numbers: linear forms in named symbols. Comparing two of them asks the current path."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

from subknap.numbers import Exact, simplest

# Symbols with their coefficients, sorted and without zeros. The symbol ONE is the number 1.
Form: TypeAlias = tuple[tuple[str, Exact], ...]
SymbolicOrExact: TypeAlias = "Symbolic | Exact"
ONE = ""


class Atom(NamedTuple):
    """The condition `form > 0`. Every comparison is one or two of these, or their negations."""

    number: int
    form: Form


class Algebra:
    """Makes each term and each atom once, so that running the same code again is cheap."""

    decide: Callable[[Atom], bool]

    def __init__(self) -> None:
        self.atoms: list[Atom] = []
        # A quotient or product is a symbol of its own; these say what each stands for.
        self.quotients: dict[str, tuple[Form, Form]] = {}
        self.products: dict[str, tuple[Form, Form]] = {}
        self._terms: dict[Form, Symbolic] = {}
        self._atoms: dict[Form, Atom] = {}
        self._constants: dict[Exact, Symbolic] = {}

    def term(self, coefficients: Mapping[str, Exact]) -> "Symbolic":
        form = tuple(sorted((name, simplest(c)) for name, c in coefficients.items() if c))
        if form not in self._terms:
            self._terms[form] = Symbolic(self, form, len(self._terms))
        return self._terms[form]

    def symbol(self, name: str) -> "Symbolic":
        return self.term({name: 1})

    def lift(self, number: SymbolicOrExact) -> "Symbolic":
        if isinstance(number, Symbolic):
            return number
        if not isinstance(number, int | Fraction):
            raise TypeError(f"a {type(number).__name__} is not an exact number")
        if number not in self._constants:
            self._constants[number] = self.term({ONE: number})
        return self._constants[number]

    def positive(self, term: "Symbolic") -> Atom | bool:
        term = self._as_densities(term)
        if (constant := term.constant()) is not None:
            return constant > 0
        leading = abs(Fraction(term.form[0][1]))
        form = term.form if leading == 1 else term.scaled(1 / leading).form
        if form not in self._atoms:
            self._atoms[form] = Atom(len(self.atoms), form)
            self.atoms.append(self._atoms[form])
        return self._atoms[form]

    def _as_densities(self, term: "Symbolic") -> "Symbolic":
        """For g·t − h·s with positive s and t, the term g/s − h/t, which has the same sign."""
        factors = [self.products.get(name) for name, _ in term.form]
        if len(factors) == 2 and factors[0] and factors[1] and not sum(c for _, c in term.form):
            (g, t), (h, s) = (
                sorted(map(self._terms.__getitem__, pair), key=attrgetter("is_positive"))
                for pair in (factors[0], factors[1])
            )
            if s.is_positive and t.is_positive and not (g.is_positive or h.is_positive):
                return (g.over(s) - h.over(t)) * term.form[0][1]
        return term


def _remembered(
    operation: Callable[["Symbolic", "Symbolic"], "Symbolic"],
) -> Callable[["Symbolic", SymbolicOrExact], "Symbolic"]:
    """The operation, worked out only once for each pair of numbers."""

    def remembering(left: "Symbolic", other: SymbolicOrExact) -> "Symbolic":
        right = other if type(other) is Symbolic else left._algebra.lift(other)
        if (key := (operation, right._id)) not in left._results:
            left._results[key] = operation(left, right)
        return left._results[key]

    return remembering


class Symbolic:
    """A real number that is known only through the comparisons made so far.

    It has no hash and converts to no other type: code that needs either raises a TypeError.
    """

    def __init__(self, algebra: Algebra, form: Form, identity: int) -> None:
        self.form = form
        self.is_positive = False  # on every path; False is always safe
        self._algebra = algebra
        self._id = identity
        self._results: dict[tuple[object, int], Symbolic] = {}
        self._exceeds: dict[int, Atom | bool] = {}

    def __repr__(self) -> str:
        parts = (f"{c}·{name}" if c != 1 and name else name or str(c) for name, c in self.form)
        return " + ".join(parts) or "0"

    def constant(self) -> Exact | None:
        if not self.form:
            return 0
        return self.form[0][1] if self.form[-1][0] == ONE else None

    def scaled(self, factor: Exact) -> "Symbolic":
        return self._algebra.term({name: c * factor for name, c in self.form})

    @_remembered
    def __add__(self, other: "Symbolic") -> "Symbolic":
        coefficients = dict(self.form)
        for name, c in other.form:
            coefficients[name] = coefficients.get(name, 0) + c
        return self._algebra.term(coefficients)

    __radd__ = __add__

    @_remembered
    def __sub__(self, other: "Symbolic") -> "Symbolic":
        return self + other.scaled(-1)

    def __rsub__(self, other: Exact) -> "Symbolic":
        return self._algebra.lift(other) - self

    def __neg__(self) -> "Symbolic":
        return self._algebra.lift(0) - self

    @_remembered
    def __mul__(self, other: "Symbolic") -> "Symbolic":
        if (factor := other.constant()) is not None:
            return self.scaled(factor)
        if (factor := self.constant()) is not None:
            return other.scaled(factor)
        name = "({}) * ({})".format(*sorted((repr(self), repr(other))))
        self._algebra.products[name] = (self.form, other.form)
        return self._algebra.symbol(name)

    __rmul__ = __mul__

    @_remembered
    def over(self, other: "Symbolic") -> "Symbolic":
        """The symbol for the quotient, by a divisor that is known not to be zero."""
        # x / s and -x / s share one symbol. In a gain, the larger set has the later name.
        _, last = max(self.form, key=lambda part: (len(part[0]), part[0]), default=(ONE, 0))
        if last < 0:
            return -(-self).over(other)
        name = f"({self}) / ({other})"
        self._algebra.quotients[name] = (self.form, other.form)
        return self._algebra.symbol(name)

    def __truediv__(self, other: SymbolicOrExact) -> "Symbolic":
        term = other if type(other) is Symbolic else self._algebra.lift(other)
        if not term.is_positive and not term:
            raise ZeroDivisionError("division by zero")
        return self.over(term)

    def __rtruediv__(self, other: Exact) -> "Symbolic":
        return self._algebra.lift(other) / self

    def __gt__(self, other: SymbolicOrExact) -> bool:
        term = other if type(other) is Symbolic else self._algebra.lift(other)
        atom = self._exceeds.get(term._id)
        if atom is None:
            atom = self._exceeds[term._id] = self._algebra.positive(self - term)
        return atom if type(atom) is bool else self._algebra.decide(atom)

    def __lt__(self, other: SymbolicOrExact) -> bool:
        return (other if type(other) is Symbolic else self._algebra.lift(other)).__gt__(self)

    def __ge__(self, other: SymbolicOrExact) -> bool:
        return not self.__lt__(other)

    def __le__(self, other: SymbolicOrExact) -> bool:
        return not self.__gt__(other)

    def __eq__(self, other: Any) -> bool:
        if other is None:
            return False
        return not (self.__gt__(other) or self.__lt__(other))

    def __bool__(self) -> bool:
        return self.__gt__(0) or self.__lt__(0)
