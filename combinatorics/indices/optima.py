"""What it means that a special tree is optimal for an index, and on what grounds that is believed.

No free text counts as a proof. Each kind of grounds is a type, and the tests resolve it: they run
the statements of `verify` that are named, or have the provers find the induction again.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple, TypeAlias


@dataclass(frozen=True)
class Verified:
    """Proved by the statements of `treeblocks verify` that have these ids."""

    ids: tuple[str, ...]

    @property
    def value(self) -> str:
        return "proved by `treeblocks verify`"


class Reason(Enum):
    """The other grounds, each with the words in which the planner reports it."""

    ASSUMED = "which is assumed, not proved here"
    INDUCTION = "proved by induction at the root"
    EXCHANGING_HALVES = (
        "proved by an exchange argument: crossing the halves of the two subtrees never loses, by "
        "the signs of the coefficients"
    )
    MOVING_LEAVES = (
        "proved by an exchange argument: moving the leaves of the smaller subtree to the top never "
        "loses, by the signs of the coefficients"
    )
    MONOTONE = "proved for every sum of a monotone function of the clade sizes"
    CONVEX = "proved for every sum of a rising convex function of the clade sizes"
    CONCAVE = "proved for every sum of a rising concave function of the clade sizes"


Grounds: TypeAlias = Verified | Reason


class Optimum(NamedTuple):
    """A special `tree` is optimal for every n.

    It is the only optimum if it is `alone`. If there are `parts`, the optima are the trees whose
    every split has one of these as its smaller part.
    """

    tree: str
    grounds: Grounds
    alone: bool = False
    parts: Callable[[int], Sequence[int]] | None = None


class Known(NamedTuple):
    """The optima of a fold by LEAST and GREATEST, and its closed forms on special trees."""

    optima: Mapping[int, Optimum] = {}
    formulas: Mapping[str, Callable[[Any], Any]] = {}
