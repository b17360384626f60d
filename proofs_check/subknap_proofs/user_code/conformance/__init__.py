"""The regression kit: compares another implementation with the listings."""

from subknap_proofs.user_code.conformance.callables import assert_conforms

__all__ = ["assert_conforms"]
