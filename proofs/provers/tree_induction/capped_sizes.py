"""For every t >= 2, the gfb tree has the least sum of min(clade size, t). z3 checks the proof.

Write t = p + u with p = 2^j and 0 <= u < p. A tree with m <= t leaves has its Sackin index as this
sum, which is at least S(m). Beyond that the least sum is

    F(m) = (j + 1)*m + h(m) - t,    where h(m) counts the i < m with i % p < u.

Call the least sum V(m). The proof shows V(a) + V(b) + min(a + b, t) >= V(a + b) at every split,
with equality at those of the gfb tree. It rests on h(a) + h(b) >= h(a + b).
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

from proofs.core.argument import Step, Unproved
from proofs.core.warrants import BY_Z3, DEFINITION
from proofs.provers.tree_induction.exchange_proofs import GAPS
from proofs.smt.solver import ask

if TYPE_CHECKING:
    from z3 import ArithRef, BoolRef

_DEFINITIONS = (
    "Fix a whole number `t >= 2`, and write `t == p + u` with `p == 2^j` and `0 <= u < p`. Let "
    "`S(m) == (ceil_log2(m) + 1)*m - 2^ceil_log2(m)`, `h(m) == (m//p)*u + min(m % p, u)` and "
    "`F(m) == (j + 1)*m + h(m) - t`. Let `V(m)` be `S(m)` for `m <= t`, and `F(m)` beyond."
)


class _Lemmas:
    """The definitions and the lemmas as z3's terms. Powers and quotients are symbols with facts."""

    def __init__(self) -> None:
        import z3

        self._z3: Any = z3
        integers = z3.IntSort(z3.Context())
        self.a, self.b, self.i, self.j, self.m, self.u = (z3.Const(x, integers) for x in "abijmu")
        names = "power_of_2", "ceil_log2", "quotient", "remainder"
        functions: Iterable[Callable[[ArithRef], ArithRef]]
        functions = (z3.Function(name, integers, integers) for name in names)
        self.power, self.log, self.quotient, self.remainder = functions
        self.p = self.power(self.j)
        self.t = self.p + self.u

    def all_of(self, *parts: "BoolRef") -> "BoolRef":
        return self._z3.And(*parts)

    def any_of(self, *parts: "BoolRef") -> "BoolRef":
        return self._z3.Or(*parts)

    def implies(self, premise: "BoolRef", conclusion: "BoolRef") -> "BoolRef":
        return self._z3.Implies(premise, conclusion)

    def least(self, x: "ArithRef", y: "ArithRef") -> "ArithRef":
        return self._z3.If(x <= y, x, y)

    # What is taken as given: the definitions of the symbols, and plain properties of powers.
    def setting(self) -> "BoolRef":
        return self.all_of(self.j >= 1, self.p >= 2, self.u >= 0, self.u < self.p)

    def of_log(self, m: "ArithRef") -> "BoolRef":
        power = self.power(self.log(m))
        return self.implies(m >= 1, self.all_of(self.log(m) >= 0, m <= power, power < 2 * m))

    def of_division(self, m: "ArithRef") -> "BoolRef":
        rest = self.remainder(m)
        return self.all_of(m == self.quotient(m) * self.p + rest, rest >= 0, rest < self.p)

    def of_quotient(self, m: "ArithRef", q: "ArithRef") -> "BoolRef":
        """Only one q leaves a remainder in range."""
        rest = m - q * self.p
        is_it = self.all_of(self.quotient(m) == q, self.remainder(m) == rest)
        return self.implies(self.all_of(rest >= 0, rest < self.p), is_it)

    def of_powers(self, x: "ArithRef", y: "ArithRef") -> "BoolRef":
        low, high = self.power(x), self.power(y)
        grows = self.all_of(low >= 1, high >= (y - x + 1) * low)
        doubles = self.implies(y == x + 1, high == 2 * low)
        return self.implies(self.all_of(x >= 0, x <= y), self.all_of(grows, doubles))

    def of_multiples(self, x: "ArithRef") -> "BoolRef":
        """A power of two that is not below p is a multiple of p."""
        power = self.power(x)
        return self.implies(self.all_of(x >= 0, power >= self.p), self.remainder(power) == 0)

    def S(self, m: "ArithRef") -> "ArithRef":
        return (self.log(m) + 1) * m - self.power(self.log(m))

    def h(self, m: "ArithRef") -> "ArithRef":
        return self.quotient(m) * self.u + self.least(self.remainder(m), self.u)

    def F(self, m: "ArithRef") -> "ArithRef":
        return (self.j + 1) * m + self.h(m) - self.t

    def V(self, m: "ArithRef") -> "ArithRef":
        return self._z3.If(m <= self.t, self.S(m), self.F(m))

    def tangent(self, i: "ArithRef", m: "ArithRef") -> "BoolRef":
        line, power = (i + 1) * m - self.power(i), self.power(i)
        touches = self.implies(self.all_of(m <= power, power <= 2 * m), self.S(m) == line)
        return self.implies(self.all_of(i >= 0, m >= 1), self.all_of(self.S(m) >= line, touches))

    def subadditive(self, a: "ArithRef", b: "ArithRef") -> "BoolRef":
        parts, whole = self.h(a) + self.h(b), self.h(a + b)
        is_multiple = self.any_of(self.remainder(a) == 0, self.remainder(b) == 0)
        return self.all_of(parts >= whole, self.implies(is_multiple, parts == whole))

    def at_first(self, m: "ArithRef") -> "BoolRef":
        p, u = self.p, self.u
        first = self.implies(self.all_of(m >= 0, m <= p), self.h(m) == self.least(m, u))
        second = self.implies(
            self.all_of(m >= p, m <= 2 * p), self.h(m) == u + self.least(m - p, u)
        )
        return self.all_of(first, second)

    def above_F(self, m: "ArithRef") -> "BoolRef":
        equal = self.implies(self.all_of(2 * m >= self.p, m >= self.u), self.V(m) == self.F(m))
        return self.implies(m >= 1, self.all_of(self.V(m) >= self.F(m), equal))

    def is_gfb_split(self) -> "BoolRef":
        a, b, power = self.a, self.b, self.power(self.log(self.a + self.b))
        is_between = self.all_of(power <= 4 * b, 2 * a <= power)
        return self.all_of(is_between, self.any_of(4 * b == power, 2 * a == power))

    def step(self, text: str, statement: "BoolRef", *given: "BoolRef") -> Step:
        about = f"capped clade sizes: {text.replace('`', '')}"
        queries = []
        for needed, formulas in (("unsat", [self._z3.Not(statement)]), ("sat", [self.j == 1])):
            solver = self._z3.Solver(ctx=statement.ctx)
            solver.add(self.setting(), *given, *formulas)
            answer, query = ask(about, str(solver.sexpr()), needed)
            if answer == "unknown":
                raise Unproved(f"z3 has no answer on {about}")
            if answer != needed:
                raise AssertionError(f"z3 says {answer} of {about}: a bug in treeblocks")
            queries.append(query)
        return Step(text, BY_Z3, tuple(queries))


