"""All that a formula may name: functions, indices, the sequences of each index, and A-numbers."""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache, lru_cache, partial
from itertools import product

from combinatorics.counting.models import MODELS, Model
from combinatorics.counting.questions import EXTREMES, Aggregates, Topic, question
from combinatorics.errors import UndefinedError
from combinatorics.exact.numbers import brief, is_column, leaf_count, pointwise, whole
from combinatorics.exact.scalar import Scalar
from combinatorics.indices.definitions import Scope
from combinatorics.indices.fold import Fold
from combinatorics.indices.index import Definitions, listed
from combinatorics.indices.lowering import lowered
from combinatorics.language import Defined, Function, Names, Primitive
from combinatorics.trees.enumeration import count_shapes
from combinatorics.trees.special import SPLITS
from sequences.known import common
from sequences.known.common import COMMON_ENTRIES
from sequences.known.entries import ENTRIES, Entry
from sequences.known.listed import OtherEntries
from sequences.known.triangles import Triangle, defined


def _topics() -> Iterator[tuple[Topic, Model | None, str]]:
    for end, best in zip(EXTREMES, ("least", "greatest"), strict=True):
        shapes = f"shapes with n leaves and {best} {{}}"
        yield Topic("value", end), None, f"{best} {{}} of a tree with n leaves"
        yield Topic("count", end), None, f"number of {shapes}"
        yield Topic("partitions", end), None, f"number of root splits of the {shapes}"
    for tree in SPLITS:
        yield Topic("value", tree=tree), None, f"{{}} of the {tree} tree with n leaves"
    for moment, model in product((Topic("mean"), Topic("variance")), MODELS.values()):
        yield moment, model, f"{moment.name} of {{}} with n leaves, in the {model.name} model"


# The sequences of an index, by the start of their names: the topic, a model, and a gloss.
TOPICS = {"_".join(x.name for x in row[:2] if x): row for row in _topics()}
_A_NUMBER = re.compile(r"[Aa][0-9]{6}")
PAPER = {"d": Entry(0, "0 if n == 0 else min_delta_cs(n)"), "a": Entry(1, "count_min_delta_cs(n)")}


def _shapes_with(n: int) -> int:
    return count_shapes(leaf_count(n))


SHAPES = Primitive("shapes", partial(pointwise, _shapes_with))


class Catalogued(Defined):
    """A formula that has a name of ours or of the OEIS, and no term before its `offset`."""

    a_condition = False

    def __init__(self, name: str, entry: Entry, names: Names, trust: bool) -> None:
        super().__init__(name, ("n",))
        self.offset, self._trust = entry.offset, trust
        self.define(defined(entry.formula, names, "n").body, lowered)

    def __call__(self, *args: Scalar) -> Scalar:
        n = args[0] if is_column(args[0]) else whole(args[0], f"the argument of {self.name}")
        if n < self.offset:
            raise UndefinedError(f"{self.name} starts at n = {self.offset}, not {brief(n)}")
        return self._evaluated((n,))

    def __reduce__(self) -> tuple[object, ...]:
        return _catalogued, (self.name, self._trust)


@cache
def _common_names() -> Scope:
    return Scope(common.DEFINITIONS)


@cache
def _catalogued(name: str, trust: bool) -> Catalogued | Triangle:
    if name in COMMON_ENTRIES:
        entry, names = COMMON_ENTRIES[name], _common_names()
    else:
        entry = PAPER.get(name) or ENTRIES[name]
        names = vocabulary([entry.define] if entry.define else [], trust)
    if entry.row:
        return Triangle(name, entry.formula, entry.row, entry.offset, names)
    return Catalogued(name, entry, names, trust)


class Vocabulary(Scope):
    """Without `trust`, no sequence takes a shortcut that is not proved here."""

    exactly_spelled: Collection[str] = tuple(PAPER)  # a user's A(x) does not hide the paper's a

    def __init__(self, definitions: Iterable[str | tuple[str, Fold]], trust: bool) -> None:
        self.trust, self.aggregates = trust, Aggregates(trust)
        given = list(definitions)
        sources = [item for item in given if isinstance(item, OtherEntries)]
        self.other_entries = sources[-1] if sources else OtherEntries()
        super().__init__(item for item in given if not isinstance(item, OtherEntries))

    def offered(self) -> Iterable[str]:
        self.of_indices = {
            f"{start}_{index}": (start, index) for index in self.index_names() for start in TOPICS
        }
        ours = *PAPER, SHAPES.name, *self.of_indices, *ENTRIES
        return *super().offered(), *ours, *COMMON_ENTRIES, *common.FUNCTIONS

    def function(self, name: str) -> Function:
        if name in self.own:
            return self.own[name]
        if name in self.of_indices:
            start, index = self.of_indices[name]
            return question(TOPICS[start][0], self.index(index), TOPICS[start][1], self.trust)
        if name in PAPER or name in ENTRIES or name in COMMON_ENTRIES:
            return _catalogued(name, self.trust)
        if name in common.FUNCTIONS:
            return _common_names().own[common.FUNCTIONS[name]]
        if _A_NUMBER.fullmatch(name):
            return self.other_entries.function(name.upper())
        return SHAPES if name == SHAPES.name else super().function(name)

    def find(self, name: str) -> Function | None:
        """An A-number that is neither the user's nor ours is looked up among other entries."""
        found = super().find(name)
        return self.function(name) if found is None and _A_NUMBER.fullmatch(name) else found

    def sequence_names(self) -> list[str]:
        own = [name for name, x in self.own.items() if isinstance(x, Defined) and x.arity[0] == 1]
        return list(dict.fromkeys([*PAPER, SHAPES.name, *self.of_indices, *own, *ENTRIES]))


_vocabulary = lru_cache(maxsize=64)(Vocabulary)


def vocabulary(define: Definitions = (), trust: bool = True) -> Vocabulary:
    """The same definitions give the same object, and with it the tables that were built."""
    return _vocabulary(listed(define), trust)
