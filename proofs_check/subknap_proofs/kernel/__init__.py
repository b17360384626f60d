"""The trusted core: terms, the vocabulary and its axioms, the rules, and the solver queries."""
