"""Identities between counts of trees, coefficients of series, recurrences and sums.

The difference of the two sides is a polynomial in terms of derived sequences. If these have linear
recurrences, so has the difference, and it is 0 for ever once enough first terms are: as many as the
order, past every whole root of the leading coefficient. If not, the difference has a series, and
the equations of the series show that it is 0.

For `count(T for T in ordered(n)) == catalan(n - 1)` the series F = x + F^2 gives a recurrence of
the first order, which the right side obeys too. So one term decides.
"""

from functools import partial

from combinatorics.algebra.closed_forms.eventual_signs import eventual_sign
from combinatorics.algebra.closed_forms.forms import PLACEHOLDERS, Form, M
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.series_equations.vanishing import shown_to_vanish
from combinatorics.errors import InputError
from combinatorics.indices.lowering import lowered
from combinatorics.language import RELATIONS, Node, written
from combinatorics.runtime import budget
from proofs.core.argument import Step, Stuck, Unproved
from proofs.core.goal import Goal, Outcome, combined
from proofs.core.warrants import BY_ALGEBRA
from proofs.provers.closed_forms.derivation_rules import steps_of
from proofs.provers.closed_forms.first_terms import FirstTerms
from proofs.provers.closed_forms.prover import SIGNS, is_worth_a_step, residue_class
from sequences.derived.closed_forms.form_nodes import form_text
from sequences.derived.closed_forms.formula_reader import Forms, with_a_period
from sequences.derived.notes import Inference, Note
from sequences.derived.series_nodes import expression_node
from sequences.derived.terms.as_series import relation_series
from sequences.derived.terms.reader import DerivedSequenceReader
from sequences.derived.terms.summing import summation
from sequences.derived.terms.term_products import (
    Products,
    TermProduct,
    recurrence_of,
    recurrence_text,
    text_of_products,
    value_of,
)
from sequences.derived.terms.tree_aggregates import derived_value
from sequences.derived.terms.workspace import Workspace
from sequences.derived.trees.automaton import TooManyStates

METHOD = "generating functions"
_ONE_BY_ONE = 3000  # values of n
_SAMPLED = 3  # terms of a difference, before any work is spent on it


class _Differs(Exception):
    """The two sides of an equation differ at m."""

    def __init__(self, m: int) -> None:
        self.m = m


