"""Write closed forms in the language of claims.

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
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.rational_functions import power_text, sum_text
from combinatorics.exact.numbers import decimal, from_flint

_RATIO = (power(2, M - 1) * factorial(M - 1)) ** 2 / factorial(M * 2 - 2)  # (2n - 2)!!/(2n - 3)!!
Factors = list[tuple[str, int]]
Labels = Mapping[Generator, str]


def text_of(classes: list[Form]) -> str:
    """The formula in n that is classes[r] at n = p m + r, for as many classes as the period p.

    >>> text_of([M, M + 1])
    'n/2 if n % 2 == 0 else (n + 1)/2'
    """
    texts = [_on_class(form, len(classes), r) for r, form in enumerate(classes)]
    period = next(p for p in range(1, len(texts) + 1) if texts == texts[:p] * (len(texts) // p))
    cases = (f"{text} if n % {period} == {r} else " for r, text in enumerate(texts[: period - 1]))
    return "".join(cases) + texts[period - 1]


def form_text(form: Form, variable: str, labels: Labels | None = None) -> str:
    """With `variable` for m. `labels` name the second variable and the placeholders."""
    return _Writer(variable, 1, labels or {}).text(form)


def _on_class(form: Form, period: int, r: int) -> str:
    """In the text, H(c m) becomes the harmonic number of c n // period, and m is n // period."""
    numbers = [g for g in form.generators if g.kind == "harmonic"]
    moved = {g: Form.of(g) * 2 - harmonic(M * g.c + g.c * r // period, g.order) for g in numbers}
    form = form.replaced(moved).replaced({VARIABLES[0]: (M - r) / period})
    return _Writer("n", period, {}).text(form)


class _Writer:
    def __init__(self, variable: str, period: int, labels: Labels) -> None:
        self.variable, self.period, self.labels = variable, period, labels

    def text(self, form: Form) -> str:
        try:
            groups = grouped(form)
        except Underivable:  # it has a sum below the line
            return f"({self.text(Form(form.top))})/({self.text(Form(form.bottom))})"
        pieces = [self._term(powers, factor) for powers, factor in groups]
        pieces.sort(key=lambda piece: piece.startswith("-"))
        return " + ".join(pieces).replace("+ -", "- ") or "0"

    def _term(self, powers: Powers, factor: Form) -> str:
        doubles: Factors = []
        if self.period == 1 and (times := -powers.get(Generator("factorial", 2), 0)):
            (fewer, rest), *_ = grouped(product(powers) * factor / _RATIO**times)
            if all(g.kind == "harmonic" for g in fewer):
                powers, factor = fewer, rest
                doubles = [
                    (f"double_factorial(2*{self.variable} - 2)", times),
                    (f"double_factorial(2*{self.variable} - 3)", -times),
                ]
        (above, top), (below, bottom) = self._factored(factor.top), self._factored(factor.bottom)
        number = above / below
        factors = [
            (decimal(abs(number.numerator)), 1),
            (decimal(number.denominator), -1),
            *top,
            *((text, -e) for text, e in bottom),
            *((self._name(g), e) for g, e in powers.items()),
            *doubles,
        ]
        over = [_raised(x, e) for x, e in factors if e > 0 and x != "1"]
        under = [_raised(x, -e) for x, e in factors if e < 0 and x != "1"]
        text = "*".join(over) or "1"
        if under:
            text += f"/{under[0]}" if len(under) == 1 else f"/({'*'.join(under)})"
        return f"-{text}" if number < 0 else text

    def _factored(self, polynomial: fmpq_mpoly) -> tuple[Fraction, Factors]:
        content, parts = polynomial.factor()
        factors = []
        for part, times in sorted(
            parts, key=lambda x: (x[0].total_degree(), len(x[0]) > 1, x[0].coeffs())
        ):
            text = sum_text(
                (c, "*".join(power_text(self._name(g), e) for g, e in powers.items()))
                for powers, c in terms(part)
            )
            factors.append((text if len(part) == 1 else f"({text})", int(times)))
        return Fraction(from_flint(content)), factors

    def _name(self, generator: Generator) -> str:
        if generator in self.labels:
            return self.labels[generator]
        m = self.variable if self.period == 1 else f"({self.variable}//{self.period})"
        match generator.kind:
            case "variable":
                return self.variable
            case "power":
                return f"{generator.c}^{m}"
            case "factorial":
                return f"factorial({sum_text([(generator.c, m)])})"
        share = Fraction(generator.c, self.period)
        argument = sum_text([(share, self.variable)]).replace("/", "//")
        if generator.order > 1:
            argument += f", {generator.order}"
        return f"harmonic({argument})"


def _raised(text: str, exponent: int) -> str:
    is_a_power = "^" in text and not (text[0] == "(" and text.count("(") == 1 and text[-1] == ")")
    return power_text(f"({text})" if is_a_power and exponent > 1 else text, exponent)
