"""The one algebra: exact, on FLINT, and with no syntax tree in it."""
