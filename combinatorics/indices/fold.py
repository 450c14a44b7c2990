"""A fold: a value on the leaf, and a rule for the value on a tree from its two subtrees.

Its `body` is the definition as written, in T, L, R, a, b and n. Everything else here is derived
from that. A fold that uses only T and n `finishes` other folds, and is written out where it is
used; the others are `carried` up the tree. A *reading* is a call of a carried fold on a variable.

>>> from combinatorics.indices.table import built_in
>>> colless = built_in("colless")
>>> colless.leaf, colless.toll(5, 2), colless(caterpillar(5))
(0, 3, 6)
"""

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any

from combinatorics.errors import InputError, LimitError, UndefinedError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import Number, brief, divide, simplest, total
from combinatorics.exact.scalar import Rational, Scalar
from combinatorics.indices.optima import Known
from combinatorics.language import (
    FUNCTIONS,
    Call,
    Code,
    Constant,
    Function,
    Interval,
    Node,
    Variable,
    affine,
    call,
    compiled,
    decided,
    reached,
    substituted,
)
from combinatorics.trees.special import caterpillar, mb
from combinatorics.trees.tree import Tree, inner_vertices

if TYPE_CHECKING:
    from combinatorics.exact.columns import Column, NumberColumn
    from combinatorics.trees.phylogeny import Phylogeny

LEAST, GREATEST = 1, -1
A, B, N, TWINS = map(Variable, ("a", "b", "n", "#twins"))  # TWINS is 1 if L == R, and else 0
SIZES = {"T": N, "L": A, "R": B}
VARIABLES = dict.fromkeys(SIZES, "tree") | dict.fromkeys("abn", "number")
AT_A_SPLIT: dict[Node, Interval] = {
    A: (1, math.inf),
    B: (1, math.inf),
    N: (2, math.inf),
    TWINS: (0, 1),
    A - B: (0, math.inf),
}
Toll = Callable[[Any, Any], Any]
Lowering = Callable[[Node, Mapping[str, Node]], Node]
_SMALL = 64  # leaves, up to which the rule is as quick as any other way


class State(dict["Fold", Any]):
    """Stands for a tree, or for many at once, by the values of some folds."""


