"""The formal language evaluated on concrete instances, by running the library."""
