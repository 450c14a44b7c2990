"""The queries of a proof: the step of an induction, or a plain deduction from lemmas.

To prove `height(T) <= n - 1` at a join, the solver is given `height(L) <= a - 1` and
`height(R) <= b - 1`. These are *instances* of the lemma. It must then find it impossible that
`1 + max(height(L), height(R)) > a + b - 1`.

All lemmas of one proof are proved together, by induction on n. So a step may use a lemma only at
a smaller size, or at the same size if it is of an earlier level; the query itself says so, by a
guard on each instance. A lemma that has a proof of its own, `apart`, needs no guard.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from combinatorics.language import Function, Node, Variable
from proofs.provers.shared.lemmas import NUMBER, SPLIT, TREE, Lemma
from proofs.provers.shared.number_encoding import SizedTree, Values
from proofs.provers.shared.tree_formulas import MB, at_a_join, folds_in, kinds_in, template
from proofs.provers.tree_induction.base_cases import last_base_case
from proofs.provers.tree_induction.tree_encoding import TreeEncoding, whole_folds
from proofs.smt.number_terms import NumberTerm
from proofs.smt.query_builder import Background
from proofs.smt.truth_terms import all_of, assertions, implication, negation


class Deduction(NamedTuple):
    """A claim for all n >= start, to be deduced at one n from lemmas that hold for all."""

    statement: Node
    start: int


Target = Lemma | Deduction


class SplitCase(NamedTuple):
    """The splits with these b and a - b, for natural x and y; and, if given, whether L == R."""

    b: str
    difference: str
    described: str
    are_equal: bool | None = None


# Each list covers all splits beyond the base cases.
CASES = {
    TREE: [
        SplitCase("y + 2", "x + 2", "`a - 2 >= b >= 2`"),
        SplitCase("1", "x + 2", "`b == 1`"),
        SplitCase("y + 2", "1", "`a == b + 1`"),
        SplitCase("y + 2", "0", "`a == b` with `L != R`", are_equal=False),
        SplitCase("y + 2", "0", "`L == R`", are_equal=True),
    ],
    SPLIT: [
        SplitCase("1", "2*x", "`b == 1` with odd `a`"),
        SplitCase("1", "2*x + 1", "`b == 1` with even `a`"),
        SplitCase("2*y + 2", "2*x", "even `a` and `b`"),
        SplitCase("2*y + 2", "2*x + 1", "odd `a` and even `b`"),
        SplitCase("2*y + 3", "2*x", "odd `a` and `b > 1`"),
        SplitCase("2*y + 3", "2*x + 1", "even `a` and odd `b > 1`"),
    ],
}
_A1, _A2, _B1, _B2 = "(a + 1)//2", "a//2", "(b + 1)//2", "b//2"
_N1, _N2 = "(n + 1)//2", "n//2"
# Where a step on splits uses its hypothesis: mostly at the splits that exchanging halves gives.
_SMALLER_SPLITS = (
    *((_A1, _B2), (_A2, _B1), (_B1, _A2), (_A1, _B1), (_A2, _B2)),
    *((_A2, "1"), (_B2, "1"), ("a", "b - 1")),
)
# Where it helps to know that a sequence rises.
_ORDERED_SIZES = (("a", "b"), ("a", _N1), (_N1, _N2), (_N2, "b"), (_A1, _A2), (_B1, _B2))
_SPLITS_AT_K = (("k", "n - k"), ("n - k", "k"))


class LemmaInstance(NamedTuple):
    """A lemma with formulas in `place` of its variables, and that as a statement for the solver."""

    lemma: Lemma
    place: Mapping[str, Node]
    text: str


class Script(NamedTuple):
    """A query: in the `setting`, the `instances` imply what is `wanted`. `example` fixes sizes."""

    background: Background
    setting: str
    instances: tuple[LemmaInstance, ...]
    wanted: str
    example: str

    def by_lemma(self) -> dict[Lemma, str]:
        """For each lemma that has instances, all of them as one statement."""
        lemmas = dict.fromkeys(instance.lemma for instance in self.instances)
        return {x: all_of(*(y.text for y in self.instances if y.lemma == x)) for x in lemmas}

    def _text(self, *asserted: str, with_hints: bool = True) -> str:
        parts = self.background if with_hints else [self.background.facts]
        return "\n".join([*parts, *assertions(self.setting, *asserted)])

    def denial(self) -> str:
        """What is wanted fails. The instances are left out."""
        return self._text(negation(self.wanted))

    def refuting(self, with_hints: bool = True) -> str:
        """The query that must have no solution."""
        return self._text(*self.by_lemma().values(), negation(self.wanted), with_hints=with_hints)

    def satisfying(self) -> str:
        """The query that must have one, which shows that the assumptions are no contradiction."""
        return self._text(*self.by_lemma().values(), self.example)


class _PlaceOfUse(NamedTuple):
    """Where a lemma is used: its variables as terms and as formulas, and when they are in range."""

    values: Values
    formulas: Mapping[str, Node]
    size: NumberTerm
    in_range: str


class _Builder:
    """Encodes one target, and then the instances of lemmas that may help with it."""

    def __init__(
        self, encoding: TreeEncoding, target: Target, case: SplitCase | None, used: Sequence[Lemma]
    ) -> None:
        self._encoding, self._target = encoding, target
        self._is_step = isinstance(target, Lemma)
        self._level = target.level if isinstance(target, Lemma) else TREE
        self._values: dict[str, NumberTerm | SizedTree] = {}
        self._subtrees: tuple[SizedTree, ...] = ()  # L and R, which are smaller by construction
        self._slacks: dict[SizedTree, str] = {}
        statement = target.statement
        if "k" in statement.names:
            self._name("k", encoding.integer("k"))
        if isinstance(target, Lemma) and target.level != NUMBER:
            self._set_up_split(target, case)
            if target.level == TREE:
                statement = at_a_join(statement)
                self._set_up_subtrees(case, may_solve=target in used)
        else:
            self._set_up_size()
        self.wanted = encoding.is_defined_and_holds(statement, self._values)
        self._add_trees(kinds_in(*(lemma.statement for lemma in used)))

    def _name(self, name: str, term: NumberTerm) -> NumberTerm:
        self._encoding.spell(term, Variable(name), {})
        self._values[name] = term
        return term

    def _number(self, text: str) -> NumberTerm:
        return self._encoding.spelt_number(template(text), self._values)

    def _set_up_size(self) -> None:
        target, n = self._target, self._name("n", self._encoding.natural("n"))
        first = target.start if isinstance(target, Deduction) else last_base_case(target) + 1
        self.setting, self.example = n.compared(">=", first), n.compared("==", max(first, 9))
        self._sizes = [n, *map(self._number, (_N1, _N2, "n - 1"))] if self._is_step else [n]
        for name in sorted(target.statement.names & {"T", "U"}):
            self._values[name] = self._encoding.any_tree(name, n)

    def _set_up_split(self, target: Lemma, case: SplitCase | None) -> None:
        if case is None:
            a, b = map(self._encoding.natural, "ab")
            self.example = all_of(a.compared("==", 5), b.compared("==", 4))
        else:
            x, y = map(self._encoding.natural, "xy")
            b, difference = (self._encoding.number(template(t), {"x": x, "y": y}) for t in case[:2])
            a = b + difference
            self.example = all_of(x.compared("==", 7), y.compared("==", 3))
        self._sizes = [self._name("a", a), self._name("b", b), self._name("n", a + b)]
        is_no_base_case = (a + b).compared(">", last_base_case(target))
        self.setting = all_of(a.compared(">=", b), b.compared(">=", 1), is_no_base_case)

    def _set_up_subtrees(self, case: SplitCase | None, may_solve: bool) -> None:
        L = self._encoding.any_tree("L", self._sizes[0])
        R = L if case and case.are_equal else self._encoding.any_tree("R", self._sizes[1])
        if case and case.are_equal is False:
            self._encoding.assume_different(L, R)
        self._subtrees = L, R
        self._values |= {"L": L, "R": R}
        for tree in dict.fromkeys(self._subtrees) if case and may_solve else ():
            self._slacks[tree] = self._encoding.solve_for_slack(self._target.statement, tree)

    def _add_trees(self, kinds: Iterable[Function]) -> None:
        """Split the special trees of the conclusion, and bring in those that the lemmas need."""
        encoding = self._encoding
        beside_subtrees = [tree.size for tree in self._subtrees]
        for tree in list(encoding.trees.values()):
            if self._is_step and tree.kind and tree.size not in beside_subtrees:
                encoding.state_split(tree, tree.kind)
        if not self._is_step:
            self._add_joins()
        for kind in kinds if self._level == TREE else ():
            for size in beside_subtrees or self._sizes[:1]:
                encoding.special(kind, size)
        self._trees = list(encoding.trees.values())
        if self._level != SPLIT:
            self._sizes += [tree.size for tree in self._trees]

    def _add_joins(self) -> None:
        """Join two trees of the claim, or one and a leaf, where that gives the size of a third."""
        trees = list(self._encoding.trees.values())
        sizes = {tree.size for tree in trees}
        for x, y in combinations_with_replacement(trees, 2):
            if x.size + y.size in sizes:
                self._encoding.state_join(x, y)
        for tree in trees:
            if tree.size + 1 in sizes:
                self._encoding.state_join(tree, self._encoding.special(MB, NumberTerm.of(1)))

    def _splits(self, lemma: Lemma, is_apart: bool) -> Sequence[tuple[str, str]]:
        """The splits at which a lemma on splits is used."""
        if "a" not in self._values:
            return _SPLITS_AT_K if "k" in self._values else ()
        splits = _SMALLER_SPLITS if self._level == SPLIT else (("a", "b"),)
        compares_sizes = is_apart and "n" not in lemma.statement.names
        return (*splits, *_ORDERED_SIZES) if compares_sizes else splits

    def _places(self, lemma: Lemma, is_apart: bool) -> Iterator[_PlaceOfUse]:
        spelling = self._encoding.spelling
        if lemma.level == NUMBER:
            for m in dict.fromkeys(self._sizes):
                yield _PlaceOfUse({"n": m}, {"n": spelling(m)}, m, m.compared(">=", 1))
        elif lemma.level == SPLIT:
            splits = {
                tuple(map(self._number, x)): x for x in reversed(self._splits(lemma, is_apart))
            }
            for (a, b), (larger, smaller) in reversed(splits.items()):
                names = {"a": larger, "b": smaller, "n": f"{larger} + ({smaller})"}
                formulas = {name: template(text) for name, text in names.items()}
                in_order = all_of(a.compared(">=", b), b.compared(">=", 1))
                yield _PlaceOfUse({"a": a, "b": b, "n": a + b}, formulas, a + b, in_order)
        else:
            for tree in self._trees:
                if not (self._is_step and tree.kind and lemma.kinds):
                    values: Values = {"T": tree, "n": tree.size}
                    formulas = {name: spelling(term) for name, term in values.items()}
                    yield _PlaceOfUse(values, formulas, tree.size, tree.size.compared(">=", 1))

    def _values_of_k(self, lemma: Lemma) -> list[dict[str, str]]:
        if not lemma.has_k:
            return [{}]
        return [{"k": text} for text in ("k", "k - 1", "k + 1") if "k" in self._values]

    def instances(self, lemma: Lemma, is_apart: bool) -> Iterator[LemmaInstance]:
        for values, formulas, size, in_range in self._places(lemma, is_apart):
            tree = values.get("T")
            if tree in self._subtrees:
                in_range = "true"
            elif self._is_step and not is_apart:
                n = self._number("n")
                is_earlier = size.compared("<=" if lemma.level < self._level else "<", n)
                in_range = all_of(in_range, is_earlier)
            for at_k in self._values_of_k(lemma) if in_range != "false" else ():
                at = {**values, **{name: self._number(text) for name, text in at_k.items()}}
                text = implication(in_range, self._encoding.holds(lemma.statement, at))
                if lemma == self._target and isinstance(tree, SizedTree):
                    text = all_of(self._slacks.get(tree, "true"), text)
                if text != "true":
                    place = {**formulas, **{name: template(x) for name, x in at_k.items()}}
                    yield LemmaInstance(lemma, place, text)


def script(
    target: Target,
    used: Sequence[Lemma],
    apart: Collection[Lemma],
    small: int,
    case: SplitCase | None = None,
) -> Script:
    """The query that a target follows from the lemmas `used`, of which some are proved `apart`.

    The trees with up to `small` leaves are listed.
    """
    folds = folds_in(target.statement, *(lemma.statement for lemma in used))
    encoding = TreeEncoding(folds, small, whole_folds(folds))
    builder = _Builder(encoding, target, case, used)
    instances = tuple(x for lemma in used for x in builder.instances(lemma, lemma in apart))
    return Script(
        encoding.background(), builder.setting, instances, builder.wanted, builder.example
    )


def script_for_the_leaf(lemma: Lemma) -> str:
    """The query that a lemma in T, n and k fails on the leaf for some k."""
    folds = folds_in(lemma.statement)
    encoding, one = TreeEncoding(folds, 1, whole_folds(folds)), NumberTerm.of(1)
    values: Values = {"T": encoding.any_tree("T", one), "n": one, "k": encoding.integer("k")}
    return encoding.script(negation(encoding.is_defined_and_holds(lemma.statement, values)))