def _steps(z: _Lemmas) -> Iterator[Step]:
    a, b, i, j, m, n = z.a, z.b, z.i, z.j, z.m, z.a + z.b
    yield Step(_DEFINITIONS, DEFINITION)
    yield z.step(
        "For `i >= 0` and `m >= 1` we have `S(m) >= (i + 1)*m - 2^i`, with equality if "
        "`m <= 2^i <= 2*m`.",
        z.tangent(i, m),
        *(z.of_log(m), z.of_powers(i, z.log(m)), z.of_powers(z.log(m), i)),
    )
    yield z.step(
        "We have `h(a) + h(b) >= h(a + b)`, with equality if `p` divides `a` or `b`.",
        z.subadditive(a, b),
        *map(z.of_division, (a, b)),
        *(z.of_quotient(n, z.quotient(a) + z.quotient(b) + carry) for carry in (0, 1)),
    )
    yield z.step(
        "For `m <= p` we have `h(m) == min(m, u)`, and `h(p + m) == u + min(m, u)`.",
        z.at_first(m),
        *(z.of_quotient(m, m * 0 + q) for q in (0, 1, 2)),
    )
    yield z.step(
        "By the bound on `S` at `i == j` and `i == j + 1`, `V(m) >= F(m)`, with equality if "
        "`2*m >= p` and `m >= u`.",
        z.above_F(m),
        *(z.tangent(j, m), z.tangent(j + 1, m), z.of_powers(j, j + 1), z.at_first(m)),
    )
    top = z.log(n)
    gap = z.V(a) + z.V(b) + z.least(n, z.t) - z.V(n)
    no_gain = z.all_of(gap >= 0, z.implies(z.is_gfb_split(), gap == 0))
    is_split = z.all_of(a >= b, b >= 1)
    halves = z.of_powers(top - 1, top), z.of_powers(top - 2, top - 1), z.power(top * 0) == 1
    yield z.step(
        "Let `G(a, b) == V(a) + V(b) + min(a + b, t) - V(a + b)`. If `a + b <= t`, the bound on "
        "`S` at `i == ceil_log2(a + b) - 1` gives `G(a, b) >= 0`, with equality at the split of "
        "the gfb tree: there `a` and `b` lie between `2^i/2` and `2^i`, and one of them at an end.",
        z.implies(z.all_of(is_split, n <= z.t), no_gain),
        *(z.of_log(n), z.tangent(top - 1, a), z.tangent(top - 1, b), *halves),
    )
    yield z.step(
        "If `a + b > t`, the same follows from `V(m) >= F(m)` and the properties of `h`.",
        z.implies(z.all_of(is_split, n > z.t), no_gain),
        *(z.above_F(a), z.above_F(b), z.subadditive(a, b), *map(z.at_first, (a, b, n))),
        *(z.of_log(n), *halves, z.of_multiples(top - 1), z.of_multiples(top - 2)),
        *(z.of_powers(top - 1, j), z.of_powers(j, top - 1), z.of_powers(j + 1, top - 1)),
        *(z.of_powers(j, j + 1), z.of_powers(top, j), z.of_powers(j, top - 2)),
    )
    yield Step(
        "As `V(1) == 0`, the gfb tree has the least sum of `min(m, t)` over its clade sizes `m`.",
        GAPS,
    )


@cache
def gfb_minimises_capped_sizes() -> tuple[Step, ...]:
    """The steps of the proof, each checked now."""
    return tuple(_steps(_Lemmas()))
