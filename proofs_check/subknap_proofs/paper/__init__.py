"""The paper: its claims, their proofs, its errata, and the definitions that they share."""
