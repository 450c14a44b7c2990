"""Every statement passes, and for every fact a wrong variant fails."""

import operator
import os
import re
import sys
from dataclasses import replace
from itertools import islice, pairwise

import pytest

import combinatorics
from combinatorics.exact.numbers import ceil_log2, divide
from combinatorics.language import (
    Call,
    Conditional,
    Connective,
    Constant,
    Negative,
    Relation,
    Variable,
    parse,
)
from combinatorics.trees import special as special_trees
from proofs import verify
from proofs.core.argument import Excluded
from proofs.library import minima
from proofs.paper import cited
from proofs.paper.numbered import NUMBERED
from proofs.paper.statements import STATEMENTS
from proofs.python_facts.concrete import ConcreteWorld
from proofs.python_facts.proposition import Proposition
from proofs.python_facts.proving import prove
from tests.proofs.variants import rebuilt, refuted_variants

NOT_PROVED = {
    "gfb-decomposition",
    "three-minima",
    "printed-terms",
    "discussion-echelon",
    "discussion-na-colless",
    "discussion-na-sackin",
    "discussion-resolution",
    "discussion-figure",
}
MODULES = [
    module
    for name, module in sys.modules.items()
    if name.startswith(("proofs.paper.", "proofs.library."))
]
FACTS = {fact.name: fact for statement in STATEMENTS.values() for fact in statement.facts}
FACTS |= {
    x.name: x for module in MODULES for x in vars(module).values() if isinstance(x, Proposition)
}
# How many wrong variants of each fact are tried: VARIANTS=1000 tries them all.
VARIANTS = int(os.environ.get("VARIANTS", "1"))


@pytest.fixture(scope="module")
def world():
    return ConcreteWorld(12, reach=96)


@pytest.mark.heavy
def test_the_whole_report_at_the_smallest_size():
    reports = verify(max_n=1)
    assert {r.id: r.verdict for r in reports} == {
        id: "holds" if id in NOT_PROVED else "proved" for id in STATEMENTS
    }
    assert len(NUMBERED) == 28 and not {statement.id for statement in NUMBERED} & NOT_PROVED
    assert [(r.id, r.range) for r in reports if not r.cases] == [
        ("discussion-sackin-minima", "no case in shapes to n = 9")
    ]
    assert not {id for r in reports if r.verdict == "proved" for id in r.rests_on} & NOT_PROVED
    assert {lemma for r in reports for lemma in r.lemmas} <= set(FACTS)


@pytest.mark.sampled(4 if VARIANTS == 1 else 1)
@pytest.mark.parametrize("name", FACTS)
def test_a_fact_passes_its_check_and_a_wrong_variant_is_not_proved(world, name):
    check = world.check(FACTS[name])
    assert check.cases and not check.counterexample
    wrong = list(islice(refuted_variants(FACTS[name], world), VARIANTS))
    assert wrong
    assert [source for variant, source in wrong if not prove(variant).failure] == []


@pytest.mark.parametrize("id", ["lemma-2", "corollary-2", "proposition-11", "remark-3"])
def test_a_variant_without_a_change_is_still_proved(id):
    assert prove(rebuilt(STATEMENTS[id].facts[0])).failure is None


def test_proofs_read_the_librarys_own_tolls_and_rules(monkeypatch, world):
    def is_proved(id):
        return prove(replace(STATEMENTS[id].facts[0])).failure is None

    assert is_proved("lemma-1")
    assert is_proved("gfb-minimal")
    monkeypatch.setattr(world.nb.index, "toll", lambda a, b: a)
    monkeypatch.setitem(special_trees.SPLITS, "gfb", special_trees.echelon_split)
    assert not is_proved("lemma-1")
    assert not is_proved("gfb-minimal")


