"""Claims for the provers: true ones, nearly true ones, and ones that fail only at a late n.

Each starts from a theorem of a kind that some prover takes, with random parameters. It is then
spoilt: a number or a sign is changed, or a term is added that vanishes before some late n, or has
a pole there. Other claims are put together from random formulas.

>>> claim = spoilt(Theorem("sum(i for i in range(n))", "==", "binomial(n, 2)"), Random(0))
>>> claim.text.startswith("sum(i for i in range(n))")
True
"""

import re
from random import Random
from typing import NamedTuple

from fuzz.random_formulas import COMMON_INDICES, SPECIAL_TREES, Grammar, InScope


class Theorem(NamedTuple):
    """`left sign right` for all n >= start. P and Q stand for small positive whole numbers."""

    left: str
    sign: str
    right: str
    define: str = ""
    start: int = 1
    range_of_k: str = ""


class RandomClaim(NamedTuple):
    """It is worth trying at the `late` n too. If it `is_false`, that is so by construction."""

    text: str
    define: tuple[str, ...]
    start: int
    late: tuple[int, ...] = ()
    is_false: bool = False


_HALVING = "f(n) = 0 if n < 2 else f(n//2) + f(n - n//2) + "
_PRODUCT_OF_HALVES = "f(n) = 1 if n < 2 else f(n//2)*f(n - n//2)*"
_SYLVESTER = "f(n) = P + 1 if n == 0 else f(n - 1)^2 - f(n - 1) + 1"
_FIBONACCI = "f(0) = 0; f(1) = 1; f(n) = P*f(n - 1) + Q*f(n - 2)"
_STRAHLER = "s(T) = 0 if n == 1 else max(s(L), s(R)) + (s(L) == s(R))"
THEOREMS = {
    "closed forms": [
        Theorem("sum(P*i + Q for i in range(n))", "==", "P*binomial(n, 2) + Q*n"),
        Theorem("Sum_{i=0..n} (P + 1)^i", "==", "((P + 1)^(n + 1) - 1)/P"),
        Theorem("sum(harmonic(i) for i in range(n))", "==", "n*harmonic(n) - n"),
        Theorem("sum((n + i)//(P + 1) for i in range(P + 1))", "==", "n"),
        Theorem("factorial(n + P)", ">=", "2^(n + P - 1)"),
        Theorem("log2(n^P*Q)", "==", "P*log2(n) + log2(Q)"),
        Theorem("mean_yule_f(n)", "==", "P*2*n*(harmonic(n) - 1) + Q*(n - 1)", "f=P*n + Q"),
        Theorem("mean_uniform_cherries(n)", "==", "n*(n - 1)/(2*(2*n - 3))", start=2),
        Theorem("variance_yule_cherries(n)", "==", "2*n/45", start=5),
    ],
    "binary digits": [
        Theorem("popcount(2^P*n + 1)", "==", "popcount(n) + 1"),
        Theorem("f(n)", "==", "P*(n*ceil_log2(n) - 2^ceil_log2(n) + n)", _HALVING + "P*n"),
        Theorem("f(n)", "==", "P*min_colless(n)", _HALVING + "P*(n % 2)"),
        Theorem("valuation(n, 2)", "==", "popcount(n - 1) - popcount(n) + 1"),
        Theorem("floor(log2(2^P*n))", "==", "floor_log2(n) + P"),
        Theorem("min_colless(n)", "<", "2^ceil_log2(n)/2"),
        Theorem("max_nb(n)", "==", "A000788(n - 1)"),
        Theorem("min_sackin(2^n + 1)", "==", "n*2^n + n + 2"),
        Theorem("sum(binomial(n, i) % 2 for i in range(n + 1))", "==", "2^popcount(n)"),
        Theorem("a(n)", "==", "P*wt(n)", "a(0) = 0; a(2n) = a(n); a(2n+1) = a(n) + P"),
        Theorem("sum(binomial(2n, i) % 2 for i in range(2n + 1))", "==", "2^popcount(n)"),
        Theorem("sum(P*(n//2^i) for i in range(1, n + 1))", "==", "P*(n - popcount(n))"),
        Theorem("sum(n//2^i % 2 for i in range(floor_log2(n) + P))", "==", "popcount(n)"),
        Theorem("([x^n] A(x))", "==", "P^popcount(n)", "A(x) = (1 + P*x)*A(x^2); A(0) = 1"),
        Theorem("([x^n] Product_{i>=0} (1 - P*x^(2^i)))", "==", "(-P)^popcount(n)"),
        Theorem("([x^n] Sum_{i>=0} P*x^(2^i)/(1 - x^(2^i)))", "==", "P*valuation(2*n, 2)"),
        Theorem("f(n) % 2", "==", "n % 2", "f(n) = n if n < 2 else f(n//2)^2 + f(n//2) + 2*P + n"),
        Theorem("valuation(2^P*factorial(n), 2)", "==", "n - popcount(n) + P"),
        Theorem("valuation(f(n), 2)", "==", "n - 1", _PRODUCT_OF_HALVES + "(4*P + 2)"),
        Theorem("f(n)", "==", "2^(n - 1)", _PRODUCT_OF_HALVES + "2"),
    ],
    "trees": [
        Theorem("f(T)", "==", "P*sackin(T) - Q*colless(T)", "f=P*n - Q*(a - b)"),
        Theorem("sackin(T)", "<=", "(n - 1)*(n + 2)/2"),
        Theorem("2^height(T)", ">=", "n"),
        Theorem("2^s(T)", "<=", "n", _STRAHLER),
        Theorem("2*cherries(T)", "<=", "n"),
        Theorem("f(T)", ">=", "f(mb(n))", "f=(a - b)^2 + P*n^2"),
        Theorem("f(T)", ">=", "f(gfb(n))", "f=P*log2(n + Q)"),
        Theorem("f(T)", "<=", "f(gfb(n))", "f=P/(n + Q)"),
        Theorem("b2(T)", "<=", "average_depth(T)"),
        Theorem("colless(T) - colless(U)", "<=", "binomial(n - 1, 2)"),
        Theorem("f(T)", "<", "2^n", "f(T) = 0 if n == 1 else (f(L) + 1)*(f(R) + 1)"),
    ],
    "extremes": [
        Theorem("max_f(n)", "==", "P*binomial(n - 1, 2) + Q*(n - 1)", "f=P*(a - b) + Q"),
        Theorem("min_height(n)", "==", "ceil_log2(n)"),
        Theorem("count_max_f(n)", "==", "1", "f=P*a^2"),
        Theorem("max((P + 1)^height(T) for T in shapes(n))", "==", "(P + 1)^(n - 1)"),
        Theorem(
            "max(sackin(T) for T in shapes(n) if T != caterpillar(n))",
            "==",
            "max_sackin(n) - 1",
            start=4,
        ),
        Theorem("variance_yule_f(n)", "==", "P^2*variance_yule_nb(n)", "f=P*b + Q"),
        Theorem("mean_shapes_sackin(n)", "<=", "max_sackin(n)"),
        Theorem(
            "f(n)",
            "==",
            "P*min_sackin(n)",
            "f(n) = 0 if n < 2 else P*n + min(f(i) + f(n - i) for i in range(1, n))",
        ),
    ],
    "counts of trees": [
        Theorem("count(T for T in ordered(n))", "==", "catalan(n - 1)"),
        Theorem("count(T for T in shapes(n) if cherries(T) == 2)", "==", "(n - 2)^2//4", start=4),
        Theorem("count(T for T in shapes(n) if height(T) == n - 2)", "==", "n - 3", start=3),
        Theorem("count(T for T in ordered(n) if cherries(T) == 1)", "==", "2^(n - 2)", start=2),
        Theorem("count(T for T in labelled(n) if cherries(T) == 1)", "==", "n!/2", start=2),
        Theorem("count(T for T in ordered(n) if height(T) <= P)", "==", "0", start=17),
        Theorem("count(T for T in ordered(n) if s(T) <= 1)", "==", "2^(n - 2)", _STRAHLER, 2),
        Theorem("sum(cherries(T) for T in ordered(n))", "==", "binomial(2n - 4, n - 2)", start=2),
        Theorem(
            "count(T for T in shapes(n))", "==", "[x^n] A(x)", "A(x) = x + (A(x)^2 + A(x^2))/2"
        ),
    ],
    "series and recurrences": [
        Theorem("([x^n] x/(1 - P*x - Q*x^2))", "==", "f(n)", _FIBONACCI),
        Theorem("f(n + 1)*f(n - 1) - f(n)^2", "==", "-(-Q)^(n - 1)", _FIBONACCI),
        Theorem("([x^n] 1/(1 - P*x)^Q)", "==", "binomial(n + Q - 1, n)*P^n"),
        Theorem("([x^n] 1/sqrt(1 - 4*P*x))", "==", "C(2n, n)*P^n"),
        Theorem("n!*([x^n] exp(P*x)*(1 + x))", "==", "P^n + n*P^(n - 1)"),
        Theorem("([x^n] A(x))", "==", "P^(n - 1)*catalan(n - 1)", "A(x) = x + P*A(x)^2"),
        Theorem("([x^n] Sum_{i>=0} x^(2^i)/(1 - x))", "==", "floor_log2(n) + 1"),
        Theorem("Sum_{i=0..n} C(n, i)*P^i", "==", "(P + 1)^n"),
        Theorem("Sum_{i=0..n} C(n, i)*C(n + P, i)", "==", "C(2n + P, n)"),
        Theorem("sum(catalan(i)*catalan(n - i) for i in range(n + 1))", "==", "catalan(n + 1)"),
        Theorem("f(n)", "==", "P*n!", "f(0) = P; f(n) = n*f(n - 1)"),
        Theorem("f(n)", ">=", "n", "f(0) = P; f(n) = f(n - 1)^2 + Q"),
        Theorem("f(n)", "==", "1 + P*product(f(i) for i in range(n))", _SYLVESTER),
        Theorem("sum(1/f(i) for i in range(n))", "==", "1/P - 1/(f(n) - 1)", _SYLVESTER),
        Theorem("f(n)^2", ">", "P", "f(n) = P + 1 if n == 0 else (f(n - 1) + P/f(n - 1))/2"),
        Theorem("A000045(n + P)", ">=", "n - 1"),
    ],
    "two variables": [
        Theorem("C(n, k)", "==", "C(n - 1, k) + C(n - 1, k - 1)", range_of_k="1 <= k <= n"),
        Theorem("P*k*(n - k)", "<=", "P*n^2/4", range_of_k="0 <= k <= n"),
        Theorem("popcount(n + k)", "<=", "popcount(n) + popcount(k)", range_of_k="0 <= k <= n"),
        Theorem(
            "min_sackin(k) + min_sackin(n - k) + n", ">=", "min_sackin(n)", range_of_k="1 <= k < n"
        ),
        Theorem("sackin(T)", ">=", "k*(height(T) >= k)", range_of_k="0 <= k <= n"),
    ],
}
_LATE = (9, 13, 17, 31, 40, 64, 97, 255, 1000, 4097, 10**6, 2**40 + 1, 10**30)
# Each is 0 before n = N, and at N it is positive.
_LATE_TERMS = (
    *("(n == N)", "(n >= N)", "n//N", "max(n - N + 1, 0)", "binomial(n, N)", "(n % N == 0)"),
    *("(n == N)*10^-200", "count(j for j in range(3) if n + j == N + 2 and j == 2)"),
    *("([x^n] x^N/(1 - x))", "floor_log2(1 + n//N)"),
)
# Each is 0 where it is defined, and is not defined at n = N.
_LATE_POLES = (
    *("0/(n - N)", "((n - N)/(n - N) - 1)", "0*floor_log2(abs(n - N))", "0*isqrt(N - 1 - n)"),
    *("0*factorial(N - 1 - n)", "(1/(n - N))^0 - 1", "0*2^(1/2 if n == N else 1)"),
    *("0*(log2(3)*log2(2 + (n == N)))", "0*min_sackin(abs(n - N))", "binomial(1/(n - N), -1)"),
    *("0*max(j for j in range(abs(n - N)))", "(n % (n - N) - n % (n - N))"),
)


