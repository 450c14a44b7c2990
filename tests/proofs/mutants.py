"""False variants of the true claims in results.tsv, guarded so that they fail only late."""

import csv
import random
from dataclasses import replace
from itertools import product

from combinatorics import InputError
from combinatorics.counting.pace import patience
from combinatorics.language import (
    Arithmetic,
    Call,
    Connective,
    Constant,
    Relation,
    joined,
    parse,
    written,
)
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from proofs.conjectures.claim import Claim
from proofs.provers.shared.samples import LARGEST
from tests.support import ROOT

with open(ROOT / "tests/data/results.tsv", encoding="utf-8") as table:
    ROWS = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
LATE = LARGEST + 1  # the provers look at no larger tree before they argue
SIGNS = {"==": "<", "<=": "<", ">=": ">", "<": ">=", ">": "<=", "!=": "=="}
OPERATORS = {"+": "-", "-": "+", "*": "+", "/": "//", "and": "or", "implies": "iff"}
WORDS = {"mb": "gfb", "gfb": "echelon", "echelon": "mb", "caterpillar": "mb", "min": "max"}
WORDS |= {"max": "min", "floor": "ceil", "ceil": "floor", "sackin": "na", "colless": "rogers"}
WORDS |= {"yule": "uniform", "uniform": "yule", "cherries": "pitchforks", "height": "b2"}


def definitions(row):
    return [row["defines"]] * bool(row["defines"])


def give_up_early(monkeypatch, queries=12):
    """A hopeless search for lemmas takes seconds; an unsound step would show in the first few."""
    monkeypatch.setattr("proofs.provers.tree_induction.proof_search._FOR_A_CLAIM", queries)


def variants(node):
    """The formula with one number, sign, operator or name changed."""
    match node:
        case Constant(value):
            yield from (Constant(value + 1), Constant(max(value - 1, 0)))
        case Relation((sign,), (left, right)):
            yield replace(node, signs=(SIGNS[sign],))
            yield node.with_args([Arithmetic("+", left, Constant(1)), right])
        case Arithmetic(operator) | Connective(operator) if operator in OPERATORS:
            yield joined(OPERATORS[operator], node.args)
        case Call(name):
            for word in sorted(set(name.split("_")) & set(WORDS)):
                yield replace(node, name=name.replace(word, WORDS[word]))
    for i, arg in enumerate(node.args):
        for new in variants(arg):
            yield node.with_args([*node.args[:i], new, *node.args[i + 1 :]])


def fails_late(text, define):
    try:
        claim = Claim(text, define)
        with patience(0.5):
            for n in (LATE, LATE + 1, 64):
                trees = [SPECIAL_TREES[kind](n) for kind in SPLITS if claim.trees]
                if not all(claim.holds(n, *x) for x in product(trees, repeat=len(claim.trees))):
                    return True
    except InputError:
        pass
    return False


def mutants(row, seed=0):
    """Claims with their starts, in random order. Each has a failure, and none before LATE."""
    draw, claim = random.Random(f"{seed} {row['claim']}"), parse(row["claim"])
    texts = list(dict.fromkeys(map(written, variants(claim))))
    draw.shuffle(texts)
    for text in texts:
        if fails_late(text, definitions(row)):
            yield draw.choice(
                [
                    (text, LATE),
                    (f"n < {LATE} or ({text})", int(row["start"])),
                    (f"({row['claim']}) if n < {LATE} else ({text})", int(row["start"])),
                ]
            )
