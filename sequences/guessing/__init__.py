"""Guess what a sequence is: a known one in disguise, a recurrence, a closed form, a series."""
