"""Resolve a reading in the names of its entry, once for each meaning that the grammar allows.

`1/2n` has two meanings, and so has `[n/2]`. The grammar refuses to choose, and offers both texts.
Here each is followed up, so that the terms can tell which the author meant.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from combinatorics.errors import InputError
from combinatorics.language import (
    TRUE,
    Call,
    Coefficient,
    Function,
    Node,
    Relation,
    TwoReadings,
    parse_claim,
    reached,
    resolved,
    written,
)
from proofs.audit.audited_entry import AuditedEntry, EntryNames, OwnTerms
from proofs.audit.judging.conventions import with_ends
from proofs.audit.judging.readings import Reading
from proofs.audit.reading.phrases import cut
from sequences.known.listed import Listed

_CHOICES = 3  # doubtful places in one statement whose meanings are tried in all combinations


@dataclass(frozen=True)
class Resolved:
    """A reading whose names have their meanings; `terms` is the meaning of a."""

    reading: Reading
    relation: Node
    condition: Node
    variables: tuple[str, ...]
    terms: OwnTerms

    @property
    def claim(self) -> str:
        """The statement in our language."""
        if self.reading.equation:
            return self.reading.equation
        relation, condition = written(self.relation), written(self.condition)
        return relation if self.condition == TRUE else f"{relation} for {condition}"

    @property
    def functions(self) -> list[Function]:
        return reached([*self.relation.functions(), *self.condition.functions()])

    @property
    def uses_other_terms(self) -> bool:
        """Whether it needs another entry of which only terms are known."""
        return any(isinstance(x, Listed) and x is not self.terms for x in self.functions)


def _free_letters(*nodes: Node) -> list[str]:
    """The variables, n first. A name that is only called is no variable."""
    free = {name for node in nodes for name in node.names}
    names = {name for name in free if len(name) == 1 and name.islower() and name != "a"}
    pairs = {name for name in free if len(name) == 2}
    names |= {x for pair in pairs if set(pair) <= {*names, "n", "k"} for x in pair}
    return sorted(names, key=lambda name: (name != "n", name))


def resolved_reading(
    reading: Reading, subject: AuditedEntry, filler: int | None = None
) -> Resolved:
    terms = OwnTerms(subject)
    terms.filler = filler
    names = EntryNames(subject, terms, reading.definitions)
    relation, condition = parse_claim(reading.text)
    if (ended := with_ends(relation)) != relation:
        note = "a sum without end is cut off past 3n"
        relation, reading = ended, replace(reading.noting(note), guess=note, is_cut_off=True)
    letters = dict.fromkeys(["n", *_free_letters(relation, condition)], "number")
    relation, condition = (resolved(x, letters, names, "truth") for x in (relation, condition))
    variables = tuple(name for name in letters if name in relation.names | condition.names)
    return Resolved(reading, relation, condition, variables, terms)


def _chosen(reading: Reading, error: TwoReadings, choice: int) -> Reading:
    """The reading with one of the two meanings of a doubtful place."""
    text = error.readings[choice]
    meant = error.rewritings[choice].strip()
    if error.source[error.start] == "[":
        meant = "square brackets round down" if choice else "square brackets group"
    note = reading.noting(meant).note
    if error.source != reading.text:
        definitions = tuple(text if x.strip() == error.source else x for x in reading.definitions)
        if definitions == reading.definitions:
            raise error
        return replace(reading, definitions=definitions, note=note)
    relation, _, conditions = text.partition(" for ") if reading.conditions else (text, "", "")
    equation = reading.equation and _equation_in(relation)
    ranges = (conditions,) if conditions else ()
    return replace(reading, relation=relation, conditions=ranges, note=note, equation=equation)


def _equation_in(relation: str) -> str:
    return " = ".join(side[side.find("] (") + 2 :] for side in cut(relation, "=")[::2])


def in_all_ways(reading: Reading, subject: AuditedEntry) -> list[Resolved]:
    """The reading resolved, once for each meaning of its doubtful places. Errors are raised."""
    with suppress(TwoReadings):
        return [resolved_reading(reading, subject)]
    found: dict[Reading, Resolved] = {}
    errors = []
    for choices in product((0, 1), repeat=_CHOICES):
        current = reading
        for choice in (*choices, *[choices[-1]] * 20):
            try:
                if current not in found:
                    found[current] = resolved_reading(current, subject)
                break
            except TwoReadings as error:
                current = _chosen(current, error, choice)
            except InputError as error:
                errors.append(error)
                break
    if not found:
        raise errors[0] if errors else InputError("too many places of it have two readings")
    return list(found.values())


def unexplained(resolved: Resolved) -> list[str]:
    """The variables, other than n, that neither choose a term nor are tied to those that do."""
    calls = [x for x in resolved.relation.walk() if isinstance(x, Call)]
    known = {"n"}.union(*(x.names for x in calls if x.function is resolved.terms))
    if any(isinstance(x, Coefficient) for x in resolved.relation.walk()):
        known.add("k")
    for node in resolved.condition.walk():
        if isinstance(node, Relation) and (node.signs == ("==",) or len(node.signs) > 1):
            known |= node.names if node.names & known else set()
    return [
        name for name in resolved.variables if name not in known and name in resolved.relation.names
    ]