def with_parameters(theorem: Theorem, chance: Random) -> Theorem:
    values = {letter: str(chance.randint(1, 4)) for letter in "PQ"}
    left, right, define = (
        re.sub(r"\b[PQ]\b", lambda letter: values[letter[0]], text)
        for text in (theorem.left, theorem.right, theorem.define)
    )
    return theorem._replace(left=left, right=right, define=define)


def as_claim(theorem: Theorem) -> RandomClaim:
    text = f"{theorem.left} {theorem.sign} {theorem.right}"
    if theorem.range_of_k:
        text += f" for {theorem.range_of_k}"
    return RandomClaim(text, (theorem.define,) if theorem.define else (), theorem.start)


def _with_another_number(text: str, chance: Random) -> str:
    if not (numbers := list(re.finditer(r"(?<![\w.])\d+", text))):
        return text
    found = chance.choice(numbers)
    other = abs(int(found[0]) + chance.choice((-1, 1)))
    return f"{text[: found.start()]}{other}{text[found.end() :]}"


def spoilt(theorem: Theorem, chance: Random) -> RandomClaim:
    """The theorem with one change, which mostly makes it false."""
    late = chance.choice([n for n in _LATE if n > theorem.start])
    way = chance.choice(("term", "term", "pole", "pole", "number", "definition", "sign", "start"))
    if way in ("term", "pole"):
        extra = chance.choice(_LATE_TERMS if way == "term" else _LATE_POLES)
        sign = "-" if theorem.sign[0] == "<" else "+"
        right = f"({theorem.right}) {sign} ({extra.replace('N', str(late))})"
        is_false = way == "pole" or theorem.sign == "=="
        claim = as_claim(theorem._replace(right=right))
        return claim._replace(late=(late, late + 1), is_false=is_false)
    if way == "definition" and theorem.define:
        extra = chance.choice(_LATE_TERMS[:6] + _LATE_POLES[:4]).replace("N", str(late))
        define = chance.choice(
            [f"{theorem.define} + ({extra})", _with_another_number(theorem.define, chance)]
        )
        return as_claim(theorem._replace(define=define))._replace(late=(late, late + 1, 2 * late))
    if way == "sign":
        return as_claim(theorem._replace(sign=chance.choice(("==", "<", ">", "<=", ">=", "!="))))
    if way == "start":
        return as_claim(theorem._replace(start=max(theorem.start - 1, 1)))
    left, right = (_with_another_number(x, chance) for x in (theorem.left, theorem.right))
    return as_claim(chance.choice([theorem._replace(left=left), theorem._replace(right=right)]))


