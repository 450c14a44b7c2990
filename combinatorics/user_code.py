"""A user's Python code, whose meaning can change: a global is set, or a module is reloaded.

So a name or an identity does not say what such a function computes. Its `fingerprint` does.

>>> weights = [1]
>>> toll = lambda a, b: weights[0] * a
>>> before = fingerprint(toll)
>>> before.is_complete, fingerprint(toll) == before
(True, True)
>>> weights[0] = 2
>>> fingerprint(toll) == before
False
"""

import builtins
import dis
import io
import math
import operator
import pickle
import sys
from collections import ChainMap
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import lru_cache
from types import BuiltinFunctionType, CodeType, FunctionType, NoneType
from typing import NamedTuple

_OURS = ("combinatorics", "sequences", "proofs", "treeblocks")
_DEPENDENCIES = ("flint", "numpy", "sympy")
_VALUES = (NoneType, bool, int, Fraction, str, bytes, range)
_PURE_MODULES = ("math", "_operator", "fractions", "combinatorics.exact.logarithms")
_PURE_BUILT_INS = (
    *(abs, all, any, bin, bool, dict, divmod, enumerate, filter, float, frozenset, int, isinstance),
    *(len, list, map, max, min, pow, range, reversed, round, set, sorted, str, sum, tuple, zip),
)
_MOST_PARTS = 10**4


def _is_users(thing: object) -> bool:
    """Whether it, or its class, is defined outside Python's library, ours and our dependencies."""
    package = str(getattr(thing, "__module__", None) or "builtins").partition(".")[0]
    if package not in sys.stdlib_module_names:
        return package not in (*_OURS, *_DEPENDENCIES)
    file = getattr(sys.modules.get(package), "__file__", None)  # a user's file may hide a module
    return file is not None and not file.startswith((sys.base_prefix, sys.base_exec_prefix))


def user_code_in(things: object) -> list[object]:
    """A user's functions, classes and their objects, among all that pickling would send."""
    found = []

    class Finder(pickle.Pickler):
        def reducer_override(self, thing: object) -> tuple[type, tuple[()]]:
            if not _is_users(thing):
                return NotImplemented  # type: ignore[no-any-return]
            found.append(thing)
            return tuple, ()

    Finder(io.BytesIO()).dump(things)
    return found


class Fingerprint(NamedTuple):
    """It `is_complete` if nothing that the code can reach is left out of the `parts`."""

    parts: tuple[Hashable, ...]
    is_complete: bool


def fingerprint(thing: object) -> Fingerprint:
    """A value with all that it leads to: for a function its code, defaults, closure and globals."""
    reached, parts, places = [thing], list[Hashable](), dict[int, int]()
    while len(parts) < len(reached) <= _MOST_PARTS:
        part = reached[len(parts)]
        if type(part) in (FunctionType, list, set, dict):  # these can lead back to themselves
            if places.setdefault(id(part), len(parts)) < len(parts):
                parts.append(places[id(part)])
                continue
        own, below = _opened(part)
        parts.append(own)
        reached += below
    return Fingerprint(tuple(parts), len(parts) == len(reached) and None not in parts)


def _opened(thing: object) -> tuple[Hashable, Iterable[object]]:
    """What it is in itself, and what it leads to. The first is None for all that is not known."""
    kind = type(thing).__name__
    match thing:
        case _ if type(thing) in _VALUES:
            return (kind, thing), ()
        case float() if type(thing) is float:
            return (kind, thing.hex()), ()
        case tuple() | list() | set() | frozenset() if type(thing).__module__ == "builtins":
            return (kind, len(thing)), thing
        case dict() if type(thing) is dict:
            return (kind, len(thing)), thing.items()
        case CodeType():
            names = thing.co_names, thing.co_varnames, thing.co_argcount
            return (thing.co_code, thing.co_exceptiontable, names), [thing.co_consts]
        case _ if thing is math or thing is operator:
            return (kind, thing is math), ()
        case FunctionType() | BuiltinFunctionType() | type() if _is_pure(thing):
            return (thing.__module__, thing.__qualname__), ()
        case FunctionType() if (read := _globals_read(thing.__code__)) is not None:
            space = ChainMap(thing.__globals__, vars(builtins))
            try:
                cells = tuple(cell.cell_contents for cell in thing.__closure__ or ())
            except ValueError:  # a variable of the closure has no value yet
                return None, ()
            values = tuple((name, space[name]) for name in read if name in space)
            defaults = thing.__defaults__, thing.__kwdefaults__
            return kind, [thing.__code__, defaults, cells, values, vars(thing)]
    return None, ()


def _is_pure(function: FunctionType | BuiltinFunctionType | type) -> bool:
    if hasattr(function, "__wrapped__"):  # it has the name of another function
        return False
    return function in _PURE_BUILT_INS or function.__module__ in _PURE_MODULES


@lru_cache(maxsize=256)
def _globals_read(code: CodeType) -> tuple[str, ...] | None:
    """None if it may reach more, by an import or by an attribute such as `__globals__`."""
    codes, read = [code], list[str]()
    for one in codes:
        codes += (x for x in one.co_consts if isinstance(x, CodeType))
        steps = [(step.opname, step.argval) for step in dis.get_instructions(one)]
        read += (name for step, name in steps if step in ("LOAD_GLOBAL", "LOAD_NAME"))
        imports = any(step == "IMPORT_NAME" for step, _ in steps)
        if imports or any(name.startswith("__") for name in one.co_names):
            return None
    return tuple(dict.fromkeys(read))
