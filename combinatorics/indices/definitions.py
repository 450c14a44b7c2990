"""Users' definitions: of tolls, of indices by recursion, of sequences and of power series.

A `Scope` reads them in two rounds, so their order is free: first each name gets its function, and
then each function its formula.

>>> scope = Scope(["a(1) = a(2) = 1; a(2n) = 2a(n), a(2n+1) = a(n) + a(n+1)"])
>>> [scope.function("a")(n) for n in range(1, 9)]
[1, 1, 2, 2, 3, 4, 4, 4]
"""

import math
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

from combinatorics.errors import InputError, normal_name, unknown
from combinatorics.exact.numbers import divide
from combinatorics.formats.files import PathLike, brief_path, decode, read_bytes
from combinatorics.indices.fold import VARIABLES, Fold
from combinatorics.indices.lowering import TREE_FUNCTIONS, lowered, sum_of
from combinatorics.indices.table import ROWS, BuiltIn, built_in
from combinatorics.language import (
    FORMS,
    FUNCTIONS,
    KEYWORDS,
    SERIES_FUNCTIONS,
    SERIES_VARIABLES,
    Aggregate,
    Call,
    Cases,
    Clause,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Defined,
    Function,
    Node,
    Series,
    Variable,
    begins_with_a_head,
    clauses_in,
    compiled,
    parameters_of,
    reached,
    resolved,
)

_NAME = re.compile(r"[A-Za-z]\w{0,59}", re.ASCII)
# The words of the grammar. Every other name is free: a user's meaning of it wins over ours.
_RESERVED = {
    *("abs", "min", "max", "floor", "ceil", "binomial"),
    *("popcount", "floor_log2", "ceil_log2", "log2"),
    *KEYWORDS,
    *TREE_FUNCTIONS,
    *("sum", "range", "shapes", "leaves"),
}
_NO_INDEX = ("b", "n", "t", "u", "file", "tree")


class LoadedLine(str):
    """A definition that knows its `place` in a file."""

    place = ""


def load(path: PathLike) -> list[str]:
    """The definitions in a file, one a line, to pass as `define`. A # starts a comment."""
    name, found = brief_path(path), list[str]()
    for number, text in enumerate(decode(read_bytes(path), name)[0].split("\n"), 1):
        if line := LoadedLine(text.partition("#")[0].strip()):
            line.place = f"{name}, line {number}: "
            found.append(line)
    if not found:
        raise InputError(f"{name} holds no definition. Each line has one: {FORMS}")
    return found


