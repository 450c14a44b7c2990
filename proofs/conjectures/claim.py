"""A claim: a formula or a Python predicate about n, and perhaps the trees T and U."""

import inspect
import os
from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from combinatorics.errors import InputError, UndefinedError
from combinatorics.exact.lanes import Column, Lanes
from combinatorics.exact.numbers import brief, whole
from combinatorics.exact.vectorise import at_once, column, each
from combinatorics.indices.blocks import Blocks
from combinatorics.indices.index import Index
from combinatorics.indices.names import Measure, indices_with
from combinatorics.indices.statistics import STATISTICS, furnas
from combinatorics.language.formula import Formula
from combinatorics.language.functions import FUNCTIONS, Function
from combinatorics.language.syntax import parse
from combinatorics.trees.special import SPECIAL_TREES
from combinatorics.trees.tree import Tree
from proofs.paper.regular_forms import OWN_DEFINITIONS
from sequences.named import NamedSequence, has_closed_form
from sequences.names import catalogue

VARIABLES = {"n": "number", "T": "tree", "U": "tree"}


class Values:
    """Stands for a tree, or for many at once, by the values of the claim's measures."""

    __hash__ = None  # type: ignore[assignment]

    def __init__(self, n: int, values: dict[Measure, Any]) -> None:
        self.n, self.values = n, values

    def __eq__(self, other: Any) -> Any:
        if isinstance(other, Values):
            return self.values[furnas] == other.values[furnas]
        return other.leaves == self.n and self.values[furnas] == furnas(other)

    def __ne__(self, other: Any) -> Any:
        return (self == other) == 0


def _term_of(sequence: NamedSequence) -> Callable[[Any], Any]:
    """An A-number goes by its entry's own definition, lest we compare a sequence with itself."""
    own = OWN_DEFINITIONS[sequence.name]() if sequence.name in OWN_DEFINITIONS else None

    def term(n: Any) -> Any:
        if isinstance(n, Lanes):
            if has_closed_form(sequence) and own is None and n.bound and n >= 1:
                return each(sequence._term, n)
            distinct, places = np.unique(n.array, return_inverse=True)
            return column([*map(term, distinct.tolist())]).take(places)
        return sequence(n) if own is None or whole(n, "n") < sequence.offset else own(n)

    return term


class Claim:
    def __init__(self, source: str | Callable[..., Any], indices: tuple[Index, ...]) -> None:
        self.source, self.indices, self.token = source, indices, os.urandom(16)
        self.known: dict[str, Measure] = {**indices_with(indices), **STATISTICS}
        self.sequences = catalogue(indices)
        self.measures: list[Measure] = []
        if isinstance(source, str):
            self.text, self.node = source.strip(), parse(source)
            self.functions = self.table(_term_of, _measuring, SPECIAL_TREES.__getitem__)
            self.formula = Formula(self.node, VARIABLES, self.functions, "truth")
            self._read_formula()
        else:
            self.text = getattr(source, "__name__", "a Python predicate")
            parameters = inspect.signature(source).parameters
            self._parameters = [name for name, p in parameters.items() if p.default is p.empty]
            if not self._parameters or not {p.lower() for p in self._parameters} <= {
                "n",
                "t",
                "u",
                "tree",
            }:
                raise InputError(
                    "a predicate's parameters must be named n, T and U, or some of these"
                )
            self.trees = [name for name in self._parameters if name.lower() != "n"]

    @property
    def is_formula(self) -> bool:
        return isinstance(self.source, str)

    def table(
        self,
        sequence: Callable[[NamedSequence], Callable[..., Any]],
        measure: Callable[[Measure], Callable[..., Any]],
        special: Callable[[str], Callable[..., Any]],
    ) -> dict[str, Function]:
        """The functions of the language, given what sequences, measures and special trees do."""

        def deferred(make: Callable[[Any], Callable[..., Any]], what: Any) -> Callable[[Any], Any]:
            made = cache(partial(make, what))  # only if the claim calls it
            return lambda x: made()(x)

        return {
            **FUNCTIONS,
            **{name: Function(deferred(sequence, s)) for name, s in self.sequences.items()},
            **{
                name: Function(deferred(measure, m), takes="tree") for name, m in self.known.items()
            },
            **{name: Function(deferred(special, name), gives="tree") for name in SPECIAL_TREES},
        }

    def _read_formula(self) -> None:
        """Find which trees the claim ranges over, and which of their measures it needs."""
        self.trees = [name for name in "TU" if name in self.formula.trees_used]
        self.measures = [self.known[name] for name in self.formula.applied_to_variables]
        if self.trees and self.formula.compares_trees and furnas not in self.measures:
            self.measures.append(furnas)

    def holds(self, n: int, *trees: Tree | Values) -> Any:
        given = {"n": n, **dict(zip(self.trees, trees, strict=True))}
        if callable(self.source):
            verdict = self.source(*(given.get(name, n) for name in self._parameters))
            if not isinstance(verdict, bool | np.bool_):
                raise InputError(f"the predicate must return True or False, not {brief(verdict)}")
            return verdict
        return self.formula(**given)

    def holds_at(self, n: int, *trees: Tree | Values) -> bool:
        """`holds`, with n named in any error."""
        try:
            return bool(self.holds(n, *trees))
        except UndefinedError as error:
            raise UndefinedError(f"at n = {brief(n)}: {error}") from None

    def first_failure(self, n: int, columns: list[Column]) -> int | None:
        """The first row that refutes the claim; the columns are the measures of T, then of U."""
        width = len(self.measures)

        def trees(row: Any) -> list[Values]:
            parts = (row[i * width : (i + 1) * width] for i in range(len(self.trees)))
            return [Values(n, dict(zip(self.measures, part, strict=True))) for part in parts]

        verdicts = at_once(lambda *row: self.holds(n, *trees(row)), *columns)
        if isinstance(verdicts, Lanes):
            return None if verdicts.array.all() else int(verdicts.array.argmin())
        rows = enumerate(zip(*(c.tolist() for c in columns), strict=True))
        return next((i for i, row in rows if not self.holds_at(n, *trees(row))), None)

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(self.measures)

    def __reduce__(self) -> tuple[Any, ...]:
        return _received, (self.token, self.source, self.indices)


def _measuring(measure: Measure) -> Callable[[Any], Any]:
    return lambda tree: tree.values[measure] if isinstance(tree, Values) else measure(tree)


_latest: dict[bytes, Claim] = {}


def _received(token: bytes, source: Any, indices: tuple[Index, ...]) -> Claim:
    """A worker keeps the claim it saw last, and with it the tables that it built."""
    if (claim := _latest.get(token)) is None:
        _latest.clear()
        claim = _latest[token] = Claim(source, indices)
        claim.token = token
    return claim
