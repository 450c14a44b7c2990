"""Rewrite a formula so that it speaks of a tree only through the values of folds on it.

After that it runs on a `State`, and so on arrays of trees and on tallies:

| written | lowered |
|---|---|
| `I(mb(m))` | a function of the number m |
| `T == mb(m)` | T has m leaves, and a fold says that it is maximally balanced |
| `L == R`; `T == U` | a variable; equal sizes and Furnas ranks |
| an aggregate over trees | a function of its size and of its free variables |

>>> from combinatorics.indices.table import BuiltIn
>>> lowered(resolved(parse("sackin(mb(n))"), {"n": "number"}, BuiltIn())).function
<OnSpecial mb_sackin>
"""

from collections.abc import Callable, Collection, Hashable, Mapping
from functools import cache, partial
from typing import Any

from combinatorics.errors import LimitError
from combinatorics.exact.numbers import leaf_count, pointwise
from combinatorics.indices.fold import (
    TWINS,
    VARIABLES,
    A,
    B,
    Fold,
    N,
    Toll,
    as_number,
    reading,
    unfolded,
)
from combinatorics.indices.fold import scaled as scaled_value
from combinatorics.indices.fold import toll_at as checked_toll
from combinatorics.indices.special_values import on_special
from combinatorics.language import (
    FALSE,
    FUNCTIONS,
    TRUE,
    Aggregate,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Function,
    Names,
    Node,
    Not,
    Primitive,
    Relation,
    Variable,
    call,
    compared,
    conjuncts,
    joined,
    parse,
    resolved,
    rewritten,
    substituted,
    unused_name,
)
from combinatorics.trees.enumeration import count_shapes, shapes_before
from combinatorics.trees.special import SPECIAL_TREES, SPLITS, fully_balanced_size

TREE, SIZE = "#T", Variable("#n")  # the tree of a lowered aggregate, and its number of leaves
TREE_FUNCTIONS = {name: Primitive(name, tree, gives="tree") for name, tree in SPECIAL_TREES.items()}
ANY_SIZE = Primitive("leaves", partial(pointwise, leaf_count))
POWER_OF_TWO = Primitive("leaves", partial(pointwise, fully_balanced_size))
# For each special tree: the kind of its splits, and the sizes at which it exists.
_SPECIAL: dict[Function | None, tuple[str, Function]] = {
    **{TREE_FUNCTIONS[kind]: (kind, ANY_SIZE) for kind in SPLITS},
    TREE_FUNCTIONS["fully_balanced"]: ("mb", POWER_OF_TWO),
}


class _Local(Names):
    def __init__(self, functions: Mapping[str, Function]) -> None:
        self.functions = {**FUNCTIONS, **functions}

    def names(self) -> Collection[str]:
        return self.functions

    def function(self, name: str) -> Function:
        return self.functions[name]


def define(fold: Fold, text: str, **functions: Function) -> Fold:
    """Give a fold its definition, in which `it` is the fold itself."""
    names = _Local({"it": fold, **functions})
    return fold.define(resolved(parse(text), VARIABLES, names, "number"), lowered)


def sum_of(fold: Fold, toll: Node) -> Fold:
    """Define a fold as the sum over the inner vertices of a resolved formula."""
    rule = joined("+", [reading(fold, "L"), reading(fold, "R"), toll])
    at_leaf = compared(Variable("n"), "==", Constant(1))
    return fold.define(Conditional(at_leaf, Constant(0), rule), lowered)


def sum_in_python(fold: Fold, toll: Toll) -> Fold:
    fold.given_toll = toll
    given = Primitive("toll", partial(pointwise, partial(checked_toll, fold)), (2, 2), opaque=True)
    return sum_of(fold, call(given, Variable("a"), Variable("b")))


