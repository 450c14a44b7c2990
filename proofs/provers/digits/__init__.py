"""Formulas in n as 2-regular sequences."""
