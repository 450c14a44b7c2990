"""Formulas about trees as one query to the solver: folds are symbols on a sort of trees."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise, product

from combinatorics.counting.questions import Question
from combinatorics.indices import literal
from combinatorics.indices.fold import LEAST, Fold
from combinatorics.language.callables import Function
from combinatorics.language.nodes import (
    Node,
    Relation,
)
from proofs.core.argument import Unproved
from proofs.provers.shared.tree_formulas import (
    FULLY_BALANCED,
    SMALLER_PARTS,
    kind_of,
    kinds_in,
    rule_of,
    template,
)
from proofs.provers.tree_induction.formulas import Formulas, Shape, Values, no_term
from proofs.provers.tree_induction.terms import Atom, Sum, all_of, any_of, implication, negation


class Theory(Formulas):
    """Trees up to `small` leaves are listed with their values. The folds `whole` are integers."""

    def __init__(self, folds: Sequence[Fold], small: int, whole: Iterable[Fold]) -> None:
        super().__init__()
        self.folds, self._small, self._whole = folds, small, set(whole)
        self.shapes: dict[str, Shape] = {}
        self._extremal: dict[str, tuple[Question, Shape]] = {}
        self._solved: dict[tuple[Fold, str], Sum] = {}
        self._assumed: dict[str, str] = {}

    def _chain(self, node: Node, values: Values) -> str:
        first = node.args[0]
        is_named = first.kind == "name" and isinstance(values.get(first.name), Shape)
        if not (is_named or (first.function and first.function.gives == "tree")):
            return super()._chain(node, values)
        pairs = pairwise([self._tree(arg, values) for arg in node.args])
        signed = zip((self._same(x, y) for x, y in pairs), node.words, strict=True)
        return all_of(*(x if sign == "==" else negation(x) for x, sign in signed))

    def number(self, node: Node, values: Values) -> Sum:
        if isinstance(node.function, Fold):
            return self.reading(node.function, self._tree(node.args[0], values))
        if isinstance(node.function, Question) and node.function.kind in ("min", "max"):
            return self._extreme(node.function, self._size(node.args[0], values))
        return super().number(node, values)

    def any_tree(self, name: str, size: Sum) -> Shape:
        return self._noted(Shape(self._symbol(name, name, "", "Tree"), size))

    def special(self, kind: Function, size: Sum) -> Shape:
        symbol = self._symbol(kind, kind.name, "Int", "Tree")
        return self._noted(Shape(f"({symbol} {size.written('Int')})", size.floor(), kind))

    def _noted(self, shape: Shape) -> Shape:
        return self.shapes.setdefault(shape.text, shape)

    def _same(self, x: Shape, y: Shape) -> str:
        same = "true" if x.text == y.text else f"(= {x.text} {y.text})"
        return all_of(self._assumed.get(same, same), x.size.compared("==", y.size))

    def assume_different(self, x: Shape, y: Shape) -> None:
        self._assumed[same := f"(= {x.text} {y.text})"] = "false"
        self._facts[negation(same)] = None

    def _tree(self, node: Node, values: Values) -> Shape:
        if node.kind == "name" and isinstance(shape := values.get(node.name), Shape):
            return shape
        if not (kind := kind_of(node.function)):
            raise no_term(node)
        size = self._size(node.args[0], values)
        if node.function is FULLY_BALANCED:
            self._needs.append(self.holds(template("popcount(x) == 1"), {"x": size}))
        return self.special(kind, size)

    def _size(self, node: Node, values: Values) -> Sum:
        size = self.number(node, values)
        self._needs += [size.compared(">=", 1), size.compared("==", size.floor())]
        return size.floor()

    def reading(self, fold: Fold, shape: Shape) -> Sum:
        if fold.finishes:
            return self.number(fold.node, {"T": shape, "n": shape.size})
        if fold not in self.folds:  # then nothing has shown it to be defined
            raise Unproved(f"{fold.name} is hidden too deep in a definition")
        if (fold, shape.text) in self._solved:
            return self._solved[fold, shape.text]
        sort = "Int" if fold in self._whole else "Real"
        return Sum.of(Atom(f"({self._symbol(fold, fold.name, 'Tree', sort)} {shape.text})", sort))

    def solve(self, claim: Node, shape: Shape) -> str:
        """From now on write one fold on a tree by the gap between the sides of a comparison.

        Returns what that takes: the gap's definition. Products then expand into terms of one sign.
        """
        if claim.kind != "compare" or len(claim.args) > 2 or kinds_in(claim):
            return "true"
        values: Values = {"T": shape, "n": shape.size}
        gap = self.number(claim.args[0], values) - self.number(claim.args[1], values)
        for fold in self.folds:
            (alone,) = (reading := self.reading(fold, shape)).terms
            if [m for m in gap.terms if alone[0] in m] == [alone]:
                named = Sum.of(Atom(self._symbol(shape.text, "gap", "", "Real"), "Real"))
                named *= claim.words != ("==",)
                written_out = reading + (named - gap) * (1 / Fraction(gap.terms[alone]))
                self._solved[fold, shape.text] = written_out
                return reading.compared("==", written_out)
        return "true"

    def _extreme(self, asked: Question, size: Sum) -> Sum:
        """There are finitely many trees of one size, so one of them has the extreme value."""

        def some(name: str) -> Shape:
            symbol = self._symbol((name, asked), f"{name}_{asked.name}", "Int", "Tree")
            return self._noted(Shape(f"({symbol} {size.written('Int')})", size))

        start = len(self._needs)
        value = self.reading(asked.fold, best := some("tree_with"))
        if self._taken(start) != "true":
            self.reading(asked.fold, some("any_tree_for"))  # it must be defined on all of them
        self._extremal[best.text] = asked, best
        return value

    def split(self, shape: Shape) -> tuple[Shape, Shape]:
        """State the definition of a special tree, and return its subtrees."""
        assert shape.kind
        start, n = len(self._needs), shape.size
        b = self.number(template(SMALLER_PARTS[shape.kind]), {"n": n})
        L, R = self.special(shape.kind, n - b), self.special(shape.kind, b)
        values: Values = {"L": L, "R": R, "a": n - b, "b": b, "n": n}
        rules = (
            self.reading(fold, shape).compared("==", self.number(rule_of(fold), values))
            for fold in self.folds
        )
        symbol = self._symbol("join", "join", "Tree Tree", "Tree")
        join = f"(= {shape.text} ({symbol} {L.text} {R.text}))"
        self._facts[implication(n.compared(">=", 2), all_of(join, *rules))] = None
        self._taken(start)
        return L, R

    def _state_extremes(self) -> None:
        for asked, best in list(self._extremal.values()):
            sign = "<=" if asked.sign == LEAST else ">="
            for shape in list(self.shapes.values()):
                rival = all_of(shape.size.compared("==", best.size), best.size.compared(">=", 1))
                values = (self.reading(asked.fold, x) for x in (best, shape))
                self._facts[implication(rival, next(values).compared(sign, next(values)))] = None

    def _state_small_trees(self) -> None:
        names = {}
        for n in range(1, self._small + 1):
            for i, tree in enumerate(literal.all_shapes(n), 1):
                names[tree] = self._symbol(tree, f"shape_{n}_{i}", "", "Tree")
                for fold in self.folds:
                    if isinstance(value := _value(fold, tree), int | Fraction):
                        reading = self.reading(fold, Shape(names[tree], Sum.of(n)))
                        self._asides[reading.compared("==", value)] = None
            for text, size, kind in self.shapes.values():
                trees = [kind(n)] if kind else literal.all_shapes(n)
                which = any_of(*(f"(= {text} {names[tree]})" for tree in trees))
                self._asides[implication(size.compared("==", n), which)] = None
        for shape, fold in product(list(self.shapes.values()), self.folds):
            if isinstance(fold.leaf, int | Fraction):  # once more, and not as an aside
                at_leaf = self.reading(fold, shape).compared("==", fold.leaf)
                self._facts[implication(shape.size.compared("==", 1), at_leaf)] = None
        self._asides[f"(distinct {' '.join(names.values())})"] = None

    def closed(self) -> str:
        """The declarations, and the facts about all terms so far. No more may be made."""
        self._state_extremes()
        self._state_arithmetic()
        if self.shapes:
            self._state_small_trees()
        return self.written()


_value = cache(Fold.__call__)


def _at_any_join(theory: Theory) -> Values:
    b = theory.natural("y") + 1
    a = b + theory.natural("x")
    return {"L": theory.any_tree("L", a), "R": theory.any_tree("R", b), "a": a, "b": b, "n": a + b}


@cache
def whole_folds(folds: tuple[Fold, ...]) -> frozenset[Fold]:
    """The folds that are whole numbers on the leaf, and by their rules on every tree."""
    whole = {fold for fold in folds if isinstance(fold.leaf, int)}
    while True:
        theory = Theory(folds, 0, whole)
        values = _at_any_join(theory)
        kept = {f for f in folds if theory.number(rule_of(f), values).is_whole and f in whole}
        if kept == whole:
            return frozenset(whole)
        whole = kept


def may_be_undefined(fold: Fold, folds: tuple[Fold, ...]) -> bool:
    theory, rule = Theory(folds, 0, whole_folds(folds)), rule_of(fold)
    same = Relation(("==",), (rule, rule))
    return theory.is_defined_and_holds(same, _at_any_join(theory)) != "true"
