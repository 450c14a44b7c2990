"""`facts`: from the definition of an index to its sheet."""

import re
from collections.abc import Iterator
from itertools import islice

from combinatorics import progress
from combinatorics.errors import InputError
from combinatorics.families.extremal import optimal_family
from combinatorics.indices.definitions import Scope
from combinatorics.indices.fold import Fold
from combinatorics.indices.index import Definitions, Index, IndexLike
from combinatorics.language.callables import Function, reached
from combinatorics.language.recurrences import Defined
from combinatorics.language.syntax import parse
from combinatorics.language.writing import written
from proofs.render import documents
from proofs.sheets import extremal, values, writing
from proofs.sheets.fact import TOPICS, Fact
from proofs.sheets.relations import relations
from proofs.sheets.subject import Subject

_DRAWN_LEAVES, _DRAWN = 10, 3


class Sheet(tuple[Fact, ...]):
    """The facts about the index with this `name`, by topic. It prints as a table."""

    _subject: Subject

    @property
    def name(self) -> str:
        return self._subject.name

    def render(self, format: str = "text", explain: bool = False) -> str:
        """As "text", "markdown" or a "latex" document; if asked to `explain`, with the proofs."""
        form = documents.format_named(format)
        about = _about(self._subject)
        return documents.document(writing.blocks(self.name, about, self, form, explain), form)

    def __repr__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        drawn = {}
        for end, word in (("min", "Minimal"), ("max", "Maximal")):
            family = optimal_family(self._subject.asked(f"count_{end}"), _DRAWN_LEAVES)
            trees, count = list(islice(family, _DRAWN)), family.count()
            share = f"{len(trees)} of {count} trees" if count > 1 else "the only tree"
            drawn[f"{word} with {_DRAWN_LEAVES} leaves: {share}"] = trees
        return writing.as_html(_about(self._subject), self, drawn)


def _definition(function: Function) -> str:
    name = function.name
    if isinstance(function, Defined):
        return f"`{name}({', '.join(function.parameters)})` is `{written(function.body)}`"
    assert isinstance(function, Fold)
    toll, _, scale = function.about.partition(", the sum divided by ")
    if re.match(rf"\s*{re.escape(name)}\s*\(\s*T\s*\)\s*=", toll):
        return f"`{name}(T)` is `{written(function.body)}`"
    try:
        toll = written(parse(toll))
    except InputError:  # it is described in words
        return f"`{name}(T)` is {'the sum of ' * bool(function.toll)}{function.about}"
    splits = "subtrees `L` and `R`" if parse(toll).names & {"L", "R"} else "splits `a >= b`"
    leaves = " and `n == a + b` leaves" * ("n" in parse(toll).names)
    where = f"over the inner vertices of `T`, with their {splits}{leaves}"
    divided = f", divided by `{scale}` for the `n` leaves of `T`" * bool(scale)
    return f"`{name}(T)` is the sum of `{toll}` {where}{divided}"


def _about(subject: Subject) -> str:
    own = [x for x in reached([subject.fold])[1:] if subject.names.own.get(x.name) is x]
    return "; ".join(map(_definition, [subject.fold, *own])) + "."


def _lines(subject: Subject, topic: str) -> Iterator[Fact]:
    if topic in ("min", "max"):
        tree = next(iter(extremal.attaining(subject, topic)), None)
        return values.extreme_value(subject, topic, tree)
    if topic.endswith("_trees"):
        return extremal.extremal_trees(subject, topic[:3])
    if topic == "balance":
        return iter([extremal.balance_property(subject)])
    return relations(subject) if topic == "relation" else values.plain_value(subject, topic)


def facts(index: IndexLike, define: Definitions = ()) -> Sheet:
    """The fact sheet of an index: an `Index`, a name, a definition, or a toll as a function.

    It has one or more lines on each topic, and the verdicts are those of `conjecture`.

    >>> maximum = next(fact for fact in facts("x=a^2 + b^2") if fact.topic == "max")
    >>> maximum.claim, maximum.verdict
    ('max_x(n) == n^3/3 - n^2/2 + 7*n/6 - 1', 'proved')
    """
    given: list[Index | str] = [define] if isinstance(define, Index | str) else list(define)
    if isinstance(index, str) and "=" in index:
        given.append(index)
        *_, index = Scope([x for x in given if isinstance(x, str)]).own
    elif isinstance(index, Fold):
        index = index.name
    elif not isinstance(index, str):
        given.append(index := index if isinstance(index, Index) else Index(index))
        index = index.name
    subject, found = Subject(index.strip(), given), list[Fact]()
    for done, topic in enumerate(TOPICS):
        progress.report(f"{subject.name}: {TOPICS[topic]}", done, len(TOPICS))
        with progress.silence():
            found += _lines(subject, topic)
    sheet = Sheet(found)
    sheet._subject = subject
    return sheet
