"""The built-in indices. To add one, write its toll here and put it in INDICES.

`least`, `greatest` and `formulas` are optional: they only make answers faster. The tests compare
each with the optimum over all splits.
"""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from combinatorics.errors import InputError, look_up
from combinatorics.exact.logarithms import log2
from combinatorics.exact.numbers import Number, divide, total
from combinatorics.families.rule import COLLESS_MINIMA, DELTA_CS_MINIMA, ONLY, SACKIN_MINIMA, Rule
from combinatorics.indices import closed_forms
from combinatorics.indices.index import (
    Index,
    IndexLike,
    Shortcuts,
    Toll,
    shortcuts,
)
from combinatorics.language.functions import binomial
from combinatorics.trees.phylogeny import Phylogeny, inner_sizes
from combinatorics.trees.special import binary_expansion


class BuiltIn(Index):
    def __init__(
        self,
        name: str,
        about: str,
        toll: Toll,
        kind: str = "imbalance",
        scale: Callable[[int], int] | None = None,
        least: Rule | None = None,
        greatest: Rule | None = None,
        formulas: dict[str, Callable[[int], int]] | None = None,
        on_polytomies: Callable[[Phylogeny], Number] | None = None,
    ) -> None:
        super().__init__(toll, name, kind, scale)
        rules = {sign: rule for sign, rule in ((1, least), (-1, greatest)) if rule}
        self.about, self._shortcuts = about, Shortcuts(rules, formulas or {}, on_polytomies)

    def __reduce__(self) -> tuple[Any, ...]:
        return as_index, (self.name,)


def _paper_formulas(name: str) -> dict[str, Callable[[int], int]]:
    return {
        "mb": closed_forms.LEAST_OR_GREATEST_ON_MB[name],
        "caterpillar": closed_forms.ON_CATERPILLAR[name],
        "echelon": lambda n: closed_forms.on_echelon(name, *binary_expansion(n)),
    }


def _over_sizes(term: Callable[[int], Number], root: bool = True) -> Callable[[Phylogeny], Number]:
    """The sum of term(n_v) over the inner vertices, with or without the root."""

    def index(tree: Phylogeny) -> Number:
        sizes = Counter(inner_sizes(tree)[0 if root else 1 :].tolist())
        return total(times * term(size) for size, times in sizes.items())

    return index


def _sibling_pairs(tree: Phylogeny) -> int:
    def join(*children: int | None) -> int:
        return binomial(children.count(None), 2) + sum(filter(None, children))  # type: ignore[no-any-return]

    return tree.fold(None, join) or 0


def _pairs(m: int) -> int:
    return m * (m - 1) // 2


CATERPILLAR = ONLY["caterpillar"]

