"""The proof scripts. The statements that they prove for a claim stand in that claim's file."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from subknap_proofs.claim import Claim
from subknap_proofs.kernel.statements import FALSE_PREFIX, Goal
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.paper.proofs.calculus import IDENTITIES, Identity
from subknap_proofs.prover.lemmas import Lemma, in_proof_order, proves


@dataclass(frozen=True)
class Proofs:
    """A lemma for each of the claim's theorems, and one for each of its false theorems."""

    claim: Claim
    theorems: Sequence[Lemma]
    twins: Sequence[Lemma]
    identities: Sequence[Identity]


@cache
def proofs_of(claim_id: str) -> Proofs:
    """The claim's proofs. A false twin gets the script of its theorem, which must fail on it."""
    claim, lemmas = CLAIMS[claim_id], _lemmas_by_name()

    def attempt(twin: Goal) -> Lemma:
        true = lemmas[twin.name.removeprefix(FALSE_PREFIX)]
        return proves(twin, true.induction)(true.script)

    return Proofs(
        claim,
        [lemmas[theorem.name] for theorem in claim.theorems],
        list(map(attempt, claim.false_theorems)),
        IDENTITIES.get(claim_id, ()),
    )


def all_lemmas() -> list[Lemma]:
    """The claims' theorems and all that they cite, each after those that it cites."""
    return in_proof_order(theorem for claim in CLAIMS for theorem in proofs_of(claim).theorems)


@cache
def _lemmas_by_name() -> dict[str, Lemma]:
    scripts = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
    found = (value for script in scripts for value in vars(script).values())
    return {value.name: value for value in found if isinstance(value, Lemma)}
