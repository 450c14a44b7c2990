"""Answers about all trees of one size.

A formula asks `questions`. For an aggregate the `planner` chooses the cheapest valid method: from
the optimal splits in `optima`, by a shortcut in `special`, or else by the general `tallies`.
`search` finds the trees themselves. All of them weigh shapes by `models`, hold many trees as
columns of `states`, and grow their tables at a `pace` that refuses hopeless work early.
"""
