"""Claims on sequences that follow the binary digits of n."""
