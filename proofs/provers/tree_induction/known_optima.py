"""The optima that are known before any search, as lemmas with their proofs.

For `cophenetic`, an exchange argument gives `cophenetic(T) >= cophenetic(mb(n))`, and that no other
tree has this value. Other optima come from the shape of a function of the clade sizes, from the
logarithm of a product, or from a statement of `verify`. A proof is written only when it is used.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from combinatorics.counting.optima.clade_sizes import by_clade_sizes
from combinatorics.counting.optima.exchange import exchange
from combinatorics.counting.optima.products import factor_of, logarithm_of
from combinatorics.indices.fold import GREATEST, LEAST, Fold
from combinatorics.indices.lowering import TREE_FUNCTIONS
from combinatorics.indices.table import built_in
from combinatorics.language import Function, Node, compared, written
from proofs.core.argument import Argument, Step
from proofs.core.goal import combined
from proofs.core.warrants import INSTANCE, Checked, Rule
from proofs.provers.shared.lemmas import Lemma
from proofs.provers.shared.tree_formulas import (
    CATERPILLAR,
    ECHELON,
    GFB,
    MB,
    index_on,
    on_special_subtrees,
    only_on,
)
from proofs.provers.tree_induction.clade_size_proofs import by_clade_function
from proofs.provers.tree_induction.exchange_proofs import by_exchange

PRODUCTS = Rule(
    "products over the vertices",
    "If `P(T) == c*P(L)*P(R)` with `c > 0`, and `P` has the value `v > 0` on a leaf, then `P(T)` "
    "is `v^n` times 2 to the sum of the tolls `log2(c)`. So `P` and that sum order the trees of "
    "one size in the same way.",
)
_BY_VERIFY = Checked("treeblocks verify")
Proof = Callable[[], Argument]


def _is_optimal(fold: Fold, sign: int, kind: Function) -> Node:
    return compared(index_on(fold), ">=" if sign == LEAST else "<=", index_on(fold, kind))


def _of_a_sum(fold: Fold, sign: int) -> Iterator[tuple[Function, Proof, Proof | None]]:
    """Each optimal tree, the proof of that, and perhaps the proof that it is the only one."""
    for kind in (MB, CATERPILLAR):
        if found := exchange(fold, sign, kind.name):
            proof = partial(by_exchange, fold, sign, found)
            yield kind, partial(proof, False), partial(proof, True) if found.alone else None
    for shown in by_clade_sizes(fold, sign):
        proof = partial(by_clade_function, fold, sign, shown)
        yield TREE_FUNCTIONS[shown.optimum.tree], proof, proof if shown.optimum.alone else None


def logarithm_defined(product: Fold, logarithm: Fold) -> Step:
    """The step that introduces the logarithm of a product over the vertices."""
    factor = factor_of(product)
    assert factor is not None
    text = (
        f"Let `{logarithm.name}` be the sum of the tolls `log2({written(factor)})`. Wherever it is "
        f"defined, `{product.name}(T)` is `2^{logarithm.name}(T)` times a function of `n`, "
        "which is 1 if the value on a leaf is."
    )
    return Step(text, PRODUCTS)


def _through_logarithm(product: Fold, logarithm: Fold, statement: Node, proof: Proof) -> Argument:
    of_sum = proof()
    end = Step(f"Hence `{written(statement)}`.", PRODUCTS)
    return combined(of_sum.methods, [logarithm_defined(product, logarithm), of_sum, end])


def _at_a_split(statement: Node, proof: Proof) -> Argument:
    of_trees = proof()
    text = f"On the join of two such trees this says `{written(statement)}`."
    return combined(of_trees.methods, [of_trees, Step(text, INSTANCE)])


def _by_general_arguments(fold: Fold) -> Iterator[tuple[Node, Proof]]:
    additive = logarithm_of(fold) or fold
    for sign in (LEAST, GREATEST):
        for kind, is_optimal, is_alone in _of_a_sum(additive, sign):
            pairs = (_is_optimal(fold, sign, kind), is_optimal), (only_on(fold, kind), is_alone)
            for statement, proof in pairs:
                if proof and additive is not fold:
                    yield statement, partial(_through_logarithm, fold, additive, statement, proof)
                elif proof:
                    yield statement, proof
            if additive is fold:
                at_split = on_special_subtrees(_is_optimal(fold, sign, kind), kind)
                yield at_split, partial(_at_a_split, at_split, is_optimal)


def _by_verify(text: str, about: str, index: str = "") -> Argument:
    from proofs.library import special_trees, stairs
    from proofs.python_facts.proving import fact_names, support

    fact = {
        "stairs2": stairs.only_echelon_maximises_stairs2,
        "gfb": special_trees.gfb_has_the_values_of_mb,
        "echelon": special_trees.echelon_is_optimal_for_nb_and_the_deltas,
    }[about]
    ids = fact_names(support([(fact, (("I", index),) if index else ())]))
    return Argument(("a statement of verify",), (Step(text, _BY_VERIFY),), ids)


def _from_the_paper(fold: Fold) -> Iterator[tuple[Node, Proof]]:
    """What the statements of `verify` say of the paper's own indices."""
    name = fold.name
    if fold is built_in("stairs2").total:
        text = f"The echelon tree alone has the greatest `{name}`, the sum of `b/a`."
        for claim in (_is_optimal(fold, GREATEST, ECHELON), only_on(fold, ECHELON)):
            yield claim, partial(_by_verify, text, "stairs2")
    on_echelon = {"delta_cs": LEAST, "nb": GREATEST, "delta_sc": GREATEST}
    if name in ("sackin", "colless", "na", *on_echelon) and fold is built_in(name):
        same = compared(index_on(fold, GFB), "==", index_on(fold, MB))
        yield same, partial(_by_verify, f"`{written(same)}`.", "gfb", name)
        if name in on_echelon:
            claim = _is_optimal(fold, on_echelon[name], ECHELON)
            yield claim, partial(_by_verify, f"`{written(claim)}`.", "echelon")


def known_optima(folds: Sequence[Fold]) -> dict[Lemma, Proof]:
    """The lemmas, each with a function that gives its proof."""
    found: dict[Lemma, Proof] = {}
    for fold in folds:
        for statement, proof in (*_by_general_arguments(fold), *_from_the_paper(fold)):
            found.setdefault(Lemma(statement), proof)
    return found
