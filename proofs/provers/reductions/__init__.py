"""Provers that turn a claim into another one, which they hand to all the provers."""
