"""A sequence from its name, its A-number or its formula; and a family from its condition."""

import re
from dataclasses import replace
from functools import cache, partial

from combinatorics.counting.pace import patience
from combinatorics.counting.questions import Extreme, Question, TreeAggregate
from combinatorics.errors import InputError, UndefinedError, normal_name, unknown
from combinatorics.exact.numbers import leaf_count, whole
from combinatorics.families.family import Family
from combinatorics.families.following import following
from combinatorics.indices.fold import Fold, reading
from combinatorics.indices.index import Definitions, Index, as_list, python_code
from combinatorics.indices.lowering import lowered
from combinatorics.language import (
    Aggregate,
    Call,
    Constant,
    Defined,
    Function,
    Node,
    Operation,
    Variable,
    begins_with_a_head,
    compared,
    joined,
    parse,
    resolved,
)
from combinatorics.runtime.renewal import Renewed
from sequences.known.common import COMMON_ENTRIES
from sequences.known.entries import ENTRIES
from sequences.known.listed import Listed
from sequences.known.triangles import Triangle, defined
from sequences.known.vocabulary import PAPER, SHAPES, TOPICS, Vocabulary, vocabulary
from sequences.named import NamedSequence

_ABOUT = {
    "d": "least delta_cs of a tree with n leaves",
    "a": "number of shapes with n leaves and least delta_cs",
    SHAPES.name: "number of shapes with n leaves",
}


@cache
def _a_numbers() -> dict[tuple[int, str], str]:
    plain = ((number, entry) for number, entry in ENTRIES.items() if not entry.define + entry.row)
    return {(entry.offset, entry.formula.replace(" ", "")): number for number, entry in plain}


def _named(name: str, names: Vocabulary) -> NamedSequence:
    if name not in names.names() and isinstance(listed := names.find(name), Listed):
        return NamedSequence(name, "its listed terms", listed.offset, name, listed)
    function = names.function(name)
    if name in names.own:
        assert isinstance(function, Defined)
        return _of_formula(function, function.body.source)
    if entry := ENTRIES.get(name) or COMMON_ENTRIES.get(name):
        offset, formula, row, _, _ = entry
        triangle = function if isinstance(function, Triangle) else None
        return NamedSequence(
            name, formula + (row and f", k = {row}"), offset, name, function, triangle
        )
    offset, formula = PAPER[name][:2] if name in PAPER else (1, f"{name}(n)")
    number = _a_numbers().get((offset, formula))
    if name in _ABOUT:
        return NamedSequence(name, _ABOUT[name], offset, number, function)
    start, index = names.of_indices[name]
    number = None if index in names.own else number
    return NamedSequence(name, TOPICS[start][2].format(index), offset, number, function)


def _of_formula(function: Defined, about: str) -> NamedSequence:
    """It starts at the least n >= 1 where it is defined."""

    def is_defined(n: int) -> bool:
        try:
            with patience(0.5):
                function(n)
        except UndefinedError:
            return False
        except InputError:  # reported when that term is asked for
            pass
        return True

    offset = next(filter(is_defined, range(1, 21)), 1)
    return NamedSequence(function.name, about, offset, None, function, _movable=True)


def catalogue(define: Definitions = ()) -> dict[str, NamedSequence]:
    """All sequences by name and by A-number, with those that `define` adds."""
    found = sequences_in(vocabulary(given := as_list(define)))
    if not (code := python_code(given)):
        return found
    return {
        name: replace(named, _renewed=Renewed(partial(_sequence, name, given, None, None), code))
        for name, named in found.items()
    }


def sequences_in(names: Vocabulary) -> dict[str, NamedSequence]:
    return {name: _named(name, names) for name in names.sequence_names()}


def _proper_name(text: str, names: Vocabulary) -> str | None:
    """The name that the text spells, or None if it is a formula."""
    pieces = text.lower().split("-")
    if not re.fullmatch(r"[A-Za-z_][\w-]*", text) or all(
        re.fullmatch(r"n|k|\d*", x) for x in pieces
    ):
        return None
    wanted, known = normal_name(text), names.sequence_names()
    spellings = [text] if text in names.own or text in known else [*names.own, *known]
    if proper := next((x for x in spellings if normal_name(x) == wanted), None):
        if proper in known or isinstance(names.own[proper], Defined):
            return proper
    if re.fullmatch(r"[ab][0-9]+", wanted):
        if not names.find(number := f"A{wanted[1:20]:0>6}"):
            raise InputError(
                f"treeblocks does not compute {number}. `treeblocks list` shows the entries that "
                "it has; for another, give its formula."
            )
        return number
    if isinstance(names.find(text), Fold):
        raise InputError(f"{text} is an index; its sequences include min_{wanted} and max_{wanted}")
    if (function := names.find(text)) and function.takes == function.gives == "number":
        raise InputError(f"{text} is a function: give it an argument, as in {function.name}(n)")
    raise unknown(text, known, "sequence", "`treeblocks list` shows the names.")


def _defined_in_place(text: str, names: Vocabulary) -> str | None:
    """The name that a pasted definition, such as `a(n) = 2n + 1`, gives to its sequence.

    With a name that has a meaning, other than a, the text is a comparison.
    """
    name = text.partition("(")[0].strip()
    if not begins_with_a_head(text) or name in names.own:
        return None
    return name if name == "a" or normal_name(name) not in map(normal_name, names.names()) else None


