"""Write the table of rules in docs/trust.md, from the code.

python docs/make_rules.py
"""

import importlib
import pkgutil
import re
from pathlib import Path

import proofs
from proofs.core.warrants import Rule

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
    rules = sorted({x for x in constants() if isinstance(x, Rule)}, key=lambda x: x.name.lower())
    header = "| rule | says |"
    table = [header, "|---|---|", *(f"| {x.name} | {_cell(x.says)} |" for x in rules), ""]
    if not (old := re.search(rf"{re.escape(header)}\n(\|.*\n)*", page)):
        raise SystemExit(f"{PAGE.name} needs a table with the header {header}")
    return page[: old.start()] + "\n".join(table) + page[old.end() :]


if __name__ == "__main__":
    PAGE.write_text(with_tables(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
