"""Collect the declarations and facts of one query.

>>> query = QueryBuilder()
>>> print(query.script(query.natural("n").compared(">", 5)).strip())
(declare-sort Tree 0)
(declare-fun n.0 () Int)
(assert (>= n.0 0))
<BLANKLINE>
(assert (> n.0 5))
"""

import re
from collections.abc import Hashable
from typing import NamedTuple

from proofs.smt.number_terms import Atom, NumberTerm
from proofs.smt.truth_terms import assertions


class Background(NamedTuple):
    """The declarations and facts of a query. Over the reals it does better without the hints."""

    facts: str
    hints: str


class QueryBuilder:
    """Its symbols may take and give the sorts Int, Real, Bool and Tree."""

    def __init__(self) -> None:
        self._declared: dict[Hashable, tuple[str, str]] = {}
        self._facts: dict[str, None] = {}
        self._hints: dict[str, None] = {}

    def symbol(self, key: Hashable, name: str, takes: str, gives: str) -> str:
        """The symbol for `key`. It ends in a number of its own, so no two names can collide."""
        if key not in self._declared:
            stem = "_".join(re.findall("[A-Za-z0-9]+", name))[:40]
            symbol = f"{stem if stem[:1].isalpha() else 'f' + stem}.{len(self._declared)}"
            self._declared[key] = symbol, f"(declare-fun {symbol} ({takes}) {gives})"
        return self._declared[key][0]

    def integer(self, name: str) -> NumberTerm:
        return NumberTerm.of(Atom(self.symbol(name, name, "", "Int")))

    def natural(self, name: str) -> NumberTerm:
        symbol = self.symbol(name, name, "", "Int")
        self.assume(f"(>= {symbol} 0)")
        return NumberTerm.of(Atom(symbol, natural=True))

    def assume(self, truth: str) -> None:
        """Add a fact to the query."""
        self._facts[truth] = None

    def hint(self, truth: str) -> None:
        """Add a fact that only helps where the numbers are whole."""
        self._hints[truth] = None

    def _complete(self) -> None:
        """A subclass states here what it knows of the terms that were made."""

    def declarations(self) -> list[str]:
        return ["(declare-sort Tree 0)", *(line for _, line in self._declared.values())]

    def background(self) -> Background:
        """The declarations, and the facts about all terms so far. No more terms may be made."""
        self._complete()
        facts = [*self.declarations(), *assertions(*self._facts)]
        return Background("\n".join(facts), "\n".join(assertions(*self._hints)))

    def script(self, *asserted: str) -> str:
        """The whole query, with these statements asserted. No more terms may be made."""
        return "\n".join([*self.background(), *assertions(*asserted)])
