"""Proofs by sympy: identities between sums of tolls, by structural induction.

A fact is run on the leaf, and on the join of two unknown trees. Each `==` in it is noted and
taken as true. The fact is proved if every noted equation then follows, by polynomial algebra,
from the equations noted on the two unknown trees.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import sympy

from combinatorics.indices.index import Index
from combinatorics.indices.symbolic import Symbolic, bare
from proofs.engine.facts import Choice, Excluded, Fact, Unproved
from proofs.engine.world import World

X, Y = sympy.symbols("x y")


@dataclass(frozen=True)
class Shape:
    """A leaf, a join of two shapes, or an unknown tree with a name."""

    leaves: Any
    children: tuple["Shape", ...] = ()
    name: str = field(default="", kw_only=True)


class AlgebraWorld(World):
    def __init__(self) -> None:
        super().__init__()
        equations: list[Any] = []
        self._equations = equations

        class Number(Symbolic):
            __hash__ = None  # type: ignore[assignment]

            def __eq__(self, other: Any) -> bool:
                equations.append(sympy.expand(bare(self) - bare(other)))
                return True

            def __ne__(self, other: Any) -> bool:
                raise Unproved("sympy proves equations only")

            def __ge__(self, other: Any) -> bool:
                if (known := (bare(self) - bare(other)).is_nonnegative) is None:
                    raise Unproved("sympy cannot decide an inequality")
                return bool(known)

        self.number = Number

    def unknown(self, name: str, leaves: Any) -> Shape:
        return Shape(self.number(leaves), name=name)

    def joined(self, larger: Shape, smaller: Shape) -> Shape:
        return Shape(larger.leaves + smaller.leaves, (larger, smaller))

    def value(self, index: Index, T: Any) -> Any:
        if index.scale:
            raise Unproved("sympy takes indices without a scale")
        if not T.children:
            return self.number(sympy.Symbol(f"{index.name}({T.name})") if T.name else sympy.S(0))
        A, B = T.children
        return self.value(index, A) + self.value(index, B) + index.toll(A.leaves, B.leaves)

    def _paths(self, T: Shape) -> Any:
        """The sum over the leaves of x^(L-edges) y^(R-edges), to first order at x = y = 1."""
        if T.children:
            return X * self._paths(T.children[0]) + Y * self._paths(T.children[1])
        left, right = sympy.symbols(f"L_{T.name} R_{T.name}") if T.name else (0, 0)
        return bare(T.leaves) + left * (X - 1) + right * (Y - 1)

    def edge_counts(self, T: Any) -> tuple[Any, Any, Any]:
        paths = self._paths(T)
        slopes = paths.diff(X), paths.diff(Y), paths.subs(Y, X).diff(X)
        left, right, both = (self.number(slope.subs({X: 1, Y: 1})) for slope in slopes)
        return left, right, both

    def noted(self, run: Callable[[], Any]) -> list[Any] | None:
        """The equations that a fact needs, each as an expression equal to 0; None if excluded."""
        self._equations.clear()
        try:
            if run() is not True:
                raise Unproved("the fact is not a conjunction of equations")
        except Excluded:
            return None
        return [equation for equation in self._equations if equation != 0]


Step = tuple[tuple[Any, ...], list[tuple[Any, ...]]]


def _on_trees(w: AlgebraWorld) -> Iterator[Step]:
    """Each case of the induction: its arguments, and those of its hypotheses."""
    b, excess = (
        sympy.Symbol("b", integer=True, nonnegative=True),
        sympy.Symbol("t", nonnegative=True),
    )
    A, B = w.unknown("A", b + 1 + excess), w.unknown("B", b + 1)
    yield (Shape(w.number(sympy.S(1))),), []
    yield (w.joined(A, B),), [(A,), (B,)]


def _on_places(w: AlgebraWorld) -> Iterator[Step]:
    """A place is the root, or a place in one of the root's subtrees, beside any other tree."""
    m, inner, other = sympy.symbols("m p q", positive=True)
    T, U, sibling = w.unknown("T", m), w.unknown("U", m), w.unknown("S", other)

    def deeper(V: Shape) -> Shape:
        return w.unknown(f"place({V.name})", inner)

    yield (lambda V: V, T, U), []
    yield (lambda V: w.joined(deeper(V), sibling), T, U), [(deeper, T, U)]
    yield (lambda V: w.joined(sibling, deeper(V)), T, U), [(deeper, T, U)]


def prove(fact: Fact, choice: Choice) -> list[tuple[Fact, Choice]]:
    w = AlgebraWorld()
    steps = {("T",): _on_trees, ("place", "T", "U"): _on_places}[fact.variables]

    def equations(values: tuple[Any, ...]) -> list[Any] | None:
        return w.noted(lambda: fact.says(w, *w.arguments(fact, choice, values)))

    met = False
    for values, smaller in steps(w):
        goals = equations(values)
        if goals is None and (smaller or fact.induction):
            raise Unproved("an assumption excludes a case that the argument needs")
        known = [e for case in smaller if fact.induction for e in equations(case) or ()]
        met |= goals is not None
        for goal in goals or ():
            symbols = sorted(sympy.Tuple(goal, *known).free_symbols, key=str)
            basis = sympy.groebner(known, *symbols, domain="QQ") if known and symbols else None
            if basis is None or basis.exprs == [1] or not basis.contains(goal):
                raise Unproved(f"sympy is left with {goal} = 0")
    if not met:
        raise Unproved("the assumptions exclude every case")
    return []
