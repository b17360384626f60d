"""How terms are written: the notation of symbols, and names for formulas that recur.

Both exist in print only: no rule or solver sees them. A notation is always used. A name is used
where its definition is printed too, and is spelt out elsewhere.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import TypeVar

from subknap_proofs.kernel.terms import (
    And,
    KernelError,
    Sort,
    Symbol,
    Term,
    free_variables,
    substitute,
)

Builder = TypeVar("Builder", bound=Callable[..., Term])


class Binding(IntEnum):
    """How tightly a piece of text holds together, which decides where it needs brackets."""

    QUANTIFIER, IMPLIES, OR, AND, RELATION, SUM, PRODUCT, ATOM = range(8)


@dataclass(frozen=True, eq=False)
class Name:
    """`body`, with any terms for its `parameters`, is printed as `written` with those terms.

    In `written`, {0} is the first term as it stands, and {atom0} the same in brackets unless it is
    one piece. As a subscript, {index0} is in brackets unless it is one letter or digit.
    """

    written: str
    words: str
    parameters: tuple[Term, ...]
    body: Term
    binds: Binding = Binding.ATOM

    def __post_init__(self) -> None:
        if free_variables(self.body) != set(self.parameters):
            raise KernelError(f"{self.written} must show each variable of its body, and no other")

    def arguments_in(self, term: Term) -> tuple[Term, ...] | None:
        """The terms that turn the body into exactly this term, if there are any."""
        found: dict[Term, Term] = {}

        def fits(pattern: Term, part: Term) -> bool:
            if pattern.sort != part.sort:
                return False
            if pattern in self.parameters:
                return found.setdefault(pattern, part) is part
            return (
                pattern.head == part.head
                and len(pattern.arguments) == len(part.arguments)
                and all(map(fits, pattern.arguments, part.arguments))
            )

        try:
            if fits(self.body, term) and substitute(self.body, found) is term:
                return tuple(found[parameter] for parameter in self.parameters)
        except KernelError:  # an argument speaks of a variable that the body binds
            pass
        return None


NOTATION: list[Name] = []
_NAMES: dict[str, Name] = {}


def symbol(
    identifier: str,
    example: Sequence[Term],
    result: Sort,
    written: str = "",
    binds: Binding = Binding.ATOM,
    means: str = "",
) -> Symbol:
    """Declares a symbol whose arguments have the sorts of the `example` variables."""
    declared = Symbol(identifier, tuple(one.sort for one in example), result)
    notation(declared(*example), example, written or plain(declared), binds, means)
    return declared


def plain(head: Symbol) -> str:
    """The usual way to write a symbol: its name, and its arguments in brackets."""
    slots = ", ".join(f"{{{place}}}" for place in range(len(head.parameters)))
    return f"{head.name}({slots})" if slots else head.name


def notation(
    body: Term,
    parameters: Sequence[Term],
    written: str,
    binds: Binding = Binding.ATOM,
    means: str = "",
) -> Term:
    """Declares how a term is printed, and returns it. Common knowledge needs no `means`."""
    NOTATION.append(Name(written, means, tuple(parameters), body, binds))
    return body


def all_names() -> Sequence[Name]:
    return list(_NAMES.values())


def name(written: str, words: str, body: Term, *parameters: Term) -> Term:
    """Gives the body a name, and returns it as it is."""
    if written in _NAMES:
        raise KernelError(f"the name {written} is taken")
    _NAMES[written] = Name(written, words, parameters, body)
    return body


def named(written: str, words: str, *parameters: Term) -> Callable[[Builder], Builder]:
    """Gives a name to the terms that the decorated function builds."""

    def register(build: Builder) -> Builder:
        name(written, words, build(*parameters), *parameters)
        return build

    return register


def hypotheses(written: str, words: str, given: list[Term], *parameters: Term) -> list[Term]:
    """Gives a name to hypotheses that go together, wherever they stand side by side."""
    name(written, words, And(*given), *parameters)
    return given
