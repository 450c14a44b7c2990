"""Claims on counts of trees and on recurrences, by generating functions.

Each module is one prover. `sequence_identities` shows that the difference of two sides in n is 0,
and `identities_in_k` does so in n and k. `root_splits` compares a user's recurrence with a sum over
the splits at the root. `extremal_counts` turns a count of extremal trees into one that has a
generating function. The series and recurrences come from `sequences.derived`.
"""