sackin = BuiltIn(
    "sackin",
    "a + b",
    lambda a, b: a + b,
    least=SACKIN_MINIMA,
    greatest=CATERPILLAR,
    formulas=_paper_formulas("sackin"),
    on_polytomies=_over_sizes(lambda size: size),
)
colless = BuiltIn(
    "colless",
    "a - b",
    lambda a, b: a - b,
    least=COLLESS_MINIMA,
    greatest=CATERPILLAR,
    formulas=_paper_formulas("colless"),
)
na = BuiltIn(
    "na",
    "a",
    lambda a, b: a,
    least=COLLESS_MINIMA,
    greatest=CATERPILLAR,
    formulas=_paper_formulas("na"),
)
nb = BuiltIn(
    "nb",
    "b",
    lambda a, b: b,
    "balance",
    least=CATERPILLAR,
    greatest=DELTA_CS_MINIMA,
    formulas=_paper_formulas("nb"),
)
delta_cs = BuiltIn(
    "delta_cs",
    "-2*b",
    lambda a, b: -2 * b,
    least=DELTA_CS_MINIMA,
    greatest=CATERPILLAR,
    formulas=_paper_formulas("delta_cs"),
)
delta_sc = BuiltIn(
    "delta_sc",
    "2*b",
    lambda a, b: 2 * b,
    "balance",
    least=CATERPILLAR,
    greatest=DELTA_CS_MINIMA,
    formulas=_paper_formulas("delta_sc"),
)
stairs2 = BuiltIn(
    "stairs2",
    "b/a, the sum divided by n - 1",
    lambda a, b: divide(b, a),
    "balance",
    scale=lambda n: n - 1,
    least=CATERPILLAR,
    greatest=ONLY["echelon"],
)
quadratic_colless = BuiltIn(
    "quadratic_colless",
    "(a - b)^2",
    lambda a, b: (a - b) * (a - b),
    least=ONLY["mb"],
    greatest=CATERPILLAR,
    formulas={"caterpillar": lambda n: (n - 1) * (n - 2) * (2 * n - 3) // 6},
)
corrected_colless = BuiltIn(
    "corrected_colless",
    "a - b, the sum divided by binomial(n - 1, 2)",
    colless.toll,
    scale=lambda n: _pairs(n - 1),
    least=COLLESS_MINIMA,
    greatest=CATERPILLAR,
    formulas=_paper_formulas("colless"),
)
equal_weights_colless = BuiltIn(
    "equal_weights_colless",
    "(a - b)/(a + b - 2) but 0 for a cherry, the sum divided by n - 2",
    lambda a, b: divide(a - b, max(a + b - 2, 1)),
    scale=lambda n: max(n - 2, 0),
    greatest=CATERPILLAR,
    formulas={"caterpillar": lambda n: max(n - 2, 0)},
)
cophenetic = BuiltIn(
    "cophenetic",
    "binomial(a, 2) + binomial(b, 2)",
    lambda a, b: _pairs(a) + _pairs(b),
    least=ONLY["mb"],
    greatest=CATERPILLAR,
    formulas={"caterpillar": lambda n: n * (n - 1) * (n - 2) // 6},
    on_polytomies=_over_sizes(_pairs, root=False),
)
s_shape = BuiltIn(
    "s_shape",
    "log2(a + b - 1)",
    lambda a, b: log2(a + b - 1),
    least=ONLY["gfb"],
    greatest=CATERPILLAR,
    on_polytomies=_over_sizes(lambda size: log2(size - 1)),
)
rogers = BuiltIn(
    "rogers",
    "1 if a != b else 0",
    lambda a, b: (a != b) + 0,
    greatest=CATERPILLAR,
    formulas={"caterpillar": lambda n: max(n - 2, 0)},
)
stairs1 = BuiltIn(
    "stairs1",
    "1 if a != b else 0, the sum divided by n - 1",
    rogers.toll,
    scale=lambda n: n - 1,
    greatest=CATERPILLAR,
    formulas=dict(shortcuts(rogers).formulas),
)
cherries = BuiltIn(
    "cherries",
    "1 if a == 1 else 0",
    lambda a, b: (a == 1) + 0,
    "balance",
    least=CATERPILLAR,
    formulas={"caterpillar": lambda n: min(n - 1, 1)},
    on_polytomies=_sibling_pairs,
)
quartet = BuiltIn(
    "quartet",
    "binomial(a, 2) * binomial(b, 2)",
    lambda a, b: _pairs(a) * _pairs(b),
    "balance",
    least=CATERPILLAR,
    greatest=ONLY["mb"],
    formulas={"caterpillar": lambda n: 0 * n},
)
average_depth = BuiltIn(
    "average_depth",
    "a + b, the sum divided by n",
    sackin.toll,
    scale=lambda n: n,
    least=SACKIN_MINIMA,
    greatest=CATERPILLAR,
    formulas=_paper_formulas("sackin"),
    on_polytomies=shortcuts(sackin).on_polytomies,
)

PAPER_INDICES: tuple[Index, ...] = (sackin, colless, na, nb, delta_cs, delta_sc, stairs2)
INDICES: dict[str, Index] = {
    index.name: index
    for index in (
        *PAPER_INDICES,
        *(quadratic_colless, corrected_colless, equal_weights_colless, cophenetic, s_shape),
        *(rogers, stairs1, cherries, quartet, average_depth),
    )
}


@lru_cache(maxsize=64)
def _index_of(toll: Toll) -> Index:
    return Index(toll)


def as_index(index: IndexLike) -> Index:
    """An index from itself, its name, or its toll as a Python function."""
    if isinstance(index, str):
        return look_up(index, INDICES, "index")
    if not isinstance(index, Index) and hasattr(index, "kind"):
        raise InputError(f"{index!r} is not a sum of tolls, which this needs")
    return index if isinstance(index, Index) else _index_of(index)
