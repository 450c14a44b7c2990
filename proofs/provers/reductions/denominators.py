"""Write out the indices that are formulas in others, and multiply through by the denominators."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from combinatorics.counting.questions import Question
from combinatorics.exact.numbers import from_flint
from combinatorics.indices.fold import Fold, N
from combinatorics.indices.lowering import TREE_FUNCTIONS
from combinatorics.language.analysis import primitive
from combinatorics.language.nodes import (
    Arithmetic,
    Constant,
    Node,
    Not,
    call,
    compared,
    joined,
    substituted,
)
from combinatorics.language.writing import written
from combinatorics.trees.special import SPLITS
from proofs.core.argument import Argument, Step, Unproved
from proofs.core.goal import Goal, Outcome, Refutation, combined, methods
from proofs.provers.shared import samples
from proofs.provers.shared.linear_relations import linear_combination
from proofs.provers.shared.normal_form import normal
from proofs.provers.shared.plain_values import first_failure
from proofs.provers.shared.syntax_checks import is_at_least
from proofs.provers.shared.tree_formulas import folds_in

if TYPE_CHECKING:
    from flint import fmpq_mpoly

_MOST_DEGREE, _MOST_TERMS, _SET_ASIDE = 12, 60, 3
Quotient = tuple["fmpq_mpoly", "fmpq_mpoly"]


def _unscaled(node: Node, start: int) -> Node:
    if node.kind == "aggregate" or not node.args:
        return node
    node = node.with_args(_unscaled(arg, start) for arg in node.args)
    used, argument = node.function, node.args[0]
    if isinstance(used, Fold) and used.finishes and argument.kind == "name":
        return substituted(used.node, {"T": argument})
    if isinstance(used, Question) and used.kind in SPLITS and used.fold.finishes:
        if is_at_least(1, argument, start):
            tree = call(TREE_FUNCTIONS[used.kind], argument)
            return substituted(used.fold.node, {"T": tree, "n": argument})
    return node


def _one_way(node: Node, start: int, needs: list[Node]) -> Node:
    """Without the branches that seem never to be taken; `needs` gains that they are not."""
    if node.kind == "aggregate" or not node.args:
        return node
    if node.kind == "if" and (condition := node.args[0]).names == {"n"}:
        for truth, branch in zip((condition, Not(condition)), node.args[1:], strict=True):
            if samples.seems_true(truth, start):
                needs.append(truth)
                return _one_way(branch, start, needs)
    return node.with_args(_one_way(arg, start, needs) for arg in node.args)


def _is_arithmetic(node: Node) -> bool:
    if primitive(node) in ("^", "binomial"):
        return node.args[1].kind == "number" and node.args[1].value in range(_MOST_DEGREE)
    return node.kind in ("+", "-", "*", "/", "negate", "number")


def _atoms(node: Node) -> Iterator[Node]:
    if _is_arithmetic(node):
        yield from (atom for arg in node.args for atom in _atoms(arg))
    else:
        yield node


class _Cleared:
    """One comparison as top/bottom against 0, in lowest terms. It has divided by `divisors`."""

    def __init__(self, comparison: Node) -> None:
        from flint import fmpq_mpoly_ctx

        difference, self.divisors = Arithmetic("-", *comparison.args), list[Node]()
        self._atoms = list(dict.fromkeys([*_atoms(difference), N]))
        self._ring = fmpq_mpoly_ctx.get(("x", len(self._atoms)), "lex")
        self.top, self.bottom = self._quotient(difference)

    def _quotient(self, node: Node) -> Quotient:
        one = self._ring.constant(1)
        if node.kind == "number":
            return one * node.value.numerator, one * node.value.denominator
        if not _is_arithmetic(node):
            return self._ring.gen(self._atoms.index(node)), one
        (p, q), (r, s), k = *map(self._quotient, (node.args[0], node.args[-1])), node.args[-1].value
        match primitive(node):
            case "+" | "-":
                p, q = p * s + r * q * (1 if node.kind == "+" else -1), q * s
            case "*":
                p, q = p * r, q * s
            case "/":
                self.divisors += [node.args[1]] * (not r.is_constant() or r.is_zero())
                p, q = p * s, q * r
            case "negate":
                p = -p
            case "^":
                p, q = p ** int(k), q ** int(k)
            case _:
                p = math.prod(((p - q * i) / (i + 1) for i in range(int(k))), start=one)
                q = q ** int(k)
        if q.is_zero() or len(p) + len(q) > _MOST_TERMS:
            raise Unproved("its fractions are too long, or divide by 0")
        common = p.gcd(q)
        return p / common, q / common

    def formula(self, polynomial: "fmpq_mpoly", sign: int = 0) -> Node:
        """All of a polynomial, or its terms of one sign without that sign."""

        def product(powers: tuple[int, ...]) -> Node:
            pairs = reversed([*zip(self._atoms, map(int, powers), strict=True)])
            factors = (x if k == 1 else Arithmetic("^", x, Constant(k)) for x, k in pairs if k)
            return joined("*", factors, Constant(1))

        terms = ((from_flint(c) * (sign or 1), product(x)) for x, c in polynomial.terms())
        return linear_combination((c, x) for c, x in terms if c > 0 or not sign)

    def against_zero(self, sign: str) -> Node:
        """The top alone. An atom that has cancelled stays, since it may be undefined."""
        left, degrees = self.formula(self.top, 1), self.top.degrees()
        for atom, degree in zip(self._atoms, degrees, strict=True):
            if degree < 1 and atom != N:
                left = Arithmetic("+", left, Arithmetic("*", Constant(0), atom))
        return compared(left, sign, self.formula(self.top, -1))


def _cleared(node: Node, needs: list[Node]) -> Node:
    """Gathers in `needs` what must be true for the new claim to be the old one."""
    if node.kind in ("not", "and", "or", "implies", "iff"):
        return node.with_args(_cleared(arg, needs) for arg in node.args)
    if node.kind != "compare" or not any(part.kind == "/" for part in node.walk()):
        return node
    if not (form := _Cleared(node)).divisors:
        return node
    needs += [compared(divisor, "!=", Constant(0)) for divisor in form.divisors]
    if form.bottom.leading_coefficient() < 0:
        form.top, form.bottom = -form.top, -form.bottom
    needs += [compared(form.formula(form.bottom), ">", Constant(0))]
    return form.against_zero(node.words[0])


def prove(goal: Goal) -> Outcome:
    for start in range(goal.start, goal.start + _SET_ASIDE + 1):
        needs: list[Node] = []
        plain = normal(_unscaled(goal.claim, start), start)
        plain = plain if plain == goal.claim else _one_way(plain, start, needs)
        claim = _cleared(plain, needs)
        undecided = any(node.kind == "if" for node in plain.walk())
        if claim != goal.claim and (not undecided or start == goal.start + _SET_ASIDE):
            if all(samples.seems_true(need, start) for need in needs):
                return _from(start, goal, claim, list(dict.fromkeys(needs)))
    raise Unproved("it has no denominators to clear")


def _from(start: int, goal: Goal, claim: Node, needs: list[Node]) -> Outcome:
    parts: list[Step | Argument] = []
    if start > goal.start:
        if first_failure(goal.claim, range(goal.start, start)):
            raise Unproved("its first cases are not known to hold")
        parts.append(Step(f"The claim holds for `n < {start}`.", "evaluation"))
    if needs:
        signs = goal.lemma(both := joined("and", needs), start)
        checks = ", ".join(dict.fromkeys(x.checked_by for x in signs.steps if x.checked_by))
        text = f"For `n >= {start}` we have `{written(both)}`."
        step = Step(text, checks, signs.queries)
        parts.append(signs if folds_in(both) else signs._replace(steps=(step,)))
    if isinstance(outcome := goal.settle(claim, start), Refutation):
        if len(outcome.trees) != len(goal.trees):
            raise Unproved(f"it fails at n = {outcome.n}, on a tree that is not known")
        return outcome
    reads = f"Written out{' and without denominators' * bool(needs)}, it reads `{written(claim)}`."
    return combined(methods([outcome]), [*parts, Step(reads), outcome])
