"""UNTYPED alias: this module is now sequences.derived.closed_forms.forms."""

from sequences.derived.closed_forms.forms import M, power

__all__ = ["M", "power"]
