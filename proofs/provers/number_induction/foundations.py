"""Prove that the recurrences of a claim are defined, together with invariants of theirs.

A group is a set of sequences that call each other, and has one strong induction on n. At n, its
members are shown to be defined in their order, and then each invariant to hold. An invariant whose
step fails is dropped, and the others are tried again without it.

A sequence in one argument is to be defined from its first term on. For a triangle, which is a
sequence in two arguments n and k, a few usual domains are tried in turn.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from combinatorics.language import Constant, Function, Node, Variable, written
from proofs.core.argument import Query, Step, Stuck
from proofs.core.warrants import INDUCTION
from proofs.provers.number_induction.encoding import Domain, Invariant, RecurrenceEncoding
from proofs.provers.number_induction.invariant_guesses import LATEST_START
from proofs.provers.number_induction.recurrence_system import RecurrenceSystem, RecursiveSequence
from proofs.provers.shared.plain_values import first_failure
from proofs.provers.shared.tree_formulas import template
from proofs.smt.number_terms import NumberTerm
from proofs.smt.truth_terms import implication

# In these templates x stands for k.
_DOMAINS_OF_TRIANGLES = ("n >= 0", "n >= 0 and x >= 0", "0 <= x <= n", "1 <= x <= n", "0 <= x < n")
_UNFOLDINGS = 2  # rounds of stating the recurrence at the calls that have occurred
# An invariant may start LATEST_START places late, and the step looks back a few places more.
_BASE_CASES = LATEST_START + 3
_Queries = tuple[Query, ...]


class Foundations(NamedTuple):
    """What is proved so far of the sequences, and the `steps` that say so."""

    domains: dict[Function, Domain]
    invariants: list[Invariant]
    steps: list[Step]


class _GroupInduction:
    def __init__(
        self,
        system: RecurrenceSystem,
        group: Sequence[RecursiveSequence],
        known: Foundations,
        region: str,
        base_cases: int,
    ) -> None:
        self._system, self._group, self._known = system, group, known
        # A row of a triangle may have no end, so it is no base case: the step covers every n.
        has_triangle = any(member.is_triangle for member in group)
        sequences = [system.recurrences[function] for function in known.domains]
        latest = max(member.first for member in (*sequences, *group))
        self.step_from = min(x.first for x in group) if has_triangle else latest + base_cases
        self.domains = known.domains | {
            x.function: Domain(_condition(x, region), True) for x in group
        }
        while fractional := [x.function for x in group if self._is_wrongly_whole(x)]:
            self.domains |= {f: self.domains[f]._replace(is_whole=False) for f in fractional}

    def _is_wrongly_whole(self, member: RecursiveSequence) -> bool:
        """Whether it is taken to be whole, though its first terms or its rule may not be."""
        if not self.domains[member.function].is_whole:
            return False
        query = RecurrenceEncoding(self._system, self.domains)
        if member.is_triangle:
            args = tuple(map(query.integer, member.function.parameters))
        else:
            args = (query.natural("n") + member.first,)
        return not query.right_side(member, args)[0].is_whole or any(x % 1 for x in member.terms)

    def _query(
        self, defined_at_n: Collection[RecursiveSequence]
    ) -> tuple[RecurrenceEncoding, NumberTerm]:
        """A query for the step, and its n. The other members are known only below n."""
        query = RecurrenceEncoding(self._system, self.domains)
        n = query.natural("n") + self.step_from
        query.horizon = {x.function: n if x in defined_at_n else n - 1 for x in self._group}
        return query, n

    def base_is_evaluated(self) -> bool:
        listed = (x.is_triangle or x.first + len(x.terms) >= self.step_from for x in self._group)
        return all(listed)

    def step_of_definition(self, place: int, invariants: Sequence[Invariant]) -> _Queries | None:
        """The queries, perhaps none, which show that a member is defined at n. None if z3 fails."""
        member, (query, n) = self._group[place], self._query(self._group[:place])
        args = (n, query.integer("k")) if member.is_triangle else (n,)
        wanted = implication(
            query.in_domain(member.function, args), query.right_side(member, args)[1]
        )
        if wanted == "true":
            return ()
        query.unfold(1)
        query.state_invariants(invariants, n - 1)
        query.state_invariants(self._known.invariants)
        return query.follows(f"{member.function.name} is defined", wanted)

    def step_of_invariant(
        self, invariant: Invariant, invariants: Sequence[Invariant]
    ) -> _Queries | None:
        """The queries that show it at n from all `invariants` below n. None if a case is left."""
        if invariant.start > self.step_from:
            return None
        if first_failure(
            invariant.says, range(invariant.start, self.step_from), self._system.plain
        ):
            return None
        query, n = self._query(self._group)
        query.write_out_above(n - 1)  # so the terms at n become formulas in earlier ones
        wanted = query.is_defined_and_holds(invariant.says, {"n": n})
        query.unfold(_UNFOLDINGS)
        query.state_invariants(invariants, n - 1)
        query.state_invariants(self._known.invariants)
        return query.follows(f"the step for {written(invariant.says)}", wanted)

    def established(self, guesses: Sequence[Invariant]) -> Foundations | None:
        kept = list(guesses)
        while True:
            proofs = {x: self.step_of_invariant(x, kept) for x in kept}
            if None not in proofs.values():
                break
            kept = [x for x, queries in proofs.items() if queries is not None]
        defined = [self.step_of_definition(place, kept) for place in range(len(self._group))]
        if None in defined or not self.base_is_evaluated():
            return None
        queries = tuple(query for part in (*defined, *proofs.values()) for query in part or ())
        step = Step(self._in_words(kept), INDUCTION, queries)
        return Foundations(
            self.domains, [*self._known.invariants, *kept], [*self._known.steps, step]
        )

    def _in_words(self, invariants: Sequence[Invariant]) -> str:
        claims = []
        for member in self._group:
            head = member.at(*map(Variable, "nk"[: len(member.function.parameters)]))
            domain = self.domains[member.function].condition
            claims.append(f"`{written(head)}` is defined for `{written(domain)}`")
        claims += [f"`{written(says)}` for `n >= {start}`" for says, start in invariants]
        text = f"By one induction on `n`: {'; '.join(claims)}."
        if self.step_from > min(member.first for member in self._group):
            text += f" The cases `n < {self.step_from}` were evaluated."
        return f"{text} The step puts in the recurrence at `n` and at the arguments that it calls."


def _condition(member: RecursiveSequence, region: str) -> Node:
    if member.is_triangle:
        return template(region, x=Variable("k"))
    return template("n >= x", x=Constant(member.first))


def established(
    system: RecurrenceSystem, guesses: Sequence[Sequence[Invariant]], base_cases: int = _BASE_CASES
) -> Foundations:
    """`guesses` has a list for each group. It is `Stuck` unless all sequences are shown defined."""
    known = Foundations({}, [], [])
    for group, guessed in zip(system.groups, guesses, strict=True):
        regions = _DOMAINS_OF_TRIANGLES if any(member.is_triangle for member in group) else ("",)
        tries = (
            _GroupInduction(system, group, known, x, base_cases).established(guessed)
            for x in regions
        )
        if not (found := next(filter(None, tries), None)):
            raise Stuck(
                f"Induction on `n` does not show that `{group[0].function.name}` is defined for "
                "all large `n`."
            )
        known = found
    return known
