"""Guess statements that may strengthen an induction. They hold on the samples, and prove nothing.

The claim `height(T) + cherries(T) <= n`, say, suggests tight bounds on each index, such as
`height(T) <= n - 1`, and that the caterpillar has the greatest height.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations, permutations

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import A, B, Fold, N
from combinatorics.language import (
    Arithmetic,
    Call,
    Connective,
    Function,
    Node,
    Relation,
    Variable,
    call,
    collected,
    compared,
    conjuncts,
    degree,
    linear_combination,
    linear_terms,
    rewritten,
    shifted,
    substituted,
)
from combinatorics.runtime import budget
from proofs.provers.shared import samples
from proofs.provers.shared.lemmas import NUMBER, TREE, Lemma, Level
from proofs.provers.shared.linear_relations import linear_relations
from proofs.provers.shared.tree_formulas import (
    CATERPILLAR,
    KINDS,
    MB,
    T,
    from_size,
    has_question,
    implies,
    index_on,
    is_special_tree,
    kinds_in,
    on_special_subtrees,
    only_on,
    template,
)

_POWERS = ("1", "n", *(f"n^{k}" for k in range(2, 7)))
_SIMPLE_BOUNDS = (
    *("n", "n/2", "n/3", "floor_log2(n)", "ceil_log2(n)"),
    *("popcount(n)", "n - popcount(n)"),
)
# A closed form is sought as a linear combination of the functions in one of these rows.
_BASES = (
    _POWERS,
    ("1", "n", "n//2", "n//3", "n//4", "popcount(n)", "floor_log2(n)", "ceil_log2(n)"),
    ("1", "n", "ceil_log2(n)", "n*ceil_log2(n)", "2^ceil_log2(n)"),
    ("1", "floor_log2(n)", "n/2^floor_log2(n)"),
    ("1", "n", "2^n", "1/2^n"),
    ("1", "n", "n^2", "harmonic(n)"),
)
_LATEST = 4  # the greatest n from which a guess may start to hold
_K = Variable("k")


@lru_cache(maxsize=4096)
def from_its_start(claim: Node, latest: int = _LATEST) -> Lemma | None:
    """The claim, from the least size on at which no sample breaks it, if that is not too late."""
    start = 1
    for n in samples.failures(Lemma(claim)):
        if (start := n + 1) > latest:
            return None
    return Lemma(from_size(start, claim))


def _plausible(claims: Iterable[Node], latest: int = 1) -> list[Lemma]:
    found = (from_its_start(claim, latest) for claim in dict.fromkeys(claims))
    return list(dict.fromkeys(filter(None, found)))


@lru_cache(maxsize=1024)
def column(node: Node, level: Level) -> list[Rational] | None:
    """A formula on the samples, if it is rational there."""
    code = samples.code_of(node)
    try:
        values = [code(dict(case)) for case in samples.cases(level)]
    except InputError:
        budget.check()
        return None
    return values if all(isinstance(x, int | Fraction) for x in values) else None


def _tight_bounds(side: Node, other: Node | None, for_large_trees: bool = True) -> Iterator[Node]:
    """Bounds on side - other by a constant that small trees attain, and perhaps large ones too."""
    values = column(side - other if other else side, TREE) or []
    sized = [(tree.leaves, value) for tree, value in zip(samples.trees(), values, strict=False)]
    for best, sign in ((min, ">="), (max, "<=")) if values else ():
        ends = set()
        for start in range(1, 3 if other else _LATEST + 1):
            end = best(value for n, value in sized if n >= start)
            attained = [n for n, value in sized if value == end and n >= start]
            is_tight = attained[-1] > 7 or not other or not for_large_trees
            if end not in ends and attained[0] <= start + 2 and is_tight:
                bound = linear_combination([(1, other), (end, None)] if other else [(end, None)])
                yield from_size(start, compared(side, sign, bound))
            ends.add(end)


@lru_cache(maxsize=64)
def bounds(folds: tuple[Fold, ...]) -> list[Lemma]:
    """Tight bounds on each fold, and the linear relations between them."""
    indices, found = list(map(index_on, folds)), list[Node]()
    for index in indices:
        for other in (None, *map(template, _SIMPLE_BOUNDS)):
            found += _tight_bounds(index, other)
    for fold, index in zip(folds, indices, strict=True):
        if (closed := closed_form(fold, CATERPILLAR)) and (degree(closed[1]) or 0) > 1:
            start, form = closed
            found += [from_size(start, compared(index, sign, form)) for sign in ("<=", ">=")]
    for x, y in combinations(indices[:5], 2):
        found += [*_tight_bounds(x, y), *_tight_bounds(x + y, N)]
    found += [compared(index, "==", rest) for index, rest in relations_between(indices)]
    return _plausible(found)


def relations_between(indices: Sequence[Node]) -> Iterator[tuple[Node, Node]]:
    """Each index that seems to be a linear combination of those before it and of powers of n."""
    terms = [*map(template, _POWERS), *indices]
    return linear_relations({term: values for term in terms if (values := column(term, TREE))})


@lru_cache(maxsize=256)
def closed_form(fold: Fold, kind: Function) -> tuple[int, Node] | None:
    """From which n, and by which formula in n, the fold on a special tree seems to be given."""
    if samples.explodes(fold) or not (values := column(index_on(fold, kind), NUMBER)):
        return None
    for skipped in range(_LATEST if kind in KINDS else 2 * _LATEST):
        for basis in _BASES:
            columns = {x: (column(x, NUMBER) or [])[skipped:] for x in map(template, basis)}
            for term, form in linear_relations(columns | {T: values[skipped:]}):
                if term == T:
                    return skipped + 1, form
    return None


@lru_cache(maxsize=256)
def optimal_kinds(fold: Fold, sign: str) -> list[Function]:
    """The special trees that seem to bound a fold from below (">=") or above ("<=")."""
    return [kind for kind in KINDS if samples.is_plausible(Lemma(_against(fold, sign, kind)))]


def _against(fold: Fold, sign: str, kind: Function) -> Node:
    return compared(index_on(fold), sign, index_on(fold, kind))


def _comparisons(claim: Node) -> list[Relation]:
    """The comparisons of numbers in a claim."""
    parts = (
        part for node in claim.walk() if isinstance(node, Relation) for part in conjuncts(node)
    )
    return [x for x in dict.fromkeys(parts) if isinstance(x, Relation) and not _is_of_trees(x)]


def _is_of_trees(comparison: Relation) -> bool:
    return any(x == T or (x.function and x.function.gives == "tree") for x in comparison.sides)


def _extremes_on(tree: Node, node: Node) -> Node:
    match node:
        case Call(meaning=Question(optimum="min" | "max", fold=fold), arguments=(Variable("n"),)):
            return call(fold, tree)
    return node


def _with_extremes_on(tree: Node, comparison: Relation) -> Relation:
    return comparison.with_args(rewritten(x, partial(_extremes_on, tree)) for x in comparison.sides)


def _with_each_sign(comparison: Relation) -> list[Node]:
    x, y = comparison.sides
    return [compared(x, sign, y) for sign in ("==", "<=", ">=", *comparison.signs)]


def from_claim(claim: Node, start: int) -> list[Lemma]:
    """What the comparisons of a claim suggest, with extremes read on T and on special trees."""
    claim, latest = substituted(claim, {"U": T}), max(start, _LATEST)
    found: list[Lemma] = []
    for part in _comparisons(claim):
        on_any = _with_extremes_on(T, part)
        if has_question(on_any) or len(set(on_any.sides)) < 2 or "k" in part.names:
            continue
        if "T" in on_any.names or kinds_in(on_any):
            found += _plausible(_with_each_sign(on_any), latest)[:1]
        if on_any != part and "T" not in part.names:
            on_special = (_with_extremes_on(call(kind, N), part) for kind in KINDS)
            attained = (x for y in on_special for x in (_with_each_sign(y)[0], y))
            found += _plausible(attained, latest)[:2]
    return list(dict.fromkeys(found))


def sharpened(claim: Node) -> list[Lemma]:
    """The bounds of a claim, made as sharp as they go: `I(T) <= 2^n - 2` for `I(T) < 2^n`."""
    found: list[Node] = []
    for part in _comparisons(claim):
        side, bound = part.sides
        if side.names - {"n"} == {"T"} and bound.names == {"n"} and not has_question(part):
            found += _tight_bounds(side, bound, for_large_trees=False)
            if ratios := column(side / bound, TREE):
                best = max(ratios) if part.signs[0].startswith("<") else min(ratios)
                if best in ratios[:_LATEST] and part.signs[0] not in ("==", "!="):
                    scaled = linear_combination([(best, bound)])
                    found.append(compared(side, f"{part.signs[0][0]}=", scaled))
    return _plausible(found)


def _values_of_k(comparison: Relation) -> Iterator[Node]:
    """The k at which a comparison is an equation, and those next to it."""
    terms = collected(linear_terms(Arithmetic("-", *comparison.sides)))
    factor = next((c for c, term in terms if term == _K), 0)
    rest = [(-c * factor, term) for c, term in terms if term != _K]
    if abs(factor) == 1 and "k" not in (value := linear_combination(rest)).names:
        yield from (shifted(value, shift) for shift in (0, 1, -1))


def _without_true_premises(claim: Node) -> Node:
    while isinstance(claim, Connective) and claim.word == "implies":
        if has_question(claim.left) or not samples.is_plausible(Lemma(claim.left)):
            break
        claim = claim.right
    return claim


def without_k(claim: Node, start: int) -> list[Lemma]:
    """The claim with an index in the place of k; or, if it is about n and k, one of the sizes."""
    if "U" in claim.names or has_question(claim):
        return []
    if "T" in claim.names:
        values = [value for part in _comparisons(claim) for value in _values_of_k(part)]
    else:
        values = [B, A]
    instances = (_without_true_premises(substituted(claim, {"k": value})) for value in values)
    return _plausible(instances, max(start, _LATEST))


def _optimality(fold: Fold, kind: Function, is_in_claim: bool) -> Iterator[Node]:
    signs = [sign for sign in (">=", "<=") if kind in optimal_kinds(fold, sign)]
    yield from (_against(fold, sign, kind) for sign in signs)
    if signs:
        yield only_on(fold, kind)
    if (signs or is_in_claim) and (closed := closed_form(fold, kind)):
        start, form = closed
        forms = [compared(index_on(fold, kind), "==", form), only_on(fold, kind, form)]
        forms += [compared(index_on(fold), sign, form) for sign in signs]
        yield from (from_size(start, statement) for statement in forms)


def on_special_trees(claim: Node, folds: Sequence[Fold], kind: Function) -> list[Lemma]:
    """How the folds compare with their values on one kind of tree, and what these are."""
    found = [x for fold in folds for x in _optimality(fold, kind, kind in kinds_in(claim))]
    optimal = [f for f in folds if kind in optimal_kinds(f, ">=") + optimal_kinds(f, "<=")]
    is_best = [_against(fold, "==", kind) for fold in optimal]
    found += [implies(x, y) for x, y in permutations(is_best, 2)]
    for part in _comparisons(claim):
        if part.names - {"n"} == {"T"} and not has_question(part):
            found.append(implies(part, is_special_tree(kind)))
    guessed = _plausible(found)
    if kind in (MB, CATERPILLAR):
        of_trees = [lemma.statement for lemma in guessed if lemma.level == TREE and lemma.kinds]
        if claim.names - {"n"} == {"T"}:
            of_trees.append(claim)
        at_splits = (on_special_subtrees(statement, kind) for statement in of_trees)
        guessed += _plausible(
            x for x in at_splits if x.names <= {"a", "b", "n"} and not has_question(x)
        )
    return guessed


def rising(folds: Sequence[Fold]) -> list[Lemma]:
    """That a fold rises with the size of the maximally balanced tree, strictly if it seems to."""
    found = []
    for fold in folds:
        if not fold.toll:
            larger, smaller = (call(fold, call(MB, size)) for size in (A, B))
            comparisons = (compared(larger, sign, smaller) for sign in (">", ">="))
            found += _plausible(implies(compared(A, ">", B), x) for x in comparisons)[:1]
    return found
