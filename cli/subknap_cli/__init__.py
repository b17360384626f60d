"""The `subknap` command: parses, calls and prints."""
