"""Exchange arguments: proofs that the caterpillar or the maximally balanced tree is optimal.

Let V(n) be the sum of the tolls f on the special tree, and call G(a, b) = V(a) + V(b) + f(a, b)
- V(a + b) the *gap* of a split. By induction at the root, the special tree is a minimum if no gap
is negative, and the only one if all gaps but its own are positive. Each argument below writes a
gap as gaps of smaller splits plus a *gain* that is made of a few tolls. The sign of the gain is
read off its coefficients, and the gap is computed at the finitely many splits where that fails.

For the toll f(a, b) = -(a + b), say, moving one leaf of the smaller subtree to the top gives
G(a, b) = G(a, b - 1) + (a - 1). So the caterpillar alone has the greatest Sackin index.
"""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from combinatorics.algebra.cones import Piece, SignedForm, Unreadable, X, Y, uncut
from combinatorics.counting.optima.toll_signs import form, pieces_of
from combinatorics.errors import InputError
from combinatorics.exact.interpolation import forward_differences
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.fold import A, B, Fold, toll_at
from combinatorics.language import Constant, Node, joined, parsed, substituted
from combinatorics.runtime import budget
from combinatorics.trees.special import SPLITS

ALL_UP_TO = 9  # leaves, up to which every gap is computed
_FARTHEST = 400  # leaves, for the gap at a split where the gain has no evident sign
Split = tuple[str, str]  # formulas in a and b


class Identity(NamedTuple):
    """For the splits in its `scope`, G(a, b) is the gaps at the `smaller` splits plus the gain.

    The gain is the tolls at the splits `gained`, less those at the splits `lost`.
    """

    scope: str
    smaller: tuple[Split, ...]
    gained: tuple[Split, ...]
    lost: tuple[Split, ...]


_HALVES_OF_A, _HALVES_OF_B = ("(a + 1)//2", "a//2"), ("(b + 1)//2", "b//2")
_HALVES_OF_N = "(a + b + 1)//2", "(a + b)//2"
_CROSSED = ("(a + 1)//2", "b//2"), ("a//2", "(b + 1)//2")
EXCHANGING_HALVES = Identity(
    "a - 2 >= b >= 2",
    _CROSSED,
    gained=(("a", "b"), _HALVES_OF_A, _HALVES_OF_B),
    lost=(_HALVES_OF_N, *_CROSSED),
)
SINKING_A_LEAF = Identity(
    "a >= 3 and b == 1",
    (("a//2", "1"),),
    gained=(("a", "1"), _HALVES_OF_A),
    lost=(("a//2 + 1", "(a + 1)//2"), ("a//2", "1")),
)
MOVING_A_LEAF = Identity(
    "a >= b >= 2",
    (("a", "b - 1"),),
    gained=(("a", "b"), ("b - 1", "1")),
    lost=(("a", "b - 1"), ("a + b - 1", "1")),
)
# If f(m, 1) is a polynomial then so is V, and the whole gap serves as the gain.
WHOLE_GAP = Identity("a >= b >= 2", (), gained=(("a", "b"),), lost=())


class _Region(NamedTuple):
    """The splits (a, b) for all natural x and y, at which an identity is used."""

    identity: Identity
    a: SignedForm
    b: SignedForm


class _ExchangePlan(NamedTuple):
    """The gain must not be negative in the regions `weak`, and be positive in the `strict` one.

    Then a gap that is not the tree's own rests on a smaller one like it, or has a positive gain,
    or has at most ALL_UP_TO leaves.
    """

    tree: str
    weak: list[_Region]
    strict: _Region


@cache
def _plans() -> tuple[_ExchangePlan, ...]:
    by_parity = [
        *(
            _Region(EXCHANGING_HALVES, (X + Y) * 2 + b + d, Y * 2 + b)
            for b in (2, 3)
            for d in (2, 3)
        ),
        *(_Region(SINKING_A_LEAF, X * 2 + a, SignedForm.of(1)) for a in (3, 4)),
    ]
    moving, whole = (_Region(x, X + Y + 2, Y + 2) for x in (MOVING_A_LEAF, WHOLE_GAP))
    return (
        _ExchangePlan("mb", by_parity, _Region(EXCHANGING_HALVES, Y * 2 + 4, Y * 2 + 2)),
        _ExchangePlan("caterpillar", [moving], _Region(MOVING_A_LEAF, X + 2, SignedForm.of(2))),
        _ExchangePlan("caterpillar", [whole], whole),
    )


@cache
def _size(text: str) -> Node:
    return parsed(text, "a", "b")


