"""The sequences and series that one claim leads to, and the two plain kinds of such a sequence."""

from collections.abc import Callable, Hashable
from functools import cache, cached_property
from typing import NamedTuple

from flint import fmpq_poly

from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.differential import of_algebraic, of_recurrence
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.series_equations.algebra import (
    LONGEST_EXPANSION,
    Expression,
    SeriesAlgebra,
    Unknown,
)
from combinatorics.algebra.series_equations.elementary_functions import left_side
from combinatorics.algebra.series_equations.linear import differential_equation, polynomial_equation
from combinatorics.algebra.series_equations.recognition import algebraic_equation
from combinatorics.algebra.series_equations.resultants import is_algebraic
from combinatorics.exact.numbers import to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    Call,
    Constant,
    Defined,
    Function,
    Node,
    Variable,
    factored_sum,
    polynomial_node,
    raised,
    written,
)
from combinatorics.runtime import budget
from sequences.derived.closed_forms.closed_moments import WithMoments
from sequences.derived.closed_forms.formula_reader import Evaluator, Finer, fast_value
from sequences.derived.notes import Inference, Note
from sequences.derived.series_nodes import in_atoms
from sequences.derived.terms.term_products import DerivedSequence, recurrence_text

_LONGEST_IN_PLACE = 300  # characters of a formula that a note holds in its text
_COMPARED, _COMPARED_UP_TO = 2, 60  # terms that test a recurrence; the n by which they must come
THETA = Note(
    "A prefix D on a series stands for `x` times its derivative: `DF(x) == x*derivative(F(x), x)`.",
    Inference.DEFINITION,
)


class Scaled(NamedTuple):
    """A function is the formula `weight` in n times a `sequence`, for n >= `start`."""

    sequence: DerivedSequence
    start: int
    weight: Node = Constant(1)


class Workspace(WithMoments):
    """A context that also keeps one algebra of series, and the sequences that were derived."""

    def __init__(self, evaluator: Evaluator = fast_value) -> None:
        super().__init__(evaluator)
        self.algebra = SeriesAlgebra()
        self.sequences: dict[Hashable, Scaled | Underivable] = {}
        self.aggregates: list[tuple[Function, list[Node], Scaled]] = []  # with their parameters
        self.being_defined: list[Function] = []
        self.formulas_as_functions: dict[Node, Defined] = {}
        self.solutions: dict[Hashable, Unknown] = {}  # of the equations of users' series
        self.by_equation: set[Unknown] = set()  # the series that nothing but an equation defines
        self._names: list[str] = []

    def name(self) -> str:
        """A new one, for a sequence."""
        self._names.append(f"u{len(self._names) or ''}")
        return self._names[-1]

    def remembered(self, key: Hashable, derive: Callable[[], Scaled]) -> Scaled:
        if key not in self.sequences:
            try:
                self.sequences[key] = derive()
            except Finer as reason:  # a longer period of the claim would not help
                self.sequences[key] = Underivable(str(reason))
            except Underivable as reason:
                self.sequences[key] = reason
        if isinstance(found := self.sequences[key], Underivable):
            raise found
        return found

    def show(self, sentence: str, formulas: list[str], reason: Inference) -> None:
        """Note a sentence that ends in formulas. Long ones go to the details."""
        if any(f"D{name}(" in text for text in formulas for name in self.algebra.names):
            self.note(THETA)
        if sum(map(len, formulas)) > _LONGEST_IN_PLACE:
            text = f"{sentence} what the appendix gives."
            self.note(Note(text, reason, tuple(formulas), names_appendix=True))
        else:
            self.note(Note(f"{sentence} {', and '.join(formulas)}.", reason))

    def show_equation(self, sentence: str, unknown: Unknown, reason: Inference) -> None:
        assert unknown.equation is not None
        self.show(sentence, [f"`{written(in_atoms(self.algebra, unknown.equation))} == 0`"], reason)

    def series_with(self, name: str, term: Callable[[int], Rational]) -> Unknown:
        """The series with these coefficients. It has no equation yet."""
        term = cache(term)

        def expand(length: int) -> fmpq_poly:
            term(max(length - 1, 0))  # an evaluator then expands its series only once
            budget.check()
            return fmpq_poly([to_flint(term(n)) for n in range(length)])

        return self.algebra.unknown(name.capitalize(), expand)

    def by_recurrence(
        self, name: str, about: str, term: Callable[[int], Rational], recurrence: Recurrence
    ) -> Expression:
        """The series of a sequence whose recurrence is known."""
        if recurrence.start > LONGEST_EXPANSION:
            raise Underivable(f"the recurrence of {about} begins too late")
        equation, algebra = of_recurrence(recurrence, term), self.algebra
        if len(equation.coefficients) == 1:
            return algebra.polynomial(equation.right) / algebra.polynomial(*equation.coefficients)
        unknown = self.series_with(name, term)
        sentence = f"The series `{unknown.name}(x)` of {about} obeys"
        if polynomial := algebraic_equation(recurrence, term):
            parts = (algebra.polynomial(p) * unknown.series**i for i, p in enumerate(polynomial))
            unknown.obeys(sum(parts, algebra.number(0)))
            sentence = (
                f"The series `{unknown.name}(x)` of {about} agrees, for as many terms as their "
                "recurrences need, with a root of"
            )
            self.show_equation(sentence, unknown, Inference.CLOSURE)
            return unknown.series
        unknown.obeys(left_side(equation, unknown.series))
        self.show_equation(sentence, unknown, Inference.SERIES_OF_A_RECURRENCE)
        return unknown.series


