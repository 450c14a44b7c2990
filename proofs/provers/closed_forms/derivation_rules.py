"""The rules behind derived formulas, and the notes of a derivation as steps of a proof."""

from collections.abc import Iterable

from proofs.core.argument import Step
from proofs.core.warrants import BY_ALGEBRA, DEFINITION, Rule, Warrant
from sequences.derived.notes import Inference, Note

EVENTUAL_SIGN = Rule(
    "sign of a closed form",
    "A polynomial has, for all `m >= c`, the sign that its coefficients share when it is written "
    "in powers of `m - c`. A sum of products of powers, factorials and harmonic numbers has, for "
    "all `m >= c`, the sign of one of its terms, if the terms of the other sign, divided by that "
    "one, do not rise from `c` on and do not outweigh it at `c`.",
)
FIRST_ORDER = Rule(
    "recurrence of the first order",
    "Two sequences that agree at one place, and from there on obey the same rule for the next "
    "term, agree from there on. A running sum or product is such a sequence.",
)
MOMENT_EQUATIONS = Rule(
    "equations of moments",
    "Under the uniform and the Yule model the two subtrees are independent once their sizes are "
    "known. So if a product of indices is a sum of terms `c(a, b)*P(L)*Q(R)` with symmetric "
    "polynomials `c`, its generating function is that sum of products of derivatives of those for "
    "`P` and `Q`. The tables of moments give the terms for the few sizes that are exceptions.",
)
YULE_DIFFERENCES = Rule(
    "differences of Yule means",
    "If `(n - 1)*f(n) == 2*sum(f(i) for i in range(1, n)) + t(n)`, then `f(n)/n` gains "
    "`(t(n + 1) - t(n))/(n*(n + 1))` from `n` to `n + 1`. The sum over the splits of a polynomial "
    "of degree `d` is a polynomial of degree `d + 1` on each residue class, and so is fixed by "
    "`d + 2` values.",
)
LABELLINGS = Rule(
    "labellings",
    "A shape with `n` leaves has `factorial(n)/2^(n - 1)` times as many leaf-labelled forms as "
    "plane forms, with or without an order of branching, by the orbit-stabiliser theorem.",
)
FINITE_STATES = Rule(
    "finitely many states",
    "Let each state bound the size and some indices of a tree. If the leaf has a state, and the "
    "rules of the indices, evaluated on these bounds, take any two states to a state, then every "
    "tree has a state, by induction. If each state decides a condition, its trees are known.",
)
SYMBOLIC_METHOD = Rule(
    "symbolic method",
    "The trees that join one from a set with series `F` and one from a set with series `G` have "
    "the series `F*G`. For shapes, two from one set have `(F(x)^2 + F(x^2))/2`. For ranked trees "
    "the product is `x*derivative(H, x) - H`, where `H` is the series of the joined trees. A "
    "factor that is the size of a subtree is `x` times the derivative of its series.",
)
SERIES_OF_A_RECURRENCE = Rule(
    "series of a recurrence",
    "On power series, a shift of the index is a factor `x`, a factor `n` is `x` times the "
    "derivative, a convolution is a product, a factor `c^n` is `A(c*x)`, and `a(n/2)` is `A(x^2)`. "
    "So a relation between terms for all large `n` is an equation between series, up to a "
    "polynomial that the first terms give.",
)
ELIMINATION = Rule(
    "elimination",
    "If two polynomials vanish at some series, so does their resultant. Series have no divisors of "
    "zero. So if a product vanishes, and the first terms show that all its factors but one do not, "
    "then that one does.",
)
CLOSURE = Rule(
    "holonomic closure",
    "The shifts of a polynomial in sequences with linear recurrences, and the derivatives of a "
    "polynomial in algebraic series or in solutions of linear differential equations, can be "
    "written in finitely many of them. A linear relation between these is a recurrence or a "
    "differential equation, past every whole root of a polynomial that was divided by.",
)
TELESCOPING = Rule(
    "creative telescoping",
    "If a combination of `t(m, k)`, `t(m + 1, k)`, ... with coefficients free of `k` equals "
    "`G(m, k + 1) - G(m, k)` on a range of `k` where no factorial has a negative argument and no "
    "denominator is 0, then its sum over that range is the difference of `G` at the two ends. "
    "The terms outside the range are added one by one.",
)
UNIQUE_SOLUTION = Rule(
    "unique solution",
    "Two power series that obey the same equation in `A(x)`, its derivatives and `A(x^2)`, ... "
    "are equal, if they agree so far that a first difference at `x^k` would show in the equation "
    "at `x^(k + v)` with a factor that is not 0. Here `v` is the least order of the partial "
    "derivatives of the equation, and the factor is its indicial polynomial at `k`.",
)
_WARRANTS: dict[Inference, Warrant] = {
    Inference.ALGEBRA: BY_ALGEBRA,
    Inference.DEFINITION: DEFINITION,
    Inference.EVENTUAL_SIGN: EVENTUAL_SIGN,
    Inference.FIRST_ORDER: FIRST_ORDER,
    Inference.MOMENT_EQUATIONS: MOMENT_EQUATIONS,
    Inference.YULE_DIFFERENCES: YULE_DIFFERENCES,
    Inference.LABELLINGS: LABELLINGS,
    Inference.FINITE_STATES: FINITE_STATES,
    Inference.SYMBOLIC_METHOD: SYMBOLIC_METHOD,
    Inference.SERIES_OF_A_RECURRENCE: SERIES_OF_A_RECURRENCE,
    Inference.ELIMINATION: ELIMINATION,
    Inference.CLOSURE: CLOSURE,
    Inference.TELESCOPING: TELESCOPING,
    Inference.UNIQUE_SOLUTION: UNIQUE_SOLUTION,
}


def steps_of(notes: Iterable[Note]) -> list[Step]:
    return [
        Step(x.text, _WARRANTS[x.reason], details=x.details, names_appendix=x.names_appendix)
        for x in notes
    ]
