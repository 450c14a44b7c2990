"""Families of trees given by their allowed splits: counting, ranking, optimising."""
