"""The tree automaton of a condition and a term: all states, and what each pair of them joins to.

States from which no tree can grow that meets the condition are left out. States that behave alike
are merged, by Moore's refinement. What is left for `pitchforks(T) == 0` is the leaf, the cherry,
and the larger trees with no pitchfork.
"""

from collections.abc import Hashable
from itertools import islice
from typing import NamedTuple

from flint import fmpq_mpoly

from combinatorics.algebra.errors import Underivable
from combinatorics.language import Node
from combinatorics.runtime import budget
from sequences.derived.trees.finite_states import States, TreeState, Undecided
from sequences.derived.trees.weights import Weights

# Each pair of states is joined, and a condition may have infinitely many.
MOST_STATES = 120


class TooManyStates(Underivable):
    """The condition may well be finite, but not with few states."""


class Join(NamedTuple):
    """The state of a joined tree, and its `weights` from those of the two subtrees."""

    state: int
    weights: tuple[fmpq_mpoly, ...]


class TreeAutomaton(NamedTuple):
    """The states are numbered, and `leaf` is that of the leaf. A join that is missing is dead.

    `joins` has the ordered pairs. For shapes they are pairs of different trees, and `twins` has the
    joins of a tree with itself. `terms` has the term on each state that meets the condition.
    """

    about: list[str]
    leaf: int | None
    joins: dict[tuple[int, int], Join]
    twins: dict[int, Join]
    terms: dict[int, fmpq_mpoly]
    weights: Weights


def automaton_of(condition: Node, term: Node, of_shapes: bool) -> TreeAutomaton:
    """For a lowered condition and term in `TREE` and `SIZE`."""
    weights = Weights(term)
    for fineness in (0, 1):
        try:
            states = States(condition, weights.bounded, weights.formulas, fineness)
            return _merged(_trimmed(_explored(states, weights, of_shapes)))
        except Undecided:
            continue
    states = States(condition, weights.bounded, weights.formulas, 2)
    return _merged(_trimmed(_explored(states, weights, of_shapes)))


def _explored(states: States, weights: Weights, of_shapes: bool) -> TreeAutomaton:
    found = TreeAutomaton([], 0, {}, {}, {}, weights)
    numbers: dict[TreeState, int] = {}
    listed: list[TreeState] = []

    def number(state: TreeState) -> int:
        if state not in numbers:
            if len(numbers) == MOST_STATES:
                raise TooManyStates(f"the condition needs more than {MOST_STATES} states")
            numbers[state] = len(listed)
            listed.append(state)
            found.about.append(states.text(state))
            if states.accepts(state):
                found.terms[numbers[state]] = weights.of_state(states, state)
        return numbers[state]

    def join(p: TreeState, q: TreeState, twins: bool | None) -> Join:
        splits = list(states.splits(p, q, twins))
        first, *others = (weights.at_split(states, p, q, *split) for split in splits)
        if any(other != first for other in others):
            raise Underivable("a rule in the term tells the larger subtree from the smaller one")
        return Join(number(states.state_of([values for _, values in splits])), first)

    def with_itself(p: TreeState) -> Join:
        if p.size.exact == 1:
            return join(p, p, True)
        return join(p, p, False if of_shapes else None)

    number(states.leaf)
    with_itself(listed[0])
    for p in islice(listed, 1, None):  # these few joins soon show if there are too many states
        join(p, listed[0], False)
    for i, p in enumerate(listed):
        for j, q in enumerate(listed[:i]):
            budget.check()
            state, polynomials = found.joins[i, j] = join(p, q, False)
            found.joins[j, i] = Join(state, tuple(map(weights.swapped, polynomials)))
        found.joins[i, i] = with_itself(p)
        if of_shapes:
            found.twins[i] = join(p, p, True)
    return found


def _trimmed(whole: TreeAutomaton) -> TreeAutomaton:
    live, size = set(whole.terms), -1
    while size < len(live):
        size = len(live)
        live |= {p for (p, _), join in whole.joins.items() if join.state in live}
        live |= {p for p, join in whole.twins.items() if join.state in live}
    return whole._replace(
        leaf=whole.leaf if whole.leaf in live else None,
        joins={pair: join for pair, join in whole.joins.items() if join.state in live},
        twins={p: join for p, join in whole.twins.items() if join.state in live},
    )


def _merged(whole: TreeAutomaton) -> TreeAutomaton:
    live = sorted({*whole.terms, *whole.twins, *(p for p, _ in whole.joins)})
    classes = dict.fromkeys(live, 0)

    def outcome(join: Join | None) -> Hashable:
        return join and (classes[join.state], str(join.weights))

    def behaviour(p: int) -> Hashable:
        joins = (outcome(whole.joins.get((p, q))) for q in live)
        return classes[p], str(whole.terms.get(p)), outcome(whole.twins.get(p)), *joins

    while True:
        budget.check()
        numbers: dict[Hashable, int] = {}
        finer = {p: numbers.setdefault(behaviour(p), len(numbers)) for p in live}
        if finer == classes:
            break
        classes = finer

    def moved(join: Join) -> Join:
        return Join(classes[join.state], join.weights)

    members = [[whole.about[p] for p in live if classes[p] == i] for i in range(len(numbers))]
    return TreeAutomaton(
        [" or ".join(texts) for texts in members],
        None if whole.leaf is None else classes[whole.leaf],
        {(classes[p], classes[q]): moved(join) for (p, q), join in whole.joins.items()},
        {classes[p]: moved(join) for p, join in whole.twins.items()},
        {classes[p]: term for p, term in whole.terms.items()},
        whole.weights,
    )
