# UNTYPED alias: this whole file goes.
# ruff: noqa
from combinatorics.exact.overloading import Subtracts as Subtracts, forwarded as forwarded
