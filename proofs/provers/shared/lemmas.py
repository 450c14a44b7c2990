"""The statements that an induction proves: about each number, each split, or each tree."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from combinatorics.language import Function, Node, written
from proofs.provers.shared.tree_formulas import kinds_in


class Level(IntEnum):
    """What a lemma is about. In a joint induction, at one n each level may use those before it."""

    NUMBER = 0  # each n >= 1
    SPLIT = 1  # each a >= b >= 1, with n = a + b
    TREE = 2  # each tree T, with n leaves


NUMBER, SPLIT, TREE = Level


@dataclass(frozen=True)
class Lemma:
    """A statement for all values of its variables, such as `height(T) <= n - 1`."""

    statement: Node

    @cached_property
    def level(self) -> Level:
        if "T" in self.statement.names:
            return TREE
        return SPLIT if self.statement.names & {"a", "b"} else NUMBER

    @property
    def has_k(self) -> bool:
        """Whether it also speaks of every integer k."""
        return "k" in self.statement.names

    @cached_property
    def kinds(self) -> frozenset[Function]:
        """The kinds of special tree that it speaks of."""
        return frozenset(kinds_in(self.statement))

    @cached_property
    def text(self) -> str:
        return written(self.statement)

    def __hash__(self) -> int:
        return hash(self.text)
