"""Power series in formulas: `[x^n] ...`, and series that are defined by their equations."""
