"""The generating function of a count or sum over trees whose condition has finitely many states."""
