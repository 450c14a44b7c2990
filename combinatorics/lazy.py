"""Let a package offer its public names without loading their modules until they are used."""

import importlib
import sys
from collections.abc import Callable, Mapping


def on_demand(
    package: str, homes: Mapping[str, str]
) -> tuple[list[str], Callable[[str], object], Callable[[], list[str]]]:
    """A package's `__all__`, `__getattr__` and `__dir__`, from the names in each module.

    Its `__init__.pyi` lists the same names for type checkers.
    """
    home_of = {name: home for home, names in homes.items() for name in names.split()}

    def find(name: str) -> object:
        if name not in home_of:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        value = getattr(importlib.import_module(home_of[name], package), name)
        setattr(sys.modules[package], name, value)
        return value

    return list(home_of), find, lambda: sorted({*vars(sys.modules[package]), *home_of})
