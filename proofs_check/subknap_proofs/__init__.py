"""Machine checks of the paper's claims, and a regression kit for other implementations.

The names in `__all__` are the public interface. Each is imported on first use, so that a
program pays only for the packages that it needs.
"""

from typing import TYPE_CHECKING

from subknap.exports import on_first_use

if TYPE_CHECKING:
    from subknap_proofs.user_code.conformance import assert_conforms
    from subknap_proofs.user_code.conjectures import check
    from subknap_proofs.user_code.worst_cases.search import UndecidedError, worst_case
    from subknap_proofs.verifier import verify
    from subknap_proofs.verifier.symbolic import symbolic_evidence
else:
    __getattr__ = on_first_use(
        globals(),
        {
            "subknap_proofs.user_code.conjectures": ["check"],
            "subknap_proofs.user_code.conformance": ["assert_conforms"],
            "subknap_proofs.verifier.symbolic": ["symbolic_evidence"],
            "subknap_proofs.user_code.worst_cases.search": ["UndecidedError", "worst_case"],
            "subknap_proofs.verifier": ["verify"],
        },
    )

__all__ = [
    "UndecidedError",
    "assert_conforms",
    "check",
    "symbolic_evidence",
    "verify",
    "worst_case",
]
