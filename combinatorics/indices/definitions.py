"""Users' definitions: of tolls, of indices by recursion and of sequences, as text or in files."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from combinatorics.errors import InputError, normal_name, unknown
from combinatorics.formats.files import PathLike, brief_path, decode, read_bytes
from combinatorics.indices.fold import VARIABLES, Fold
from combinatorics.indices.lowering import TREE_FUNCTIONS, lowered, sum_of
from combinatorics.indices.table import ROWS, BuiltIn, built_in
from combinatorics.language.callables import Function, reached
from combinatorics.language.evaluation import compiled
from combinatorics.language.functions import FIRST_FUNCTIONS, FUNCTIONS
from combinatorics.language.nodes import (
    Conditional,
    Node,
    Variable,
    compared,
    joined,
)
from combinatorics.language.recurrences import Defined
from combinatorics.language.resolving import resolved
from combinatorics.language.syntax import KEYWORDS, parse

_HEAD = re.compile(r"\s*([^\s(=:]*)\s*(?:\(([^()]*)\)\s*)?:?=(?!=)")
_NAME = re.compile(r"[A-Za-z]\w{0,59}", re.ASCII)
_TAKEN = re.compile(r"(min|max|count|partitions|echelon|gfb|mb|caterpillar)_|a\d{6}$")
# Every name that is not listed here stays free: a user's meaning of it wins over ours.
_RESERVED = {
    *list(ROWS)[: list(ROWS).index("furnas") + 1],
    *(function.name for function in FIRST_FUNCTIONS),
    *KEYWORDS,
    *TREE_FUNCTIONS,
    *("a", "d", "sum", "range", "shapes", "leaves"),
}
_NO_INDEX = ("b", "n", "t", "u", "file", "tree")
_FORMS = 'NAME=TOLL, NAME(T) = ... or NAME(n) = ..., such as "sq=(a-b)^2"'


class Line(str):
    """A definition that knows its `place` in a file."""

    place = ""


def load(path: PathLike) -> list[str]:
    """The definitions in a file, one a line, to pass as `define`. A # starts a comment."""
    name, found = brief_path(path), list[str]()
    for number, text in enumerate(decode(read_bytes(path), name)[0].split("\n"), 1):
        if line := Line(text.partition("#")[0].strip()):
            line.place = f"{name}, line {number}: "
            found.append(line)
    if not found:
        raise InputError(f"{name} holds no definition. Each line has one: {_FORMS}")
    return found


class _Clause(NamedTuple):
    """`parameters` is None for a toll."""

    name: str
    parameters: list[str] | None
    body: Node
    place: str


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}{error}") from None


def _clauses(text: str) -> Iterator[_Clause]:
    place = getattr(text, "place", "")
    for piece in [part.strip() for part in text.split(";") if part.strip()] or [text]:
        with _at(place):
            if not (head := _HEAD.match(piece)):
                hint = ". Put # before a title or a remark" * bool(place)
                raise InputError(f"a definition is {_FORMS}, not {piece[:60]!r}{hint}")
            parameters = None if head[2] is None else [x.strip() for x in head[2].split(",")]
            clause = _Clause(head[1], parameters, parse(piece, head.end()), place)
        yield clause


def is_definition(text: str) -> bool:
    """Whether it begins as NAME(...) = does, and so is no toll."""
    head = _HEAD.match(text)
    return bool(head and (";" in text or (head[2] and head[1] not in FUNCTIONS)))


