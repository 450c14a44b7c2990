"""Formulas in n whose parts have recurrences or series, but need not have closed forms."""
