"""The OEIS entries that treeblocks computes. Offsets and shifts are those of the entries."""

from typing import NamedTuple


class Entry(NamedTuple):
    """The entry's a(n) is name(n + shift), for n >= offset."""

    name: str
    offset: int
    shift: int


ENTRIES = {
    "A000096": Entry("max_sackin", 0, 1),
    "A000217": Entry("max_na", 0, 1),
    "A000788": Entry("max_nb", 0, 1),
    "A001190": Entry("shapes", 0, 0),
    "A003314": Entry("min_sackin", 1, 0),
    "A006520": Entry("echelon_na", 1, 1),
    "A174605": Entry("min_cophenetic", 0, 1),
    "A296062": Entry("min_colless", 0, 1),
    "A299037": Entry("count_min_sackin", 1, 0),
    "A307689": Entry("count_min_colless", 1, 0),
    "A382732": Entry("partitions_min_delta_cs", 0, 0),
    "A396769": Entry("echelon_sackin", 1, 0),
    "A397642": Entry("count_min_delta_cs", 1, 0),
    "A397672": Entry("echelon_colless", 1, 0),
}