class Fold(Function):
    """`whole` gives the value from a whole tree at once: on large trees where that is quicker,
    and on any rooted tree if it is `for_polytomies`. A fold may be `scale`d from its `total`.
    One that `is_built_in` has a value on every tree.
    """

    takes = "tree"
    body: Node

    def __init__(self, name: str, about: str = "", kind: str | None = None) -> None:
        super().__init__(name)
        self.about, self.given_kind, self.known = about, kind, Known()
        self.total = self
        self.scale: Callable[[int], int] | None = None
        self.given_toll: Toll | None = None
        self.whole: Callable[[Tree | Phylogeny], Number | float] | None = None
        self.for_polytomies = self.is_built_in = False
        self.rebuilt: tuple[Callable[..., Fold], tuple[object, ...]] | None = None

    def define(self, body: Node, lower: Lowering) -> "Fold":
        self.body, self._lower = body, lower
        return self

    def uses(self) -> Iterable[Function]:
        return self.body.functions() + (self.lowered.functions() if "lowered" in vars(self) else [])

    @cached_property
    def is_formula(self) -> bool:
        """Whether no Python code of a user's takes part."""
        return not any(function.opaque for function in reached([self]))

    @cached_property
    def lowered(self) -> Node:
        return self._lower(self.body, SIZES)

    @cached_property
    def finishes(self) -> bool:
        return self.body.names <= {"T", "n"}

    @cached_property
    def node(self) -> Node:
        """The body, with readings as its only use of trees."""
        return unfolded(self.lowered, SIZES)

    @cached_property
    def join(self) -> Node:
        """The rule for n >= 2."""
        return decided(self.node, AT_A_SPLIT)

    @cached_property
    def leaf(self) -> Any:
        try:
            return compiled(self.node)({"n": 1, "T": _OnTheLeaf()})
        except KeyError:
            raise InputError(
                f"{self.name} uses L, R, a or b on the leaf, which has no subtrees. "
                f"Begin with its value there: {self.name}(T) = 0 if n == 1 else ..."
            ) from None
        except LimitError:
            raise
        except InputError as error:
            raise InputError(f"{self.name} fails on the leaf: {error}") from None

    @cached_property
    def added(self) -> Node | None:
        """What a vertex adds, if the rule is the fold on L, plus that on R, plus this."""
        sides = [reading(self, "L"), reading(self, "R")]
        form = None if self.finishes else affine(self.join, sides)
        return form.rest if form and form.factors == {0: _ONE, 1: _ONE} else None

    @cached_property
    def rise_by_level(self) -> Rational | None:
        """The c > 0 of a rule max(on L, on R) + c, by which a fold rises with the height."""
        if self.finishes:
            return None
        sides = reading(self, "L"), reading(self, "R")
        for order in (sides, sides[::-1]):
            form = affine(self.join, [call(FUNCTIONS["max"], *order)])
            if form and form.factors == {0: _ONE}:
                if isinstance(rise := form.rest, Constant) and rise.value > 0:
                    return rise.value
        return None

    @cached_property
    def toll_node(self) -> Node | None:
        """The toll in a, b and n, if this fold is a sum of tolls."""
        added = self.added
        return added if added and added.names <= {"a", "b", "n"} and self.leaf == 0 else None

    @cached_property
    def toll(self) -> Toll | None:
        """The toll of `total` as a function of any two scalars, if that is a sum of tolls."""
        if self.total is not self:
            return self.total.toll
        if self.given_toll or not self.toll_node:
            return self.given_toll
        code = compiled(self.toll_node)
        toll: Toll = (
            (lambda a, b: code({"a": a, "b": b, "n": a + b}))
            if "n" in self.toll_node.names
            else (lambda a, b: code({"a": a, "b": b}))
        )
        vars(toll)["formula"] = self.toll_node if self.is_formula else None  # for `fingerprint`
        return toll

    @cached_property
    def code(self) -> Code:
        """`join`, or for a fold that finishes others its formula, which takes real trees too."""
        return compiled(self.lowered if self.finishes else self.join)

    @property
    def kind(self) -> str:
        """Whether it grows with "imbalance" or "balance". Unless given, four leaves decide."""
        return self.given_kind or ("balance" if self(mb(4)) > self(caterpillar(4)) else "imbalance")

    @cached_property
    def takes_polytomies(self) -> bool:
        parts = [fold for fold, _ in readings(self.lowered)] if self.finishes else None
        return self.for_polytomies or (
            parts is not None and not self.whole and all(part.takes_polytomies for part in parts)
        )

    def __call__(self, *args: Any) -> Any:
        """The value on a `State`, a `Tree` or a `Phylogeny`."""
        (shape,) = args
        if isinstance(shape, State):
            return shape[self]
        if not isinstance(shape, Tree):
            return self._on_phylogeny(shape)
        if self.whole and not self.toll and shape.height > _SMALL:
            return self.whole(shape)
        if self.finishes:
            return self.code({"T": shape, "n": shape.leaves})
        if self.toll:
            return total(k * toll_at(self, a, b) for (a, b), k in shape.splits().items())
        return states_of(carried([self]), shape)[id(shape)][self]

    def _on_phylogeny(self, shape: "Phylogeny") -> Any:
        from combinatorics.exact.columns import NumberColumn
        from combinatorics.trees.phylogeny import is_binary, split_arrays

        binary = is_binary(shape)
        if self.whole and (not self.toll if binary else self.for_polytomies):
            return self.whole(shape)
        if self.finishes and (binary or self.takes_polytomies):
            return self.code({"T": shape, "n": shape.leaves})
        if self.finishes or not self.toll:
            return self(shape.tree())
        if shape.leaves < 400:  # too few splits for arrays to pay
            toll = self._remembered if self.is_formula else partial(toll_at, self)
            return total(map(toll, *(side.tolist() for side in split_arrays(shape))))
        return toll_column(
            self, *(NumberColumn(x, shape.leaves) for x in split_arrays(shape))
        ).total()

    @cached_property
    def _remembered(self) -> Callable[[int, int], Number]:
        return lru_cache(maxsize=None)(partial(toll_at, self))

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        derived = [key for key, value in vars(Fold).items() if isinstance(value, cached_property)]
        state = {key: value for key, value in vars(self).items() if key not in derived}
        return self.rebuilt or (Fold, (self.name,), state)


_ONE = Constant(1)


class _OnTheLeaf(State):
    def __missing__(self, fold: Fold) -> Any:
        return fold.leaf


def reading(fold: Fold, tree: str) -> Node:
    return call(fold, Variable(tree))


@lru_cache(maxsize=1024)
def readings(*nodes: Node) -> list[tuple[Fold, str]]:
    """Each fold that the formulas call, with the variable that it is called on."""
    found: dict[tuple[Fold, str], None] = {}
    for part in (part for node in nodes for part in node.walk()):
        match part:
            case Call(_, (Variable(tree),), Fold() as fold):
                found[fold, tree] = None
    return list(found)


def unfolded(node: Node, sizes: Mapping[str, Node]) -> Node:
    """A lowered formula with every fold that finishes others written out."""
    match node:
        case Call(_, (Variable(name) as tree,), Fold(finishes=True) as fold):
            return substituted(fold.node, {"T": tree, "n": sizes[name]})
    return node.with_args(unfolded(arg, sizes) for arg in node.args) if node.args else node


