"""UNTYPED alias of `guesses`."""

from sequences.guessing.guesses import Guess as Guess
