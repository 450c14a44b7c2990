"""Write out an exchange argument, with its gains and their signs, for a reader to redo.

`counting.exchange` finds the argument. Here the gaps that it computed are computed again by the
plain evaluator, and z3 gives a second opinion on the signs where it can.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from combinatorics.algebra.cones import coefficients
from combinatorics.counting.optima.exchange import (
    ALL_UP_TO,
    EXCHANGING_HALVES,
    MOVING_A_LEAF,
    SINKING_A_LEAF,
    WHOLE_GAP,
    Certificate,
    Exchange,
    Identity,
    gain,
    on_caterpillar,
)
from combinatorics.indices.fold import LEAST, A, B, Fold
from combinatorics.language import Arithmetic, Node, degree, substituted, written
from combinatorics.trees.special import SPLITS
from proofs.core.argument import Argument, Query, Step, Unproved
from proofs.core.warrants import BY_EVALUATION, Checked, Rule
from proofs.provers.shared.exactness import may_be_irrational
from proofs.provers.shared.number_encoding import NumberEncoding
from proofs.provers.shared.plain_values import PlainValues, plain_value
from proofs.smt.solver import ask

_EFFORT = 200_000  # of z3's steps; little, since the coefficients have already shown the sign
_LONGEST = 300  # characters of formulas in the text of a step


def _identity_text(identity: Identity) -> str:
    gaps = [f"G({a}, {b})" for a, b in identity.smaller]
    gained = " + ".join(f"toll({a}, {b})" for a, b in identity.gained)
    lost = " - ".join(f"toll({a}, {b})" for a, b in identity.lost)
    return f"`G(a, b) == {' + '.join(gaps)} + ({gained} - {lost})` for `{identity.scope}`"


GAPS = Rule(
    "exchange argument",
    "Let `V(n)` be the sum of the tolls on a special tree, and let the gap of a split be "
    "`G(a, b) == V(a) + V(b) + toll(a, b) - V(a + b)`. By induction at the root, the tree is a "
    "minimum if no gap is negative, and the only one if only its own splits have the gap 0. On the "
    f"maximally balanced tree, {_identity_text(EXCHANGING_HALVES)}, and "
    f"{_identity_text(SINKING_A_LEAF)}. On the caterpillar, {_identity_text(MOVING_A_LEAF)}. The "
    "part in brackets is the gain. By induction on `a + b`, no gap is negative if no gain is, "
    "except at splits whose gap is known. For a maximum, change the sign of the toll.",
)
_BY_COEFFICIENTS = Checked("the signs of the coefficients, case by case")
_AND_BY_Z3 = Checked(f"{_BY_COEFFICIENTS.by}, and again by z3")


def _second_opinion(fold: Fold, toll: Node, sign: int, cases: list[Certificate]) -> list[Query]:
    """The signs of the gains as queries, if z3 confirms them all."""
    queries: list[Query] = []
    for identity, piece, is_strict in cases:
        encoding = NumberEncoding()
        x, y = map(encoding.natural, "xy")
        a, b = (x * p + y * q + r for p, q, r in map(coefficients, piece[:2]))
        try:
            value = encoding.number(gain(identity, toll), {"a": a, "b": b}) * sign
            script = encoding.script(value.compared("<=" if is_strict else "<", 0))
        except Unproved:
            return []
        about = f"the gain of {fold.name} at a = {piece.a}, b = {piece.b}"
        answer, query = ask(about, script, "unsat", _EFFORT)
        if answer == "sat" and degree(toll) is not None:
            raise AssertionError(f"z3 denies {about}: a bug in treeblocks")
        if answer != "unsat":
            return []
        queries.append(query)
    return queries


def _gains(toll: Node, identities: Iterable[Identity]) -> Iterator[str]:
    for identity in identities:
        if identity == WHOLE_GAP:
            value = written(on_caterpillar(toll))
            yield f"As `toll(m, 1)` is a polynomial, `V(n) == {value}`. Let all of `G` be the gain."
        else:
            yield f"We have {_identity_text(identity)}. The part in brackets is the gain."


def _signs(fold: Fold, toll: Node, sign: int, cases: list[Certificate], claim: str) -> Step:
    """The step that the gain has its sign in each of these cases."""
    if any(case.piece.value is None for case in cases):
        claim += ", apart from some of the splits in the next step"
    cases = [case for case in cases if case.piece.value is not None]
    lines = [f"at `a == {x.a}` and `b == {x.b}` it is `{x.value}`" for _, x, _ in cases]
    queries = () if may_be_irrational(toll) else tuple(_second_opinion(fold, toll, sign, cases))
    warrant = _AND_BY_Z3 if queries else _BY_COEFFICIENTS
    opening = f"{claim}, as its coefficients show. With natural numbers `x` and `y`"
    if sum(map(len, lines)) <= _LONGEST:
        return Step(f"{opening}, {'; '.join(lines)}.", warrant, queries)
    text = f"{opening}, {lines[0]}; and so on in {len(lines)} cases."
    if len(lines[0]) > _LONGEST:
        text = f"{claim}, as its coefficients show in each of {len(lines)} cases."
    return Step(text, warrant, queries, tuple(f"The gain: {line}" for line in lines))


def _computed_gaps(fold: Fold, toll: Node, sign: int, found: Exchange, alone: bool) -> Step:
    """The gaps that no gain accounts for, by the plain evaluator."""
    single = [x.piece.pair for x in found.certificates if x.piece.value is None]
    far = sorted({(a, b) for a, b in single if a + b > ALL_UP_TO})
    small = [(n - b, b) for n in range(2, ALL_UP_TO + 1) for b in range(1, n // 2 + 1)]
    plain, own_split = PlainValues(), SPLITS[found.tree]
    values: list[Any] = [0, 0]  # of V, as the plain evaluator's numbers

    def joined(a: int, b: int) -> Any:
        return values[a] + values[b] + plain_value(toll, {"a": a, "b": b, "n": a + b}, plain)

    for a, b in small + far:
        while len(values) <= a + b:
            values.append(joined(*own_split(len(values))))
        gap = (joined(a, b) - values[a + b]) * sign
        if gap < 0 or (alone and gap == 0 and (a, b) != own_split(a + b)):
            raise AssertionError(f"the definitions deny a gap at {a}, {b}: a bug in treeblocks")
    strict = ">" if sign == LEAST else "<"
    relation = strict if alone else f"{strict}="
    splits = f"all splits with at most {ALL_UP_TO} leaves"
    if far:
        splits += f", and at {', '.join(f'({a}, {b})' for a, b in far)}"
    if alone:
        splits += f", but those of `{found.tree}(n)` itself"
    return Step(f"For `{fold.name}`, `G(a, b) {relation} 0` at {splits}.", BY_EVALUATION)


@lru_cache(maxsize=64)
def by_exchange(fold: Fold, sign: int, found: Exchange, alone: bool) -> Argument:
    """The proof that the tree is optimal; with `alone`, also that no other one is."""
    toll, index, special = fold.toll_node, f"{fold.name}(T)", f"{fold.name}({found.tree}(n))"
    assert toll is not None
    cases = found.certificates
    right, wrong = ("positive", "negative") if sign == LEAST else ("negative", "positive")
    relation = ">=" if sign == LEAST else "<="
    if alone:
        strict = [case for case in cases if case.is_strict]
        where = {EXCHANGING_HALVES: "for even `a == b + 2`", MOVING_A_LEAF: "for `b == 2`"}
        identity = found.certificates[-1].identity
        claim = f"For `{fold.name}` the gain is {right} {where.get(identity, 'throughout')}"
        conclusion = (
            f"Every other split that is not one of `{found.tree}(n)` leads to a smaller one like "
            f"it. So `{index} == {special}` only for `T == {found.tree}(n)`."
        )
        steps = [
            *by_exchange(fold, sign, found, False).steps,
            _signs(fold, toll, sign, strict, claim),
            _computed_gaps(fold, toll, sign, found, alone=True),
            Step(conclusion, GAPS),
        ]
        return Argument(("an exchange argument",), tuple(steps))
    opening = (
        f"Let `toll(a, b) == {written(substituted(toll, {'n': Arithmetic('+', A, B)}))}` be that "
        f"of `{fold.name}`, let `V(n) == {special}`, and let "
        "`G(a, b) == V(a) + V(b) + toll(a, b) - V(a + b)` for `a >= b >= 1`. So `G` is 0 at the "
        f"split of `{found.tree}(a + b)`."
    )
    gains = _gains(toll, dict.fromkeys(case.identity for case in found.certificates))
    weak = [case for case in cases if not case.is_strict]
    steps = [
        Step(" ".join([opening, *gains]), GAPS),
        _signs(fold, toll, sign, weak, f"For `{fold.name}` the gain is not {wrong}"),
        _computed_gaps(fold, toll, sign, found, alone=False),
        Step(f"So `G(a, b) {relation} 0` always, and `{index} {relation} {special}`.", GAPS),
    ]
    return Argument(("an exchange argument",), tuple(steps))
