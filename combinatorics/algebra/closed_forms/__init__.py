"""Closed forms in harmonic numbers, factorials and powers, with their sums and their signs."""
