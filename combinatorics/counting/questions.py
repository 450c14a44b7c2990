"""Questions about all trees of one size, as functions that a formula can call.

A `TreeAggregate` is any count, sum, extreme or moment over a set of trees. A `Question` is one of
the sequences that every index has, such as `min_sackin`. Both leave the choice of a method to the
planner. Neither uses a derived formula, so both can serve as evidence for one.

>>> from combinatorics.indices.table import built_in
>>> question(Topic("count", "min"), built_in("sackin"))(6)
2
"""

from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from combinatorics.counting.counts_by_value import CountsByValue
from combinatorics.counting.models import SETS, SHAPES, Model, copies
from combinatorics.counting.optima import extremes
from combinatorics.counting.optima.allowed_splits import AllowedSplits, how_many
from combinatorics.exact.numbers import Number, is_column, leaf_count, pointwise
from combinatorics.indices.fold import GREATEST, LEAST, Fold, reading, rescaled, unfolded
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.indices.special_values import on_special
from combinatorics.language import MANY, TRUE, Constant, Function, Node, Variable, compared
from combinatorics.trees.special import SPLITS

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
        self._counts = None
        if operation == "count":
            self._counts = CountsByValue(of_set, condition, parameters, trust)
        self._remembered = lru_cache(maxsize=2**14)(self._value)

    def __call__(self, *args: Any) -> Any:
        if self._counts and (found := self._counts(*args)) is not None:
            return found
        return pointwise(self._remembered, *args)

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
        return [*self._methods, *(self._counts.methods if self._counts else ())]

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


Extreme = Literal["min", "max"]
EXTREMES: tuple[Extreme, Extreme] = "min", "max"


class Topic(NamedTuple):
    """What is asked of an index.

    It is its "value" at one `end` or on a special `tree`; the "count" or the root "partitions" of
    the trees at one `end`; or its "mean" or "variance".

    >>> Topic("count", "max").mirrored().name, Topic.value_at("mb").name
    ('count_min', 'mb')
    """

    what: Literal["value", "count", "partitions", "mean", "variance"]
    end: Extreme | None = None
    tree: str | None = None

    @staticmethod
    def value_at(place: str) -> "Topic":
        """`place` is an end, or the name of a special tree."""
        if place in SPLITS:
            return Topic("value", tree=place)
        return Topic("value", EXTREMES[EXTREMES.index(place)])

    @property
    def name(self) -> str:
        what = None if self.what == "value" else self.what
        return "_".join(filter(None, [what, self.end, self.tree]))

    def mirrored(self) -> "Topic":
        """The same topic for the negative of the index."""
        return self._replace(end=self.end and ("max" if self.end == "min" else "min"))


class Question(Function):
    """n -> one `topic` of a `fold` on the trees with n leaves. A moment is under a `model`.

    `optimum` is the end, if the question is for the value there.
    """

    def __init__(
        self, topic: Topic, fold: Fold, model: Model | None = None, trust: bool = True
    ) -> None:
        super().__init__("_".join(x.name for x in (topic, model, fold) if x))
        self.topic, self.fold, self.model, self.trust = topic, fold, model, trust
        self.what, self.end, self.tree = topic
        self.optimum = self.end if self.what == "value" else None
        self.sign = GREATEST if self.end == "max" else LEAST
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
        if self.tree:
            self._methods |= dict.fromkeys(on_special(self.fold.total, self.tree).methods())
            return self.tree
        if not self.optimum:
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
        elif not self.optimum:
            return self._of_optimal_trees
        elif fold.toll:
            total = extremes.all_splits(fold.total, self.sign).value
            self._methods[extremes.described(fold, self.sign, None)] = None
        else:
            return partial(self._asked, self.optimum, on_tree(fold), TRUE)
        return (lambda n: rescaled(fold, total(n), n)) if fold.scale else total

    def _asked(self, operation: str, term: Node, condition: Node, n: int) -> Number:
        asked = aggregate(operation, "shapes", term, condition, (), self.trust)
        value: Number = asked(n)
        self._methods |= dict.fromkeys(asked.methods())
        return value

    def _moment(self, n: int) -> Any:
        from combinatorics.counting.planner import Plan
        from combinatorics.counting.rough_moments import approximate_variance, needs_floats

        if self.what == "variance" and needs_floats(self.fold, n):
            self._methods["the variance of logarithms: in floats, so not exact"] = None
            return approximate_variance(self.fold, self.model or SHAPES, n)
        plan = Plan(on_tree(self.fold), TRUE, {SIZE.name: n}, self.trust)
        value = plan.answer(self.what, self.model or SHAPES).result()
        self._methods |= dict.fromkeys(plan.methods)
        return value

    def rule(self, n: int) -> AllowedSplits | None:
        """The splits of the optimal trees, if these are all the trees with such splits."""
        scale = self.fold.scale
        return None if scale and n > 3 and not scale(n) else self._rule

    @cached_property
    def _rule(self) -> AllowedSplits | None:
        fold, sign = self.fold, self.sign
        known = extremes.known_rule(fold.total, sign, self.trust)
        if known or fold.toll:
            optimum = extremes.shortcut(fold.total, sign, self.trust) if known else None
            self._methods[extremes.described(fold, sign, optimum)] = None
            return extremes.optimal_rule(fold.total, sign, self.trust)
        return None

    def optimal_trees(self, n: int) -> tuple[TreeAggregate, Number]:
        """The count of the trees with a given value, and the optimum."""
        optimum = question(Topic("value", self.end), self.fold, None, self.trust)
        best = optimum.value(n)
        self._methods |= dict.fromkeys(optimum.methods())
        return self._with_value, best

    @cached_property
    def _with_value(self) -> TreeAggregate:
        condition = compared(on_tree(self.fold), "==", _BEST)
        return aggregate("count", "shapes", Constant(1), condition, (_BEST.name,), self.trust)

    def _of_optimal_trees(self, n: int) -> int:
        counts = self.what == "count"
        if rule := self.rule(n):
            self._methods["the count: a sum over the optimal splits"] = None
            return rule.count(n) if counts else how_many(rule.parts(n)) if n > 1 else 0
        asked, best = self.optimal_trees(n)
        if counts:
            count = int(asked(n, best))
            self._methods |= dict.fromkeys(asked.methods())
            return count
        from combinatorics.counting.search.selection import selection

        return len(selection(asked.plan(n, best)).parts())

    def __reduce__(self) -> tuple[object, ...]:
        return question, (self.topic, self.fold, self.model, self.trust)


_question = lru_cache(maxsize=1024)(Question)


def question(topic: Topic, fold: Fold, model: Model | None = None, trust: bool = True) -> Question:
    """One object for each question, so that it keeps what it has found."""
    return _question(topic, fold, model, trust)