def sequence(
    name: str | NamedSequence,
    define: Definitions = (),
    start: int | None = None,
    row: str | None = None,
) -> NamedSequence:
    """The sequence with this name, A-number or formula in n.

    A name is indexed by the number of leaves, and an A-number as in the OEIS. `start` is the
    offset; for a formula it is 1 unless given. With `row`, the range "LO..HI" of k, a formula in n
    and k is a triangle, read by rows. `define` adds definitions, each an `Index` or text.

    >>> list(sequence("min_colless").terms(to=8)), sequence("A296062")(4)
    ([0, 0, 1, 0, 2, 2, 2, 0], 2)
    >>> sequence("max_sq(n) + 1", define=["sq=(a-b)^2"])(5)
    15
    >>> list(sequence("count(T for T in shapes(n) if cherries(T) == k)", row="1..n//2").terms(5, 6))
    [1, 2, 1, 4, 1]
    """
    start = None if start is None else whole(start, "the first n")
    make = partial(_sequence, name, given := as_list(define), start, row)
    if isinstance(name, NamedSequence) or not (code := python_code(given)):
        return make()
    renewed = Renewed(make, code)
    return replace(renewed(), _renewed=renewed)


def _sequence(
    name: str | NamedSequence, define: list[Index | str], start: int | None, row: str | None
) -> NamedSequence:
    if isinstance(name, NamedSequence):
        named = name
    elif not isinstance(name, str):
        raise InputError("a sequence is a name, an A-number or a formula in n, as text")
    else:
        names, text = vocabulary(define), name.strip()
        if own := _defined_in_place(text, names):
            names, text = vocabulary([*define, text]), own
        proper = _proper_name(text, names)
        if row is not None:
            return _triangle(text, proper, row, 1 if start is None else start, names)
        if proper is not None and names.function(proper).arity[0] > 1:
            raise InputError(f"{proper} takes several arguments: write them out, or add --row")
        named = _named(proper, names) if proper else _of_formula(_in_n(text, names), text)
    if start is None:
        return named
    if start < named.offset and not named._movable:
        named(start)  # says where it starts
    number = named.a_number if start == named.offset else None
    return replace(named, offset=start, a_number=number, _movable=False)


def _in_n(text: str, names: Vocabulary) -> Defined:
    if "k" in (free := parse(text).names) and "n" in free:
        raise InputError(
            "a formula in n and k is a triangle: give the range of k, as in --row 0..n"
        )
    return defined(text, names, "n")


def _triangle(
    text: str, proper: str | None, row: str, first: int, names: Vocabulary
) -> NamedSequence:
    if proper is not None and names.function(proper).arity[0] != 2:
        raise InputError(f"--row goes with a formula in n and k, which {proper} is not")
    triangle = Triangle(text, f"{proper}(n, k)" if proper else text, row, first, names)
    return NamedSequence(text, f"{text}, k = {row}", first, None, triangle, triangle, _by_rows=True)


def asked(function: Function) -> Question | None:
    """The question that a sequence is, under any of its names."""
    while (
        isinstance(function, Defined)
        and not function.is_recursive
        and function.parameters == ("n",)
        and isinstance(function.body, Call)
        and function.body.args == (Variable("n"),)
    ):
        function = function.body.function or Function("")
    return function if isinstance(function, Question) else None


def entry_with_other_indices(named: NamedSequence) -> str | None:
    """The A-number whose terms are those of a sequence of ours, shifted or with a 0 before them."""
    forms = [f"{named.name}(n+1)", f"0ifn==0else{named.name}(n)"]
    return next((x for (_, formula), x in _a_numbers().items() if formula in forms), None)


def family(n: int, where: str, define: Definitions = ()) -> Family:
    """The shapes T with n leaves that meet a condition.

    >>> list(family(6, "height(T) == 3 and cherries(T) == 3"))
    [Tree.from_newick('(((,),(,)),(,));')]
    """
    given = as_list(define)
    return following(lambda: family_where(n, [where], vocabulary(given)), python_code(given))


def family_where(
    n: int,
    conditions: list[str],
    names: Vocabulary,
    end: Extreme = "min",
    index: Fold | None = None,
) -> Family:
    """With `index`, those among them on which it is at one `end`, "min" or "max"."""
    from combinatorics.families.selected import family_of

    variables = {"T": "tree", "n": "number"}
    condition = joined("and", (resolved(parse(x), variables, names, "truth") for x in conditions))

    def over_shapes(operation: Operation, term: Node, condition: Node) -> Node:
        parts = term, condition, Variable("n")
        return Aggregate(operation, "shapes", "T", parts[0], parts[1], parts[2:], names.aggregates)

    def meeting(condition: Node) -> Family:
        count = lowered(over_shapes("count", Constant(1), condition))
        assert isinstance(count.function, TreeAggregate)
        return family_of(count.function.plan(*[leaf_count(n)] * len(count.args)))

    found = meeting(condition)
    if index is None or not found.count():
        return found
    value = reading(index, "T")
    return meeting(
        joined("and", [condition, compared(value, "==", over_shapes(end, value, condition))])
    )
