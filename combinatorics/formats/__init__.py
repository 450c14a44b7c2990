"""Text and files: unpacking, decoding, atomic writing, and the outlines of trees."""
