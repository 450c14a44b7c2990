"""Statements that may strengthen an induction. They are found on samples, and prove nothing."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations, permutations

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.indices.fold import A, B, Fold, N
from combinatorics.language.analysis import degree
from combinatorics.language.callables import Function
from combinatorics.language.nodes import (
    Arithmetic,
    Connective,
    Node,
    call,
    compared,
    conjuncts,
    rewritten,
    substituted,
)
from proofs.provers.shared import samples
from proofs.provers.shared.lemmas import NUMBER, TREE, Lemma
from proofs.provers.shared.linear_relations import linear_combination, linear_relations
from proofs.provers.shared.tree_formulas import (
    CATERPILLAR,
    MB,
    SMALLER_PARTS,
    T,
    from_size,
    implies,
    index_on,
    is_special_tree,
    kinds_in,
    on_special_subtrees,
    template,
)

_POWERS = ("1", "n", *(f"n^{k}" for k in range(2, 7)))
_LINEAR = ("n", "n/2", "n/3", "floor_log2(n)", "ceil_log2(n)", "popcount(n)")
_BASES = (
    _POWERS,
    ("1", "n", "n//2", "n//3", "n//4", "popcount(n)", "floor_log2(n)", "ceil_log2(n)"),
    ("1", "n", "ceil_log2(n)", "n*ceil_log2(n)", "2^ceil_log2(n)"),
    ("1", "floor_log2(n)", "n/2^floor_log2(n)"),
    ("1", "n", "2^n", "1/2^n"),
    ("1", "n", "n^2", "harmonic(n)"),
)
_LATEST = 4  # the greatest n from which a guess may start to hold


def from_its_start(claim: Node, latest: int = _LATEST) -> Lemma | None:
    """The claim, from the least size on at which no sample breaks it, if that is not too late."""
    start = 1
    for n in samples.failures(Lemma(claim)):
        if (start := n + 1) > latest:
            return None
    return Lemma(from_size(start, claim))


def _plausible(claims: Sequence[Node] | Iterator[Node], latest: int = 1) -> list[Lemma]:
    found = (from_its_start(claim, latest) for claim in dict.fromkeys(claims))
    return list(dict.fromkeys(filter(None, found)))


def _column(node: Node, level: int) -> list[int | Fraction] | None:
    """A formula on the samples, if it is rational there."""
    code = samples.code_of(node)
    try:
        values = [code(dict(case)) for case in samples.cases(level)]
    except InputError:
        return None
    return values if all(isinstance(x, int | Fraction) for x in values) else None


def _tight(side: Node, other: Node | None) -> Iterator[Node]:
    """Bounds on side - other by a constant that small trees attain, and large ones if `other`."""
    values = _column(Arithmetic("-", side, other) if other else side, TREE) or []
    sizes = [tree.leaves for tree in samples.trees()]
    for best, sign in ((min, ">="), (max, "<=")) if values else ():
        ends = set()
        for start in range(1, 3 if other else _LATEST + 1):
            end = best(x for x, n in zip(values, sizes, strict=True) if n >= start)
            at = [n for x, n in zip(values, sizes, strict=True) if x == end and n >= start]
            if end not in ends and at[0] <= start + 2 and (at[-1] > 7 or not other):
                bound = linear_combination([(1, other), (end, None)] if other else [(end, None)])
                yield from_size(start, compared(side, sign, bound))
            ends.add(end)


def bounds(folds: Sequence[Fold]) -> list[Lemma]:
    """Tight bounds on each fold, and the linear relations between them."""
    found = [
        bound
        for fold in folds
        for other in (None, *map(template, _LINEAR))
        for bound in _tight(index_on(fold), other)
    ]
    for fold in folds:
        if (closed := closed_form(fold, CATERPILLAR)) and (degree(closed[1]) or 0) > 1:
            found += [
                from_size(closed[0], compared(index_on(fold), x, closed[1])) for x in ("<=", ">=")
            ]
    for x, y in combinations(folds[:5], 2):
        found += [
            *_tight(index_on(x), index_on(y)),
            *_tight(Arithmetic("+", index_on(x), index_on(y)), N),
        ]
    terms = [*map(template, _POWERS), *map(index_on, folds)]
    columns = {term: column for term in terms if (column := _column(term, TREE))}
    found += [compared(term, "==", rest) for term, rest in linear_relations(columns)]
    return _plausible(found)


@lru_cache(maxsize=256)
def closed_form(fold: Fold, kind: Function) -> tuple[int, Node] | None:
    """A formula in n that gives the fold on a special tree, and from which n."""
    if samples.explodes(fold) or not (values := _column(index_on(fold, kind), NUMBER)):
        return None
    for skipped in range(_LATEST):
        for basis in _BASES:
            columns = {template(x): (_column(template(x), NUMBER) or [])[skipped:] for x in basis}
            for term, form in linear_relations(columns | {T: values[skipped:]}):
                if term == T:
                    return skipped + 1, form
    return None


@lru_cache(maxsize=256)
def optimal_kinds(fold: Fold, sign: str) -> list[Function]:
    """The special trees that seem to bound a fold from below (">=") or above ("<=")."""
    return [x for x in SMALLER_PARTS if samples.is_plausible(Lemma(_against(fold, sign, x)))]


def _against(fold: Fold, sign: str, kind: Function) -> Node:
    return compared(index_on(fold), sign, index_on(fold, kind))


def alone(fold: Fold, kind: Function, value: Node | None = None) -> Node:
    return Connective(
        "iff", compared(index_on(fold), "==", value or index_on(fold, kind)), is_special_tree(kind)
    )


def _comparisons(claim: Node) -> list[Node]:
    parts = (part for node in claim.walk() if node.kind == "compare" for part in conjuncts(node))
    return list(dict.fromkeys(parts))


def _is_of_trees(comparison: Node) -> bool:
    return any(x == T or getattr(x.function, "gives", "") == "tree" for x in comparison.args)


def _extremes_on(tree: Node, node: Node) -> Node:
    asked = node.function
    if isinstance(asked, Question) and asked.kind in ("min", "max") and node.args == (N,):
        return call(asked.fold, tree)
    return node


def _signs(comparison: Node) -> list[Node]:
    x, y = comparison.args
    return [compared(x, sign, y) for sign in ("==", "<=", ">=", comparison.words[0])]


def from_claim(claim: Node, start: int) -> list[Lemma]:
    """What the comparisons of a claim suggest, with extremes read on T and on special trees."""
    claim, latest = substituted(claim, {"U": T}), max(start, _LATEST)
    found: list[Lemma] = []
    for part in _comparisons(claim):
        if _is_of_trees(part):
            continue
        on_any = rewritten(part, partial(_extremes_on, T))
        if any(isinstance(x, Question) for x in on_any.functions()) or len(set(on_any.args)) < 2:
            continue
        if "T" in on_any.names or kinds_in(on_any):
            found += _plausible(_signs(on_any), latest)[:1]
        if on_any != part and "T" not in part.names:
            on_special = (rewritten(part, partial(_extremes_on, call(x, N))) for x in SMALLER_PARTS)
            attained = (x for y in on_special for x in (_signs(y)[0], y))
            found += _plausible(attained, latest)[:2]
    return list(dict.fromkeys(found))


def on_special_trees(claim: Node, folds: Sequence[Fold], kind: Function) -> list[Lemma]:
    """How the folds compare with their values on one kind of tree, and what these are."""
    found, best = [], []
    for fold in folds:
        signs = [x for x in (">=", "<=") if kind in optimal_kinds(fold, x)]
        found += [_against(fold, sign, kind) for sign in signs] + [alone(fold, kind)] * len(signs)
        best += [compared(index_on(fold), "==", index_on(fold, kind))] * bool(signs)
        if (signs or kind in kinds_in(claim)) and (closed := closed_form(fold, kind)):
            start, form = closed
            forms = [compared(index_on(fold, kind), "==", form), alone(fold, kind, form)]
            forms += [compared(index_on(fold), sign, form) for sign in signs]
            found += [from_size(start, x) for x in forms]
    found += [implies(x, y) for x, y in permutations(best, 2)]
    for part in _comparisons(claim):
        if part.names - {"n"} == {"T"} and not _is_of_trees(part) and not _asks(part):
            found += [implies(part, is_special_tree(kind))]
    guessed = _plausible(found)
    if kind in (MB, CATERPILLAR):
        own = [claim] * (claim.names <= {"T", "n"})
        of_trees = [x.statement for x in guessed if x.level == TREE and x.kinds] + own
        at_splits = [on_special_subtrees(x, kind) for x in of_trees if "T" in x.names]
        readable = (x for x in at_splits if x.names <= {"a", "b", "n"} and not _asks(x))
        guessed += _plausible(readable)
    return guessed


def _asks(claim: Node) -> bool:
    return any(isinstance(function, Question) for function in claim.functions())


def rising(folds: Sequence[Fold]) -> list[Lemma]:
    """That a fold rises with the size of the maximally balanced tree, strictly if it seems to."""
    found = []
    for fold in folds:
        larger, smaller = (call(fold, call(MB, size)) for size in (A, B))
        claims = (implies(compared(A, ">", B), compared(larger, x, smaller)) for x in (">", ">="))
        found += _plausible(claims)[:1] if not fold.toll else []
    return found
