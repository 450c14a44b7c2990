"""Indices and statistics of trees, their closed forms and distributions."""
