"""Compare one reading of a statement with the terms of its entry.

The statement is tried at each point, which is a choice of values for its variables. A point counts
if it meets the range and all the terms that it needs are listed.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, product
from typing import NamedTuple

from combinatorics.errors import InputError, LimitError, UndefinedError
from combinatorics.exact.numbers import Number, brief
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    RELATIONS,
    Aggregate,
    Arithmetic,
    Constant,
    Defined,
    Function,
    Node,
    Relation,
    Variable,
    compiled,
    reached,
)
from combinatorics.runtime import budget
from proofs.audit.audited_entry import AuditedEntry, NoSuchTerm
from proofs.audit.judging.meanings import Resolved, resolved_reading
from proofs.audit.judging.readings import MOST_DEGREE
from proofs.audit.reading.entry_statements import EntryStatement
from sequences.known.listed import NotListed

Point = dict[str, int]
_MOST_POINTS = 30000  # for several variables
_SPARE_COLUMNS = 3  # past the end of a row, in which an equation of series is compared
_TERMS_AT_ONCE = 100  # of a triangle: more than an entry lists, fewer than its b-file has
_FEWEST = 4  # terms that a comparison must reach before it is cut short
_MISSES = 12  # points in a row beyond the listed terms, after which a variable stops


class PointTrial(NamedTuple):
    """The statement at one point. `latest` is the index of the latest term that it needs."""

    point: Point
    latest: int
    holds: bool
    left: Number | None = None
    right: Number | None = None


@dataclass
class Evidence:
    """The `trials` in the order of the terms, and the indices of the terms that were `compared`.

    `trouble` has the errors at points where the statement has no value, and `too_early` the
    last one at a point before its start. `cut_short` says why the
    comparison stopped before the last term. It `went_beyond` if a point needed a later term.
    """

    trials: list[PointTrial] = field(default_factory=list)
    compared: set[int] = field(default_factory=set)
    trouble: list[tuple[Point, InputError]] = field(default_factory=list)
    too_early: tuple[Point, InputError] | None = None
    cut_short: str | None = None
    went_beyond: bool = False
    guess: str | None = None

    @property
    def failures(self) -> list[PointTrial]:
        return [trial for trial in self.trials if not trial.holds]

    @property
    def is_meaningful(self) -> bool:
        """Whether it has a value at nearly all points, and at two or more if it has variables."""
        has_enough = len(self.trials) > 1 or any(not trial.point for trial in self.trials)
        has_enough = has_enough and len(self.compared) >= (_FEWEST if self.cut_short else 1)
        return has_enough and len(self.trouble) <= max(2, len(self.trials) // 4)

    @property
    def agrees(self) -> bool:
        return self.is_meaningful and not self.failures


Outcome = tuple[Resolved, Evidence]


def in_words(point: Point) -> str:
    return ", ".join(f"{name} = {brief(value)}" for name, value in point.items())


def exempt(statement: EntryStatement, subject: AuditedEntry) -> set[int]:
    """The indices of the first values that stand beside a rule, and of one or two before them."""
    if statement.is_first_value or statement.series:
        return set()
    text = " ".join(statement.first_values)
    given = {int(n) for n in re.findall(r"\((-?\d{1,9})\)", text)}
    places = ((int(n), int(k)) for n, k in re.findall(r"\((\d{1,9}), ?(\d{1,9})\)", text))
    given |= {subject.indices[place] for place in places if place in subject.indices}
    least = min(given, default=subject.offset)
    return given | set(range(subject.offset, least)) if least <= subject.offset + 2 else given


class _Beyond(Exception):
    """The point needs a term that is not listed."""


def _code(node: Node) -> Callable[[Point], Number]:
    code = compiled(lowered(node))
    return lambda point: code(dict(point))


def _sides(relation: Node) -> Callable[[Point], tuple[bool, Number | None, Number | None]]:
    match relation:
        case Relation((sign,), sides):
            left, right = map(_code, sides)
            return lambda p: (bool(RELATIONS[sign](x := left(p), y := right(p))), x, y)
    truth = _code(relation)
    return lambda p: (bool(truth(p)), None, None)


def _may_be_negative(variable: str, condition: Node) -> bool:
    """Whether its range has a lower end other than a number from 0, as in -2^k <= j."""
    for node in condition.walk():
        if isinstance(node, Relation):
            for x, sign, y in zip(node.sides, node.signs, node.sides[1:], strict=False):
                low, name = (x, y) if sign in ("<", "<=") else (y, x)
                if name == Variable(variable) and sign != "==" and low.text.startswith("-"):
                    return True
    return False


class _Comparer:
    def __init__(self, resolved: Resolved, subject: AuditedEntry, exempt: Collection[int]) -> None:
        self.resolved, self.subject, self.exempt = resolved, subject, exempt
        self.terms, self.result = resolved.terms, Evidence()
        self.farthest: tuple[int, ...] = ()  # the values of the greatest point that was tried
        self.sides, self.applies = _sides(resolved.relation), _code(resolved.condition)
        relation = resolved.relation
        # Outside its rows a triangle counts as 0 in a sum. Elsewhere the point does not count.
        self.has_sum = any(
            isinstance(x, Aggregate) and self.terms in x.functions() for x in relation.walk()
        )
        self.subject_term = None  # the left side, if that is a term
        if isinstance(relation, Relation) and relation.sides[0].function is self.terms:
            self.subject_term = _code(relation.sides[0])
        self.is_recurrence = bool(self.subject_term) and self.terms in relation.args[-1].functions()

    def values(self, variable: str) -> range:
        count, subject = len(self.resolved.variables), self.subject
        reach = abs(subject.last) + 4
        if count > 1:
            reach = min(reach, round(_MOST_POINTS ** (1 / count)))
        if count > 1 and subject.layout:
            reach = max(x for place in subject.indices for x in place) + 2
        if subject.continuation:
            reach = max(reach, min(subject.continuation.end, round(_MOST_POINTS ** (1 / count))))
        if _may_be_negative(variable, self.resolved.condition):
            return range(-reach, reach + 1)
        first = min(subject.offset, 0) if variable == "n" else 0
        if count == 1 and subject.offset > 10**4:
            return range(subject.offset - 4, reach + 1)
        return range(first, max(reach, 1) * (3 if count == 1 else 1) + 1)

    def explore(self, point: Point, variables: tuple[str, ...]) -> bool:
        """Try all points that go on from this one. The result is false if all lie beyond."""
        if not variables:
            return self.attempt(point)
        misses, is_within = 0, False
        for value in self.values(variables[0]):
            if self.explore({**point, variables[0]: value}, variables[1:]):
                misses, is_within = 0, True
            elif value >= 0 and (misses := misses + 1) >= _MISSES:
                break
        return is_within

    def is_about_a_term(self, point: Point) -> bool:
        if self.subject_term and self.subject.layout:
            self.subject_term(point)
        return not self.terms.went_outside

    def attempt(self, point: Point) -> bool:
        budget.check()
        self.terms.asked, self.terms.went_outside = [], False
        self.farthest = max(self.farthest, tuple(point.values()))
        try:
            if self.applies(point) and self.is_about_a_term(point):
                self.terms.asked = []
                self.record(point, *self.sides(point))
        except (NotListed, _Beyond):
            return False
        except budget.OutOfTime:
            raise
        except LimitError as error:
            self.result.cut_short = str(error).partition("\n")[0]
            return False
        except NoSuchTerm as error:
            self.result.too_early = point, error
        except InputError as error:
            if self.terms.went_outside and not self.has_sum:
                return True
            is_first = isinstance(error, UndefinedError) and not self.result.trials
            if is_first or " starts at " in str(error):
                self.result.too_early = point, error
            else:
                self.result.trouble.append((point, error))
        return True

    def record(self, point: Point, holds: bool, left: Number | None, right: Number | None) -> None:
        asked = self.terms.asked
        if not asked or max(asked) in self.exempt:
            return
        if self.terms.went_outside and not self.has_sum:
            return
        if not holds and self.terms.went_outside:
            self.result.guess = "it needs entries outside the triangle, which were taken to be 0"
        # At its start a recurrence may give a term by itself, as a(2n) = a(n) + 1 does at n = 0.
        if not holds and self.is_recurrence and asked[0] <= 2 and asked[0] in asked[1:]:
            return
        # Or it has no term to build on, as a convolution has none.
        if (
            not holds
            and self.is_recurrence
            and len(asked) == 1
            and asked[0] <= self.subject.offset + 2
        ):
            return
        self.result.compared.update(asked)
        self.result.trials.append(PointTrial(point, max(asked), holds, left, right))


class _SeriesComparer(_Comparer):
    """An equation of the generating function, coefficient by coefficient.

    The terms that are not listed get arbitrary values, twice. A coefficient counts as long as the
    difference of its two sides is the same both times.
    """

    def __init__(self, resolved: Resolved, subject: AuditedEntry) -> None:
        super().__init__(resolved_reading(resolved.reading, subject, filler=1), subject, ())
        self.again = _sides(resolved_reading(resolved.reading, subject, filler=2).relation)
        self.end = MOST_DEGREE + subject.offset
        self.last_columns = dict(iter(subject.indices))

    def values(self, variable: str) -> range:
        return range(min(super().values(variable).stop, self.subject.last + 6, self.end))

    def explore(self, point: Point, variables: tuple[str, ...]) -> bool:
        if self.subject.layout and not point:  # the farthest first, so that one expansion serves
            n, k = max(list(self.subject.indices)[:_TERMS_AT_ONCE], key=sum)
            for sides in (self.sides, self.again):
                with suppress(InputError):
                    sides({"n": n + 1, "k": k + _SPARE_COLUMNS + 1})
        return super().explore(point, variables)

    def attempt(self, point: Point) -> bool:
        if point.get("k", 0) > self.last_columns.get(point["n"], 0) + _SPARE_COLUMNS:
            return False
        return point["n"] < self.end and super().attempt(point)

    def record(self, point: Point, holds: bool, left: Number | None, right: Number | None) -> None:
        _, other_left, other_right = self.again(point)
        assert not (left is None or right is None or other_left is None or other_right is None)
        if left - right != other_left - other_right:
            self.end = point["n"]
            raise _Beyond
        self.result.trials.append(PointTrial(point, point["n"], holds, left, right))
        if self.subject.layout:
            if (index := self.subject.indices.get((point["n"], point.get("k", 0)))) is not None:
                self.result.compared.add(index)
        elif self.subject.offset <= point["n"] <= self.subject.last:
            self.result.compared.add(point["n"])


def _landmarks(formulas: Iterable[Node]) -> list[int]:
    """The integers about each number that the formulas name. There a case may begin or end."""
    found = set[int]()
    for node in (node for formula in formulas for node in formula.walk()):
        if isinstance(node, Constant | Arithmetic) and not (node.names or node.functions()):
            with suppress(InputError):
                if isinstance(value := _code(node)({}), int):
                    found.update(range(abs(value) - 1, abs(value) + 3))
    return sorted(found - {-1})


def _try_landmarks(comparer: _Comparer, term: Function) -> None:
    resolved, reached_so_far = comparer.resolved, comparer.farthest
    bodies = [x.body for x in reached([term, *resolved.functions]) if type(x) is Defined]
    numbers = _landmarks([resolved.relation, resolved.condition, *bodies])
    for values in islice(product(numbers, repeat=len(resolved.variables)), _MOST_POINTS):
        if len(values) > 1 or values > reached_so_far:
            comparer.attempt(dict(zip(resolved.variables, values, strict=True)))


def compared(resolved: Resolved, subject: AuditedEntry, exempt: Collection[int] = ()) -> Evidence:
    """A point does not count if its latest term is `exempt`: a first value, given beside a rule."""
    if resolved.reading.equation:
        comparer: _Comparer = _SeriesComparer(resolved, subject)
    else:
        comparer = _Comparer(resolved, subject, exempt)
    searches: list[Callable[[], object]] = [partial(comparer.explore, {}, resolved.variables)]
    if subject.continuation:
        searches.append(partial(_try_landmarks, comparer, subject.continuation.term))
    for done, search in enumerate(searches):
        try:
            with budget.limited(budget.cpu_left() / (len(searches) - done)):
                search()
        except budget.OutOfTime:
            comparer.result.cut_short = "the time for it was up"
    comparer.result.went_beyond = comparer.terms.went_beyond
    if len(resolved.variables) > 1:
        comparer.result.trials.sort(key=lambda trial: trial.latest)
    return comparer.result


def right_from(comparison: Evidence) -> Iterator[PointTrial]:
    """The first trial after the last failure, if that leaves most of the trials."""
    trials = comparison.trials
    after = max((i + 1 for i, trial in enumerate(trials) if not trial.holds), default=0)
    if len(trials) - after >= max(4, after):
        yield trials[after]
