"""The planner: the cheapest valid method for a question about the trees with n leaves.

A question has a lowered term and condition, in the tree TREE with SIZE leaves. In this order:

1. a closed form, or the optimum over splits if the term is linear in sums of tolls;
2. moments, for sums of a polynomial in linear folds;
3. one series for each height, or residues for the distribution of a linear toll;
4. a tally, pruned as far as `validity` allows;
5. a sweep over every shape.

>>> from combinatorics.indices.table import built_in
>>> plan = Plan(reading(built_in("height"), TREE), TRUE, {SIZE.name: 8}, trust=False)
>>> plan.answer("mean", SHAPES).result(), plan.methods
(Fraction(113, 23), ['the mean: one series for each value of height'])
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache, partial
from itertools import takewhile
from typing import Any, NamedTuple, TypeVar

from combinatorics.counting.conditions import as_bound
from combinatorics.counting.models import SHAPES, Model
from combinatorics.counting.optima.allowed_splits import ALL_SHAPES, AllowedSplits
from combinatorics.counting.optima.extremes import described, optimal_rule, optimal_value, shortcut
from combinatorics.counting.pace import Inapplicable, OutOfReach
from combinatorics.counting.special.heights import by_height
from combinatorics.counting.special.moments import moments
from combinatorics.counting.special.residues import by_residues
from combinatorics.counting.states import Rows
from combinatorics.counting.tallies import validity
from combinatorics.counting.tallies.kept_tables import in_words, sweep_of, tally_of
from combinatorics.counting.tallies.summary import Summary, summarised
from combinatorics.counting.tallies.tally import Best, Pruning
from combinatorics.counting.tallies.validity import read_in
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.columns import column, objects
from combinatorics.exact.numbers import Number, divide, simplest, total
from combinatorics.indices.fold import GREATEST, LEAST, Fold, State, carried, reading
from combinatorics.indices.lowering import SIZE, TREE, sum_of
from combinatorics.language import (
    TRUE,
    Boolean,
    Conditional,
    Connective,
    Constant,
    Node,
    compiled,
    conjuncts,
    decided,
    joined,
    multiply,
    polynomial,
)
from combinatorics.runtime import budget, limits
from combinatorics.trees.special import caterpillar, mb
from combinatorics.trees.tree import LEAF, Tree

R = TypeVar("R")
SIGNS = {"min": LEAST, "max": GREATEST}
_PINS = {"==": (LEAST, GREATEST), "<=": (LEAST,), ">=": (GREATEST,)}
_code = lru_cache(maxsize=1024)(compiled)


@lru_cache(maxsize=1024)
def _carried_by(*nodes: Node) -> tuple[Fold, ...]:
    return carried(read_in(*nodes))


@lru_cache(maxsize=64)
def _combined(shares: tuple[tuple[Fold, int | Fraction], ...]) -> Fold:
    tolls = (Constant(share) * (fold.toll_node or fold.body) for fold, share in shares)
    name = "a combination of " + ", ".join(fold.name for fold, _ in shares)
    return sum_of(Fold(name), joined("+", tolls))


@lru_cache(maxsize=16)
def _optimum(
    folds: tuple[Fold, ...],
    best: Best,
    term: Node,
    sign: int,
    n: int,
    given: tuple[tuple[str, Number], ...],
) -> Number:
    rows = tally_of(folds, None, Pruning(best=best)).rows(n)
    return summarised("min" if sign == LEAST else "max", term, TRUE, dict(given), rows).result()


@contextmanager
def _unless_undefined() -> Iterator[None]:
    """Give up on a formula that has no value. Whoever needs it will meet the error again."""
    try:
        yield
    except LimitError:
        raise
    except InputError:
        pass


class ScaledSum(NamedTuple):
    """factor * fold + rest, for a sum of tolls."""

    fold: Fold
    factor: int | Fraction
    rest: Number


class Plan:
    """One question at one size. `methods` gains a line for each method that is used."""

    def __init__(
        self,
        term: Node,
        condition: Node,
        numbers: Mapping[str, Any],
        trust: bool,
        is_one_of_many: bool = False,
    ) -> None:
        self.numbers, self.trust = dict(numbers), trust
        self.n: int = numbers[SIZE.name]
        self.methods: list[str] = []
        self._is_one_of_many = is_one_of_many
        self.term, self.given = self._specialised(term), self._specialised(condition)
        self.conditions = conjuncts(self.given)
        self.is_empty = self._is_too_scattered = False
        while self.conditions and TREE not in self.conditions[0].names:
            self.is_empty = self.is_empty or not self._value(self.conditions[0])
            del self.conditions[0]
        # No tree may be dropped unseen by or after a condition that might be undefined on it.
        is_sure = partial(validity.has_value_on_every_tree, numbers=self.numbers)
        self._sure = [] if self.is_empty else list(takewhile(is_sure, self.conditions))
        self.rule: AllowedSplits = ALL_SHAPES
        self.best: Best | None = None
        self._refusals: list[OutOfReach] = []
        if not self.is_empty:
            self._narrow()

    @property
    def condition(self) -> Node:
        return joined("and", self.conditions)

    @property
    def folds(self) -> tuple[Fold, ...]:
        return _carried_by(self.term, *self.conditions)

    def _value(self, node: Node) -> Any:
        return _code(node)(self.numbers.copy())

    def _specialised(self, node: Node) -> Node:
        """Without the branches that the numbers rule out, if a fold there might be undefined."""
        if all(map(validity.is_total, read_in(node))):
            return node
        return self._without_dead_branches(node)

    def _without_dead_branches(self, node: Node) -> Node:
        if node.bound or TREE not in node.names:
            return node
        args = [self._without_dead_branches(arg) for arg in node.args]
        if isinstance(node, Conditional | Connective) and TREE not in args[0].names:
            with _unless_undefined():
                args[0] = Boolean(bool(self._value(args[0])))
        return decided(node.with_args(args), {})

    def _prunable(self) -> list[Node]:
        """The conditions by which trees may be dropped unseen."""
        return [condition for condition in self._sure if condition in self.conditions]

    def _limited(self) -> Iterator[tuple[Node, tuple[Node, str, Number]]]:
        """The prunable conditions that compare a formula of the tree with a number."""
        for condition in self._prunable():
            if bound := as_bound(condition):
                yield condition, (bound.of_tree, bound.sign, self._value(bound.limit))

    def _narrow(self) -> None:
        """If a condition holds only at an optimum, then only optimal subtrees matter."""
        for condition, (objective, relation, value) in list(self._limited()):
            for sign in _PINS.get(relation, ()):
                try:
                    if self._is_narrowed_by(condition, objective, sign, value):
                        return
                except budget.OutOfTime:
                    raise
                except OutOfReach as refusal:  # it tells the reach, if all other ways fail too
                    self._refusals.append(refusal)
                except (Inapplicable, LimitError):
                    continue

    def _is_narrowed_by(self, condition: Node, objective: Node, sign: int, value: Number) -> bool:
        if not (form := self.linear(objective)) or not form.factor:
            self.best = self._pinned(objective, sign, value)
            return self.best is not None
        if value != self.linear_optimum(form, sign, silent=True):
            return False
        self.rule = self.linear_rule(form, sign)
        self.conditions.remove(condition)
        return True

    def _pinned(self, objective: Node, sign: int, value: Number) -> Best | None:
        own = _carried_by(objective)
        alone, best = (
            validity.dominance(x, objective, sign, [], self.numbers) for x in (own, self.folds)
        )
        if not (alone and best and best.strict) or self._is_beaten(objective, sign, value):
            return None
        given = tuple(item for item in self.numbers.items() if item[0] in objective.names)
        return best if value == _optimum(own, alone, objective, sign, self.n, given) else None

    def _is_beaten(self, objective: Node, sign: int, value: Number) -> bool:
        """Whether a balanced or a lopsided tree shows at once that the value is no optimum."""
        trees = [mb(self.n), Tree(mb(self.n - 1), LEAF)] if self.n > 1 else []
        values = (_code(objective)({**self.numbers, TREE: tree}) for tree in trees)
        return any((other - value) * sign < 0 for other in values)

    def linear(self, node: Node) -> ScaledSum | None:
        folds = read_in(node)
        if not folds or not all(fold.toll_node for fold in folds):
            return None
        form = polynomial(node, [reading(fold, TREE) for fold in folds])
        if form is None or max(map(len, form)) > 1:
            return None
        shares = {folds[key[0]]: self._value(c) for key, c in form.items() if key}
        if not all(isinstance(share, int | Fraction) for share in shares.values()):
            return None
        if not all(shares.get(fold) or validity.is_total(fold) for fold in folds):
            return None  # a fold that cancels would never be evaluated
        rest = self._value(form.get((), Constant(0)))
        if len(shares := {fold: share for fold, share in shares.items() if share}) < 2:
            fold, factor = next(iter(shares.items()), (folds[0], 0))
            return ScaledSum(fold, factor, rest)
        unit = next(iter(shares.values()))
        return ScaledSum(
            _combined(tuple((f, divide(x, unit)) for f, x in shares.items())), unit, rest
        )

    def _note(self, fold: Fold, sign: int) -> None:
        self.methods.append(described(fold, sign, shortcut(fold, sign, self.trust)))

    def linear_optimum(self, form: ScaledSum, sign: int, silent: bool = False) -> Number:
        if not form.factor:
            return form.rest
        sign *= 1 if form.factor > 0 else -1
        if not silent:
            self._note(form.fold, sign)
        optimum: Number = optimal_value(form.fold, sign, self.trust)(self.n)
        return simplest(form.factor * optimum + form.rest)

    def linear_rule(self, form: ScaledSum, sign: int) -> AllowedSplits:
        if not form.factor:
            return ALL_SHAPES
        sign *= 1 if form.factor > 0 else -1
        self._note(form.fold, sign)
        return optimal_rule(form.fold, sign, self.trust)

    def pruning(
        self, objective: Node | None = None, sign: int = GREATEST, decides: bool = False
    ) -> Pruning:
        """What a tally may drop; more if only an optimum of `objective` is wanted.

        If it `decides` the condition, the greatest is enough to tell whether any tree meets that.
        """
        folds, best = self.folds, self.best
        if objective is not None and not best:
            blind = [] if decides else self.conditions
            best = validity.dominance(folds, objective, sign, blind, self.numbers)
        parts = None if self.rule is ALL_SHAPES else self.rule.parts
        capped, cap = validity.cap(folds, (bound for _, bound in self._limited()))
        if best and best.against:
            return Pruning(parts, best=best)
        keep = validity.hereditary(folds, tuple(self._prunable()))
        return Pruning(parts, keep, capped, cap, best)

    def first_of(self, *ways: Callable[[], R]) -> R:
        """The result of the first way that is valid and within reach."""
        refusals = self._refusals.copy()
        for way in ways:
            try:
                return way()
            except Inapplicable:
                continue
            except OutOfReach as refusal:
                refusals.append(refusal)
                self._is_too_scattered = True
        raise max(refusals, key=lambda refusal: refusal.reach)

    def answer(self, operation: str, model: Model) -> Summary:
        """`operation` is one of the language's, or "distribution"."""
        if self.is_empty:
            return Summary(operation)
        tally = partial(self._by_tally, operation, model)
        ways: list[Callable[[], Summary]]
        if operation in SIGNS:
            ways = [partial(self._by_splits, operation), partial(tally, None)]
        else:
            ways = [
                partial(way, operation, model)
                for way in (self._by_moments, self._by_height, self._by_residues)
            ]
            ways += [lambda: tally(self._exponent()), partial(tally, None)]
        return self.first_of(*ways, partial(self._by_sweep, operation, model))

    def summary(self, operation: str, rows: Rows) -> Summary:
        return summarised(operation, self.term, self.condition, self.numbers, rows)

    def _by_splits(self, operation: str) -> Summary:
        if self.conditions or self.rule is not ALL_SHAPES or not (form := self.linear(self.term)):
            raise Inapplicable
        return Summary(operation, 1, best=self.linear_optimum(form, SIGNS[operation]))

    def _by_moments(self, operation: str, model: Model) -> Summary:
        if self.conditions or operation == "distribution":
            raise Inapplicable
        folds, parts = self.folds, None if self.rule is ALL_SHAPES else self.rule.parts
        if operation == "count" and parts and model != SHAPES:
            raise Inapplicable
        if operation == "count":
            self.methods.append(
                "the count: " + ("a sum over the optimal splits" if parts else "a closed form")
            )
            return Summary(operation, self.rule.count(self.n) if parts else model.total(self.n))
        powers = 2 if operation == "variance" else 1
        atoms, table = [reading(fold, TREE) for fold in folds], moments(folds, model, parts)
        forms = [
            polynomial(joined("*", [self.term] * k, Constant(1)), atoms) for k in range(powers + 1)
        ]
        if None in forms:
            raise Inapplicable
        sums = [
            total(
                multiply(self._value(c), table.total(key, self.n))
                for key, c in (form or {}).items()
            )
            for form in reversed(forms)
        ]
        self.methods.append(f"the {operation}: a recurrence for the moments, with no distribution")
        return Summary(operation, sums[-1], sums[-2], sums[0] if powers == 2 else 0)

    def _by_height(self, operation: str, model: Model) -> Summary:
        if len(self.folds) != 1 or self.rule is not ALL_SHAPES:
            raise Inapplicable
        pruning = self.pruning()
        found = by_height(self.folds[0], model, self.n, pruning.cap if pruning.capped else None)
        rows = Rows(
            State({self.folds[0]: column(list(found))}), len(found), objects(found.values())
        )
        self.methods.append(f"the {operation}: one series for each value of {self.folds[0].name}")
        return self.summary(operation, rows)

    def _by_residues(self, operation: str, model: Model) -> Summary:
        if len(self.folds) != 1 or not self.folds[0].toll_node or self.rule is not ALL_SHAPES:
            raise Inapplicable
        pruning = self.pruning()
        many = self._is_one_of_many or operation != "distribution"
        cap = pruning.cap if pruning.capped else None
        found = self.summary(operation, by_residues(self.folds[0], model, self.n, cap, many))
        self.methods.append(f"the {operation}: by its values at roots of unity, modulo primes")
        return found

    def _exponent(self) -> Fold:
        """Of the folds that only add up, the one with the widest range of values."""
        folds, pruning = self.folds, self.pruning()
        found = [f for f in folds if f.added and validity.is_unread(f, folds)]
        found = [f for f in found if f not in read_in(pruning.keep) and not pruning.best]
        if not found:
            raise Inapplicable
        ends = caterpillar(min(self.n, 8)), mb(min(self.n, 8))
        with _unless_undefined():
            return max(found, key=lambda fold: abs(fold(ends[0]) - fold(ends[1])))
        return found[0]

    def _by_tally(self, operation: str, model: Model, exponent: Fold | None) -> Summary:
        sign = SIGNS.get(operation)
        pruning = self.pruning(self.term, sign) if sign else self.pruning()
        tally = tally_of(self.folds, None if sign else model, pruning._replace(exponent=exponent))
        found = self.summary(operation, tally.rows(self.n))
        self.methods.append(f"the {operation}: {in_words(tally)}")
        return found

    def _by_sweep(self, operation: str, model: Model) -> Summary:
        if operation == "distribution" and self._is_too_scattered and self.n > limits.COMPARED.most:
            raise Inapplicable  # it would have as many values to keep as the tally
        whole = self.given
        sweep = sweep_of(_carried_by(self.term, whole), None if operation in SIGNS else model)
        sweep.refuse_beyond_reach(self.n)
        task = partial(summarised, operation, self.term, whole, self.numbers)
        found = Summary(operation)
        for part in sweep.each_block(self.n, task):
            found.include(part)
        self.methods.append(f"the {operation}: a sweep over every shape")
        return found
