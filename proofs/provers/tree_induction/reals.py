"""A query weakened to one about real numbers alone, which z3 can decide despite its products.

Each term that is not plain arithmetic becomes a real unknown, and each equation between trees an
unknown truth. Any solution of the query is one of the new, so if that has none, neither has it.
"""

import re

from proofs.provers.tree_induction.formulas import ASIDE

_KEPT = ("+", "-", "*", "/", "ite", "and", "or", "not", "=", "<", "<=", ">", ">=", "assert")
_TREE = re.compile(r"\(declare-fun (\S+) \(.*\) Tree\)")


def over_the_reals(script: str) -> str:
    """Takes a script of `Theory`, and leaves out its asides."""
    trees, unknowns = set(_TREE.findall(script)), dict[str, tuple[str, str]]()

    def unknown(term: str, sort: str) -> str:
        return unknowns.setdefault(term, (f"u{len(unknowns)}", sort))[0]

    def rewritten(line: str) -> str:
        stack: list[list[tuple[str, str]]] = [[]]  # each piece as it was, and anew; "" for a tree
        for token in re.findall(r"[()]|[^\s()]+", line):
            if token == "(":
                stack.append([])
            elif token == ")":
                (head, _), *args = stack.pop()
                stack[-1].append(applied(head, args))
            elif not stack[-1] or token in ("true", "false") or token[0].isdigit():
                stack[-1].append((token, token + ".0" * token.isdigit()))
            else:
                stack[-1].append((token, "" if token in trees else unknown(token, "Real")))
        return stack[0][0][1]

    def applied(head: str, args: list[tuple[str, str]]) -> tuple[str, str]:
        old, new = (f"({head} {' '.join(side)})" for side in zip(*args, strict=True))
        if head in trees or head == "to_real":
            return old, "" if head in trees else args[0][1]
        if head == "=" and not args[0][1]:
            return old, unknown(old, "Bool")
        return old, new if head in _KEPT else unknown(old, "Real")

    lines = (x for x in script.splitlines() if x.startswith("(assert") and ASIDE not in x)
    assertions = list(map(rewritten, lines))
    declared = (
        f"(declare-const {name} {sort}) ; {term[:200]}" for term, (name, sort) in unknowns.items()
    )
    return "\n".join([*declared, *assertions])
