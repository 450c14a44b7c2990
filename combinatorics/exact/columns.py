"""Columns: arrays that pass for one exact number, so that ordinary code runs on many cases at once.

A `NumberColumn` holds machine words while a bound shows that nothing can overflow, and Python's
numbers after that. A `FractionColumn` holds numerators and denominators as two of those. Where code
branches and the rows disagree, a column raises `Diverged`; `vectorise` then runs each side alone.

>>> n = NumberColumn.of([1, 2, 2**40])
>>> (n * n / 2).tolist()
[Fraction(1, 2), 2, 604462909807314587353088]
"""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import repeat
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from combinatorics.exact.numbers import Number, divide, fraction_total, total, total_in_blocks
from combinatorics.exact.scalar import Scalar

Array = NDArray[Any]
Rows = Array | slice | list[int]
Binary = Callable[[Any, Any], Any]
ROOM = 2**62
_SMALL = 36
_MOST_BITS = 2**16  # in a power


class Diverged(BaseException):
    """The rows disagree. Not an Exception, so that no `except` in a toll can swallow it."""

    def __init__(self, mask: Array) -> None:
        self.mask = mask


def _arithmetic(apply: Binary, bound: Callable[[int, int], int], swap: bool = False) -> Binary:
    def method(self: "NumberColumn", other: Any) -> Any:
        if isinstance(other, FractionColumn | Fraction) and self.integral:
            return (
                apply(other, FractionColumn(self, 1))
                if swap
                else apply(FractionColumn(self, 1), other)
            )
        if isinstance(other, FractionColumn):
            other = NumberColumn.of(other.tolist(), integral=False)
        x, y = (_wrap(other), self) if swap else (self, _wrap(other))
        if x.bound is not None and y.bound is not None:
            size = bound(x.bound, y.bound)
            if size >= ROOM:
                size = bound(x.tight(), y.tight())
            if size < ROOM:
                return NumberColumn(apply(x.array, y.array), size)
        result = apply(x.array.astype(object), y.array.astype(object))
        if result.dtype == bool:
            return NumberColumn(result, 1)
        if not (x.integral and y.integral) and float in map(type, result):
            raise TypeError("floats are not exact")
        return NumberColumn(result, None, x.integral and y.integral)

    return method


def _pair(apply: Binary, bound: Callable[[int, int], int]) -> tuple[Binary, Binary]:
    return _arithmetic(apply, bound), _arithmetic(apply, bound, swap=True)


def _dividing(apply: Binary) -> Binary:
    def checked(x: Any, y: Any) -> Any:
        if isinstance(y, np.ndarray) and not y.all():
            raise ZeroDivisionError
        return apply(x, y)

    return checked


def _shifted(x: Any, y: Any) -> Any:
    if y.min() < 0 or y.max() > 10**5:
        raise ValueError("shift out of range")
    return x << y


def _wrap(value: Scalar) -> "NumberColumn":
    if isinstance(value, NumberColumn):
        return value
    if isinstance(value, int) and abs(value) < ROOM:
        return NumberColumn(np.array([value], dtype=np.int64), abs(value))
    if type(value) is float:
        raise TypeError("floats are not exact")
    return NumberColumn.of([value])


class _ColumnBase:
    """What the two kinds of column share."""

    __slots__ = ()
    __array_ufunc__ = None
    __hash__ = None  # type: ignore[assignment]

    def __array__(self, *args: object, **options: object) -> Array:
        raise TypeError("numpy's own functions could overflow")

    def __pos__(self) -> Self:
        return self

    def distinctly(self, function: Callable[..., Scalar], args: Sequence[Scalar]) -> "Column":
        """`function` on each row of the arguments, called once for each distinct row."""
        first, places = groups([x for x in args if isinstance(x, Column)])
        lists = (x.take(first).tolist() if isinstance(x, Column) else repeat(x) for x in args)
        return column(list(map(function, *lists))).take(places)


