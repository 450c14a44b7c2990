"""Tallies and sweeps that are kept from one question to the next.

So a range of terms costs about as much as its last one.

>>> from combinatorics.indices.table import built_in
>>> tally = tally_of((built_in("height"),), None, Pruning())
>>> tally is tally_of((built_in("height"),), None, Pruning()), in_words(tally)
(True, 'a tally of height for each size')
"""

from functools import lru_cache

from combinatorics.counting.models import Model
from combinatorics.counting.tallies.sweep import Sweep
from combinatorics.counting.tallies.tally import Pruning, Tally
from combinatorics.counting.tallies.validity import read_in
from combinatorics.indices.fold import LEAST, Fold

sweep_of = lru_cache(maxsize=8)(Sweep)
_tallies: dict[object, Tally] = {}


def tally_of(folds: tuple[Fold, ...], model: Model | None, pruning: Pruning) -> Tally:
    """A tally that is kept for later questions. One with a higher cap serves as well."""
    key = folds, model, pruning._replace(cap=0)
    tally = _tallies.pop(key, None)
    if tally is None or tally.pruning.cap < pruning.cap:
        room = abs(tally.pruning.cap) // 2 if tally else 0
        tally = Tally(folds, model, pruning._replace(cap=pruning.cap + room))
    _tallies[key] = tally
    if len(_tallies) > 24:
        del _tallies[next(iter(_tallies))]
    return tally


def in_words(tally: Tally) -> str:
    """The method, for `--explain`."""
    pruning = tally.pruning
    names = ", ".join(fold.name for fold in tally.folds) or "the trees"
    notes = [f"a tally of {names} for each size"]
    if pruning.parts:
        notes.append("over the optimal splits alone")
    if pruning.exponent:
        notes.append(f"{pruning.exponent.name} as the exponent of a polynomial")
    if best := pruning.best:
        kept = f"only the {'least' if best.sign == LEAST else 'greatest'} {best.fold.name} kept"
        notes.append(
            f"{kept}, on its convex hull over {best.against.name}" if best.against else kept
        )
    if pruning.capped or read_in(pruning.keep):
        notes.append("without subtrees that rule out the condition")
    return "; ".join(notes)
