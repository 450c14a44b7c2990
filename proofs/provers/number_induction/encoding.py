"""One query about recurrences: each is a symbol, with instances of its definition and of lemmas.

A call needs its arguments to lie where the sequence is known to be defined. Inside an induction
that is only up to its `horizon`, the last first argument that the induction has reached. Every
instance is stated under the condition that it is defined in this sense, so each is true, whatever
terms it is stated of.

Solvers do far better on few unknowns. So the calls at n, n + 1, ... are written out, down to a few
terms just below n, and an identity often comes down to one between expanded polynomials.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from combinatorics.language import Aggregate, BuiltInFunction, Call, Coefficient, Function, Node
from combinatorics.runtime import budget
from proofs.core.argument import Query
from proofs.provers.number_induction.recurrence_system import RecurrenceSystem, RecursiveSequence
from proofs.provers.shared.number_encoding import NumberEncoding, Values, no_term
from proofs.smt.number_terms import Atom, NumberTerm
from proofs.smt.real_relaxation import over_the_reals
from proofs.smt.solver import ask
from proofs.smt.truth_terms import all_of, implication, negation

_EFFORT = 400_000  # for one query
_HIGHEST, _MOST_WRITTEN = 6, 60  # steps above the cut, and calls that are written out
_MOST_CALLS = 24  # that get instances, since each instance brings further calls
_LISTED_TERMS, _LONGEST_TERM = 9, 10**60  # first terms in a query; long numerals slow z3 down
Arguments = tuple[NumberTerm, ...]


class Domain(NamedTuple):
    """Where a sequence is defined, as a formula in n and k; and whether its values are whole."""

    condition: Node
    is_whole: bool


class Invariant(NamedTuple):
    """What a formula in n `says` is defined and true from `start` on."""

    says: Node
    start: int


class RecurrenceEncoding(NumberEncoding):
    def __init__(self, system: RecurrenceSystem, domains: Mapping[Function, Domain]) -> None:
        super().__init__()
        self._system, self._domains = system, domains
        self.horizon: dict[Function, NumberTerm] = {}
        self.calls: dict[tuple[Function, Arguments], None] = {}
        self._cut: NumberTerm | None = None
        self._written: dict[tuple[Function, Arguments], tuple[NumberTerm, str]] = {}
        self.roots: dict[NumberTerm, NumberTerm] = {}  # isqrt at each argument
        self.has_whole_arguments = True  # in every call so far, as their form shows

    def term(self, function: Function, args: Arguments) -> NumberTerm:
        sort = "Int" if self._domains[function].is_whole else "Real"
        symbol = self.symbol(function, function.name, " ".join(["Int"] * len(args)), sort)
        return NumberTerm.of(Atom(f"({symbol} {' '.join(x.written('Int') for x in args)})", sort))

    def in_domain(self, function: Function, args: Arguments) -> str:
        return self.holds(self._domains[function].condition, dict(zip("nk", args, strict=False)))

    def number(self, node: Node, values: Values) -> NumberTerm:
        match node:
            case Call("isqrt", (argument,), BuiltInFunction()):
                return self._root(self.whole(self.number(argument, values)))
        return super().number(node, values)

    def _root(self, x: NumberTerm) -> NumberTerm:
        self.need(is_natural := x.compared(">=", 0))
        symbol = self.symbol("the square root", "isqrt", "Int", "Int")
        root = self.roots[x] = NumberTerm.of(Atom(f"({symbol} {x.written('Int')})"))
        around = (root * root).compared("<=", x), ((root + 1) * (root + 1)).compared(">", x)
        self.assume(implication(is_natural, all_of(root.compared(">=", 0), *around)))
        return root

    def other_number(self, node: Call | Aggregate | Coefficient, values: Values) -> NumberTerm:
        if isinstance(node, Aggregate):
            node = self._system.as_call(node)
        if not (function := node.function) or function not in self._domains:
            raise no_term(node)
        given = [self.number(arg, values) for arg in node.args]
        self.has_whole_arguments &= all(x.is_whole for x in given)
        args = tuple(map(self.whole, given))
        self.need(self.in_domain(function, args))
        if function in self.horizon:
            self.need(args[0].compared("<=", self.horizon[function]))
        self.calls[function, args] = None
        if (function, args) not in self._written:
            if not self._is_written_out(function, args[0]):
                return self.term(function, args)
            self._written[function, args] = self.term(function, args), "true"  # if it calls itself
            self._written[function, args] = self.right_side(
                self._system.recurrences[function], args
            )
        value, is_defined = self._written[function, args]
        self.need(is_defined)
        return value

    def write_out_above(self, cut: NumberTerm) -> None:
        """From now on, put its definition in the place of each call a few steps above `cut`."""
        self._cut = cut

    def _is_written_out(self, function: Function, n: NumberTerm) -> bool:
        if self._cut is None or (height := (n - self._cut).constant) is None:
            return False
        recurrence = self._system.recurrences[function]
        return -recurrence.lag < height <= _HIGHEST and len(self._written) < _MOST_WRITTEN

    def right_side(self, recurrence: RecursiveSequence, args: Arguments) -> tuple[NumberTerm, str]:
        """The value of its definition at these arguments, and the condition that it has one."""
        function = recurrence.function
        return self.with_needs(
            self.number, function.body, dict(zip(function.parameters, args, strict=True))
        )

    def unfold(self, depth: int) -> None:
        """State the recurrence at each other call so far, and then at the calls that it brings."""
        done = 0
        for _ in range(depth):
            fresh = list(self.calls)[done:_MOST_CALLS]
            done += len(fresh)
            for function, args in fresh:
                if self._cut is not None and (args[0] - self._cut).constant is not None:
                    continue  # it is written out, or is one of the unknowns
                value, is_defined = self.right_side(self._system.recurrences[function], args)
                term = self.term(function, args)
                if term.is_whole and not value.is_whole:  # as 2^n: whole only inside the domain
                    is_defined = all_of(is_defined, self.in_domain(function, args))
                self.assume(implication(is_defined, term.compared("==", value)))

    def given(self, statement: Node, values: Values, where: str) -> None:
        """State something that is known to be true `where` a condition holds."""
        truth, is_defined = self.with_needs(self.truth, statement, values)
        self.assume(implication(all_of(where, is_defined), truth))

    def state_invariants(
        self, invariants: Sequence[Invariant], last: NumberTerm | None = None
    ) -> None:
        """At the argument of each call so far; with `last`, where that is not above it."""
        places = dict.fromkeys(args[0] for _, args in list(self.calls)[:_MOST_CALLS])
        for n in places:
            in_reach = "true" if last is None else n.compared("<=", last)
            for says, start in invariants if in_reach != "false" else ():
                self.given(says, {"n": n}, all_of(n.compared(">=", start), in_reach))

    def state_roots(self, candidates: Iterable[NumberTerm]) -> None:
        """The root of y*y is y, for each of these y that is whole and not negative."""
        for y in candidates:
            for x, root in self.roots.items() if y.is_whole else ():
                is_root = all_of(y.compared(">=", 0), x.compared("==", y * y))
                self.assume(implication(is_root, root.compared("==", y)))

    def follows(self, about: str, wanted: str) -> tuple[Query, ...] | None:
        """The queries that show it, if z3 can; over the reals it is better at products."""
        for function in dict.fromkeys(function for function, _ in self.calls):
            recurrence = self._system.recurrences[function]
            for n, term in enumerate(recurrence.terms[:_LISTED_TERMS], recurrence.first):
                if max(abs(term.numerator), term.denominator) < _LONGEST_TERM:
                    self.assume(self.term(function, (NumberTerm.of(n),)).compared("==", term))
        script = self.script(negation(wanted))
        answer, query = self._asked(about, script, "unsat")
        if answer == "unknown":
            answer, query = self._asked(f"{about}, over the reals", over_the_reals(script), "unsat")
        return (query,) if answer == "unsat" else None

    def consistency(self, about: str) -> tuple[Query, ...]:
        """That the facts of the query can be met, if z3 can tell."""
        answer, query = self._asked(f"{about}: the facts can be met", self.script(), "sat")
        if answer == "unsat":
            raise AssertionError("the instances of some recurrences contradict each other")
        return (query,) if answer == "sat" else ()

    def _asked(self, about: str, script: str, needed: str) -> tuple[str, Query]:
        """On products of integers z3 hardly counts its steps, so each query has its own time."""
        try:
            with budget.limited(self._system.seconds):
                return ask(about, script, needed, _EFFORT)
        except budget.OutOfTime:
            budget.check()
            return "unknown", Query(about, script, needed)
