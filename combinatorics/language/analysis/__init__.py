"""What can be said of a formula without running it."""
