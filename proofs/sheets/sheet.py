"""`facts`: from the definition of an index to its sheet."""

import re
from itertools import islice

from combinatorics.errors import InputError
from combinatorics.families.extremal import optimal_family
from combinatorics.indices.definitions import Scope
from combinatorics.indices.fold import Fold
from combinatorics.indices.index import Definitions, Index, IndexLike, pinned
from combinatorics.language import Defined, Function, parse, reached, written
from combinatorics.runtime import budget
from proofs.render import documents
from proofs.sheets import layout
from proofs.sheets.fact import TOPICS, Fact
from proofs.sheets.studied_index import StudiedIndex

_DRAWN_LEAVES, _DRAWN = 10, 3  # so many trees of this size fit side by side in a notebook


class Sheet(tuple[Fact, ...]):
    """The facts about the index with this `name`, by topic. It prints as a table.

    If the work on it `timed_out`, lines may be missing, and proofs too.
    """

    timed_out = False
    _subject: StudiedIndex

    @property
    def name(self) -> str:
        return self._subject.name

    def render(self, format: str = "text", explain: bool = False) -> str:
        """As "text", "markdown" or a "latex" document; if asked to `explain`, with the proofs."""
        form = documents.format_named(format)
        about = _about(self._subject)
        return documents.document(layout.blocks(self.name, about, self, form, explain), form)

    def __repr__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        drawn = {}
        for end, word in (("min", "Minimal"), ("max", "Maximal")):
            family = optimal_family(self._subject.asked(f"count_{end}"), _DRAWN_LEAVES)
            trees, count = list(islice(family, _DRAWN)), family.count()
            share = f"{len(trees)} of {count} trees" if count > 1 else "the only tree"
            drawn[f"{word} with {_DRAWN_LEAVES} leaves: {share}"] = trees
        return layout.as_html(_about(self._subject), self, drawn)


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
        what = f"the sum of {function.about}" if function.toll else function.about
        return f"`{name}(T)` is {what}"
    names = parse(toll).names
    splits = "subtrees `L` and `R`" if names & {"L", "R"} else "splits `a >= b`"
    text = f"`{name}(T)` is the sum of `{toll}` over the inner vertices of `T`, with their {splits}"
    if "n" in names:
        text += " and `n == a + b` leaves"
    if scale:
        text += f", divided by `{scale}` for the `n` leaves of `T`"
    return text


def _about(subject: StudiedIndex) -> str:
    own = [x for x in reached([subject.fold])[1:] if subject.names.own.get(x.name) is x]
    return "; ".join(map(_definition, [subject.fold, *own])) + "."


def facts(
    index: IndexLike, define: Definitions = (), *, timeout: float | None = None, effort: float = 1
) -> Sheet:
    """The fact sheet of an index: an `Index`, a name, a definition, or a toll as a function.

    It has one or more lines on each topic, and the verdicts are those of `conjecture`. `effort`
    multiplies the time for proofs. After `timeout` seconds by the wall clock, the sheet has the
    lines that have been found by then.

    >>> maximum = next(fact for fact in facts("x=a^2 + b^2") if fact.topic == "max")
    >>> maximum.claim, maximum.verdict
    ('max_x(n) == n^3/3 - n^2/2 + 7*n/6 - 1', 'proved')
    """
    from proofs.sheets import schedule  # it loads the guessing and the provers

    if not 0 <= effort <= 10**6:
        raise InputError(f"the effort is a factor from 0 to a million, not {effort}")
    given: list[Index | str] = [define] if isinstance(define, Index | str) else list(define)
    if isinstance(index, str) and "=" in index:
        given.append(index)
        *_, index = Scope([x for x in given if isinstance(x, str)]).own
    elif isinstance(index, Fold):
        index = index.name
    elif not isinstance(index, str):
        given.append(index := index if isinstance(index, Index) else Index(index))
        index = index.name
    subject, found = StudiedIndex(index.strip(), tuple(pinned(given))), list[Fact]()
    with budget.deadline(timeout):
        try:
            for fact in schedule.found_lines(subject, effort):
                found.append(fact)  # one by one, since the time may be up at any moment
        except budget.OutOfTime:
            if budget.left() > 0:
                raise
        sheet = Sheet(sorted(found, key=lambda fact: [*TOPICS].index(fact.topic)))
        sheet.timed_out = budget.left() <= 0
    sheet._subject = subject
    return sheet
