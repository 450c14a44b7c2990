"""The language of definitions, sequences and claims: parsed to a tree, never run as code."""