@contextmanager
def _at(place: str) -> Iterator[None]:
    """Meanwhile an error says in which line of which file it arose."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}{error}",)
        raise


def _clauses(text: str) -> list[Clause]:
    place = text.place if isinstance(text, LoadedLine) else ""
    with _at(place):
        clauses = clauses_in(text, ". Put # before a title or a remark" if place else "")
        return [clause._replace(place=place) for clause in clauses]


def is_definition(text: str) -> bool:
    """Whether it begins as NAME(...) = does, or has several clauses, and so is no toll."""
    if ";" in text:
        return "=" in text.partition(";")[0]
    return begins_with_a_head(text) and text.partition("(")[0].strip() not in FUNCTIONS


class Scope(BuiltIn):
    """The built-in names with a user's `own`: text, or folds by name. Their order is free.

    A user's name hides a built-in one in any spelling, but for those that are `exactly_spelled`.
    """

    exactly_spelled: Collection[str] = ()

    def __init__(self, definitions: Iterable[str | tuple[str, Fold]] = ()) -> None:
        self.own: dict[str, Function] = {}
        groups: dict[str, list[Clause]] = {}
        for given in dict.fromkeys(definitions):
            if isinstance(given, str):
                for clause in _clauses(given):
                    groups.setdefault(clause.name, []).append(clause)
            elif given[1] is not (built_in(given[0]) if given[0] in ROWS else None):
                self._declare(*given)
        for name, clauses in groups.items():
            with _at(clauses[-1].place):
                self._declare(name, _new_function(clauses, groups))
        self._names = dict.fromkeys((*self.own, *self.offered()))
        cases = [self._define(self.own[name], clauses) for name, clauses in groups.items()]
        for check in (_check_that_it_ends, _check_that_it_runs):
            for name, clauses in groups.items():
                with _at(clauses[-1].place):
                    check(self.own[name])
        for of_one_sequence in filter(None, cases):
            of_one_sequence.refuse_two_values()

    def offered(self) -> Iterable[str]:
        """The names besides the user's own."""
        return super().names()

    def names(self) -> Collection[str]:
        return self._names

    def function(self, name: str) -> Function:
        return self.own.get(name) or super().function(name)

    def find(self, name: str) -> Function | None:
        if name in self.own or name in self.exactly_spelled:
            return self.function(name)
        own = (x for key, x in self.own.items() if normal_name(key) == normal_name(name))
        return next(own, None) or super().find(name)

    def index_names(self) -> list[str]:
        """The built-in indices that no definition hides, then the user's."""
        hidden = set(map(normal_name, self.own))
        own = [name for name, function in self.own.items() if isinstance(function, Fold)]
        return [*(name for name in ROWS if name not in hidden), *own]

    def index(self, name: str) -> Fold:
        if isinstance(found := self.find(name), Fold):
            return found
        raise unknown(name, self.index_names(), "index", "`treeblocks list` shows the names.")

    def _declare(self, name: str, function: Function) -> None:
        if not _NAME.fullmatch(name):
            raise InputError(f"{name[:60]!r} is no name: use letters, digits and _")
        plain = normal_name(name)
        for other, its_function in self.own.items():
            # As in the OEIS, a(n) and A(x) may stand side by side.
            are_letters = len(name) == 1 and function.takes == its_function.takes == "number"
            if other == name or (normal_name(other) == plain and not are_letters):
                raise InputError(f"the name {name} is taken: it is defined twice")
        if plain in _RESERVED or (function.takes == "tree" and plain in _NO_INDEX):
            raise InputError(f"the name {name} is taken; choose another")
        self.own[name] = function

    def _define(self, function: Function, clauses: list[Clause]) -> Cases | None:
        """Give a function its formula. For a sequence, the result is its cases."""
        if isinstance(function, Defined):
            cases = Cases(clauses, function.parameters, self)
            function.define(cases.body, lowered)
            return cases
        with _at(clauses[-1].place):
            if isinstance(function, Series):
                self._define_series(function, clauses)
                return None
            assert isinstance(function, Fold)
            body = resolved(clauses[0].body, VARIABLES, self, "number")
            if clauses[0].patterns is None:
                sum_of(function, body)
            else:
                function.define(body, lowered)
        return None

    def _define_series(self, series: Series, clauses: list[Clause]) -> None:
        name = series.name
        equations = [clause for clause in clauses if clause.patterns != (Constant(0),)]
        at_zero = sorted((x for x in clauses if x not in equations), key=lambda x: x.primes)
        is_in_turn = [x.primes for x in at_zero] == list(range(len(at_zero)))
        if len(equations) != 1 or equations[0].conditions or not is_in_turn:
            raise InputError(
                f"the series {name} takes one equation, and perhaps first values: "
                f"{name}(0) = ...; {name}'(0) = ...; {name}''(0) = ..., with none left out"
            )
        values = (compiled(resolved(x.body, {}, self, "number"))({}) for x in at_zero)
        numbers = dict.fromkeys(series.parameters, "number")
        series.define(
            resolved(equations[0].body, numbers, self, "number", in_series=True),
            lowered,
            first_terms=[divide(value, math.factorial(i)) for i, value in enumerate(values)],
            is_implicit=equations[0].is_implicit,
        )


