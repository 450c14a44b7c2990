"""Facts written once in Python, and read on real trees, by z3, by sympy and as sequences."""