class NumberColumn(_ColumnBase):
    __slots__ = ("array", "bound", "integral")

    def __init__(self, array: Array, bound: int | None, integral: bool = True) -> None:
        """`bound` is at least every |entry| of an int64 array, and None for an object array."""
        self.array = array.astype(np.int64) if array.dtype == bool else array
        self.bound, self.integral = bound, integral

    @staticmethod
    def of(values: Sequence[Any] | Array, integral: bool | None = None) -> "NumberColumn":
        if isinstance(values, np.ndarray) and values.dtype != object:
            words = NumberColumn(values.astype(np.int64, copy=False), 0)
            words.tight()
            return words
        if integral is None:
            integral = set(map(type, values)) <= {int, bool}
        if integral and (size := max(map(abs, values), default=0)) < ROOM:
            return NumberColumn(np.array(values, dtype=np.int64), size)
        return NumberColumn(np.fromiter(values, dtype=object, count=len(values)), None, integral)

    def tight(self) -> int:
        self.bound = max(int(self.array.max(initial=0)), -int(self.array.min(initial=0)))
        return self.bound

    @property
    def size(self) -> int:
        return len(self.array)

    def take(self, where: Rows) -> "NumberColumn":
        return NumberColumn(self.array[where], self.bound, self.integral)

    def tolist(self) -> list[Any]:
        return self.array.tolist()  # type: ignore[no-any-return]

    def floats(self) -> Array:
        return self.array.astype(float)

    def total(self) -> Number:
        if self.bound is not None and self.bound * self.size < ROOM:
            return int(self.array.sum())
        return total(self.tolist())

    def extreme(self, name: str, other: Scalar) -> "NumberColumn | None":
        """The "min" or "max" in each row, without a branch; None unless all are integers."""
        if not isinstance(other, int | NumberColumn) or not (
            self.integral and _wrap(other).integral
        ):
            return None
        return _arithmetic(np.minimum if name == "min" else np.maximum, max)(self, other)  # type: ignore[no-any-return]

    def __bool__(self) -> bool:
        true = np.count_nonzero(self.array)
        if 0 < true < self.size:
            raise Diverged(self.array != 0)
        return bool(true)

    def __index__(self) -> int:
        if not (same := self.array == self.array[0]).all():
            raise Diverged(same)
        return operator.index(self.array[0])

    __add__, __radd__ = _pair(operator.add, operator.add)
    __sub__, __rsub__ = _pair(operator.sub, operator.add)
    __mul__, __rmul__ = _pair(operator.mul, lambda x, y: max(x * y, x, y))
    __floordiv__, __rfloordiv__ = _pair(_dividing(operator.floordiv), max)
    __mod__, __rmod__ = _pair(_dividing(operator.mod), max)
    __and__, __rand__ = _pair(operator.and_, lambda x, y: 2 * max(x, y))
    __or__, __ror__ = _pair(operator.or_, lambda x, y: 2 * max(x, y))
    __xor__, __rxor__ = _pair(operator.xor, lambda x, y: 2 * max(x, y))
    __lshift__, __rlshift__ = _pair(_shifted, lambda x, y: max(x, 1) << min(y, 64))
    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = (
        _arithmetic(getattr(operator, name), lambda x, y: 1)
        for name in ("eq", "ne", "lt", "le", "gt", "ge")
    )

    def __rshift__(self, places: Any) -> Any:
        return self // (1 << places)

    def __neg__(self) -> "NumberColumn":
        return NumberColumn(-self.array, self.bound, self.integral)

    def __abs__(self) -> "NumberColumn":
        return NumberColumn(abs(self.array), self.bound, self.integral)

    def __truediv__(self, other: Scalar) -> Any:
        if not self.integral:
            return self * divide(1, other)
        return FractionColumn(self, 1) / other

    def __rtruediv__(self, other: Scalar) -> Scalar:
        return other * (1 / FractionColumn(self, 1))

    def __pow__(self, exponent: Any) -> Any:
        exponent = operator.index(exponent)
        if abs(exponent) > 64 or self._bits() * abs(exponent) > _MOST_BITS:
            raise ValueError("left to the guarded scalar code")
        result = self if exponent else 1
        for _ in range(abs(exponent) - 1):
            result = result * self
        return result if exponent >= 0 else 1 / result

    def _bits(self) -> int:
        if self.bound is not None or not self.integral:
            return 64
        return int(abs(self.array).max(initial=0)).bit_length()

    def __floor__(self) -> Scalar:
        return FractionColumn(self, 1).top

    __ceil__ = __floor__

    def bit_count(self) -> "NumberColumn":
        if self.bound is None:
            return NumberColumn.of([x.bit_count() for x in self.array])
        return NumberColumn(np.bitwise_count(self.array).astype(np.int64), 64)

    def bit_length(self) -> "NumberColumn":
        if self.bound is None:
            return NumberColumn.of([x.bit_length() for x in self.array])
        return NumberColumn(np.searchsorted(1 << np.arange(63), abs(self.array), side="right"), 64)


