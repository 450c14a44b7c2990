"""The paper's statements checked and proved by machine, and the same for your own conjectures.

A verdict is "proved" (for all n, by an argument that the machine checked), "holds" (checked in a
stated range, nothing more) or "refuted" (with a counterexample, the smallest unless it says so).

>>> conjecture("count_min_colless(n) == count_min_sackin(n)").counterexample.n
12
"""

from proofs.audit.auditing import audit
from proofs.audit.findings import Finding
from proofs.conjectures.balance import Balance, balance
from proofs.conjectures.confirm import Counterexample
from proofs.conjectures.derivation import derive
from proofs.conjectures.search import Interrupted, conjecture
from proofs.conjectures.verdict import Verdict
from proofs.paper.verification import Report, statements, verify
from proofs.provers.two_regular.near_powers import Derivation
from proofs.sheets.fact import Fact
from proofs.sheets.sheet import Sheet, facts

__all__ = [  # noqa: RUF022
    "verify", "statements", "Report",
    "conjecture", "Verdict", "Counterexample", "Interrupted",
    "balance", "Balance", "derive", "Derivation",
    "facts", "Sheet", "Fact",
    "audit", "Finding",
]  # fmt: skip
