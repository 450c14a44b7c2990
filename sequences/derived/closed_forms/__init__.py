"""Closed forms in harmonic numbers, factorials and powers: of sums, recurrences and moments."""
