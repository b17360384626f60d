"""The checks that run the library on exact numbers, and the claims with which each is run."""

from functools import partial

from subknap_proofs.claim import Predicate, self_check
from subknap_proofs.paper.claims import (
    alpha_closed_form,
    alpha_root,
    guarantee_mgreedy,
    lemma_4_3,
    prop_3_1,
    theorem_3_6,
    theorem_4_4,
    theorem_4_5,
    tightness,
)
from subknap_proofs.self_checks import guarantee, public_functions

_GUARANTEES = [guarantee_mgreedy.CLAIM, theorem_3_6.CLAIM, theorem_4_5.CLAIM]
_THEOREMS = [*_GUARANTEES, theorem_4_4.CLAIM]
_STATEMENTS = [prop_3_1.CLAIM, *_THEOREMS]
_ONE_SORTING = "the greedy order sorts the items once, by f(i)/s(i)"

CODE_CHECKS = {
    "public-functions": self_check(
        public_functions.on_varied,
        "the public functions give the listings' items, attempts and values, on up to "
        f"{public_functions.VARIED_ITEMS} items, for every kind of f and seven styles of numbers, "
        f"and on {public_functions.LISTED_ITEMS} items also with listing=True and traced",
        _ONE_SORTING,
        [*_STATEMENTS, lemma_4_3.CLAIM],
    ),
    "public-functions-large": self_check(
        public_functions.on_large,
        "the public functions give the listings' items, attempts and values on instances so "
        "large that entries wait outside the heap, or that coverage runs on arrays",
        _ONE_SORTING,
        _THEOREMS,
    ),
    "public-functions-matrices": self_check(
        public_functions.on_matrices,
        "the public functions give the listings' items, attempts and values on dense and sparse "
        "matrices, where floats screen the items",
        _ONE_SORTING,
        _THEOREMS,
    ),
    "public-statements": self_check(
        partial(
            public_functions.obey,
            [claim.check for claim in _STATEMENTS if isinstance(claim.check, Predicate)],
        ),
        f"the public functions obey {', '.join(sorted(claim.id for claim in _STATEMENTS))} at "
        f"every capacity, on up to {public_functions.STATEMENT_ITEMS} items",
        "they obey those claims' false twins",
        _THEOREMS,
    ),
    "optimum": self_check(
        public_functions.optima,
        f"the optimum is the best of all sets of {public_functions.ENUMERATED_ITEMS} items, and no "
        "upper bound lies below it",
        "AGreedy is optimal",
        _GUARANTEES,
    ),
    "alpha": self_check(
        guarantee.against_mpmath,
        f"α, x and their bounds agree with mpmath, to up to {guarantee.MOST_PLACES:,} places",
        "α and x are truncated, not rounded",
        [*_GUARANTEES, alpha_root.CLAIM, alpha_closed_form.CLAIM, tightness.CLAIM],
    ),
}