def test_the_library_agrees_with_what_is_proved(world):
    wide = ConcreteWorld(9, reach=600)
    assert all(combinatorics.a(n) == wide.delta_cs.minima(n) for n in range(1, 601))
    for T in world.every_shape():
        criterion = world.everywhere(T, cited._keeps_blocks_whole)
        assert criterion == special_trees.is_binary_weight_tree(T)


_SIGNS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": divide, "//": operator.floordiv,
    "%": operator.mod, "^": pow, "==": operator.eq,
    "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip


def value(node, names):
    args = (value(arg, names) for arg in node.args)
    match node:
        case Constant(number):
            return number
        case Variable(name):
            return names[name]
        case Call(name):
            return names[name](*args)
        case Negative():
            return -next(args)
        case Connective("and"):
            return all(args)
        case Connective("or"):
            return any(args)
        case Connective("implies"):
            return not next(args) or next(args)
        case Connective("iff"):
            return next(args) == next(args)
        case Conditional(_, then, otherwise):
            return value(then if next(args) else otherwise, names)
        case Relation(signs):
            return all(_SIGNS[s](*pair) for s, pair in zip(signs, pairwise(args), strict=True))
    return _SIGNS[node.sign](*args)


def of_index(letters, I):
    words = {"": I, "min_": I.least, "max_": I.greatest, "gap_": I.gap, "toll_": I.toll}
    return {prefix + letters: meaning for prefix, meaning in words.items()}


def notation(w):
    def distance(j, n):
        return min(n % 2**j, -n % 2**j)

    names = {
        name: getattr(w, name) for name in ("mb", "gfb", "echelon", "caterpillar", "fb", "join")
    }
    for name in (*minima.ALL_SIX, "stairs2"):
        names |= of_index(name, w.named(name))
    return names | {
        "abs": abs, "min": min, "max": max, "ceil_log2": ceil_log2, "distance": distance,
        "distances": lambda k, n: sum(distance(j, n) for j in range(1, k + 1)),
        "leaves": lambda T: T.leaves, "height": lambda T: T.height,
        "larger": lambda T: T.children[0], "smaller": lambda T: T.children[1],
        "least_depth": lambda T: min(T.leaf_depths()), "ratios": w.stairs2.tolls,
        "in_M": lambda a, b: w.colless.gap(a, b) == 0 or a == 2 ** (ceil_log2(a + b) - 1),
        "A000788": lambda n: w.oeis("A000788", n), "A006520": lambda n: w.oeis("A006520", n),
    }  # fmt: skip


def test_wordings_are_true_and_assume_as_much_as_their_facts():
    w, tested = ConcreteWorld(8, reach=48), 0
    known = notation(w)
    for fact in FACTS.values():
        assert fact.says.__doc__, fact.name
        if not (match := re.match(r"(?:If `([^`]+)`, then )?`([^`]+)`\.", fact.wording)):
            continue
        premise, conclusion = parse(match[1] or "0 == 0"), parse(match[2])
        cases = w._cases(fact)[0]
        cases = list(
            zip(*(x.tolist() for x in cases), strict=True) if type(cases) is tuple else cases
        )
        for choice in fact.every_choice():
            for case in cases[:: len(cases) // 150 + 1]:
                args = w.arguments(fact, choice, case)
                names = known | dict(zip(fact.parameters, args, strict=True))
                if T := names.get("T"):
                    names |= dict(zip(("T_a", "T_b"), T.children, strict=False), n=T.leaves)
                    names |= {x: child.leaves for x, child in zip("ab", T.children, strict=False)}
                if "I" in names:
                    names |= of_index("I", names["I"])
                if "kind" in names:
                    names["kind"] = known[names["kind"]]
                if e := names.get("e"):
                    names["number"] = lambda m, e=e: sum(2 ** e(j) for j in range(1, m + 1))
                if value(premise, names):
                    assert value(conclusion, names), (fact.name, case)
                    try:
                        fact.says(w, *args)
                    except Excluded:
                        pytest.fail(f"{fact.name} does not cover {case}")
                    tested += 1
    assert tested > 5000
