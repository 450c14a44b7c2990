"""Have cvc5, which shares no code with z3, answer exported queries again.

cvc5 is not shown the answer that a proof needs. A query is confirmed if it gives that answer,
contradicted if it gives the other, and undecided if it gives none in time.
"""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import cvc5

from combinatorics.errors import InputError
from combinatorics.formats.files import PathLike, brief_path, decode, read_bytes
from combinatorics.runtime import progress

# Seconds and options, tried in turn: no one setting settles every product and quotient.
_SETTINGS: tuple[tuple[int, dict[str, str]], ...] = (
    (3, {}),
    (3, {"nl-ext-rewrite": "false"}),
    (3, {"nl-cov": "true"}),
    (3, {"nl-ext-tplanes": "true", "decision": "justification"}),
    (30, {}),
)
_STATUS = re.compile(r"^\(set-info :status (sat|unsat)\)$", re.MULTILINE)
_RUN = re.compile("assert|set-logic|(declare|define)-.*")


class Answer(NamedTuple):
    path: Path
    needed: str
    found: str

    @property
    def outcome(self) -> str:
        if self.found == "unknown":
            return "undecided"
        return "confirmed" if self.found == self.needed else "contradicted"


def _solved(text: str, name: str, seconds: int, options: dict[str, str]) -> str:
    """cvc5 is not shown the answer that is needed, and runs no command but those of a query."""
    solver = cvc5.Solver(cvc5.TermManager())
    for option, value in {**options, "tlimit-per": str(seconds * 1000)}.items():
        solver.setOption(option, value)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, name)
    answers = []
    while not (command := parser.nextCommand()).isNull():
        if (word := command.getCommandName()) == "check-sat":
            result = solver.checkSat()
            answers.append("sat" if result.isSat() else "unsat" if result.isUnsat() else "unknown")
        elif _RUN.fullmatch(word):
            if complaint := command.invoke(solver, parser.getSymbolManager()):
                raise RuntimeError(complaint)
        elif word not in ("set-info", "exit"):
            raise RuntimeError(f"a query has no command {word}")
    if len(answers) != 1:
        raise RuntimeError("a query has one (check-sat)")
    return answers[0]


def answer(path: Path) -> Answer:
    name = brief_path(path)
    text = decode(read_bytes(path), name)[0]
    if len(needed := _STATUS.findall(text)) != 1:
        raise InputError(
            f"{name} needs one line (set-info :status sat) or (set-info :status unsat)"
        )
    try:
        tries = (_solved(text, name, *setting) for setting in _SETTINGS)
        return Answer(path, needed[0], next((x for x in tries if x != "unknown"), "unknown"))
    except RuntimeError as error:
        raise InputError(f"cvc5 cannot read {name}: {' '.join(str(error).split())[:200]}") from None


def confirm(folder: PathLike) -> Iterator[Answer]:
    """cvc5's answer to each .smt2 file in a folder and below it."""
    if not os.path.isdir(folder):
        raise InputError(f"{brief_path(folder)} is not a folder")
    if not (paths := sorted(Path(folder).rglob("*.smt2"))):
        raise InputError(f"{brief_path(folder)} holds no .smt2 file; --export writes them")
    for done, path in enumerate(paths):
        progress.report("asking cvc5", done, len(paths))
        yield answer(path)
