"""Base cases by the plain evaluator, with derived formulas where it cannot list the trees.

Up to ten leaves an aggregate is computed from all the shapes. Beyond that it is taken from the
formula or the series that the same proof has derived for it.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from combinatorics.exact.scalar import Rational
from combinatorics.indices.lowering import lowered
from combinatorics.language import Aggregate, Function, Node, primitive
from combinatorics.reference.plain import Variables, tidy, whole
from proofs.core.argument import Step
from proofs.core.goal import Refutation
from proofs.core.warrants import BY_EVALUATION
from proofs.provers.shared.plain_values import PlainValues, first_failure

DerivedTerms = Callable[[Function, tuple[Any, ...]], Rational | None]
_LISTED = 10  # leaves
_KEPT = 6000  # harmonic numbers


class FirstTerms(PlainValues):
    """`derived` gives a value of a function from what is proved of it, or None."""

    def __init__(self) -> None:
        super().__init__()
        self.derived: DerivedTerms = lambda function, args: None
        self._used_derived = False
        self._harmonic: dict[int, list[Fraction]] = {}  # by their order

    def number(self, node: Node, variables: Mapping[str, Rational]) -> object:
        return self.value(node, variables)

    def read(self, node: Node, variables: Variables) -> Any:
        """Harmonic numbers are kept, since a long run of base cases asks for each in turn."""
        if primitive(node) == "harmonic":
            n, order = (*(tidy(self.read(arg, variables)) for arg in node.args), 1)[:2]
            if isinstance(n, int) and 0 <= n <= _KEPT and order in (1, 2, 3, 4):
                sums = self._harmonic.setdefault(order, [Fraction(0)])
                for i in range(len(sums), n + 1):
                    sums.append(sums[-1] + Fraction(1, i**order))
                return sums[n]
        return super().read(node, variables)

    def called(self, function: Function, args: tuple[Any, ...]) -> Any:
        if isinstance(args[0], int) and args[0] > _LISTED:
            if (value := self.derived(function, args)) is not None:
                self._used_derived = True
                return value
        return super().called(function, args)

    def aggregate(self, node: Aggregate, variables: Variables) -> Any:
        has_numbers_only = all(isinstance(variables[name], int) for name in node.names)
        if node.function and has_numbers_only:
            if whole(self.read(node.bounds[0], variables), 1) > _LISTED:
                question = lowered(node)
                assert question.function
                args = tuple(self.read(arg, variables) for arg in question.args)
                if (value := self.derived(question.function, args)) is not None:
                    self._used_derived = True
                    return value
        return super().aggregate(node, variables)

    def failure(self, claim: Node, sizes: range, method: str) -> Refutation | None:
        """The first failure. `sizes` begin at the start of the claim, so it is the least."""
        found = first_failure(claim, sizes, self)
        return found and Refutation(found.n, True, method)

    def steps(self, sizes: range) -> list[Step]:
        """That the claim was found true at these n."""
        if not sizes:
            return []
        where = f"n == {sizes[0]}" if len(sizes) == 1 else f"{sizes[0]} <= n <= {sizes[-1]}"
        text = f"The claim is true for `{where}`."
        if self._used_derived:
            text += f" Values for more than {_LISTED} leaves come from what is derived above."
        return [Step(text, BY_EVALUATION)]