def _from_the_grammar(chance: Random) -> RandomClaim:
    """A claim that is true wherever it is defined, or that is often true for small n."""
    grammar = Grammar(chance)
    scope = InScope(("n",), chance.choice([(), (), ("T",)]))
    x, y = (grammar.number(scope, chance.randint(1, 2)) for _ in range(2))
    index, special = grammar.index().replace("leaves", "na"), grammar.pick(*SPECIAL_TREES)
    sign, other = grammar.pick("<=", ">="), grammar.pick(*COMMON_INDICES)
    late = chance.choice(_LATE)
    text = grammar.pick(
        f"{x} == {x}",
        f"{x} + {y} - {y} == {x}",
        f"{x}*{x} >= 0",
        f"abs({x}) + 1 > 0*{y}",
        f"{x} {sign} {y}",
        f"{x} <= {late}",
        f"n < {chance.randint(5, 13)} or {x} {sign} {y}",
        grammar.truth(scope, 2),
        f"{index}(T) {sign} {index}({special}(n))",
        f"{grammar.rising(f'{index}(T)')} {sign} {grammar.rising(f'{other}(T)')}",
        f"{grammar.pick('min', 'max')}_{index}(n) == {special}_{index}(n)",
        f"count_{grammar.pick('min', 'max')}_{index}(n) == 1",
    )
    return RandomClaim(text, tuple(grammar.define), chance.choice((1, 1, 2, 4)), (late, late + 1))


def random_claim(chance: Random) -> RandomClaim:
    if chance.random() < 0.35:
        return _from_the_grammar(chance)
    kind = chance.choice(sorted(THEOREMS))
    return spoilt(with_parameters(chance.choice(THEOREMS[kind]), chance), chance)