def _toll_at(toll: Node, split: Split) -> Node:
    a, b = map(_size, split)
    return substituted(toll, {"a": a, "b": b, "n": a + b})


def on_caterpillar(toll: Node) -> Node:
    """V(n) as a polynomial, by Newton's formula. It is `Unreadable` unless f(m, 1) is one."""
    along = uncut(lambda: form(toll, {"a": X + 1, "b": SignedForm.of(1), "n": X + 2}))
    if along is None or along.degree is None:
        raise Unreadable
    differences = forward_differences(along.at(x, 0) for x in range(along.degree + 1))
    terms = (
        Constant(c) * parsed(f"binomial(n - 1, {k})", "n")
        for k, c in enumerate(differences, 1)
        if c
    )
    return joined("+", terms, Constant(0))


@lru_cache(maxsize=256)
def gain(identity: Identity, toll: Node) -> Node:
    """The gain of an identity for one toll, as a formula in a and b."""
    gained = [_toll_at(toll, split) for split in identity.gained]
    lost = [_toll_at(toll, split) for split in identity.lost]
    if identity == WHOLE_GAP:
        value = on_caterpillar(toll)
        gained += [substituted(value, {"n": size}) for size in (A, B)]
        lost.append(substituted(value, {"n": A + B}))
    return joined("-", [joined("+", gained), *lost])


class Certificate(NamedTuple):
    """The gain of an identity on one piece of the splits. It is not 0 there if it `is_strict`."""

    identity: Identity
    piece: Piece
    is_strict: bool


class Exchange(NamedTuple):
    """The special `tree` is optimal, and perhaps `alone`, as the `certificates` show.

    The gap was computed at all splits with up to ALL_UP_TO leaves, and at each piece of a
    certificate that is a single split.
    """

    tree: str
    alone: bool
    certificates: tuple[Certificate, ...]


class _Gaps:
    """The gaps of one special tree, for the least sum of sign * toll."""

    def __init__(self, fold: Fold, sign: int, tree: str) -> None:
        self._fold, self._sign, self._split = fold, sign, SPLITS[tree]
        self._values: list[Scalar] = [0, 0]
        self.has_tie = False  # whether a gap so far was 0, at a split that is not the tree's own

    def _joined(self, a: int, b: int) -> Scalar:
        return self._values[a] + self._values[b] + self._sign * toll_at(self._fold, a, b)

    def check(self, a: int, b: int) -> None:
        """Raise `Unreadable` if the gap of this split is negative, or too far to compute."""
        if a + b > _FARTHEST:
            raise Unreadable
        for n in range(len(self._values), a + b + 1):
            self._values.append(self._joined(*self._split(n)))
        value, best = self._joined(a, b), self._values[a + b]
        if value < best:
            raise Unreadable
        if value == best and (a, b) != self._split(a + b):
            self.has_tie = True


def _certified(
    regions: Iterable[_Region], toll: Node, sign: int, gaps: _Gaps, is_strict: bool
) -> Iterator[Certificate]:
    signs = (sign,) if is_strict else (0, sign)
    for identity, a, b in regions:
        for piece in pieces_of(gain(identity, toll), a, b, signs):
            if piece.value is None:
                gaps.check(*piece.pair)
            yield Certificate(identity, piece, is_strict)


def _carried_out(plan: _ExchangePlan, fold: Fold, toll: Node, sign: int) -> Exchange:
    gaps = _Gaps(fold, sign, plan.tree)
    for n in range(2, ALL_UP_TO + 1):
        for b in range(1, n // 2 + 1):
            gaps.check(n - b, b)
    weak = tuple(_certified(plan.weak, toll, sign, gaps, is_strict=False))
    if not gaps.has_tie:
        try:
            strict = tuple(_certified([plan.strict], toll, sign, gaps, is_strict=True))
        except Unreadable:
            return Exchange(plan.tree, False, weak)
        if not gaps.has_tie:
            return Exchange(plan.tree, True, weak + strict)
    return Exchange(plan.tree, False, weak)


@lru_cache(maxsize=512)
def exchange(fold: Fold, sign: int, tree: str) -> Exchange | None:
    """The proof that a special tree has the least sum of sign * toll for every n, if one is found.

    It also shows that the toll is defined at every split. It takes a few milliseconds.

    >>> from combinatorics.indices.table import built_in
    >>> exchange(built_in("cophenetic"), 1, "mb").alone
    True
    """
    best = None
    for plan in _plans():
        if plan.tree == tree and (toll := fold.toll_node) and not (best and best.alone):
            try:
                best = _carried_out(plan, fold, toll, sign)
            except budget.OutOfTime:
                raise
            except (Unreadable, InputError):
                continue
    return best