def carried(folds: Iterable[Fold]) -> tuple[Fold, ...]:
    """The folds that must be carried to know these, each after those that it reads on T."""
    return _carried(tuple(folds))


@lru_cache(maxsize=256)
def _carried(folds: tuple[Fold, ...]) -> tuple[Fold, ...]:
    needed = [part for fold in folds for part in _parts(fold)]
    for fold in (needed := list(dict.fromkeys(needed))):
        needed += dict.fromkeys(part for part, _ in readings(fold.join) if part not in needed)
    order: dict[Fold, None] = {}
    while waiting := [fold for fold in sorted(needed, key=_name) if fold not in order]:
        for fold in waiting:
            if all(part in order for part, tree in readings(fold.join) if tree == "T"):
                order[fold] = None
    return tuple(order)


def _name(fold: Fold) -> str:
    return fold.name


def _parts(fold: Fold) -> list[Fold]:
    return [part for part, _ in readings(fold.node)] if fold.finishes else [fold]


def joined_state(folds: Sequence[Fold], L: State, R: State, a: int, b: int, twins: bool) -> State:
    """The carried folds on the join of two trees."""
    state = State()
    values = {"T": state, "L": L, "R": R, "a": a, "b": b, "n": a + b, TWINS.name: twins + 0}
    for fold in folds:
        try:
            state[fold] = fold.code(values)
        except LimitError:
            raise
        except InputError as error:
            raise InputError(f"{fold.name} fails at {_where(a, b)}: {error}") from None
    return state


def leaf_state(folds: Iterable[Fold]) -> State:
    return State({fold: fold.leaf for fold in folds})


def states_of(folds: Sequence[Fold], root: Tree) -> dict[int, State]:
    """The carried folds on the root and on its subtrees, by `id`."""
    leaf, states = leaf_state(folds), dict[int, State]()
    compares = any(TWINS.name in fold.join.names for fold in folds)
    for tree, _ in reversed(list(inner_vertices(root))):
        L, R = tree.children
        below = states.get(id(L), leaf), states.get(id(R), leaf)
        states[id(tree)] = joined_state(folds, *below, L.leaves, R.leaves, compares and L == R)
    return states or {id(root): leaf}


def rescaled(fold: Fold, tolls: Any, n: int) -> Any:
    """The value of a fold from that of its `total`."""
    return tolls if fold.scale is None else scaled(fold.name, fold.scale, tolls, n)


def scaled(name: str, scale: Callable[[int], int], tolls: Scalar, n: int) -> Scalar:
    if (divisor := scale(n)) < 0:
        raise InputError(f"the scale of {name} is negative at n = {brief(n)}")
    return divide(tolls, divisor) if divisor else tolls * 0


def _where(a: int, b: int) -> str:
    return f"a = {brief(a)}, b = {brief(b)}"


def toll_of(fold: Fold) -> Toll:
    if fold.toll is None:
        raise InputError(f"{fold.name} is not a sum of tolls, which this needs")
    return fold.toll


def toll_at(fold: Fold, a: int, b: int) -> Number:
    toll = fold.toll or toll_of(fold)
    try:
        value = toll(a, b)
        if type(value) is float:  # as from b / a in Python
            value = toll(Fraction(a), Fraction(b))
    except LimitError:
        raise
    except (ArithmeticError, UndefinedError) as error:
        cause = "division by zero" if isinstance(error, ZeroDivisionError) else error
        raise InputError(f"the toll of {fold.name} fails at {_where(a, b)}: {cause}") from None
    return value if type(value) is int else as_number(value, f"the toll of {fold.name}", a, b)


def as_number(value: Any, source: str, *split: int) -> Number:
    if isinstance(value, Fraction | Log2):
        return simplest(value)
    try:
        return int(operator.index(value))
    except TypeError:
        raise InputError(
            f"{source} gives {brief(value)}{f' at {_where(*split)}' if split else ''}, "
            "which is not exact; use integers, fractions or combinatorics.log2"
        ) from None


def tolls_at_once(fold: Fold, a: "NumberColumn", b: "NumberColumn") -> "Column | None":
    from combinatorics.exact.vectorise import at_once

    tolls = at_once(toll_of(fold), a, b)
    if tolls is not None and not fold.is_formula:
        # A Python function could tell columns from numbers, so two cases are done both ways.
        ends = [side.take([0, -1]).tolist() for side in (a, b)]
        if tolls.take([0, -1]).tolist() != list(map(partial(toll_at, fold), *ends)):
            return None
    return tolls


def toll_column(fold: Fold, a: "NumberColumn", b: "NumberColumn") -> "Column":
    from combinatorics.exact.columns import column

    if a.size > 8 and (tolls := tolls_at_once(fold, a, b)) is not None:
        return tolls
    return column(list(map(partial(toll_at, fold), a.tolist(), b.tolist())))
