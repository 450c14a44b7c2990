"""UNTYPED alias of `guesser`."""

from sequences.guessing.guesser import guess as guess
