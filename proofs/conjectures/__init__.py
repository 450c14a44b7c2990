"""Claims that users state in a line, and the search for a proof or a counterexample."""
