"""Encode formulas about numbers as one query to the solver.

Every function becomes a symbol that is total, and agrees with the real one wherever that is
defined. Reading a formula also collects what it *needs* in order to be defined: `x/y` needs
`y != 0`, and a proof has to show that too. Each term that occurs brings instances of the facts of
its function, such as `2^x > x`, so that no query has a quantifier.

A need may ask for more than it takes to be defined, but the term must be right even where the need
fails. For the base cases of an induction are evaluated, and then assumed without their needs.
"""

from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import pairwise, permutations
from typing import NamedTuple, TypeVar, assert_never

from combinatorics.language import (
    FUNCTIONS,
    Aggregate,
    Arithmetic,
    Boolean,
    BuiltInFunction,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Defined,
    Function,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    SolverFacts,
    Variable,
    primitive,
    written,
)
from combinatorics.language.analysis.derived_operations import binomial_as_product, derived
from proofs.core.argument import Unproved
from proofs.provers.shared import function_facts
from proofs.provers.shared.function_facts import FunctionFacts
from proofs.provers.shared.tree_formulas import template
from proofs.smt.number_terms import Atom, NumberTerm, choice
from proofs.smt.query_builder import QueryBuilder
from proofs.smt.truth_terms import all_of, any_of, implication, negation
from sequences.known.own_definitions import OWN_DEFINITIONS
from sequences.known.vocabulary import Catalogued

_MOST_DEGREE = 12  # of a power or a binomial coefficient, which is expanded
_MOST_SQUARES = 8  # that get hints, since there is one for every pair
_MOST_FACTORS, _HIGHEST_POWER = 4, 600  # for 2^(4*x + 600) as a product
_ZERO, _ONE = NumberTerm.of(0), NumberTerm.of(1)
_derived = lru_cache(maxsize=4096)(derived)
Result = TypeVar("Result")


class SizedTree(NamedTuple):
    """A tree with `size` leaves, if that is positive. It may be the special tree of a `kind`."""

    text: str
    size: NumberTerm
    kind: Function | None = None


Values = Mapping[str, NumberTerm | SizedTree]
_Arguments = Mapping[str, NumberTerm]


class _Facts(NamedTuple):
    """What is stated of the terms of one function. The fields are those of `SolverFacts`."""

    always: Node
    steps: Node
    pairs: Node


@lru_cache
def _parsed(texts: SolverFacts) -> _Facts:
    return _Facts(*map(template, texts))


def no_term(node: Node) -> Unproved:
    return Unproved(f"the solver has no term for {written(node)}")


def _greater(x: NumberTerm, y: NumberTerm) -> NumberTerm:
    return choice(x.compared(">=", y), x, y)


