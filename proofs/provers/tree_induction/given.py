"""Lemmas that are proved apart from an induction: by an exchange argument, or by `verify`."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial

from combinatorics.counting.exchange import Exchange, exchange
from combinatorics.exact.cones import coefficients
from combinatorics.indices.fold import GREATEST, LEAST, A, B, Fold
from combinatorics.indices.table import built_in
from combinatorics.language.analysis import degree
from combinatorics.language.callables import Function
from combinatorics.language.nodes import (
    Arithmetic,
    Node,
    compared,
    substituted,
)
from combinatorics.language.writing import written
from proofs.core.argument import Argument, Query, Step, Unproved
from proofs.provers.shared.lemmas import Lemma
from proofs.provers.shared.tree_formulas import CATERPILLAR, ECHELON, GFB, MB, index_on
from proofs.provers.tree_induction.formulas import Formulas
from proofs.provers.tree_induction.guesses import alone
from proofs.provers.tree_induction.terms import Sum
from proofs.smt.solver import ask

Given = dict[Lemma, Callable[[], Argument]]
_GAINS = {
    "halves": "For `a >= b + 2` and `b >= 2`, `G(a, b)` is `G((a + 1)//2, b//2) + G(a//2, (b + 1)"
    "//2)` plus the gain `f(a, b) + h(a) + h(b) - h(a + b) - f((a + 1)//2, b//2) - f(a//2, (b + 1)"
    "//2)`, where `h(m) == f((m + 1)//2, m//2)`. For `a >= 3`, `G(a, 1)` is `G(a//2, 1)` plus the "
    "gain `f(a, 1) + h(a) - h(a + 1) - f(a//2, 1)`.",
    "leaf": "For `b >= 2`, `G(a, b)` is `G(a, b - 1)` plus the gain "
    "`f(a, b) + f(b - 1, 1) - f(a, b - 1) - f(a + b - 1, 1)`.",
    "closed form": "As `f(m, 1)` is a polynomial, so is its sum `V(n)`. For `b >= 2`, call the "
    "whole polynomial `G(a, b)` the gain.",
}
_STRICT = {
    "halves": "for even `a == b + 2`",
    "leaf": "for `b == 2`",
    "closed form": "throughout",
}


def _second_opinion(fold: Fold, sign: int, found: Exchange) -> tuple[Query, ...]:
    """The signs of the gains as queries, worked out anew from the toll, if z3 confirms them all."""
    queries: list[Query] = []
    rule = fold.toll_node or fold.body
    for gain, *sides, is_strict in found.cases() if found.way != "closed form" else ():
        formulas = Formulas()
        x, y = map(formulas.natural, "xy")
        a, b = (x * p + y * q + r for p, q, r in map(coefficients, sides))

        def toll(a: Sum, b: Sum, formulas: Formulas = formulas) -> Sum:
            return formulas.number(rule, {"a": a, "b": b, "n": a + b}) * sign

        try:
            loses = gain(toll, a, b).compared("<=" if is_strict else "<", 0)
        except Unproved:
            return ()
        about = f"the gain of {fold.name} on {found.tree}, case {len(queries) + 1}"
        far = (a + b).compared(">", found.computed_to)
        text = f"{formulas.written()}\n(assert {far})\n(assert {loses})"
        answer, query = ask(about, text, "unsat", 200_000)
        if answer == "sat" and degree(rule) is not None:
            raise AssertionError(f"z3 denies {about}: a bug in treeblocks")
        if answer != "unsat":
            return ()
        queries.append(query)
    return tuple(queries)


@lru_cache(maxsize=64)
def _by_exchange(fold: Fold, sign: int, found: Exchange) -> Argument:
    name, tree, sum_ = fold.name, found.tree, "V(a) + V(b) + f(a, b)"
    toll = written(substituted(fold.toll_node or fold.body, {"n": Arithmetic("+", A, B)}))
    way, relation = ("negative", ">=") if sign == LEAST else ("positive", "<=")
    strictly = f", and not 0 {_STRICT[found.way]}" if found.alone else ""
    only = f", with equality for `T == {tree}(n)` alone" if found.alone else ""
    queries = _second_opinion(fold, sign, found)
    steps = (
        Step(
            f"Let `f(a, b) == {toll}` be the toll of `{name}`, `V(n) == {name}({tree}(n))`, and "
            f"`G(a, b) == {sum_} - V(a + b)` for `a >= b >= 1`. So `G` is 0 at the split of "
            f"`{tree}(a + b)`. {_GAINS[found.way]}"
        ),
        Step(
            f"For `{name}` and `{tree}` the gain is not {way}{strictly}, but perhaps at some "
            f"splits with at most {found.computed_to} leaves; at those `G` itself was computed.",
            f"the signs of the coefficients, case by case{', and again by z3' * bool(queries)}",
            queries,
        ),
        Step(
            f"By induction on `a + b`, `G(a, b) {relation} 0`"
            f"{f', and it is 0 at no other split than that of `{tree}`' * found.alone}. By "
            f"induction at the root, `{name}(T) {relation} {name}({tree}(n))`{only}."
        ),
    )
    return Argument("an exchange argument", steps)


def _optimum(fold: Fold, sign: int, kind: Function, is_alone: bool) -> Iterator[Node]:
    yield compared(index_on(fold), ">=" if sign == LEAST else "<=", index_on(fold, kind))
    if is_alone:
        yield alone(fold, kind)


def _by_verify(text: str, fact_name: str, index: str = "") -> Argument:
    from proofs.library import special, stairs
    from proofs.python_facts.prover import fact_names, support

    fact = {
        "stairs2": stairs.only_echelon_maximises_stairs2,
        "gfb": special.gfb_has_the_values_of_mb,
        "echelon": special.echelon_is_optimal_for_nb_and_the_deltas,
    }[fact_name]
    ids = fact_names(support([(fact, (("I", index),) if index else ())]))
    return Argument("a statement of verify", (Step(text, "treeblocks verify"),), ids)


def _from_the_paper(fold: Fold) -> Iterator[tuple[Node, Callable[[], Argument]]]:
    name = fold.name
    if fold is built_in("stairs2").total:
        text = f"The echelon tree alone has the greatest `{name}`, the sum of `b/a`."
        for claim in _optimum(fold, GREATEST, ECHELON, True):
            yield claim, partial(_by_verify, text, "stairs2")
    signs = {"delta_cs": LEAST, "nb": GREATEST, "delta_sc": GREATEST}
    if name in ("sackin", "colless", "na", *signs) and fold is built_in(name):
        same = compared(index_on(fold, GFB), "==", index_on(fold, MB))
        yield same, partial(_by_verify, f"`{written(same)}`.", "gfb", name)
        for claim in _optimum(fold, signs[name], ECHELON, False) if name in signs else ():
            yield claim, partial(_by_verify, f"`{written(claim)}`.", "echelon")


def given(folds: Sequence[Fold]) -> Given:
    found: Given = {}
    for fold in folds:
        for kind in (MB, CATERPILLAR):
            for sign in (LEAST, GREATEST):
                if result := exchange(fold, sign, kind.name):
                    proof = partial(_by_exchange, fold, sign, result)
                    for claim in _optimum(fold, sign, kind, result.alone):
                        found.setdefault(Lemma(claim), proof)
        found |= {Lemma(claim): proof for claim, proof in _from_the_paper(fold)}
    return found
