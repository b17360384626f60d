"""What a claim's file declares."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from subknap_proofs.kernel.statements import Goal
from subknap_proofs.testing.specimen import Specimen


class Case(NamedTuple):
    """One evaluation of a claim. `holds` is None if its hypothesis was not met."""

    holds: bool | None
    # Where it was evaluated and what was found: numbers, text, tuples of item positions and,
    # unless the check was given one, the instance.
    at: Mapping[str, Any]
    # The branches of the statement that this case exercises. Each is counted.
    branches: tuple[str, ...] = ()


NOT_MET = Case(None, {})


@dataclass(frozen=True)
class Predicate:
    """A claim about instances, as the cases that one instance gives rise to."""

    cases: Callable[[Specimen], Iterator[Case]]
    # What makes a case count as having met the hypothesis.
    hypothesis: str
    # False variants of the claim, by their statement. The same search must refute each.
    twins: Mapping[str, Callable[[Specimen], Iterator[Case]]]
    # How many cases a search must find of each branch.
    branches: Mapping[str, int] = field(default_factory=dict)
    # Whether the search should favour instances with chains of indispensable items.
    needs_chains: bool = False
    # Which of capacity, threshold and k it ranges over. If any are named, it also runs on
    # symbolic numbers, where its first twin must be refuted.
    symbolic_in: tuple[str, ...] = ()
    # Whether it is also run on every f for some random lists of sizes, which are longer.
    samples_sizes: bool = False


@dataclass(frozen=True)
class Computation:
    """Finitely many cases that are decided by exact or certified arithmetic."""

    cases: Callable[[], Iterator[Case]]
    # What has been shown if all cases hold.
    finding: str
    twins: Mapping[str, Callable[[], Iterator[Case]]]
    # Whether the cases are all that the claim says.
    complete: bool


@dataclass(frozen=True)
class Claim:
    id: str
    # Sorts the claims: the section of the paper, and the place in it.
    position: tuple[int, int]
    title: str
    # A few words for a table, and the whole statement.
    summary: str
    statement: str
    # Lines of TeX, within what matplotlib's mathtext sets.
    formulas: tuple[str, ...]
    check: Predicate | Computation
    # The formal statement, and false variants of it on which the same proofs must fail.
    theorems: Sequence[Goal] = ()
    false_theorems: Sequence[Goal] = ()
    # What the claim says beyond its theorems. If anything, they do not earn it `proved`.
    beyond_theorems: str = ""
