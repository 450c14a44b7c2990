"""What a name in a call stands for: a built-in function, an index, or a user's sequence.

>>> from combinatorics.language.functions import FUNCTIONS
>>> FUNCTIONS["gcd"].takes, FUNCTIONS["gcd"](12, 18)
('number', 6)
"""

from collections.abc import Iterable, Sequence
from typing import Any


class Function:
    """What a name in a call stands for. `takes` and `gives` are "number" or "tree".

    A function is `opaque` if it is Python code of a user's, which no prover may look into.
    It is `a_condition` if its value may stand for a truth: true unless it is 0.
    """

    takes = gives = "number"
    opaque = a_condition = False

    def __init__(self, name: str, arity: tuple[int, int] = (1, 1)) -> None:
        self.name, self.arity = name, arity

    def __call__(self, *args: Any) -> Any:
        raise NotImplementedError

    @property
    def runs_on_columns(self) -> bool:
        """Whether it is quick on a long column of arguments."""
        return False

    def run_of_terms(self, first: int, last: int) -> Sequence[Any]:
        """Its values at first, first + 1, ..., as many as come at once. `last` ends the list."""
        return ()

    def uses(self) -> Iterable["Function"]:
        """The functions that its definition calls."""
        return ()

    def methods(self) -> Iterable[str]:
        """How its values have been found so far, in words."""
        return ()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"


def reached(functions: Iterable[Function]) -> list[Function]:
    """These functions, and all that their definitions lead to."""
    found = list(dict.fromkeys(functions))
    for function in found:
        found += [used for used in dict.fromkeys(function.uses()) if used not in found]
    return found
