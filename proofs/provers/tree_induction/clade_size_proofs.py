"""Write out why a special tree is optimal for a sum of a function of the clade sizes.

`counting.clade_sizes` finds the function g and the signs of its differences. For the toll
`log2(n)`, the difference `log2(n + 1) - log2(n)` is positive and falls, so the gfb tree alone has
the least sum.
"""

from combinatorics.counting.optima.clade_sizes import ByCladeSizes
from combinatorics.indices.fold import LEAST, Fold
from combinatorics.indices.optima import Reason
from combinatorics.language import Term, linear_combination, written
from proofs.core.argument import Argument, Step
from proofs.core.warrants import Checked, Rule
from proofs.provers.tree_induction.capped_sizes import gfb_minimises_capped_sizes

CLADE_SIZES = Rule(
    "sums over the clade sizes",
    "Every vertex but the root is a child once. So the sum of the tolls `u(a) + u(b) + w(n)` is "
    "the sum of `g(m) == u(m) + w(m)` over the clade sizes `m` of the inner vertices, plus a "
    "function of `n` alone.",
)
RISING = Rule(
    "rising functions of the clade size",
    "For the toll `g(a + b)`, the gain of the exchange argument on the caterpillar is "
    "`g(b) - g(a + b - 1)`. So if `g` rises, the caterpillar has the greatest sum, and it alone if "
    "`g` rises strictly.",
)
CONVEX = Rule(
    "convex functions of the clade size",
    "For the toll `g(a + b)`, the gains of the exchange argument on the maximally balanced tree "
    "are `g(a) + g(b) - g((a + 1)//2 + b//2) - g(a//2 + (b + 1)//2)` and `g(a) - g(a//2 + 1)`. So "
    "if `g` rises and is convex, that tree has the least sum, and it alone if both are strict.",
)
CONCAVE = Rule(
    "concave functions of the clade size",
    "On the sizes from 2 to `n`, a rising concave function is a constant plus a sum of functions "
    "`min(m, t)` with factors that are not negative. So a tree that is a minimum for each of these "
    "is one for `g`. If `g` is strictly so, all factors are positive, and every minimum has the "
    "clade sizes of that tree. The second largest size fixes the split, and the subtrees of a "
    "minimum are minima, so there is only one.",
)
_RULES = {Reason.MONOTONE: RISING, Reason.CONVEX: CONVEX, Reason.CONCAVE: CONCAVE}
_BY_COEFFICIENTS = Checked("the signs of the coefficients")


def _sign_of(name: str, terms: list[Term], sign: int, is_strict: bool) -> str:
    relation = ">" if sign > 0 else "<"
    return (
        f"`{name} == {written(linear_combination(terms))} {relation}{'' if is_strict else '='} 0`"
    )


def by_clade_function(fold: Fold, sign: int, found: ByCladeSizes) -> Argument:
    """The proof that the tree has the least sum of sign * toll, and perhaps that it alone has."""
    (tree, reason, alone, _), function = found
    assert isinstance(reason, Reason)
    slope = -sign if reason is Reason.MONOTONE else sign
    signs = [_sign_of("g(n + 1) - g(n)", function.first, slope, alone)]
    if reason is not Reason.MONOTONE:
        bend = sign if reason is Reason.CONVEX else -sign
        signs.append(_sign_of("g(n + 2) - 2*g(n + 1) + g(n)", function.second, bend, alone))
    conclusion = f"`{fold.name}(T) {'>=' if sign == LEAST else '<='} {fold.name}({tree}(n))`"
    if alone:
        conclusion += f", with equality for `T == {tree}(n)` alone"
    shape = {Reason.CONVEX: " and is convex", Reason.CONCAVE: " and is concave"}.get(reason, "")
    steps = (
        *(gfb_minimises_capped_sizes() if reason is Reason.CONCAVE else ()),
        Step(
            f"Up to a function of the number of leaves, `{fold.name}` is the sum of "
            f"`g(n) == {written(function.g)}` over the clade sizes `n` of the inner vertices.",
            CLADE_SIZES,
        ),
        Step(f"For all `n >= 2` we have {' and '.join(signs)}.", _BY_COEFFICIENTS),
        Step(f"So `{'g' if slope > 0 else '-g'}` rises{shape}, and {conclusion}.", _RULES[reason]),
    )
    return Argument(("an argument on clade sizes",), steps)
