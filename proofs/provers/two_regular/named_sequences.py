"""The named sequences of a claim as 2-regular sequences.

A recurrence is fitted from its first terms, in whatever way it is spelt. The fit is then checked:
it has the right terms below `_BASE`, and from there on it obeys the recurrence, each of whose calls
has a smaller argument. By induction it is the sequence, and that is defined.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from combinatorics.algebra.regular.automata import N, composed
from combinatorics.algebra.regular.fitting import fitted
from combinatorics.algebra.regular.sequence import NotRegular, Regular
from combinatorics.counting.questions import Question
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import SIZES, TWINS, Fold
from combinatorics.indices.special_values import OnSpecial, on_special
from combinatorics.language import (
    Aggregate,
    Call,
    Coefficient,
    Constant,
    Defined,
    Function,
    Node,
    Variable,
    call,
    parsed,
    reached,
    rewritten,
    written,
)
from combinatorics.trees.special import SPECIAL_TREES, SPLIT_RULES
from proofs.core.argument import Step
from proofs.core.warrants import Rule
from proofs.library.regular_forms import RegularForms
from proofs.provers.shared.plain_values import PlainValues
from proofs.provers.two_regular.mahler_series import MAHLER_EQUATION, SeriesReader
from proofs.provers.two_regular.range_sums import summed
from proofs.provers.two_regular.ratios import Ratio
from proofs.provers.two_regular.regular_reader import KnownSequence, RegularReader
from proofs.provers.two_regular.writing_up import with_recurrences
from sequences.known.own_definitions import OWN_DEFINITIONS
from sequences.known.vocabulary import Catalogued

ONE_SOLUTION = Rule(
    "a recurrence has one solution",
    "Let each call in a recurrence have a smaller argument. Then a sequence that has its first "
    "terms, by the plain evaluator, and obeys it from there on, is the sequence that it defines.",
)
_BASE = 16  # terms that are compared one by one, which takes in the first cases of a recurrence
_DEEPEST = 12  # definitions within definitions; it bounds the recursion of the reader
_Recursive = Defined | OnSpecial


class NamedSequences:
    """The library of a `RegularReader`. `steps()` and `forms.used` say what its answers rest on."""

    def __init__(self) -> None:
        self.plain, self.forms = PlainValues(), RegularForms()
        self._series = SeriesReader(self)
        self._found: dict[Function, KnownSequence] = {}
        self._fitted: list[Function] = []
        self._open: set[Function] = set()
        self._splits: dict[str, dict[str, Ratio]] = {}

    def steps(self) -> Iterator[Step]:
        for function in self._fitted:
            sequence, first = self._found[function]
            text = (
                f"`{function.name}` is the 2-regular sequence `g` that is given here: that has the "
                f"terms of `{function.name}` for `{first} <= n < {_BASE}`, and from there on obeys "
                "its recurrence, by exact linear algebra."
            )
            yield with_recurrences(text, sequence, ONE_SOLUTION)
        for series, sequence in self._series.solved.items():
            text = (
                f"The coefficients of `{written(series)}` are the 2-regular sequence `g` that is "
                "given here: that starts rightly, and by exact linear algebra its generating "
                "function solves the equation between this series at `x` and at `x^2`."
            )
            yield with_recurrences(text, sequence, MAHLER_EQUATION)

    def expanded(self, reader: RegularReader, node: Aggregate | Coefficient) -> Ratio:
        if isinstance(node, Aggregate):
            return summed(reader, node)
        return self._series.coefficient(reader, node)

    def called(self, reader: RegularReader, function: Function, args: list[Ratio]) -> Ratio:
        if isinstance(function, Question) and function.tree and function.tree in SPLIT_RULES:
            function = on_special(function.fold, function.tree)
        if function.opaque or reader.depth > _DEEPEST:
            raise NotRegular(f"{function.name} is not 2-regular")
        if function in reader.assumed:
            return self._by_hypothesis(reader, function, args[0])
        inner = replace(reader, depth=reader.depth + 1)
        if isinstance(function, OnSpecial) and function.fold.finishes:
            leaves = Ratio(reader.argument(args[0], 1))
            return inner.with_values({"n": leaves}).value(_on_sizes(function, function.fold.node))
        if isinstance(function, Catalogued):
            n = reader.argument(args[0], function.offset)
            if function.name in OWN_DEFINITIONS:
                return Ratio(composed(OWN_DEFINITIONS[function.name](), n))
        if isinstance(function, Defined) and not function.is_recursive:
            values = dict(zip(function.parameters, args, strict=True))
            return inner.with_values(values).value(function.node)
        if len(args) > 1:
            raise NotRegular(f"{function.name} has several arguments")
        if isinstance(function, Question) and function.optimum:
            self._found[function] = KnownSequence(self.forms.of(function.fold, function.optimum), 1)
        if function not in self._found:
            self._solve(_calling_each_other(function))
        sequence, first = self._found[function]
        return Ratio(composed(sequence, reader.argument(args[0], first)))

    def _by_hypothesis(self, reader: RegularReader, function: Function, at: Ratio) -> Ratio:
        """A call in a recurrence. At n itself another sequence of the group is unfolded once."""
        sequence, first = reader.assumed[function]
        n = reader.argument(at, first)
        if reader.unfolded and function not in reader.unfolded and n == N:
            return self._rule(reader, function)
        assert reader.require_smaller
        reader.require_smaller(reader, n)
        return Ratio(composed(sequence, n))

    def _rule(self, reader: RegularReader, function: Function) -> Ratio:
        """The right side of its recurrence at n."""
        reader = replace(reader, unfolded=(*reader.unfolded, function))
        if isinstance(function, OnSpecial):
            at_the_root = reader.with_values(self._sizes(function.tree))
            return at_the_root.value(_on_sizes(function, function.fold.join))
        assert isinstance(function, Defined)
        return reader.with_values({function.parameters[0]: Ratio(N)}).value(function.node)

    def _solve(self, group: Sequence[_Recursive]) -> None:
        if self._open & set(group):
            raise NotRegular(f"{group[0].name} rests on itself")
        self._open |= set(group)
        first_terms = list(map(self._first_terms, group))
        firsts = [min(known, default=_BASE) for known in first_terms]
        terms = list(map(_all_terms, group, first_terms))
        # A wrong fit costs much to refute by its recurrence, and little by a few long terms.
        tried = list(range(_BASE))
        if all(isinstance(x, OnSpecial) and x.tree != "caterpillar" for x in group):
            tried += 3**40, 3**20, 3**10

        def mismatch(fits: list[Regular]) -> int | None:
            for fit, term in zip(fits, terms, strict=True):
                if (n := next((n for n in tried if fit(n) != term(n)), None)) is not None:
                    return n
            assumed: dict[Function, KnownSequence] = dict(
                zip(group, map(KnownSequence, fits, firsts), strict=True)
            )
            return min(self._mismatches(assumed), default=None)

        try:
            fits = fitted(terms, mismatch)
        finally:
            self._open -= set(group)
        self._found |= zip(group, map(KnownSequence, fits, firsts), strict=True)
        self._fitted += group

    def _first_terms(self, function: _Recursive) -> dict[int, object]:
        """By the plain evaluator, as far down from `_BASE` as they are defined."""
        found = {}
        for n in reversed(range(1 if isinstance(function, OnSpecial) else 0, _BASE)):
            try:
                if isinstance(function, OnSpecial):
                    tree = SPECIAL_TREES[function.tree](n)
                    found[n] = self.plain.value(call(function.fold, Variable("T")), {"T": tree})
                else:
                    function(n)  # the fast evaluator sees sooner that a recurrence does not end
                    found[n] = self.plain.value(call(function, Constant(n)), {})
            except InputError as error:
                if isinstance(error, LimitError):
                    raise
                break
        return found

    def _mismatches(self, assumed: Mapping[Function, KnownSequence]) -> Iterator[int]:
        def require_smaller(reader: RegularReader, argument: Regular) -> None:
            reader.require(N - 1 - argument, "a recurrence calls no smaller argument")

        reader = RegularReader(_BASE, {}, self, assumed=assumed, require_smaller=require_smaller)
        for function, (fit, _) in assumed.items():
            gap = self._rule(reader, function).plus(Ratio(fit), -1)
            if (n := reader.nonzero_at(gap.numerator)) is not None:
                yield n

    def _sizes(self, tree: str) -> dict[str, Ratio]:
        """The variables of a rule at the root of a special tree."""
        if tree not in self._splits:
            reader = RegularReader(_BASE, {"n": Ratio(N)}, self)
            b = reader.whole(reader.value(parsed(SPLIT_RULES[tree].smaller_part, "n")))
            twins = 1 - reader.sign(Ratio(N - 2 * b))
            sizes = {"n": N, "a": N - b, "b": b, TWINS.name: twins}
            self._splits[tree] = {name: Ratio(size) for name, size in sizes.items()}
        return self._splits[tree]


def _on_sizes(function: OnSpecial, rule: Node) -> Node:
    """The subtrees of a special tree are special trees of the same kind."""

    def in_sizes(node: Node) -> Node:
        match node:
            case Call(_, (Variable(side),), Fold() as fold):
                return call(on_special(fold, function.tree), SIZES[side])
        return node

    return rewritten(rule, in_sizes)


def _calling_each_other(function: Function) -> Sequence[_Recursive]:
    """The function, with the sequences that call it and that it calls."""
    if not isinstance(function, Defined | OnSpecial):
        raise NotRegular(f"{function.name} is not 2-regular")
    core = function.fold if isinstance(function, OnSpecial) else function
    circle = [other for other in reached([core]) if core in reached([other])]
    if isinstance(function, OnSpecial):
        folds = (x for x in circle if isinstance(x, Fold) and not x.finishes)
        return [function, *(on_special(x, function.tree) for x in folds if x is not core)]
    group = [other for other in circle if isinstance(other, Defined) and other.arity[0] == 1]
    if len(group) < len(circle):
        raise NotRegular(f"the recurrence of {function.name} is not in one argument")
    return group


def _all_terms(function: Function, first_terms: Mapping[int, object]) -> Callable[[int], Rational]:
    def term(n: int) -> Rational:
        value = first_terms.get(n, 0) if n < _BASE else function(n)
        if not isinstance(value, int | Fraction):
            raise NotRegular("a logarithm is not a rational number")
        return value

    return term
