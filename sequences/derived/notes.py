"""The steps of a derivation, in words. A prover gives each the warrant for its reason."""

from enum import Enum, auto
from typing import NamedTuple


class Inference(Enum):
    ALGEBRA = auto()
    DEFINITION = auto()
    EVENTUAL_SIGN = auto()
    FIRST_ORDER = auto()
    MOMENT_EQUATIONS = auto()
    YULE_DIFFERENCES = auto()
    LABELLINGS = auto()
    FINITE_STATES = auto()
    SYMBOLIC_METHOD = auto()
    SERIES_OF_A_RECURRENCE = auto()
    ELIMINATION = auto()
    CLOSURE = auto()
    TELESCOPING = auto()
    UNIQUE_SOLUTION = auto()


class Note(NamedTuple):
    """Formulas stand between backticks. `details` are long relations, a line each."""

    text: str
    reason: Inference
    details: tuple[str, ...] = ()
    names_appendix: bool = False  # the text itself says where the details are
