"""Write rational functions of x and equations of power series as the OEIS does.

>>> sum_text([fraction(fmpq_poly([0, 2]), fmpq_poly([1, -1, -1, 1]))])
'2*x/((1 - x)^2*(1 + x))'
"""

from collections import Counter
from collections.abc import Iterator, Mapping

from flint import fmpq, fmpq_poly

from combinatorics.algebra.holonomic.rational_functions import (
    polynomial_text,
    power_text,
    primitive,
    sum_text,
)
from combinatorics.algebra.series.polynomials import Univariate
from combinatorics.exact.numbers import from_flint
from combinatorics.exact.scalar import Rational
from sequences.guessing.series_equations import A, Product

_ONE = fmpq_poly([1])


def _lowest(polynomial: fmpq_poly) -> fmpq:
    return polynomial[Univariate(polynomial).valuation()]


def _factors(polynomial: fmpq_poly) -> tuple[fmpq, list[str]]:
    """A number, and the texts of factors that begin with a positive term."""
    content, parts = polynomial.numer().factor()
    number, texts = fmpq(content, polynomial.denom()), []
    for part, times in sorted(parts, key=lambda x: (x[0][0] != 0, x[0].degree(), -x[1])):
        factor = fmpq_poly(part)
        if _lowest(factor) < 0:
            factor, number = -factor, number * (-1) ** times
        text = polynomial_text(factor, "x", rising=True)
        texts.append(power_text(text if text == "x" else f"({text})", times))
    return number, texts


def fraction(top: fmpq_poly, bottom: fmpq_poly = _ONE, times: str = "") -> tuple[Rational, str]:
    """A whole number and a text, whose product is top/bottom `times` another text."""
    common = top.gcd(bottom)
    (upper, above), (lower, below) = _factors(top // common), _factors(bottom // common)
    number = upper / lower
    above += [times] if times else []
    below = below if number.denominator == 1 else [str(number.denominator), *below]
    if below and not above:
        return (1 if number > 0 else -1), f"{abs(number.numerator)}/{_divisor(below)}"
    text = "*".join(above)
    return int(number.numerator), f"{text}/{_divisor(below)}" if below else text


def _divisor(factors: list[str]) -> str:
    return factors[0] if len(factors) == 1 else f"({'*'.join(factors)})"


def with_square_root(polynomials: Mapping[Product, fmpq_poly]) -> Iterator[str]:
    """The two solutions of a quadratic equation, if they are series over the rationals."""
    c, b, a = (polynomials.get(product, fmpq_poly()) for product in ((), (A,), (A, A)))
    content, parts = (b * b - 4 * a * c).factor_squarefree()
    outside, inside = _ONE, fmpq_poly([content])
    for part, times in parts:
        outside, inside = outside * part ** (times // 2), inside * part ** (times % 2)
    size = inside[0]
    root = fmpq(abs(size.numerator).isqrt(), size.denominator.isqrt())
    if not size or root * root != size or inside.degree() < 1:
        return
    radical = f"sqrt({polynomial_text(inside / size, 'x', rising=True)})"
    common = b.gcd(outside).gcd(a)
    for sign in (-1, 1):
        free, factor, bottom = primitive([p // common for p in (-b, outside * root * sign, 2 * a)])
        if _lowest(bottom) < 0:
            free, factor, bottom = -free, -factor, -bottom
        if free.is_zero():
            yield _over_radical(factor, bottom, inside / size, radical)
            continue
        plain = [(from_flint(x), power_text("x", i)) for i, x in enumerate(free.coeffs())]
        top = sum_text([*plain, fraction(factor, times=radical)])
        yield top if bottom.is_one() else sum_text([fraction(_ONE, bottom, f"({top})")])


def _over_radical(top: fmpq_poly, bottom: fmpq_poly, inside: fmpq_poly, radical: str) -> str:
    """top*sqrt(inside)/bottom, with the root below if that is simpler."""
    if not (bottom % inside).is_zero():
        return sum_text([fraction(top, bottom, radical)])
    return f"{sum_text([fraction(top, bottom // inside)])}/{radical}"


def derivative_text(name: str, order: int) -> str:
    return name + "'" * order


def _product_text(name: str, product: Product) -> str:
    return "*".join(
        power_text(f"{derivative_text(name, order)}({power_text('x', step)})", exponent)
        for (step, order), exponent in Counter(product).items()
    )


def equation_text(name: str, polynomials: Mapping[Product, fmpq_poly]) -> str:
    """Solved for A(x) where that is natural, and otherwise as a sum that is 0."""
    own = polynomials.get((A,), fmpq_poly())
    others = {product: p for product, p in polynomials.items() if product != (A,)}
    has_derivatives = any(factor.derivative for product in others for factor in product)
    is_linear = all(len(product) < 2 for product in others)
    if own[0] and not has_derivatives and (is_linear or own.degree() == 0):
        terms = (fraction(-p, own, _product_text(name, x)) for x, p in others.items())
        return f"{name}(x) = {sum_text(terms)}"
    whole = dict(zip(polynomials, primitive(list(polynomials.values())), strict=True))
    sign = 1 if _lowest([*whole.values()][-1]) > 0 else -1
    terms = (fraction(sign * p, times=_product_text(name, x)) for x, p in reversed(whole.items()))
    return f"{sum_text(terms)} = 0"
