"""What a prover returns: a proof as a reader would follow it, with the queries that back it."""

from typing import Literal, NamedTuple

from proofs.core.warrants import Warrant

VerdictName = Literal["proved", "holds", "refuted"]


class Unproved(Exception):
    """A prover gives up, for this reason. As a rule the claim is not of its kind."""


class Stuck(Unproved):
    """The claim is of the prover's kind, and the proof stopped at a step that the message names.

    `--explain` shows that message, so it is a sentence for the user.
    """


class Excluded(Exception):
    """A case does not meet the assumptions of the fact that is being checked or proved."""


class Query(NamedTuple):
    """A whole SMT-LIB script, without (check-sat), and the `answer` that the proof needs."""

    about: str
    script: str
    answer: str


class Step(NamedTuple):
    """One paragraph of a proof. Formulas stand between backticks, in the language of claims.

    `queries` are those that checked the step, or the side conditions of its rule. `details` are
    long relations or certificates, a line each, which are printed in an appendix. A further
    sentence sends the reader there, unless the text `names_appendix` itself.
    """

    text: str
    warrant: Warrant
    queries: tuple[Query, ...] = ()
    details: tuple[str, ...] = ()
    names_appendix: bool = False


class Argument(NamedTuple):
    """A proof by some `methods`, which `rests_on` results that were proved in the same run.

    A prover names those by their facts in `proofs.library`; a verdict, by their ids in `verify`.
    """

    methods: tuple[str, ...]
    steps: tuple[Step, ...]
    rests_on: tuple[str, ...] = ()

    @property
    def queries(self) -> tuple[Query, ...]:
        return tuple(query for step in self.steps for query in step.queries)

    @property
    def method(self) -> str:
        """The methods in one phrase."""
        *others, last = self.methods
        return f"{', '.join(others)} and {last}" if others else last
