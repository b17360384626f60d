"""How a claim is declared, and how a check is: one of a claim, or one of this package's code."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from typing import Any, Generic, NamedTuple, ParamSpec

from subknap_proofs.kernel.statements import Goal
from subknap_proofs.testing.specimen import Specimen

P = ParamSpec("P")


class Case(NamedTuple):
    """One comparison that a check makes."""

    # None if the arithmetic could not decide, which leaves the whole check undecided.
    holds: bool | None
    # Where it was made and what was found: numbers, text, tuples of item positions and, unless
    # the check was given one, the instance.
    at: Mapping[str, Any]
    # The branches of the statement that this case exercises. Each is counted.
    branches: tuple[str, ...] = ()
    meets_hypothesis: bool = True


NOT_MET = Case(None, {}, meets_hypothesis=False)


@dataclass(frozen=True)
class Check(Generic[P]):
    """Cases that must all hold, and false variants of them that must each fail somewhere.

    `cases` and the twins take the same argument: none if the claim is finite, or else a seed, a
    `Specimen`, or the `Inputs` of a symbolic run.
    """

    cases: Callable[P, Iterable[Case]]
    _: KW_ONLY
    # The false twins, by their statement.
    twins: Mapping[str, Callable[P, Iterable[Case]]]
    # What has been shown if all cases hold.
    finding: str = ""
    # Whether the cases are all that the claim says, so that they prove it.
    complete: bool = False
    # Which of capacity, threshold and k the cases range over on symbolic numbers. A claim that
    # names any is also checked on every small instance, where its first twin must be refuted.
    symbolic_in: tuple[str, ...] = ()
    # For a check of the code, the ids of the claims with which it is run.
    run_with: tuple[str, ...] = ()


@dataclass(frozen=True)
class Predicate(Check[[Specimen]]):
    """The check of a claim about all instances. A random search tries it, and its twins."""

    # What makes a case count as having met the hypothesis.
    hypothesis: str
    # How many cases the search must find of each branch.
    branches: Mapping[str, int] = field(default_factory=dict)
    # Whether the search should favour instances with chains of indispensable items.
    needs_chains: bool = False
    # Whether it is also run on every f for some random lists of sizes, which are longer.
    samples_sizes: bool = False


@dataclass(frozen=True)
class Claim:
    id: str
    # Sorts the claims: the section of the paper, and the place in it.
    position: tuple[int, int]
    title: str
    # A few words for a table, and the whole statement.
    summary: str
    statement: str
    # Lines of TeX, which the HTML page sets as MathML.
    formulas: tuple[str, ...]
    check: Check[...]
    # The formal statement, and false variants of it on which the same proofs must fail.
    theorems: Sequence[Goal] = ()
    false_theorems: Sequence[Goal] = ()


def self_check(
    cases: Callable[..., Iterable[Case]],
    finding: str,
    twin: str,
    claims: Iterable[Claim],
    symbolic_in: tuple[str, ...] = (),
) -> Check[...]:
    """A check of the code. `cases` has an argument `twin`, which asks for the twin's cases."""
    return Check(
        partial(cases, twin=False),
        twins={twin: partial(cases, twin=True)},
        finding=finding,
        symbolic_in=symbolic_in,
        run_with=tuple(claim.id for claim in claims),
    )
