"""The paper's statements checked and proved by machine, and the same for your own conjectures.

A verdict is "proved" (for all n, by an argument that the machine checked), "holds" (checked in a
stated range, nothing more) or "refuted" (with a counterexample, the smallest unless it says so).

>>> from proofs import conjecture
>>> conjecture("count_min_colless(n) == count_min_sackin(n)").counterexample.n
12
"""

from combinatorics.lazy import on_demand
from proofs.audit.auditing import audit  # now, so that the function hides the folder of its name

_HOMES = {
    ".paper.verification": "verify statements Report",
    ".conjectures.settling": "conjecture Interrupted",
    ".conjectures.verdict": "Verdict",
    ".conjectures.confirm": "Counterexample",
    ".conjectures.balance": "balance Balance",
    ".conjectures.derivation": "derive",
    ".provers.two_regular.near_powers": "Derivation",
    ".sheets.sheet": "facts Sheet",
    ".sheets.fact": "Fact",
    ".audit.auditing": audit.__name__,
    ".audit.findings": "Finding",
}
__all__, __getattr__, __dir__ = on_demand(__name__, _HOMES)
