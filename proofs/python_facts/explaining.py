"""Proved facts as the steps of an `Argument`, with the queries that back them.

A prover that leans on a lemma of the library puts these steps before its own. So a printed proof
has every lemma once, after those that the lemma uses.
"""

from collections.abc import Iterable

from proofs.core.argument import Argument, Step, Unproved
from proofs.core.warrants import Checked
from proofs.python_facts.proposition import Choice, Proposition, Reasoning
from proofs.python_facts.proving import method_of, prove_choice

Used = Iterable[Proposition | tuple[Proposition, Choice]]


def _reasoning(fact: Proposition, choice: Choice) -> Reasoning:
    if (proof := prove_choice(fact, choice)).reasoning is None:
        raise Unproved(f"{fact.name} is not proved: {proof.failure}")
    return proof.reasoning


def in_order(used: Used) -> dict[Proposition, list[Choice]]:
    """These facts and all that they rest on, each after what it uses, with the choices needed.

    A fact that comes without a choice stands for all of its choices.
    """
    needed: dict[Proposition, set[Choice]] = {}
    uses: dict[Proposition, dict[Proposition, None]] = {}
    asked = [
        pair
        for item in used
        for pair in (
            [(item, c) for c in item.every_choice()] if isinstance(item, Proposition) else [item]
        )
    ]
    waiting = asked[::-1]
    while waiting:
        fact, choice = waiting.pop()
        if choice not in needed.setdefault(fact, set()):
            needed[fact].add(choice)
            waiting += (direct := _reasoning(fact, choice).used)
            uses.setdefault(fact, {}).update((lemma, None) for lemma, _ in direct)
    ordered: dict[Proposition, list[Choice]] = {}
    stack = [fact for fact, _ in reversed(asked)]
    while stack:
        if before := uses.pop(stack[-1], None):
            stack += [lemma for lemma in reversed(before) if lemma in uses]
        else:
            ordered.setdefault(fact := stack.pop(), sorted(needed[fact]))
    return ordered


def _chosen(choices: list[Choice]) -> str:
    """As in "`I` = `na` or `nb`"."""
    clauses = []
    for column in zip(*choices, strict=True):
        *others, last = dict.fromkeys(f"`{value}`" for _, value in column)
        values = f"{', '.join(others)} or {last}" if others else last
        clauses.append(f"`{column[0][0]}` be {values}")
    return f"Let {' and '.join(clauses)}. " if clauses else ""


def wording(fact: Proposition, choices: list[Choice] | None = None) -> str:
    return _chosen(choices or list(fact.every_choice())) + fact.wording


def argument_for(fact: Proposition, choices: list[Choice] | None = None) -> Argument:
    """The proof of one fact from those that it uses. Choices that go alike share their steps."""
    choices = choices or list(fact.every_choice())
    steps = []
    for column in zip(*(_reasoning(fact, choice).steps for choice in choices), strict=True):
        for text in dict.fromkeys(step.text for step in column if step.text):
            alike = {c: step for c, step in zip(choices, column, strict=True) if step.text == text}
            opening = _chosen(list(alike)) if len(alike) < len(choices) else ""
            queries = tuple(query for step in alike.values() for query in step.queries)
            steps.append(Step(opening + text, next(iter(alike.values())).warrant, queries))
    return Argument((method_of(fact),), tuple(steps))


def steps_for(used: Used) -> tuple[Step, ...]:
    """One step for each of these facts and each that they rest on. Raises Unproved if one fails.

    Put them before the steps that use them.
    """
    if isinstance(used, set | frozenset):
        used = sorted(
            used, key=lambda x: (x.name, ()) if isinstance(x, Proposition) else (x[0].name, x[1])
        )
    return tuple(
        Step(
            f"Fact ({fact.title}). {wording(fact, choices)}",
            Checked(method_of(fact)),
            argument_for(fact, choices).queries,
        )
        for fact, choices in in_order(used).items()
    )
