"""Answers for every capacity at once: profiles, decision trees and the best of all policies."""
