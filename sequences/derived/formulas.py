"""What is derived for a sequence, as claims: its series, its recurrence and its closed form.

Each follows from the definition, and can be pasted into `conjecture` for its proof.

>>> from sequences import sequence
>>> from sequences.named import function_of
>>> trees = function_of(sequence("count(T for T in ordered(n) if pitchforks(T) == 0)"))
>>> for found in derived_formulas(trees, "f"):
...     print(f"{found.claim}, n >= {found.start}")
f(n) == [x^n] ((1 - sqrt(1 - 4*x + 8*x^3))/2), n >= 1
n*f(n) - 2*(2*n - 3)*f(n - 1) + 4*(2*n - 9)*f(n - 3) == 0, n >= 4
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly

from combinatorics.algebra.closed_forms.forms import ZERO, Form, Generator, M, factorial
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.closure import interlaced
from combinatorics.errors import InputError
from combinatorics.exact.numbers import from_flint, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.language import POWER, Function, Variable, call, compiled, reached, written
from combinatorics.runtime import budget
from sequences.derived.closed_forms.form_nodes import cases_node, resolved_in_n
from sequences.derived.series_nodes import recurrence_node
from sequences.derived.terms.as_series import series_from
from sequences.derived.terms.solutions import closed_solution
from sequences.derived.terms.summing import by_classes
from sequences.derived.terms.term_products import TermProduct, recurrence_of, split, value_of
from sequences.derived.terms.workspace import Workspace
from sequences.derived.written_series import series_formula

GENERATING_FUNCTION, RECURRENCE, CLOSED_FORM = (
    "generating function",
    "linear recurrence",
    "closed form",
)
_LATEST, _LONGEST = 200, 1500  # the n by which a formula must begin; its characters


class DerivedFormula(NamedTuple):
    """The `claim` holds for n >= `start`, with the series that `define` defines."""

    kind: str
    claim: str
    start: int
    define: tuple[str, ...] = ()


def derived_formulas(
    function: Function, name: str, offset: int = 1, taken: Iterable[str] = ()
) -> list[DerivedFormula]:
    """For a sequence from n = `offset` on, which the claims call `name`.

    What cannot be derived is left out, and so is what the budget leaves no time for. A series
    that a claim defines gets none of the names that are `taken`.
    """
    found: list[DerivedFormula] = []
    if any(part.opaque for part in reached([function])):
        return found
    try:
        derivation = _FormulaSearch(function, name, offset, taken)
        for derive in (derivation.series, derivation.recurrence, derivation.closed_form):
            try:
                found.append(derive())
            except Underivable:
                continue
    except (Underivable, InputError):  # which takes in the end of the budget
        pass
    return [x for x in found if len(x.claim) + sum(map(len, x.define)) <= _LONGEST]


class _FormulaSearch:
    def __init__(self, function: Function, name: str, offset: int, taken: Iterable[str]) -> None:
        self._function, self._name, self._offset = function, name, offset
        self._workspace = Workspace()
        self._workspace.algebra.names |= {
            name,
            *taken,
            *(part.name for part in reached([function])),
        }
        self._classes, first = by_classes(self._workspace, call(function, Variable("n")), "n")
        self._first = max(first, -(-offset // len(self._classes)))
        if self._first * len(self._classes) > _LATEST:
            raise Underivable("the formula takes its final form too late")

    def _term(self, n: int) -> Rational:
        m, r = divmod(n, len(self._classes))
        if m >= self._first:
            return value_of(self._classes[r], m)
        return self._workspace.term(self._function, n)

    def _earliest(self, holds: Callable[[int], bool], known: int, least: int) -> int:
        """From an n at which a claim is known to begin, down to the least such n."""
        if known > _LATEST:
            raise Underivable("the formula takes its final form too late")
        try:
            while known > least and holds(known - 1):
                known -= 1
        except budget.OutOfTime:
            raise
        except (InputError, Underivable):
            pass
        return max(known, least)

    def series(self) -> DerivedFormula:
        if len(self._classes) > 1 or self._offset < 0:
            raise Underivable("the formula depends on a remainder")
        (products,), algebra = self._classes, self._workspace.algebra
        is_exponential = any(split(x.factor)[0].get(Generator("factorial", 1)) for x in products)
        weight = [TermProduct(factorial(M) if is_exponential else Form.of(1))]
        scaled = [TermProduct(factor / weight[0].factor, terms) for factor, terms in products]
        early = [
            Fraction(self._term(n)) / value_of(weight, n) if n >= self._offset else Fraction()
            for n in range(self._first)
        ]
        series = series_from(self._workspace, scaled, self._first)
        node, define = series_formula(
            series + algebra.polynomial(fmpq_poly(list(map(to_flint, early))))
        )
        coefficient = f"{'factorial(n)*' if is_exponential else ''}[x^n] {written(node)}"
        return DerivedFormula(
            GENERATING_FUNCTION, f"{self._name}(n) == {coefficient}", self._offset, define
        )

    def recurrence(self) -> DerivedFormula:
        found = interlaced([recurrence_of(products, self._first) for products in self._classes])
        if not found.order:
            raise Underivable("the sequence ends in zeros")

        def holds(n: int) -> bool:
            low = n - found.order
            return not sum(
                from_flint(p(low)) * self._term(low + i) for i, p in enumerate(found.coefficients)
            )

        start = self._earliest(holds, found.start + found.order, self._offset + found.order)
        return DerivedFormula(RECURRENCE, written(recurrence_node(found, self._name)), start)

    def closed_form(self) -> DerivedFormula:
        sequences = {x.sequence for products in self._classes for p in products for x in p.terms}
        solutions = {sequence: closed_solution(sequence) for sequence in sequences}
        finer = max((len(solution.classes) for solution in solutions.values()), default=1)
        period, first = len(self._classes), self._first
        forms = []
        for r in range(period * finer):
            m, total = M * finer + r // period, ZERO
            for factor, terms in self._classes[r % period]:
                part = factor.at(m)
                for sequence, stride, offset, _ in terms:
                    classes, begins, _ = solutions[sequence]
                    if (stride * finer) % len(classes):
                        raise Underivable("the parts have different periods")
                    whole, rest = divmod(stride * (r // period) + offset, len(classes))
                    part *= classes[rest].at(M * (stride * finer // len(classes)) + whole)
                    first = max(first, len(classes) * (begins + 1) - offset)
                total += part
            forms.append(total)
        node = cases_node(forms)
        value = compiled(resolved_in_n(node))
        start = self._earliest(
            lambda n: value({"n": n}) == self._term(n), period * first, self._offset
        )
        text = written(node, POWER["=="])
        return DerivedFormula(CLOSED_FORM, f"{self._name}(n) == {text}", start)
