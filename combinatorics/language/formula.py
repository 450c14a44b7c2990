"""Check a parsed formula's names and types, and turn it into a Python function."""

from collections.abc import Callable, Mapping
from typing import Any

from combinatorics import limits
from combinatorics.errors import InputError, UndefinedError, look_up
from combinatorics.exact.numbers import simplest, whole
from combinatorics.language.functions import FUNCTIONS, OPERATORS, Function
from combinatorics.language.syntax import Node, parse

Values = dict[str, Any]
Code = Callable[[Values], Any]
_BUDGET = " terms left"  # no variable can have this name
_CONNECTIVES: dict[str, Callable[..., Code]] = {
    "not": lambda p: lambda v: p(v) == 0,
    "and": lambda p, q: lambda v: q(v) if p(v) else False,
    "or": lambda p, q: lambda v: True if p(v) else q(v),
    "implies": lambda p, q: lambda v: q(v) if p(v) else True,
    "iff": lambda p, q: lambda v: p(v) == q(v),
}
_NOUNS = {"number": "a number", "tree": "a tree", "truth": "a statement, such as x <= y"}


class Formula:
    """A formula as a function of its variables. `gives` is "number", "truth" or "tree".

    `variables` maps each name to its type. A truth counts as 0 or 1 where a number is needed.

    >>> Formula(parse("n^2 / 6"), {"n": "number"})(n=3)
    Fraction(3, 2)
    """

    def __init__(
        self,
        node: Node,
        variables: Mapping[str, str],
        functions: Mapping[str, Function] = FUNCTIONS,
        wanted: str | None = None,
    ) -> None:
        self._functions = functions
        self.trees_used: set[str] = set()
        self.applied_to_variables: dict[str, None] = {}  # functions of a tree that varies
        self.compares_trees = False
        self._tree_uses = 0
        self._code, self.gives = self._compile(node, variables, wanted)

    def __call__(self, **values: Any) -> Any:
        return self._code(values)

    def _compile(
        self, node: Node, variables: Mapping[str, str], wanted: str | None
    ) -> tuple[Code, str]:
        code, gives = self._build(node, variables)
        if (gives, wanted) == ("truth", "number"):
            return lambda v: code(v) + 0, "number"
        if wanted not in (None, gives):
            raise node.error(f"expected {_NOUNS[wanted or '']}, but this is {_NOUNS[gives]}")
        return code, gives

    def _build(self, node: Node, variables: Mapping[str, str]) -> tuple[Code, str]:
        def parts(wanted: str, nodes: tuple[Node, ...] = node.args) -> list[Code]:
            return [self._compile(arg, variables, wanted)[0] for arg in nodes]

        if node.kind == "number":
            return lambda v: node.value, "number"
        if node.kind == "name":
            name = _located(node, self._variable)(node.value, variables)
            if variables[name] == "tree":
                self.trees_used.add(name)
                self._tree_uses += 1
            return lambda v: v[name], variables[name]
        if node.kind in _CONNECTIVES:
            return _CONNECTIVES[node.kind](*parts("truth")), "truth"
        if node.kind == "compare":
            trees = self._build_type(node.args[0], variables) == "tree"
            if trees and not set(node.value) <= {"==", "!="}:
                raise node.error("trees compare by == and != alone; compare an index of them")
            self.compares_trees |= trees
            return _chain(node.value, parts("tree" if trees else "number")), "truth"
        if node.kind == "if":
            (condition,) = parts("truth", node.args[:1])
            kinds = {self._build_type(arg, variables) for arg in node.args[1:]}
            gives = kinds.pop() if len(kinds) == 1 else "number"
            then, otherwise = parts(gives, node.args[1:])
            return lambda v: then(v) if condition(v) else otherwise(v), gives
        if node.kind == "sum":
            term, _ = self._compile(node.args[0], {**variables, node.value: "number"}, "number")
            return _summation(node, term, parts("number", node.args[1:])), "number"
        if node.kind == "call":
            function, before = self._functions[name := self._function(node)], self._tree_uses
            code, gives = _applied(node, function.call, parts(function.takes)), function.gives
            if function.takes == "tree" and self._tree_uses > before:
                self.applied_to_variables[name] = None
        else:
            code, gives = _applied(node, OPERATORS[node.kind], parts("number")), "number"
        if all(part.kind in ("number", *OPERATORS) for part in node.walk()):
            constant = code({})  # now, so that 9^9^9^9 is refused before any work starts
            return lambda v: constant, gives
        return code, gives

    def _build_type(self, node: Node, variables: Mapping[str, str]) -> str:
        """The type of a node, read off its top without compiling it."""
        if node.kind == "name":
            return variables[_located(node, self._variable)(node.value, variables)]
        if node.kind == "if":
            kinds = {self._build_type(arg, variables) for arg in node.args[1:]}
            return kinds.pop() if len(kinds) == 1 else "number"
        if node.kind == "call":
            return self._functions[self._function(node)].gives
        return "truth" if node.kind in ("compare", *_CONNECTIVES) else "number"

    def _variable(self, name: str, variables: Mapping[str, str]) -> str:
        if name not in variables and name in self._functions:
            raise InputError(f"{name} is a function: give it an argument in brackets")
        hint = f"The variables here are {', '.join(variables)}." if variables else "Give a number."
        return look_up(name, {known: known for known in variables}, "name", hint)

    def _function(self, node: Node) -> str:
        """The proper name of the function that a node calls."""
        name: str = node.value
        if name not in self._functions:
            names, hint = (
                {key: key for key in self._functions},
                "`treeblocks list` shows the names.",
            )
            name = _located(node, look_up)(name, names, "function", hint)
        function = self._functions[name]
        if len(node.args) != function.arity if function.arity else len(node.args) < 2:
            wanted = {1: "one argument", 2: "two arguments", None: "two or more arguments"}
            raise node.error(f"{node.value} takes {wanted[function.arity]}")
        return name


