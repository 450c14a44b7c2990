"""What several provers need.

Every goal is in `normal_form`, which applies `spellings` and refuses what `exactness` doubts.
A prover builds `lemmas` from `tree_formulas`, and tries a guess on `samples`, which prove nothing.
Base cases go through `plain_values` and `plain_tables`, the slow counterparts of the fast routines.
"""
