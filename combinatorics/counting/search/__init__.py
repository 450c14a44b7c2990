"""The trees behind an answer.

`tree_search` finds one that meets a condition, and `selection` lists, ranks and samples them all.
"""
