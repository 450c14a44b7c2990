"""The language of tolls, numbers and conjectures: parsed to a tree, never run as code."""
