"""Weaken a query to one about real numbers alone, which z3 can decide despite its products.

Each term that is not plain arithmetic becomes a real unknown, and each equation between other
things an unknown truth. Thus `f(x)*f(x) < 0` becomes `u*u < 0`. Any solution of the query gives one
of the new query, so if that has none, neither has the first.
"""

from typing import TYPE_CHECKING

from proofs.smt.truth_terms import assertions

if TYPE_CHECKING:
    import z3

_LONGEST_COMMENT = 200  # characters; it only tells a reader which term an unknown stands for


class _Relaxation:
    """The terms of one query, written anew."""

    def __init__(self) -> None:
        import z3

        self.declarations: list[str] = []
        self._written: dict[int, str] = {}
        self._arithmetic = {
            z3.Z3_OP_ADD: "+",
            z3.Z3_OP_SUB: "-",
            z3.Z3_OP_UMINUS: "-",
            z3.Z3_OP_MUL: "*",
            z3.Z3_OP_DIV: "/",
            z3.Z3_OP_ITE: "ite",
            z3.Z3_OP_EQ: "=",
            z3.Z3_OP_LT: "<",
            z3.Z3_OP_LE: "<=",
            z3.Z3_OP_GT: ">",
            z3.Z3_OP_GE: ">=",
            z3.Z3_OP_AND: "and",
            z3.Z3_OP_OR: "or",
            z3.Z3_OP_NOT: "not",
        }

    def written(self, term: "z3.ExprRef") -> str:
        if (key := term.get_id()) not in self._written:
            self._written[key] = self._anew(term)
        return self._written[key]

    def _anew(self, term: "z3.ExprRef") -> str:
        import z3

        kind, parts = term.decl().kind(), term.children()
        if kind in (z3.Z3_OP_TRUE, z3.Z3_OP_FALSE):
            return str(term.sexpr())
        if kind == z3.Z3_OP_ANUM:
            return str(z3.RealVal(term.as_string(), term.ctx).sexpr())
        if kind == z3.Z3_OP_TO_REAL:
            return self.written(parts[0])
        is_plain = all(isinstance(part, z3.ArithRef | z3.BoolRef) for part in parts)
        if kind in self._arithmetic and is_plain:
            return f"({self._arithmetic[kind]} {' '.join(map(self.written, parts))})"
        name = f"u{len(self.declarations)}"
        sort = "Bool" if isinstance(term, z3.BoolRef) else "Real"
        comment = " ".join(term.sexpr().split())[:_LONGEST_COMMENT]
        self.declarations.append(f"(declare-const {name} {sort}) ; {comment}")
        return name


def over_the_reals(script: str) -> str:
    """The weaker query, for a script without quantifiers.

    >>> print(over_the_reals("(declare-const n Int) (assert (= (* 2 (div n 3)) 1))"))
    (declare-const u0 Real) ; (div n 3)
    (assert (= (* 2.0 u0) 1.0))
    """
    import z3

    relaxation, asserted = _Relaxation(), z3.parse_smt2_string(script, ctx=z3.Context())
    truths = [relaxation.written(truth) for truth in asserted]
    return "\n".join([*relaxation.declarations, *assertions(*truths)])
