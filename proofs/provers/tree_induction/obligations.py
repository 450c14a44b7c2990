"""The queries of a proof: the step of an induction, or a plain deduction from lemmas.

All lemmas of one proof are proved together, by induction on n. So a step may use a lemma only at
a smaller size, or at the same size if it is of an earlier level; the query itself says so, by a
guard on each instance. A lemma that is proved apart needs no guard.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from combinatorics.language.callables import Function
from combinatorics.language.nodes import (
    Node,
)
from proofs.provers.shared.lemmas import NUMBER, SPLIT, TREE, Lemma
from proofs.provers.shared.tree_formulas import at_a_join, folds_in, kinds_in
from proofs.provers.tree_induction.base_cases import BASE
from proofs.provers.tree_induction.formulas import Shape, Values
from proofs.provers.tree_induction.terms import Sum, all_of, implication, negation
from proofs.provers.tree_induction.theory import Theory, whole_folds


class Deduction(NamedTuple):
    """A claim for all n >= start, to be deduced at one n from lemmas that hold for all."""

    statement: Node
    start: int


Target = Lemma | Deduction


class Case(NamedTuple):
    """b = b0 + b1*y and a - b = d0 + d1*x, for natural x and y. If given, whether L == R."""

    b0: int
    b1: int
    d0: int
    d1: int
    twins: bool | None = None


# Each list covers all splits with more than BASE leaves.
CASES = {
    TREE: [
        Case(2, 1, 2, 1),
        Case(1, 0, 2, 1),
        Case(2, 1, 1, 0),
        *(Case(2, 1, 0, 0, x) for x in (False, True)),
    ],
    SPLIT: [Case(*b, d, 2) for b in ((1, 0), (2, 2), (3, 2)) for d in (0, 1)],
}


class Script(NamedTuple):
    """`known` declares and defines; the rest are formulas. `example` fixes the sizes."""

    used: tuple[Lemma, ...]
    known: str
    granted: dict[Lemma, str]
    wanted: str
    example: str

    def text(self, *asserted: str) -> str:
        return "\n".join([self.known, *(f"(assert {x})" for x in asserted if x != "true")])

    def refuting(self) -> str:
        return self.text(*self.granted.values(), negation(self.wanted))

    def satisfying(self) -> str:
        return self.text(*self.granted.values(), self.example)


def _halves(x: Sum) -> tuple[Sum, Sum]:
    return x - x // 2, x // 2


class _Builder:
    def __init__(
        self, theory: Theory, target: Target, case: Case | None, used: Sequence[Lemma]
    ) -> None:
        self.theory, self.target = theory, target
        self.is_step = isinstance(target, Lemma)
        self.level = target.level if isinstance(target, Lemma) else TREE
        self.splits = self.more_splits = list[tuple[Sum, Sum]]()
        self.solved: list[str] = []
        self.sides: tuple[Shape, ...] = ()  # L and R, which are smaller by construction
        kinds, may_solve = kinds_in(*(lemma.statement for lemma in used)), target in used
        says, values = target.statement, dict[str, Sum | Shape]()
        if isinstance(target, Lemma) and target.level != NUMBER:
            a, b = self._split(case)
            self.n, self.sizes = a + b, [a, b, a + b]
            values |= {"a": a, "b": b}
            if target.level == TREE:
                says = at_a_join(says)
                self.sides = sides = (
                    theory.any_tree("L", a),
                    theory.any_tree("L" if case and case.twins else "R", b),
                )
                if case and case.twins is False:
                    theory.assume_different(*sides)
                values |= dict(zip("LR", sides, strict=True))
                self.solved = [
                    theory.solve(target.statement, x)
                    for x in dict.fromkeys(sides)
                    if case and may_solve
                ]
            self.splits = [(a, b)] if target.level == TREE else _smaller_splits(a, b)
            self.more_splits = _ordered_sizes(a, b)
        else:
            self.n = n = theory.natural("n")
            first = target.start if isinstance(target, Deduction) else BASE + 1
            self.sizes = [n, *([*_halves(n), n - 1] if self.is_step else [])]
            self.range, self.example = n.compared(">=", first), n.compared("==", max(first, 9))
            values |= {x: theory.any_tree(x, n) for x in "TU" if x in says.names}
        self.wanted = theory.is_defined_and_holds(says, values | {"n": self.n})
        self._unfold(kinds)

    def _split(self, case: Case | None) -> tuple[Sum, Sum]:
        if case is None:
            a, b = map(self.theory.natural, "ab")
            self.example = all_of(a.compared("==", 5), b.compared("==", 4))
        else:
            x, y = map(self.theory.natural, "xy")
            b = y * case.b1 + case.b0
            a = b + x * case.d1 + case.d0
            self.example = all_of(x.compared("==", 7), y.compared("==", 3))
        sized = a.compared(">=", b), b.compared(">=", 1), (a + b).compared(">", BASE)
        self.range = all_of(*sized)
        return a, b

    def _unfold(self, kinds: Iterable[Function]) -> None:
        """Split the special trees of the conclusion; in a step on trees, only the whole ones."""
        parts = self.sizes[:2] if self.is_step and self.level == TREE else []
        for shape in list(self.theory.shapes.values()):
            if self.is_step and shape.kind and shape.size not in parts:
                self.theory.split(shape)
        for kind in kinds if self.level == TREE else ():
            for size in self.sizes[: 2 if self.is_step else 1]:
                self.theory.special(kind, size)
        self.shapes = list(self.theory.shapes.values())
        if self.level != SPLIT:
            self.sizes += [shape.size for shape in self.shapes]
        self.sizes = list(dict.fromkeys(self.sizes))

    def _places(self, lemma: Lemma, is_apart: bool) -> Iterator[tuple[Values, Sum, str]]:
        """Where a lemma is used, the size there, and the condition that it is in range."""
        if lemma.level == NUMBER:
            yield from (({"n": m}, m, m.compared(">=", 1)) for m in self.sizes)
        elif lemma.level == SPLIT:
            for a, b in self.splits + self.more_splits * is_apart:
                in_order = all_of(a.compared(">=", b), b.compared(">=", 1))
                yield {"a": a, "b": b, "n": a + b}, a + b, in_order
        else:
            for shape in self.shapes:
                if not (self.is_step and shape.kind and lemma.kinds):
                    yield {"T": shape, "n": shape.size}, shape.size, shape.size.compared(">=", 1)

    def instances(self, lemma: Lemma, is_apart: bool) -> str:
        found = self.solved * (lemma == self.target)
        for values, size, in_range in self._places(lemma, is_apart):
            if values.get("T") in self.sides:
                in_range = "true"
            elif self.is_step and not is_apart:
                earlier = size.compared("<=" if lemma.level < self.level else "<", self.n)
                in_range = all_of(in_range, earlier)
            if in_range != "false":
                found.append(implication(in_range, self.theory.holds(lemma.statement, values)))
        return all_of(*found)


def _smaller_splits(a: Sum, b: Sum) -> list[tuple[Sum, Sum]]:
    (a1, a2), (b1, b2), one = _halves(a), _halves(b), Sum.of(1)
    return [(a1, b2), (a2, b1), (b1, a2), (a1, b1), (a2, b2), (a2, one), (b2, one), (a, b - 1)]


def _ordered_sizes(a: Sum, b: Sum) -> list[tuple[Sum, Sum]]:
    """Where it helps to know that a sequence rises."""
    larger, smaller = _halves(a + b)
    return [(a, b), (a, larger), (larger, smaller), (smaller, b), _halves(a), _halves(b)]


def script(
    target: Target,
    used: Sequence[Lemma],
    apart: Collection[Lemma],
    small: int,
    case: Case | None = None,
) -> Script:
    """The query that a target follows from the lemmas `used`, of which some are proved `apart`."""
    folds = folds_in(target.statement, *(lemma.statement for lemma in used))
    theory = Theory(folds, small, whole_folds(folds))
    builder = _Builder(theory, target, case, used)
    granted = {lemma: builder.instances(lemma, lemma in apart) for lemma in used}
    known = f"{theory.closed()}\n(assert {builder.range})"
    granted = {lemma: text for lemma, text in granted.items() if text != "true"}
    return Script(tuple(used), known, granted, builder.wanted, builder.example)
