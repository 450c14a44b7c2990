"""Power series that are known by polynomial equations in them, their derivatives and A(x^2)."""
