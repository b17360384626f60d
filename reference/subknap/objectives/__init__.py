"""The kinds of the objective f, one file each."""
