"""Guess what a sequence is: a known one in disguise, a halving recurrence, a closed form."""

from sequences.guessing.claims import linear_text, power_text

__all__ = ["linear_text", "power_text"]
