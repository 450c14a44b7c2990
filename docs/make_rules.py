"""Write the tables of rules and of cited theorems in docs/trust.md, from the code.

python docs/make_rules.py
"""

import importlib
import pkgutil
import re
from pathlib import Path

import proofs
from proofs.core.warrants import Cited, Rule

PAGE = Path(__file__).with_name("trust.md")


def constants() -> list[object]:
    """What the modules of `proofs` name, and what their tables hold."""
    found: list[object] = []
    for module in pkgutil.walk_packages(proofs.__path__, "proofs."):
        for value in vars(importlib.import_module(module.name)).values():
            found += value.values() if isinstance(value, dict) else [value]
    return found


def _cell(text: str) -> str:
    return text.replace("|", r"\|")


def with_tables(page: str) -> str:
    known = constants()
    rules = sorted({x for x in known if isinstance(x, Rule)}, key=lambda x: x.name.lower())
    theorems = sorted({x for x in known if isinstance(x, Cited)}, key=lambda x: x.says)
    tables = {
        "| rule | says |": [f"| {x.name} | {_cell(x.says)} |" for x in rules],
        "| theorem | source |": [f"| {_cell(x.says)} | {_cell(x.source)} |" for x in theorems],
    }
    for header, rows in tables.items():
        table = "\n".join([header, "|---|---|", *rows, ""])
        old = re.search(rf"{re.escape(header)}\n(\|.*\n)*", page)
        if rows and not old:
            raise SystemExit(f"{PAGE.name} needs a table with the header {header}")
        if old:
            page = page[: old.start()] + table + page[old.end() :]
    return page


if __name__ == "__main__":
    PAGE.write_text(with_tables(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
