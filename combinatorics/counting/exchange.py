"""Exchange arguments: proofs that the caterpillar or the maximally balanced tree is optimal.

Let V(n) be the sum of the tolls f on the special tree, and call G(a, b) = V(a) + V(b) + f(a, b)
- V(a + b) the *gap* of a split. By induction at the root, the special tree is a minimum if no gap
is negative, and the only one if all gaps but its own are positive. Each argument below writes a
gap as gaps of smaller splits plus a *gain* that is made of a few tolls. The sign of the gain is
read off its coefficients, and the gap is computed at the finitely many splits where that fails.
"""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache, partial, reduce
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from combinatorics.errors import InputError
from combinatorics.exact.cones import Form, Unreadable, X, Y, exceptions, uncut
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import Fold, toll_at
from combinatorics.language.analysis import primitive
from combinatorics.language.nodes import (
    Node,
)
from combinatorics.language.recurrences import Defined
from combinatorics.trees.special import SPLITS

S = TypeVar("S", int, Form)
Gain = Callable[[Callable[[Any, Any], Any], Any, Any], Any]
SIGNS = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}
_ARITHMETIC: dict[str, Callable[..., Form]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": lambda x, y: x - y * (x // y),
    "^": lambda x, y: x ** y.whole(),
    "negate": operator.neg,
    "floor": lambda x: x // 1,
    "ceil": lambda x: -(-x // 1),
    "abs": lambda x: _greater(x, -x),
    "max": lambda *xs: reduce(_greater, xs),
    "min": lambda *xs: -reduce(_greater, (-x for x in xs)),
    "log2": Form.log2,
    "binomial": lambda x, k: _binomial(x, k.whole()),
}
_ALL_UP_TO, _FARTHEST = 9, 400  # leaves, for the gaps that are computed


def _greater(x: Form, y: Form) -> Form:
    if 1 not in (difference := x - y).signs():
        return y
    return x if difference.has_sign(0, 1) else y


def _binomial(x: Form, k: int) -> Form:
    if k < 0:
        return Form.of(0)
    return math.prod((x - i for i in range(k)), start=Form.of(1)) / math.factorial(k)


def _is_true(node: Node, values: Mapping[str, Form]) -> bool:
    if node.kind == "compare":
        sides = pairwise(form(arg, values) for arg in node.args)
        pairs = zip(sides, node.words, strict=True)
        return all((x - y).has_sign(*SIGNS[sign]) for (x, y), sign in pairs)
    parts = (_is_true(arg, values) for arg in node.args)
    match node.kind:
        case "truth":
            return bool(node.value)
        case "and" | "or" | "not":
            return all(parts) if node.kind == "and" else any(parts) == (node.kind == "or")
        case "implies":
            return not next(parts) or next(parts)
        case "iff":
            return next(parts) == next(parts)
    raise Unreadable


def form(node: Node, values: Mapping[str, Form]) -> Form:
    """A formula on forms. It has a result only if it is defined for all x and y."""
    match node.kind:
        case "number":
            return Form.of(node.value)
        case "name" if node.name in values:
            return values[node.name]
        case "indicator":
            return Form.of(int(_is_true(node.args[0], values)))
        case "if":
            return form(node.args[1 if _is_true(node.args[0], values) else 2], values)
    if isinstance(used := node.function, Defined) and type(used) is Defined:
        if not used.is_recursive:
            args = (form(arg, values) for arg in node.args)
            return form(used.body, dict(zip(used.parameters, args, strict=True)))
    if not (operation := _ARITHMETIC.get(primitive(node))):
        raise Unreadable
    return operation(*(form(arg, values) for arg in node.args))


def _halves(n: S) -> tuple[S, S]:
    return (n + 1) // 2, n // 2


def crossing_halves(f: Callable[[S, S], Scalar], a: S, b: S) -> Scalar:
    """G(a, b) - G(ceil(a/2), floor(b/2)) - G(floor(a/2), ceil(b/2)) for mb, if a - 2 >= b >= 2."""
    (a1, a2), (b1, b2) = _halves(a), _halves(b)
    return f(a, b) + f(a1, a2) + f(b1, b2) - f(*_halves(a + b)) - f(a1, b2) - f(a2, b1)


def _sinking_a_leaf(f: Callable[[S, S], Scalar], a: S, b: S) -> Scalar:
    """G(a, 1) - G(floor(a/2), 1) for mb, if a >= 3."""
    return f(a, b) + f(*_halves(a)) - f(*_halves(a + b)) - f(a // 2, b)


def _adding_a_leaf(f: Callable[[S, S], Scalar], a: S, b: S) -> Scalar:
    """G(a, b) - G(a, b - 1) for the caterpillar, if b >= 2."""
    one = b * 0 + 1
    return f(a, b) + f(b - 1, one) - f(a, b - 1) - f(a + b - 1, one)


def _whole_gap(f: Callable[[Form, Form], Form], a: Form, b: Form) -> Form:
    """G(a, b) for the caterpillar, if f(m, 1) is a polynomial: by Newton's formula for its sum."""
    if not (along := uncut(lambda: f(X + 1, Form.of(1)))) or along.degree is None:
        raise Unreadable
    row, gap = [f(Form.of(m), Form.of(1)) for m in range(1, along.degree + 2)], f(a, b)
    for k in range(1, along.degree + 2):
        gap += row[0] * (_binomial(a - 1, k) + _binomial(b - 1, k) - _binomial(a + b - 1, k))
        row = [Form.of((y - x).constant or 0) for x, y in pairwise(row)]
    return gap


class _Way(NamedTuple):
    """The gain must not be negative in the cases `weak`, and must be positive in those `strict`.

    Then a gap that is not the tree's own rests on a smaller one like it, or has a positive gain,
    or has at most _ALL_UP_TO leaves.
    """

    name: str
    tree: str
    weak: list[tuple[Gain, Form, Form]]
    strict: tuple[Gain, Form, Form]


@cache
def _ways() -> tuple[_Way, ...]:
    one, two = Form.of(1), Form.of(2)
    by_parity: list[tuple[Gain, Form, Form]] = [
        *((crossing_halves, (X + Y) * 2 + b + d, Y * 2 + b) for b in (2, 3) for d in (2, 3)),
        *((_sinking_a_leaf, X * 2 + a, one) for a in (3, 4)),
    ]
    inside = X + Y + 2, Y + 2
    return (
        _Way("halves", "mb", by_parity, (crossing_halves, Y * 2 + 4, Y * 2 + 2)),
        _Way("leaf", "caterpillar", [(_adding_a_leaf, *inside)], (_adding_a_leaf, X + 2, two)),
        _Way("closed form", "caterpillar", [(_whole_gap, *inside)], (_whole_gap, *inside)),
    )


class Exchange(NamedTuple):
    """The special `tree` is optimal, perhaps `alone`, by the argument called `way`.

    The gap was computed, and not derived, at the splits with at most `computed_to` leaves.
    """

    tree: str
    alone: bool
    way: str
    computed_to: int

    @property
    def moves(self) -> str:
        """What is exchanged, in a few words."""
        if self.tree == "mb":
            return "crossing the halves of the two subtrees"
        return "moving the leaves of the smaller subtree to the top"

    def cases(self) -> list[tuple[Gain, Form, Form, bool]]:
        """Each gain, the splits at which it was shown not to be negative, and whether not 0."""
        (way,) = (way for way in _ways() if way.name == self.way)
        return [*((*case, False) for case in way.weak), *[(*way.strict, True)] * self.alone]


class _Gaps:
    """The gaps of one special tree, for the least sum of sign * toll."""

    def __init__(self, fold: Fold, sign: int, tree: str) -> None:
        self._fold, self._sign, self._split = fold, sign, SPLITS[tree]
        self._values: list[Scalar] = [0, 0]

    def _joined(self, a: int, b: int) -> Scalar:
        return self._values[a] + self._values[b] + self._sign * toll_at(self._fold, a, b)

    def signs(self, splits: Iterator[tuple[int, int]]) -> tuple[bool, bool, int]:
        """Whether no gap is negative, whether none is 0 but the tree's own, and the most leaves."""
        alone, most = True, 0
        for a, b in splits:
            if (most := max(most, a + b)) > _FARTHEST:
                raise Unreadable
            for n in range(len(self._values), most + 1):
                self._values.append(self._joined(*self._split(n)))
            if (value := self._joined(a, b)) < self._values[a + b]:
                return False, False, most
            alone = alone and (value != self._values[a + b] or (a, b) == self._split(a + b))
        return True, alone, most


def _by(way: _Way, fold: Fold, toll: Node, sign: int) -> Exchange | None:
    def f(a: Form, b: Form) -> Form:
        value = form(toll, {"a": a, "b": b, "n": a + b})
        return value if sign > 0 else -value

    def open_splits(
        cases: list[tuple[Gain, Form, Form]], signs: tuple[int, ...]
    ) -> Iterator[tuple[int, int]]:
        for gain, a, b in cases:
            yield from exceptions(partial(gain, f), a, b, signs)

    gaps = _Gaps(fold, sign, way.tree)
    small = ((n - b, b) for n in range(2, _ALL_UP_TO + 1) for b in range(1, n // 2 + 1))
    optimal, alone, _ = gaps.signs(small)
    if not optimal:
        return None
    optimal, still_alone, most = gaps.signs(open_splits(way.weak, (0, 1)))
    if not optimal:
        return None
    try:
        _, alone, further = gaps.signs(open_splits([way.strict], (1,))) if alone else (0, False, 0)
    except Unreadable:
        alone, further = False, 0
    return Exchange(way.tree, alone and still_alone, way.name, max(_ALL_UP_TO, most, further))


@lru_cache(maxsize=512)
def exchange(fold: Fold, sign: int, tree: str) -> Exchange | None:
    """The proof that a special tree has the least sum of sign * toll for every n, if one is found.

    It also shows that the toll is defined at every split. It takes a few milliseconds.

    >>> from combinatorics.indices.table import built_in
    >>> exchange(built_in("cophenetic"), 1, "mb")
    Exchange(tree='mb', alone=True, way='halves', computed_to=9)
    """
    best = None
    for way in _ways():
        if way.tree == tree and (toll := fold.toll_node) and not (best and best.alone):
            try:
                best = _by(way, fold, toll, sign) or best
            except (Unreadable, InputError):
                continue
    return best


def exceptional_splits(formula: Node, signs: tuple[int, ...]) -> Iterator[tuple[int, int]]:
    """Outside these few splits, a formula in a, b and n is defined and has one of the signs."""
    return exceptions(
        lambda a, b: form(formula, {"a": a, "b": b, "n": a + b}), X + Y + 1, Y + 1, signs
    )
