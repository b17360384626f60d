"""Checks of the shipped code. A failure here says nothing against the paper."""
