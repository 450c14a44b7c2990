"""A claim: a formula or a Python predicate about n, and perhaps the trees T and U."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.numbers import brief
from combinatorics.indices.fold import N, unfolded
from combinatorics.indices.index import Definitions
from combinatorics.indices.lowering import lowered
from combinatorics.language.callables import reached
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import (
    Node,
)
from combinatorics.language.resolving import resolved
from combinatorics.language.syntax import parse
from combinatorics.trees.tree import Tree
from proofs.library.regular_forms import by_own_definition
from sequences.vocabulary import vocabulary

VARIABLES = {"n": "number", "T": "tree", "U": "tree"}
SIZES = {"T": N, "U": N}
Predicate = Callable[..., object]


class Claim:
    """`node` is the formula as written, and `lowered` the one that is run. A predicate has none.

    Its sequences take no shortcut that is not proved, so no verdict can lean on one.
    """

    node: Node

    def __init__(self, source: str | Predicate, define: Definitions = ()) -> None:
        self.source, self.names = source, vocabulary(define, trust=False)
        if isinstance(source, str):
            self.text = source.strip()
            self.node = resolved(parse(source), VARIABLES, self.names, "truth")
            self.trees = [name for name in "TU" if name in self.node.names]
            self.lowered = unfolded(lowered(self.node, SIZES), SIZES)
            self._code = compiled(self.lowered, by_own_definition)
            return
        self.text = getattr(source, "__name__", "a Python predicate")
        parameters = inspect.signature(source).parameters
        self.parameters = [name for name, p in parameters.items() if p.default is p.empty]
        if not self.parameters or {p.lower() for p in self.parameters} - {"n", "t", "u", "tree"}:
            raise InputError("a predicate's parameters must be named n, T and U, or some of these")
        self.trees = [name for name in self.parameters if name.lower() != "n"]

    @property
    def is_formula(self) -> bool:
        return isinstance(self.source, str)

    @property
    def is_provable(self) -> bool:
        """Python code might treat a symbol otherwise than it treats a number."""
        return self.is_formula and not any(x.opaque for x in reached(self.node.functions()))

    def holds(self, n: int, *trees: Tree) -> Any:
        if callable(self.source):
            return ask(self.source, self.parameters, n, trees)
        return self._code({"n": n, **dict(zip(self.trees, trees, strict=True))})

    def holds_at(self, n: int, *trees: Tree) -> bool:
        """`holds`, with n named in any error."""
        try:
            return bool(self.holds(n, *trees))
        except UndefinedError as error:
            raise UndefinedError(f"at n = {brief(n)}: {error}") from None


def ask(predicate: Predicate, parameters: list[str], n: int, trees: tuple[Tree, ...]) -> bool:
    left = list(trees)
    verdict = predicate(*(n if name.lower() == "n" else left.pop(0) for name in parameters))
    if not isinstance(verdict, bool | np.bool_):
        raise InputError(f"the predicate must return True or False, not {brief(verdict)}")
    return bool(verdict)
