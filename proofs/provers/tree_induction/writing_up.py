"""Write the links of an induction at the root as a proof that a reader can follow.

Each step shows what has to be derived, and the instances of lemmas that it is derived from. The
query that backs the step holds no other instances.
"""

from collections.abc import Iterable, Iterator, Mapping

from combinatorics.language import Node, Relation, substituted, written
from proofs.core.argument import Argument, Query, Step, Unproved
from proofs.core.goal import combined, methods
from proofs.core.warrants import BY_Z3, INSTANCE, Rule
from proofs.provers.shared.lemmas import NUMBER, SPLIT, TREE, Lemma
from proofs.provers.shared.tree_formulas import TreeByRule, at_a_join, kinds_in
from proofs.provers.tree_induction import links, recursive_sequences
from proofs.provers.tree_induction.base_cases import BASE, last_base_case
from proofs.provers.tree_induction.links import CaseAnswer, Link
from proofs.provers.tree_induction.obligations import Deduction, LemmaInstance, Target

INDUCTION_AT_THE_ROOT = Rule(
    "induction at the root",
    "A tree is a leaf, or the join of two trees `L` and `R` with `a >= b` leaves. So statements "
    "about numbers `n`, splits `(a, b)` of `n` and trees with `n` leaves all hold, if each of them "
    "is true in its base cases, and beyond these follows from the statements at smaller `n`. At "
    "the same `n`, one about trees may use those about splits, and both may use those about "
    "numbers.",
)
_LONGEST = 400  # characters of formulas in the text of a step; more go into the appendix
_RANGES = {NUMBER: "`n >= 1`", SPLIT: "`a >= b >= 1` and `n == a + b`", TREE: "every tree `T`"}
_SETTINGS = {
    NUMBER: "Let `n > {}`.",
    SPLIT: "Let `a + b > {}`.",
    TREE: "Let `T` with `n > {}` leaves be the join of `L` and `R`, with `a >= b` leaves.",
}


def listed(parts: Iterable[str], comma: str = ",") -> str:
    """The parts as in "x, y and z"."""
    *others, last = list(parts) or [""]
    return f"{f'{comma} '.join(others)} and {last}" if others else last


def _is_definedness(statement: Node) -> bool:
    return isinstance(statement, Relation) and statement.sides[0] == statement.sides[1]


def _stated(statement: Node) -> str:
    if _is_definedness(statement):
        return f"that `{written(statement.args[0])}` is defined"
    return f"`{written(statement)}`"


def _with_fewest_instances(answer: CaseAnswer) -> CaseAnswer:
    """The same proof, without the instances that z3 can do without."""
    made, query = answer.script, answer.query
    is_plain = all(x.lemma.level == TREE for x in made.instances) and len(made.instances) <= 2
    if query is None or answer.is_over_the_reals or is_plain or len(made.instances) < 2:
        return answer
    word, core = links.needed(made.denial(), tuple(x.text for x in made.instances), links.EFFORT)
    if word == "unsat" and len(core) < len(made.instances):
        made = made._replace(instances=tuple(made.instances[i] for i in core))
        word, query = links.ask(query.about, made.refuting(), "unsat", links.EFFORT)
        return answer._replace(script=made, query=query) if word == "unsat" else answer
    return answer


def _queries(answers: Iterable[CaseAnswer]) -> Iterator[Query]:
    """That of each case, and for each one that what it assumes is no contradiction."""
    for answer in answers:
        assert answer.query
        about = f"assumptions can be met: {answer.query.about}"
        word, example = links.ask(about, answer.script.satisfying(), "sat", 5 * links.EFFORT)
        if word != "sat":
            raise Unproved("z3 cannot show that the assumptions can be met")
        yield from (answer.query, example)


def _place(instance: LemmaInstance) -> str:
    at = {name: written(node) for name, node in instance.place.items()}
    if instance.lemma.level == SPLIT:
        where = f"at the split of `{at['a']}` and `{at['b']}`"
    else:
        where = f"on `{at['T']}`" if instance.lemma.level == TREE else f"at `{at['n']}`"
    return f"{where} with `{at['k']}` for `k`" if at.get("k", "k") != "k" else where


def _instances(answers: Iterable[CaseAnswer], names: Mapping[Lemma, str]) -> dict[str, str]:
    """Each instance that some case uses: what it says, and where it comes from."""
    found = {}
    for instance in (x for answer in answers for x in answer.script.instances):
        statement = substituted(instance.lemma.statement, instance.place)
        if instance.lemma in names:
            found[_stated(statement)] = f"{names[instance.lemma]} {_place(instance)}"
        elif statement == instance.lemma.statement:
            found[_stated(statement)] = "shown above"
        else:
            found[_stated(statement)] = f"{_stated(instance.lemma.statement)} {_place(instance)}"
    return found


