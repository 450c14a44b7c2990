"""Closed forms as formulas in the language of claims.

>>> form_text(M * 2 * harmonic(M) - M * 2, "m")
'2*m*harmonic(m) - 2*m'
"""

from collections.abc import Mapping
from fractions import Fraction

from flint import fmpq_mpoly

from combinatorics.algebra.closed_forms.forms import (
    VARIABLES,
    Form,
    Generator,
    M,
    Powers,
    factorial,
    grouped,
    harmonic,
    power,
    product,
    terms,
)
from combinatorics.algebra.closed_forms.logarithmic_series import LogSeries
from combinatorics.algebra.errors import Underivable
from combinatorics.exact.numbers import from_flint
from combinatorics.language import (
    Call,
    Conditional,
    Constant,
    Names,
    Node,
    Variable,
    compared,
    in_brackets,
    product_node,
    raised,
    resolved,
    signed_sum,
    spelled,
    sum_node,
    unspelled,
    without_minus,
    written,
)

_RATIO = (power(2, M - 1) * factorial(M - 1)) ** 2 / factorial(M * 2 - 2)  # (2n - 2)!!/(2n - 3)!!
Factors = list[tuple[Node, int]]
Labels = Mapping[Generator, str]


def cases_node(classes: list[Form]) -> Node:
    """The formula in n that is classes[r] at n = p m + r, for as many classes as the period p.

    >>> written(cases_node([M, M + 1]))
    'n/2 if n % 2 == 0 else (n + 1)/2'
    """
    nodes = [_on_class(form, len(classes), r) for r, form in enumerate(classes)]
    period = next(p for p in range(1, len(nodes) + 1) if nodes == nodes[:p] * (len(nodes) // p))
    whole = nodes[period - 1]
    for r in reversed(range(period - 1)):
        whole = Conditional(compared(Variable("n") % period, "==", Constant(r)), nodes[r], whole)
    return whole


def form_node(form: Form, variable: str, labels: Labels | None = None) -> Node:
    """With `variable` for m. `labels` name the second variable and the placeholders."""
    return _Writer(variable, 1, labels or {}).node(form)


def form_text(form: Form, variable: str, labels: Labels | None = None) -> str:
    """For the sentences of a proof."""
    return written(form_node(form, variable, labels))


def log_series_node(series: LogSeries) -> Node:
    z, w, y = map(Variable, "zwy")
    return sum_node(
        (c, [*raised(z, -k), *raised(w, p), *raised(y, j)]) for (k, p, j), c in sorted(series.terms)
    )


def _on_class(form: Form, period: int, r: int) -> Node:
    """H(c m) becomes the harmonic number of c n // period, and m is n // period."""
    numbers = [g for g in form.generators if g.kind == "harmonic"]
    moved = {g: Form.of(g) * 2 - harmonic(M * g.c + g.c * r // period, g.order) for g in numbers}
    form = form.replaced(moved).replaced({VARIABLES[0]: (M - r) / period})
    return _Writer("n", period, {}).node(form)


class _Writer:
    def __init__(self, variable: str, period: int, labels: Labels) -> None:
        self.variable, self.period, self.labels = Variable(variable), period, labels

    def node(self, form: Form) -> Node:
        try:
            groups = grouped(form)
        except Underivable:  # it has a sum below the line
            top, bottom = (in_brackets(self.node(Form(p))) for p in (form.top, form.bottom))
            return top / bottom
        pieces = [self._term(powers, factor) for powers, factor in groups]
        return signed_sum(sorted(pieces, key=lambda piece: without_minus(piece) is not None))

    def _term(self, powers: Powers, factor: Form) -> Node:
        doubles: Factors = []
        if self.period == 1 and (times := -powers.get(Generator("factorial", 2), 0)):
            (fewer, rest), *_ = grouped(product(powers) * factor / _RATIO**times)
            if all(g.kind == "harmonic" for g in fewer):
                powers, factor = fewer, rest
                doubles = [
                    (Call("double_factorial", (2 * self.variable - 2,)), times),
                    (Call("double_factorial", (2 * self.variable - 3,)), -times),
                ]
        (above, top), (below, bottom) = self._factored(factor.top), self._factored(factor.bottom)
        factors = [
            *top,
            *((x, -e) for x, e in bottom),
            *((self._generator(g), e) for g, e in powers.items()),
            *doubles,
        ]
        over = [y for x, e in factors for y in raised(x, max(e, 0))]
        under = [y for x, e in factors for y in raised(x, max(-e, 0))]
        return product_node(above / below, over, under)

    def _factored(self, polynomial: fmpq_mpoly) -> tuple[Fraction, Factors]:
        content, parts = polynomial.factor()
        factors = []
        for part, times in sorted(
            parts, key=lambda x: (x[0].total_degree(), len(x[0]) > 1, x[0].coeffs())
        ):
            node = sum_node(
                (c, [x for g, e in powers.items() for x in raised(self._generator(g), e)])
                for powers, c in terms(part)
            )
            factors.append((node if len(part) == 1 else in_brackets(node), int(times)))
        return Fraction(from_flint(content)), factors

    def _generator(self, generator: Generator) -> Node:
        if generator in self.labels:
            return Variable(self.labels[generator])
        m = self.variable if self.period == 1 else in_brackets(self._floor(1))
        match generator.kind:
            case "variable":
                return self.variable
            case "power":
                return generator.c**m
            case "factorial":
                return Call("factorial", (product_node(generator.c, [m]),))
        order = [Constant(generator.order)] if generator.order > 1 else []
        return Call("harmonic", (self._floor(generator.c), *order))

    def _floor(self, multiple: int) -> Node:
        """multiple*n//period in lowest terms, with no blanks, since it stands inside a factor."""
        top, bottom = Fraction(multiple, self.period).as_integer_ratio()
        node = product_node(top, [self.variable])
        return node if bottom == 1 else spelled(node // bottom, f"{written(node)}//{bottom}")


def resolved_in_n(node: Node) -> Node:
    """One of these formulas in n, made ready to be evaluated or read."""
    return resolved(unspelled(node), {"n": "number"}, Names())
