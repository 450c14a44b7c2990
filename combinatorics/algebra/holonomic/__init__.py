"""Sequences with a linear recurrence whose coefficients are polynomials, and their series."""
