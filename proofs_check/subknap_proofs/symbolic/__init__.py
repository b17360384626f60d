"""Runs the library's own functions on symbolic numbers, path by path."""