class SeriesCoefficients(DerivedSequence):
    """The coefficients of a series."""

    def __init__(self, workspace: Workspace, name: str, series: Expression) -> None:
        super().__init__(name)
        self._workspace, self.series = workspace, series

    def term(self, n: int) -> Rational:
        return self.series.coefficient(n)

    @cached_property
    def polynomial(self) -> list[fmpq_poly] | None:
        """The coefficients of the equation of the series, if it is known to be algebraic."""
        if not all(is_algebraic(atom.unknown) for atom in self.series.atoms):
            return None
        return polynomial_equation(self.series)

    @cached_property
    def recurrence(self) -> Recurrence:
        workspace, name = self._workspace, self.name.capitalize()
        x = (Variable("x"),)
        if (polynomial := self.polynomial) is None:
            equation = differential_equation(self.series)
        else:
            equation = of_algebraic(polynomial)
            if self.series.atoms:
                sentence = f"By resultants, the series `{name}(x)` of `{self.name}(n)` obeys"
                terms = ((p, raised(Call(name, x), i)) for i, p in enumerate(polynomial))
                left = written(factored_sum(terms, "x"))
                workspace.show(sentence, [f"`{left} == 0`"], Inference.ELIMINATION)
        recurrence = equation.recurrence()
        self._compare_with_terms(recurrence)
        derivatives = [[Call("D" * i + name, x)] for i in range(len(equation.coefficients))]
        left = written(factored_sum(zip(equation.coefficients, derivatives, strict=True), "x"))
        right = written(polynomial_node(equation.right, "x", rising=True))
        if len(derivatives) > 1:
            workspace.note(THETA)
        workspace.show(
            f"The series `{name}(x)` of `{self.name}(n)`, and so that sequence, obey",
            [f"`{left} == {right}`", recurrence_text(recurrence, self.name)],
            Inference.CLOSURE,
        )
        return recurrence

    def _compare_with_terms(self, recurrence: Recurrence) -> None:
        """A guard against a fault in the derivation, on the first terms that would rest on it."""
        low = recurrence.determined_from - recurrence.order
        for n in (
            range(low, low + _COMPARED) if recurrence.determined_from <= _COMPARED_UP_TO else ()
        ):
            shifts = enumerate(recurrence.coefficients)
            if sum(p(n) * to_flint(self.term(n + i)) for i, p in shifts):
                raise AssertionError("a series denies its own recurrence: a bug in treeblocks")


class WithRecurrence(DerivedSequence):
    """A sequence that is known by its recurrence, and by its terms from `start` on."""

    def __init__(
        self,
        workspace: Workspace,
        name: str,
        recurrence: Recurrence,
        value: Callable[[int], Rational],
        start: int,
    ) -> None:
        super().__init__(name)
        self._workspace, self._value, self._start = workspace, value, start
        self.recurrence = recurrence.from_on(start)

    def term(self, n: int) -> Rational:
        return self._value(n) if n >= self._start else 0

    @cached_property
    def series(self) -> Expression:
        about = f"`{self.name}(n)`, from `n == {self._start}` on,"
        return self._workspace.by_recurrence(self.name, about, self.term, self.recurrence)
