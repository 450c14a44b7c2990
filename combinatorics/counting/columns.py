# UNTYPED alias: this whole file goes.
# ruff: noqa
from combinatorics.counting.states import on_rows as on_rows
