"""Power series that are defined by equations, expanded by Newton's iteration.

Each step writes the series as its known terms plus an unknown rest, linearises the equations in the
rest, and solves for it. Since nothing is approximated, every solution with the known terms also has
the new ones. An algebraic equation, or one with A(x^2), doubles the terms at each step. One with a
derivative or a substitution such as A(2*x) gains a few. One that gains nothing does not fix its
series, and is refused.

Series that need one another form a system, and are solved together.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Protocol

from combinatorics.algebra.series.errors import Imprecise, NoSolution, NotFixed
from combinatorics.algebra.series.linearised import Linearised, Remainder, solved
from combinatorics.algebra.series.truncated import EXACT, SeriesRing, Truncated
from combinatorics.errors import InputError, LimitError
from combinatorics.runtime import budget, limits

Lookup = Callable[["Equation", int], Linearised]  # a series, if possible to so many terms
_MOST_SLACK = 130  # extra terms to try before an equation counts as giving nothing
_MOST_ASSUMED = 4  # first terms that the iteration from 0 may supply
_ARBITRARY = Fraction(1, 7)


class Equation(Protocol):
    """The equation of one series. Equal equations stand for the same series."""

    @property
    def call(self) -> str:
        """The series with its variables, as in "A(x)"."""

    @property
    def at_zero(self) -> str:
        """Its constant term, as in "A(0)"."""

    @property
    def variables(self) -> int: ...

    @property
    def first_terms(self) -> Sequence[int | Fraction]: ...

    def inherited_constant(self) -> int | Fraction | None:
        """Its constant term, if it is a series in more variables with a number for one of them."""

    @property
    def is_implicit(self) -> bool:
        """Whether `formula` is 0, rather than the series itself."""

    def formula(self, ring: SeriesRing, lookup: Lookup) -> Linearised: ...


class _Needs(BaseException):
    """A series of another system is not known far enough. It is expanded first."""

    def __init__(self, equation: Equation, precision: int) -> None:
        self.equation, self.precision = equation, precision


class Solver:
    """Expands series, and keeps what it has found."""

    def __init__(self) -> None:
        self._systems: dict[Equation, _System] = {}

    def lookup(self, equation: Equation, precision: int) -> Linearised:
        """The series of an equation, to this precision at least."""
        waiting = [(equation, precision)]
        while waiting:
            last, wanted = waiting[-1]
            try:
                self._system(last).extend(last, wanted)
                waiting.pop()
            except _Needs as needs:
                systems = [self._system(x) for x, _ in waiting]
                if (system := self._system(needs.equation)) in systems:
                    first = systems.index(system)
                    self._merge(systems[first:])
                    del waiting[first + 1 :]
                else:
                    waiting.append((needs.equation, needs.precision))
                    limits.SERIES_CHAIN.enforce(
                        len(waiting), f"the series {equation.call} does not end"
                    )
        return Linearised(self._system(equation).known[equation])

    def _system(self, equation: Equation) -> "_System":
        if equation not in self._systems:
            self._systems[equation] = _System([equation], self._ready)
        return self._systems[equation]

    def _ready(self, equation: Equation) -> Truncated | None:
        return self._system(equation).known.get(equation)

    def _merge(self, systems: Sequence["_System"]) -> None:
        merged = _System([x for system in systems for x in system.equations], self._ready)
        self._systems |= dict.fromkeys(merged.equations, merged)


Known = dict[Equation, Truncated]


class _System:
    """Equations whose series need one another. `known` is empty until a first step succeeds."""

    def __init__(
        self, equations: list[Equation], ready: Callable[[Equation], Truncated | None]
    ) -> None:
        self.equations, self._ready = equations, ready
        self.known: Known = {}
        self._target = 0
        self._slack = 0  # terms that the equations lose, as by a division by x
        self._gain = EXACT  # terms that the last step found, if it fell short of its goal
        self._stepwise = False

    def extend(self, equation: Equation, precision: int) -> None:
        self._target = precision
        if not self.known:
            self.known = self._started()
        while self.known[equation].precision < precision:
            self.known = self._advanced(self.known, self._goal())

    def _lookup(self, own: dict[Equation, Linearised]) -> Lookup:
        def lookup(equation: Equation, precision: int) -> Linearised:
            if equation in own:
                return own[equation]
            found = self._ready(equation)
            if found is None or found.precision < precision:
                raise _Needs(equation, max(precision, self._target))
            return Linearised(found)

        return lookup

    def _goal(self) -> int:
        """How far the next step may hope to get. The last steps double exactly to the target."""
        reached = _least_precision(self.known)
        if self._gain < reached // 4:
            return reached + 2 * int(self._gain)
        goal = self._target
        while goal > 8 and (half := (goal + 1) // 2 + 1) > reached:
            goal = half
        return goal

    def _advanced(self, known: Known, goal: int) -> Known:
        """More terms of at least one series."""
        ways = [False]
        if all(equation.variables == 1 for equation in self.equations):
            ways = [self._stepwise, not self._stepwise]
        slack = self._slack
        while True:
            for stepwise in ways:
                budget.check()
                try:
                    found = self._step(known, goal + slack, stepwise)
                except Imprecise:
                    continue
                if gain := max(found[x].precision - known[x].precision for x in known):
                    self._slack, self._stepwise = slack, stepwise
                    self._gain = gain if _least_precision(found) < goal else EXACT
                    return found
            if slack > _MOST_SLACK:
                raise _not_fixed(known)
            slack = 4 * slack + 2

    def _step(self, known: Known, cap: int, stepwise: bool) -> Known:
        unknowns = {x: Remainder(i, stepwise) for i, x in enumerate(self.equations)}
        known = {x: series.in_ring(SeriesRing(x.variables, cap)) for x, series in known.items()}
        own = {x: Linearised.around(known[x], unknowns[x]) for x in known}
        rows = []
        for equation in self.equations:
            row = equation.formula(known[equation].ring, self._lookup(own))
            row = row if equation.is_implicit else own[equation] - row
            if row.enclosure().has_terms:
                raise _no_solution(equation, row.value.shift)
            rows.append(row)
        rests = solved(rows)
        for equation, old in known.items():
            rest = rests.get(unknowns[equation], old.ring.unknown(0))
            if rest.has_terms and rest.shift < 0:
                raise _no_solution(equation, int(old.precision) + rest.shift)
            if rest.precision > 0 and old.precision < cap:
                rest = (rest.cut(1) if stepwise else rest).shifted(int(old.precision))
                if not rest.is_power_series:
                    raise _no_solution(equation, rest.shift)
                known[equation] = (old.as_polynomial() + rest).cut(cap)
        return known

    def _started(self) -> Known:
        """The first terms: forced by the equations, inherited, or by iteration from 0 or 1."""
        given = {x: SeriesRing(x.variables, 1).beginning(x.first_terms) for x in self.equations}
        free = [x for x in self.equations if not x.first_terms]
        try:
            return self._begun(given)
        except InputError as error:
            if not free or isinstance(error, LimitError | NoSolution):
                raise
        for equation in list(free):
            if (constant := equation.inherited_constant()) is not None:
                given[equation] = given[equation].ring.beginning([constant])
                free.remove(equation)
        if not free:
            return self._begun(given)
        errors = list[InputError]()
        for seed in (0, 1):
            if found := next(self._solutions_from(given, free, seed, errors), None):
                other = next(self._solutions_from(given, free, _ARBITRARY, []), found)
                if any((other[x] - found[x]).has_terms for x in free) or self._is_void(found):
                    raise _open_constant(free[0])
                return found
        if errors and not self._is_defined(given, free):
            raise errors[0]
        raise next((x for x in errors if isinstance(x, NotFixed)), _open_constant(free[0]))

    def _is_defined(self, given: Known, free: list[Equation]) -> bool:
        """Whether the formulas have values for some constant terms, if not for those of a seed."""
        start = given | {x: given[x].ring.constant(_ARBITRARY) for x in free}
        own = {x: Linearised(series.as_polynomial()) for x, series in start.items()}
        try:
            for equation in free:
                equation.formula(given[equation].ring, self._lookup(own))
        except (InputError, Imprecise):
            return False
        return True

    def _begun(self, start: Known) -> Known:
        """Every series must gain a term, which also tests the terms that it starts from."""
        known = start
        while behind := [x for x in start if known[x].precision == start[x].precision]:
            known = self._advanced(known, int(max(start[x].precision for x in behind)) + 1)
        return known

    def _solutions_from(
        self, given: Known, free: list[Equation], seed: int | Fraction, errors: list[InputError]
    ) -> Iterator[Known]:
        """The solution that begins as the iteration from a seed does, if there is one.

        Only the constant terms are taken from it, unless the equations have no meaning with so few.
        """
        if seed == 1 and all(x.is_implicit for x in free):
            return
        for terms in range(1, _MOST_ASSUMED + 1):
            try:
                if start := self._iterated(given, free, seed, terms):
                    yield self._begun(start)
                return
            except LimitError:
                raise
            except (NoSolution, Imprecise):
                return
            except InputError as error:
                errors.append(error)
                if isinstance(error, NotFixed):
                    return

    def _iterated(
        self, given: Known, free: list[Equation], seed: int | Fraction, terms: int
    ) -> Known | None:
        """So many first terms of the limit of A = formula(A), if they soon stop changing.

        All series take each step together, so that the limit does not depend on their order.
        """
        rings = {x: SeriesRing(x.variables, terms + 8) for x in given}
        now = {x: given[x].in_ring(rings[x]) for x in given}
        now |= {x: rings[x].constant(seed).cut(terms) for x in free}
        for _ in range(terms * len(free) + 2):
            before = dict(now)
            own = {x: Linearised(series.as_polynomial()) for x, series in before.items()}
            for equation in free:
                if not equation.is_implicit:
                    image = equation.formula(rings[equation], self._lookup(own)).value
                    if image.order < 0 or image.precision < terms:
                        return None
                    now[equation] = image.cut(terms)
            if not any((now[x] - before[x]).has_terms for x in free):
                return now
        return None

    def _is_void(self, found: Known) -> bool:
        """Whether the iteration has led to the series 0, as for A = A^2, which nobody means."""
        if any(series.has_terms for series in found.values()):
            return False
        own = {x: Linearised(series.ring.constant(0)) for x, series in found.items()}
        try:
            return all(x.formula(found[x].ring, self._lookup(own)).value.is_zero for x in found)
        except (InputError, Imprecise):
            return False


def _least_precision(known: Known) -> int:
    return int(min(series.precision for series in known.values()))


def _not_fixed(known: Known) -> NotFixed:
    equation = min(known, key=lambda x: known[x].precision)
    if known[equation].precision == 0:
        return _open_constant(equation)
    return NotFixed(
        f"the equation of {equation.call} does not fix its series: the coefficient of degree "
        f"{known[equation].precision} does not follow from those before it"
    )


def _open_constant(equation: Equation) -> NotFixed:
    return NotFixed(
        f"the equation of {equation.call} does not fix its series. "
        f"Give its constant term, as in {equation.at_zero} = 1"
    )


def _no_solution(equation: Equation, degree: int) -> NoSolution:
    start = " that begins so" if equation.first_terms else ""
    return NoSolution(
        f"no power series{start} obeys the equation of {equation.call}: "
        f"its two sides differ in degree {degree}",
        degree,
    )
