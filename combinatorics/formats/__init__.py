"""Text and files: decoding, atomic writing, Newick and NEXUS."""
