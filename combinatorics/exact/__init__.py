"""Exact arithmetic: long integers, logarithms, and arrays that never overflow."""
