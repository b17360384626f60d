"""The tightness instance where G_k and i_(k+1) balance, which is just below the root plus ε."""

from subknap_proofs.paper.claims.balanced_tightness import TIGHT_BALANCED, TIGHT_BUILT
from subknap_proofs.paper.proofs.growth import growth_increases
from subknap_proofs.paper.proofs.guarantee import alpha_facts
from subknap_proofs.paper.proofs.tight_run import (
    prefix_near_growth,
    tight_greedy,
    tight_instance,
    tight_policy,
)
from subknap_proofs.prover.language import *

_prefix, _blocker = total(tight_k), worth(MIDDLE)
_root, _alpha = root(tight_c), alpha(tight_c)


@lemma(
    "If G_k is the better one, it is worth at least α, and one of the two is worth little more.",
    [],
    [*PARAMETERS, PREFIX_WINS],
    _prefix >= _alpha,
    Or(_prefix <= _alpha + 1 / tight_k, _blocker <= _alpha + epsilon),
)
def balance_near_alpha(p: Proof) -> None:
    facts, left_over = alpha_facts(tight_c), 1 - tight_c * _alpha
    blocker = p.have(
        "i_(k+1) is worth its size times what G_k leaves over.",
        Eq(_blocker, middle_size * (1 - tight_c * _prefix)),
        axiom("worth", MIDDLE),
    )
    below = p.have(
        "Up to the root: if G_k were worth less than α, then i_(k+1) would be worth more.",
        Implies(tight_z <= _root, between(_alpha, _prefix, _alpha + 1 / tight_k)),
        facts,
        blocker,
        prefix_near_growth(),
        growth_increases(tight_c, tight_z, _root),
        times(tight_c, _alpha - _prefix),
        times(middle_size, tight_c * (_alpha - _prefix)),
        times(middle_size - 1 + _root, left_over),
    )
    above = p.have(
        "From the root on, G_k is worth at least α, and so i_(k+1) at most α + ε.",
        Implies(tight_z >= _root, And(_prefix >= _alpha, _blocker <= _alpha + epsilon)),
        facts,
        blocker,
        prefix_near_growth(),
        growth_increases(tight_c, _root, tight_z),
        times(tight_c, _alpha - _prefix),
        times(middle_size, tight_c * (_alpha - _prefix)),
        times(tight_z - _root, left_over),
        times(tight_c, _alpha),
        times(epsilon, tight_c * _alpha),
    )
    p.done(below, above)


@proves(
    TIGHT_BALANCED,
    idea="The claim tightness shows that all three algorithms return G_k if it is worth at "
    "least as much as i_(k+1). Its value is within 1/k′ above Γ. If z′ is at most the "
    "root, that is at most α + 1/k′, and it is not below α, or i_(k+1) would be worth "
    "more. If z′ is at least the root, G_k is worth at least α, and so i_(k+1) at most α "
    "+ ε; the balance carries that bound over to G_k.",
)
def tight_balanced(p: Proof) -> None:
    p.done(balance_near_alpha(), tight_instance(), tight_greedy(), tight_policy())


@proves(TIGHT_BUILT)
def tight_built(p: Proof) -> None:
    p.done(balance_near_alpha(), tight_instance(), tight_greedy(), tight_policy())
