"""Guess what a sequence is: a known one in disguise, a recurrence, a closed form, a series."""

from sequences.guessing.guesses import linear_text, power_text

__all__ = ["linear_text", "power_text"]
