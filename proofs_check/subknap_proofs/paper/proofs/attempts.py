"""The part of the policy's running time that the kernel can state."""

from subknap_proofs.paper.claims.runtime_polynomial import ATTEMPTS_BOUNDED
from subknap_proofs.paper.proofs.adaptive import policy_terminates
from subknap_proofs.prover.lemmas import Proof, proves


@proves(
    ATTEMPTS_BOUNDED,
    idea="The item tried is always one that remains, by the invariant on_plan. Whether it is "
    "packed or discarded, it remains no longer.",
)
def attempts_bounded(p: Proof) -> None:
    p.done(policy_terminates())
