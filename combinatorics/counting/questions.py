"""Questions about all trees of one size, as functions that a formula can call."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from combinatorics.counting import extremes
from combinatorics.counting.models import SETS, SHAPES, Model, copies
from combinatorics.counting.rule import Rule, how_many
from combinatorics.errors import LimitError, UndefinedError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, divide, is_column, leaf_count, pointwise
from combinatorics.indices.fold import GREATEST, LEAST, Fold, reading, rescaled, unfolded
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.indices.special_values import on_special
from combinatorics.language.callables import Function
from combinatorics.language.functions import MANY
from combinatorics.language.nodes import (
    TRUE,
    Constant,
    Node,
    Variable,
    compared,
    conjuncts,
    joined,
)
from combinatorics.trees.special import SPLITS, mb

if TYPE_CHECKING:
    from combinatorics.counting.planner import Plan

_BEST = Variable("#best")


@lru_cache(maxsize=256)
def on_tree(fold: Fold) -> Node:
    """A fold as the term of a question."""
    return unfolded(reading(fold, TREE), {TREE: SIZE})


class TreeAggregate(Function):
    """(n, *parameters) -> an aggregate over the trees of a set with n leaves.

    Without `trust`, no shortcut is taken that is not proved here.
    """

    def __init__(
        self,
        operation: str,
        of_set: str,
        term: Node,
        condition: Node,
        parameters: tuple[str, ...],
        trust: bool,
    ) -> None:
        super().__init__(operation, (1, MANY))
        self.operation, self.of_set, self.term, self.condition = operation, of_set, term, condition
        self.parameters, self.trust = parameters, trust
        self.given = operation, of_set, term, condition, parameters, trust
        self._methods: dict[str, None] = {}
        self._remembered = lru_cache(maxsize=2**14)(self._value)

    def __call__(self, *args: Any) -> Any:
        if self.operation == "count" and not is_column(args[0]) and any(map(is_column, args)):
            with suppress(LimitError, UndefinedError):
                if (counts := self._row(*args)) is not None:
                    return counts
        return pointwise(self._remembered, *args)

    def _row(self, n: int, *given: Any) -> Any:
        """Many counts from one distribution, if they differ only in the value that is asked for."""
        from combinatorics.counting.columns import on_rows
        from combinatorics.counting.planner import Plan
        from combinatorics.counting.validity import as_bound
        from combinatorics.exact.lanes import column

        of_set, condition, parameters, trust = (
            self.of_set,
            self.condition,
            self.parameters,
            self.trust,
        )
        numbers = {SIZE.name: leaf_count(n), **dict(zip(parameters, given, strict=True))}
        varying = {name: x for name, x in numbers.items() if is_column(x)}
        *others, last = sorted(conjuncts(condition), key=lambda x: bool(x.names & set(varying)))
        side, sign, value = as_bound(last) or (last, "", last)
        if sign != "==" or any(x.names & set(varying) for x in (side, *others)):
            return None
        wanted = on_rows(value)(numbers, next(iter(varying.values())).size).tolist()
        numbers = {name: x for name, x in numbers.items() if name not in varying}
        bounded = joined("and", [*others, compared(side, "<=", _BEST)])
        plan = Plan(side, bounded, numbers | {_BEST.name: max(wanted)}, trust, is_one_of_many=True)
        weights, factor = plan.answer("distribution", SETS[of_set]).weights, copies(of_set, plan.n)
        self._methods |= dict.fromkeys(plan.methods)
        return column([divide(weights[x] * factor.numerator, factor.denominator) for x in wanted])

    def plan(self, n: int, *given: Number) -> "Plan":
        from combinatorics.counting.planner import Plan

        numbers = {SIZE.name: leaf_count(n), **dict(zip(self.parameters, given, strict=True))}
        return Plan(self.term, self.condition, numbers, self.trust)

    def _value(self, n: int, *given: Number) -> Number:
        operation, of_set, plan = self.operation, self.of_set, self.plan(n, *given)
        summary = plan.answer(operation, SETS[of_set])
        self._methods |= dict.fromkeys(plan.methods)
        return summary.result(copies(of_set, plan.n) if operation in ("count", "sum") else 1)

    def uses(self) -> Iterable[Function]:
        return self.term.functions() + self.condition.functions()

    def methods(self) -> Iterable[str]:
        return self._methods

    def __reduce__(self) -> tuple[object, ...]:
        return aggregate, self.given


aggregate = lru_cache(maxsize=256)(TreeAggregate)


class Aggregates(Function):
    """Makes the function for an aggregate over trees, when a formula is lowered."""

    def __init__(self, trust: bool) -> None:
        super().__init__("an aggregate over trees")
        self.trust = trust

    def __call__(self, *args: Any) -> Function:
        return aggregate(*args, self.trust)


class Question(Function):
    """n -> something about one `fold` on the trees with n leaves.

    `kind` is "min", "max", "count_min", "count_max", "partitions_min", "partitions_max", the name
    of a special tree, or "mean" or "variance" under a `model`.
    """

    def __init__(
        self, kind: str, fold: Fold, model: Model | None = None, trust: bool = True
    ) -> None:
        super().__init__(f"{kind}_{model.name}_{fold.name}" if model else f"{kind}_{fold.name}")
        self.kind, self.fold, self.model, self.trust = kind, fold, model, trust
        self.sign = GREATEST if kind in ("max", "count_max", "partitions_max") else LEAST
        self._methods: dict[str, None] = {}

    def uses(self) -> Iterable[Function]:
        return [self.fold]

    def methods(self) -> Iterable[str]:
        return self._methods

    def __call__(self, *args: Any) -> Any:
        (n,) = args
        if is_column(n) and self.runs_on_columns:
            return on_special(self.fold, self.special_tree or "")(n)
        return pointwise(self._checked, n)

    def _checked(self, n: int) -> Number:
        return self.value(leaf_count(n))

    @cached_property
    def special_tree(self) -> str | None:
        """The special tree on which the fold has this value, if there is known to be one."""
        if self.kind in SPLITS:
            self._methods |= dict.fromkeys(on_special(self.fold.total, self.kind).methods())
            return self.kind
        if self.kind not in ("min", "max"):
            return None
        if optimum := extremes.shortcut(self.fold.total, self.sign, self.trust):
            self._methods[extremes.described(self.fold, self.sign, optimum)] = None
        return optimum and optimum.tree

    @cached_property
    def runs_on_columns(self) -> bool:
        tree = self.special_tree if self.fold.toll_node else None
        return bool(tree and on_special(self.fold, tree).runs_on_columns)

    @cached_property
    def value(self) -> Callable[[int], Number]:
        fold = self.fold
        if self.model:
            return self._moment
        if tree := self.special_tree:
            total = on_special(fold.total, tree).value
        elif self.kind not in ("min", "max"):
            return self._of_optimal_trees
        elif fold.toll:
            total = extremes.all_splits(fold.total, self.sign).value
            self._methods[extremes.described(fold, self.sign, None)] = None
        else:
            return lambda n: self._asked(self.kind, on_tree(fold), TRUE, n)
        return (lambda n: rescaled(fold, total(n), n)) if fold.scale else total

    def _asked(self, operation: str, term: Node, condition: Node, n: int, *best: Number) -> Number:
        asked = aggregate(
            operation, "shapes", term, condition, (_BEST.name,) * len(best), self.trust
        )
        value: Number = asked(n, *best)
        self._methods |= dict.fromkeys(asked.methods())
        return value

    def _moment(self, n: int) -> Any:
        from combinatorics.counting.planner import Plan
        from combinatorics.counting.rough_moments import rough_moments

        if self.kind == "variance" and self.fold.toll and isinstance(self.fold(mb(7)), Log2):
            self._methods["the variance of logarithms: in floats, so not exact"] = None
            spread = rough_moments(self.fold.total, self.model or SHAPES).at(n)[1]
            return float(f"{rescaled(self.fold, rescaled(self.fold, spread, n), n):.12g}")
        plan = Plan(on_tree(self.fold), TRUE, {SIZE.name: n}, self.trust)
        value = plan.answer(self.kind, self.model or SHAPES).result()
        self._methods |= dict.fromkeys(plan.methods)
        return value

    def rule(self, n: int) -> Rule | None:
        """The splits of the optimal trees, if these are all the trees with such splits."""
        scale = self.fold.scale
        return None if scale and n > 3 and not scale(n) else self._rule

    @cached_property
    def _rule(self) -> Rule | None:
        fold, sign = self.fold, self.sign
        known = extremes.known_rule(fold.total, sign, self.trust)
        if known or fold.toll:
            optimum = extremes.shortcut(fold.total, sign, self.trust) if known else None
            self._methods[extremes.described(fold, sign, optimum)] = None
            return extremes.optimal_rule(fold.total, sign, self.trust)
        return None

    def optimal_trees(self, n: int) -> tuple[TreeAggregate, Number]:
        """The count of the trees with a given value, and the optimum."""
        optimum = question("min" if self.sign == LEAST else "max", self.fold, None, self.trust)
        best = optimum.value(n)
        self._methods |= dict.fromkeys(optimum.methods())
        return self._with_value, best

    @cached_property
    def _with_value(self) -> TreeAggregate:
        condition = compared(on_tree(self.fold), "==", _BEST)
        return aggregate("count", "shapes", Constant(1), condition, (_BEST.name,), self.trust)

    def _of_optimal_trees(self, n: int) -> int:
        counts = self.kind in ("count_min", "count_max")
        if rule := self.rule(n):
            self._methods["the count: a sum over the optimal splits"] = None
            return rule.count(n) if counts else how_many(rule.parts(n)) if n > 1 else 0
        asked, best = self.optimal_trees(n)
        if counts:
            return int(self._asked("count", asked.term, asked.condition, n, best))
        from combinatorics.counting.selection import selection

        return len(selection(asked.plan(n, best)).parts())

    def __reduce__(self) -> tuple[object, ...]:
        return question, (self.kind, self.fold, self.model, self.trust)


_question = lru_cache(maxsize=1024)(Question)


def question(kind: str, fold: Fold, model: Model | None = None, trust: bool = True) -> Question:
    """One object for each question, so that it keeps what it has found."""
    return _question(kind, fold, model, trust)
