"""The sign of a root, in a series that is given a number for one of its variables.

As a series, sqrt((1 - 2*y)^2) is 1 - 2*y, which is -1 at y = 1. If the number is put in first, the
root is 1. So each root is also expanded with its variables, and where the signs differ the call is
refused. A root whose coefficients are not rational functions of y, as sqrt(1 + y), has no other
value than the positive one.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from contextvars import ContextVar
from fractions import Fraction
from functools import lru_cache

from flint import fmpq

from combinatorics.algebra.series.errors import Imprecise
from combinatorics.algebra.series.growth import Exact
from combinatorics.algebra.series.polynomials import Multivariate
from combinatorics.algebra.series.truncated import EXACT, SeriesRing, Truncated
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import to_flint
from combinatorics.language.callables import reached
from combinatorics.language.nodes import Aggregate, Arithmetic, Call, Conditional, Node
from combinatorics.language.series import calls
from combinatorics.language.series.expanding import DefiningEquation, Frame
from combinatorics.language.series_symbols import ByFormula, SeriesFunction
from combinatorics.runtime import budget

_TERMS = 16  # of a root, in which its first term at the number is sought
_is_under_way = ContextVar("a root is being expanded", default=False)


def check_signs(series: DefiningEquation, frame: Frame) -> None:
    """Refuse a series whose numbers change the sign of a root. `frame` is that of its formula."""
    names = calls.series_parameters(series.function)
    numbers = {name: number for name, number in series.values.items() if name in names}
    if not (series.names and any(numbers.values())) or _is_under_way.get():
        return
    roots: list[tuple[Node, Frame, int]] = []
    with suppress(InputError, Imprecise):  # the expansion itself will say what is wrong
        roots.extend(_roots(series.body, frame, numbers))
    budget.check()
    for base, inside, degree in roots:
        values = tuple(x for x in inside.values.items() if x[0] not in numbers)
        root = _root(series, base, degree, (*series.names, *numbers), values)
        if root and _is_negative(root, len(series.names), list(numbers.values())):
            raise _other_sign(series)


def _other_sign(series: DefiningEquation) -> InputError:
    return InputError(
        f"a root in {series.call} may have another sign than in the series in all its variables. "
        "Define this one by a formula of its own"
    )


def _roots(
    node: Node, frame: Frame, numbers: Mapping[str, Exact]
) -> Iterator[tuple[Node, Frame, int]]:
    """The base and the degree of each even root that has one of these numbers under it."""
    if node.names.isdisjoint(numbers):
        return
    parts = [(x, frame) for x in node.args]
    match node:
        case Call(arguments=(base,), meaning=SeriesFunction(name="sqrt")):
            yield base, frame, 2
        case Arithmetic("^", base, exponent) if not frame.is_series(exponent):
            if (degree := frame.number(exponent).denominator) % 2 == 0:
                yield base, frame, degree
        case Conditional(condition, then, otherwise):
            parts = [(then if frame.value(condition) else otherwise, frame)]
        case Aggregate("sum" | "product", "range" | "from") if node.variable not in numbers:
            parts = [(node.term, x) for x in frame.of_terms(node, frame.indices(node))]
        case Call(meaning=function) if isinstance(function, ByFormula):
            if function.takes == "number" and not calls.is_equation(function):
                parts = [(frame.expander.written_out(node), frame)]
        case _ if node.bound:
            return
    for part, inside in parts:
        yield from _roots(part, inside, numbers)


@lru_cache(maxsize=1024)
def _root(
    series: DefiningEquation,
    base: Node,
    degree: int,
    variables: tuple[str, ...],
    values: tuple[tuple[str, object], ...],
) -> Truncated | None:
    """In powers of the first variable, if the coefficients are rational functions of the others."""
    ring, expander = SeriesRing(len(variables), _TERMS, iterated=True), series.expander.afresh()
    functions = (x for x in reached(base.functions()) if isinstance(x, ByFormula))
    has_equation = any(map(calls.is_equation, functions))
    inner = ring._replace(iterated=not has_equation)
    token = _is_under_way.set(True)
    try:
        frame = Frame.of(expander, inner, expander.solver.lookup, variables, dict(values))
        found = frame.series(base).enclosure()
        if has_equation:  # it is known only by total degree, so its first part must be seen to end
            terms = found.monomials()
            first = min(terms, default=(0,))[: series.variables]
            if any(sum(x) > _TERMS - 4 for x in terms if x[: len(first)] == first):
                return ring.constant(-1)  # the sign is in doubt
            found = ring.polynomial(terms, EXACT)
        return found.power(Fraction(1, degree))
    except LimitError:
        raise
    except (InputError, Imprecise):
        return None
    finally:
        _is_under_way.reset(token)


def _is_negative(root: Truncated, first: int, numbers: list[Exact]) -> bool:
    """Whether it begins with a negative term, if the variables from the first on have numbers."""
    assert isinstance(root.poly, Multivariate)
    at: dict[str | int, fmpq] = {
        place: to_flint(number) for place, number in enumerate(numbers, first)
    }
    for degree in range(len(root.poly)):
        part = root.poly.shifted(-degree).truncated(1)
        top, bottom = part.top.subs(at), part.bottom.subs(at)
        if bottom.is_zero():
            break
        if not top.is_zero():
            return top.coeffs()[-1] * bottom.coeffs()[-1] < 0
    return False
