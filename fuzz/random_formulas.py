"""A grammar of random formulas, with the definitions that they need.

It favours what has gone wrong before: huge and tiny numbers, names that are alike or hide each
other, poles, logarithms, and aggregates that the planner can prune.

>>> Grammar(Random(1)).formula() == Grammar(Random(1)).formula()
True
"""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from combinatorics.language import FUNCTIONS

NAMES = ("i", "j", "k", "k1", "k_", "k13", "i1", "m", "twins", "best", "use")
TREES = ("T", "U", "V", "T1")
TREE_SETS = ("shapes", "ordered", "labelled", "ranked")
SPECIAL_TREES = ("mb", "gfb", "echelon", "caterpillar")
RELATIONS = ("==", "!=", "<", "<=", ">", ">=")
COMMON_INDICES = ("sackin", "colless", "height", "cherries", "nb", "cophenetic")
OTHER_INDICES = (
    *("b1", "b2", "s_shape", "stairs2", "depth_variance", "symmetry_nodes", "pitchforks", "width"),
    *("delta_cs", "automorphisms", "mean_i", "corrected_colless", "furnas", "leaves"),
)
EXTREME_NUMBERS = (
    *("2^31", "2^53", "(2^53 + 1)", "2^62", "(2^63 - 1)", "10^18", "10^30", "10^200", "10^400"),
    *("10^-18", "10^-200", "10^-400", "(1 + 10^-17)", "(-2^63)"),
)
_OPERATIONS = ("count", "sum", "min", "max", "min", "max", "mean", "variance")
_QUESTIONS = (
    *("min", "max", "count_min", "count_max", "partitions_min", *SPECIAL_TREES),
    *(f"{x}_{y}" for x in ("mean", "variance") for y in ("yule", "uniform", "shapes")),
)
_RULES = (
    "{L} + {R} + {toll}",
    "{L} + {R} + {toll}",
    "max({L}, {R}) + {number}",
    "max({L}, {R}) + {toll}",
    "min({L}, {R}) + {toll}",
    "({L} + {R})*{number} + {toll}",
    "{L}*{R} + {toll}",
    "a*{L} + b*{R} + {toll}",
    "max({L}, {R}) + ({L} == {R})",
    "{L} + {R} + {number}*(L == R)",
    "{L} + {R} + {number}*({index}(L) + {index}(R)) + {toll}",
    "{rising}",
    "{L} != 0 and {R} != 0 and {truth}",
    "{free}",
)
_RISING = (
    *("{}", "{}", "{} + {number}", "{number}*{}", "{}/{number}", "-{}", "{}^2", "2^{}", "{}//2"),
    *("-1/{}", "log2({})", "floor_log2({})", "isqrt({})", "ceil_log2({} + 1)", "harmonic({})"),
    *("isqrt({} - {number})", "min({}, {number})", "({} > {number})", "abs({})", "0*{}"),
)


class RandomFormula(NamedTuple):
    text: str
    define: tuple[str, ...]


class InScope(NamedTuple):
    """What a part of a formula may use. Only small formulas give the bounds of an aggregate."""

    numbers: tuple[str, ...]
    trees: tuple[str, ...] = ()
    atoms: tuple[str, ...] = ()  # calls that a definition makes of itself
    may_ask: bool = True  # whether it may hold a question about all trees


