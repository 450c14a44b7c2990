"""Join the cases of a definition into one formula, which evaluators and provers read as any other.

`a(1) = 1; a(2n) = 2a(n); a(2n+1) = a(n) + 1` becomes

    a(n) = 1 if n == 1 else 2*a(n//2) if n % 2 == 0 else a(n//2) + 1

First values, such as a(1) or T(n, 0), come first, in the order given. Then come the rules for a
residue class or a range, which must not contradict each other, and last the rule for all else.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice, product
from typing import NamedTuple

from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief
from combinatorics.language.evaluation.compiling import compiled
from combinatorics.language.functions import FUNCTIONS
from combinatorics.language.nodes import (
    TRUE,
    Arithmetic,
    Conditional,
    Constant,
    Negative,
    Node,
    Relation,
    Variable,
    call,
    compared,
    joined,
    rewritten,
    shifted,
    substituted,
    unused_name,
)
from combinatorics.language.parsing.clauses import Clause
from combinatorics.language.parsing.resolving import Names, resolved

_NEAR = 24  # arguments up to this are tried where two ranges may overlap
_FAR = 1000  # beyond this, two rules may not both apply, whatever their values
_MOST_SAMPLES = 2000


class GuardedValue(NamedTuple):
    """The value is `body` where the `tests` hold. Both are resolved, and speak of the parameters.

    `residues` has a modulus and a remainder for each parameter; `has_range` tells that the tests
    ask for more than that. A first value has a fixed argument, and a point has only such.
    """

    clause: Clause
    body: Node
    tests: tuple[Node, ...]
    residues: tuple[tuple[int, int], ...]
    has_range: bool
    fixed: dict[str, Node]

    @property
    def is_first_value(self) -> bool:
        return bool(self.fixed)

    @property
    def is_point(self) -> bool:
        return len(self.fixed) == len(self.residues)


def _linear(node: Node) -> tuple[int, int] | None:
    """The whole m and c of a formula m*v + c in one variable v."""
    match node:
        case Variable():
            return 1, 0
        case Constant(int(value)):
            return 0, value
        case Negative(operand) if inner := _linear(operand):
            return -inner[0], -inner[1]
        case Arithmetic(sign, left, right) if (x := _linear(left)) and (y := _linear(right)):
            if sign in ("+", "-"):
                way = 1 if sign == "+" else -1
                return x[0] + way * y[0], x[1] + way * y[1]
            if sign == "*" and not (x[0] and y[0]):
                return x[0] * y[1] + y[0] * x[1], x[1] * y[1]
    return None


def _residue_class(test: Node) -> tuple[str, int, int] | None:
    """The variable, the modulus and the remainder of a test such as n % 2 == 1."""
    match test:
        case Relation(
            ("==",), (Arithmetic("%", Variable(name), Constant(int(m))), Constant(int(r)))
        ):
            return (name, m, r) if 0 <= r < m else None
    return None


def _merged_shifts(node: Node) -> Node:
    match node:
        case Arithmetic("+" | "-", _, Constant(int())):
            return shifted(node, 0).at(node)
    return node


def parameters_of(clauses: Sequence[Clause]) -> tuple[str, ...]:
    """The names of the arguments: those of a clause that has bare variables, or else n, k, ..."""
    for clause in clauses:
        if (names := clause.variables) and len(set(names)) == len(names):
            return names
    chosen: list[str] = []
    for i in range(len(clauses[0].patterns or ())):
        chosen.append(unused_name("n" if i == 0 else "k", chosen))
    return tuple(chosen)


def _case(clause: Clause, parameters: tuple[str, ...], names: Names) -> GuardedValue:
    patterns = clause.patterns or ()
    if len(patterns) != len(parameters):
        raise InputError(f"the cases of {clause.name} differ in their number of arguments")
    numbers = dict.fromkeys([*parameters, *(x for p in patterns for x in p.names)], "number")
    meanings: dict[str, Node] = {}  # of the variables of the patterns
    fixed: dict[str, Node] = {}
    conditions = [resolved(x, numbers, names, "truth") for x in clause.conditions]
    residues = dict.fromkeys(parameters, (1, 0))
    for parameter, pattern in zip(parameters, patterns, strict=True):
        argument: Node = Variable(parameter)
        new = pattern.names.difference(meanings)
        if not new:
            fixed[parameter] = substituted(resolved(pattern, numbers, names, "number"), meanings)
        elif len(new) == 1 and isinstance(pattern, Relation):  # a(n odd), a(n < 3)
            meanings[min(new)] = argument
            conditions.append(resolved(pattern, numbers, names, "truth"))
        elif len(pattern.names) == 1 and (line := _linear(pattern)) and line[0] > 0:
            step, constant = line
            residues[parameter] = step, constant % step
            quotient = argument if step == 1 else argument // Constant(step)
            meanings[min(new)] = shifted(quotient, -(constant // step))
        else:
            raise pattern.error(
                "a case is a number, or such as n + 1 or 2n + 1. Write others in one formula, "
                "as in ... if popcount(n) == 1 else ..."
            )

    def in_parameters(node: Node) -> Node:
        if all(meaning == Variable(name) for name, meaning in meanings.items()):
            return node
        return rewritten(substituted(node, meanings), _merged_shifts)

    ranges = []
    for condition in map(in_parameters, conditions):
        if (found := _residue_class(condition)) and residues[found[0]] == (1, 0):
            residues[found[0]] = found[1:]
        else:
            ranges.append(condition)
    tests = [compared(Variable(name), "==", value) for name, value in fixed.items()]
    for name, (modulus, remainder) in residues.items():
        if modulus > 1:
            left = Variable(name) % Constant(modulus)
            tests.append(compared(left, "==", Constant(remainder)))
    body = in_parameters(resolved(clause.body, numbers, names, "number"))
    return GuardedValue(
        clause, body, (*tests, *ranges), tuple(residues.values()), bool(ranges), fixed
    )


def _share_a_residue(one: GuardedValue, other: GuardedValue) -> bool:
    pairs = zip(one.residues, other.residues, strict=True)
    return all((r - s) % math.gcd(m, k) == 0 for (m, r), (k, s) in pairs)


def _cover_all(rules: Sequence[GuardedValue]) -> bool:
    """Whether the residue classes of these rules leave no whole arguments out."""
    periods = [math.lcm(*(m for m, _ in x)) for x in zip(*(r.residues for r in rules), strict=True)]
    # A class that meets an earlier one is not counted, so those that are counted are disjoint.
    apart = (x for i, x in enumerate(rules) if not any(_share_a_residue(x, y) for y in rules[:i]))
    sizes = (math.prod(periods) // math.prod(m for m, _ in rule.residues) for rule in apart)
    return bool(rules) and sum(sizes) == math.prod(periods)


class Cases:
    """The clauses of one sequence, as one formula in its parameters: the `body`."""

    def __init__(
        self, clauses: Sequence[Clause], parameters: tuple[str, ...], names: Names
    ) -> None:
        self.name, self.parameters = clauses[0].name, parameters
        cases = []
        for clause in clauses:
            try:
                cases.append(_case(clause, parameters, names))
            except InputError as error:
                error.args = (f"{clause.place}{error}",)
                raise
        self.first_values = [case for case in cases if case.is_first_value]
        rules = [case for case in cases if not case.is_first_value]
        self.rules = sorted(rules, key=lambda rule: not rule.tests)
        self._refuse_overlaps()
        self.body = self._joined()

    def _error(self, case: GuardedValue, cause: str) -> InputError:
        return InputError(f"{case.clause.place}{cause}")

    def _refuse_overlaps(self) -> None:
        """Two rules without a range may not meet, unless the second is marked "otherwise"."""
        for one, other in combinations([rule for rule in self.rules if not rule.has_range], 2):
            if not one.tests and not other.tests:
                raise self._error(other, f"the name {self.name} is taken: it is defined twice")
            if _share_a_residue(one, other) and not other.clause.is_last_resort:
                raise self._error(
                    other,
                    f"{one.clause.head} and {other.clause.head} both give a value at some "
                    'arguments. End the general rule with "otherwise", or write the cases of '
                    f"{self.name} in one formula, as in ... if n % 2 == 0 else ...",
                )

    def _joined(self) -> Node:
        rules = self.rules
        everywhere = [rule for rule in rules if not rule.has_range]
        body: Node
        if rules and (not rules[-1].tests or _cover_all(everywhere)):
            *others, last = sorted(rules, key=lambda rule: not rule.has_range)
            rules, body = others, last.body
        elif len(everywhere) < len(rules):
            body = call(FUNCTIONS["undefined"], *map(Variable, self.parameters))
        else:
            first = (rules or self.first_values)[0]
            raise self._error(
                first,
                f"{first.clause.head[:40]} gives no rule for every case. Add one, such as "
                f"{self.name}(n) = ..., or {self.name}(2n) = ... and {self.name}(2n+1) = ...",
            )
        for case in reversed([*self.first_values, *rules]):
            body = Conditional(joined("and", case.tests), case.body, body).at(case.body)
        if len(self.rules) == 1:
            return body.at(self.rules[0].clause.body)
        pieces = (case.clause.body.source for case in (*self.first_values, *self.rules))
        text = "; ".join(dict.fromkeys(pieces))
        return replace(body, source=text, start=0, end=len(text))

    def refuse_two_values(self) -> None:
        """Raise an error if two cases give different values at an argument.

        A first value may differ from a rule; it is there for that. Call this when all names are
        defined.
        """
        for i, case in enumerate(self.first_values):
            if case.is_point and (point := self._point(case)):
                self._compare(case, self.first_values[:i], [point])
        limited = [rule for rule in self.rules if rule.tests]
        for i, rule in enumerate(limited):
            rivals = [x for x in limited[:i] if x.has_range or rule.has_range]
            if rivals and not rule.clause.is_last_resort:
                points = self._samples([rule, *rivals])
                self._compare(rule, rivals, (x for x in points if not self._has_first_value(x)))

    def _point(self, case: GuardedValue) -> dict[str, int] | None:
        values = {name: _value(node, {}) for name, node in case.fixed.items() if not node.names}
        point = {name: x for name, x in values.items() if isinstance(x, int)}
        return point if len(point) == len(self.parameters) else None

    def _has_first_value(self, point: dict[str, int]) -> bool:
        return any(_applies(case, point) for case in self.first_values)

    def _samples(self, rules: Sequence[GuardedValue]) -> Iterator[dict[str, int]]:
        """Small arguments, and those about each number that a range names."""
        tests = joined("and", (test for rule in rules for test in rule.tests))
        numbers = list(range(_NEAR // len(self.parameters)))
        if all(function in FUNCTIONS.values() for function in tests.functions()):
            named = {_value(node, {}) for node in tests.walk() if not node.names}
            wholes = [x for x in named if type(x) is int and x > _NEAR // 2] + [2 * _FAR]
            numbers += sorted({x + step for x in wholes for step in range(-2, 4)})
        for values in islice(product(numbers, repeat=len(self.parameters)), _MOST_SAMPLES):
            yield dict(zip(self.parameters, values, strict=True))

    def _compare(
        self, case: GuardedValue, earlier: list[GuardedValue], points: Iterable[dict[str, int]]
    ) -> None:
        for point in points:
            rival = next((x for x in earlier if _applies(x, point)), None)
            if rival is None or rival.body == case.body or not _applies(case, point):
                continue
            at = f"{self.name}({', '.join(map(brief, point.values()))})"
            if max(point.values()) > _FAR and not case.is_point:
                raise self._error(case, f"two rules give {at}: make their ranges disjoint")
            one, other = _value(rival.body, point), _value(case.body, point)
            if None not in (one, other) and one != other:
                raise self._error(case, f"{at} has two values: {brief(one)} and {brief(other)}")


def _value(node: Node, point: dict[str, int]) -> object:
    """None if there is none, or it is out of reach."""
    try:
        return compiled(node)(dict(point))
    except InputError:
        return None


def _applies(case: GuardedValue, point: dict[str, int]) -> bool:
    return bool(_value(joined("and", case.tests, TRUE), point))
