"""Induction at the root of a tree, for any index, with lemmas that are found on samples."""
