"""Terms for z3 that pass for Python numbers, so that the library's own code runs on them.

Where the code branches on a term, `Theory.paths` runs it again for each way the branch can go.
Unlike a `NumberTerm`, a `Term` is not expanded, so a printed proof shows it as its author wrote it.
"""

from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import TypeVar

from combinatorics.errors import UndefinedError
from proofs.core.argument import Excluded, Unproved
from proofs.smt.number_terms import NumberTerm
from proofs.smt.query_builder import QueryBuilder
from proofs.smt.truth_terms import all_of, any_of, applied, implication, negation

_MOST_PATHS = 500  # a loop that ends on a symbol would branch for ever
_MOST_DEGREE = 8  # a power is written out as a product, and z3 is weak on long ones
Result = TypeVar("Result")
Defined = TypeVar("Defined", bound="Term")
_Operator = Callable[["Term", object], "Term"]


def _name_of(key: Hashable) -> str:
    """What a reader would call the symbol with this key."""
    if isinstance(key, tuple):
        return "_".join(filter(None, map(_name_of, key)))
    name = key if isinstance(key, str) else getattr(key, "name", getattr(key, "__name__", ""))
    return str(name).strip("_<>")


class Theory(QueryBuilder):
    """A query whose facts are the instances of definitions that running some code has met."""

    def __init__(self) -> None:
        super().__init__()
        self.names: dict[str, str] = {}  # what a reader calls each symbol
        self._unfolded: set[str] = set()
        self._exponents: dict[str, Term] = {}
        self._script: list[bool] = []
        self._decided: dict[str, bool] = {}

    def lift(self, value: object, sort: str | None = None) -> "Term":
        if isinstance(value, bool):
            value = Term(self, str(value).lower(), "Bool")
        elif isinstance(value, int | Fraction):
            own = "Int" if isinstance(value, int) else "Real"
            value = Term(self, NumberTerm.of(value).written(own), own)
        elif not isinstance(value, Term):
            raise Unproved(f"z3 has no term for a {type(value).__name__}")
        if value.sort == "Bool" and sort in ("Int", "Real"):
            value = Term(self, f"(ite {value.text} 1 0)", "Int")
        if value.sort == "Int" and sort == "Real":
            value = Term(self, f"(to_real {value.text})", "Real")
        if sort not in (None, value.sort):
            raise Unproved(f"expected {sort}, found {value.sort}")
        return value

    def apply(self, key: Hashable, sort: str, *args: object, name: str = "") -> "Term":
        """An uninterpreted function, one for each key, at these arguments."""
        terms = [self.lift(arg) for arg in args]
        name, takes = name or _name_of(key), " ".join(term.sort for term in terms)
        symbol = self.symbol(key, name.replace("2^", "power"), takes, sort)
        self.names.setdefault(symbol, name)
        words = " ".join([symbol, *(term.text for term in terms)])
        return Term(self, f"({words})" if terms else symbol, sort)

    def define(self, term: "Defined", definition: Callable[[], object]) -> "Defined":
        """Record what `definition` says of `term`, once. Where it is undefined it says nothing."""
        if term.text not in self._unfolded:
            self._unfolded.add(term.text)
            self.assume(self.formula(definition, undefined=True)[0])
        return term

    def formula(self, run: Callable[[], object], undefined: bool = False) -> tuple[str, str]:
        """That `run` returns a true value or excludes the case; and that it does not exclude it."""
        true, met = [], []
        for condition, result in self.paths(run):
            if not isinstance(result, Excluded):
                value = undefined if isinstance(result, Exception) else result
                true.append(implication(condition, self.lift(value, "Bool").text))
                met.append(condition)
        return all_of(*true), any_of(*met)

    def paths(self, run: Callable[[], Result]) -> list[tuple[str, Result | Exception]]:
        """The condition and result of every way through `run`. Together they cover all cases."""
        outer = self._script, self._decided
        found: list[tuple[str, Result | Exception]] = []
        result: Result | Exception
        scripts: list[list[bool]] = [[]]
        while scripts:
            if len(found) > _MOST_PATHS:
                raise Unproved("too many cases")
            self._script, self._decided = (script := scripts.pop()), {}
            try:
                result = run()
            except (Excluded, UndefinedError, ZeroDivisionError) as stop:
                result = stop
            taken = list(self._decided.values())
            scripts += [[*taken[:i], False] for i in range(len(script), len(taken))]
            conditions = [text if way else negation(text) for text, way in self._decided.items()]
            found.append((all_of(*conditions), result))
        self._script, self._decided = outer
        return found

    def decide(self, text: str) -> bool:
        if (at := len(self._decided)) > _MOST_PATHS:
            raise Unproved("too many cases")
        return self._decided.setdefault(text, self._script[at] if at < len(self._script) else True)

    def power_of_two(self, exponent: object) -> "Term":
        """2^k, for k >= 0: it is 1 at 0, doubles at each step, and so grows with k."""
        k = self.lift(exponent, "Int")
        power, half = (self.apply("2^", "Int", x) for x in (k, k - 1))
        if k.text not in self._exponents:
            for j in self._exponents.values():
                for low, high in ((j, k), (k, j)):
                    grows = 2 * self.apply("2^", "Int", low) <= self.apply("2^", "Int", high)
                    self.assume(f"(=> (< (- 1) {low.text} {high.text}) {grows.text})")
            self._exponents[k.text] = k
        power.exponent = k
        return self.define(
            power, lambda: k < 0 or (power == 1 if k == 0 else (power == 2 * half) & (half >= 1))
        )


