"""Hints for a step. Unless told more, a solver only multiplies products out."""

from subknap_proofs.kernel.terms import Operand, Term
from subknap_proofs.prover.lemmas import Fact, axiom


def times(left: Operand, right: Operand) -> Fact:
    """The sign of a product, from the signs of its factors."""
    return axiom("signs", left, right)


def scaled(fact: Fact | Term, factor: Operand) -> list[Fact]:
    """A comparison that was shown, or that the step can see, multiplied by a factor."""
    if isinstance(fact, Term):
        return [times(_slack(fact), factor)]
    return [fact, *scaled(fact.theorem.formula, factor)]


def rewrite(old: Term, new: Operand, factor: Operand) -> Fact:
    """Where the step can see that old = new, it may put one for the other in old·factor."""
    return times(old - new, factor)


def cancel(divisor: Term, factor: Operand) -> Fact:
    """The hint that factor·divisor/divisor is the factor, unless the divisor is 0."""
    return rewrite(divisor / divisor, 1, factor)


def part_of(share: Term, whole: Operand) -> list[Fact]:
    """The hints that share·whole lies between 0 and the whole, if the share is from 0 to 1."""
    return [times(share, whole), times(1 - share, whole)]


def same(left: Term, right: Term) -> Fact:
    """Invites the step to compare two sets."""
    return axiom("same_items", left, right)


def _slack(comparison: Term) -> Term:
    """The larger side less the smaller."""
    left, right = comparison.arguments
    if comparison.head == "=>":
        return _slack(right)
    return right - left if comparison.head in ("<", "<=") else left - right
