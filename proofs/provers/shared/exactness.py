"""Refuse the claims that the evaluator refuses because a value is not exact.

Irrational logarithms can be added, scaled by rational numbers, compared and rounded. The evaluator
has no value for `log2(n)*log2(n)` at n = 3, so no claim about that product may count as proved,
even though a solver over the real numbers would accept it.
"""

from collections.abc import Set
from typing import assert_never

from combinatorics.counting.questions import Question
from combinatorics.indices.fold import Fold
from combinatorics.language import (
    Aggregate,
    Arithmetic,
    Boolean,
    BuiltInFunction,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Defined,
    Function,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
    reached,
    written,
)
from proofs.core.argument import Unproved

_Use = tuple[Function, frozenset[str]]  # a definition, with its parameters that may be irrational


def _inexact(node: Node) -> Unproved:
    return Unproved(f"{written(node)} may have no exact value, as it is not linear in logarithms")


def _uses_logarithms(node: Node) -> bool:
    return any(isinstance(x, BuiltInFunction) and x.irrational for x in reached(node.functions()))


class _Analysis:
    """One pass through a formula. `irrational` holds the uses of definitions known to be so."""

    def __init__(self, irrational: set[_Use]) -> None:
        self.irrational = irrational
        self._entered: set[_Use] = set()

    def may_be_irrational(self, node: Node, variables: Set[str]) -> bool:
        """`variables` are those whose values may be irrational."""
        if isinstance(node, Coefficient):
            if _uses_logarithms(node.series):
                raise _inexact(node)
            return False
        below = [self.may_be_irrational(arg, variables) for arg in node.args]
        match node:
            case Constant() | Boolean() | Not() | Indicator() | Connective() | Relation():
                return False
            case Variable(name):
                return name in variables
            case Negative() | Conditional():
                return any(below)
            case Arithmetic(sign):
                left, right = below
                is_product = (sign == "*" and left and right) or (sign == "^" and left)
                if is_product or (sign in ("/", "//", "%") and right):
                    raise _inexact(node)
                return sign not in ("//", "^") and (left or right)
            case Aggregate(operation):
                if below[0] and operation in ("product", "variance"):
                    raise _inexact(node)
                return below[0]
            case Call():
                return self._of_call(node, below)
            case _:
                assert_never(node)

    def _of_call(self, node: Call, arguments: list[bool]) -> bool:
        match node.meaning:
            case Fold() as fold:
                return self._of_definition(fold, frozenset())
            case Question(what=what, fold=fold):
                is_irrational = self._of_definition(fold, frozenset())
                if is_irrational and what == "variance":
                    raise _inexact(node)
                return is_irrational and what not in ("count", "partitions")
            case Defined(parameters=parameters) as sequence:
                pairs = zip(parameters, arguments, strict=True)
                return self._of_definition(sequence, frozenset(x for x, flag in pairs if flag))
            case BuiltInFunction() as record:
                if any(arguments) and not (record.takes_logarithms or record.takes_whole):
                    raise _inexact(node)
                keeps_irrationals = record.takes_logarithms and not record.gives_whole
                return record.irrational or (keeps_irrationals and any(arguments))
        return False

    def _of_definition(self, function: Fold | Defined, parameters: frozenset[str]) -> bool:
        if (use := (function, parameters)) not in self._entered:
            self._entered.add(use)
            if self.may_be_irrational(function.body, parameters):
                self.irrational.add(use)
        return use in self.irrational


def may_be_irrational(node: Node) -> bool:
    """Whether a formula may have an irrational value. It is `Unproved` if it may be inexact."""
    if not _uses_logarithms(node):
        return False
    irrational: set[_Use] = set()
    while True:  # a recursion passes irrational values upwards, so go on until nothing changes
        known = len(irrational)
        answer = _Analysis(irrational).may_be_irrational(node, frozenset())
        if len(irrational) == known:
            return answer


def refuse_if_inexact(claim: Node) -> None:
    """Raise `Unproved` unless all arithmetic on logarithms in the claim has exact results."""
    may_be_irrational(claim)
