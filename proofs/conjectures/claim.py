"""A claim: a formula or a Python predicate about n, and perhaps k and the trees T and U.

>>> claim = Claim("binomial(n, k) < 100", row="0..n")
>>> claim.holds_at(8), claim.holds_at(9), claim.failing_k(9, ())
(True, False, 4)
"""

import inspect
from collections.abc import Callable, Iterator

import numpy as np

from combinatorics.counting.questions import Aggregates, Question
from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.numbers import brief
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import N, unfolded
from combinatorics.indices.index import Definitions
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    Connective,
    Function,
    Node,
    Relation,
    Variable,
    compiled,
    conjuncts,
    joined,
    parse,
    parse_claim,
    reached,
    resolved,
    substituted,
)
from combinatorics.trees.special import caterpillar, mb
from combinatorics.trees.tree import Tree
from proofs.conjectures.ranges import RangeOfK, start_of
from sequences.known.listed import Listed
from sequences.known.own_definitions import OWN_DEFINITIONS, by_own_definition
from sequences.known.triangles import Triangle
from sequences.known.vocabulary import SHAPES, Catalogued, vocabulary

VARIABLES = {"n": "number", "k": "number", "T": "tree", "U": "tree"}
SIZES = {"T": N, "U": N}
Predicate = Callable[..., object]


class Claim:
    """A formula has three forms, and a predicate none.

    - `node` is the formula as written, with the conditions after it as its premise. A condition
      that only says where n starts is not among those: it gives `stated_start`.
    - `searched` says the same of each n, with no k: it runs through the `range_of_k`.
    - `lowered` is `searched`, ready to be run.

    If the formula has k but no n and no tree, then k is its main `variable`, and is renamed n.
    Its sequences take no shortcut that is not proved, so no verdict can lean on one.
    """

    node: Node

    def __init__(
        self, source: str | Predicate, define: Definitions = (), row: str | None = None
    ) -> None:
        self.source, self._define, self._row = source, _kept(define), row
        self.names = vocabulary(self._define, trust=False)
        self.variable = "n"
        self.stated_start: int | None = None
        self.range_of_k: RangeOfK | None = None
        if isinstance(source, str):
            self._read_formula(source)
        elif row is not None:
            raise InputError("a predicate has no k, so it takes no row")
        else:
            self._read_predicate(source)

    def __reduce__(self) -> tuple[object, ...]:
        return Claim, (self.source, self._define, self._row)

    def _read_formula(self, source: str) -> None:
        self.text = source.strip()
        written = list(parse_claim(source))
        if self._row is not None:
            written.append(_row_as_condition(self._row))
        parts = [resolved(part, VARIABLES, self.names, "truth") for part in written]
        if self._row is not None and "k" not in parts[0].names:
            raise InputError("a row gives the range of k, but the claim has no k")
        if frozenset().union(*(part.names for part in parts)) == {"k"}:
            self.variable, parts = "k", [substituted(part, {"k": N}) for part in parts]
        self.node, premises = parts[0], []
        for condition in (x for part in parts[1:] for x in conjuncts(part)):
            if (start := start_of(condition)) is None:
                premises.append(condition)
            else:
                self.stated_start = max(start, self.stated_start or 0)
        if premises:
            self.node = Connective("implies", joined("and", premises), self.node)
        self.trees = [name for name in "TU" if name in self.node.names]
        self.searched = self.node
        if "k" in self.node.names:
            self.range_of_k = RangeOfK.of(self.node)
            self.searched = self.range_of_k.for_each(self.node)
        self.lowered = unfolded(lowered(self.searched, SIZES), SIZES)
        self._code = compiled(self.lowered, by_own_definition)

    def _read_predicate(self, source: Predicate) -> None:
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
    def functions(self) -> list[Function]:
        """All that the formula calls, directly or through definitions."""
        return reached(self.node.functions()) if self.is_formula else []

    @property
    def is_provable(self) -> bool:
        """Python code might treat a symbol otherwise than a number, and mere terms end."""
        return self.is_formula and not any(function.opaque for function in self.functions)

    @property
    def is_about_trees(self) -> bool:
        """Also through definitions, but for those of A-numbers that are read without trees."""
        used = list(self.node.functions()) if self.is_formula else []
        for function in used:
            if not (isinstance(function, Catalogued) and function.name in OWN_DEFINITIONS):
                used += (x for x in function.uses() if x not in used)
        return bool(self.trees) or any(
            "tree" in (x.takes, x.gives) or x is SHAPES or isinstance(x, Aggregates) for x in used
        )

    @property
    def is_equation(self) -> bool:
        return isinstance(self.node, Relation) and self.node.signs == ("==",)

    def variables(self, n: int, trees: tuple[Tree, ...]) -> dict[str, int | Tree]:
        return {"n": n, **dict(zip(self.trees, trees, strict=True))}

    def holds(self, n: int, *trees: Tree) -> Scalar:
        """The truth at n, by the fast evaluator. For an array of n it is an array."""
        if callable(self.source):
            return ask(self.source, self.parameters, n, trees)
        truth: Scalar = self._code(self.variables(n, trees))
        return truth

    def holds_at(self, n: int, *trees: Tree) -> bool:
        """`holds`, with n named in any error."""
        try:
            return bool(self.holds(n, *trees))
        except UndefinedError as error:
            raise UndefinedError(f"at {self.variable} = {brief(n)}: {error}") from None

    def failing_k(self, n: int, trees: tuple[Tree, ...]) -> int | None:
        """The least k of a failure that the search has found; None if the claim has no k."""
        if not self.range_of_k:
            return None
        least = unfolded(lowered(self.range_of_k.failures("min", self.node), SIZES), SIZES)
        return int(compiled(least, by_own_definition)(self.variables(n, trees)))

    def first_defined(self) -> int:
        """The least n at which it is defined: 0 only if it has sequences that start there."""
        if self._is_defined_at_zero():
            return 0
        first_error = None
        for n in range(1, 51 if self.trees else 1001):
            for special in (mb, caterpillar):
                try:
                    self.holds_at(n, *(special(n) for _ in self.trees))
                    return n
                except UndefinedError as error:
                    first_error = first_error or error
        raise UndefinedError(f"the claim is undefined for every small n; try --from. {first_error}")

    def _is_defined_at_zero(self) -> bool:
        if self.trees or not self.is_formula:
            return False
        calls = [
            node
            for node in self.node.walk()
            if isinstance(node.function, Question | Catalogued | Triangle | Listed)
            or node.function is SHAPES
        ]
        try:
            for node in (*calls, self.searched):
                if node.names <= {"n"}:
                    compiled(lowered(node))({"n": 0})
        except InputError:
            return False
        return any(call.names for call in calls)


def _kept(define: Definitions) -> Definitions:
    """The definitions in a form that can be read twice."""
    return tuple(define) if isinstance(define, Iterator) else define


def _row_as_condition(row: str) -> Node:
    ends = row.split("..")
    if len(ends) != 2 or not all(map(str.strip, ends)):
        raise InputError(f"a row is the range LO..HI of k, such as 0..n, not {row[:60]!r}")
    return Relation(("<=", "<="), (parse(ends[0]), Variable("k"), parse(ends[1])))


def ask(predicate: Predicate, parameters: list[str], n: int, trees: tuple[Tree, ...]) -> bool:
    left = list(trees)
    verdict = predicate(*(n if name.lower() == "n" else left.pop(0) for name in parameters))
    if not isinstance(verdict, bool | np.bool_):
        raise InputError(f"the predicate must return True or False, not {brief(verdict)}")
    return bool(verdict)
