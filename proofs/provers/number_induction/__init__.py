"""Induction on n for claims about recurrences that need not be linear, with z3 for the step."""
