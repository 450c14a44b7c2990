"""Write closed forms in the language of claims."""

from fractions import Fraction

from flint import fmpq_poly

from combinatorics.exact.numbers import from_flint
from proofs.core.argument import Unproved
from proofs.provers.closed_forms.forms import (
    VARIABLES,
    Form,
    Generator,
    M,
    Powers,
    factorial,
    grouped,
    harmonic,
    in_m,
    power,
    product,
)
from sequences.guessing import linear_text, power_text

_RATIO = (power(2, M - 1) * factorial(M - 1)) ** 2 / factorial(M * 2 - 2)  # (2n - 2)!!/(2n - 3)!!
Factors = list[tuple[str, int]]


def text_of(classes: list[Form]) -> str:
    """The formula in n that is classes[r] at n = p m + r, for as many classes as the period p.

    >>> text_of([M * 2 * harmonic(M) - M * 2])
    '2*n*harmonic(n) - 2*n'
    """
    texts = [_on_class(form, len(classes), r) for r, form in enumerate(classes)]
    period = next(p for p in range(1, len(texts) + 1) if texts == texts[:p] * (len(texts) // p))
    cases = (f"{text} if n % {period} == {r} else " for r, text in enumerate(texts[: period - 1]))
    return "".join(cases) + texts[period - 1]


def _on_class(form: Form, period: int, r: int) -> str:
    """In the text, H(c m) becomes the harmonic number of c n // period."""
    numbers = [g for g in form.generators if g.kind == "harmonic"]
    if period > 1 and form.generators - {*numbers, *VARIABLES}:
        raise Unproved("this closed form cannot be written")
    moved = {g: Form.of(g) * 2 - harmonic(M * g.c + g.c * r // period, g.order) for g in numbers}
    form = form.replaced(moved).replaced({VARIABLES[0]: (M - r) / period})
    pieces = [_term(powers, factor, period) for powers, factor in grouped(form)]
    pieces.sort(key=lambda piece: piece.startswith("-"))
    return " + ".join(pieces).replace("+ -", "- ") or "0"


def _term(powers: Powers, factor: Form, period: int) -> str:
    factors: Factors = []
    if times := -powers.get(Generator("factorial", 2), 0):
        (fewer, rest), *_ = grouped(product(powers) * factor / _RATIO**times)
        if all(g.kind == "harmonic" for g in fewer):
            powers, factor = fewer, rest
            factors = [("double_factorial(2*n - 2)", times), ("double_factorial(2*n - 3)", -times)]
    (above, top), (below, bottom) = (_factored(in_m(x)) for x in (factor.top, factor.bottom))
    number = above / below
    factors = [
        *[(str(abs(number.numerator)), 1)] * (abs(number.numerator) != 1),
        *[(str(number.denominator), -1)] * (number.denominator != 1),
        *top,
        *((text, -e) for text, e in bottom),
        *((_name(g, period), e) for g, e in powers.items()),
        *factors,
    ]
    over, under = ([_raised(x, abs(e)) for x, e in factors if e * sign > 0] for sign in (1, -1))
    line = "" if not under else f"/{under[0]}" if len(under) == 1 else f"/({'*'.join(under)})"
    return "-" * (number < 0) + ("*".join(over) or "1") + line


def _raised(text: str, exponent: int) -> str:
    return (
        text
        if exponent == 1
        else f"({text})^{exponent}"
        if text[1:2] == "^"
        else f"{text}^{exponent}"
    )


def _factored(polynomial: fmpq_poly) -> tuple[Fraction, Factors]:
    content, parts = polynomial.numer().factor()
    factors = []
    for part, times in sorted(
        parts, key=lambda x: (x[0].degree(), x[0][0] != 0, x[0].coeffs()[::-1])
    ):
        powers = reversed(list(enumerate(part.coeffs())))
        text = linear_text((from_flint(c), power_text("n", i)) for i, c in powers)
        factors.append((text if text == "n" else f"({text})", times))
    return Fraction(int(content), int(polynomial.denom())), factors


def _name(generator: Generator, period: int) -> str:
    share = Fraction(generator.c, period)
    argument = linear_text([(share, "n")]).replace("/", "//")
    if generator.kind == "power":
        return f"{generator.c}^n"
    order = f", {generator.order}" * (generator.order > 1)
    return f"{generator.kind}({argument}{order})"
