"""Give the names in a parsed formula their meanings, and check the types of its parts.

A part is a number, a tree or a truth. Each call gets its function, under that function's own name,
and a statement that is used as a number gets an `Indicator` round it.

>>> from combinatorics.language.writing import written
>>> written(parsed("n(n+1)/2 + ceiling(C(n,2)/3) + wt(n)", "n"))
'n*(n + 1)/2 + ceil(binomial(n, 2)/3) + popcount(n)'
"""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import assert_never

from combinatorics.errors import InputError, look_up, normal_name, unknown
from combinatorics.language.callables import Function
from combinatorics.language.functions import FUNCTIONS, MANY
from combinatorics.language.nodes import (
    FALSE,
    TRUE,
    Aggregate,
    Arithmetic,
    Boolean,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
    call,
    compared,
)
from combinatorics.language.parsing.big_operators import mentions
from combinatorics.language.parsing.square_roots import (
    SQRT,
    ceiling_with_root,
    floor_with_root,
    has_root,
)
from combinatorics.language.parsing.syntax import parse
from combinatorics.language.parsing.tokens import two_readings
from combinatorics.language.parsing.unsigned_products import factors
from combinatorics.language.series_symbols import SERIES_FUNCTIONS

Types = Mapping[str, str]  # of the variables: "number" or "tree"
Typed = tuple[Node, str]
TREE_SETS = ("shapes", "ordered", "labelled", "ranked")
_SETS = {name: name for name in ("range", *TREE_SETS)} | {"labeled": "labelled"}
_NOUNS = {"number": "a number", "tree": "a tree", "truth": "a statement, such as x <= y"}
_SYMBOLS = {"S": "sackin", "C": "colless", "Δ_CS": "delta_cs", "Δ_SC": "delta_sc"}
_SPELLINGS = {
    "ceiling": "ceil",
    "log_2": "log2",
    "wt": "popcount",
    "hammingweight": "popcount",
    "binom": "binomial",
    "sqrtint": "isqrt",
}
_ELSEWHERE = {
    spelling: ours
    for ours, spellings in {
        "binomial(n, k)": "c choose comb",
        "log2(x), floor_log2(x) or ceil_log2(x); log takes a series after [x^n]": "log ln lg",
        "floor(sqrt(x)), or isqrt(x); or put a series after [x^n]": "sqrt",
        "it after [x^n], as in n!*[x^n] exp(2x)": "exp",
        "harmonic(n)": "h",
        "popcount(n)": "w",
        "x % m": "mod",
        "x^y": "pow power",
        "count(T for T in shapes(n) if ...)": "count len",
        "mean(sackin(T) for T in ranked(n)), or a name such as mean_yule_sackin(n)": "mean e",
        "variance(sackin(T) for T in ranked(n))": "variance var",
        "product(i for i in range(1, n)), or Product_{i=1..n} i": "product prod",
        "count(T for T in labelled(n)); a set stands only after 'in'": "ordered labelled ranked",
    }.items()
    for spelling in spellings.split()
}


class Names:
    """The functions that a formula may call. `aggregates` answers those over trees, if any."""

    aggregates: Function | None = None

    def names(self) -> Collection[str]:
        return FUNCTIONS

    def function(self, name: str) -> Function:
        """The function of one of `names`."""
        return FUNCTIONS[name]

    def find(self, name: str) -> Function | None:
        """The function with this name, in any spelling."""
        if name in (names := self.names()):
            return self.function(name)
        wanted = normal_name(name)
        return next((self.function(key) for key in names if normal_name(key) == wanted), None)


def resolved(
    node: Node, variables: Types, names: Names, wanted: str | None = None, in_series: bool = False
) -> Node:
    """The formula with a function at each call, and each conversion of type written out.

    `variables` gives the type of each, "number" or "tree". `wanted` may also be "truth".
    `in_series` allows `sqrt`, `exp`, `log` and infinite sums, as they are allowed after [x^n].
    """
    only_here = SERIES_FUNCTIONS if in_series else {}
    return _Resolver(names, only_here).typed(node, variables, wanted)[0]


def parsed(text: str, *variables: str) -> Node:
    """A resolved formula in these numbers and the built-in functions."""
    return resolved(parse(text), dict.fromkeys(variables, "number"), Names())


