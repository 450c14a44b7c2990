"""Derive means, variances, sums and counts over the trees with n leaves, in closed form."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any, NamedTuple

from combinatorics.counting.models import SETS, UNIFORM, YULE, Model
from combinatorics.counting.pace import Inapplicable
from combinatorics.counting.questions import Question, TreeAggregate, aggregate, on_tree
from combinatorics.errors import InputError
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import Fold, carried, reading, readings
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.language.analysis import Monomial
from combinatorics.language.callables import Function, reached
from combinatorics.language.evaluation import compiled, formula, own_meaning
from combinatorics.language.nodes import (
    TRUE,
    Arithmetic,
    Node,
    substituted,
)
from combinatorics.language.recurrences import Defined
from combinatorics.language.resolving import parsed
from proofs.core.argument import Argument, Step, Unproved
from proofs.provers.closed_forms.forms import ONE, ZERO, Form, M, factorial, power
from proofs.provers.closed_forms.generating import SCHEMES, Means, means
from proofs.provers.closed_forms.periodic import yule_mean, yule_square
from proofs.provers.closed_forms.reading import Reader, expanded
from proofs.provers.closed_forms.writing import text_of

_SPARE = 4  # terms past the start of a derivation that are compared with the tables too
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
COPIES = "Each shape has `factorial(n)/2^(n - 1)` labellings to each of its plane forms."


class ClosedForm(NamedTuple):
    """The formula `text` in n is right for all n >= `start`, and not at start - 1."""

    text: str
    start: int
    argument: Argument


def closed_moment(kind: str, fold: Fold, model: Model) -> ClosedForm:
    """The "mean" or "variance" of an index under the Yule or uniform model. Raises `Unproved`.

    >>> from combinatorics.indices.table import built_in
    >>> closed_moment("variance", built_in("cherries"), YULE)[:2]
    ('2*n/45', 5)
    """
    if model not in SCHEMES:
        raise Unproved(f"no moment has a closed form under the {model.name} model")
    return closed_aggregate(kind, "ranked" if model == YULE else "ordered", on_tree(fold))


@lru_cache(maxsize=256)
def closed_aggregate(operation: str, of_set: str, term: Node) -> ClosedForm:
    """For a lowered term in `TREE` and `SIZE`, over all trees of a set."""
    if SETS[of_set] not in SCHEMES or operation not in ("mean", "variance", "sum", "count"):
        raise Unproved(f"no {operation} over {of_set} has a closed form")
    if any(function.opaque for function in reached(term.functions())):
        raise Unproved("Python code takes part")
    try:
        classes, first, steps = _derived(operation, of_set, term)
        text = text_of(classes)
        start = _start(text, first, aggregate(operation, of_set, term, TRUE, (), False))
    except (InputError, Inapplicable) as reason:
        raise Unproved(str(reason) or "the rule is not linear") from None
    last = Step(
        f"Hence the {operation} is `{text}` for `n >= {start}`.",
        "the binomial series, and the tables for small `n`",
    )
    return ClosedForm(text, start, Argument("generating functions", (*steps, last)))


class Known:
    """The closed forms that were derived for the functions of one claim."""

    def __init__(self) -> None:
        self.derived: dict[Function, tuple[Node, ClosedForm]] = {}

    def __call__(self, function: Function) -> tuple[Node, int] | None:
        if function not in self.derived:
            if (found := _of_function(function)) is None:
                return None
            node = parsed(found.text, "n")
            self.derived[function] = node, found
        node, found = self.derived[function]
        return node, found.start

    def meaning(self, function: Function) -> Callable[..., Scalar]:
        """The same values, sooner."""
        if type(function) is Defined and not function.is_recursive:
            body = compiled(function.node, self.meaning)
            return lambda *args: body(dict(zip(function.parameters, args, strict=True)))
        if function not in self.derived:
            return own_meaning(function)
        code, start = compiled(self.derived[function][0]), self.derived[function][1].start

        def value(n: Any, *others: Any) -> Any:
            closed = isinstance(n, int) and n >= start and all(x == n for x in others)
            return code({"n": n}) if closed else function(n, *others)

        return value


def _of_function(function: Function) -> ClosedForm | None:
    if isinstance(function, Question) and function.model:
        return closed_moment(function.kind, function.fold, function.model)
    if isinstance(function, TreeAggregate):
        operation, of_set, term, condition, parameters, _ = function.given
        if condition == TRUE:  # `Reader` sees to it that each parameter is the number of leaves
            return closed_aggregate(
                operation, of_set, substituted(term, dict.fromkeys(parameters, SIZE))
            )
    return None


def _start(text: str, first: int, value: Callable[[int], Scalar]) -> int:
    closed = formula(text, "n")
    if any(closed(n) != value(n) for n in range(first, first + _SPARE)):
        raise AssertionError(f"the tables deny the closed form {text}: a bug in treeblocks")
    for n in range(first - 1, 0, -1):
        try:
            if closed(n) != value(n):
                return n + 1
        except InputError:
            return n + 1
    return 1


def _derived(operation: str, of_set: str, term: Node) -> tuple[list[Form], int, list[Step]]:
    model, reader = SETS[of_set], Reader(known := Known())
    table = means(carried(fold for fold, _ in readings(term)), model)
    atoms = [reading(fold, TREE) for fold in table.folds]
    powers = [
        expanded(x, atoms)
        for x in (term, Arithmetic("*", term, term))[: 1 + (operation == "variance")]
    ]
    if None in powers or term.names - {TREE, SIZE.name}:
        raise Unproved("the term is not a polynomial in indices")
    found = {key: _mean(table, key) for part in powers for key in part or ()}
    period = math.lcm(*(len(classes) for classes, _, _ in found.values()))
    classes = []
    for r in range(period):
        n = M * period + r
        at = {
            key: forms[r % len(forms)].at(M * (period // len(forms)) + r // len(forms))
            for key, (forms, _, _) in found.items()
        }
        mean, *square = (
            sum((reader.form(c, {SIZE.name: n}) * at[key] for key, c in (part or {}).items()), ZERO)
            for part in powers
        )
        if operation in ("sum", "count"):
            mean *= _size(of_set).at(n)
        classes.append(square[0] - mean**2 if square else mean)
    steps = [Step(_SETTING[model]), *(step for _, _, own in found.values() for step in own)]
    steps += [step for _, inner in known.derived.values() for step in inner.argument.steps]
    steps += [Step(COPIES)] * (operation in ("sum", "count") and of_set != "ordered")
    first = max(period * reader.first, *(first for _, first, _ in found.values()))
    if first > 300:
        raise Unproved("the closed form begins too late")
    return classes, first, list(dict.fromkeys(steps))


def _size(of_set: str) -> Form:
    """The number of trees. A plane tree of the Yule model has an order of its n - 1 branchings."""
    scheme = SCHEMES[SETS[of_set]]
    plane = scheme.ones.coefficients(M - scheme.offset)[0]
    plane *= factorial(M - 1) if of_set == "ranked" else power(4, M)
    return plane * (ONE if of_set == "ordered" else factorial(M) / power(2, M - 1))


def _mean(table: Means, monomial: Monomial) -> tuple[list[Form], int, list[Step]]:
    """Its closed form on each class of remainders of n, the n from which it holds, the steps."""
    scheme = table.scheme
    try:
        series = table.series(monomial)
    except Unproved:
        if table.model != YULE or len(set(monomial)) != 1 or len(monomial) > 2:
            raise
        fold, mean = table.folds[monomial[0]], partial(table.value, monomial[:1])
        if len(monomial) == 1:
            classes, first = yule_mean(fold, mean)
            name, added = f"{fold.name}(T)", "the toll"
        else:
            classes, first = yule_square(fold, mean, partial(table.value, monomial))
            name, added = f"{fold.name}(T)^2", "the terms in the toll and the means of the sides"
        step = Step(
            f"For `{name}`, let `t(n)` be the sum of {added} over the ordered splits. From `n` to "
            "`n + 1` the mean divided by `n` gains `(t(n + 1) - t(n))/(n*(n + 1))`, which has a "
            f"closed form on each class of `n` modulo {len(classes)}. Summing it gives the mean "
            f"`{text_of(classes)}` for large `n`.",
            "the difference of the sum",
        )
        return classes, first, [step]
    (form, first), (weight, _) = (x.coefficients(M - scheme.offset) for x in (series, scheme.ones))
    return [form / weight], first + 2, list(_steps(table, monomial))


def _steps(table: Means, monomial: Monomial) -> Iterator[Step]:
    order = [monomial]
    for key in order:
        order += [other for other in table.needs[key] if other not in order]
    for key, series in table.found.items():
        if key and key in order:
            powers = ((table.folds[i].name, key.count(i)) for i in dict.fromkeys(key))
            name = "*".join(f"{name}(T)" + f"^{e}" * (e > 1) for name, e in powers)
            yield Step(f"For `{name}` its solution is `F == {series.text}`.", "exact arithmetic")