def _new_function(clauses: list[Clause], defined: Collection[str]) -> Function:
    """The index, series or sequence that the clauses of one name define, without its formula."""
    name, body = clauses[0].name, clauses[0].body
    of_trees = [x for x in clauses if x.patterns is None or x.variables == ("T",)]
    if len(of_trees) > 1:
        raise InputError(f"the name {name} is taken: it is defined twice")
    if of_trees and (len(clauses) > 1 or clauses[0].conditions):
        raise InputError(f"write the cases of {name} in one formula, as in ... if n == 1 else ...")
    if of_trees:
        is_toll = clauses[0].patterns is None
        fold = Fold(name, body.source.partition("=")[2].strip() if is_toll else body.source)
        fold.a_condition = True
        return fold
    parameters = parameters_of(clauses)
    has_repeats = len(clauses) == 1 and len(set(names := clauses[0].variables or ())) < len(names)
    if "T" in parameters or has_repeats:
        raise InputError(f"{name} takes the tree T alone, or different numbers")
    has_primes = any(clause.primes for clause in clauses)
    if has_primes or (SERIES_VARIABLES.intersection(parameters) and _is_series(clauses, defined)):
        return Series(name, parameters)
    return Defined(name, parameters)


def _is_series(clauses: list[Clause], defined: Collection[str]) -> bool:
    """Whether the clauses make sense for a power series alone.

    What makes sense for a sequence too stays one: after [x^n] it is read as a series all the same.
    """
    if any(x.is_implicit or _needs_a_series(x.body, defined) for x in clauses):
        return True
    if any(x.patterns == (Constant(0),) for x in clauses) and len(parameters_of(clauses)) > 1:
        return True  # A(0) = 1; A(x, y) = ...
    parts = list(clauses[0].body.walk())
    calls_itself = any(isinstance(x, Call) and x.name == clauses[0].name for x in parts)
    may_end = any(isinstance(x, Conditional | Connective | Aggregate) for x in parts)
    return len(clauses) == 1 and not clauses[0].conditions and calls_itself and not may_end


def _needs_a_series(node: Node, defined: Collection[str]) -> bool:
    match node:
        case Coefficient() | Call("floor" | "ceil" | "ceiling" | "round"):
            return False
        case Aggregate(over="from"):
            return True
        case Call(name) if name in SERIES_FUNCTIONS and name not in defined:
            return True
    return any(_needs_a_series(arg, defined) for arg in node.args)


def _calls(node: Node, trees: frozenset[str]) -> Iterator[tuple[Node, set[str]]]:
    """Each call, with those of T, L and R that it may be applied to; "" stands for all else."""

    def sources(tree: Node) -> set[str]:
        match tree:
            case Conditional(_, then, otherwise):
                return sources(then) | sources(otherwise)
            case Variable(name) if name in trees:
                return {name}
        return {""}

    if isinstance(node, Call):
        yield node, sources(node.args[0]) if isinstance(node.function, Fold) else {""}
    for i, arg in enumerate(node.args):
        yield from _calls(arg, trees.difference(node.bound) if i < node.scope else trees)


def _check_that_it_ends(fold: Function) -> None:
    """A fold may come back to itself only on L or R, which have fewer leaves."""
    if not isinstance(fold, Fold):
        return
    same_tree = [fold]
    for part in same_tree:
        for node, trees in _calls(part.body, frozenset("TLR")):
            used = node.function
            assert used
            if (used is fold and "T" in trees) or ("" in trees and part in reached([used])):
                raise node.error(
                    f"the definition of {fold.name} cannot end: it needs itself here. "
                    "It may use itself on L and R alone"
                )
            if "T" in trees and isinstance(used, Fold) and used not in same_tree:
                same_tree.append(used)


def _check_that_it_runs(function: Function) -> None:
    if isinstance(function, Fold | Defined):
        compiled(function.node)
    if isinstance(function, Fold) and not function.finishes:
        _ = function.leaf