class Grammar:
    """Each method returns text in brackets where it needs them. `define` gathers definitions."""

    def __init__(self, chance: Random) -> None:
        self.chance = chance
        self.define: list[str] = []
        self._count = 0
        self._indices: list[str] = []

    def pick(self, *choices: str) -> str:
        return self.chance.choice(choices)

    def _one_of(self, *ways: tuple[float, Callable[[], str]]) -> str:
        """The text from one of the ways, each of which comes with its weight."""
        weights, makers = zip(*ways, strict=True)
        text: str = self.chance.choices(makers, weights)[0]()
        return text

    def _new_name(self, stem: str) -> str:
        self._count += 1
        return f"{stem}{self._count}"

    def formula(self) -> RandomFormula:
        """A formula in n."""
        scope = InScope(("n",))
        text = self._one_of(
            (5, lambda: self.number(scope, self.chance.randint(1, 4))),
            (5, lambda: self.over_trees(scope, 2)),
            (3, self.prunable),
            (2, lambda: self.question(scope)),
            (2, lambda: self.over_range(scope, 3)),
            (1, self.long_range),
        )
        return RandomFormula(f"({text})", tuple(self.define))

    def constant(self) -> str:
        return self._one_of(
            (12, lambda: str(self.chance.randint(0, 7))),
            (2, lambda: f"(-{self.chance.randint(1, 4)})"),
            (2, lambda: f"({self.chance.randint(1, 9)}/{self.chance.randint(2, 7)})"),
            (2, lambda: f"({self.pick(*EXTREME_NUMBERS)})"),
            (0.7, lambda: f"log2({self.pick('3', '4', '6', '1/3', '2^70 + 1')})"),
        )

    def atom(self, scope: InScope) -> str:
        return self._one_of(
            (3, self.constant),
            (4, lambda: self.pick(*scope.numbers)),
            (8 if scope.trees else 0, lambda: f"{self.index()}({self.pick(*scope.trees)})"),
            (8 if scope.atoms else 0, lambda: self.pick(*scope.atoms)),
        )

    def number(self, scope: InScope, depth: int) -> str:
        if depth <= 0:
            return self.atom(scope)

        def part() -> str:
            return self.number(scope, depth - self.chance.randint(1, 2))

        def truth() -> str:
            return self.truth(scope, depth - 1)

        asking = 1 if scope.may_ask else 0
        return self._one_of(
            (12, lambda: f"({part()} {self.pick(*'+-*+-*/%', '//')} {part()})"),
            (2, lambda: f"(({part()})^{self.pick('0', '1', '2', '3', '(-1)', *scope.numbers)})"),
            (1, lambda: f"({self.pick('2', '(-1)', '(1/2)', '0')}^({part()}))"),
            (1, lambda: f"(-{part()})"),
            (1, lambda: f"(1/({self.pick(*scope.numbers)} - {self.chance.randint(2, 13)}))"),
            (7, lambda: self.built_in_call(part)),
            (2, lambda: f"({part()} if {truth()} else {part()})"),
            (1, lambda: f"({truth()} + 0)"),
            (2, lambda: self.over_range(scope, depth)),
            (asking, lambda: self.over_trees(scope, depth - 1)),
            (asking, lambda: self.question(scope)),
            (asking, lambda: f"{self.index()}({self.pick(*SPECIAL_TREES)}({self.small(scope)}))"),
            (1.5 * asking, lambda: f"{self.sequence()}({self.small(scope)})"),
            (0.7 * asking, lambda: f"([x^({self.small(scope)})] {self.series(2)})"),
            (0.7, lambda: self.in_oeis_notation(scope, part)),
        )

    def built_in_call(self, part: Callable[[], str]) -> str:
        record = FUNCTIONS[self.pick(*FUNCTIONS)]
        count = self.chance.randint(record.arity[0], min(record.arity[1], 3))
        return f"{record.name}({', '.join(part() for _ in range(count))})"

    def in_oeis_notation(self, scope: InScope, part: Callable[[], str]) -> str:
        x, name = self.pick(*scope.numbers), self.pick("i", "j", "k")
        inner = self.number(scope._replace(numbers=(*scope.numbers, name), may_ask=False), 1)
        return self._one_of(
            (2, lambda: f"({self.pick('Sum', 'Product', 'Max')}_{{{name}=1..{x}}} ({inner}))"),
            (1, lambda: f"(Sum_{{{name}|{x}}} ({inner}))"),
            (2, lambda: f"{self.pick('floor', 'ceiling')}(sqrt({part()}) + {self.constant()})"),
            (1, lambda: f"(3{x} + C({x}, 2))"),
            (1, lambda: f"[{x} == {self.chance.randint(0, 4)} (mod 3)]"),
            (2, lambda: f"{self.pick('A000120', 'A007814', 'A000045', 'A053644', 'wt')}({part()})"),
        )

    def series(self, depth: int) -> str:
        """A power series in x with the constant term 1."""
        if depth <= 0:
            return f"(1 {self.pick('+', '-')} {self.chance.randint(1, 4)}*x^{self.pick(*'1123')})"
        f, g = self.series(depth - 1), self.series(depth - 1)
        forms = (f"{f}*{g}", f"{f}/{g}", f"{f} + x*{g}", f"sqrt({f})", f"exp({f} - 1)", f"{f}^(-3)")
        return f"({self.pick(*forms, f'1 + log({f})')})"

    def truth(self, scope: InScope, depth: int) -> str:
        def side() -> str:
            return self.number(scope, depth - 1)

        def part() -> str:
            return self.truth(scope, depth - 1)

        def relation() -> str:
            return self.pick(*RELATIONS)

        nested, of_trees = (1 if depth > 0 else 0), (1 if scope.trees else 0)
        return self._one_of(
            (6, lambda: f"({side()} {relation()} {side()})"),
            (1, lambda: f"({side()} {relation()} {side()} {relation()} {side()})"),
            (3 * nested, lambda: f"({part()} {self.pick('and', 'or', 'implies', 'iff')} {part()})"),
            (nested, lambda: f"(not {part()})"),
            (6 * of_trees, lambda: self.bound_on_index(scope)),
            (of_trees, lambda: self.equal_trees(scope)),
        )

    def bound_on_index(self, scope: InScope) -> str:
        index, size = self.index(), self.pick(*scope.numbers)
        limits = [str(self.chance.randint(0, 8)), size, self.constant()]
        if scope.may_ask and index != "leaves":
            limits += [f"min_{index}({size})", f"max_{index}({size})"]
        sign = self.pick("<=", "==", "==", "<", *RELATIONS)
        return f"({index}({self.pick(*scope.trees)}) {sign} {self.pick(*limits)})"

    def equal_trees(self, scope: InScope) -> str:
        special = f"{self.pick(*SPECIAL_TREES)}({self.pick(*scope.numbers)})"
        other = self.pick(special, *scope.trees)
        return f"({self.pick(*scope.trees)} {self.pick('==', '!=')} {other})"

    def small(self, scope: InScope) -> str:
        """A formula that is no larger than a variable, or hardly."""
        x = self.pick(*scope.numbers)
        return self.pick(x, x, x, f"{x} + 1", f"{x} - 2", f"{x}//2 + 1", "5")

    def over_range(self, scope: InScope, depth: int) -> str:
        name = self.pick(*NAMES, "n")
        inside = scope._replace(numbers=(*scope.numbers, name, name))
        top = self.small(scope)
        ends = self.pick(top, f"1, {top}", f"-2, {top}", f"{top}, 0, -2")
        operation = self.pick("sum", "sum", "product", *_OPERATIONS)
        return self._aggregate(operation, name, f"range({ends})", inside, depth)

    def long_range(self) -> str:
        """A range that is long enough to be run on columns, with steps of any size."""
        start = self.pick("0", "1", "-50", "2^53", "-10^17", "2^31 - 60")
        step = self.pick("1", "1", "3", "10^15", "2^52 + 1")
        ends = f"{start}, {start} + {self.chance.randint(101, 130)}*({step}) + n - 3, {step}"
        inside = InScope(("n", "i", "i", "i"), may_ask=False)
        return self._aggregate(self.pick(*_OPERATIONS), "i", f"range({ends})", inside, 3)

    def _aggregate(self, operation: str, name: str, over: str, inside: InScope, depth: int) -> str:
        term = name if operation == "count" else self.number(inside, depth - 1)
        condition = f" if {self.truth(inside, depth - 2)}" if self.chance.random() < 0.4 else ""
        return f"{operation}({term} for {name} in {over}{condition})"

    def rising(self, text: str) -> str:
        """A monotone function of a formula, which is often undefined somewhere."""
        return f"({self.pick(*_RISING).format(f'({text})', number=self.constant())})"

    def over_trees(self, scope: InScope, depth: int) -> str:
        name, operation = self.pick(*TREES), self.pick(*_OPERATIONS)
        inside = scope._replace(trees=(*scope.trees, name, name))

        def read() -> str:
            return self.rising(f"{self.index()}({name})")

        term = self._one_of(
            (4, read),
            (3, lambda: f"{read()} {self.pick('+', '-', '*')} {read()}"),
            (3, lambda: self.number(inside, depth)),
        )
        tests = [
            self._one_of(
                (3, lambda: self.truth(inside, depth - 1)),
                (1, lambda: f"({read()} {self.pick(*RELATIONS)} {self.constant()})"),
            )
            for _ in range(self.chance.choice((0, 0, 1, 1, 2)))
        ]
        condition = f" if {' and '.join(tests)}" if tests else ""
        over = f"{self.pick(*TREE_SETS)}({self.small(scope)})"
        return (
            f"{operation}({name if operation == 'count' else term} for {name} in {over}{condition})"
        )

    def prunable(self) -> str:
        """An aggregate for which few trees matter, while it may be undefined on some others."""

        def partial() -> str:
            gap = f"({self.index()}(T) - {self.chance.randint(0, 6)})"
            forms = ("1/{}", "isqrt({})", "floor_log2({})", "log2({})", "isqrt(-{})", "0*{}", "{}")
            return self.pick(*forms).format(gap)

        index = self.pick(*COMMON_INDICES)
        narrow = self.pick(
            f"{index}(T) <= {self.chance.randint(1, 4)}",
            f"{index}(T) == {self.pick('min', 'max')}_{index}(n)",
            f"T == {self.pick(*SPECIAL_TREES)}(n)",
        )
        return self._one_of(
            (2, lambda: f"{self.pick('min', 'max')}({partial()} for T in shapes(n))"),
            (2, lambda: f"count(T for T in shapes(n) if {partial()} < 9 and {narrow})"),
            (1, lambda: f"sum({partial()} for T in ordered(n) if {narrow} and {partial()} < 9)"),
        )

    def question(self, scope: InScope) -> str:
        index = self.index().replace("leaves", "na")
        return f"{self.pick(*_QUESTIONS)}_{index}({self.small(scope)})"

    def index(self) -> str:
        return self._one_of(
            (6, lambda: self.pick(*COMMON_INDICES)),
            (3, lambda: self.pick(*OTHER_INDICES)),
            (6 if self._indices else 0, lambda: self.pick(*self._indices)),
            (4 if self._count < 2 else 0, self.new_index),
        )

    def toll(self) -> str:
        return self.number(InScope(("a", "b", "n"), may_ask=False), self.chance.randint(0, 2))

    def new_index(self) -> str:
        name = self._new_name("f")
        if self.chance.random() < 0.45:
            self.define.append(f"{name}={self.toll()}")
        else:
            left, right = f"{name}(L)", f"{name}(R)"
            scope = InScope(("a", "b", "n"), ("L", "R"), (left, right), may_ask=False)
            parts: dict[str, Callable[[], str]] = {
                "toll": self.toll,
                "number": self.constant,
                "index": lambda: self.pick(*COMMON_INDICES),
                "rising": lambda: self.rising(f"{left} + {right} + {self.toll()}"),
                "truth": lambda: self.truth(scope, 1),
                "free": lambda: self.number(scope, 2),
            }
            rule = self.pick(*_RULES)
            texts = {key: make() for key, make in parts.items() if f"{{{key}}}" in rule}
            leaf = self.pick("0", "1", "1", self.constant())
            rule = rule.format(L=left, R=right, **texts)
            self.define.append(f"{name}(T) = {leaf} if n == 1 else ({rule})")
        self._indices.append(name)
        return name

    def sequence(self) -> str:
        """The name of a new sequence, which may be recursive."""
        name = self._new_name("g")
        earlier = self.chance.choice(
            [(), ("n - 1",), ("n - 1", "n - 2"), ("n//2",), ("n//2", "n - n//2")]
        )
        scope = InScope(("n",), atoms=tuple(f"{name}({x})" for x in earlier), may_ask=False)
        first, rule = self.constant(), self.number(scope, 2)
        halved = InScope(("n",), atoms=(f"{name}(n)",), may_ask=False)
        self.define.append(
            self._one_of(
                (3, lambda: f"{name}(n) = {first} if n < 2 else {rule}"),
                (1, lambda: f"{name}(0) = {name}(1) = {first}; {name}(n) = {rule}"),
                (
                    1,
                    lambda: (
                        f"{name}(0) = {name}(1) = {first}; {name}(2n) = {self.number(halved, 1)}; "
                        f"{name}(2n+1) = {self.number(halved, 1)}"
                    ),
                ),
            )
        )
        return name