def scaled_in_python(fold: Fold, total: Fold, scale: Callable[[int], int]) -> Fold:
    fold.total, fold.scale = total, scale
    share = Primitive("share", partial(scaled_value, fold.name, scale, 1), opaque=True)
    return define(fold, "total(T)*share(n)", total=total, share=share)


def fold_in_python(
    fold: Fold,
    leaf: Hashable,
    join: Callable[..., Hashable],
    finish: Callable[..., Hashable] | None,
    opaque: bool = True,
) -> Fold:
    """Define a fold as finish(state, n), for states that go by join(of L, of R, a, b)."""

    def given(name: str, function: Callable[..., Any], count: int) -> Primitive:
        return Primitive(name, partial(pointwise, function), (count, count), opaque=opaque)

    state = define(
        Fold(f"{fold.name}_state"),
        "leaf(n) if n == 1 else join(it(L), it(R), a, b)",
        leaf=given("leaf", partial(_first, leaf), 1),
        join=given("join", join, 4),
    )
    last = given("finish", partial(_finished, fold.name, finish or _first), 2)
    return define(fold, "finish(state(T), n)", finish=last, state=state)


def _first(value: Hashable, _: object) -> Hashable:
    return value


def _finished(name: str, finish: Callable[..., Hashable], state: Hashable, n: int) -> Hashable:
    return as_number(finish(state, n), name)


@cache
def furnas_rank() -> Fold:
    fold = Fold("furnas")
    fold.rebuilt, fold.is_built_in = (furnas_rank, ()), True
    return define(
        fold,
        "1 if n == 1 else before(n, b) + (it(R) - 1)*shapes(a) + it(L)"
        " - (binomial(it(R), 2) if a == b else 0)",
        before=Primitive("shapes_before", partial(pointwise, shapes_before), (2, 2)),
        shapes=Primitive("shapes", partial(pointwise, count_shapes)),
    )


@cache
def is_special(kind: str) -> Fold:
    """The fold that is 1 on the special trees of one kind, and 0 on all others."""
    fold = Fold(f"is_{kind}")
    fold.a_condition, fold.rebuilt = True, (is_special, (kind,))
    fold.is_built_in = True
    part = Primitive(f"{kind}_part", lambda n: SPLITS[kind](n)[1])
    return define(fold, "n == 1 or (b == part(n) and it(L) and it(R))", part=part)


def _is_tree(node: Node, sizes: Mapping[str, Node]) -> bool:
    match node:
        case Conditional(_, then):
            return _is_tree(then, sizes)
        case Variable(name):
            return name in sizes
    return node.function is not None and node.function.gives == "tree"


def _special(tree: Call) -> tuple[str, Node]:
    """The kind of a special tree, and its size as a formula that fails where there is none."""
    if tree.function not in _SPECIAL:  # such as a prover's witness, which is left to other provers
        raise LimitError(f"the indices of {tree.name} are not known as sequences")
    kind, size = _SPECIAL[tree.function]
    return kind, call(size, *tree.args).at(tree)


def _equal(x: Node, y: Node, sizes: Mapping[str, Node]) -> Node | None:
    """That two trees are equal, said of folds. None if neither tree is a variable."""
    match x, y:
        case Variable(), Variable():
            return _equal_variables(x.name, y.name, sizes)
        case (Variable(name), Call() as tree) | (Call() as tree, Variable(name)):
            kind, size = _special(tree)
            of_kind = compared(reading(is_special(kind), name), "!=", Constant(0))
            if size.function is ANY_SIZE and tree.args[0] == sizes[name]:
                return of_kind
            return Connective("and", compared(sizes[name], "==", size), of_kind)
    return None


def _equal_variables(x: str, y: str, sizes: Mapping[str, Node]) -> Node:
    if x == y:
        return TRUE
    if {x, y} <= {"T", "L", "R"}:
        if {sizes[x], sizes[y]} == {A, B}:
            return compared(TWINS, ">", Constant(0))
        if {sizes[x], sizes[y]} in ({N, A}, {N, B}):
            return FALSE
    same_rank = compared(reading(furnas_rank(), x), "==", reading(furnas_rank(), y))
    if sizes[x] == sizes[y]:
        return same_rank
    return Connective("and", compared(sizes[x], "==", sizes[y]), same_rank)


