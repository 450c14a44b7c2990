"""The fact sheet of an index: a guess for each of the usual questions, with its verdict."""