class NumberEncoding(QueryBuilder):
    """The symbols and facts of one query, as far as they are about numbers.

    A subclass may override `other_number` to read what this class does not know.
    """

    def __init__(self) -> None:
        super().__init__()
        self._needs: list[str] = []  # for the formula that is being read to be defined
        self._applications: dict[Hashable, tuple[_Facts, dict[Hashable, _Arguments]]] = {}
        self._to_state: list[tuple[Node, _Arguments]] = []
        self._squared: dict[NumberTerm, None] = {}
        self._is_stating_facts = False

    def need(self, truth: str) -> None:
        """The formula that is being read is defined only if this is true."""
        self._needs.append(truth)

    def with_needs(
        self, read: Callable[[Node, Values], Result], node: Node, values: Values
    ) -> tuple[Result, str]:
        """The result of `truth` or `number`, and the condition that the formula is defined."""
        start = len(self._needs)
        result = read(node, values)
        needs, self._needs[start:] = self._needs[start:], []
        return result, all_of(*needs)

    def holds(self, node: Node, values: Values) -> str:
        """That a formula is true; where it is undefined this means nothing."""
        return self.with_needs(self.truth, node, values)[0]

    def is_defined_and_holds(self, node: Node, values: Values) -> str:
        return all_of(*self.with_needs(self.truth, node, values))

    def _only_if(
        self, reached: str, read: Callable[[Node, Values], Result], node: Node, values: Values
    ) -> Result:
        """Read a part that is evaluated only where it is `reached`."""
        result, needs = self.with_needs(read, node, values)
        self.need(implication(reached, needs))
        return result

    def truth(self, node: Node, values: Values) -> str:
        match node:
            case Boolean(value):
                return "true" if value else "false"
            case Relation():
                return self.comparison(node, values)
            case Not(operand):
                return negation(self.truth(operand, values))
            case Connective():
                return self._connective(node, values)
            case Conditional(condition, then, otherwise):
                test = self.truth(condition, values)
                if_so = self._only_if(test, self.truth, then, values)
                if_not = self._only_if(negation(test), self.truth, otherwise, values)
                return all_of(implication(test, if_so), any_of(test, if_not))
            case Constant() | Variable() | Arithmetic() | Negative() | Indicator():
                raise no_term(node)
            case Call() | Aggregate() | Coefficient():
                raise no_term(node)
            case _:
                assert_never(node)

    def _connective(self, node: Connective, values: Values) -> str:
        left = self.truth(node.left, values)
        match node.word:
            case "and":
                return all_of(left, self._only_if(left, self.truth, node.right, values))
            case "or":
                return any_of(left, self._only_if(negation(left), self.truth, node.right, values))
            case "implies":
                return implication(left, self._only_if(left, self.truth, node.right, values))
            case "iff":
                right = self.truth(node.right, values)
                return "true" if left == right else f"(= {left} {right})"
        raise no_term(node)

    def comparison(self, node: Relation, values: Values) -> str:
        pairs = pairwise([self.number(side, values) for side in node.sides])
        return all_of(*(x.compared(s, y) for (x, y), s in zip(pairs, node.signs, strict=True)))

    def number(self, node: Node, values: Values) -> NumberTerm:
        node = _derived(node) or node
        match node:
            case Constant(value):
                return NumberTerm.of(value)
            case Variable(name) if isinstance(term := values.get(name), NumberTerm):
                return term
            case Negative(operand):
                return self.number(operand, values) * -1
            case Arithmetic():
                return self._arithmetic(node, values)
            case Indicator(statement):
                return choice(self.truth(statement, values), _ONE, _ZERO)
            case Conditional(condition, then, otherwise):
                test = self.truth(condition, values)
                if_so = self._only_if(test, self.number, then, values)
                if_not = self._only_if(negation(test), self.number, otherwise, values)
                return choice(test, if_so, if_not)
            case Call(meaning=BuiltInFunction() as record):
                return self._built_in(node, record, values)
            case Call(meaning=Defined(is_recursive=False) as helper) if _may_write_out(helper):
                return self._written_out(node, helper, values)
            case Call() | Aggregate() | Coefficient():
                return self.other_number(node, values)
            case Variable() | Boolean() | Not() | Connective() | Relation():
                raise no_term(node)
            case _:
                assert_never(node)

    def other_number(self, node: Call | Aggregate | Coefficient, values: Values) -> NumberTerm:
        """Read an index, a recursive sequence, a sum or the like."""
        raise no_term(node)

    def _written_out(self, node: Call, helper: Defined, values: Values) -> NumberTerm:
        arguments = [self.number(argument, values) for argument in node.arguments]
        if isinstance(helper, Catalogued):
            self.need(arguments[0].compared(">=", helper.offset))
            arguments = [self.whole(arguments[0])]
        return self.number(helper.body, dict(zip(helper.parameters, arguments, strict=True)))

    def whole(self, x: NumberTerm) -> NumberTerm:
        """A number that has to be whole."""
        self.need(x.compared("==", x.floor()))
        return x.floor()

    def _arithmetic(self, node: Arithmetic, values: Values) -> NumberTerm:
        x, y = self.number(node.left, values), self.number(node.right, values)
        match node.sign:
            case "+":
                return x + y
            case "-":
                return x - y
            case "*":
                return self._noting_squares(x * y)
            case "/" | "//":
                self.need(y.compared("!=", 0))
                return x * y.inverse() if node.sign == "/" else (x * y.inverse()).floor()
            case "^" if (power := self._power(x, y)) is not None:
                return self._noting_squares(power)
        raise no_term(node)

    def _noting_squares(self, product: NumberTerm) -> NumberTerm:
        for monomial in product.terms:
            match monomial:
                case (Atom(sort="Int", natural=False) as x, y) if x == y:
                    self._squared[NumberTerm.of(x)] = None
        return product

    def _power(self, base: NumberTerm, exponent: NumberTerm) -> NumberTerm | None:
        if isinstance(times := exponent.constant, int):
            if abs(times) > (_MOST_DEGREE if base.constant is None else _HIGHEST_POWER):
                return None
            if times < 0:
                self.need(base.compared("!=", 0))
            return base**times if times >= 0 else base.inverse() ** -times
        exponent = self.whole(exponent)
        if (ratio := base.constant) is not None and ratio > 0:
            top, bottom = (self._power_of(x, exponent) for x in ratio.as_integer_ratio())
            return top * bottom.inverse()
        if ratio == -1:
            return _ONE - (exponent - exponent // 2 * 2) * 2
        if not base.is_whole:
            return None
        self.need(is_whole := exponent.compared(">=", 0))  # which is more than it takes
        power = self._of_two("power", function_facts.POWERS_OF_SIZES, base, exponent)
        return self._unknown_unless(is_whole, power, "power", base, exponent)

    def _unknown_unless(
        self, is_known: str, term: NumberTerm, function: Function | str, *arguments: NumberTerm
    ) -> NumberTerm:
        """The term where it `is_known` to be the function's value, and elsewhere any real."""
        if is_known == "true":
            return term
        name, takes = getattr(function, "name", function), " ".join("Real" for _ in arguments)
        symbol = self.symbol((function, "elsewhere"), f"{name}_elsewhere", takes, "Real")
        text = f"({symbol} {' '.join(x.written('Real') for x in arguments)})"
        return choice(is_known, term, NumberTerm.of(Atom(text, "Real")))

    def _power_of(self, base: int, exponent: NumberTerm) -> NumberTerm:
        """A sum in the exponent is a product of powers."""
        if base == 1:
            return _ONE
        parts = [(NumberTerm([(monomial, 1)]), int(c)) for monomial, c in exponent.terms.items()]
        for monomial, c in exponent.terms.items():
            if c % 1 or abs(int(c)) > (_MOST_FACTORS if monomial else _HIGHEST_POWER):
                parts = [(exponent, 1)]
        result = _ONE
        for x, times in parts:
            if x == _ONE:
                result *= Fraction(base) ** times
                continue
            if times < 0 and not x.is_natural:
                x, times = x * -1, -times
            sort = "Int" if x.is_natural else "Real"
            symbol = self.symbol((base, sort), f"power_of_{base}", "Int", sort)
            power = NumberTerm.of(Atom(f"({symbol} {x.written('Int')})", sort, x.is_natural))
            result *= power**times if times > 0 else power.inverse() ** -times
            values = {"a": NumberTerm.of(base), "x": x}
            if self._note(base, _parsed(function_facts.POWERS), values) and x.is_natural:
                self._to_state.append((template(function_facts.WHOLE_POWERS), values))
        return result

    def _of_two(self, name: str, texts: SolverFacts, a: NumberTerm, x: NumberTerm) -> NumberTerm:
        """A function from two whole numbers to the whole numbers."""
        symbol = self.symbol(texts, name, "Int Int", "Int")
        self._note(texts, _parsed(texts), {"a": a, "x": x})
        return NumberTerm.of(Atom(f"({symbol} {a.written('Int')} {x.written('Int')})"))

    def _built_in(self, node: Call, record: BuiltInFunction, values: Values) -> NumberTerm:
        arguments = [self.number(argument, values) for argument in node.arguments]
        x, y = arguments[0], arguments[-1]
        match record.name:
            case "floor":
                return x.floor()
            case "max":
                return reduce(_greater, arguments)
            case "undefined":
                self.need("false")
                return _ZERO
            case "binomial" if isinstance(y.constant, int) and y.constant <= _MOST_DEGREE:
                return self.number(binomial_as_product(Variable("x"), y.constant), {"x": x})
            case "binomial" if x.is_whole:
                return self._of_two("binomial", function_facts.BINOMIALS, x, self.whole(y))
            case "log2" if primitive(inner := node.args[0]) == "factorial":
                if not self._is_stating_facts:
                    inside = {"x": self.number(inner.args[0], values).floor()}
                    self._to_state.append((template(function_facts.LOG_OF_FACTORIAL), inside))
        if len(arguments) > 1 or not (facts := function_facts.of_built_in(record)):
            raise no_term(node)
        return self.applied(record, facts, x)

    def applied(self, function: Function, facts: FunctionFacts, argument: NumberTerm) -> NumberTerm:
        """A function of one argument, of which the solver knows nothing but these facts."""
        self.need(in_domain := self.holds(facts.domain, {"x": argument}))
        x, takes = (argument.floor(), "Int") if facts.takes_whole else (argument, "Real")
        sort = "Int" if facts.gives_whole else "Real"
        text = f"({self.symbol(function, function.name, takes, sort)} {x.written(takes)})"
        self._note(function, _Facts(facts.always, facts.steps, facts.pairs), {"x": x})
        if facts.is_natural:
            self.assume(f"(>= {text} 0)")
        term = NumberTerm.of(Atom(text, sort, facts.is_natural))
        if facts.may_go_beyond and not (facts.fits_all_integers and argument.is_whole):
            return self._unknown_unless(in_domain, term, function, argument)
        return term

    def _note(self, function: Hashable, facts: _Facts, arguments: _Arguments) -> bool:
        """Have the facts of a function stated at these arguments. Returns whether they are new."""
        _, known = self._applications.setdefault(function, (facts, {}))
        if (key := tuple(arguments.values())) in known:
            return False
        known[key] = arguments
        self._to_state.append((facts.always, arguments))
        if not self._is_stating_facts:
            self._to_state.append((facts.steps, arguments))
        return True

    def _complete(self) -> None:
        """State the facts of each function at the arguments that have occurred."""
        self._is_stating_facts = True
        for x, y in permutations(list(self._squared)[:_MOST_SQUARES], 2):
            self.hint(self.holds(template(function_facts.SQUARES), {"x": x, "y": y}))
        if 2 in self._applications and function_facts.BINOMIALS in self._applications:
            for values in self._applications[function_facts.BINOMIALS][1].values():
                self._to_state.append((template(function_facts.BINOMIALS_AND_POWERS), values))
        for fact, values in self._to_state:  # which grows meanwhile
            self.assume(self.holds(fact, values))
        for function, (facts, known) in list(self._applications.items()):
            for first, second in permutations(list(known.values()), 2):
                x, y = first["x"], second["x"]
                pair = {**first, "b": second.get("a", _ZERO), "y": y}
                self.assume(self.holds(facts.pairs, pair))
                if function is FUNCTIONS["log2"] and (x + y,) in known:
                    self.assume(self.holds(template(function_facts.LOGS_OF_A_SUM), pair))


def _may_write_out(helper: Defined) -> bool:
    if isinstance(helper, Catalogued):
        return helper.name not in OWN_DEFINITIONS
    return type(helper) is Defined
