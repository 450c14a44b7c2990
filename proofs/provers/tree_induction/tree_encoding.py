"""Encode formulas about trees as one query to the solver.

Trees are a sort of their own, and each fold is a symbol from trees to numbers. The solver knows
nothing of a tree but what is stated: that mb(n) is the join of mb(n - n//2) and mb(n//2), say, with
the rule of each fold at that join. The smallest trees are listed with their values.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, product

from combinatorics.counting.questions import Question
from combinatorics.indices.fold import LEAST, Fold
from combinatorics.language import (
    Aggregate,
    Call,
    Coefficient,
    Constant,
    Defined,
    Function,
    Node,
    Relation,
    Variable,
    call,
    compared,
    substituted,
)
from combinatorics.reference import literal
from combinatorics.trees.tree import LEAF, Tree
from proofs.core.argument import Unproved
from proofs.provers.shared.number_encoding import NumberEncoding, SizedTree, Values, no_term
from proofs.provers.shared.plain_values import plain_value
from proofs.provers.shared.tree_formulas import (
    FULLY_BALANCED,
    index_on,
    kind_of,
    kinds_in,
    rule_of,
    smaller_part,
    template,
)
from proofs.provers.tree_induction import recursive_sequences
from proofs.smt.number_terms import Atom, NumberTerm
from proofs.smt.truth_terms import all_of, any_of, implication, negation


class TreeEncoding(NumberEncoding):
    """Trees up to `small` leaves are listed with their values. The folds `whole` are integers."""

    def __init__(self, folds: Sequence[Fold], small: int, whole: Iterable[Fold]) -> None:
        super().__init__()
        self._folds, self._small, self._whole = folds, small, set(whole)
        self.trees: dict[str, SizedTree] = {}
        self._extremal: dict[str, tuple[Question, SizedTree]] = {}
        self._solved: dict[tuple[Fold, str], NumberTerm] = {}
        self._different: set[str] = set()  # equations between trees that are assumed to be false
        self._spellings: dict[NumberTerm | SizedTree, Node] = {}

    def spell(self, term: NumberTerm | SizedTree, node: Node, values: Values) -> None:
        """Let the reader of a proof know a size or a tree by this formula."""
        if term not in self._spellings:
            parts = {name: self.spelling(values[name]) for name in node.names if name in values}
            self._spellings[term] = substituted(node, parts)

    def spelling(self, term: NumberTerm | SizedTree) -> Node:
        if isinstance(term, NumberTerm) and term.constant is not None:
            return Constant(term.constant)
        if isinstance(term, SizedTree) and term.kind:
            return call(term.kind, self.spelling(term.size))
        return self._spellings.get(term, Variable("m"))

    def spelt_number(self, node: Node, values: Values) -> NumberTerm:
        """A number that is known to be defined, and that the reader will know by this formula."""
        term, _ = self.with_needs(self.number, node, values)
        self.spell(term, node, values)
        return term

    def comparison(self, node: Relation, values: Values) -> str:
        if not _is_tree(node.sides[0], values):
            return super().comparison(node, values)
        pairs = pairwise([self._tree(side, values) for side in node.sides])
        equations = zip((self._same(x, y) for x, y in pairs), node.signs, strict=True)
        return all_of(*(same if sign == "==" else negation(same) for same, sign in equations))

    def other_number(self, node: Call | Aggregate | Coefficient, values: Values) -> NumberTerm:
        match node:
            case Call(meaning=Fold() as fold, arguments=(tree,)):
                return self.value_on(fold, self._tree(tree, values))
            case Call(meaning=Question(optimum="min" | "max") as asked, arguments=(size,)):
                return self._extreme(asked, self._size(size, values))
            case Call(meaning=Defined() as sequence, arguments=(argument,)):
                if recursive_sequences.is_recursive_sequence(sequence):
                    facts = recursive_sequences.facts_of(sequence).facts
                    return self.applied(sequence, facts, self.number(argument, values))
        raise no_term(node)

    def any_tree(self, name: str, size: NumberTerm) -> SizedTree:
        tree = self._noted(SizedTree(self.symbol(name, name, "", "Tree"), size))
        self.spell(tree, Variable(name), {})
        return tree

    def special(self, kind: Function, size: NumberTerm) -> SizedTree:
        symbol = self.symbol(kind, kind.name, "Int", "Tree")
        return self._noted(SizedTree(f"({symbol} {size.written('Int')})", size.floor(), kind))

    def _noted(self, tree: SizedTree) -> SizedTree:
        return self.trees.setdefault(tree.text, tree)

    def _same(self, x: SizedTree, y: SizedTree) -> str:
        same = "true" if x.text == y.text else f"(= {x.text} {y.text})"
        return "false" if same in self._different else all_of(same, x.size.compared("==", y.size))

    def assume_different(self, x: SizedTree, y: SizedTree) -> None:
        self._different.add(same := f"(= {x.text} {y.text})")
        self.assume(negation(same))

    def _tree(self, node: Node, values: Values) -> SizedTree:
        if isinstance(node, Variable) and isinstance(tree := values.get(node.name), SizedTree):
            return tree
        if not (kind := kind_of(node.function)):
            raise no_term(node)
        size = self._size(node.args[0], values)
        if node.function is FULLY_BALANCED:
            self.need(self.holds(template("popcount(x) == 1"), {"x": size}))
        return self.special(kind, size)

    def _size(self, node: Node, values: Values) -> NumberTerm:
        size = self.number(node, values)
        self.need(size.compared(">=", 1))
        self.spell(size.floor(), node, values)
        return self.whole(size)

    def value_on(self, fold: Fold, tree: SizedTree) -> NumberTerm:
        if fold.finishes:
            return self.number(fold.node, {"T": tree, "n": tree.size})
        if fold not in self._folds:  # then nothing has shown it to be defined
            raise Unproved(f"{fold.name} is hidden too deep in a definition")
        if (fold, tree.text) in self._solved:
            return self._solved[fold, tree.text]
        sort = "Int" if fold in self._whole else "Real"
        symbol = self.symbol(fold, fold.name, "Tree", sort)
        return NumberTerm.of(Atom(f"({symbol} {tree.text})", sort))

    def solve_for_slack(self, claim: Node, tree: SizedTree) -> str:
        """From now on write one fold on a tree by the slack between the sides of a comparison.

        Products then expand into terms of one sign. Returns the definition of the slack, which is
        0 for an equation: so it may be granted only where the comparison is.
        """
        if not isinstance(claim, Relation) or len(claim.signs) > 1 or kinds_in(claim):
            return "true"
        values: Values = {"T": tree, "n": tree.size}
        difference = self.number(claim.sides[0], values) - self.number(claim.sides[1], values)
        for fold in self._folds:
            value = self.value_on(fold, tree)
            ((atom,),) = value.terms
            if [monomial for monomial in difference.terms if atom in monomial] == [(atom,)]:
                slack = NumberTerm.of(Atom(self.symbol(tree, "slack", "", "Real"), "Real"))
                if claim.signs == ("==",):
                    slack = NumberTerm.of(0)
                solved = value + (slack - difference) * (1 / Fraction(difference.terms[atom,]))
                self._solved[fold, tree.text] = solved
                return value.compared("==", solved)
        return "true"

    def _extreme(self, asked: Question, size: NumberTerm) -> NumberTerm:
        """There are finitely many trees of one size, so one of them has the extreme value."""

        def some_tree(name: str) -> SizedTree:
            symbol = self.symbol((name, asked), f"{name}_{asked.name}", "Int", "Tree")
            tree = self._noted(SizedTree(f"({symbol} {size.written('Int')})", size))
            self.spell(tree, Call(f"{name}_{asked.name}", (self.spelling(size),)), {})
            return tree

        best, index = some_tree("tree_with"), index_on(asked.fold)
        value, needs = self.with_needs(self.number, index, {"T": best})
        if needs != "true":
            self.value_on(asked.fold, some_tree("any_tree_for"))  # it must be defined on all
        self._extremal[best.text] = asked, best
        return value

    def _obeys_the_rules(self, tree: SizedTree, L: SizedTree, R: SizedTree) -> str:
        """That each fold on the tree follows its rule from the larger subtree L and from R."""
        values: Values = {"L": L, "R": R, "a": L.size, "b": R.size, "n": tree.size}
        equations = []
        for fold in self._folds:
            by_rule, _ = self.with_needs(self.number, rule_of(fold), values)
            equations.append(self.value_on(fold, tree).compared("==", by_rule))
        return all_of(*equations)

    def state_split(self, tree: SizedTree, kind: Function) -> None:
        """State the definition of a special tree, by its two subtrees."""
        values = {"n": tree.size}
        values["b"] = self.spelt_number(smaller_part(kind), values)
        values["a"] = self.spelt_number(template("n - b"), values)
        L, R = self.special(kind, values["a"]), self.special(kind, values["b"])
        rules = self._obeys_the_rules(tree, L, R)
        symbol = self.symbol("join", "join", "Tree Tree", "Tree")
        join = f"(= {tree.text} ({symbol} {L.text} {R.text}))"
        larger = self.symbol("larger subtree", "larger", "Tree", "Tree")
        is_decomposed = f"(= ({larger} {tree.text}) {L.text})"  # so different joins differ
        self.assume(implication(tree.size.compared(">=", 2), all_of(join, is_decomposed, rules)))

    def state_join(self, x: SizedTree, y: SizedTree) -> None:
        """Make the join of two trees a term. Which of them is the subtree L may be left open."""
        tree = self._noted(SizedTree(self.symbol((x, y), "joined", "", "Tree"), x.size + y.size))
        self.spell(tree, Call("join", (self.spelling(x), self.spelling(y))), {})
        orders = (
            all_of(L.size.compared(">=", R.size), self._obeys_the_rules(tree, L, R))
            for L, R in ((x, y), (y, x))
        )
        both_exist = all_of(x.size.compared(">=", 1), y.size.compared(">=", 1))
        self.assume(implication(both_exist, any_of(*orders)))

    def _state_extremes(self) -> None:
        for asked, best in list(self._extremal.values()):
            sign = "<=" if asked.sign == LEAST else ">="
            for tree in list(self.trees.values()):
                is_rival = all_of(tree.size.compared("==", best.size), best.size.compared(">=", 1))
                at_best, at_rival = (self.value_on(asked.fold, x) for x in (best, tree))
                self.assume(implication(is_rival, at_best.compared(sign, at_rival)))

    def _state_small_trees(self) -> None:
        names = {}
        for n in range(1, self._small + 1):
            for i, shape in enumerate(literal.all_shapes(n), 1):
                names[shape] = self.symbol(shape, f"shape_{n}_{i}", "", "Tree")
                for fold in self._folds:
                    if isinstance(value := _plain_value_on(fold, shape), int | Fraction):
                        term = self.value_on(fold, SizedTree(names[shape], NumberTerm.of(n)))
                        self.hint(term.compared("==", value))
            for text, size, kind in self.trees.values():
                shapes = [kind(n)] if kind else literal.all_shapes(n)
                which = any_of(*(f"(= {text} {names[shape]})" for shape in shapes))
                self.hint(implication(size.compared("==", n), which))
        for tree, fold in product(list(self.trees.values()), self._folds):
            if isinstance(value := _plain_value_on(fold, LEAF), int | Fraction):
                at_leaf = self.value_on(fold, tree).compared("==", value)
                self.assume(implication(tree.size.compared("==", 1), at_leaf))  # not a mere hint
        if len(names) > 1:
            self.hint(f"(distinct {' '.join(names.values())})")

    def _complete(self) -> None:
        self._state_extremes()
        super()._complete()
        if self.trees:
            self._state_small_trees()


def _is_tree(node: Node, values: Values) -> bool:
    if isinstance(node, Variable):
        return isinstance(values.get(node.name), SizedTree)
    return node.function is not None and node.function.gives == "tree"


@lru_cache(maxsize=4096)
def _plain_value_on(fold: Fold, shape: Tree) -> object:
    return plain_value(index_on(fold), {"T": shape})


def _at_any_join(encoding: TreeEncoding) -> Values:
    b = encoding.natural("y") + 1
    a = b + encoding.natural("x")
    L, R = encoding.any_tree("L", a), encoding.any_tree("R", b)
    return {"L": L, "R": R, "a": a, "b": b, "n": a + b}


@lru_cache(maxsize=256)
def whole_folds(folds: tuple[Fold, ...]) -> frozenset[Fold]:
    """The folds that are whole numbers on the leaf, and by their rules on every tree."""
    whole = {fold for fold in folds if isinstance(_plain_value_on(fold, LEAF), int)}
    while True:
        encoding = TreeEncoding(folds, 0, whole)
        values = _at_any_join(encoding)
        kept = {fold for fold in folds if encoding.number(rule_of(fold), values).is_whole} & whole
        if kept == whole:
            return frozenset(whole)
        whole = kept


def may_be_undefined(fold: Fold, folds: tuple[Fold, ...]) -> bool:
    """Whether the rule of a fold needs anything of the values on the subtrees, or of the sizes."""
    encoding = TreeEncoding(folds, 0, whole_folds(folds))
    is_defined = compared(rule_of(fold), "==", rule_of(fold))
    return encoding.is_defined_and_holds(is_defined, _at_any_join(encoding)) != "true"
