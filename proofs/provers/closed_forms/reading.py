"""UNTYPED alias: see sequences.derived.closed_forms.solving and analysis.polynomial."""

from combinatorics.holonomic.rational_functions import Underivable
from combinatorics.language.analysis import polynomial as expanded
from combinatorics.language.nodes import Node
from proofs.core.argument import Unproved
from sequences.derived.closed_forms import solving
from sequences.derived.closed_forms.forms import Form
from sequences.derived.closed_forms.reading import Forms

__all__ = ["Reader", "expanded"]


class Reader(solving.Reader):
    def form(self, node: Node, values: Forms) -> Form:
        try:
            return super().form(node, values)
        except Underivable as reason:
            raise Unproved(str(reason)) from None
