"""Closed forms in n with harmonic numbers and factorials, and the moments that have one."""