def _cross(apply: Binary, keeps_bottom: bool) -> Binary:
    """An operation on two fractions, done on their tops over a common bottom."""

    def method(self: "FractionColumn", other: Scalar) -> Scalar:
        other = FractionColumn.of(other)
        if isinstance(self.bottom, int) and isinstance(other.bottom, int):
            scale = Fraction(self.bottom, other.bottom)
            mine, theirs = scale.denominator, scale.numerator
        else:
            mine, theirs = other.bottom, self.bottom
        result = apply(self.top * mine, other.top * theirs)
        return FractionColumn(result, self.bottom * mine) if keeps_bottom else result

    return method


class FractionColumn(_ColumnBase):
    """Fractions top / bottom, not reduced. Each is a column or an int; the bottom is positive."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: Any, bottom: Any) -> None:
        if not (isinstance(top, int) or (isinstance(top, NumberColumn) and top.integral)):
            raise TypeError("not a rational number")
        self.top, self.bottom = top, bottom

    @staticmethod
    def of(value: Scalar) -> "FractionColumn":
        if isinstance(value, Fraction):
            return FractionColumn(value.numerator, value.denominator)
        return value if isinstance(value, FractionColumn) else FractionColumn(value, 1)

    @property
    def size(self) -> int:
        return max(
            (x.size for x in (self.top, self.bottom) if isinstance(x, NumberColumn)), default=1
        )

    def parts(self) -> list[Array]:
        return [np.broadcast_to(_wrap(x).array, self.size) for x in (self.top, self.bottom)]

    def take(self, where: Rows) -> "FractionColumn":
        return FractionColumn(
            *(x if isinstance(x, int) else x.take(where) for x in (self.top, self.bottom))
        )

    def reduced(self) -> "Column":
        """In lowest terms, so that equal fractions look alike."""
        top, bottom = self.parts()
        is_long = object in (top.dtype, bottom.dtype)  # numpy's own would swallow Ctrl-C on those
        common = (np.frompyfunc(math.gcd, 2, 1) if is_long else np.gcd)(top, bottom)
        top, bottom = top // common, bottom // common
        if (bottom == 1).all():
            return NumberColumn.of(top, integral=True)
        return FractionColumn(
            NumberColumn.of(top, integral=True), NumberColumn.of(bottom, integral=True)
        )

    def tolist(self) -> list[Any]:
        return list(map(divide, *(part.tolist() for part in self.parts())))

    def floats(self) -> Array:
        top, bottom = self.parts()
        return (top / bottom).astype(float, copy=False)

    def total(self) -> Number:
        top, bottom = self.parts()
        if len(top) <= 2**16:
            return fraction_total(top.tolist(), bottom.tolist())
        blocks = (slice(i, i + 2**16) for i in range(0, len(top), 2**16))
        return total_in_blocks((top[x].tolist(), bottom[x].tolist()) for x in blocks)

    def __bool__(self) -> bool:
        return bool(self.top)

    __add__ = __radd__ = _cross(operator.add, True)
    __sub__, __mod__ = _cross(operator.sub, True), _cross(operator.mod, True)
    __rsub__ = _cross(lambda x, y: y - x, True)
    __eq__, __ne__, __lt__, __le__, __gt__, __ge__, __floordiv__ = (
        _cross(getattr(operator, name), False)
        for name in ("eq", "ne", "lt", "le", "gt", "ge", "floordiv")
    )

    def __mul__(self, other: Scalar) -> "FractionColumn":
        other = FractionColumn.of(other)
        return FractionColumn(self.top * other.top, self.bottom * other.bottom)

    __rmul__ = __mul__

    def __truediv__(self, other: Scalar) -> "FractionColumn":
        other = FractionColumn.of(other)
        if other.top > 0:
            if isinstance(top := other.top, NumberColumn) and top.bound and top.tight() <= _SMALL:
                common = math.lcm(*range(1, top.bound + 1))  # one bottom for all keeps sums short
                shares = NumberColumn.of([common // max(i, 1) for i in range(top.bound + 1)])
                return self * FractionColumn(shares.take(top.array) * other.bottom, common)
            return self * FractionColumn(other.bottom, other.top)
        if other.top < 0:
            return self * FractionColumn(-other.bottom, -other.top)
        raise ZeroDivisionError

    def __rtruediv__(self, other: Scalar) -> "FractionColumn":
        return FractionColumn.of(other) / self

    def __pow__(self, exponent: Any) -> Any:
        if (exponent := operator.index(exponent)) < 0:
            return (1 / self) ** -exponent
        return divide(self.top**exponent, self.bottom**exponent)

    def __neg__(self) -> "FractionColumn":
        return FractionColumn(-self.top, self.bottom)

    def __abs__(self) -> "FractionColumn":
        return FractionColumn(abs(self.top), self.bottom)

    def __floor__(self) -> Any:
        return self.top // self.bottom

    def __ceil__(self) -> Any:
        return -(-self.top // self.bottom)


Column = NumberColumn | FractionColumn


def column(values: Sequence[Any]) -> Column:
    """A list of exact numbers as a column of the kind that suits them."""
    kinds = set(map(type, values))
    if Fraction in kinds and kinds <= {Fraction, int, bool}:
        tops, bottoms = [x.numerator for x in values], [x.denominator for x in values]
        return FractionColumn(NumberColumn.of(tops), NumberColumn.of(bottoms))
    return NumberColumn.of(values)


def objects(values: Iterable[object]) -> Array:
    return np.fromiter(values, dtype=object)


def groups(columns: Sequence[Column]) -> tuple[Array, Array]:
    """One row for each distinct tuple of values; and for every row, the number of its tuple."""
    size = max(part.size for part in columns)
    keys, room = np.zeros(size, dtype=np.int64), 1
    for part in columns:
        if isinstance(part, FractionColumn):
            part = _wrap(part.top) if isinstance(part.bottom, int) else part.reduced()
        for array in part.parts() if isinstance(part, FractionColumn) else [_wrap(part).array]:
            if array.dtype == object or np.ptp(array) >= 2**30:
                seen: dict[object, int] = {}
                array = np.array([seen.setdefault(x, len(seen)) for x in array.tolist()])
            if room >= 2**31:
                keys, room = np.unique(keys, return_inverse=True)[1], size
            width = int(np.ptp(array)) + 1
            keys, room = keys * width + (array - array.min()), room * width
    if room > 4 * size + 1000:
        _, first, places = np.unique(keys, return_index=True, return_inverse=True)
        return first, places
    first = np.full(room, -1)
    first[keys[::-1]] = np.arange(size - 1, -1, -1)
    return first[first >= 0], (np.cumsum(first >= 0) - 1)[keys]
