"""Facts written once and read four ways: on real trees, by z3, by sympy, as regular sequences."""
