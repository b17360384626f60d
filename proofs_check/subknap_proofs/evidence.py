"""What a check reports: one class of evidence for each way of checking, and the errata."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from typing import Any, ClassVar, Literal, Self, TypeAlias, TypedDict

# A counterexample in exact arithmetic, ready for JSON. It is shown and saved, but never read.
Witness: TypeAlias = Mapping[str, Any]
# From the gravest to the slightest.
Grade: TypeAlias = Literal["error", "slip", "omission", "typo"]


class FalseTwin(TypedDict):
    """A false variant of a check, and the witness with which that check refuted it, if it did."""

    statement: str
    witness: Witness | None


@dataclass(frozen=True)
class Evidence:
    """The outcome of one check. It passed, or failed with a witness, or else is undecided.

    Attributes
    ----------
    kind
        "proof", "symbolic", "property" (a random search, or one given instance) or "exact".
    passed
        Whether everything that was tried held, and each false twin was refuted.
    detail
        What was found, in a sentence.
    witness
        After a failure, the values that were compared and perhaps an `instance`. Otherwise None.
    raised
        Whether the failure is an exception of this package's code.
    complete
        Whether passing settles the claim in its full generality.
    """

    kind: ClassVar[Literal["proof", "symbolic", "property", "exact"]]
    passed: bool
    detail: str
    witness: Witness | None = None
    raised: bool = False
    _: KW_ONLY
    complete: bool = False

    @classmethod
    def undecided(cls, reason: str) -> Self:
        return cls(False, f"undecided, since {reason}")

    @property
    def is_failure(self) -> bool:
        return not self.passed and self.witness is not None

    @property
    def is_vacuous(self) -> bool:
        """Whether the check passed only because no case met the hypothesis."""
        return False

    @property
    def facts(self) -> dict[str, Any]:
        """The counts and settings that belong to this kind of evidence, by their JSON keys."""
        own = (one.name for one in fields(self)[len(fields(Evidence)) :])
        return {name: value for name in own if (value := getattr(self, name)) is not None}


@dataclass(frozen=True, kw_only=True)
class ProofEvidence(Evidence):
    """Whether the kernel derived the claim from so many `axioms`. cvc5 `confirmed` its `steps`."""

    kind = "proof"
    steps: int = 0
    confirmed: int = 0
    axioms: int = 0


@dataclass(frozen=True, kw_only=True)
class SafeguardEvidence(Evidence):
    """A check around a proof, which can spoil it but earns nothing by itself.

    It counts the `identities` that sympy derived, or the `witnesses` that met the formal
    statement's hypotheses, or the false `twins` on which the proof failed.
    """

    kind = "proof"
    identities: int | None = None
    witnesses: int | None = None
    twins: int | None = None


@dataclass(frozen=True, kw_only=True)
class SymbolicEvidence(Evidence):
    """A run along all `paths` of the code, on up to so many `items` and for every f.

    The sizes are any at all, or those in `samples`. Of the paths, `nontrivial` met the hypothesis,
    and `resumed` were taken from a checkpoint.
    """

    kind = "symbolic"
    check: str = ""
    about: Literal["claim", "code"] = "claim"
    items: int = 0
    sizes: Literal["all", "sampled"] = "all"
    samples: Sequence[Sequence[int]] | None = None
    paths: int = 0
    nontrivial: int = 0
    twin_refuted: bool = False
    resumed: int | None = None


@dataclass(frozen=True, kw_only=True)
class ExactEvidence(Evidence):
    """A finite computation, in exact or certified arithmetic."""

    kind = "exact"
    cases: int = 0
    false_twins: Sequence[FalseTwin] | None = None


@dataclass(frozen=True, kw_only=True)
class PropertyEvidence(Evidence):
    """The claim's `cases` on random `instances` or on a given one, unless that was `skipped`.

    Of the cases, `nontrivial` met the `hypothesis`. `branches` counts those by their outcome.
    """

    kind = "property"
    cases: int = 0
    nontrivial: int = 0
    branches: Mapping[str, int] = field(default_factory=dict)
    instances: int = 0
    hypothesis: str | None = None
    false_twins: Sequence[FalseTwin] | None = None
    skipped: str | None = None

    @property
    def is_vacuous(self) -> bool:
        return self.passed and not self.nontrivial


@dataclass(frozen=True)
class Erratum:
    """A slip in the paper's text, with a witness that was recomputed in this run.

    `where` names the place, `printed` says what stands there, and `repair` how to mend it. It is
    `confirmed` if the witness breaks the printed text and the repair holds.
    """

    id: str
    where: str
    printed: str
    witness: str
    repair: str
    confirmed: bool
    grade: Grade = "slip"
    # The ids of the claims that it touches.
    claims: tuple[str, ...] = ()
    # False if the check could not run. It is then undecided, and `witness` says why.
    recomputed: bool = True

    @property
    def is_failure(self) -> bool:
        return self.recomputed and not self.confirmed
