"""Claims on counts of trees and on recurrences, by generating functions.

`sequence_identities` compares the series or recurrences that `sequences.derived` finds for both
sides, and `identities_in_k` does so for triangles. `extremal_counts` and `root_splits` first turn a
count of extremal trees, or a recurrence over the splits, into something that has such a series.
"""