class _Resolver:
    """`only_here` has the functions of series, or the square root under a floor."""

    def __init__(self, names: Names, only_here: Mapping[str, Function]) -> None:
        self.names, self.only_here = names, only_here

    def typed(self, node: Node, variables: Types, wanted: str | None) -> Typed:
        return _converted(*self.build(node, variables, wanted), wanted)

    def each(self, nodes: Iterable[Node], variables: Types, wanted: str) -> list[Node]:
        return [self.typed(node, variables, wanted)[0] for node in nodes]

    def build(self, node: Node, variables: Types, wanted: str | None) -> Typed:
        numbers = [name for name, kind in variables.items() if kind == "number"]
        if pair := factors(node, numbers, self.is_function):
            return Arithmetic("*", *self.each(pair, variables, "number")).at(node), "number"
        match node:
            case Constant():
                return node, "number"
            case Boolean():
                return node, "truth"
            case Variable():
                return self.variable(node, variables)
            case Arithmetic("/") if not self.names.find("log") and (binary := _to_base_two(node)):
                return self.build(binary, variables, wanted)
            case Arithmetic() | Negative():
                return node.with_args(self.each(node.args, variables, "number")), "number"
            case Indicator():
                return node.with_args(self.each(node.args, variables, "truth")), "number"
            case Connective() if wanted == "number" and (bits := self.on_bits(node, variables)):
                return self.call(bits, variables)
            case Connective() | Not():
                return node.with_args(self.each(node.args, variables, "truth")), "truth"
            case Relation():
                return self.relation(node, variables), "truth"
            case Conditional():
                return self.conditional(node, variables, wanted)
            case Call():
                return self.call(node, variables)
            case Aggregate():
                return self.aggregate(node, variables), "number"
            case Coefficient():
                inside = {**variables, **dict.fromkeys(node.variables, "number")}
                series = resolved(node.series, inside, self.names, "number", in_series=True)
                exponents = self.each(node.exponents, variables, "number")
                return node.with_args([series, *exponents]), "number"
            case _:
                assert_never(node)

    def on_bits(self, node: Connective, variables: Types) -> Call | None:
        """`x AND y` or `x OR y`, in capitals, where an operand is a number and no condition."""
        if not re.search(r"\b(AND|OR)\b", node.source[node.left.end : node.right.start]):
            return None
        operands = [self.build(arg, variables, None) for arg in node.args]
        if all(x.function and x.function.a_condition for x, _ in operands):
            return None
        are_numbers = all(kind == "number" for _, kind in operands)
        return Call(f"bit{node.word}", node.args).at(node) if are_numbers else None

    def relation(self, node: Relation, variables: Types) -> Node:
        first, kind = self.build(node.sides[0], variables, None)
        if kind == "tree" and not set(node.signs) <= {"==", "!="}:
            raise node.error("trees compare by == and != alone; compare an index of them")
        first, kind = _converted(first, kind, "tree" if kind == "tree" else "number")
        return node.with_args([first, *self.each(node.sides[1:], variables, kind)])

    def conditional(self, node: Conditional, variables: Types, wanted: str | None) -> Typed:
        branches = [self.build(arg, variables, wanted) for arg in (node.then, node.otherwise)]
        kinds = {kind for _, kind in branches}
        kind = wanted or (kinds.pop() if len(kinds) == 1 else "number")
        condition = self.typed(node.condition, variables, "truth")[0]
        return node.with_args([condition, *(_converted(*x, kind)[0] for x in branches)]), kind

    def variable(self, node: Variable, variables: Types) -> Typed:
        name = node.name
        if name not in variables and name.lower() in ("true", "false"):
            return TRUE if name.lower() == "true" else FALSE, "truth"
        if name not in variables and name in self.names.names():
            raise node.error(f"{name} is a function: give it an argument in round brackets")
        hint = f"The variables here are {', '.join(variables)}." if variables else "Give a number."
        try:
            name = look_up(name, {known: known for known in variables}, "name", hint)
        except InputError as error:
            raise node.error(str(error)) from None
        return Variable(name).at(node), variables[name]

    def call(self, node: Call, variables: Types) -> Typed:
        if node.name.lower() == "round" and len(node.args) == 1 and not self.names.find("round"):
            half_up = (node.args[0] + Constant(Fraction(1, 2))).at(node)
            node = Call("floor", (half_up,), is_built_in=True).at(node)
        function = self.function(node, variables)
        if function not in (FUNCTIONS["floor"], FUNCTIONS["ceil"]):
            arguments = self.each(node.args, variables, function.takes)
            return call(function).at(node).with_args(arguments), function.gives
        with_roots = _Resolver(self.names, {"sqrt": SQRT})
        inner = with_roots.typed(node.args[0], variables, "number")[0]
        if not has_root(inner):
            return call(function, inner).at(node), "number"
        rounded = floor_with_root if function.name == "floor" else ceiling_with_root
        return rounded(inner).at(node), "number"

    def find(self, name: str, count: int) -> Function | None:
        """The function of a name, or of another spelling of it, for so many arguments."""
        if found := self.names.find(name):
            return found
        symbol = _SYMBOLS.get(name.replace("∆", "Δ").replace("Δ_", "Δ").replace("Δ", "Δ_"))
        if symbol and count == 1:
            return self.names.find(symbol)
        if name == "C" and count == 2:
            return FUNCTIONS["binomial"]
        spelled = FUNCTIONS.get(_SPELLINGS.get(name.lower(), ""))
        return spelled or self.only_here.get(name) or self.only_here.get(name.lower())

    def is_function(self, name: str, count: int) -> bool:
        if len(name) > 2:  # no product without a sign looks so
            return True
        found = self.find(name, count)
        return found is not None and found.arity[0] <= count <= found.arity[1]

    def function(self, node: Call, variables: Types) -> Function:
        name, count = node.name, len(node.args)
        try:
            found = FUNCTIONS[name] if node.is_built_in else self.find(name, count)
        except InputError as error:  # from a file that should have its terms
            raise node.error(str(error)) from None
        if name == "C" and count == 2 and not self.is_function(name, count):
            found = FUNCTIONS["binomial"]
        if found is None:
            if variables.get(name) == "number" and count == 1:
                product = f"{name}*({node.args[0].text})"
                raise node.error(f"{name} is a number: write a product with *, as in {product}")
            if ours := _ELSEWHERE.get(name.lower()):
                raise node.error(f"unknown function {name!r}. Write {ours}.")
            hint = "`treeblocks list` shows the names."
            raise node.error(str(unknown(name, self.names.names(), "function", hint)))
        if not found.arity[0] <= count <= found.arity[1]:
            words = {1: "one", 2: "two", MANY: "more"}
            takes = " or ".join(words.get(k, str(k)) for k in dict.fromkeys(found.arity))
            noun = "argument" if takes == "one" else "arguments"
            raise node.error(f"{name} takes {takes} {noun}")
        return found

    def set_of(self, node: Aggregate) -> str:
        """What an aggregate runs over, once that is seen to suit its operation and its place."""
        if node.over == "from":
            if self.only_here is not SERIES_FUNCTIONS or node.operation not in ("sum", "product"):
                raise node.error(
                    "only a power series, after [x^n], may have a sum or product without end. "
                    "Give this one an end, as in Sum_{k=0..n}"
                )
            return node.over
        try:
            over = look_up(node.over, _SETS, "set", f"Choose from range, {', '.join(TREE_SETS)}.")
        except InputError as error:
            raise node.error(str(error)) from None
        of_trees = over != "range"
        if len(node.bounds) > (most := 1 if of_trees else 3):
            takes = "one argument, the number of leaves" if of_trees else "at most three arguments"
            raise node.bounds[most].error(f"{over} takes {takes}")
        if of_trees and node.operation == "product":
            raise node.error("a product runs over a range, not over trees")
        if of_trees and not self.names.aggregates:
            raise node.error("an aggregate over trees cannot stand here; pass it in `define`")
        return over

    def aggregate(self, node: Aggregate, variables: Types) -> Node:
        over, term = self.set_of(node), node.term
        of_trees = over in TREE_SETS
        inside = {**variables, node.variable: "tree" if of_trees else "number"}
        if node.operation == "count":
            if self.typed(term, inside, None)[1] == "truth":
                raise term.error("count takes its condition last: count(T for T in ... if ...)")
            term = Constant(1)
        term = self.typed(term, inside, "number")[0]
        _refuse_misread_end(node, term)
        return replace(
            node,
            over=over,
            term=term,
            condition=self.typed(node.condition, inside, "truth")[0],
            bounds=tuple(self.each(node.bounds, variables, "number")),
            answerer=self.names.aggregates if of_trees else None,
        )


