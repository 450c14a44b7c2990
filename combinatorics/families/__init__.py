"""Sets of trees that count, list, rank and sample, and random trees."""
