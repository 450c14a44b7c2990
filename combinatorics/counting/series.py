# UNTYPED alias: this whole file goes.
# ruff: noqa
from combinatorics.counting.sackin_minima import count_sackin_minima as count_sackin_minima