def _to_base_two(quotient: Arithmetic) -> Node | None:
    """`log(x)/log(2)` as log_2(x), also after other factors."""
    match quotient.left, quotient.right:
        case Call("log") as top, Call("log", (Constant(2),)):
            return replace(top, name="log_2").at(quotient)
        case Arithmetic("*", factor, Call("log") as top), Call("log", (Constant(2),)):
            return (factor * replace(top, name="log_2")).at(quotient)
    return None


def _refuse_misread_end(node: Aggregate, term: Node) -> None:
    """In `Sum_{s=1..n} s + sq(n)` the parser takes sq for s*q, and so reads the term too far."""
    match node.term, term:
        case Arithmetic("+" | "-", left, right), Arithmetic(right=last) if right.end == node.end:
            if mentions(right, node.bound) and node.variable not in last.names:
                head, rest = node.source[node.start : left.start], node.source[left.end : node.end]
                shorter, longer = f"({head}{left.text}){rest}", f"{head}({node.term.text})"
                raise two_readings(node.source, node.start, node.end, shorter, longer)


def _converted(node: Node, gives: str, wanted: str | None) -> Typed:
    if wanted in (None, gives):
        return node, gives
    if (gives, wanted) == ("truth", "number"):
        return Indicator(node).at(node), "number"
    if (gives, wanted) == ("number", "truth") and node.function and node.function.a_condition:
        return compared(node, "!=", Constant(0)).at(node), "truth"
    raise node.error(f"expected {_NOUNS[wanted or '']}, but this is {_NOUNS[gives]}")