def _if_callable(x: object) -> Hashable:
    return x if callable(x) else None


def _operation(sign: str, result: str | None = None) -> tuple[_Operator, _Operator]:
    def apply(x: object, y: object, theory: Theory) -> "Term":
        sorts = {theory.lift(x).sort, theory.lift(y).sort}
        if sign in ("and", "or") or (sign in ("=", "distinct") and sorts in ({"Bool"}, {"Tree"})):
            sort = "Tree" if "Tree" in sorts else "Bool"
        else:
            sort = "Real" if "Real" in sorts or sign == "/" else "Int"
        text = applied(sign, [theory.lift(x, sort).text, theory.lift(y, sort).text])
        return Term(theory, text, result or sort)

    return (lambda x, y: apply(x, y, x.theory)), (lambda y, x: apply(x, y, y.theory))


class Term:
    __hash__ = None  # type: ignore[assignment]
    exponent: "Term | None" = None

    def __init__(self, theory: Theory, text: str, sort: str) -> None:
        self.theory, self.text, self.sort = theory, text, sort

    __add__, __radd__ = _operation("+")
    __sub__, __rsub__ = _operation("-")
    __mul__, __rmul__ = _operation("*")
    __and__, __rand__ = _operation("and")
    __or__, __ror__ = _operation("or")
    _over = _operation("/")[0]
    __lt__, __le__, __gt__, __ge__ = (
        _operation(sign, "Bool")[0] for sign in ("<", "<=", ">", ">=")
    )

    def __eq__(self, other: object) -> "Term":  # type: ignore[override]
        return _operation("=", "Bool")[0](self, other)

    def __ne__(self, other: object) -> "Term":  # type: ignore[override]
        return _operation("distinct", "Bool")[0](self, other)

    def __bool__(self) -> bool:
        return self.theory.decide(self.text if self.sort == "Bool" else (self != 0).text)

    def __neg__(self) -> "Term":
        return 0 - self

    def __abs__(self) -> "Term":
        return Term(self.theory, f"(abs {(self + 0).text})", (self + 0).sort)

    def __truediv__(self, divisor: object) -> "Term":
        if divisor == 0:
            raise ZeroDivisionError
        return self._over(divisor)

    def __rtruediv__(self, dividend: object) -> "Term":
        return self.theory.lift(dividend) / self

    def _by_constant(self, sign: str, divisor: object) -> "Term":
        if type(divisor) is not int or divisor < 1:  # only then do Python and z3 round alike
            raise Unproved("z3 divides by positive constants only")
        return Term(self.theory, f"({sign} {self.theory.lift(self, 'Int').text} {divisor})", "Int")

    def __floordiv__(self, divisor: object) -> "Term":
        return self._by_constant("div", divisor)

    def __mod__(self, divisor: object) -> "Term":
        """Modulo 2^j, the remainder is the last j binary digits."""
        if (j := getattr(divisor, "exponent", None)) is None:
            return self._by_constant("mod", divisor)
        rest = self.theory.apply("% 2^", "Int", self, j)
        higher = self.theory.apply("% 2^", "Int", self // 2, j - 1)
        return self.theory.define(
            rest, lambda: j < 0 or rest == (0 if j == 0 else self % 2 + 2 * higher)
        )

    def __pow__(self, exponent: object) -> "Term | int":
        if type(exponent) is not int or not 0 <= exponent <= _MOST_DEGREE:
            raise Unproved("z3 takes small constant exponents only")
        return self * self ** (exponent - 1) if exponent else 1

    def __rlshift__(self, one: object) -> "Term":
        if type(one) is not int or one != 1:
            raise Unproved("z3 knows 1 << k only")
        return self.theory.power_of_two(self)

    def raise_to(self, base: object) -> "Term":
        if type(base) is not int or base != 2:
            raise Unproved("z3 knows powers of 2 only")
        return 1 << self if self >= 0 else 1 / (1 << -self)

    def __floor__(self) -> "Term":
        return Term(self.theory, f"(to_int {self.theory.lift(self, 'Real').text})", "Int")

    def __ceil__(self) -> "Term":
        return -(-self).__floor__()

    def bit_length(self) -> "Term":
        """As Python defines it: 0 for 0, and for x >= 1 the k with 2^(k-1) <= x < 2^k."""
        k = self.theory.apply("bit_length", "Int", self.theory.lift(self, "Int"))
        between = (k >= 1) & (1 << (k - 1) <= self) & (self < 1 << k)
        return self.theory.define(k, lambda: self < 0 or (k == 0 if self == 0 else between))

    def iterate(self, step: Callable[..., object], first: object, *fixed: object) -> "Term":
        """`numbers.iterate`, as a function defined by recursion on the number of steps."""
        start = self.theory.lift(first)
        key = step, tuple(map(_if_callable, fixed))
        data = [start, *(x for x in fixed if not callable(x))]
        name = f"sum_of_{_name_of(key[1])}" if _name_of(step) == "add_term" else ""
        last, before = (
            start.like(self.theory.apply(key, start.sort, *data, i, name=name))
            for i in (self, self - 1)
        )

        def definition() -> Term:
            value = step(before, self, *fixed) if self >= 1 else start
            return last == self.theory.lift(value, start.sort)  # no integer equals a true fraction

        return self.theory.define(last, definition)

    def like(self, term: "Term") -> "Term":
        """`term` as an object of this one's class."""
        return term
