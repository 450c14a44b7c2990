"""The named sequences of a claim as 2-regular sequences.

A recurrence is fitted from its first terms, in whatever way it is spelt. The fit is then checked:
it has the right terms below `_BASE`, and from there on it obeys the recurrence, each of whose calls
has a smaller argument. By induction it is the sequence, and that is defined.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError, LimitError
from combinatorics.indices.fold import SIZES, TWINS, Fold
from combinatorics.indices.special_values import OnSpecial, on_special
from combinatorics.language.callables import Function, reached
from combinatorics.language.nodes import (
    Node,
    call,
    rewritten,
)
from combinatorics.language.recurrences import Defined
from combinatorics.language.resolving import parsed
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from proofs.core.argument import Step
from proofs.library.regular_forms import OWN_DEFINITIONS, RegularForms
from proofs.provers.two_regular.reading import Quotient, Reader
from sequences.regular.automata import N, composed
from sequences.regular.fitting import fitted
from sequences.regular.sequence import NotRegular, Rational, Regular
from sequences.vocabulary import Catalogued

_BASE, _DEEPEST = 16, 12
_INSIDE = "#inside "  # begins the name of a variable for each rule that is being read at n itself
SMALLER_PART = {  # of each special tree with n >= 3 leaves
    "caterpillar": "1",
    "mb": "n//2",
    "echelon": "n - 2^(ceil_log2(n) - 1)",
    "gfb": "max(2^ceil_log2(n)/4, n - 2^ceil_log2(n)/2)",
}


class _Found(NamedTuple):
    sequence: Regular
    first: int  # the least argument


class Sequences:
    """`steps` and `forms.used` say what the answers rest on."""

    def __init__(self) -> None:
        self.forms, self.steps = RegularForms(), list[Step]()
        self._found: dict[Function, _Found] = {}
        self._open: set[Function] = set()
        self._splits: dict[str, dict[str, Quotient]] = {}

    def __call__(self, reader: Reader, function: Function, args: list[Quotient]) -> Quotient:
        if isinstance(function, Question) and function.kind in SPLITS:
            function = on_special(function.fold, function.kind)
        if function.opaque or reader.depth > _DEEPEST:
            raise NotRegular(f"{function.name} is not 2-regular")
        inner = reader._replace(depth=reader.depth + 1)
        if isinstance(function, OnSpecial) and function.fold.finishes:
            leaves = Quotient(reader.argument(args[0], 1))
            return inner._replace(values={"n": leaves}).value(
                _on_sizes(function, function.fold.node)
            )
        if isinstance(function, Catalogued):
            n = reader.argument(args[0], function.offset)
            if function.name in OWN_DEFINITIONS:
                return Quotient(composed(OWN_DEFINITIONS[function.name](), n))
        if isinstance(function, Defined) and not function.is_recursive:
            values = dict(zip(function.parameters, args, strict=True))
            return inner._replace(values=values).value(function.node)
        if len(args) > 1:
            raise NotRegular(f"{function.name} has several arguments")
        if isinstance(function, Question) and function.kind in ("min", "max"):
            self._found[function] = _Found(self.forms.of(function.fold, function.kind), 1)
        if function not in self._found:
            self._solve(_group(function))
        sequence, first = self._found[function]
        return Quotient(composed(sequence, reader.argument(args[0], first)))

    def _solve(self, group: list[Defined] | list[OnSpecial]) -> None:
        if self._open & set(group):
            raise NotRegular(f"{group[0].name} rests on itself")
        self._open |= set(group)
        firsts = dict(zip(group, map(_first, group), strict=True))
        terms = [_terms(function, first) for function, first in firsts.items()]
        # A wrong fit costs much to refute by its recurrence, and little by a few long terms.
        halves = all(isinstance(x, OnSpecial) and x.tree != "caterpillar" for x in group)
        tried = [*range(_BASE), *(3**i for i in (40, 20, 10) if halves)]

        def mismatch(fits: list[Regular]) -> int | None:
            for fit, term in zip(fits, terms, strict=True):
                if (n := next((n for n in tried if fit(n) != term(n)), None)) is not None:
                    return n
            assumed = {f: _Found(fit, firsts[f]) for f, fit in zip(firsts, fits, strict=True)}
            return min(self._mismatches(assumed), default=None)

        try:
            fits = fitted(terms, mismatch)
        finally:
            self._open -= set(group)
        for (function, first), fit in zip(firsts.items(), fits, strict=True):
            self._found[function] = _Found(fit, first)
            self.steps.append(
                Step(
                    f"`{function.name}(n)` is 2-regular, of dimension {fit.dimension}: a product "
                    f"of such matrices along the digits of `n` has its terms below {_BASE}, and "
                    "from there on obeys its recurrence, which calls smaller arguments alone.",
                    "exact linear algebra",
                )
            )

    def _mismatches(self, assumed: dict[Function, _Found]) -> Iterator[int]:
        def calls(reader: Reader, function: Function, args: list[Quotient]) -> Quotient:
            if function not in assumed:
                return self(reader, function, args)
            if not any(name.startswith(_INSIDE) for name in reader.values):
                raise NotRegular(f"{function.name} calls itself inside a sum or a definition")
            n = reader.argument(args[0], assumed[function].first)
            if n == N and _INSIDE + function.name not in reader.values:
                return rule(reader, function)
            reader.require(N - 1 - n, f"{function.name} calls no smaller argument")
            return Quotient(composed(assumed[function].sequence, n))

        def rule(reader: Reader, function: Function) -> Quotient:
            marks = [name for name in reader.values if name.startswith(_INSIDE)]
            own = dict.fromkeys([*marks, _INSIDE + function.name], Quotient(N))
            if isinstance(function, OnSpecial):
                sizes = self._sizes(function.tree) | own
                return reader._replace(values=sizes).value(_on_sizes(function, function.fold.join))
            assert isinstance(function, Defined)
            own[function.parameters[0]] = Quotient(N)
            return reader._replace(values=own).value(function.node)

        reader = Reader(_BASE, {}, calls)
        for function, (fit, _) in assumed.items():
            if (
                n := reader.nonzero_at(rule(reader, function).plus(Quotient(fit), -1).top)
            ) is not None:
                yield n

    def _sizes(self, tree: str) -> dict[str, Quotient]:
        """The variables of a rule at the root of a special tree."""
        if tree not in self._splits:
            reader = Reader(_BASE, {"n": Quotient(N)}, self)
            b = reader.whole(reader.value(parsed(SMALLER_PART[tree], "n")))
            twins = 1 - reader.sign(Quotient(N - 2 * b))
            sizes = {"n": N, "a": N - b, "b": b, TWINS.name: twins}
            self._splits[tree] = {name: Quotient(size) for name, size in sizes.items()}
        return self._splits[tree]


def _on_sizes(function: OnSpecial, rule: Node) -> Node:
    """The subtrees of a special tree are special trees of the same kind."""

    def in_sizes(node: Node) -> Node:
        if not isinstance(node.function, Fold):
            return node
        return call(on_special(node.function, function.tree), SIZES[node.args[0].name])

    return rewritten(rule, in_sizes)


def _group(function: Function) -> list[Defined] | list[OnSpecial]:
    """The sequences that call it and that it calls."""
    if not isinstance(function, Defined | OnSpecial):
        raise NotRegular(f"{function.name} is not 2-regular")
    core = function.fold if isinstance(function, OnSpecial) else function
    circle = [other for other in reached([core]) if core in reached([other])]
    if isinstance(function, OnSpecial):
        folds = (x for x in circle if isinstance(x, Fold) and not x.finishes)
        return [function, *(on_special(x, function.tree) for x in folds if x is not core)]
    group = [other for other in circle if isinstance(other, Defined) and other.arity[0] == 1]
    if len(group) < len(circle):
        raise NotRegular(f"the recurrence of {function.name} is not in one argument")
    return group


def _first(function: Function) -> int:
    """The least n from which it is defined up to `_BASE`."""
    for n in range(_BASE - 1, -1, -1):
        try:
            function(n)
        except LimitError:
            raise
        except InputError:
            return n + 1
    return 0


def _terms(function: Function, first: int) -> Callable[[int], Rational]:
    def term(n: int) -> Any:
        if isinstance(function, OnSpecial) and first <= n < _BASE:  # by its rule, not a formula
            return function.fold(SPECIAL_TREES[function.tree](n))
        return function(n) if n >= first else 0

    return term