def _derivation(opening: str, link: Link, names: Mapping[Lemma, str]) -> Step:
    """The step that something follows from the instances of a link."""
    answers = list(map(_with_fewest_instances, link.cases))
    instances = _instances(answers, names)
    spelt_out = [f"{statement}, which is {source}" for statement, source in instances.items()]
    details: tuple[str, ...] = ()
    if not instances:
        text = f"{opening} follows from the definitions."
    elif sum(map(len, instances)) <= _LONGEST:
        text = f"{opening} follows from the definitions and from {'; '.join(spelt_out)}."
    else:
        text = (
            f"{opening} follows from the definitions and from {len(instances)} instances of lemmas."
        )
        details = tuple(spelt_out)
    if cases := [answer.case.described for answer in answers if answer.case]:
        text += f" The cases are {'; '.join(cases)}."
    return Step(text, BY_Z3, tuple(_queries(answers)), details)


def _induction_step(lemma: Lemma, link: Link, names: Mapping[Lemma, str]) -> Step:
    setting = _SETTINGS[lemma.level].format(last_base_case(lemma))
    if lemma.level != TREE or _is_definedness(lemma.statement):
        return _derivation(f"{setting} Then {names[lemma]}", link, names)
    reads = f"`{written(at_a_join(lemma.statement))}`"
    if len(reads) <= _LONGEST:
        return _derivation(f"{setting} Then {names[lemma]} reads {reads}. This", link, names)
    step = _derivation(f"{setting} Then {names[lemma]}", link, names)
    return step._replace(details=(f"At the join, {names[lemma]} reads {reads}", *step.details))


def _opening(own: list[Lemma], names: Mapping[Lemma, str]) -> Step:
    statements = []
    for lemma in own:
        each_k = " and every integer `k`" if lemma.has_k else ""
        statements.append(
            f"{names[lemma]} {_stated(lemma.statement)}, for {_RANGES[lemma.level]}{each_k}"
        )
    text = (
        f"By induction on `n`, show{' together' if len(own) > 1 else ''}: {'; '.join(statements)}."
    )
    if evaluated := listed(names[lemma] for lemma in own if not lemma.has_k):
        text += f" The plain evaluator confirms every case of {evaluated} with `n <= {BASE}`."
    return Step(text, INDUCTION_AT_THE_ROOT)


def _preliminaries(statements: list[Node]) -> Iterator[Step]:
    for kind in kinds_in(*statements):
        if isinstance(kind, TreeByRule):
            yield kind.definition()
    for sequence in recursive_sequences.sequences_in(*statements):
        if recursive_sequences.is_readable(sequence):
            yield from recursive_sequences.facts_of(sequence).steps


def written_up(
    found: Mapping[Target, Link],
    apart: Mapping[Lemma, Argument],
    on_the_leaf: Mapping[Lemma, Query],
) -> Argument:
    """`found` has the lemmas of the induction, and perhaps the claim that is deduced from them."""
    own = [target for target in found if isinstance(target, Lemma)]
    names = {lemma: f"({i})" for i, lemma in enumerate(own, 1)}
    parts: list[Step | Argument] = [*_preliminaries([x.statement for x in found]), *apart.values()]
    if own:
        parts.append(_opening(own, names))
        for lemma in (lemma for lemma in own if lemma.has_k):
            text = f"For `n == 1`, {names[lemma]} holds at every `k`."
            parts.append(Step(text, BY_Z3, (on_the_leaf[lemma],)))
        parts += [_induction_step(lemma, found[lemma], names) for lemma in own]
    for target, link in found.items():
        if isinstance(target, Deduction) and link.cases:
            opening = f"For `n >= {target.start}`, the claim {_stated(target.statement)}"
            parts.append(_derivation(opening, link, names))
        elif isinstance(target, Deduction) and not isinstance(target.statement, Relation):
            if link.uses[0] in apart:
                parts.append(Step(f"Thus `{written(target.statement)}`.", INSTANCE))
    main = Argument(("z3 induction" if own else "z3",), ())
    return combined(methods([*apart.values(), main]), parts)


def where_it_stopped(target: Target, failure: CaseAnswer) -> str:
    """A sentence on the step that the solver could not make."""
    outcome = "z3 could not decide whether" if failure.word == "unknown" else "z3 did not find that"
    others = [lemma for lemma in failure.used if lemma != target]
    guesses = f" and {len(others)} likely lemmas" if len(others) > 1 else ""
    if isinstance(target, Deduction):
        return f"{outcome} {_stated(target.statement)} follows from the definitions{guesses}."
    case = f", in the case {failure.case.described}" if failure.case else ""
    step = target.statement
    if target.level == TREE and not _is_definedness(step):
        step = min(at_a_join(step), step, key=lambda x: len(written(x)) > _LONGEST // 2)
    return (
        f"The induction at the root stopped at the step for {_stated(target.statement)}{case}: "
        f"{outcome} {'it' if step == target.statement else _stated(step)} follows from the "
        f"hypothesis{guesses}."
    )
