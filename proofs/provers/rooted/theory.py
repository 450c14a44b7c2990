"""Formulas about trees and numbers as one query to the solver.

Every function is a symbol that is total, and agrees with the real one wherever that is defined.
A formula comes with the condition under which it is defined, and a proof has to show that too.
Each term that occurs brings instances of its definition, so that no query has a quantifier.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, reduce
from itertools import pairwise, permutations
from typing import NamedTuple

from combinatorics.counting.questions import Question
from combinatorics.indices import literal
from combinatorics.indices.fold import LEAST, Fold
from combinatorics.language.analysis import primitive
from combinatorics.language.nodes import CONNECTIVES, Function, Node
from combinatorics.language.writing import written
from proofs.engine.facts import Unproved
from proofs.provers.rooted import arithmetic
from proofs.provers.rooted.terms import Atom, Sum, all_of, any_of, choice, implication, negation
from proofs.provers.rooted.words import FULLY_BALANCED, PARTS, kind_of, kinds_in, rule_of, said

_MOST_DEGREE, _MOST_SQUARES = 12, 8


class Shape(NamedTuple):
    """A tree with `size` leaves, if that is positive. It may be the special tree of a `kind`."""

    text: str
    size: Sum
    kind: Function | None = None


Values = Mapping[str, Sum | Shape]


class Theory:
    """The symbols and facts of one query. Trees up to `small` leaves are listed, with values."""

    def __init__(self, folds: Sequence[Fold], small: int, whole: Iterable[Fold]) -> None:
        self.folds, self._small, self._whole = folds, small, set(whole)
        self.shapes: dict[str, Shape] = {}
        self._declared: dict[object, tuple[str, str]] = {}
        self._facts: dict[str, None] = {}
        self._extremal: dict[str, tuple[Question, Shape]] = {}
        self._arguments: dict[str | int, dict[str, Sum]] = {}  # of each function, or base
        self._waiting: list[tuple[str | int, Sum, bool]] = []
        self._squared: dict[str, Sum] = {}
        self._solved: dict[tuple[Fold, str], Sum] = {}
        self._assumed: dict[str, str] = {}
        self._in_a_fact = False
        self._needs: list[str] = []

    def _symbol(self, key: object, name: str, takes: str, gives: str) -> str:
        if key not in self._declared:
            symbol = f"{'_'.join(re.findall('[A-Za-z0-9]+', name))[:40]}.{len(self._declared)}"
            symbol = symbol if symbol[0].isalpha() else f"f{symbol}"
            self._declared[key] = symbol, f"(declare-fun {symbol} ({takes}) {gives})"
        return self._declared[key][0]

    def natural(self, name: str) -> Sum:
        symbol = self._symbol(name, name, "", "Int")
        self._facts[f"(>= {symbol} 0)"] = None
        return Sum.of(Atom(symbol, natural=True))

    def any_tree(self, name: str, size: Sum) -> Shape:
        return self._noted(Shape(self._symbol(name, name, "", "Tree"), size))

    def special(self, kind: Function, size: Sum) -> Shape:
        symbol = self._symbol(kind, kind.name, "Int", "Tree")
        return self._noted(Shape(f"({symbol} {size.written('Int')})", size.floor(), kind))

    def _noted(self, shape: Shape) -> Shape:
        return self.shapes.setdefault(shape.text, shape)

    def holds(self, node: Node, values: Values) -> str:
        """That a formula is true; where it is undefined this means nothing."""
        return self._guarded(node, values)[0]

    def is_defined_and_holds(self, node: Node, values: Values) -> str:
        return all_of(*self._guarded(node, values))

    def _guarded(self, node: Node, values: Values) -> tuple[str, str]:
        start = len(self._needs)
        truth = self._truth(node, values)
        return truth, self._taken(start)

    def _taken(self, start: int) -> str:
        """What was needed for a value since there were `start` needs."""
        needs, self._needs[start:] = self._needs[start:], []
        return all_of(*needs)

    def _truth(self, node: Node, values: Values) -> str:
        if node.kind == "truth":
            return "true" if node.value else "false"
        if node.kind == "compare":
            return self._chain(node, values)
        if node.kind not in (*CONNECTIVES, "if"):
            raise _no_term(node)
        first = self._truth(node.args[0], values)
        if node.kind == "not":
            return negation(first)
        last, needs = self._guarded(node.args[-1], values)
        reached = {"or": negation(first), "if": negation(first), "iff": "true"}
        self._needs.append(implication(reached.get(node.kind, first), needs))
        if node.kind == "if":
            then, needs = self._guarded(node.args[1], values)
            self._needs.append(implication(first, needs))
            return all_of(implication(first, then), any_of(first, last))
        if node.kind == "iff":
            return "true" if first == last else f"(= {first} {last})"
        if node.kind == "and":
            return all_of(first, last)
        return any_of(first if node.kind == "or" else negation(first), last)

    def _chain(self, node: Node, values: Values) -> str:
        first = node.args[0]
        if isinstance(values.get(first.name) if first.kind == "name" else None, Shape) or (
            first.function and first.function.gives == "tree"
        ):
            pairs = pairwise([self._tree(arg, values) for arg in node.args])
            same = (self._same(x, y) for x, y in pairs)
            signed = zip(same, node.words, strict=True)
            return all_of(*(x if sign == "==" else negation(x) for x, sign in signed))
        sides = pairwise([self.number(arg, values) for arg in node.args])
        return all_of(*(x.compared(s, y) for (x, y), s in zip(sides, node.words, strict=True)))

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
            raise _no_term(node)
        size = self._size(node.args[0], values)
        if node.function is FULLY_BALANCED:
            self._needs.append(self.holds(said("popcount(x) == 1"), {"x": size}))
        return self.special(kind, size)

    def _size(self, node: Node, values: Values) -> Sum:
        size = self.number(node, values)
        self._needs += [size.compared(">=", 1), size.compared("==", size.floor())]
        return size.floor()

    def number(self, node: Node, values: Values) -> Sum:
        if node.kind == "number":
            return Sum.of(node.value)
        if node.kind == "name" and isinstance(value := values.get(node.name), Sum):
            return value
        if node.kind == "indicator":
            return choice(self._truth(node.args[0], values), Sum.of(1), Sum.of(0))
        if node.kind == "if":
            condition, start = self._truth(node.args[0], values), len(self._needs)
            then, if_so = self.number(node.args[1], values), self._taken(start)
            otherwise, if_not = self.number(node.args[2], values), self._taken(start)
            self._needs += [implication(condition, if_so), any_of(condition, if_not)]
            return choice(condition, then, otherwise)
        if isinstance(node.function, Fold):
            return self.reading(node.function, self._tree(node.args[0], values))
        if isinstance(node.function, Question) and node.function.kind in ("min", "max"):
            return self._extreme(node.function, self._size(node.args[0], values))
        if not node.args or primitive(node) in ("", "aggregate"):
            raise _no_term(node)
        if primitive(node) == "log2" and primitive(inner := node.args[0]) == "factorial":
            if not self._in_a_fact:
                self._waiting.append(("log2 of", self.number(inner.args[0], values).floor(), True))
        result = self._arithmetic(node, [self.number(arg, values) for arg in node.args])
        for x, *others in filter(None, result.terms) if node.kind in ("*", "^") else ():
            if others == [x] and x.sort == "Int" and not x.natural:
                self._squared[x.text] = Sum.of(x)
        return result

    def reading(self, fold: Fold, shape: Shape) -> Sum:
        if fold.finishes:
            return self.number(fold.node, {"T": shape, "n": shape.size})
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

    def _arithmetic(self, node: Node, args: list[Sum]) -> Sum:
        x, y = args[0], args[-1]
        if (kind := primitive(node)) in ("/", "//", "%"):
            self._needs.append(y.compared("!=", 0))
            quotient = x * y.inverse()
            return {"/": quotient, "//": (rounded := quotient.floor()), "%": x - y * rounded}[kind]
        match kind:
            case "+" | "-" | "*":
                return x + y if kind == "+" else x - y if kind == "-" else x * y
            case "negate":
                return x * -1
            case "floor" | "ceil":
                return x.floor() if kind == "floor" else (x * -1).floor() * -1
            case "abs":
                return choice(x.compared(">=", 0), x, x * -1)
            case "min" | "max":
                sign = "<=" if kind == "min" else ">="
                return reduce(lambda p, q: choice(p.compared(sign, q), p, q), args)
            case "binomial" if y.constant in range(_MOST_DEGREE + 1):
                k = int(y.constant or 0)
                return math.prod(((x - i) * Fraction(1, i + 1) for i in range(k)), start=x**0)
            case "^" if y.constant in range(-_MOST_DEGREE, _MOST_DEGREE + 1):
                return self._raised(x, int(y.constant or 0))
            case "^" if (base := x.constant) and base >= 2 and base.denominator == 1:
                return self._power(int(base), y)
        if kind not in arithmetic.FACTS or len(args) > 1:
            raise _no_term(node)
        facts, whole = arithmetic.FACTS[kind], kind in arithmetic.OF_WHOLE_NUMBERS
        self._needs.append(self.holds(said(facts.domain), {"x": x}))
        x, takes = (x.floor(), "Int") if whole else (x, "Real")
        text = f"({self._symbol(kind, kind, takes, facts.sort)} {x.written(takes)})"
        self._met(kind, x)
        if facts.sort == "Int":
            self._facts[f"(>= {text} 0)"] = None
        return Sum.of(Atom(text, facts.sort, facts.sort == "Int"))

    def _raised(self, x: Sum, exponent: int) -> Sum:
        if exponent < 0:
            self._needs.append(x.compared("!=", 0))
        return x**exponent if exponent >= 0 else x.inverse() ** -exponent

    def _power(self, base: int, exponent: Sum) -> Sum:
        """A sum in the exponent is a product of powers."""
        self._needs.append(exponent.compared("==", exponent.floor()))
        exponent, result = exponent.floor(), Sum.of(1)
        parts = [(Sum([(m, 1)]), int(c)) for m, c in exponent.terms.items()]
        if any(c % 1 or abs(int(c)) > (4 if m else 600) for m, c in exponent.terms.items()):
            parts = [(exponent, 1)]
        for x, times in parts:
            if x.constant == 1:
                result *= Fraction(base) ** times
                continue
            if times < 0 and not x.is_natural:
                x, times = x * -1, -times
            sort = "Int" if x.is_natural else "Real"
            symbol = self._symbol((base, sort), f"power_of_{base}", "Int", sort)
            power = Sum.of(Atom(f"({symbol} {x.written('Int')})", sort, x.is_natural))
            result *= power**times if times > 0 else power.inverse() ** -times
            self._met(base, x)
        return result

    def _met(self, function: str | int, x: Sum) -> None:
        known = self._arguments.setdefault(function, {})
        if (key := x.written("Real")) not in known:
            known[key] = x
            self._waiting.append((function, x, not self._in_a_fact))

    def split(self, shape: Shape) -> tuple[Shape, Shape]:
        """State the definition of a special tree, and return its subtrees."""
        assert shape.kind
        start, n = len(self._needs), shape.size
        b = self.number(said(PARTS[shape.kind]), {"n": n})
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

    def _state(self, text: str, **values: Sum) -> None:
        self._facts[self.holds(said(text), values)] = None

    def _state_arithmetic(self) -> None:
        self._in_a_fact = True
        for x, y in permutations(list(self._squared.values())[:_MOST_SQUARES], 2):
            self._state(arithmetic.SQUARES, x=x, y=y)
        for function, x, first_hand in self._waiting:
            if function == "log2 of":
                self._state(arithmetic.LOG_OF_FACTORIAL, x=x)
            elif isinstance(function, int):
                self._state_of_a_power(arithmetic.POWERS.plain, function, x, x)
                if x.is_natural:
                    self._state_of_a_power(arithmetic.WHOLE_POWERS, function, x, x)
            else:
                self._state(arithmetic.FACTS[function].plain, x=x)
                self._state(arithmetic.FACTS[function].steps if first_hand else "true", x=x)
        for function, known in list(self._arguments.items()):
            for x, y in permutations(list(known.values()), 2):
                if isinstance(function, int):
                    self._state_of_a_power(arithmetic.POWERS.pairs, function, x, y)
                    continue
                self._state(arithmetic.FACTS[function].pairs, x=x, y=y)
                if function == "log2" and (x + y).written("Real") in known:
                    self._state(arithmetic.LOGS_OF_A_SUM, x=x, y=y)

    def _state_of_a_power(self, text: str, base: int, x: Sum, y: Sum) -> None:
        self._state(text, a=Sum.of(base), x=x, y=y)

    def _state_extremes(self) -> None:
        for asked, best in self._extremal.values():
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
                        self._facts[reading.compared("==", value)] = None
            for text, size, kind in self.shapes.values():
                trees = [kind(n)] if kind else literal.all_shapes(n)
                which = any_of(*(f"(= {text} {names[tree]})" for tree in trees))
                self._facts[implication(size.compared("==", n), which)] = None
        self._facts[f"(distinct {' '.join(names.values())})"] = None

    def closed(self) -> str:
        """The declarations, and the facts about all terms so far. No more may be made."""
        self._state_extremes()
        self._state_arithmetic()
        if self.shapes:
            self._state_small_trees()
        declarations = (declaration for _, declaration in self._declared.values())
        facts = (f"(assert {fact})" for fact in self._facts if fact != "true")
        return "\n".join(["(declare-sort Tree 0)", *declarations, *facts])


_value = cache(Fold.__call__)


def _no_term(node: Node) -> Unproved:
    return Unproved(f"the solver has no term for {written(node)}")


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
    same = Node("compare", (rule, rule), words=("==",))
    return theory.is_defined_and_holds(same, _at_any_join(theory)) != "true"
