"""Answers about all trees of one size: optima, tallies, moments and sweeps, and a planner."""
