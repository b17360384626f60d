"""Checks of users' code: `check`, `worst-case` and `conform`."""
