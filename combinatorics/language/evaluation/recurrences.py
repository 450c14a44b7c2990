"""A sequence that is defined by a formula, which may call the sequence itself.

Where the calls go too deep for Python's stack, the work is put aside, the deep value is found
first, and the work is begun again with that value remembered.

>>> from combinatorics.language.nodes import Arithmetic, Conditional, Constant, Variable, call
>>> from combinatorics.language.parsing.resolving import parsed
>>> f = Defined("f", ("n",))
>>> step = Arithmetic("+", call(f, parsed("n - 1", "n")), Variable("n"))
>>> f.define(Conditional(parsed("n < 1", "n"), Constant(0), step), lambda body: body)(2000)
2001000
"""

import threading
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief, is_column, pointwise
from combinatorics.exact.scalar import Scalar
from combinatorics.language.callables import Function, reached
from combinatorics.language.evaluation.compiling import Code, compiled
from combinatorics.language.nodes import Node
from combinatorics.runtime import budget, limits

Arguments = tuple[Scalar, ...]
_FRAMES = 300  # of Python's call stack, for all nested calls together
_STRAYS = 300  # calls put off in a row that come no nearer to an end


class _Needed(BaseException):
    """A value lies too deep for Python's stack: it is found first, and the work begun again."""

    def __init__(self, function: "Defined", args: Arguments) -> None:
        self.call = function, args


class _Stack(threading.local):
    def __init__(self) -> None:
        self.frames = self.calls = 0


_stack = _Stack()


class Defined(Function):
    """name(parameters) = body. Values are remembered, and recursion is never deep.

    `body` is the formula as written, and `node` the one that is run.
    """

    a_condition = True
    body: Node

    def __init__(self, name: str, parameters: tuple[str, ...]) -> None:
        super().__init__(name, (len(parameters),) * 2)
        self.parameters = parameters
        self._known: dict[Arguments, Scalar] = {}

    def define(self, body: Node, lower: Callable[[Node], Node]) -> "Defined":
        self.body, self._lower = body, lower
        return self

    @cached_property
    def node(self) -> Node:
        return self._lower(self.body)

    @cached_property
    def code(self) -> Code:
        return compiled(self.node)

    @cached_property
    def is_recursive(self) -> bool:
        return self in reached(self.body.functions())

    @property
    def runs_on_columns(self) -> bool:
        return not self.is_recursive and all(x.runs_on_columns for x in self.node.functions())

    def uses(self) -> Iterable[Function]:
        return self.body.functions() + (self.node.functions() if "node" in vars(self) else [])

    def methods(self) -> Iterable[str]:
        if self.is_recursive:
            yield f"{self.name}: its recurrence, with values remembered"

    def __call__(self, *args: Any) -> Any:
        if not self.is_recursive:
            return self._evaluated(args)
        if len(args) == 1 and is_column(args[0]):
            return self._on_columns(args[0])
        return pointwise(self._value, *args)

    @cached_property
    def _on_columns(self) -> Callable[[Any], Any]:
        from combinatorics.exact.vectorise import Lookup

        return Lookup(self._value)

    def _evaluated(self, args: Arguments) -> Scalar:
        value: Scalar = self.code(dict(zip(self.parameters, args, strict=True)))
        return value

    def _value(self, *args: Scalar) -> Scalar:
        if args in self._known:
            return self._known[args]
        if not _stack.frames:
            return _drive(self, args)
        if _stack.frames + self._frames > _FRAMES:
            raise _Needed(self, args)
        return self._enter(args)

    @cached_property
    def _frames(self) -> int:
        return 2 * self.node.depth + 5

    def _enter(self, args: Arguments) -> Scalar:
        _stack.frames += self._frames
        _stack.calls += 1
        try:
            if _stack.calls > limits.RECURRENCE.most:
                raise limits.RECURRENCE.error(f"{self.name} needs too many of its own values")
            if _stack.calls % 16 == 1:
                budget.check()
            value = self._known[args] = self._evaluated(args)
            return value
        finally:
            _stack.frames -= self._frames

    def __getstate__(self) -> dict[str, object]:
        kept = {key: x for key, x in vars(self).items() if key not in ("code", "_on_columns")}
        return kept | {"_known": {}}


def _drive(function: Defined, args: Arguments) -> Scalar:
    """Find a value, and before it each one that its formula finds too deep."""
    pending = {(function, args): 0}  # each with the number of strays in a row that led to it
    _stack.calls = 0
    while True:
        (waiting, at), strays = next(reversed(pending.items()))
        try:
            value = waiting._enter(at)
        except _Needed as needed:
            callee, deeper = needed.call
            nearer = min(deeper) >= 0 and (sum(deeper) < sum(at) or deeper < at)
            if needed.call in pending or strays > _STRAYS:
                first, later = (", ".join(map(brief, x)) for x in (args, deeper))
                cause = "which needs itself" if needed.call in pending else "and goes on from there"
                raise InputError(
                    f"the recurrence does not end: {function.name}({first}) needs "
                    f"{callee.name}({later}), {cause}. Give it a first value, as in "
                    f"{callee.name}(n) = 0 if n < 2 else ..."
                ) from None
            pending[needed.call] = 0 if nearer else strays + 1
        else:
            pending.popitem()
            if not pending:
                return value
