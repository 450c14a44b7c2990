"""What several provers need.

Every goal is in `normal_form`, which applies `spellings` and refuses what `exactness` doubts.
A prover builds `lemmas` from `tree_formulas`, and tries a guess on `samples`, which prove nothing.
Base cases go through `plain_values` and `plain_tables`, which share no code with the fast routines.
"""
