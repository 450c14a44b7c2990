"""The indices and statistics in use: the built-in ones and a user's own definitions."""

import re
from collections.abc import Iterable
from functools import lru_cache

from combinatorics.errors import InputError, look_up, normal_name
from combinatorics.indices.index import Index, IndexLike, shortcuts
from combinatorics.indices.statistics import STATISTICS, Statistic
from combinatorics.indices.tolls import INDICES, as_index
from combinatorics.language.functions import FUNCTIONS
from combinatorics.language.syntax import KEYWORDS
from combinatorics.trees.special import SPECIAL_TREES

Measure = Index | Statistic
Definitions = Iterable[Index | str]
_PREFIXES = "min|max|count|partitions|echelon|gfb|mb|caterpillar"
_RESERVED = {
    *INDICES,
    *STATISTICS,
    *FUNCTIONS,
    *KEYWORDS,
    *SPECIAL_TREES,
    *("a", "b", "d", "n", "t", "u", "sum", "range", "shapes", "leaves", "file", "tree"),
}


@lru_cache(maxsize=64)
def _defined(text: str) -> Index:
    name, equals, toll = text.partition("=")
    if not equals or toll.startswith("="):
        raise InputError(f"a definition is NAME=TOLL, such as sq=(a-b)^2, not {text[:60]!r}")
    return Index(toll.strip(), name.strip())


def indices_with(define: Definitions = ()) -> dict[str, Index]:
    """The built-in indices and the given ones, each an `Index` or the text NAME=TOLL."""
    indices = dict(INDICES)
    for given in [define] if isinstance(define, Index | str) else define:
        index = _defined(given) if isinstance(given, str) else given
        if not isinstance(index, Index):
            raise InputError('define takes Index(toll, name) or the text "NAME=TOLL"')
        name = normal_name(index.name)
        if not re.fullmatch(r"[A-Za-z]\w{0,59}", index.name, re.ASCII):
            raise InputError(f"{index.name[:60]!r} is no name: use letters, digits and _")
        taken = name in _RESERVED or name in map(normal_name, indices)
        if indices.get(index.name) is not index and (
            taken or re.match(rf"({_PREFIXES})_|a\d{{6}}$", name)
        ):
            raise InputError(f"the name {index.name} is taken; choose another")
        indices[index.name] = index
    return indices


def index_named(name: str, define: Definitions = ()) -> Index:
    measure = measure_named(name, define)
    if isinstance(measure, Statistic):
        raise InputError(f"{measure.name} is not a sum of tolls, which this needs")
    return measure


def measure_named(name: str, define: Definitions = ()) -> Measure:
    measures: dict[str, Measure] = {**indices_with(define), **STATISTICS}
    return look_up(name, measures, "index", "`treeblocks list` shows the names.")


def as_measure(measure: IndexLike | Statistic) -> Measure:
    if isinstance(measure, str):
        return measure_named(measure)
    return measure if isinstance(measure, Statistic) else as_index(measure)


def takes_polytomies(measure: Measure) -> bool:
    """Whether it is defined for every rooted tree."""
    return bool((shortcuts(measure) if isinstance(measure, Index) else measure).on_polytomies)
