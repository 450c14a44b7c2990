"""Properties of a number that are said in words: `n is odd`, `3 divides n+1`, `p prime`.

Each stands for a comparison, so nothing after the parser knows of them.

>>> from combinatorics.language.parsing.syntax import parse
>>> from combinatorics.language.writing import written
>>> written(parse("4 divides n^2")), written(parse("n is not a multiple of 3"))
('n^2 % 4 == 0', 'not n % 3 == 0')
"""

from collections.abc import Callable
from typing import NamedTuple

from combinatorics.language.nodes import Constant, Node, Not, rewritten, substituted
from combinatorics.language.parsing.tokens import Cursor

# What each says of the number x, and of the number y that follows the words.
MEANINGS = {
    "even": "x % 2 == 0",
    "odd": "x % 2 == 1",
    "prime": "isprime(x) == 1",
    "odd prime": "x > 2 and isprime(x) == 1",
    "composite": "x > 1 and isprime(x) == 0",
    "squarefree": "x >= 1 and mu(x) != 0",
    "square": "x >= 0 and isqrt(x)^2 == x",
    "perfect square": "x >= 0 and isqrt(x)^2 == x",
    "positive": "x > 0",
    "nonnegative": "x >= 0",
    "divides": "y % x == 0",
    "divisor of": "y % x == 0",
    "divisible by": "x % y == 0",
    "multiple of": "x % y == 0",
    "power of": "x >= 1 and x == y ^ valuation(x, y)",
}
_POWER_OF_TWO = "popcount(x) == 1"  # the provers know it in this form
_OTHER_FORMS = {"divide": "divides", "primes": "prime", "odd primes": "odd prime"}
WORDS = {"is", "does", "not", "a", "an", *" ".join([*MEANINGS, *_OTHER_FORMS]).split()}


class Property(NamedTuple):
    """A key of `MEANINGS`, said in so many tokens."""

    name: str
    length: int
    is_negated: bool = False

    @property
    def has_object(self) -> bool:
        return "y" in MEANINGS[self.name].split()

    def said_of(self, parse: Callable[[str], Node], place: Node, x: Node, y: Node) -> Node:
        """The statement that x has it. It stands in the source where `place` does."""
        is_binary = self.name == "power of" and y == Constant(2)
        meaning = parse(_POWER_OF_TWO if is_binary else MEANINGS[self.name])
        statement = substituted(rewritten(meaning, lambda node: node.at(place)), {"x": x, "y": y})
        return Not(statement).at(place) if self.is_negated else statement


def property_ahead(cursor: Cursor) -> Property | None:
    """The property that the next tokens name, as `is not a square` does."""
    if cursor.next.text.lower() not in WORDS:
        return None
    words, length = [cursor.ahead(i).text.lower() for i in range(6)], 0
    for optional in (("is", "does"), ("not",), ("a", "an")):
        length += words[length] in optional
    is_negated = "not" in words[:length]
    for count in (2, 1):
        name = " ".join(words[length : length + count])
        if (name := _OTHER_FORMS.get(name, name)) in MEANINGS:
            found = Property(name, length + count, is_negated)
            is_a_call = words[0] != "is" and words[found.length] == "(" and not found.has_object
            return None if is_a_call else found
    return None
