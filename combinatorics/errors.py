"""The errors that treeblocks raises, and the lookup of names that users type."""

from collections.abc import Collection, Mapping
from typing import TypeVar

T = TypeVar("T")


class InputError(ValueError):
    """Bad input. The message names the cause and the place."""


class LimitError(InputError):
    """Work past a stated limit. The message gives the limit and the way round it."""


class UndefinedError(InputError):
    """A value that does not exist: a term before the first, or a division by zero."""


class InexactError(InputError):
    """A value that no exact number of ours can hold, such as the product of two logarithms."""

    def __init__(
        self, message: str = "this is not exact: logarithms can only be added, scaled and compared"
    ) -> None:
        super().__init__(message)


class WorkerCrashed(RuntimeError):
    """A process that worked for this one has ended unasked.

    It is no `InputError`, so that nothing takes it for a limit or for an undefined value.
    """


def normal_name(name: str) -> str:
    """Fold the spellings of a name into one.

    >>> normal_name("Min-N_a")
    'min_na'
    """
    name = name.strip().lower().replace("-", "_")
    for spelt in ("n_a", "n_b"):
        if name == spelt or name.endswith("_" + spelt):
            return name[:-2] + name[-1]
    return name


def look_up(name: str, table: Mapping[str, T], what: str, hint: str = "") -> T:
    """Find `name` in any spelling, or raise an error that suggests the nearest."""
    if name in table:
        return table[name]
    spellings = {normal_name(key): key for key in table}
    if (wanted := normal_name(name)) in spellings:
        return table[spellings[wanted]]
    raise unknown(name, table, what, hint)


def unknown(name: str, names: Collection[str], what: str, hint: str = "") -> InputError:
    """The error for a name that is none of `names`. It suggests the nearest."""
    import difflib

    spellings = {normal_name(key): key for key in names}
    if near := difflib.get_close_matches(normal_name(name)[:60], spellings, n=1):
        hint = f"Did you mean {spellings[near[0]]}?"
    hint = hint or f"Choose from {', '.join(names)}."
    return InputError(f"unknown {what} {name[:60]!r}. {hint}")
