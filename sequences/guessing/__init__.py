"""Guess what a sequence is: a known one in disguise, a recurrence, a closed form, a series."""

# UNTYPED alias
from combinatorics.holonomic.rational_functions import power_text
from combinatorics.holonomic.rational_functions import sum_text as linear_text

__all__ = ["linear_text", "power_text"]
