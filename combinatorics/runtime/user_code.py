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
import pickle
import sys
from collections import ChainMap
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import _lru_cache_wrapper, lru_cache, partial
from types import CodeType, FunctionType, MethodType, ModuleType, NoneType
from typing import NamedTuple
from weakref import WeakKeyDictionary

_OURS = ("combinatorics", "sequences", "proofs", "treeblocks")
_DEPENDENCIES = ("flint", "numpy", "sympy")
_VALUES = (NoneType, bool, int, Fraction, str, bytes, range)
_PURE_MODULES = (  # of Python's library, whose others lead to files, clocks and the like
    *("bisect", "_bisect", "collections", "fractions", "functools", "_functools", "heapq"),
    *("_heapq", "itertools", "math", "operator", "_operator", "statistics"),
)
_PURE_BUILT_INS = (
    *(abs, all, any, bin, bool, dict, divmod, enumerate, filter, float, frozenset, int, isinstance),
    *(len, list, map, max, min, pow, range, reversed, round, set, sorted, str, sum, tuple, zip),
)
_PYTHON = sys.base_prefix, sys.base_exec_prefix
_PYTHONS_MEMBERS = ("__dict__", "__weakref__", "__slotnames__")  # which it adds to a class
_MOST_PARTS = 10**4
_caches = WeakKeyDictionary[object, tuple[int, int]]()  # the calls and clearings last seen


def _is_users(thing: object) -> bool:
    """Whether it, or its class, is defined outside Python's library, ours and our dependencies."""
    package = str(getattr(thing, "__module__", None) or "builtins").partition(".")[0]
    if package not in sys.stdlib_module_names:
        return package not in (*_OURS, *_DEPENDENCIES)
    file = getattr(sys.modules.get(package), "__file__", None)  # a user's file may hide a module
    return file is not None and not file.startswith(_PYTHON)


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
        case ModuleType() if _is_library(thing.__name__):
            return (kind, thing.__name__), ()
        case _ if callable(thing) and (name := _name_in_library(thing)):
            return name, ()
        case FunctionType() if (formula := vars(thing).get("formula")) and _is_ours(thing):
            return formula, ()  # compiled from a syntax tree that calls no Python code
        case _lru_cache_wrapper():
            return (kind, _clearings(thing)), [thing.__wrapped__]
        case partial() if type(thing) is partial:
            return kind, [thing.func, thing.args, thing.keywords]
        case MethodType():
            return kind, [thing.__func__, thing.__self__]
        case type() if type(thing) is type and _is_plain(thing):
            members = [x for x in vars(thing).items() if x[0] not in _PYTHONS_MEMBERS]
            return (kind, thing.__name__), [tuple(members), thing.__mro__[1:-1]]
        case _ if _is_plain(type(thing)) and hasattr(thing, "__dict__"):
            return "object", [type(thing), vars(thing)]
        case FunctionType() if named := _names_read(thing.__code__):
            read, imported = named
            space = ChainMap(thing.__globals__, vars(builtins))
            try:
                cells = tuple(cell.cell_contents for cell in thing.__closure__ or ())
            except ValueError:  # a variable of the closure has no value yet
                return None, ()
            values = tuple((name, space[name]) for name in read if name in space)
            defaults = thing.__defaults__, thing.__kwdefaults__
            modules = tuple(sys.modules.get(name, NotImplemented) for name in imported)
            return kind, [thing.__code__, defaults, cells, values, modules, vars(thing)]
    return None, ()


def _is_ours(function: FunctionType) -> bool:
    """By where its code was written, which a user's wrapper of it does not share."""
    return str(function.__globals__["__name__"]).partition(".")[0] in _OURS


def _is_plain(kind: type) -> bool:
    """Whether its objects go by identity, and no base but a user's could hide their state."""
    bases = kind.__mro__[:-1]
    return bool(bases) and all(
        _is_users(base) and not vars(base).keys() & {"__eq__", "__hash__"} for base in bases
    )


def _is_library(module: str) -> bool:
    """Whether it is taken as unchanging: it is ours, installed, or a pure part of Python's."""
    file = str(getattr(sys.modules.get(module), "__file__", ""))
    if module.partition(".")[0] in _OURS or "site-packages" in file or "dist-packages" in file:
        return module != "__main__"  # an installed console may keep a user's functions there
    return module in _PURE_MODULES and (not file or file.startswith(_PYTHON))


def _name_in_library(function: object) -> tuple[str, str] | None:
    """The name must lead back to it: what a library makes at run time may hold a user's code."""
    module = str(getattr(function, "__module__", type(function).__module__))
    name = str(getattr(function, "__name__", ""))
    if getattr(sys.modules.get(module), name, None) is not function:
        return None
    is_pure = function in _PURE_BUILT_INS if module == "builtins" else _is_library(module)
    return (module, name) if is_pure else None


def _clearings(cached: "_lru_cache_wrapper[object]") -> int:
    """How often its count of calls was seen to fall. Till then it may give outdated values."""
    hits, misses, *_ = cached.cache_info()
    calls, clearings = _caches.get(cached, (0, 0))
    _caches[cached] = hits + misses, clearings + (hits + misses < calls)
    return _caches[cached][1]


@lru_cache(maxsize=256)
def _names_read(code: CodeType) -> tuple[list[str], list[str]] | None:
    """Its globals and its imports. None if it may reach more, as by `__globals__`."""
    codes, read, imported = [code], list[str](), list[str]()
    for one in codes:
        codes += (x for x in one.co_consts if isinstance(x, CodeType))
        steps = [(step.opname, step.argval) for step in dis.get_instructions(one)]
        read += (name for step, name in steps if step in ("LOAD_GLOBAL", "LOAD_NAME"))
        for (_, level), (step, name) in zip(steps, steps[2:], strict=False):
            if step == "IMPORT_NAME":
                imported.append(name if level == 0 else f".{name}")
        if any(name.startswith("__") for name in one.co_names):
            return None
    return list(dict.fromkeys(read)), imported