def _located(node: Node, call: Callable[..., Any]) -> Callable[..., Any]:
    """`call`, with a caret under `node` in any error that it raises."""

    def located(*args: Any) -> Any:
        try:
            return call(*args)
        except ZeroDivisionError:
            raise node.error("division by zero", UndefinedError) from None
        except InputError as error:
            raise node.error(str(error), type(error)) from None

    return located


def _applied(node: Node, call: Callable[..., Any], args: list[Code]) -> Code:
    call = _located(node, call)
    return lambda v: call(*[arg(v) for arg in args])


def _chain(signs: tuple[str, ...], sides: list[Code]) -> Code:
    def compare(v: Values) -> Any:
        left, verdict = sides[0](v), True
        for sign, side in zip(signs, sides[1:], strict=True):
            if not verdict:
                return False
            verdict = OPERATORS[sign](left, left := side(v))
        return verdict

    return compare


def _summation(node: Node, term: Code, bounds: list[Code]) -> Code:
    def checked_range(budget: list[int], *ends: Any) -> range:
        numbers = [whole(end, "an argument of range") for end in ends]
        if numbers[2:] == [0]:
            raise InputError("the step of a range cannot be 0")
        steps = range(*numbers)
        budget[0] += len(steps[: limits.SUM_TERMS.most + 1])
        limits.SUM_TERMS.enforce(budget[0], "too long a sum")
        return steps

    def add_up(v: Values) -> Any:
        budget = v.setdefault(_BUDGET, [0])
        steps = _located(node, checked_range)(budget, *(bound(v) for bound in bounds))
        inner, subtotal = dict(v), 0
        for inner[node.value] in steps:
            subtotal = subtotal + term(inner)
        return simplest(subtotal)

    return add_up


def read_number(text: str) -> int:
    """A whole number in any of its spellings.

    >>> read_number("1e4"), read_number("10_000"), read_number("2^10 + 5")
    (10000, 10000, 1029)
    """
    return whole(Formula(parse(text), {}, wanted="number")(), repr(text[:40]))
