"""One line of a fact sheet."""

from dataclasses import dataclass, field

from proofs.conjectures.confirm import Counterexample
from proofs.core.argument import Argument, VerdictName
from proofs.render.documents import BINARY_TREES

TOPICS = {
    "min": "minimum",
    "max": "maximum",
    "min_trees": "minimal trees",
    "max_trees": "maximal trees",
    "count_min": "number of minima",
    "count_max": "number of maxima",
    "mean_yule": "Yule mean",
    "variance_yule": "Yule variance",
    "mean_uniform": "uniform mean",
    "variance_uniform": "uniform variance",
    "balance": "balance property",
    "relation": "relation",
}


@dataclass(frozen=True)
class Fact:
    """A `claim` on one `topic`, with what `conjecture` makes of it from n = `start`.

    A claim that "holds" was checked up to `checked_to`. If no formula was found, the claim only
    states the first `terms`, from n = 1, and its verdict is about those alone. `define` has
    the definition of a series that the claim needs, and `assumes` what its proof takes on trust.
    """

    topic: str
    claim: str
    start: int
    verdict: VerdictName
    checked_to: int | None
    method: str
    rests_on: tuple[str, ...] = ()
    counterexample: Counterexample | None = None
    terms: tuple[str, ...] = ()
    note: str = ""
    proof: Argument | None = field(default=None, repr=False, compare=False)
    define: tuple[str, ...] = ()
    assumes: tuple[str, ...] = ()
    about: str = BINARY_TREES
