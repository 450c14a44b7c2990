"""What a prover returns: a proof as a reader would follow it, with the queries that back it."""

from typing import NamedTuple


class Query(NamedTuple):
    """A whole SMT-LIB script, without (check-sat), and the `answer` that the proof needs."""

    about: str
    script: str
    answer: str


class Step(NamedTuple):
    """One paragraph of a proof. Formulas stand between backticks, in the language of claims.

    `checked_by` names what checked it, such as "z3" or "the signs of the coefficients".
    """

    text: str
    checked_by: str = ""
    queries: tuple[Query, ...] = ()


class Argument(NamedTuple):
    """A proof by `method`. `rests_on` holds ids of `verify`, each proved in the same run."""

    method: str
    steps: tuple[Step, ...]
    rests_on: tuple[str, ...] = ()

    @property
    def queries(self) -> tuple[Query, ...]:
        return tuple(query for step in self.steps for query in step.queries)
