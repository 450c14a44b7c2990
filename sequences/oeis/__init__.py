"""The OEIS: its entries for these sequences, and its file formats."""
