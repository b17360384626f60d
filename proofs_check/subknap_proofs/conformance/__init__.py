"""The regression kit: compares another implementation with the listings."""

from subknap_proofs.conformance.callables import assert_conforms

__all__ = ["assert_conforms"]
