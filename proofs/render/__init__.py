"""Statements and proofs as text, Markdown and LaTeX."""
