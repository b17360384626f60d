"""A verification report for a terminal, for CI (JUnit XML) and for a referee (HTML)."""
