"""Give the names in a parsed formula their meanings, and check the types of its parts."""

from collections.abc import Collection, Mapping

from combinatorics.errors import InputError, look_up, normal_name, unknown
from combinatorics.language.callables import Function
from combinatorics.language.functions import FUNCTIONS, MANY
from combinatorics.language.nodes import (
    CONNECTIVES,
    FALSE,
    TRUE,
    Aggregate,
    Call,
    Constant,
    Indicator,
    Node,
    Variable,
    compared,
)
from combinatorics.language.syntax import parse

TREE_SETS = ("shapes", "ordered", "labelled", "ranked")
_SETS = {name: name for name in ("range", *TREE_SETS)} | {"labeled": "labelled"}
_NOUNS = {"number": "a number", "tree": "a tree", "truth": "a statement, such as x <= y"}
_SYMBOLS = {"S": "sackin", "C": "colless", "Δ_CS": "delta_cs", "Δ_SC": "delta_sc"}
_ELSEWHERE = {
    spelling: ours
    for ours, spellings in {
        "binomial(n, k)": "c binom choose comb",
        "log2(x), floor_log2(x) or ceil_log2(x)": "log ln lg",
        "isqrt(x), the root rounded down": "sqrt sqrtint",
        "harmonic(n)": "h",
        "popcount(n)": "w wt hammingweight",
        "x % m": "mod",
        "ceil(x)": "ceiling",
        "x^y": "pow power",
        "count(T for T in shapes(n) if ...)": "count len",
        "mean(sackin(T) for T in ranked(n)), or a name such as mean_yule_sackin(n)": "mean e",
        "variance(sackin(T) for T in ranked(n))": "variance var",
        "product(i for i in range(1, n))": "product prod",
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
    node: Node, variables: Mapping[str, str], names: Names, wanted: str | None = None
) -> Node:
    """The formula with a function at each call, and each conversion of type written out.

    `variables` gives the type of each, "number" or "tree". `wanted` may also be "truth".
    """
    return _Resolver(names).typed(node, variables, wanted)[0]


def parsed(text: str, *variables: str) -> Node:
    """A resolved formula in these numbers and the built-in functions."""
    return resolved(parse(text), dict.fromkeys(variables, "number"), Names())


class _Resolver:
    def __init__(self, names: Names) -> None:
        self.names = names

    def typed(
        self, node: Node, variables: Mapping[str, str], wanted: str | None
    ) -> tuple[Node, str]:
        return _converted(*self.build(node, variables, wanted), wanted)

    def build(
        self, node: Node, variables: Mapping[str, str], wanted: str | None
    ) -> tuple[Node, str]:
        def parts(kind: str, nodes: tuple[Node, ...] = node.args) -> list[Node]:
            return [self.typed(arg, variables, kind)[0] for arg in nodes]

        if node.kind in ("number", "truth"):
            return node, node.kind
        if node.kind == "name":
            return self.variable(node, variables)
        if node.kind in CONNECTIVES:
            return node.with_args(parts("truth")), "truth"
        if node.kind == "compare":
            first, kind = self.build(node.args[0], variables, None)
            if kind == "tree" and not set(node.words) <= {"==", "!="}:
                raise node.error("trees compare by == and != alone; compare an index of them")
            first, kind = _converted(first, kind, "tree" if kind == "tree" else "number")
            return node.with_args([first, *parts(kind, node.args[1:])]), "truth"
        if node.kind == "if":
            branches = [self.build(arg, variables, wanted) for arg in node.args[1:]]
            kinds = {kind for _, kind in branches}
            kind = wanted or (kinds.pop() if len(kinds) == 1 else "number")
            converted = (_converted(*branch, kind)[0] for branch in branches)
            return node.with_args([*parts("truth", node.args[:1]), *converted]), kind
        if node.kind == "aggregate":
            return self.aggregate(node, variables), "number"
        if node.kind == "call":
            function = self.function(node, variables)
            called = Call(function.name, node.args, function).at(node)
            return called.with_args(parts(function.takes)), function.gives
        return node.with_args(parts("number")), "number"

    def variable(self, node: Node, variables: Mapping[str, str]) -> tuple[Node, str]:
        name = node.name
        if name not in variables and name.lower() in ("true", "false"):
            return TRUE if name.lower() == "true" else FALSE, "truth"
        if name not in variables and name in self.names.names():
            raise node.error(f"{name} is a function: give it an argument in brackets")
        hint = f"The variables here are {', '.join(variables)}." if variables else "Give a number."
        try:
            name = look_up(name, {known: known for known in variables}, "name", hint)
        except InputError as error:
            raise node.error(str(error)) from None
        return Variable(name).at(node), variables[name]

    def function(self, node: Node, variables: Mapping[str, str]) -> Function:
        name, count = node.name, len(node.args)
        symbol = _SYMBOLS.get(name.replace("∆", "Δ").replace("Δ_", "Δ").replace("Δ", "Δ_"), "")
        found = FUNCTIONS[name] if node.words else self.names.find(name)  # n! is always ours
        found = found or (self.names.find(symbol) if symbol and count == 1 else None)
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
            raise node.error(f"{name} takes {takes} argument{'s' * (takes != 'one')}")
        return found

    def aggregate(self, node: Node, variables: Mapping[str, str]) -> Node:
        (operation, over), (term, condition, *bounds) = node.words, node.args
        try:
            over = look_up(over, _SETS, "set", f"Choose from range, {', '.join(TREE_SETS)}.")
        except InputError as error:
            raise node.error(str(error)) from None
        of_trees = over != "range"
        if len(bounds) > (most := 1 if of_trees else 3):
            takes = "one argument, the number of leaves" if of_trees else "at most three arguments"
            raise bounds[most].error(f"{over} takes {takes}")
        if of_trees and operation == "product":
            raise node.error("a product runs over a range, not over trees")
        if of_trees and not self.names.aggregates:
            raise node.error("an aggregate over trees cannot stand here; pass it in `define`")
        inside = {**variables, node.name: "tree" if of_trees else "number"}
        if operation == "count":
            if self.typed(term, inside, None)[1] == "truth":
                raise term.error("count takes its condition last: count(T for T in ... if ...)")
            term = Constant(1)
        args = [
            self.typed(term, inside, "number")[0],
            self.typed(condition, inside, "truth")[0],
            *(self.typed(bound, variables, "number")[0] for bound in bounds),
        ]
        function = self.names.aggregates if of_trees else None
        resolved = Aggregate(
            operation, over, node.name, args[0], args[1], tuple(args[2:]), function
        )
        return resolved.at(node)


def _converted(node: Node, gives: str, wanted: str | None) -> tuple[Node, str]:
    if wanted in (None, gives):
        return node, gives
    if (gives, wanted) == ("truth", "number"):
        return Indicator(node).at(node), "number"
    if (gives, wanted) == ("number", "truth") and node.function and node.function.a_condition:
        return compared(node, "!=", Constant(0)).at(node), "truth"
    raise node.error(f"expected {_NOUNS[wanted or '']}, but this is {_NOUNS[gives]}")
