"""Tries a claim on concrete instances. Nothing here names a claim."""
