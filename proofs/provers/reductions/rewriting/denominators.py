"""Write out the indices that are formulas in others, and multiply through by the denominators.

`average_depth(T) >= log2(n)` becomes `sackin(T) >= n*log2(n)`, once `n > 0` is known. The solver
does far better on polynomials than on quotients.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from combinatorics.counting.questions import Question
from combinatorics.exact.numbers import from_flint
from combinatorics.indices.fold import Fold, N
from combinatorics.indices.lowering import TREE_FUNCTIONS
from combinatorics.language import (
    TRUE,
    Arithmetic,
    Call,
    Conditional,
    Connective,
    Constant,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
    call,
    compared,
    joined,
    linear_combination,
    primitive,
    substituted,
)
from combinatorics.language.analysis.derived_operations import derived
from proofs.core.argument import Step, Unproved
from proofs.core.goal import Goal, Outcome
from proofs.core.warrants import BY_ALGEBRA
from proofs.provers.reductions.subgoals import Reasons, from_later_start, lemma
from proofs.provers.shared import samples
from proofs.provers.shared.normal_form import normal, settled
from proofs.provers.shared.syntax_checks import is_at_least

if TYPE_CHECKING:
    from flint import fmpq_mpoly

_MOST_DEGREE, _MOST_TERMS = 12, 60  # multiplying out makes a formula grow quickly
_SET_ASIDE = 3  # first cases, where a denominator may be 0
_ZERO = Constant(0)


def _written_out(node: Node, start: int) -> Node:
    """With each index that is a formula in others replaced by that formula."""
    if node.bound or not node.args:
        return node
    match node := node.with_args(_written_out(arg, start) for arg in node.args):
        case Call(meaning=Fold(finishes=True) as fold, arguments=(Variable() as tree,)):
            return substituted(fold.node, {"T": tree})
        case Call(meaning=Question(tree=kind, fold=Fold(finishes=True) as fold), arguments=(size,)):
            if kind and is_at_least(1, size, start):
                return substituted(fold.node, {"T": call(TREE_FUNCTIONS[kind], size), "n": size})
    return node


def _without_idle_branches(node: Node, start: int, needs: list[Node]) -> Node:
    """Without the branches that seem never to be taken; `needs` gains that they are not."""
    if node.bound or not node.args:
        return node
    if isinstance(node, Conditional) and node.condition.names == {"n"}:
        for truth, branch in ((node.condition, node.then), (Not(node.condition), node.otherwise)):
            if samples.seems_true(truth, start):
                needs.append(truth)
                return _without_idle_branches(branch, start, needs)
    return node.with_args(_without_idle_branches(arg, start, needs) for arg in node.args)


def _as_arithmetic(node: Node) -> Constant | Negative | Arithmetic | None:
    """The formula, if its top is an operation on rational functions."""
    if primitive(node) == "binomial":
        node = derived(node) or node
    match node:
        case Constant() | Negative() | Arithmetic("+" | "-" | "*" | "/"):
            return node
        case Arithmetic("^", _, Constant(int(power))) if 0 <= power < _MOST_DEGREE:
            return node
    return None


def _atoms(node: Node) -> Iterator[Node]:
    if operation := _as_arithmetic(node):
        yield from (atom for arg in operation.args for atom in _atoms(arg))
    else:
        yield node


class _Quotient:
    """The difference of two sides as top/bottom, in lowest terms. It has divided by `divisors`."""

    def __init__(self, comparison: Relation) -> None:
        from flint import fmpq_mpoly_ctx

        difference = Arithmetic("-", *comparison.sides)
        self.divisors: list[Node] = []
        self._atoms = list(dict.fromkeys([*_atoms(difference), N]))
        self._ring = fmpq_mpoly_ctx.get(("x", len(self._atoms)), "lex")
        self.top, self.bottom = self._reduced(difference)
        if self.bottom.leading_coefficient() < 0:
            self.top, self.bottom = -self.top, -self.bottom

    def _reduced(self, node: Node) -> tuple["fmpq_mpoly", "fmpq_mpoly"]:
        top, bottom = self._fraction(node)
        if bottom.is_zero() or len(top) + len(bottom) > _MOST_TERMS:
            raise Unproved("its fractions are too long, or divide by 0")
        common = top.gcd(bottom)
        return top / common, bottom / common

    def _fraction(self, node: Node) -> tuple["fmpq_mpoly", "fmpq_mpoly"]:
        one = self._ring.constant(1)
        match _as_arithmetic(node):
            case Constant(value):
                return one * value.numerator, one * value.denominator
            case Negative(operand):
                top, bottom = self._reduced(operand)
                return -top, bottom
            case Arithmetic("^", base, Constant(int(power))):
                top, bottom = self._reduced(base)
                return top**power, bottom**power
            case Arithmetic(sign, left, right):
                (p, q), (r, s) = self._reduced(left), self._reduced(right)
                if sign == "*":
                    return p * r, q * s
                if sign == "/":
                    if not r.is_constant():
                        self.divisors.append(right)
                    return p * s, q * r
                return p * s + r * q if sign == "+" else p * s - r * q, q * s
        return self._ring.gen(self._atoms.index(node)), one

    def _monomial(self, powers: tuple[int, ...]) -> Node:
        pairs = reversed([*zip(self._atoms, map(int, powers), strict=True)])
        factors = (x if k == 1 else x ** Constant(k) for x, k in pairs if k)
        return joined("*", factors, Constant(1))

    def formula(self, polynomial: "fmpq_mpoly", only_positive: bool = False) -> Node:
        terms = ((from_flint(c), self._monomial(powers)) for powers, c in polynomial.terms())
        return linear_combination((c, x) for c, x in terms if c > 0 or not only_positive)

    def top_against_zero(self, sign: str) -> Node:
        """An atom that has cancelled stays, with the factor 0, since it may be undefined."""
        left = self.formula(self.top, only_positive=True)
        for atom, degree in zip(self._atoms, self.top.degrees(), strict=True):
            if degree < 1 and atom != N:
                left = left + _ZERO * atom
        return compared(left, sign, self.formula(-self.top, only_positive=True))


def _cleared(node: Node, needs: list[Node]) -> Node:
    """Gathers in `needs` what must be true for the new claim to be the old one."""
    if isinstance(node, Not | Connective):
        return node.with_args(_cleared(arg, needs) for arg in node.args)
    divides = any(isinstance(part, Arithmetic) and part.sign == "/" for part in node.walk())
    if not (isinstance(node, Relation) and divides and (quotient := _Quotient(node)).divisors):
        return node
    bottom = quotient.formula(quotient.bottom)
    needs += [compared(divisor, "!=", _ZERO) for divisor in quotient.divisors if divisor != bottom]
    needs.append(compared(bottom, ">", _ZERO))
    return quotient.top_against_zero(node.signs[0])


def _from(start: int, goal: Goal, claim: Node, needs: list[Node]) -> Outcome:
    why: Reasons = []
    if doubtful := [need for need in dict.fromkeys(needs) if settled(need, start) != TRUE]:
        why.append(lemma(goal, joined("and", doubtful), start))
    how = "Multiply out the denominators" if needs else "Write out the indices"
    why.append(Step(f"{how} in `{goal.text}`, for `n >= {start}`.", BY_ALGEBRA))
    return from_later_start(goal, start, claim, why)


def prove(goal: Goal) -> Outcome:
    for start in range(goal.start, goal.start + _SET_ASIDE + 1):
        needs: list[Node] = []
        plain = normal(_written_out(goal.claim, start), start)
        if plain != goal.claim:
            plain = _without_idle_branches(plain, start, needs)
        claim = _cleared(plain, needs)
        has_branches = any(isinstance(node, Conditional) for node in plain.walk())
        if claim != goal.claim and (not has_branches or start == goal.start + _SET_ASIDE):
            if all(samples.seems_true(need, start) for need in needs):
                return _from(start, goal, claim, needs)
    raise Unproved("it has no denominators to clear")