class _Deciding(DerivedSequenceReader):
    """A reader that decides the equations of a claim on the class n = period m + r."""

    def __init__(self, workspace: Workspace, period: int, r: int) -> None:
        super().__init__(workspace, summation)
        self.values = {"n": M * period + r}
        self._variable = "n" if period == 1 else "m"
        self._opening = "Now" if period == 1 else residue_class(period, r)

    def compare(self, left: Node, sign: str, right: Node, values: Forms) -> bool:
        sides = self.form(left, values), self.form(right, values)
        difference = sides[0] - sides[1]
        is_an_identity = sign == "==" and values is self.values
        if not is_an_identity:
            difference = self.in_closed_form(difference)
        if difference.generators.isdisjoint(PLACEHOLDERS):
            if values is self.values and is_worth_a_step(left, right):
                self._note_sign(difference)
            return bool(RELATIONS[sign](self.sign(difference), 0))
        self._show_zero(self.products(difference))
        return True

    def _note_sign(self, difference: Form) -> None:
        sign, first = eventual_sign(difference)
        text = f"{self._opening} the two sides differ by `{form_text(difference, self._variable)}`"
        if sign:
            text += f", which is {SIGNS[sign]} for `{self._variable} >= {first}`"
        self.workspace.note(
            Note(f"{text}.", Inference.EVENTUAL_SIGN if sign else Inference.ALGEBRA)
        )

    def _show_zero(self, products: Products) -> None:
        if self.first > _ONE_BY_ONE:
            raise _too_late(self.first)
        self._check_terms(products, range(self.first, self.first + _SAMPLED))
        difference = (
            f"{self._opening} the two sides differ by `e({self._variable}) == "
            f"{text_of_products(products, self._variable)}`"
        )
        try:
            recurrence = recurrence_of(products, self.first)
        except Underivable:
            self._by_series(products, difference)
            return
        if (end := recurrence.determined_from) > _ONE_BY_ONE:
            raise _too_late(end)
        self._check_terms(products, range(end - recurrence.order, end))
        self.first = max(self.first, end)
        text = recurrence_text(recurrence, "e", self._variable)
        if recurrence.order:
            m = self._variable
            text += (
                f". Its leading coefficient has no root from `{m} == {end}` on, and `e({m}) == 0` "
                f"for `{end - recurrence.order} <= {m} < {end}`. So it is 0 from there on"
            )
        self.workspace.show(f"{difference}. The recurrences give", [text], Inference.CLOSURE)

    def _check_terms(self, products: Products, places: range) -> None:
        if (m := next((m for m in places if value_of(products, m)), None)) is not None:
            raise _Differs(m)

    def _by_series(self, products: Products, difference: str) -> None:
        self._check_terms(products, range(self.first, self.first + 4 * _SAMPLED))
        products.sort(key=_has_recurrence)
        series, self.first = relation_series(self.workspace, [products], self.first)
        sentence = (
            f"{difference}. Times a factor that is not 0, its terms from "
            f"`{self._variable} == {self.first}` on make the series"
        )
        try:
            identifications = shown_to_vanish(series)
        except Underivable:
            raise Stuck(
                "The claim is an identity between power series, but it does not follow from their "
                "equations by elimination."
            ) from None
        for unknown, value, terms in identifications:
            opening = (
                f"The equation of `{unknown.name}(x)` has one solution with its terms below "
                f"`x^{terms}`. By resultants another series obeys it and begins so, which gives"
            )
            same = f"`{unknown.name}(x) == {written(expression_node(value))}`"
            self.workspace.show(opening, [same], Inference.UNIQUE_SOLUTION)
        self.workspace.show(
            sentence, [f"`{written(expression_node(series))}`"], Inference.SERIES_OF_A_RECURRENCE
        )
        text = "Eliminating the series from this and their equations shows that it is 0."
        self.workspace.note(Note(text, Inference.ELIMINATION))


def _has_recurrence(part: TermProduct) -> bool:
    try:
        return all(term.sequence.recurrence for term in part.terms)
    except Underivable:
        return False


def _too_late(n: int) -> Stuck:
    return Stuck(
        f"The recurrences decide the claim only from about `n == {n}` on. That leaves too many "
        "smaller `n` to check."
    )


def prove(goal: Goal) -> Outcome:
    if goal.trees:
        raise Unproved("the claim speaks of trees")
    try:
        return with_a_period(partial(_settled, goal))
    except budget.OutOfTime:
        raise
    except TooManyStates as reason:
        raise Stuck(f"No generating function was derived: {reason}.") from None
    except (InputError, Underivable) as reason:
        raise Unproved(str(reason)) from None


def _settled(goal: Goal, period: int) -> Outcome:
    plain = FirstTerms()
    workspace = Workspace(plain.number)
    plain.derived = partial(derived_value, workspace)
    is_true, end = _for_large_n(lowered(goal.claim), goal.start, workspace, period)
    if end - goal.start > _ONE_BY_ONE:
        raise _too_late(end)
    sizes = range(goal.start, end if is_true else max(end, goal.start + 2 * period))
    if failure := plain.failure(goal.claim, sizes, METHOD):
        return failure
    if not is_true:
        raise Unproved("an equation in the claim is not true for all large n")
    hence = Step(f"So the claim is defined and true for `n >= {end}`.", BY_ALGEBRA)
    return combined((METHOD,), [*steps_of(workspace.notes), hence, *plain.steps(sizes)])


def _for_large_n(claim: Node, start: int, workspace: Workspace, period: int) -> tuple[bool, int]:
    """True and the n from which the claim holds; or False and an n below which it seems to fail."""
    end = 0
    for r in range(period):
        reader = _Deciding(workspace, period, r)
        reader.first = max(reader.first, -((r - start) // period))
        try:
            if not reader.truth(claim, reader.values):
                return False, period * (reader.first + 1)
        except _Differs as differs:
            return False, period * (differs.m + 1)
        end = max(end, period * (reader.first - 1) + r + 1)
    return True, end
