"""What `conjecture` returns, and the same in words.

The verdict is "proved" for all n, "holds" in a stated range, or "refuted" with a counterexample.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from combinatorics.exact.numbers import brief, decimal
from combinatorics.indices.fold import Fold
from combinatorics.language import Defined, Node, reached, written
from combinatorics.trees.tree import Tree
from proofs.conjectures.confirm import Counterexample
from proofs.core.argument import Argument, Step, VerdictName
from proofs.core.warrants import DEFINITION
from proofs.render import documents
from sequences.known.entries import ENTRIES
from sequences.known.own_definitions import OWN_DEFINITIONS


@dataclass(frozen=True)
class Verdict:
    """A claim is "proved" for all n >= start, "holds" for start..checked_to, or is "refuted".

    `checked_to` is the last n up to which no case fails. A `proof` names the statements of
    `verify` that it `rests_on`. `assumes` has a line for each A-number that stands for a formula
    of ours. `cites` is empty, as no proof cites a theorem. If the plain evaluator could try the
    proved claim at no n, `trusted` says so.

    A claim that holds in the range asked for may be known to fail `beyond` it. `stopped_at` says
    where the nearest attempt at a proof stopped, and `timed_out` that the timeout cut work short.
    `crashed` says how the process of the provers ended, if it did so unasked.
    In a claim on k alone, that is the `variable` which `start` and the other fields speak of.
    A claim on trees is `about` "rooted binary trees", and says nothing of others.
    """

    claim: str
    verdict: VerdictName
    start: int
    checked_to: int
    method: str
    rests_on: tuple[str, ...] = ()
    counterexample: Counterexample | None = None
    assumes: tuple[str, ...] = ()
    proof: Argument | None = field(default=None, repr=False, compare=False)
    beyond: Counterexample | None = None
    trusted: str | None = None
    stopped_at: str | None = None
    timed_out: bool = False
    variable: str = "n"
    cites: tuple[str, ...] = ()
    about: str | None = None
    crashed: str | None = None

    def __str__(self) -> str:
        return "\n".join([repr(self), *documents.subject(self.about)])

    def explain(self, form: str = "text") -> str:
        """The claim with its proof, or with what is known in place of one.

        `form` is "text", "markdown" or "latex"; the last needs the package amsmath.
        """
        form = documents.format_named(form)
        statement = f"For all `{self.variable} >= {brief(self.start)}`: `{self.claim}`."
        if self.proof:
            blocks = [documents.render(statement, self.proof, form, about=self.about)]
        else:
            blocks = [documents.paragraph(statement, form, "Claim.")]
            blocks += documents.subject(self.about, form)
            blocks += [documents.paragraph(self._finding(), form, f"{self.verdict.title()}.")]
        blocks += [documents.paragraph(f"{x}.", form, "Assumed:") for x in self.assumes]
        if self.trusted:
            blocks.append(documents.paragraph(f"{self.trusted}.", form, "Trusted:"))
        if self.stopped_at and self.verdict == "holds" and not self.beyond:
            blocks.append(documents.paragraph(self.stopped_at, form, "The nearest attempt."))
        return "\n\n".join(blocks)

    def _finding(self) -> str:
        n = self.variable
        span = f"`{brief(self.start)} <= {n} <= {brief(self.checked_to)}`"
        if self.beyond:
            return f"It is true for {span}, but fails at `{n} == {brief(self.beyond.n)}`."
        if not (found := self.counterexample):
            return f"No proof was found. It was checked for {span}, by {self.method}."
        place = f"`{n} == {brief(found.n)}`"
        if found.k is not None and n != "k":
            place += f" and `k == {brief(found.k)}`"
        if values := dict(zip("TU", found.trees, strict=False)) | found.values:
            sides = (f"`{side}` is {_shown(value)}" for side, value in values.items())
            place += f", where {', '.join(sides)}"
        least = f"That is the least such `{n}`" if found.least else f"A smaller `{n}` may fail too"
        return f"It fails at {place}. {least}. This was confirmed by {found.confirmed_by}."


def _shown(value: object) -> str:
    if isinstance(value, Tree):
        return value.newick().removesuffix(";") if value.leaves <= 1000 else repr(value)
    return decimal(value)


def assumptions(claim: Node) -> tuple[str, ...]:
    """The A-numbers that are not built from their entries' own definitions."""
    used = (x for x in reached(claim.functions()) if x.name in ENTRIES and type(x) is not Defined)
    return tuple(
        f"{x.name} is by definition {ENTRIES[x.name].formula} here; that the entry agrees is "
        "checked on its first terms only"
        for x in used
        if x.name not in OWN_DEFINITIONS
    )


def _definitions(claim: Node) -> Iterator[str]:
    for used in reached(claim.functions()):
        if isinstance(used, Fold) and used.toll_node:
            yield f"`{used.name}` is the sum of `{written(used.toll_node)}` over all splits"
        elif isinstance(used, Fold) and not used.name.startswith("["):
            yield f"`{used.name}(T) == ({written(used.body)})`"
        elif type(used) is Defined:
            yield f"`{used.name}({', '.join(used.parameters)}) == ({written(used.body)})`"


def with_notation(proof: Argument, claim: Node, variable: str) -> Argument:
    """The proof, opening with the definitions of the indices and sequences that it is about."""
    sentences = []
    if variable != "n":
        sentences.append(f"Write `n` for `{variable}`.")
    if any(isinstance(used, Fold) for used in reached(claim.functions())):
        sentences.append(
            "A tree `T` with `n` leaves splits into `L` and `R`, with `a >= b` leaves."
        )
    if definitions := list(_definitions(claim)):
        sentences.append(f"By definition, {'; '.join(definitions)}.")
    if not sentences:
        return proof
    return proof._replace(steps=(Step(" ".join(sentences), DEFINITION), *proof.steps))
