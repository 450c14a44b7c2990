"""What several provers need: the normal form of a claim, formulas about trees, and samples."""
