"""How a statement is built."""

from collections.abc import Sequence
from dataclasses import dataclass

from subknap_proofs.kernel.terms import And, ForAll, Implies, Term

FALSE_PREFIX = "false_"


@dataclass(frozen=True, eq=False)
class Goal:
    """A formal statement: for all values of `variables`, if all of `given`, then `then`."""

    name: str
    words: str
    variables: Sequence[Term]
    given: Sequence[Term]
    then: Term

    @property
    def statement(self) -> Term:
        return ForAll(self.variables, implication(self.given, self.then))

    def concluding(self, words: str, conclusion: Term) -> "Goal":
        """A false twin with another conclusion."""
        return Goal(FALSE_PREFIX + self.name, words, self.variables, self.given, conclusion)

    def without(self, words: str, hypothesis: Term) -> "Goal":
        """A false twin that lacks one hypothesis."""
        kept = [given for given in self.given if given is not hypothesis]
        return Goal(FALSE_PREFIX + self.name, words, self.variables, kept, self.then)


def goal(
    name: str, words: str, variables: Sequence[Term], given: Sequence[Term], *then: Term
) -> Goal:
    return Goal(name, words, variables, given, And(*then))


def implication(given: Sequence[Term], then: Term) -> Term:
    return Implies(And(*given), then) if given else then
