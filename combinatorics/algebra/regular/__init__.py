"""2-regular sequences, and the linear algebra under them."""
