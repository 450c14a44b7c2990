"""The lines of a sheet on each of its topics."""

from collections.abc import Iterator

from proofs.sheets import extremal_trees, values
from proofs.sheets.fact import Fact
from proofs.sheets.relations import relation_lines
from proofs.sheets.studied_index import StudiedIndex


def lines_on(subject: StudiedIndex, topic: str) -> Iterator[Fact]:
    if topic in ("min", "max"):
        tree = next(iter(extremal_trees.attaining(subject, topic)), None)
        yield from values.extreme_value(subject, topic, tree)
    elif topic.endswith("_trees"):
        yield from extremal_trees.extremal_trees(subject, topic.removesuffix("_trees"))
    elif topic == "balance":
        yield extremal_trees.balance_property(subject)
    elif topic == "relation":
        yield from relation_lines(subject)
    else:
        yield from values.plain_value(subject, topic)
