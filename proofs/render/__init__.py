"""Statements and proofs as text, Markdown and LaTeX.

`documents` lays out paragraphs, steps and appendices in each format. The formulas in them stand
between backticks, and `latex` typesets those.
"""
