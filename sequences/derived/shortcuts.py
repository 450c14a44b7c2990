"""Put derived formulas in the place of moments and of aggregates over trees, where that is cheaper.

The planner's tables take n^2 steps or more. A closed form or a recurrence takes n, but costs a
fraction of a second to derive. So it is derived when a term past `_WORTH_DERIVING` is first asked
for, and used from then on. Only named sequences do this. A claim is evaluated without it, so a
formula is never evidence for itself.

>>> from sequences import sequence
>>> cherries = sequence("mean_yule_cherries")
>>> cherries(3 * 10**20), cherries.methods()
(100000000000000000000, ['a closed form, derived from the definition'])
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from combinatorics.algebra.errors import Underivable
from combinatorics.counting.questions import Question, TreeAggregate
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    Call,
    Coefficient,
    Defined,
    Function,
    Node,
    Variable,
    call,
    compiled,
    reached,
)
from combinatorics.runtime import budget
from sequences.known.vocabulary import Catalogued

_WORTH_DERIVING = 250  # leaves
_LEAST_SECONDS, _MOST_SECONDS = 1, 30  # for a derivation, by the size that is asked for


def _is_candidate(function: Function | None) -> bool:
    if isinstance(function, Question):
        return function.trust and function.model is not None
    return isinstance(function, TreeAggregate) and function.trust


class _Shortcut(Function):
    """A formula in one variable, with the values of what is derived for it, if anything is."""

    def __init__(self, node: Node, variable: str) -> None:
        super().__init__("a derived formula")
        self._node, self._variable, self._code = node, variable, compiled(node)
        self._derived: Callable[[int], Rational | None] | None = None
        self._method = ""
        self._seconds_tried: float = 0

    def __call__(self, *args: Any) -> Any:
        if type(n := args[0]) is int:
            if not self._derived and n > _WORTH_DERIVING:
                self._derive(min(max(_LEAST_SECONDS, (min(n, 10**6) // 500) ** 2), _MOST_SECONDS))
            if self._derived and (value := self._derived(n)) is not None:
                return value
        if self._node.args == (Variable(self._variable),) and self._node.function:
            return self._node.function(n)
        return self._code({self._variable: n})

    def _derive(self, seconds: float) -> None:
        if seconds < 3 * self._seconds_tried:
            return
        from sequences.derived.quick_terms import QuickTerms

        try:
            with budget.limited(seconds):
                terms = QuickTerms(self._node, self._variable)
            self._derived, self._method = terms.term, terms.method
        except Underivable:
            self._seconds_tried = _MOST_SECONDS
        except budget.OutOfTime:
            budget.check()  # it may be an outer budget that has run out
            self._seconds_tried = seconds

    def uses(self) -> Iterable[Function]:
        return () if self._derived else self._node.functions()

    def methods(self) -> Iterable[str]:
        return [self._method] if self._method else []


class _WithShortcuts(Function):
    """A definition that is not recursive, with shortcuts in its formula."""

    def __init__(self, original: Defined) -> None:
        super().__init__(original.name, original.arity)
        self._original, self._node = original, _with_shortcuts(original.node)
        self._code = compiled(self._node)

    def __call__(self, *args: Any) -> Any:
        least = self._original.offset if isinstance(self._original, Catalogued) else None
        if any(type(x) is not int or (least is not None and x < least) for x in args):
            return self._original(*args)
        return self._code(dict(zip(self._original.parameters, args, strict=True)))

    def uses(self) -> Iterable[Function]:
        return self._node.functions()


def _with_shortcuts(node: Node, in_series: bool = False) -> Node:
    """A definition in a series is left as it is, since it may be given a series for a number."""
    if node.args:
        inside = in_series or isinstance(node, Coefficient)
        node = node.with_args(_with_shortcuts(arg, inside) for arg in node.args)
    if not isinstance(node, Call) or not node.meaning:
        return node
    if in_series and isinstance(node.meaning, Defined):
        return node
    if isinstance(node.meaning, TreeAggregate) and len(node.args) > 1:
        # Its parameters are tied to its size only by the formulas that give them.
        if _is_candidate(node.meaning) and len(node.names) == 1 and node.args[0].names:
            (name,) = node.names
            return call(_Shortcut(node, name), Variable(name)).at(node)
        return node
    quicker = with_derived_formulas(node.meaning)
    return node if quicker is node.meaning else call(quicker, *node.args).at(node)


@lru_cache(maxsize=256)
def with_derived_formulas(function: Function) -> Function:
    """A function with the same values; the same function if no derived formula could help it."""
    if _is_candidate(function):
        return _Shortcut(call(function, Variable("n")), "n")
    if isinstance(function, Defined) and not function.is_recursive:
        if any(map(_is_candidate, reached(function.node.functions()))):
            return _WithShortcuts(function)
    return function
