"""Steps about 2-regular sequences, with the recurrences and certificates that a reader can check.

>>> from combinatorics.algebra.regular.automata import ODD
>>> with_recurrences("", ODD, BY_LINEAR_ALGEBRA).text.split(". ")[0]
' For all `n >= 0`: `g(2*n) == 0`, `g(4*n + 1) == g(2*n + 1)`, `g(4*n + 3) == g(2*n + 1)`'
"""

from collections.abc import Iterator, Sequence

from flint import fmpq_mat

from combinatorics.algebra.regular.automata import at_least
from combinatorics.algebra.regular.inequalities import Invariants
from combinatorics.algebra.regular.kernel import Subsequence, recurrences
from combinatorics.algebra.regular.sequence import Regular
from combinatorics.algebra.regular.simplex import Row, in_cone
from combinatorics.exact.numbers import decimal, from_flint
from combinatorics.exact.scalar import Rational
from combinatorics.indices.fold import N
from combinatorics.language import Call, Node, shifted, sum_node, written
from proofs.core.argument import Step
from proofs.core.warrants import Checked, Rule, Warrant
from proofs.library.regular_forms import BY_LINEAR_ALGEBRA

INDUCTION_ON_DIGITS = Rule(
    "induction on the binary digits",
    "If some inequalities hold for `m <= n < 2*m`, and those at `n` imply those at `2*n` and at "
    "`2*n + 1`, then they hold for all `n >= m`.",
)
_MOST_IN_THE_TEXT = 4  # recurrences


def _term(subsequence: Subsequence) -> Node:
    e, r = subsequence
    return Call("g", (shifted(2**e * N if e else N, r),))


def _combination(
    factors: Sequence[Rational], basis: Sequence[Subsequence], plus: Rational = 0
) -> str:
    terms = zip(factors, ([_term(x)] for x in basis), strict=True)
    return written(sum_node([*terms, (plus, [])]))


def with_recurrences(text: str, sequence: Regular, warrant: Warrant) -> Step:
    """A step that goes on to give the sequence, under the name g."""
    basis, relations = recurrences(sequence)
    lines = [
        f"`{written(_term(left))} == {_combination(factors, basis)}`" for left, factors in relations
    ]
    firsts = sorted({r for _, r in basis})
    start = ", ".join(f"`g({r}) == {decimal(sequence(r))}`" for r in firsts)
    start = f" It starts with {start}." if start else ""
    if len(lines) <= _MOST_IN_THE_TEXT:
        return Step(f"{text} For all `n >= 0`: {', '.join(lines)}.{start}", warrant)
    more = f"{text} It obeys {len(lines)} recurrences, for all `n >= 0`.{start}"
    return Step(more, warrant, details=tuple(lines))


def by_invariants(opening: str, sequence: Regular, found: Invariants, start: int) -> list[Step]:
    """The proof that the sequence is never negative from `start` on."""
    if found.zero_before:
        opening = f"{opening} For `n < {found.zero_before}` let it be 0."
        sequence, start = sequence * at_least(found.zero_before), 0
    rows = [row for row in found.rows if any(row[1:])]
    if not rows:
        text = f"{opening} It is constant from `n == {found.first}` on, and never negative."
        return [Step(text, BY_LINEAR_ALGEBRA)]

    listed = ", ".join(
        f"({i}) `{_combination(row[1:], found.terms, row[0])} >= 0`"
        for i, row in enumerate(rows, 1)
    )
    first = found.first
    small = f"`g(n) >= 0` for `{start} <= n < {first}`, and " if start < first else ""
    return [
        with_recurrences(f"{opening} It is 2-regular.", sequence, BY_LINEAR_ALGEBRA),
        Step(
            f"We have {small}for `{first} <= n < {2 * first}`: {listed}.",
            Checked("exact arithmetic"),
        ),
        Step(
            f"For `n >= {first}`, each left side at `2*n` and at `2*n + 1` is a sum of left sides "
            "at `n` and of a constant, with no negative factor; and so is `g(n)`.",
            INDUCTION_ON_DIGITS,
            details=tuple(_certificate(found, rows)),
        ),
    ]


def _certificate(found: Invariants, rows: list[Row]) -> Iterator[str]:
    """Each sum, found anew from the rows as they are printed."""
    one = (1, *[0] * len(found.terms))
    labels = {row: [Call(f"I{i}", (N,))] for i, row in enumerate(rows, 1)}
    labels[one] = []

    def as_sum(target: fmpq_mat) -> str:
        whole, below = target.numer_denom()
        if (factors := in_cone(tuple(map(int, whole.entries())), list(labels))) is None:
            raise AssertionError("the invariants of an inequality do not prove themselves")
        return written(sum_node((from_flint(c / below), labels[row]) for row, c in factors.items()))

    yield "`I1(n)`, `I2(n)`, ... are the left sides of the numbered inequalities."
    yield f"`g(n) == {as_sum(found.goal)}`"
    for i, row in enumerate(rows, 1):
        for argument, step in zip(("2*n", "2*n + 1"), found.steps, strict=True):
            yield f"`I{i}({argument}) == {as_sum(fmpq_mat([row]) * step)}`"
