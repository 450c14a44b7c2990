"""Write out a call of a user's function."""

from combinatorics.language.nodes import Node, substituted
from combinatorics.language.series_symbols import ByFormula


def inlined(call: Node, body: Node) -> Node:
    """The function's body, in whichever form the caller reads it, with the call's arguments in it.

    A call evaluates all its arguments, and the body may skip one. So the result may be defined
    where the call is not.
    """
    assert isinstance(call.function, ByFormula)
    return substituted(body, dict(zip(call.function.parameters, call.args, strict=True)))
