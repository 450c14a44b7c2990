"""The statements of Knüver and Fischer, arXiv:2509.04995, as facts with their proofs.

`numbered` lists them by the paper's numbers. A fact reads like its lemma; the function below
it that is marked as its proof only says which earlier facts to use, and where.
"""
