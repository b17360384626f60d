"""The families of the objective f, one file each."""