def lowered(node: Node, sizes: Mapping[str, Node] = {}) -> Node:
    """`sizes` gives the number of leaves of each free variable that is a tree."""
    if isinstance(node, Aggregate):
        return _aggregate(node, sizes)
    if not node.args:
        return node
    if isinstance(node, Coefficient):
        outside = {name: size for name, size in sizes.items() if name not in node.variables}
        exponents = [lowered(exponent, sizes) for exponent in node.exponents]
        return node.with_args([lowered(node.series, outside), *exponents])
    of_trees = _is_tree(node.args[0], sizes)
    if of_trees and isinstance(node, Relation) and len(node.signs) > 1:
        return lowered(joined("and", conjuncts(node)), sizes)
    for i, arg in enumerate(node.args if of_trees else ()):
        if isinstance(arg, Conditional):  # I(T if p else U) is I(T) if p else I(U)
            before, after = node.args[:i], node.args[i + 1 :]
            ways = (node.with_args([*before, x, *after]) for x in (arg.then, arg.otherwise))
            return lowered(Conditional(arg.condition, *ways), sizes)
    node = node.with_args(lowered(arg, sizes) for arg in node.args)
    match node:
        case Call(_, (Call() as tree,), Fold() as fold):
            kind, size = _special(tree)
            return call(on_special(fold, kind), size).at(node)
        case Relation((sign,), (x, y)) if of_trees and (equal := _equal(x, y, sizes)):
            return equal if sign == "==" else Not(equal)
    return node


def _fresh_name(wanted: str, taken: Collection[str]) -> str:
    """A name that is not taken. It starts with $, unlike users' names and our fixed ones (#T)."""
    return unused_name("$" + wanted.lstrip("$"), taken)


def _all_names(*nodes: Node) -> set[str]:
    """The variables of these formulas, both free and bound."""
    parts = [part for node in nodes for part in node.walk()]
    return {name for part in parts for name in (*part.bound, *part.names)}


def _aggregate(node: Aggregate, sizes: Mapping[str, Node]) -> Node:
    """The variable gets a name that differs from all in sight, so that it hides no other."""
    bounds = [lowered(bound, sizes) for bound in node.bounds]
    taken = {*_all_names(node, *sizes.values()), *sizes}
    variable = _fresh_name(node.variable, taken)
    inner = [substituted(part, {node.variable: Variable(variable)}) for part in node.args[:2]]
    if not node.answerer:
        term, condition = (lowered(part, sizes) for part in inner)
        return Aggregate(node.operation, node.over, variable, term, condition, (*bounds,)).at(node)
    leaves = Variable(_fresh_name(f"{variable} leaves", taken))
    sizes = {**sizes, variable: leaves}
    inner = [unfolded(lowered(part, sizes), sizes) for part in inner]
    taken |= _all_names(*inner)
    readings: dict[Node, str] = {}

    def hoisted(part: Node) -> Node:
        """A reading of an outer tree is one more parameter."""
        if not isinstance(part.function, Fold) or part.args == (Variable(variable),):
            return part
        return Variable(readings.setdefault(part, _fresh_name(str(len(readings)), taken)))

    inner = [rewritten(part, hoisted) for part in inner]
    free = sorted((inner[0].names | inner[1].names) - {variable, leaves.name})
    given = {name: part for part, name in readings.items()}
    standard = {variable: Variable(TREE), leaves.name: SIZE}
    term, condition = (substituted(part, standard) for part in inner)
    function = node.answerer(node.operation, node.over, term, condition, tuple(free))
    return call(function, bounds[0], *(given.get(x, Variable(x)) for x in free)).at(node)
