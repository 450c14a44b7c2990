"""Sequences whose next term is a rational multiple of the last, but which closed forms lack.

These are powers of a large prime, binomial coefficients of a fraction, and products such as
1*4*7*...*(3n - 2). Each becomes a sequence with a recurrence of the first order.
"""

from itertools import islice

from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import RationalFunction, X
from combinatorics.exact.numbers import decimal, to_flint
from combinatorics.exact.scalar import Rational
from sequences.derived.notes import Inference, Note
from sequences.derived.terms.term_products import recurrence_text
from sequences.derived.terms.workspace import Scaled, WithRecurrence, Workspace


def by_ratio(
    workspace: Workspace, about: str, ratio: RationalFunction, start: int, first: Rational
) -> Scaled:
    """The sequence with the term `first` at `start`, and a(n + 1) = ratio(n) a(n) from there on.

    The ratio must have no pole from there on.
    """

    def derive() -> Scaled:
        name, terms = workspace.name(), [first]
        rule = Recurrence.of([-ratio.top, ratio.bottom], start)
        later = rule.continued([first], start)

        def term(n: int) -> Rational:
            terms.extend(islice(later, max(n + 1 - start - len(terms), 0)))
            return terms[n - start]

        text = f"Let `{name}(n)` be {about}, so that {recurrence_text(rule, name)}."
        workspace.note(Note(text, Inference.DEFINITION))
        return Scaled(WithRecurrence(workspace, name, rule, term, start), start)

    return workspace.remembered((about, start, first), derive)


def powers_of(workspace: Workspace, base: Rational) -> Scaled:
    return by_ratio(workspace, f"`({decimal(base)})^n`", RationalFunction(to_flint(base)), 0, 1)


def binomials_of(workspace: Workspace, top: Rational) -> Scaled:
    ratio = RationalFunction(to_flint(top) - X, X + 1)
    return by_ratio(workspace, f"`binomial({decimal(top)}, n)`", ratio, 0, 1)
