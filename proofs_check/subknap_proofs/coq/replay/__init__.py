"""Repeats the kernel's derivations, every solver step included, as proofs that Coq checks."""
