"""Derive means, variances, sums and counts over the trees with n leaves, in closed form.

The term is expanded as a polynomial in indices. The mean of each product of indices comes from its
generating function, or under the Yule model from the differences of its terms.

>>> from combinatorics.indices.table import built_in
>>> node, start, _ = closed_moment("variance", built_in("cherries"), YULE)
>>> written(node), start
('2*n/45', 5)
"""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from combinatorics.algebra.closed_forms.forms import ZERO, Form, M, factorial, power
from combinatorics.algebra.closed_forms.logarithmic_series import HALF
from combinatorics.algebra.errors import Underivable
from combinatorics.counting.models import SETS, UNIFORM, YULE, Model
from combinatorics.counting.pace import Inapplicable
from combinatorics.counting.questions import Question, TreeAggregate, aggregate, on_tree
from combinatorics.errors import InputError
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import Fold, carried, reading, readings
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.language import (
    TRUE,
    Call,
    Function,
    Monomial,
    Node,
    Variable,
    compiled,
    polynomial,
    product_node,
    raised,
    reached,
    signed_sum,
    substituted,
    written,
)
from combinatorics.runtime import budget
from sequences.derived.closed_forms.form_nodes import cases_node, log_series_node, resolved_in_n
from sequences.derived.closed_forms.formula_reader import Context, Evaluator, fast_value
from sequences.derived.closed_forms.moment_equations import SCHEMES, Means, means
from sequences.derived.closed_forms.periodic import yule_mean, yule_square
from sequences.derived.closed_forms.solving import FirstOrderReader
from sequences.derived.notes import Inference, Note

_SPARE = 4  # terms past the start of a derivation that are compared with the tables too
_LATEST = 300  # the n by which a closed form must begin
_SETTING = {
    YULE: "Under the Yule model the left subtree has each size from 1 to `n - 1` with the same "
    "chance, and the subtrees are independent. Let `F` have the mean with `n` leaves at "
    "`z^(n - 1)`, and write `w` for `1 - z` and `y` for minus its natural logarithm. For the "
    "constant 1, `F == 1/w`. For a product of indices, the rule at the root makes a linear "
    "differential equation for `F`.",
    UNIFORM: "Under the uniform model all plane trees are equally likely. Let `F` have the sum "
    "over those with `n` leaves, divided by `4^n`, at `z^n`, and write `w` for `1 - z`. For the "
    "constant 1, `F == z/4 + F^2`, so `F == (1 - w^(1/2))/2`. For a product of indices, the rule "
    "at the root makes a linear equation for `F`.",
}
LABELLINGS = Note(
    "Each shape has `factorial(n)/2^(n - 1)` labellings to each of its plane forms.",
    Inference.LABELLINGS,
)


class ClosedForm(NamedTuple):
    """The formula `node` in n is right for all n >= `start`, and not at start - 1."""

    node: Node
    start: int
    notes: tuple[Note, ...]


class _Mean(NamedTuple):
    """A closed form on each residue class of n, which holds from n = `first` on."""

    classes: list[Form]
    first: int
    notes: list[Note]


def closed_moment(kind: str, fold: Fold, model: Model) -> ClosedForm:
    """The "mean" or "variance" of an index under the Yule or uniform model."""
    if model not in SCHEMES:
        raise Underivable(f"no moment has a closed form under the {model.name} model")
    return closed_aggregate(kind, "ranked" if model == YULE else "ordered", on_tree(fold))


@lru_cache(maxsize=256)
def closed_aggregate(operation: str, of_set: str, term: Node) -> ClosedForm:
    """For a lowered term in `TREE` and `SIZE`, over all trees of a set."""
    if SETS[of_set] not in SCHEMES or operation not in ("mean", "variance", "sum", "count"):
        raise Underivable(f"no {operation} over {of_set} has a closed form")
    if any(function.opaque for function in reached(term.functions())):
        raise Underivable("Python code takes part")
    try:
        classes, first, notes = _derived(operation, of_set, term)
        node = cases_node(classes)
        start = _start(node, first, aggregate(operation, of_set, term, TRUE, (), False))
    except budget.OutOfTime:
        raise
    except (InputError, Inapplicable) as reason:
        raise Underivable(str(reason) or "the rule is not linear") from None
    last = f"Hence the {operation} is `{written(node)}`, for `n >= {start}`."
    return ClosedForm(node, start, (*notes, Note(last, Inference.ALGEBRA)))


def closed_form_of(function: Function) -> ClosedForm | None:
    """That of a moment, or of an aggregate over all trees whose parameters are its size."""
    if isinstance(function, Question) and function.model:
        return closed_moment(function.what, function.fold, function.model)
    if isinstance(function, TreeAggregate) and function.condition == TRUE:
        term = substituted(function.term, dict.fromkeys(function.parameters, SIZE))
        return closed_aggregate(function.operation, function.of_set, term)
    return None


class WithMoments(Context):
    """A context that derives closed forms of moments. `formulas` holds those that were used."""

    def __init__(self, evaluator: Evaluator = fast_value) -> None:
        super().__init__(evaluator)
        self.formulas: dict[Function, tuple[Node, int]] = {}

    def formula(self, function: Function) -> tuple[Node, int] | None:
        if function not in self.formulas:
            if (found := closed_form_of(function)) is None:
                return None
            self.formulas[function] = resolved_in_n(found.node), found.start
            self.note(*found.notes)
        return self.formulas[function]


