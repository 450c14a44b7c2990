"""The treeblocks command line. The mathematics is in combinatorics, sequences and proofs."""

__version__ = "0.1.0"
__all__ = ["__version__"]