class Scope(BuiltIn):
    """The built-in names with a user's `own`: text, or folds by name. Their order is free."""

    def __init__(self, definitions: Iterable[str | tuple[str, Fold]] = ()) -> None:
        self.own: dict[str, Function] = {}
        clauses: dict[str, list[_Clause]] = {}
        for given in dict.fromkeys(definitions):
            if not isinstance(given, str):
                if given[1] is not (built_in(given[0]) if given[0] in ROWS else None):
                    self._declare(*given)
                continue
            for clause in _clauses(given):
                clauses.setdefault(clause.name, []).append(clause)
        general = {name: self._general(group) for name, group in clauses.items()}
        self._names = dict.fromkeys((*self.own, *self.offered()))
        for name, clause in general.items():
            with _at(clause.place):
                self._define(clause, [first for first in clauses[name] if first is not clause])
        for check in (_check_that_it_ends, _check_that_it_runs):
            for name, clause in general.items():
                with _at(clause.place):
                    check(self.own[name])

    def offered(self) -> Iterable[str]:
        """The names besides the user's own."""
        return super().names()

    def names(self) -> Collection[str]:
        return self._names

    def function(self, name: str) -> Function:
        return self.own.get(name) or super().function(name)

    def find(self, name: str) -> Function | None:
        own = (x for key, x in self.own.items() if normal_name(key) == normal_name(name))
        return self.own.get(name) or next(own, None) or super().find(name)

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
        if plain in map(normal_name, self.own):
            raise InputError(f"the name {name} is taken: it is defined twice")
        if (
            plain in _RESERVED
            or _TAKEN.match(plain)
            or (function.takes == "tree" and plain in _NO_INDEX)
        ):
            raise InputError(f"the name {name} is taken; choose another")
        self.own[name] = function

    def _general(self, group: list[_Clause]) -> _Clause:
        """Declare a name by its one clause for all cases; others are first values, as f(1) = 0."""
        general = [x for x in group if all(map(_NAME.fullmatch, x.parameters or ()))]
        if not general:
            name, parameters, _, place = group[0]
            raise InputError(
                f"{place}{name}({', '.join(parameters or ())[:40]}) gives no rule for every case. "
                f"Add one, such as {name}(n) = ... or {name}(n) = ... if n % 2 == 0 else ..."
            )
        for name, parameters, body, place in general:
            with _at(place):
                if parameters is None or parameters == ["T"]:
                    toll = body.source.partition("=")[2].strip()
                    fold = Fold(name, body.source if parameters else toll)
                    fold.a_condition = True
                    self._declare(name, fold)
                elif len(set(parameters)) < len(parameters) or "T" in parameters:
                    raise InputError(f"{name} takes the tree T alone, or different numbers")
                else:
                    self._declare(name, Defined(name, tuple(parameters)))
        return general[0]

    def _define(self, clause: _Clause, firsts: list[_Clause]) -> None:
        function, body = self.own[clause.name], clause.body
        for first in reversed(firsts):
            given, names = first.parameters or [], clause.parameters or []
            values = [(x, parse(text)) for x, text in zip(names, given, strict=False) if x != text]
            if (
                isinstance(function, Fold)
                or len(given) != len(names)
                or any(v.names for _, v in values)
            ):
                raise InputError(
                    f"write the cases of {clause.name} in one formula, as in ... if n == 1 else ..."
                )
            tests = (compared(Variable(name), "==", value) for name, value in values)
            body = Conditional(joined("and", tests), first.body, body).at(body)
        if isinstance(function, Defined):
            numbers = dict.fromkeys(function.parameters, "number")
            function.define(resolved(body, numbers, self, "number"), lowered)
        elif isinstance(function, Fold) and clause.parameters:
            function.define(resolved(body, VARIABLES, self, "number"), lowered)
        elif isinstance(function, Fold):
            sum_of(function, resolved(body, VARIABLES, self, "number"))


def _calls(node: Node, trees: frozenset[str]) -> Iterator[tuple[Node, set[str]]]:
    """Each call, with those of T, L and R that it may be applied to; "" stands for all else."""

    def sources(tree: Node) -> set[str]:
        if tree.kind == "if":
            return sources(tree.args[1]) | sources(tree.args[2])
        return {tree.name if tree.kind == "name" and tree.name in trees else ""}

    if node.kind == "call":
        yield node, sources(node.args[0]) if isinstance(node.function, Fold) else {""}
    for i, arg in enumerate(node.args):
        yield from _calls(arg, trees - {node.name} if node.kind == "aggregate" and i < 2 else trees)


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
