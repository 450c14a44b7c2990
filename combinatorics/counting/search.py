# UNTYPED alias: this whole file goes.
# ruff: noqa
from combinatorics.counting.tree_search import TreeSearch as TreeSearch
from combinatorics.language.domains import negated as negated

Search = TreeSearch