def _start(node: Node, first: int, value: Callable[[int], Scalar]) -> int:
    closed = compiled(resolved_in_n(node))
    if any(closed({"n": n}) != value(n) for n in range(first, first + _SPARE)):
        raise AssertionError(
            f"the tables deny the closed form {written(node)}: a bug in treeblocks"
        )
    for n in range(first - 1, 0, -1):
        try:
            if closed({"n": n}) != value(n):
                return n + 1
        except budget.OutOfTime:
            raise
        except InputError:
            return n + 1
    return 1


def _derived(operation: str, of_set: str, term: Node) -> _Mean:
    model, reader = SETS[of_set], FirstOrderReader(WithMoments())
    table = means(carried(fold for fold, _ in readings(term)), model)
    atoms = [reading(fold, TREE) for fold in table.folds]
    wanted = [term, term * term] if operation == "variance" else [term]
    powers = [part for x in wanted if (part := polynomial(x, atoms)) is not None]
    if len(powers) < len(wanted) or term.names - {TREE, SIZE.name}:
        raise Underivable("the term is not a polynomial in indices")
    found = {key: _mean(table, key) for part in powers for key in part}
    period = math.lcm(*(len(mean.classes) for mean in found.values()))
    classes = []
    for r in range(period):
        n = M * period + r
        at = {key: _on_class(mean.classes, period, r) for key, mean in found.items()}
        mean, *square = (
            sum((reader.form(c, {SIZE.name: n}) * at[key] for key, c in part.items()), ZERO)
            for part in powers
        )
        if operation in ("sum", "count"):
            mean *= _size(of_set).at(n)
        classes.append(square[0] - mean**2 if square else mean)
    notes = [Note(_SETTING[model], Inference.MOMENT_EQUATIONS)]
    notes += [*(note for mean in found.values() for note in mean.notes), *reader.context.notes]
    if operation in ("sum", "count") and of_set != "ordered":
        notes.append(LABELLINGS)
    first = max(period * reader.first, *(mean.first for mean in found.values()))
    if first > _LATEST:
        raise Underivable("the closed form begins too late")
    return _Mean(classes, first, list(dict.fromkeys(notes)))


def _on_class(classes: list[Form], period: int, r: int) -> Form:
    """At n = period m + r, for a multiple `period` of the number of classes."""
    count = len(classes)
    return classes[r % count].at(M * (period // count) + r // count)


def _size(of_set: str) -> Form:
    """The number of trees. A plane tree of the Yule model has an order of its n - 1 branchings."""
    scheme = SCHEMES[SETS[of_set]]
    plane = scheme.ones.coefficients(M - scheme.offset)[0]
    plane *= factorial(M - 1) if of_set == "ranked" else power(4, M)
    return plane if of_set == "ordered" else plane * factorial(M) / power(2, M - 1)


def _mean(table: Means, monomial: Monomial) -> _Mean:
    scheme = table.scheme
    try:
        series = table.series(monomial)
    except Underivable:
        if table.model != YULE or len(set(monomial)) != 1 or len(monomial) > 2:
            raise
        return _by_differences(table, monomial)
    (form, first), (weight, _) = (x.coefficients(M - scheme.offset) for x in (series, scheme.ones))
    reading_off = Note("The binomial series gives the coefficients of each `F`.", Inference.ALGEBRA)
    return _Mean([form / weight], first + 2, [*_equations(table, monomial), reading_off])


def _by_differences(table: Means, monomial: Monomial) -> _Mean:
    fold, mean = table.folds[monomial[0]], partial(table.value, monomial[:1])
    if len(monomial) == 1:
        solution, added = yule_mean(fold, mean), "the toll"
    else:
        solution = yule_square(fold, mean, partial(table.value, monomial))
        added = "the terms in the toll and the means of the sides"
    text = (
        f"For `{_name(table, monomial)}`, let `t(n)` be the sum of {added} over the ordered "
        f"splits. For `n >= {solution.first}` it is `{written(cases_node(solution.sums))}`. "
        "From `n` to `n + 1` the mean divided by `n` gains `(t(n + 1) - t(n))/(n*(n + 1))`. "
        f"Summing this gives the mean `{written(cases_node(solution.classes))}`."
    )
    return _Mean(solution.classes, solution.first, [Note(text, Inference.YULE_DIFFERENCES)])


def _name(table: Means, monomial: Monomial) -> str:
    indices = {i: Call(table.folds[i].name, (Variable("T"),)) for i in monomial}
    factors = [x for i, index in indices.items() for x in raised(index, monomial.count(i))]
    return written(product_node(1, factors))


def _equations(table: Means, monomial: Monomial) -> Iterator[Note]:
    needed, (f, w) = [monomial], map(Variable, "Fw")
    for key in needed:
        needed += [other for other in table.needs[key] if other not in needed]
    for key, series in table.found.items():
        if key and key in needed:
            own, rest = table.equations[key]
            if table.model == YULE:
                left, term = "the derivative of `F`", product_node(2 * own, [f], [w])
            else:
                left, term = "`F`", product_node(own, [1 - w**HALF, f])
            right = written(signed_sum([term, log_series_node(rest)]))
            solution = written(log_series_node(series))
            text = f"For `{_name(table, key)}`, {left} is `{right}`. So `F == {solution}`."
            yield Note(text, Inference.ALGEBRA)
