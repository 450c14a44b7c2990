"""A formula in the sizes a >= b of a split, as closed forms on the pieces of that wedge.

The toll `b == 1` is 0 inside the wedge, and 1 on the line b = 1. The toll `a != b` is 1 inside, and
0 on the diagonal a - b = 0. A piece is found by reading the formula for large values of its sizes.
"""

from itertools import product
from typing import NamedTuple

from combinatorics.algebra.closed_forms.forms import VARIABLES, Form, M, X, terms
from combinatorics.algebra.errors import Underivable
from combinatorics.exact.scalar import Rational
from combinatorics.language import Node
from sequences.derived.closed_forms.solving import FirstOrderReader

_WIDEST = 40  # lines along each edge


class WedgePiece(NamedTuple):
    """The formula is `value` at the split (a, b). All three are in the variables M and X."""

    a: Form
    b: Form
    value: Form


class Pieces(NamedTuple):
    """Each split of n >= `first` leaves lies in one piece: far from both edges of the wedge, or on
    a line with a fixed b, or on one with a fixed a - b."""

    inside: list[WedgePiece]
    lines: list[WedgePiece]
    diagonals: list[WedgePiece]
    first: int


def pieces(node: Node, period: int) -> Pieces:
    """Raises `Finer` if the formula needs more than the remainders of a and b modulo `period`."""

    def piece(reader: FirstOrderReader, a: Form, b: Form) -> WedgePiece:
        return WedgePiece(a, b, reader.form(node, {"a": a, "b": b, "n": a + b}))

    far, along = FirstOrderReader(), FirstOrderReader()
    large = [M * period + r for r in range(period)]
    inside = [
        piece(far, X * period + r + gap, X * period + r) for r, gap in product(range(period), large)
    ]
    if (width := period * far.first) > _WIDEST:
        raise Underivable("the rule has too many exceptions for a closed form")
    lines = [piece(along, a, Form.of(b)) for b in range(1, width) for a in large]
    diagonals = [piece(along, b + gap, b) for gap in range(width) for b in large]
    if (reach := period * along.first) > _WIDEST:
        raise Underivable("the rule has too many exceptions for a closed form")
    # From this n on, a split with b < width or a - b < width has its other size past both bounds.
    return Pieces(inside, lines, diagonals, 2 * max(width, reach) + width)


def inside_at(found: Pieces, a: Form, b: Form) -> Form:
    """The formula of the inside, at any split."""
    return found.inside[0].value.replaced({VARIABLES[0]: a - b, VARIABLES[1]: b})


def monomials(form: Form) -> list[tuple[int, int, Rational]]:
    """The powers of M and of X, and the factor, of each term."""
    if not form.bottom.is_one() or not form.generators <= set(VARIABLES):
        raise Underivable("the rule is not a polynomial in a and b")
    return [(x.get(VARIABLES[0], 0), x.get(VARIABLES[1], 0), c) for x, c in terms(form.top)]


def excesses(found: Pieces, lines: list[WedgePiece]) -> list[list[tuple[int, int, Rational]]]:
    """What the formula on each line has beyond that of the inside."""
    return [monomials(line.value - inside_at(found, line.a, line.b)) for line in lines]
