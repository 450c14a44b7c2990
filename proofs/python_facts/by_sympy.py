"""Proofs by sympy: identities between sums of tolls, by structural induction.

A fact is run on the leaf, and on the join of two unknown trees. Each `==` in it is noted and
taken as true. The fact is proved if every noted equation then follows, by polynomial algebra,
from the equations noted on the two unknown trees.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import sympy

from combinatorics.indices.fold import Fold, toll_of
from combinatorics.indices.symbolic import Symbolic, bare
from proofs.core.argument import Excluded, Step, Unproved
from proofs.core.warrants import Checked
from proofs.python_facts.proposition import Case, Choice, Proposition, Reasoning, Truth
from proofs.python_facts.world import Meaning

X, Y = sympy.symbols("x y")


@dataclass(frozen=True)
class SymbolicTree:
    """A leaf, a join of two shapes, or an unknown tree with a name."""

    leaves: Symbolic
    children: tuple["SymbolicTree", ...] = ()
    name: str = field(default="", kw_only=True)


class AlgebraWorld(Meaning[SymbolicTree, Symbolic, Symbolic]):
    def __init__(self) -> None:
        super().__init__()
        equations: list[sympy.Expr] = []
        self._equations = equations

        class Number(Symbolic):
            __hash__ = None  # type: ignore[assignment]

            def __eq__(self, other: object) -> bool:
                equations.append(sympy.expand(bare(self) - bare(other)))
                return True

            def __ne__(self, other: object) -> bool:
                raise Unproved("sympy proves equations only")

            def __ge__(self, other: object) -> bool:
                if (known := (bare(self) - bare(other)).is_nonnegative) is None:
                    raise Unproved("sympy cannot decide an inequality")
                return bool(known)

            def __lt__(self, other: object) -> bool:
                return not self >= other

        self.number = Number

    def unknown(self, name: str, leaves: sympy.Expr) -> SymbolicTree:
        return SymbolicTree(self.number(leaves), name=name)

    def joined(self, larger: SymbolicTree, smaller: SymbolicTree) -> SymbolicTree:
        return SymbolicTree(larger.leaves + smaller.leaves, (larger, smaller))

    def value(self, index: Fold, T: SymbolicTree) -> Symbolic:
        if index.scale:
            raise Unproved("sympy takes indices without a scale")
        if not T.children:
            return self.number(sympy.Symbol(f"{index.name}({T.name})") if T.name else sympy.S(0))
        A, B = T.children
        terms = self.value(index, A), self.value(index, B), toll_of(index)(A.leaves, B.leaves)
        return self.number(sum(map(bare, terms)))

    def _paths(self, T: SymbolicTree) -> sympy.Expr:
        """The sum over the leaves of x^(L-edges) y^(R-edges), to first order at x = y = 1."""
        if T.children:
            return X * self._paths(T.children[0]) + Y * self._paths(T.children[1])
        left, right = sympy.symbols(f"L_{T.name} R_{T.name}") if T.name else (0, 0)
        return bare(T.leaves) + left * (X - 1) + right * (Y - 1)

    def edge_counts(self, T: SymbolicTree) -> tuple[Symbolic, Symbolic, Symbolic]:
        paths = self._paths(T)
        slopes = paths.diff(X), paths.diff(Y), paths.subs(Y, X).diff(X)
        left, right, both = (self.number(slope.subs({X: 1, Y: 1})) for slope in slopes)
        return left, right, both

    def noted(self, run: Callable[[], Truth]) -> list[sympy.Expr] | None:
        """The equations that a fact needs, each as an expression equal to 0; None if excluded."""
        self._equations.clear()
        try:
            if run() is not True:
                raise Unproved("the fact is not a conjunction of equations")
        except Excluded:
            return None
        return [equation for equation in self._equations if equation != 0]


_Situation = tuple[str, Case, list[Case]]


def _on_trees(w: AlgebraWorld) -> Iterator[_Situation]:
    """Each case of the induction: its words, its arguments, and those of its hypotheses."""
    b, excess = (
        sympy.Symbol("b", integer=True, nonnegative=True),
        sympy.Symbol("t", nonnegative=True),
    )
    A, B = w.unknown("A", b + 1 + excess), w.unknown("B", b + 1)
    yield "Let `T` be the leaf.", (SymbolicTree(w.number(sympy.S(1))),), []
    yield "Let `T` join `T_a` and `T_b`, with `a >= b` leaves.", (w.joined(A, B),), [(A,), (B,)]


def _on_places(w: AlgebraWorld) -> Iterator[_Situation]:
    """A place is the root, or a place in one of the root's subtrees, beside any other tree."""
    m, inner, other = sympy.symbols("m p q", positive=True)
    T, U, sibling = w.unknown("T", m), w.unknown("U", m), w.unknown("S", other)

    def deeper(V: SymbolicTree) -> SymbolicTree:
        return w.unknown(f"place({V.name})", inner)

    yield "Let the place be the root.", (lambda V: V, T, U), []
    words = "Let the place lie in the {} subtree of the root.".format
    yield words("larger"), (lambda V: w.joined(deeper(V), sibling), T, U), [(deeper, T, U)]
    yield words("smaller"), (lambda V: w.joined(sibling, deeper(V)), T, U), [(deeper, T, U)]


def argue(fact: Proposition, choice: Choice) -> Reasoning:
    w = AlgebraWorld()
    situations = {("T",): _on_trees, ("place", "T", "U"): _on_places}[fact.variables]

    def equations(values: Case) -> list[sympy.Expr] | None:
        return w.noted(lambda: fact.says(w, *w.arguments(fact, choice, values)))

    steps = []
    for words, values, smaller in situations(w):
        goals = equations(values)
        if goals is None and (smaller or fact.induction):
            raise Unproved("an assumption excludes a case that the argument needs")
        known = [e for case in smaller if fact.induction for e in equations(case) or ()]
        for goal in goals or ():
            symbols = sorted(sympy.Tuple(goal, *known).free_symbols, key=str)
            basis = sympy.groebner(known, *symbols, domain="QQ") if known and symbols else None
            if basis is None or basis.exprs == [1] or not basis.contains(goal):
                raise Unproved(f"sympy is left with {goal} = 0")
        if goals is not None:
            given = "Assume the claim one level down. " if smaller and fact.induction else ""
            end = "a combination of the assumed equations" if given else "0"
            outcome = f"By the definitions, the two sides of each equation differ by {end}."
            steps.append(Step(f"{words} {given}{outcome}", Checked("sympy")))
    if not steps:
        raise Unproved("the assumptions exclude every case")
    return Reasoning([], tuple(steps))
